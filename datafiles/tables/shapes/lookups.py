"""A user's small table that says something of each area, such as its region or its options."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from datafiles.tables import formats
from datafiles.tables.formats import Row, Sheet, clean
from datafiles.tables.words import label_words
from datafiles.tables.words.matching import BLANK, gist, nearest
from routines.core.messages import Message, Plural
from routines.core.problems import InputError, refusal
from routines.core.text import shown

Said = TypeVar("Said")
_ROWS_OF_TITLES = 30
_CODE_AS_NUMBER = re.compile(r"([1-9]\d{0,2}(?:[., \xa0]\d{3})+|\d+)(?:[.,]00?)?")


class Lookup(NamedTuple):
    headings: list[str]
    rows: dict[int, Row]
    """By their number in the file, each with a cell for every heading."""
    separator: str


def read_lookup(path: Path, is_known: Callable[[str], bool]) -> Lookup:
    """The header is the first row with a heading that `is_known`, or else the first full one."""
    sheets = formats.read(path)
    for test in (is_known, bool):
        for sheet in sheets:
            if found := _under_header(sheet, test):
                return found
    raise refusal(
        "sin-dos-columnas",
        "no se hallaron dos columnas con su encabezado y filas debajo; escriba el área en una "
        "columna y lo que le corresponde en otra.",
    )


def _under_header(sheet: Sheet, is_known: Callable[[str], bool]) -> Lookup | None:
    rows = {line: row for line, row in enumerate(sheet.rows(), 1) if any(map(clean, row))}
    for line in list(rows)[:_ROWS_OF_TITLES]:
        header = {n: text for n, cell in enumerate(rows.pop(line)) if (text := clean(cell))}
        if len(header) > 1 and rows and any(map(is_known, header.values())):
            body = {n: _cells(n, row, header) for n, row in rows.items()}
            return Lookup(list(header.values()), body, sheet.separator)
    return None


def _cells(line: int, row: Row, header: dict[int, str]) -> Row:
    cells = [row[n] if n < len(row) else "" for n in header]
    # An unquoted decimal comma splits a figure in two. A footnote's commas do no harm.
    beyond = [text for text in map(clean, row[max(header) + 1 :]) if text.isdecimal()]
    if beyond and clean(cells[-1]).lstrip("-").isdecimal():
        raise refusal(
            "celda-sin-encabezado",
            "fila {row}: {cell} queda en una columna sin encabezado; si son decimales, "
            "escríbalos con punto.",
            row=line,
            cell=shown(beyond[0]),
        )
    return cells


def _spellings(label: str) -> list[tuple[str, ...]]:
    """Its words or its sex and then, as in "15 Pará", its code alone and its name alone."""
    facets = label_words.split(label)
    if facets.sex and facets == label_words.Facets(sex=facets.sex):
        return [(facets.sex,)]
    number = _CODE_AS_NUMBER.fullmatch(label)
    words = gist(re.sub(r"\D", "", number[1]) if number else label)
    is_coded = len(words) > 1 and words[0].isdecimal() and words[1].isalpha()
    return [words, words[:1], words[1:]] if is_coded else [words]


class AreaIndex(Generic[Said]):
    """What a table says of each area, whatever the case, accents or leading zeros of its labels."""

    def __init__(self, rows: Iterable[tuple[int, Sequence[str], Said]]) -> None:
        """Each row's number in the file, its labels, and what it says."""
        self._rows = {line: (labels, said) for line, labels, said in rows}
        self._whole: dict[tuple[int, object], set[int]] = {}
        self._partial: dict[tuple[int, object], set[int]] = {}
        for line, (labels, _) in self._rows.items():
            for column, label in enumerate(labels):
                for n, spelling in enumerate(_spellings(label)):
                    index = self._partial if n else self._whole
                    index.setdefault((column, spelling), set()).add(line)

    def _lines(self, column: int, label: str) -> set[int]:
        spellings = _spellings(label)
        # Two codes that differ are two places, even with one name.
        places = [(self._whole, s) for s in spellings] + [(self._partial, spellings[0])]
        return next((index[column, s] for index, s in places if (column, s) in index), set())

    def find(self, labels: Sequence[str]) -> Said | None:
        """Refuses an area whose rows disagree."""
        each = sorted((self._lines(n, label) for n, label in enumerate(labels)), key=len)
        lines = sorted(set.intersection(*each))
        for line in lines[1:]:
            if self._rows[line][1] != self._rows[lines[0]][1]:
                raise refusal(
                    "area-repetida",
                    "las filas {first} y {second} dicen cosas distintas de {area}; deje una sola.",
                    first=lines[0],
                    second=line,
                    area=shown(" ".join(labels)),
                )
        return self._rows[lines[0]][1] if lines else None

    def lacking(
        self, missing: Sequence[Sequence[str]], found: Iterable[Sequence[str]]
    ) -> InputError:
        """Names the areas that have no row, and the likeliest among the rows that no area took."""
        taken = {
            line
            for labels in found
            for line in set.intersection(*(self._lines(*pair) for pair in enumerate(labels)))
        }
        spare = [" ".join(labels) for n, (labels, _) in self._rows.items() if n not in taken]
        names = [" ".join(labels) or BLANK for labels in missing]
        text = Plural(
            "falta la fila de {areas}; agréguela.",
            "faltan las filas de {count} áreas, {areas}; agréguelas.",
            len(names),
        )
        areas = ", ".join(map(shown, names[:8])) + "..." * (len(names) > 8)
        said = Message("area-sin-fila", text, areas=areas, count=len(names))
        if near := nearest(names[0], spare):
            hint = "{fault} Lo más parecido a {area} que trae es {near}."
            said = Message(said.code, hint, fault=said, area=shown(names[0]), near=shown(near))
        return InputError(said)
