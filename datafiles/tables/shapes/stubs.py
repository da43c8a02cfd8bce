"""The columns of labels beside the figures: which they are, and each row's values."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from datafiles.tables.choices import Hints
from datafiles.tables.shapes import bounds
from datafiles.tables.shapes.blocks import Dimension
from datafiles.tables.shapes.grid import BARE, NUMBER, OTHER_AGE, TOTAL, Grid, Ints
from datafiles.tables.shapes.headers import is_called
from datafiles.tables.words import headings, label_words
from datafiles.tables.words.label_words import AREA, SEX, YEAR, ZONE

_LABEL_HEADING = re.compile(
    r"(ano|anio|year|time|fecha|date|periodo|period|sexo?|cod\w*|id|clave|cve|ubigeo|variant\w*)\b"
    r"|.*\b(code|id|source year)$|flags?\b"
    r"|\w+(id|code)$|midperiod|(area|region|comuna|municipio|provincia|dpto)$"
)
_REMARK = re.compile(r"(.* )?footnotes?$|not[ae]s?\b|observaciones$")
YEARS = (1800, 2200)


class Stub(NamedTuple):
    """A dimension, with a number for each row's value."""

    dimension: Dimension
    numbers: Ints
    names: list[str]


def is_label_column(path: Sequence[str], position: int, hints: Hints) -> bool | None:
    """Whether a column of numbers holds labels, such as years or codes; None if it is not said."""
    if any(is_called(path, position, name) for name in hints.dimensions):
        return True
    if any(is_called(path, position, name) for name in hints.figures):
        return False
    texts = [text for text in path if text]
    text = " ".join(headings.words(texts[-1])) if texts else ""
    if _REMARK.match(text):
        return True
    if headings.names_a_measure(text):
        return False
    if text == "x" or (texts and bounds.named_by(texts[-1])):
        return True
    return True if _LABEL_HEADING.match(text) and not label_words.split(text).year else None


def numbers_children(path: Sequence[str], grid: Grid, codes: Ints) -> bool:
    """Whether a column headed as children runs 0, 1, 2..., as the classes of women do."""
    text = next(filter(None, reversed(path)), "")
    if not any(headings.likeness(text, key) for key in headings.CHILDREN):
        return False
    found = np.unique(codes)
    values = grid.values[found[grid.kinds[found] == NUMBER]]
    return {1, 2, 3} <= set(values[values < 4].tolist()) and bool((values > 30).sum() <= 2)


def _are_years(grid: Grid, codes: Ints) -> Ints:
    values = grid.values[codes]
    return np.asarray((values >= YEARS[0]) & (values <= YEARS[1]) & (values % 1 == 0))


def repeats_years(grid: Grid, codes: Ints) -> bool:
    """Whether the cells are a few years, and their total. Counts of that size seldom repeat."""
    if not (_are_years(grid, codes[:50]) | (grid.kinds[codes[:50]] != NUMBER)).all():
        return False
    found = np.unique(codes[codes != 0])
    years = _are_years(grid, found)
    # 9999 is the usual code for a year that is not known.
    others = np.isin(grid.roles[found], (TOTAL, OTHER_AGE)) | (grid.values[found] == 9999)
    repeats = 0 < 2 * years.sum() <= np.count_nonzero(codes) > 3
    return bool(repeats and (years | others).all())


def are_years_of_birth(grid: Grid, codes: Ints, age: Ints) -> bool:
    """Whether they fall as the ages rise."""
    codes, age = codes[:60], age[:60]
    dated = _are_years(grid, codes) & (grid.roles[age] == BARE)
    census = np.unique(grid.values[codes[dated]] + grid.values[age[dated]])
    return bool(dated.sum() >= max(0.8 * len(codes), 5) and len(census) == 1)


def kind_of(values: Sequence[str]) -> str:
    """What sort of dimension has these values, such as sexes or years."""
    if label_words.sexes_named(values):
        return SEX
    parts = [
        v
        for v in values[:50]
        if v and not label_words.is_total(v) and not label_words.is_unknown(v)
    ]
    if parts and all(map(label_words.is_year, parts)):
        return YEAR
    return ZONE if parts and all(map(_is_zone, parts)) else AREA


def _is_zone(value: str) -> bool:
    facets = label_words.split(value)
    return bool(facets.zone) and not facets.rest


def filled_down(columns: Mapping[int, Ints]) -> dict[int, Ints]:
    """A blank repeats the label above it, unless a column to its left has changed since."""
    found = {}
    changed = None
    for position, numbers in sorted(columns.items()):
        if changed is None:
            changed = np.zeros(len(numbers), bool)
        sources = np.where((numbers != 0) | changed, np.arange(len(numbers)), 0)
        found[position] = filled = numbers[np.maximum.accumulate(sources)]
        changed[1:] |= filled[1:] != filled[:-1]
    return found


