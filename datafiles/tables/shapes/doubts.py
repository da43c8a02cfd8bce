"""Doubts about a block's age labels that only its figures can settle."""

import re
from collections import defaultdict
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from datafiles.tables.shapes.blocks import Block, Heading, Line, Run
from datafiles.tables.shapes.grid import DOUBTFUL, Grid, Ints
from datafiles.tables.words import age_groups, ages
from datafiles.tables.words.ages import OPEN, Span
from routines.core.messages import Message
from routines.core.text import shown
from routines.models.coefficients import Floats

_USUAL_CODES = frozenset((98, 99, 120, 130))
_FEWEST_UNKNOWN = 20
_TIMES_NEIGHBOURS = 5
"""Twice as many for the last age, which may stand for all those above it."""


class _Apart(NamedTuple):
    """A way to read overlapping labels as groups of different people."""

    labels: tuple[str, ...]
    total: int
    parts: list[int]
    overlapping: list[int]


def _amounts(grid: Grid, codes: Ints) -> Floats:
    """1.234 as a thousand and more, since these are counts; and 0 for what is no number."""
    values = grid.values[codes]
    doubtful = grid.flags[codes] == DOUBTFUL
    values[doubtful] = [float(re.sub(r"\D", "", grid.text_of(c))) for c in codes[doubtful].tolist()]
    return np.nan_to_num(values)


def _by_age(block: Block, places: Ints) -> Floats:
    """A row for each of the places of a run, and a column for each series."""
    if block.age_column is None:
        return _amounts(block.grid, block.grid.codes[np.ix_(block.rows, places)].T)
    columns = [heading.columns[0] for heading in block.headings]
    return _amounts(block.grid, block.grid.codes[np.ix_(places, np.array(columns, int))])


@lru_cache(maxsize=256)
def _apart(labels: tuple[str, ...]) -> _Apart | None:
    parsed = [ages.parse(label) for label in labels]
    if parsed.count("total") != 1:
        return None
    spans = {row: label for row, label in enumerate(parsed) if isinstance(label, Span)}
    bounds = age_groups.with_ends(spans, [])
    found, overlapping = list(labels), []
    for before, after in pairwise(sorted(bounds, key=bounds.__getitem__)):
        (first, last), (start, end) = bounds[before], bounds[after]
        if last < start:
            continue
        # A group is likelier to begin at a multiple of five than to end at one.
        if first < start and start % 5 == 0:
            row, bounds[before] = before, (first, start - 1)
        else:
            row, bounds[after] = after, (last + 1, end)
        first, last = bounds[row]
        if first > last:
            return None
        found[row] = f"{first}+" if last == OPEN else f"{first}-{last}"
        overlapping += [before, after]
    parts = [*spans, *(row for row, label in enumerate(parsed) if label == "unknown")]
    return _Apart(tuple(found), parsed.index("total"), parts, overlapping) if overlapping else None


def settle_overlaps(block: Block) -> None:
    """Where the total is the sum of all the rows, no one is counted twice: a label is wrong."""
    notes: list[str] = []

    def settled(run: int | Run) -> int | Run:
        if not isinstance(run, Run) or not (apart := _apart(run.labels)):
            return run
        figures = _by_age(block, run.places)
        telling = figures[:, figures[apart.overlapping].all(axis=0)]
        gaps = np.abs(telling[apart.parts].sum(axis=0) - telling[apart.total])
        agree = gaps < 0.01 * telling[apart.overlapping].min(axis=0)
        if 2 * agree.sum() <= len(agree):
            return run
        notes.extend(
            Message(
                "edad-superpuesta",
                "La edad {old} se superpone con otra, pero el total indica que nadie se contó "
                "dos veces; se leyó como {new}.",
                old=shown(old),
                new=shown(new),
            )
            for old, new in zip(run.labels, apart.labels, strict=True)
            if old != new
        )
        return run._replace(labels=apart.labels)

    block.lines = [Line(values, settled(where), panel) for values, where, panel in block.lines]
    block.headings = [Heading(path, settled(where)) for path, where in block.headings]
    block.notes += dict.fromkeys(notes)


@lru_cache(maxsize=256)
def _oldest(labels: tuple[str, ...]) -> list[tuple[int, int]]:
    """The position and the age of each single year from 95 on."""
    parsed = enumerate(map(ages.parse, labels))
    return [
        (position, span.first)
        for position, span in parsed
        if isinstance(span, Span) and span.first >= 95 and span.last in (None, span.first)
    ]


def codes_for_unknown(block: Block) -> list[str]:
    """Ages such as 99 with far more people than the ages around them, over the whole block."""
    runs = [line.where for line in block.lines] + [heading.where for heading in block.headings]
    places: dict[int, list[int]] = defaultdict(list)
    for run in (run for run in runs if isinstance(run, Run)):
        for position, age in _oldest(run.labels):
            places[age].append(run.places[position])
    if _USUAL_CODES.isdisjoint(places):
        return []
    counts = {age: _by_age(block, np.array(at)).sum(axis=0) for age, at in places.items()}
    if block.age_column is None:
        counts = {age: count.sum(keepdims=True) for age, count in counts.items()}
    found: list[str] = []
    for age in sorted(_USUAL_CODES.intersection(counts)):
        near = [count for n, count in counts.items() if abs(n - age) <= 4 and n not in _USUAL_CODES]
        usual = np.max(near, axis=0) if near else 0
        times = _TIMES_NEIGHBOURS * (1 + (age == max(counts)))
        if np.any((counts[age] >= _FEWEST_UNKNOWN) & (counts[age] > times * usual)):
            found.append(
                Message(
                    "codigo-de-ignorada",
                    "La edad {age} tiene muchos más casos que las vecinas y puede ser el código "
                    "de edad ignorada; se tomó como una edad. Si es ese código, cámbiela por "
                    "«Ignorada».",
                    age=age,
                )
            )
    return found
