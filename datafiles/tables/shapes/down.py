"""Blocks whose ages go down a column."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from datafiles.tables.choices import Hints
from datafiles.tables.shapes import bounds, stubs
from datafiles.tables.shapes.axis import AgeColumn
from datafiles.tables.shapes.blocks import Block, Dimension, Heading, Line, Run
from datafiles.tables.shapes.grid import NUMBER, TOTAL, Grid, Ints
from datafiles.tables.shapes.headers import Paths, check_width, is_called, levels_of, merges_of
from datafiles.tables.shapes.labels import label_values, promote_titles
from datafiles.tables.shapes.panels import Panel, first_with_same_header
from datafiles.tables.shapes.row_kinds import Rows, Strip
from datafiles.tables.shapes.stubs import Stub
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import ALL
from routines.core.messages import Message
from routines.core.problems import refusal
from routines.core.text import shown

Said = dict[int, bool | None]
"""Whether each column holds labels; None if neither its heading nor its values tell."""


def strips_of(grid: Grid, columns: Sequence[AgeColumn]) -> list[Strip]:
    """Columns of ages with figures between them begin tables of their own."""
    positions = {column.position for column in columns}
    sample = grid.kinds[grid.codes[:5000]] == NUMBER
    groups: list[list[AgeColumn]] = []
    for column in columns:
        if groups:
            before = groups[-1][-1]
            between = [p for p in range(before.position, column.position) if p not in positions]
            repeats = not column.worded and groups[-1][0].worded
            if repeats or sample[:, between].sum(axis=0).max(initial=0) < 2:
                groups[-1].append(column)
                continue
        groups.append([column])
    chosen = [max(group, key=lambda c: (c.is_sure, c.spans, c.worded)) for group in groups]
    starts = [0]
    for group in groups[1:]:
        start = group[0].position - groups[0][0].position
        starts.append(start if start > starts[-1] + groups[0][0].position else group[0].position)
    ends = [*starts[1:], grid.width]
    return [
        Strip(range(start, end), main.position, [c.position for c in group if c is not main])
        for start, end, main, group in zip(starts, ends, chosen, groups, strict=True)
    ]


def blocks_down(grid: Grid, strips: Sequence[Strip], hints: Hints) -> list[Block]:
    read = [rows for strip in strips if (rows := Rows(grid, strip)).spans.any()]
    for rows in read[1:]:  # a label over the first table holds for those beside it
        if not any(panel.labels for panel in rows.panels):
            rows.panels = _with_labels_of(read[0].panels, rows.panels)
    panels = [panel for rows in read for panel in rows.panels]
    promote_titles(panels)
    kinds, values = label_values([panel.labels for panel in panels])
    merges = merges_of(grid)
    titles = next((panel.titles for panel in panels if panel.titles), [])
    blocks, offset = [], 0
    for rows in read:
        data = np.flatnonzero(rows.data)
        panel = np.searchsorted([each.start for each in rows.panels], data, side="right") - 1
        shared = first_with_same_header(grid, rows.panels)[panel]
        for position in np.unique(shared).tolist():
            alike = shared == position
            labels = [rows.strip.age, *rows.strip.other_ages, *rows.texts]
            header = rows.panels[position].header
            levels = levels_of(grid, header, rows.figures, labels, merges)
            from_labels = stubs.label_stubs(kinds, values, panel[alike] + offset)
            check_width(grid, data[alike], header)
            block = _block(rows, data[alike], panel[alike] + offset, levels, from_labels, hints)
            block.titles = list(dict.fromkeys(titles + rows.panels[position].titles))
            block.notes += _uncomputed(rows, header)
            blocks.append(block)
        offset += len(rows.panels)
    return blocks


def _with_labels_of(first: Sequence[Panel], panels: list[Panel]) -> list[Panel]:
    headed = {panel.start: panel for panel in panels}
    for panel in (panel for panel in first if panel.labels):
        near = max((p for p in panels if p.start <= panel.start + 3), key=lambda p: p.start)
        if near.start < panel.start - 3 or not near.brings_header:
            near = headed[panel.start] = Panel(panel.start, near.header)
        near.labels = near.labels + panel.labels
    return [headed[start] for start in sorted(headed)]


def _uncomputed(rows: Rows, header: Sequence[int]) -> list[str]:
    grid = rows.grid
    names = (
        " ".join(grid.text(row, column) for row in header if column < grid.width).strip()
        or f"n.º {column + 1}"
        for column in sorted(grid.sheet.uncomputed())
        if column >= rows.strip.columns[0]
    )
    return [
        Message(
            "formulas-sin-valor",
            "La columna {name} tiene fórmulas sin su valor; abra el libro en una hoja de "
            "cálculo y guárdelo de nuevo.",
            name=shown(name),
        )
        for name in names
    ]


def _block(
    rows: Rows, data: Ints, panel: Ints, levels: Paths, from_labels: list[Stub], hints: Hints
) -> Block:
    grid, age_column = rows.grid, rows.strip.age
    second = bounds.second_column(grid, data, age_column, levels)
    age, labels, detail = _ages(rows, data, second)
    said = _label_columns(rows, data, age, levels, hints)
    if second:
        said[second.position] = True
    positions = _label_positions(rows, data, levels, said)
    numbers, names = stubs.read_columns(grid, data, positions)
    written = numbers
    numbers = stubs.filled_down(numbers | ({age_column: age} if rows.sparse else {}))
    age = numbers.get(age_column, age)
    if rows.sparse and (age == 0).any():
        age = stubs.filled_down({0: age})[0]
    from_columns = [stubs.stub_of(p, levels[p], numbers[p], names[p], hints) for p in positions]
    chosen = _called(positions, levels, hints.dimensions)
    kept = stubs.without_attributes([*from_labels, *from_columns, *detail], age, chosen)
    kept = stubs.without_remarks(kept, age, hints)
    dropped = set(positions) - {stub.dimension.column for stub in kept}
    taken = set(positions) - {p for p in dropped.intersection(rows.figures) if not said[p]}
    figures = _figure_positions(rows, data, levels, age, taken)
    _blank_totals(rows, data, age, labels, positions)
    for stub in (stub for stub in kept if stub.dimension.column is not None):
        _check_label_on_top(grid, data, stub, written, age)
    lines = _lines(data, panel, kept, age, labels)
    header = {p: tuple(filter(None, path)) for p, path in levels.items()}
    dimensions = [stub.dimension for stub in kept]
    headings = [Heading(header[p], p) for p in figures]
    return Block(grid, data, dimensions, lines, headings, header, age_column)


def _label_positions(rows: Rows, data: Ints, levels: Paths, said: Said) -> list[int]:
    last_label = max([rows.strip.age, *(p for p in rows.texts if p < max(rows.figures, default=0))])
    headed = [p for p in rows.figures if any(levels[p]) and not said[p]]
    last_label = max(last_label, headed[0] if headed else 0)
    return sorted(
        [p for p in rows.texts if said[p] is not False or not _is_botched(rows.grid, data, p)]
        + [p for p in rows.figures if said[p] or (said[p] is None and p < last_label)]
    )


def _figure_positions(
    rows: Rows, data: Ints, levels: Paths, age: Ints, taken: set[int]
) -> list[int]:
    free = ((p, rows.grid.codes[data, p]) for p in sorted({*rows.figures, *rows.texts} - taken))
    return [p for p, codes in free if codes.any() and not _is_about_age(levels[p], codes, age)]


def _lines(data: Ints, panel: Ints, kept: list[Stub], age: Ints, labels: list[str]) -> list[Line]:
    known: dict[bytes, tuple[str, ...]] = {}
    lines = []
    runs = stubs.in_runs(kept, panel)
    firsts = np.array([run[0] for run in runs])
    for run, values, at in zip(runs, stubs.values_at(kept, firsts), panel[firsts], strict=True):
        if (key := age[run].tobytes()) not in known:
            known[key] = tuple(labels[number] for number in age[run].tolist())
        lines.append(Line(values, Run(data[run], known[key]), int(at)))
    return lines


def _label_columns(rows: Rows, data: Ints, age: Ints, levels: Paths, hints: Hints) -> Said:
    said = {p: stubs.is_label_column(levels[p], p, hints) for p in (*rows.texts, *rows.figures)}
    if all(said[p] or p in rows.years for p in rows.figures):
        return said
    said |= {p: True for p in rows.years if said[p] is None}
    asked = _called(said, levels, hints.figures)
    for p in [p for p in rows.figures if not said[p]][:-1]:
        if said[p] is False and p not in asked:
            said[p] = _is_parity(rows.grid, data, age, levels[p], p)
    for p in (p for p in rows.years if not said[p]):
        # Under the name of a measure, they are years only if the ages repeat without them.
        others = [rows.grid.codes[data, c] for c in said if said[c] or c in rows.texts]
        tells_apart = stubs.distinct(age, *others, rows.grid.codes[data, p]) > 1.5 * stubs.distinct(
            age, *others
        )
        said[p] = tells_apart and p not in asked
    return said


def _called(positions: Iterable[int], levels: Paths, names: Collection[str]) -> list[int]:
    return [p for p in positions if any(is_called(levels[p], p, name) for name in names)]


def _is_parity(grid: Grid, data: Ints, age: Ints, path: Sequence[str], position: int) -> bool:
    """Unlike small counts of children, each class comes about as often, and at most ages."""
    codes = grid.codes[data, position]
    if not stubs.numbers_children(path, grid, codes):
        return False
    times = np.unique(codes, return_counts=True)[1]
    is_crossed = 2 * stubs.distinct(age, codes) > stubs.distinct(age) * len(times)
    return bool(is_crossed and times.max() <= 1.5 * np.median(times))


def _is_botched(grid: Grid, data: Ints, position: int) -> bool:
    """Whether a column of text under the name of a measure is figures written in some odd way."""
    texts = [grid.text_of(code) for code in grid.codes[data[:20], position].tolist() if code]
    return all(text[0].isdigit() or text[0] in "#=" for text in texts)


def _is_about_age(path: Sequence[str], codes: Ints, age: Ints) -> bool:
    """The width of each group, which life tables print as n."""
    return "".join(path) == "n" and stubs.distinct(codes) <= min(5, stubs.distinct(age) - 2)


def _ages(
    rows: Rows, data: Ints, second: bounds.Second | None
) -> tuple[Ints, list[str], list[Stub]]:
    age, labels = rows.grid.named(rows.age[data])
    if second:
        age, labels = bounds.joined(rows.grid, data, age, labels, second)
    details = rows.details[data]
    detail = np.where(details, age, len(labels))
    labels.append(ALL)
    age[rows.totals[data]] = len(labels) - 1
    if not details.any():
        return age, labels, []
    age = age[np.maximum.accumulate(np.where(details, 0, np.arange(len(age))))]
    kind = stubs.kind_of([labels[number] for number in np.unique(detail).tolist()])
    return age, labels, [Stub(Dimension(kind, kind), detail, labels)]


def _blank_totals(rows: Rows, data: Ints, age: Ints, labels: list[str], at: list[int]) -> None:
    """A row with no age is a total if one of its other labels says so."""
    blank = np.flatnonzero(age == 0)
    roles = rows.grid.roles[rows.grid.codes[data[blank]][:, at]]
    age[blank[(roles == TOTAL).any(axis=1)]] = labels.index(ALL)


def _check_label_on_top(
    grid: Grid, data: Ints, stub: Stub, written: dict[int, Ints], age: Ints
) -> None:
    """Filling down would put rows under the wrong label if labels stand beside the middle."""
    column = stub.dimension.column or 0
    numbers = written[column]
    first = int((numbers != 0).argmax())
    sparse = first and not numbers[first + 1 : first + 2].any()
    is_new = sparse and age[first] not in age[:first] and len(set(age[:first].tolist())) > 1
    if is_new and not label_words.is_total(stub.names[numbers[first]]):
        raise refusal(
            "nombre-a-mitad",
            "fila {row}, columna {column}: {name} está a mitad de sus edades; escriba cada nombre "
            "en la primera de sus filas.",
            row=grid.lines[data[first]],
            column=shown(stub.dimension.name),
            name=shown(stub.names[numbers[first]]),
        )
