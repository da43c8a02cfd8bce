"""Blocks whose ages go across a header row."""

from collections.abc import Mapping, Sequence

import numpy as np

from datafiles.tables.choices import Hints
from datafiles.tables.shapes import stubs
from datafiles.tables.shapes.axis import ages_in_row
from datafiles.tables.shapes.blocks import Block, Heading, Line, Run
from datafiles.tables.shapes.grid import MISSING, NIL, NUMBER, TEXT, Grid, Ints
from datafiles.tables.shapes.headers import Paths, levels_of, merges_of
from datafiles.tables.shapes.labels import label_values, promote_titles
from datafiles.tables.shapes.panels import GapReader, Panel, first_with_same_header
from datafiles.tables.shapes.stubs import Stub
from datafiles.tables.words import ages, label_words
from datafiles.tables.words.label_words import ALL

AgeCells = Mapping[int, tuple[str, str]]


def _rows(
    grid: Grid, first: int, cells: AgeCells, spans: list[int]
) -> tuple[Ints, dict[int, AgeCells]]:
    """The rows of data, and the rows of ages with their cells."""
    kinds = grid.kinds[grid.codes[:, spans]]
    numbers = ((kinds == NUMBER) | (kinds == NIL) | (kinds == MISSING)).sum(axis=1)
    is_data = numbers > (kinds == TEXT).sum(axis=1)
    is_data[: first + 1] = False
    repeats = (grid.codes[:, spans] == grid.codes[first, spans]).all(axis=1)
    age_rows = dict.fromkeys(np.flatnonzero(repeats).tolist(), cells)
    for row in (first + np.flatnonzero(~is_data[first:] & ~repeats[first:])).tolist():
        if grid.codes[row].any() and (row_ages := ages_in_row(grid, row)):
            age_rows[row] = row_ages
    is_data[list(age_rows)] = False
    for row in {near for age_row in age_rows for near in range(age_row - 3, age_row + 2)}:
        if 0 <= row < len(is_data) and is_data[row]:  # years beside the ages are a heading
            cells_near = (grid.text(row, column) for column in spans)
            is_data[row] = not all(not text or label_words.is_year(text) for text in cells_near)
    return np.flatnonzero(is_data), age_rows


def blocks_across(grid: Grid, first: int, hints: Hints) -> list[Block]:
    """`first` is the first row of ages."""
    cells = ages_in_row(grid, first)
    spans = [column for column, (label, _) in cells.items() if _is_span(label)]
    data, age_rows = _rows(grid, first, cells, spans)
    if not len(data):
        return []
    column_kinds = (grid.kinds[grid.codes[data, column]] for column in range(grid.width))
    sorts = {
        c: 2 * (k == TEXT).sum() > (k != 0).sum() for c, k in enumerate(column_kinds) if k.any()
    }
    texts = [column for column, is_text in sorts.items() if is_text and column not in spans]
    figures = sorted({*spans, *sorts.keys() - texts})
    near = [c for c in figures if c >= min(spans) - 1 and c]
    panels = _panels(grid, data, near, set(sorts) - set(near), age_rows)
    promote_titles(panels)
    names, values = label_values([panel.labels for panel in panels])
    panel = np.searchsorted([each.start for each in panels], data, side="right") - 1
    shared, merges = first_with_same_header(grid, panels)[panel], merges_of(grid)
    blocks = []
    for position in np.unique(shared).tolist():
        header, mine = panels[position].header, shared == position
        depth = next((n for n, row in enumerate(header) if row in age_rows), None)
        if depth is None:
            continue
        levels = levels_of(grid, header, figures, texts, merges)
        from_labels = stubs.label_stubs(names, values, panel[mine])
        block = _block(grid, data[mine], panel[mine], levels, depth, texts, from_labels, hints)
        block.titles = list(dict.fromkeys(panels[0].titles + panels[position].titles))
        blocks.append(block)
    return blocks


def _panels(
    grid: Grid,
    data: Ints,
    figures: Sequence[int],
    beside: set[int],
    age_rows: Mapping[int, AgeCells],
) -> list[Panel]:
    filled = np.count_nonzero(grid.codes[: data[-1]], axis=1)
    filled[data[:-1]] = 0
    others = np.flatnonzero(filled)
    stretches = np.split(others, np.flatnonzero(np.diff(np.searchsorted(data, others))) + 1)
    gaps = [{row: grid.cells(row) for row in rows.tolist()} for rows in stretches]
    reader = GapReader(figures, gaps[1:], beside=beside)
    return [reader.panel(gap, [row for row in gap if row in age_rows]) for gap in gaps]


