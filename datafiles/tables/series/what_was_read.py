"""Accounts for every number: what was read, and whether the table's totals agree with it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from datafiles.tables.series.axes import Series, listed
from datafiles.tables.series.figures import place
from datafiles.tables.series.measures import TOTAL
from datafiles.tables.series.picks import Pick
from datafiles.tables.series.summing import Vector
from datafiles.tables.shapes.grid import Ints
from datafiles.tables.words.age_groups import Piece, Reading
from datafiles.tables.words.headings import PARTS_OF_TOTAL
from routines.core.language import N_
from routines.core.layouts import AGE, ColumnValues
from routines.core.messages import Keys, Message, code_of
from routines.core.text import series as in_words
from routines.core.text import shown

_MOST_OF_A_KIND = 5


def sum_of(cells: Sequence[Any], rows: Iterable[int]) -> float:
    return float(sum(cell for row in rows if isinstance(cell := cells[row], float)))


def _differs(stated: float, found: float, parts: Iterable[Any]) -> bool:
    """Figures with decimals were rounded, each by up to half its last digit."""
    gap = abs(stated - found)
    if gap <= 1e-9 * abs(stated):
        return False
    values = [stated, *(part for part in parts if isinstance(part, float))]
    decimals = max(len(f"{value:.6f}".rstrip("0").partition(".")[2]) for value in values)
    return not decimals or gap > 0.5 * len(values) * 10**-decimals + 0.5 * stated.is_integer()


def _mismatch(code: str, template: str, stated: float, found: float, **values: Any) -> Message:
    return Message(code, template, stated=shown(stated), found=shown(found), **values)


def abridged(notes: Sequence[str]) -> list[str]:
    """Without repeats, and with only the first few of each kind."""
    if not notes:
        return []
    found: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        found.setdefault(code_of(note) or note, []).append(note)
    kept = []
    for alike in found.values():
        if (more := len(alike) - _MOST_OF_A_KIND) > 1:
            alike[-more:] = [Message("mas-avisos", "Hay {count} avisos más como ese.", count=more)]
        kept += alike
    return kept


def of_totals(
    series: Series, cells: Sequence[Any], totals: Iterable[tuple[int, list[int]]]
) -> list[str]:
    text = "El total de la {place} es {stated} y sus filas suman {found}; se usaron las filas."
    return [
        _mismatch("total-de-filas", text, stated, found, place=place(series, row))
        for row, parts in totals
        if isinstance(stated := cells[row], float)
        and _differs(stated, found := sum_of(cells, parts), (cells[part] for part in parts))
    ]


def of_other_rows(
    series: Series, cells: Sequence[Any], reading: Reading, is_count: bool
) -> list[str]:
    notes = of_totals(series, cells, reading.totals) if is_count else []
    every = [row for piece in reading.pieces for row in piece.rows] + reading.unknown
    strays = [
        series.labels[row] or place(series, row, of_age=True)
        for row in reading.strays
        if isinstance(cells[row], float) and cells[row] != sum_of(cells, every)
    ]
    if strays:
        text = "No se usaron las filas {rows}: no son grupos de esta serie de edades."
        notes.append(Message("filas-sin-usar", text, rows=listed(strays)))
    return notes


def of_checks(pick: Pick, vector: Callable[[Series], Vector]) -> list[str]:
    """Notes on totals that their parts do not add up to, and on people of unknown sex."""
    notes: list[str] = []
    for total, parts, axis in pick.checks:
        amounts = [sum(vector(part).values()) for part in parts]
        stated, found = float(sum(vector(total).values())), float(sum(amounts))
        if abs(stated - found) > 1e-5 * stated or _differs(stated, found, ()) * found.is_integer():
            text = (
                "En {axis}, el total de {name} es {stated} y sus partes suman {found}; se tomaron "
                "las partes."
                if any(parts[0] is column[0] for column in pick.fields.values())
                else "En {axis}, el total de {name} es {stated} y sus partes suman {found}; se "
                "tomó el total."
            )
            names = {"axis": shown(axis.name), "name": Keys(total.measure)}
            notes.append(_mismatch("total-de-partes", text, stated, found, **names))
    if amount := sum(sum(vector(series).values()) for series in pick.no_sex):
        text = "Quedaron fuera {count} casos de sexo no especificado."
        notes.append(Message("sexo-ignorado", text, count=shown(float(amount))))
    return notes


def of_total_column(
    pick: Pick,
    columns: ColumnValues,
    origins: Mapping[str, tuple[Series, Sequence[Sequence[Piece]]]],
) -> list[str]:
    """Checks a column that is the sum of two others, and takes it out."""
    if TOTAL not in columns and "ambos" not in columns:
        return []
    parts = next((pair for pair in PARTS_OF_TOTAL if set(pair) <= set(columns)), None)
    key = "ambos" if "ambos" in columns and parts else TOTAL
    totals = columns.pop(key, None)
    if totals is None or parts is None:
        return []
    series, groups = origins[key]
    rows = list(zip(groups, totals, *(columns[part] for part in parts), strict=True))
    rows = [row for row in rows if all(isinstance(value, float) for value in row[1:])]
    if pick.no_sex and all(total >= first + second for _, total, first, second in rows):
        return []
    text = "El total de la {place} es {stated} y {keys} suman {found}; se usó la suma."
    return [
        _mismatch(
            "total-de-columnas",
            text,
            total,
            first + second,
            place=place(series, group[0].rows[0]),
            keys=Keys(parts),
        )
        for group, total, first, second in rows
        if group[0].rows and _differs(total, first + second, (first, second))
    ]


def _stretch(name: str, first: object, last: object) -> str:
    return f"{name} {first}" if first == last else f"{name}s {first} a {last}"


def letter(column: int) -> str:
    """As a spreadsheet names it."""
    before, last = divmod(int(column), 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)


@lru_cache(maxsize=256)
def _sheet_and_columns(
    sheet: str, heading: tuple[str, ...], first: int, last: int
) -> tuple[str, str]:
    name = f" ({shown(' '.join(heading))})" if heading else ""
    columns = _stretch("columna", letter(first), letter(last))
    return f"hoja {shown(sheet)}, " if sheet else "", columns + name


def _ends(places: int | Ints) -> tuple[int, int]:
    return (places, places) if isinstance(places, int) else (places.item(0), places.item(-1))


def _where(series: Series) -> str:
    source, grid = series.source, series.source.block.grid
    if not grid.sheet.has_lines:
        return listed([value for value in series.key if value]) or "todos los datos"
    sheet, columns = _sheet_and_columns(
        grid.sheet.name, source.heading.path, *_ends(series.columns)
    )
    first, last = _ends(series.rows)
    return f"{sheet}{_stretch('fila', grid.lines.item(first), grid.lines.item(last))}, {columns}"


def _total(cells: Sequence[Any]) -> float:
    try:
        return float(sum(cells))
    except TypeError:
        return sum_of(cells, range(len(cells)))


def of_fractions(columns: ColumnValues) -> list[str]:
    """A table that does not say what it measures may hold rates or percentages."""
    totals = [_total(cells) for key, cells in columns.items() if key != AGE]
    cells = (cell for column in columns.values() for cell in column if isinstance(cell, float))
    if max(totals) < 101 and not all(map(float.is_integer, cells)):
        text = (
            "Las cifras suman {total:.4g}: parecen tasas o porcentajes, no personas. Si "
            "cada sexo va en su propia escala, los sexos no se pueden comparar."
        )
        return [Message("parecen-tasas", text, total=max(totals))]
    return []


def of_fields(pick: Pick, columns: ColumnValues, kind: Callable[[str], str]) -> list[str]:
    """Where each column was read from."""
    lines: list[str] = []
    for key, every in pick.fields.items():
        where = _where(every[0])
        if len(every) > 1:
            where = f"suma de {len(every)} series, de {where} hasta {_where(every[-1])}"
        total = f"; total {_total(columns[key]):.10g}" if kind(every[0].measure) == "count" else ""
        is_check = key == TOTAL or (key == "ambos" and {"hombres", "mujeres"} <= set(columns))
        template = (
            N_("Se comprobó {name}: {where}.") if is_check else N_("Se leyó {name}: {where}.")
        )
        lines.append(Message.about_key("lectura", template, key, where=where + total))
    lines += pick.account
    if pick.checks:
        axes = dict.fromkeys(shown(check.axis.name) for check in pick.checks)
        lines.append(f"En {in_words(axes)} hay un total, que se comparó con sus partes.")
    return lines
