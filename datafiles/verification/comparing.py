"""Finds each printed cell in a routine's Report, and gives it a verdict.

printed/ holds the figures as printed, and errata.toml what explains a difference. A cell is
addressed as example/block/row/column, and errata.toml matches addresses by regular expression.
"""

import math
import re
import tomllib
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from datafiles import running, shipped
from datafiles.comparing.names import as_heading, full_heading
from datafiles.entries import Catalogue
from datafiles.exports import listing
from datafiles.running import Outcome
from datafiles.stored import documents
from datafiles.verification.derived import DERIVED
from routines.core.options import with_options
from routines.core.problems import Document, InputError
from routines.core.report import Table

_FOLDER = Path(__file__).parent
_SOURCES = ("pandem", "morfe2", "tablas", "maccio", "repsim")
_UNLISTED = {
    "ambos": "Ambos sexos\nPoblación",
    "ambos_porcentaje": "Ambos sexos\n%",
    "mujeres": "Mujeres\nPoblación",
    "mujeres_porcentaje": "Mujeres\n%",
    "masculinidad": "Ind.\nMasc.",
    "digitos/ambos": "Ambos sexos\nD. Rel",
    "digitos/ambos_desvio": "Ambos sexos\nDesv 10",
    "digitos/mujeres": "Mujeres\nD. Rel",
    "digitos/mujeres_desvio": "Mujeres\nDesv 10",
    "dependencia": "Relación de dependencia",
    "mujeres_15_49": "Porcentaje de mujeres de 15 a 49 años",
    "rnm_0_4": "Relación Niños/Mujeres: 0-4",
    "rnm_5_9": "Relación Niños/Mujeres: 5-9",
    "rnm_10_14": "Relación Niños/Mujeres: 10-14",
    "pb": "P(b)",
    "p_abierto": "P del grupo abierto",
    "mejor_k": "Mejor K",
}
"""Names for printed figures that an example's own listing lacks, by key or by table/key."""


class Verdict(Enum):
    IDENTICAL = "idénticas"
    LAST_DIGIT = "en la última cifra"
    MARGIN = "en un margen"
    ERRATUM = "erratas"
    NOT_RECOMPUTABLE = "no recalculables"
    UNEXPLAINED = "sin explicar"


class Cell(NamedTuple):
    block: str
    row: str
    column: str
    printed: str
    computed: str
    verdict: Verdict
    reason: str = ""
    heading: str = ""
    """The column or figure, as the listing names it."""
    is_transposed: bool = False
    """Whether the source prints its row across and its column down."""
    checks_input: bool = False
    """Whether it only confirms data: a card's arithmetic, a solver's target, a copied table."""


class Check(NamedTuple):
    title: str
    file: str
    """The shipped data file. A worked example has none."""
    cells: list[Cell]
    origin: str = ""
    """For a worked example of a present-day method: "published" or "program"."""
    source: str = ""

    def having(self, verdict: Verdict) -> int:
        return sum(cell.verdict is verdict for cell in self.cells)

    @property
    def unexplained(self) -> int:
        return self.having(Verdict.UNEXPLAINED)


def _read(name: str) -> Document:
    return tomllib.loads((_FOLDER / name).read_text(encoding="utf-8"))


def _number(printed: str) -> tuple[float, int]:
    """The value and its decimals."""
    text = printed.replace(" ", "").replace(",", ".")
    return float(text), len(text.partition(".")[2])


def _within(computed: float, printed: str, margin: float = 0) -> bool:
    """Within the margin, or else within a unit of the last digit once rounded."""
    value, decimals = _number(printed)
    rounded = float(listing.number_text(computed, decimals))
    return abs(computed - value) <= margin or abs(rounded - value) < 1.5 * 10**-decimals


def _explaining(notes: list[Document], address: str) -> Document:
    return next((note for note in notes if re.fullmatch(note["cells"], address)), {})


