"""Tables that do not go by age: a row for each group, or for each line of a card."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np

from datafiles.tables.choices import Hints
from datafiles.tables.shapes import stubs
from datafiles.tables.shapes.blocks import Block, Heading, Line, Run
from datafiles.tables.shapes.grid import NUMBER, Grid
from datafiles.tables.shapes.headers import check_width, is_called
from datafiles.tables.shapes.panels import is_source
from datafiles.tables.words import headings

Names = Sequence[tuple[str, str]]
"""Each key, and another name for it."""
_ROWS_SEARCHED = 60


def _header_rows(grid: Grid) -> Iterator[tuple[list[str], int]]:
    """Each row that could be the header, alone or with the one above, as merged cells leave it."""
    above: list[str] = []
    for row in np.flatnonzero(grid.codes[:1000].any(axis=1))[:_ROWS_SEARCHED].tolist():
        texts = [grid.text(row, column) for column in range(grid.width)]
        figures = (grid.kinds[grid.codes[row]] == NUMBER).sum()
        if figures * 2 >= sum(map(bool, texts)):
            above = []
            continue
        yield texts, row
        if sum(map(bool, above)) > 1 and not figures:
            pairs = list(zip_longest(above, texts, fillvalue=""))
            yield [low or high for high, low in pairs], row
            spread = ""
            yield [f"{(spread := high or spread)} {low}".strip() for high, low in pairs], row
        above = texts


def _header(grid: Grid, names: Names) -> tuple[list[str], int]:
    also = dict(names)
    best_score, best = 0, None
    for texts, row in _header_rows(grid):
        found = headings.candidates(texts, names)
        exact = sum(
            headings.likeness(texts[p[0]], key, also[key]) >= headings.EXACT
            for key, p in found.items()
        )
        score = 10 * len(found) + exact - 5 * sum(len(p) > 1 for p in found.values())
        if score > best_score and (exact or sum(map(bool, texts)) > 1):
            best_score, best = score, (texts, row)
    if best:
        return best
    first = int((grid.kinds[grid.codes[:1000]] == NUMBER).any(axis=1).argmax())
    above = np.flatnonzero(grid.codes[:first].any(axis=1))
    return [grid.text(above[-1], c) if len(above) else "" for c in range(grid.width)], first - 1


def block_of_entries(grid: Grid, names: Names, hints: Hints) -> list[Block]:
    texts, header_row = _header(grid, names)
    header = {position: (text,) if text else () for position, text in enumerate(texts)}
    chosen = [p for p in header if any(is_called(header[p], p, n) for n in hints.dimensions)]
    codes = grid.codes[header_row + 1 :]
    is_number = grid.kinds[codes] == NUMBER
    numeric = [p for p in header if p not in chosen and is_number[:, p].any()]
    repeats = (codes == grid.codes[header_row]).all(axis=1) & (header_row >= 0)
    # A row that fills every column of figures with something else is bad data, not a note.
    is_data = is_number[:, numeric].any(axis=1) | ((codes[:, numeric] != 0).all(axis=1) & ~repeats)
    data = header_row + 1 + np.flatnonzero(is_data & codes.any(axis=1))
    data = data[[not is_source(grid.cells(row)) for row in data.tolist()]] if len(data) else data
    if not len(data):
        return []
    check_width(grid, data, [header_row] if any(texts) else [])
    numbers, values = stubs.read_columns(grid, data, chosen)
    numbers = stubs.filled_down(numbers)
    label_stubs = [stubs.stub_of(p, header[p], numbers[p], values[p], hints) for p in chosen]
    runs = stubs.in_runs(label_stubs, np.zeros(len(data), int))
    keys = stubs.values_at(label_stubs, np.array([run[0] for run in runs]))
    lines = [Line(key, Run(data[run], ())) for key, run in zip(keys, runs, strict=True)]
    columns = [
        Heading(header[p], p) for p in header if p not in chosen and grid.codes[data, p].any()
    ]
    return [Block(grid, data, [stub.dimension for stub in label_stubs], lines, columns, header)]