def _columns(
    grid: Grid, data: Ints, levels: Paths, depth: int, texts: Sequence[int], hints: Hints
) -> tuple[list[int], dict[tuple[str, ...], dict[int, str]]]:
    """The columns of labels; and for each heading, the age of each column under it."""
    found = {c: ages.in_heading(path[depth]) for c, path in levels.items() if c not in texts}
    first_age = min(c for c, age in found.items() if age and _is_span(age[0]))
    runs: dict[tuple[str, ...], dict[int, str]] = {}
    positions = list(texts)
    for column in sorted(found):
        path, age = list(levels[column]), found[column]
        is_span, codes = age and _is_span(age[0]), grid.codes[data, column]
        leads = not runs and column < first_age and not age and not _has_total(path)
        said = False if is_span else stubs.is_label_column(path, column, hints)
        if said or (not age and _holds_labels(grid, codes, path, said, leads)):
            positions.append(column)
        elif codes.any() or is_span:
            label, path[depth] = _age_of(path, depth, age)
            key = tuple(text for text in path if not label_words.says_nothing(text))
            runs.setdefault(key, {})[column] = label
    _join_lone_columns(runs)
    return positions, runs


def _holds_labels(grid: Grid, codes: Ints, path: list[str], said: bool | None, leads: bool) -> bool:
    if said is None:
        return leads or stubs.repeats_years(grid, codes)
    return leads and stubs.numbers_children(path, grid, codes)


def _block(
    grid: Grid,
    data: Ints,
    panel: Ints,
    levels: Paths,
    depth: int,
    texts: Sequence[int],
    from_labels: list[Stub],
    hints: Hints,
) -> Block:
    levels = {c: path if c in texts else _age_at(depth, path) for c, path in levels.items()}
    positions, runs = _columns(grid, data, levels, depth, texts, hints)
    numbers, names = stubs.read_columns(grid, data, positions)
    # Where nearly every row has its own label, a blank is no ditto.
    dense = {
        p: column for p, column in numbers.items() if 4 * (column == 0).sum() < len(column) > 20
    }
    numbers = stubs.filled_down(numbers) | dense
    from_columns = [
        stubs.stub_of(p, levels[p], numbers[p], names[p], hints) for p in sorted(positions)
    ]
    kept = [*from_labels, *_unfolded(stubs.without_remarks(from_columns, panel, hints), panel)]
    values = stubs.values_at(kept, np.arange(len(data)))
    lines = list(map(Line, values, data.tolist(), panel.tolist()))
    headings = [
        Heading(path, Run(np.array(list(labels)), tuple(labels.values())))
        for path, labels in runs.items()
    ]
    header = {column: tuple(filter(None, path)) for column, path in levels.items()}
    return Block(grid, data, [stub.dimension for stub in kept], lines, headings, header)


def _age_at(depth: int, path: tuple[str, ...]) -> tuple[str, ...]:
    """An age may be wrapped over several rows of the header."""
    whole = " ".join(filter(None, path[depth:]))
    if ages.parse(whole, dates=False) and not ages.parse(path[depth], dates=False):
        return *path[:depth], whole, *[""] * len(path[depth + 1 :])
    return path


def _join_lone_columns(runs: dict[tuple[str, ...], dict[int, str]]) -> None:
    """A total stands outside the heading that covers the ages."""
    aged = [path for path, labels in runs.items() if any(map(_is_span, labels.values()))]
    lone = [
        path for path in runs if path not in aged and not label_words.split(" ".join(path)).named()
    ]
    if len(aged) == 1:
        for path in lone:
            runs[aged[0]] = dict(sorted((runs[aged[0]] | runs.pop(path)).items()))


def _is_span(label: str) -> bool:
    return isinstance(ages.parse(label), ages.Span)


def _has_total(path: Sequence[str]) -> bool:
    return any(label_words.is_total(text) or label_words.split(text).sex for text in path)


def _age_of(path: Sequence[str], depth: int, found: tuple[str, str] | None) -> tuple[str, str]:
    """A column's age, and what else that level of its heading says."""
    text = path[depth]
    if found and (_is_span(found[0]) or not label_words.split(text).named()):
        return found
    said = label_words.split(text)
    part = said.sex or ("" if said.rest else said.zone)
    if part or (not text and _has_total(path)):
        return text if label_words.is_unknown(text) else ALL, part
    return text or next(filter(None, reversed(path)), ""), ""


def _unfolded(columns: list[Stub], panel: Ints) -> list[Stub]:
    """One column may list each area and, under it, its zones or sexes."""
    if not columns or stubs.distinct(panel, *(stub.numbers for stub in columns)) == len(panel):
        return columns
    last = columns[-1]
    kinds, values = label_values([[last.names[number]] for number in last.numbers.tolist()])
    if len(kinds) < 2:
        return columns
    return [*columns[:-1], *stubs.label_stubs(kinds, values, np.arange(len(panel)))]