def judge(address: str, printed: str, computed: Any, notes: Document) -> tuple[Verdict, str]:
    """Whether a printed figure agrees with ours, and any known reason why not."""
    if absent := _explaining(notes["not_recomputable"], address):
        return Verdict.NOT_RECOMPUTABLE, absent["reason"]
    if computed is None or not math.isfinite(computed):
        return Verdict.UNEXPLAINED, ""
    if "*" in printed:
        # A starred k is a choice, not a measure: only the same k will do.
        ks = [int(k) for k in re.findall(r"\d+", printed)]
        same = computed > ks[0] if ">" in printed else computed in ks
        return Verdict.IDENTICAL if same else Verdict.UNEXPLAINED, ""
    value, decimals = _number(printed)
    if float(listing.number_text(computed, decimals)) == value:
        return Verdict.IDENTICAL, ""
    if _within(computed, printed):
        return Verdict.LAST_DIGIT, ""
    margin = _explaining(notes["margin"], address)
    erratum = _explaining(notes["erratum"], address)
    if erratum and _within(computed, erratum["right"], margin.get("within", 0)):
        return Verdict.ERRATUM, f"debe ser {erratum['right']}: {erratum['reason']}"
    if margin and _within(computed, printed, margin["within"]):
        return Verdict.MARGIN, f"±{margin['within']:.10g}: {margin['reason']}"
    return Verdict.UNEXPLAINED, ""


def _value(table: Table, row: str, key: str) -> Any:
    """A row is found by its label or its leading number; "=name" is a summary, "=" a figure."""
    if row.startswith("="):
        return table.scalars().get(f"{row[1:]}_{key}".lstrip("_"))
    first = table.columns[0]
    column = next((column for column in table.columns if column.key == key), None)
    labels, values = list(first.labels or ()), list(first.values)
    leading = re.match(r"\d+", row)
    wanted = row if row in values or not leading else int(leading[0])
    if column is None or not (row in labels or wanted in values):
        return None
    return column.values[labels.index(row) if row in labels else values.index(wanted)]


def _heading(table: Table | None, row: str, key: str) -> str:
    """The listing's name for it; the key in words, where that is missing or is shared."""
    names: dict[str, str | None] = {}
    if table and row == "=":
        names = {figure.key: figure.label for figure in table.figures}
    elif table:
        names = {column.key: full_heading(table, column) for column in table.columns}
    name = (names.get(key) or "").strip("\n =:")
    if not name:
        return (
            _UNLISTED.get(f"{table and table.key}/{key}") or _UNLISTED.get(key) or as_heading(key)
        )
    is_shared = list(names.values()).count(names.get(key)) > 1
    return as_heading(key) if is_shared else name


def _printed_cells(block: Document) -> Iterator[tuple[str, str, str]]:
    """Row, column and text."""
    lines = block.get("printed", "").strip().splitlines()
    rows = [[cell.strip() for cell in line.split("|")] for line in lines]
    for label, *cells in rows[1:]:
        for heading, text in zip(rows[0][1:], cells, strict=False):
            if text:
                yield (heading, label, text) if block.get("transposed") else (label, heading, text)
    for key, text in block.get("figures", {}).items():
        yield "=", key, text


def _table_for(block: Document, outcome: Outcome) -> Table | None:
    derive = DERIVED.get(block["table"])
    tables = [derive(outcome, **block.get("scope", {}))] if derive else outcome.report.tables
    same_key = (table for table in tables if derive or table.key == block["table"])
    scope = {} if derive else block.get("scope", {})
    return next((table for table in same_key if scope.items() <= table.scope.items()), None)


def _check(example: Document, catalogue: Catalogue, notes: Document) -> Check:
    path = shipped.example(example["file"])
    loaded = documents.load(path, catalogue)
    outcomes: dict[str, Outcome] = {}
    cells = []
    for block in example["block"]:
        options = block.get("options", {})
        try:
            if str(options) not in outcomes:
                document = with_options(loaded.document, options)
                outcomes[str(options)] = running.run(loaded.entry, document, path.parent)
            table = _table_for(block, outcomes[str(options)])
        except InputError:
            table = None
        for row, column, printed in _printed_cells(block):
            value = _value(table, row, column) if table else None
            address = f"{example['key']}/{block['name']}/{row}/{column}"
            decimals = 0 if "*" in printed else _number(printed)[1]
            computed = listing.number_text(value, decimals)
            verdict, reason = judge(address, printed, value, notes)
            place = (block["name"], row.lstrip("="), column)
            shown = (_heading(table, row, column), block.get("transposed", False))
            checks_input = block.get("checks_input", example.get("checks_input", False))
            cells.append(Cell(*place, printed, computed, verdict, reason, *shown, checks_input))
    return Check(example["title"], example["file"], cells)


def verify_printed(catalogue: Catalogue) -> list[Check]:
    notes = _read("errata.toml")
    examples = [e for source in _SOURCES for e in _read(f"printed/{source}.toml")["example"]]
    return [_check(example, catalogue, notes) for example in examples]
