"""The blocks of a sheet, whichever way its ages go."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from datafiles.tables.choices import Hints
from datafiles.tables.facets import SEX
from datafiles.tables.formats import Row, Sheet, clean
from datafiles.tables.grid import Grid, NumberedRows
from datafiles.tables.matching import gist, means
from datafiles.tables.shapes import axis
from datafiles.tables.shapes.across import blocks_across
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.down import blocks_down, strips_of
from datafiles.tables.shapes.headers import is_called
from datafiles.tables.shapes.row_kinds import Strip
from routines.core.problems import InputError
from routines.core.text import shown

_SAMPLE_ROWS = 5_000


def blocks_by_age(grid: Grid, hints: Hints) -> list[Block]:
    if not len(grid.codes):
        return []
    if hints.age:
        return blocks_down(grid, [Strip(range(grid.width), _column(grid, hints.age))], hints)
    columns = axis.columns_of_ages(grid)
    if not any(column.is_sure and column.regular for column in columns):
        row = axis.first_row_of_ages(grid)
        code = "" if row is None else axis.first_code(grid, row)
        if row is not None and code and not columns:
            raise InputError(
                f"fila {grid.lines[row]}: los encabezados como {shown(code)} numeran las columnas "
                "y no dicen sus edades; cámbielos por las edades, como 0, 1-4 u 80+, según la "
                "documentación de la tabla."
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
    raise InputError(f"--columna: no hay una columna {shown(name)}; use su encabezado o su número.")


def grid_of(sheet: Sheet, hints: Hints, where: Sequence[tuple[str, str]] = ()) -> Grid:
    """In a long table, only one row is held of each value that `where` leaves out."""
    rows: Iterator[tuple[int, Row]] = enumerate(sheet.rows(), 1)
    sample = list(islice(rows, _SAMPLE_ROWS))
    if where and len(sample) == _SAMPLE_ROWS:
        for column, wanted in _filters(Grid(sheet, sample), hints, where).items():
            rows = _only(rows, column, wanted)
    return Grid(sheet, chain(sample, rows))


def _filters(grid: Grid, hints: Hints, where: Sequence[tuple[str, str]]) -> dict[int, list[str]]:
    """Rows can be dropped only where each carries all its labels, under one header."""
    try:
        blocks = blocks_by_age(grid, hints)
    except InputError:
        return {}
    if len(blocks) != 1 or len({line.panel for line in blocks[0].lines}) > 1:
        return {}
    block = blocks[0]
    columns = [own.column for own in block.dimensions if own.column is not None]
    labels = columns if block.age_column is None else [*columns, block.age_column]
    blanks = grid.codes[block.rows][:, labels] == 0
    if np.any(blanks.any(axis=0) & ~blanks.all(axis=0)):
        return {}
    found: dict[int, list[str]] = {}
    for name, value in where:
        for own in block.dimensions:
            # A sex goes by many names, and so is left to the selection.
            if own.column is not None and own.kind != SEX and gist(own.name) == gist(name):
                found.setdefault(own.column, []).append(value)
    return found


def _only(rows: NumberedRows, column: int, wanted: Sequence[str]) -> Iterator[tuple[int, Row]]:
    verdicts: dict[object, bool] = {}
    keeps = True
    for line, row in rows:
        cell = row[column] if column < len(row) else ""
        if cell != "":
            if cell not in verdicts:
                verdicts[cell] = any(means(clean(cell), value) for value in wanted)
                if not verdicts[cell]:
                    yield line, row
            keeps = verdicts[cell]
        if keeps:
            yield line, row
