"""A table that is not by age, such as a matrix or a list of changes, as rows under a header."""

from collections.abc import Sequence

import numpy as np

from datafiles.tables.choices import Choices
from datafiles.tables.formats import Sheet
from datafiles.tables.series.axes import listed
from datafiles.tables.series.figures import figures_in
from datafiles.tables.series.survey import sheets_called
from datafiles.tables.shapes.grid import Grid
from datafiles.tables.words.matching import Range, gist, means
from routines.core.area_tables import Rows
from routines.core.messages import Message
from routines.core.options import plain_key
from routines.core.problems import refusal
from routines.core.remedies import CHOOSE_SHEET
from routines.core.text import shown

_ROWS_OF_TITLES = 30


def _header(grid: Grid, columns: Sequence[str]) -> int | None:
    """The row with those headings; without any, the first as wide as the table but for a corner."""
    widths = np.count_nonzero(grid.codes[: 2 * _ROWS_OF_TITLES], axis=1)
    for row, width in enumerate(widths[:_ROWS_OF_TITLES].tolist()):
        if columns and set(columns) <= set(map(plain_key, grid.cells(row).values())):
            return row
        if not columns and width >= max(2, widths.max() - 1):
            return row
    return None


def read_rows(
    sheets: Sequence[Sheet], columns: Sequence[str], choices: Choices, notes: list[str]
) -> Rows:
    grids = [Grid(s, enumerate(s.rows(), 1)) for s in sheets_called(sheets, choices.sheet)]
    headed = [(grid, top) for grid in grids if (top := _header(grid, columns)) is not None]
    if not headed and columns:
        text = "no se hallaron las columnas {names}; escriba esos encabezados sobre ellas."
        raise refusal("falta-columna", text, names=listed(columns))
    if not headed:
        raise refusal("sin-filas", "no se halló un encabezado con filas de datos debajo.")
    (grid, top), *others = headed
    if others:
        text = "Se leyó la hoja {taken}; también sirve {others}."
        names = listed([other.sheet.name for other, _ in others])
        notes.append(
            Message("otras-hojas", text, CHOOSE_SHEET, taken=shown(grid.sheet.name), others=names)
        )
    used = np.flatnonzero(grid.codes[top:].any(axis=0))
    lines = top + 1 + np.flatnonzero(grid.codes[top + 1 :].any(axis=1))
    codes = grid.codes[lines][:, used]
    texts = {code: grid.text_of(code) for code in np.unique(codes).tolist()}
    # Named columns hold labels, whose points and commas are no marks.
    figures = {} if columns else figures_in(grid, list(texts), choices.mark, notes)
    return Rows(
        [grid.text(top, column) for column in used.tolist()],
        [[texts[code] for code in row] for row in codes.tolist()],
        [[figures.get(code) for code in row] for row in codes.tolist()],
        [int(grid.lines[line]) for line in lines],
    )


def with_values(rows: Rows, column: int, typed: Sequence[str]) -> Rows:
    """The rows that have any of those values in the column."""
    values, wanted = list(dict.fromkeys(row[column] for row in rows.cells)), set[str]()
    for text in typed:
        span = Range.of(text)
        found = [value for value in values if gist(value) == gist(text)]
        found = found or [v for v in values if (span.holds(v) if span else means(v, text))]
        if not found or (found[1:] and not span):
            raise refusal(
                "valor-desconocido",
                "{name} no tiene el valor {typed}; elija entre {values}.",
                name=shown(rows.headings[column]),
                typed=shown(text),
                values=listed(values),
            )
        wanted.update(found)
    kept = [n for n, row in enumerate(rows.cells) if row[column] in wanted]
    cells, numbers, lines = rows.cells, rows.numbers, rows.lines
    return Rows(
        rows.headings,
        [cells[n] for n in kept],
        [numbers[n] for n in kept],
        [lines[n] for n in kept],
    )