def joint(columns: Sequence[Ints], rows: int) -> Ints:
    """One number for each combination of the columns' values."""
    found = np.zeros(rows, int)
    for numbers in columns:
        if (int(found.max()) + 1) * (int(numbers.max()) + 1) > 2**62:
            found = np.unique(found, return_inverse=True)[1]
        found = found * (int(numbers.max()) + 1) + numbers
    return found


def distinct(*columns: Ints) -> int:
    """How many different rows the columns make together."""
    numbers = np.sort(joint(columns, len(columns[0])))
    return int((numbers[1:] != numbers[:-1]).sum()) + 1


def stub_of(
    position: int, path: Sequence[str], numbers: Ints, names: list[str], hints: Hints
) -> Stub:
    used = [names[number] for number in np.unique(numbers)[:60].tolist()]
    texts = [text for text in path if text]
    kind = kind_of(used)
    unheaded = f"area_{position + 1}" if str(position + 1) in hints.dimensions else kind
    return Stub(Dimension(texts[-1] if texts else unheaded, kind, position), numbers, names)


def without_attributes(stubs: list[Stub], age: Ints, chosen: Sequence[int]) -> list[Stub]:
    """Leaves out what goes with an age or a row, such as a flag, and so tells no runs apart."""
    ages = distinct(age)

    def stands_alone(stub: Stub) -> bool:
        count = distinct(stub.numbers)
        if stub.dimension.column in chosen or count == 1:
            return True
        return not (distinct(stub.numbers, age) == ages or count > max(0.6 * len(age), 4))

    kept = [stub for stub in stubs if stands_alone(stub)]
    rows = distinct(age, *(stub.numbers for stub in kept))
    for stub in kept[::-1]:
        others = [other.numbers for other in kept if other is not stub] or [np.zeros_like(age)]
        if stub.dimension.column is None or stub.dimension.column in chosen:
            continue
        if distinct(*others) < distinct(*others, stub.numbers) and distinct(age, *others) == rows:
            kept = [other for other in kept if other is not stub]
    return kept


def without_remarks(stubs: list[Stub], beside: Ints, hints: Hints) -> list[Stub]:
    """Leaves out the columns of notes, unless nothing else, nor `beside`, tells the rows apart."""

    def is_remark(label: Dimension) -> bool:
        chosen = (is_called([label.name], label.column or 0, name) for name in hints.dimensions)
        return bool(_REMARK.match(" ".join(headings.words(label.name)))) and not any(chosen)

    kept = [stub for stub in stubs if not is_remark(stub.dimension)]
    if len(kept) == len(stubs):
        return stubs
    rows = [distinct(beside, *(stub.numbers for stub in group)) for group in (kept, stubs)]
    return kept if rows[0] == rows[1] else stubs


def label_stubs(kinds: Sequence[str], values: Sequence[tuple[str, ...]], panel: Ints) -> list[Stub]:
    """The dimensions of the label rows, given each data row's panel."""
    found = []
    for position, kind in enumerate(kinds):
        names: dict[str, int] = {}
        numbers = np.zeros(len(values), int)
        for number in np.unique(panel).tolist():
            numbers[number] = names.setdefault(values[number][position], len(names))
        dimension = Dimension(kind, kind if kind in (SEX, YEAR, ZONE) else AREA)
        found.append(Stub(dimension, numbers[panel], list(names)))
    return found


def values_at(stubs: Sequence[Stub], rows: Ints) -> list[tuple[str, ...]]:
    columns = [[stub.names[number] for number in stub.numbers[rows].tolist()] for stub in stubs]
    return list(zip(*columns, strict=True)) if stubs else [()] * len(rows)


def in_runs(stubs: Sequence[Stub], panel: Ints) -> list[Ints]:
    """The rows of each combination of values, in order of appearance."""
    keys = joint([panel, *(stub.numbers for stub in stubs)], len(panel))
    order = np.argsort(keys, kind="stable")
    runs = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
    return sorted(runs, key=lambda rows: rows[0])


def read_columns(
    grid: Grid, rows: Ints, positions: Sequence[int]
) -> tuple[dict[int, Ints], dict[int, list[str]]]:
    """By column, a number for each cell, and the text of each number."""
    read = {position: grid.named(grid.codes[rows, position]) for position in positions}
    return {p: pair[0] for p, pair in read.items()}, {p: pair[1] for p, pair in read.items()}
