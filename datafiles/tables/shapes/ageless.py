"""Blocks of totals: each row is an area or a date, and its figures are of all ages together."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from datafiles.tables.choices import Hints
from datafiles.tables.shapes import stubs
from datafiles.tables.shapes.axis import age_heading_fit
from datafiles.tables.shapes.blocks import Block, Dimension, Heading, Line, Run
from datafiles.tables.shapes.grid import MISSING, NIL, NUMBER, TEXT, WORDED, Grid, Ints, Mask
from datafiles.tables.shapes.headers import Paths, check_width, is_called, levels_of, merges_of
from datafiles.tables.shapes.labels import label_values, promote_titles
from datafiles.tables.shapes.panels import GapReader, Panel, first_with_same_header, is_source
from datafiles.tables.shapes.stubs import Stub
from datafiles.tables.words import dates, label_words
from datafiles.tables.words.label_words import YEAR
from routines.core.messages import Message
from routines.core.text import series, shown

ALL_AGES = ("0+",)
"""The labels of a total: as one open group, it is chosen, added up and checked like any series."""


def has_real_ages(blocks: Sequence[Block]) -> bool:
    """Codes of areas run 1, 2, 3 too, but have neither a heading nor words of age."""
    return any(
        block.age_column is None
        or any(map(age_heading_fit, block.header.get(block.age_column, ())))
        or (block.grid.roles[block.grid.codes[block.rows, block.age_column]] == WORDED).sum() > 1
        or (block.age_column == 0 and _starts_at_birth(block))
        for block in blocks
    )


def _starts_at_birth(block: Block) -> bool:
    is_unheaded = not block.header.get(0)
    return is_unheaded and block.grid.text(block.rows[0], 0) == "0"


def blocks_of_totals(grid: Grid, hints: Hints, by_date: bool = False) -> list[Block]:
    """With `by_date`, dates that head columns become a dimension, as if they ran down."""
    is_data, figures = _data_rows(grid)
    if not len(data := np.flatnonzero(is_data)):
        return []
    texts = [p for p in np.flatnonzero(grid.codes[data].any(axis=0)).tolist() if p not in figures]
    panels = _panels(grid, is_data, figures, texts)
    kinds, values = label_values([panel.labels for panel in panels])
    panel = np.searchsorted([each.start for each in panels], data, side="right") - 1
    shared, blocks = first_with_same_header(grid, panels)[panel], []
    for position in np.unique(shared).tolist():
        rows, header = data[shared == position], panels[position].header
        check_width(grid, rows, header)
        levels = levels_of(grid, header, figures, texts, merges_of(grid))
        labels = _label_columns(grid, rows, levels, texts, hints)
        above = stubs.label_stubs(kinds, values, panel[shared == position])
        block = _block(grid, rows, levels, [*above, *_stubs(grid, rows, levels, labels, hints)])
        block.headings = [
            Heading(block.header[p], p)
            for p in figures
            if p not in labels and grid.codes[rows, p].any()
        ]
        block.titles = list(dict.fromkeys(panels[0].titles + panels[position].titles))
        blocks += _by_date(block) if by_date else [block]
    return blocks


def _data_rows(grid: Grid) -> tuple[Mask, list[int]]:
    """And the columns that mostly hold numbers."""
    kinds, filled = grid.kinds[grid.codes], grid.codes != 0
    is_number, is_mark = kinds == NUMBER, np.isin(kinds, (NIL, MISSING))
    cells = filled.sum(axis=1)
    is_wide = cells > (cells.max(initial=0) > 1)
    rows = is_number.any(axis=1) & is_wide
    while rows.any() and _heads_with_years(grid, first := int(rows.argmax())):
        rows &= ~(grid.codes == grid.codes[first])[:, is_number[first]].all(axis=1)
    numbers = is_number[rows].sum(axis=0) + is_mark[rows].sum(axis=0)
    figures = np.flatnonzero((numbers > 0) & (numbers >= (kinds[rows] == TEXT).sum(axis=0)))
    if not len(figures):
        return np.zeros_like(rows), []
    top = int(rows.argmax())
    # A row with marks, or with a word for its only figure, is bad data and no heading.
    odd = is_wide & ~is_number.any(axis=1) & (np.arange(len(rows)) > top)
    headed = np.isin(grid.codes[:, figures], grid.codes[:top]).all(axis=1)
    rows &= (is_number | is_mark)[:, figures].any(axis=1)
    rows |= odd & (is_mark[:, figures].any(axis=1) | (~headed & (len(figures) == 1)))
    for row in np.flatnonzero(rows & (is_number[:, figures].sum(axis=1) < 2)).tolist()[-20:]:
        rows[row] = not is_source(grid.cells(row))
    return rows, figures.tolist()


def _heads_with_years(grid: Grid, row: int) -> bool:
    """Counts may look like years, but then each already has a heading of its own."""
    numbers = {c: t for c, t in grid.cells(row).items() if grid.kinds[grid.codes[row, c]] == NUMBER}
    if not all(map(dates.is_date, numbers.values())):
        return False
    before = np.flatnonzero(grid.codes[:row].any(axis=1))
    above = grid.cells(before[-1]) if len(before) else {}
    if len({above.get(column) for column in numbers} - {None}) < len(numbers):
        return True
    return len(set(numbers.values())) == 1 and not grid.codes[row, min(above)]


def _panels(grid: Grid, is_data: Mask, figures: list[int], texts: list[int]) -> list[Panel]:
    data = np.flatnonzero(is_data)
    others = np.flatnonzero(~is_data[: data[-1]] & grid.codes[: data[-1]].any(axis=1))
    gaps: dict[int, dict[int, dict[int, str]]] = {}
    for row, before in zip(others.tolist(), np.searchsorted(data, others).tolist(), strict=True):
        gaps.setdefault(before, {})[row] = grid.cells(row)
    # A title or a label starts in the first column, even if that one holds years or codes.
    headed = figures if texts[:1] < figures[:1] and texts else figures[1:] or figures
    reader = GapReader(headed, [gap for before, gap in gaps.items() if before], beside=texts)
    panels = [Panel(0)] * (0 not in gaps) + [reader.panel(gap) for gap in gaps.values()]
    promote_titles(panels)
    return panels


def _are_dates(values: Sequence[str]) -> bool:
    parts = [v for v in values if v and not (label_words.is_total(v) or label_words.is_unknown(v))]
    return bool(parts) and all(map(dates.is_date, parts))


def _label_columns(
    grid: Grid, rows: Ints, levels: Paths, texts: list[int], hints: Hints
) -> list[int]:
    """Those of text, and those of numbers that are years, codes or ages."""
    numeric = sorted(levels.keys() - set(texts))
    last_text = max((p for p in texts if p < numeric[-1]), default=-1)
    found = [p for p in texts if not any(is_called(levels[p], p, n) for n in hints.figures)]
    for position in numeric:
        path = levels[position]
        said = stubs.is_label_column(path, position, hints)
        if said is None and position != numeric[-1] and not any(map(dates.is_date, path)):
            values = grid.named(grid.codes[rows[:200], position])[1]
            is_first = position == numeric[0] and (last_text < 0 or _are_dates(values))
            is_first &= not any(map(label_words.is_total, path))
            said = is_first or position < last_text or any(map(age_heading_fit, path))
        found += [position] * bool(said)
    return sorted(found)


def _stubs(grid: Grid, rows: Ints, levels: Paths, labels: list[int], hints: Hints) -> list[Stub]:
    numbers, names = stubs.read_columns(grid, rows, labels)
    numbers, found = stubs.filled_down(numbers), list[Stub]()
    last_figure = max(levels.keys() - set(labels), default=grid.width)
    for p in labels:
        stub = stubs.stub_of(p, levels[p], numbers[p], names[p], hints)
        if _are_dates(names[p]):
            plain = [dates.date_in(name).date or name for name in names[p]]
            name = stub.dimension.name if any(levels[p]) else YEAR
            stub = Stub(Dimension(name, YEAR, p), stub.numbers, plain)
        elif p > last_figure and not any(is_called(levels[p], p, n) for n in hints.dimensions):
            are_apart = found and stubs.distinct(*(other.numbers for other in found)) == len(rows)
            if are_apart:  # so this is a flag or a source
                continue
        found.append(stub)
    return stubs.without_remarks(found, np.zeros(len(rows), int), hints)


def _block(grid: Grid, rows: Ints, levels: Paths, labels: Sequence[Stub]) -> Block:
    seen, lines = Counter[tuple[str, ...]](), []
    for position, values in enumerate(stubs.values_at(labels, np.arange(len(rows)))):
        # Rows with the same labels are panels apart, which are never added up unasked.
        lines.append(Line(values, Run(rows[position : position + 1], ALL_AGES), seen[values]))
        seen[values] += 1
    header = {p: tuple(filter(None, path)) for p, path in levels.items()}
    return Block(grid, rows, [stub.dimension for stub in labels], lines, [], header, has_ages=False)


def _by_date(block: Block) -> list[Block]:
    """A block for each date that heads some columns."""
    if any(dimension.kind == YEAR for dimension in block.dimensions):
        return [block]
    dated: dict[str, list[Heading]] = {}
    for heading in block.headings:
        said = [dates.date_in(text) for text in heading.path]
        date = next((date for date, _ in reversed(said) if date), "")
        path = tuple(rest for _, rest in said if rest) if date else heading.path
        dated.setdefault(date, []).append(Heading(path, heading.where))
    undated = dated.pop("", [])
    blocks = [
        replace(
            block,
            dimensions=[*block.dimensions, Dimension(YEAR, YEAR)],
            lines=[line._replace(values=(*line.values, date)) for line in block.lines],
            headings=headings,
            notes=[],
        )
        for date, headings in dated.items()
    ]
    if blocks and undated:
        names = series(shown(heading.text) for heading in undated[:12])
        text = "No se usó {names}: su encabezado no es una fecha."
        blocks[0].notes.append(Message("columnas-sin-usar", text, names=names))
    return blocks or [block]
