"""The blocks of a sheet, whichever way its ages go."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from datafiles.tables.choices import Hints
from datafiles.tables.formats import Row, Sheet
from datafiles.tables.shapes import axis, doubts
from datafiles.tables.shapes.across import blocks_across
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.down import blocks_down, strips_of
from datafiles.tables.shapes.grid import Grid, NumberedRows
from datafiles.tables.shapes.headers import is_called
from datafiles.tables.shapes.row_kinds import Strip
from datafiles.tables.shapes.sieve import Irregular, Sieve
from routines.core.problems import InputError, refusal
from routines.core.text import shown

_SAMPLE_ROWS = 5_000


def blocks_by_age(grid: Grid, hints: Hints) -> list[Block]:
    blocks = _blocks(grid, hints)
    for block in blocks:
        doubts.settle_overlaps(block)
        block.notes += doubts.codes_for_unknown(block)
    return blocks


def _blocks(grid: Grid, hints: Hints) -> list[Block]:
    if not len(grid.codes):
        return []
    if hints.age:
        return blocks_down(grid, [Strip(range(grid.width), _column(grid, hints.age))], hints)
    columns = axis.columns_of_ages(grid)
    if not any(column.is_sure and column.regular for column in columns):
        row = axis.first_row_of_ages(grid)
        code = "" if row is None else axis.first_code(grid, row)
        if row is not None and code and not columns:
            raise refusal(
                "edades-numeradas",
                "fila {row}: los encabezados como {heading} numeran las columnas y no dicen sus "
                "edades; cámbielos por las edades, como 0, 1-4 u 80+, según la documentación de "
                "la tabla.",
                row=grid.lines[row],
                heading=shown(code),
            )
        if row is not None and not code and (blocks := blocks_across(grid, row, hints)):
            return blocks
    return blocks_down(grid, strips_of(grid, columns), hints) if columns else []


def _column(grid: Grid, name: str) -> int:
    if name.isdecimal() and 1 <= int(name[:9]) <= grid.width:
        return int(name) - 1
    for row in range(min(len(grid.codes), 200)):
        for column, text in grid.cells(row).items():
            if is_called([text], column, name):
                return column
    raise refusal(
        "columna-inexistente",
        "no hay una columna {name}; use su encabezado o su número.",
        name=shown(name),
    )


def grid_of(sheet: Sheet, hints: Hints, where: Sequence[tuple[str, str]] = ()) -> Grid:
    """In a long and regular table, most rows that `where` leaves out are never held."""
    rows: Iterator[tuple[int, Row]] = enumerate(sheet.rows(), 1)
    sample = list(islice(rows, _SAMPLE_ROWS))
    if where and len(sample) == _SAMPLE_ROWS and (sieve := _sieve(sheet, sample, hints, where)):
        with suppress(Irregular):
            return sieve.checked(Grid(sheet, chain(sample, sieve.kept(rows))))
        return Grid(sheet, enumerate(sheet.rows(), 1))
    return Grid(sheet, chain(sample, rows))


def _sieve(
    sheet: Sheet, sample: NumberedRows, hints: Hints, where: Sequence[tuple[str, str]]
) -> Sieve | None:
    try:
        blocks = _blocks(Grid(sheet, sample), hints)
    except InputError:
        return None
    return Sieve.of(blocks[0], where, hints.dimensions) if len(blocks) == 1 else None
