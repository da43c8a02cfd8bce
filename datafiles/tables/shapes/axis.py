"""Finds the runs of ages, down a column or across a row."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from datafiles.tables.shapes import bounds
from datafiles.tables.shapes.grid import BARE, MISSING, NUMBER, TEXT, WORDED, Grid, Ints
from datafiles.tables.words import ages, headings
from datafiles.tables.words.ages import Span
from routines.core.text import fold

_ROWS_SEARCHED = 200
_USUAL_STEPS = (1, 4, 5, 10)
_OTHER_SCALE = re.compile(r"semana|week|gesta|peso|weight|hij[oa]s|filhos|children|estudio|durac")
"""Headings of other things that come in groups, as "37 a 41" weeks do."""
_PARITY = re.compile(r"(numero|cantidad|number) (de|of) (hij|filh|children)|paridez|parity")
_MOST_CHILDREN = 25
_NUMBERED = re.compile(r"[^\W\d]+[ .]?\d+")


class AgeColumn(NamedTuple):
    position: int
    spans: int
    """How many different ones."""
    worded: bool
    heading_fit: int
    regular: bool
    heading: str = ""

    @property
    def bound(self) -> str:
        """Which bound of each group its heading says that it is, if any."""
        return "" if self.worded else bounds.named_by(self.heading)

    @property
    def is_sure(self) -> bool:
        return self.worded or self.heading_fit >= headings.EXACT


def age_heading_fit(text: str) -> int:
    """A title mentions age too, so only a short text counts."""
    if bounds.named_by(text) == bounds.START:
        return max(headings.likeness(text, "edad"), 1)
    short = len(headings.words(text)) <= 6 and "sexo" not in headings.words(text)[:-1]
    return headings.likeness(text, "edad") if short else 0


def _chained(spans: Iterable[Span]) -> int:
    """How many of the spans end where another begins."""
    spans = set(spans)
    starts = {span.first for span in spans}
    return sum(
        any(first + step in starts for step in _USUAL_STEPS)
        if last is None or last == ages.DASH
        else last + 1 in starts or (last > first and last in starts)
        for first, last in spans
    )


def _regular(values: list[float]) -> bool:
    """Whether bare numbers go on like ages, and not like a count of rows."""
    steps = [after - before for before, after in pairwise(values) if after > before]
    usual = sum(step in _USUAL_STEPS[:3] for step in steps)
    return bool(steps) and usual >= 0.8 * len(steps) and usual >= 0.6 * (len(set(values)) - 1)


def _spans(grid: Grid, codes: Ints) -> list[Span]:
    labels = (ages.parse(grid.text_of(code)) for code in codes.tolist())
    return [label for label in labels if isinstance(label, Span)]


def _as_ages(grid: Grid, position: int, is_first: bool) -> AgeColumn | None:
    codes = grid.codes[:, position]
    roles = grid.roles[codes]
    rows = np.flatnonzero((roles == BARE) | (roles == WORDED))
    if not len(rows):
        return None
    spans = set(_spans(grid, np.unique(codes[rows[:50_000]])))
    above = [code for code in codes[: rows[0]].tolist() if grid.kinds[code] in (TEXT, MISSING)]
    fit = max((age_heading_fit(grid.text_of(code)) for code in above[-4:]), default=0)
    worded = 2 * int((roles == WORDED).sum()) > len(rows)
    values = [float(span.first) for span in _spans(grid, codes[rows[:400]])]
    if worded:
        regular = 3 * _chained(spans) >= max(len(spans), 1)
    else:
        other_numbers = ((grid.kinds[codes] == NUMBER) & (roles != BARE)).sum()
        regular = 4 * int(other_numbers) < len(rows) and any(map(_regular, (values, values[::-1])))
    heading = grid.text_of(above[-1]) if above else ""
    column = AgeColumn(position, len(spans), worded, fit, regular, heading)
    if fit >= headings.EXACT or (regular and (worded or fit)):
        return column
    return column if is_first and regular and not _numbers_rows(heading, values) else None


def _numbers_rows(heading: str, values: list[float]) -> bool:
    is_code = any(word.startswith(("cod", "id", "num")) for word in headings.words(heading)[:1])
    return is_code or (values[:3] == [1, 2, 3] and 0 not in values)


def columns_of_ages(grid: Grid) -> list[AgeColumn]:
    with_figures = (grid.kinds[grid.codes[:2000]] == NUMBER).any(axis=1)
    filled = np.flatnonzero(grid.codes[:2000][with_figures].any(axis=0))
    first = filled[0] if len(filled) else 0
    found = [ages_at for p in range(grid.width) if (ages_at := _as_ages(grid, p, p == first))]
    named = [column for column in found if column.worded or column.heading_fit]
    if any(column.heading_fit and column.regular for column in named):
        named = [c for c in named if c.heading_fit or not _OTHER_SCALE.search(fold(c.heading))]
    return _likeliest(named) or found


def _likeliest(named: list[AgeColumn]) -> list[AgeColumn]:
    whole = [column for column in named if column.regular and not column.bound]
    named = whole or [column for column in named if column.bound in ("", bounds.START)] or named
    return [column for column in named if column.regular] or named[:1]


def ages_in_row(grid: Grid, row: int) -> dict[int, tuple[str, str]]:
    """For each column, its age and the rest of its heading, if the row is one of ages."""
    found = {c: age for c, text in grid.cells(row).items() if (age := ages.in_heading(text))}
    labels = [ages.parse(label, dates=False) or ages.parse(label) for label, _ in found.values()]
    figures = grid.kinds[grid.codes[row]] == NUMBER
    spans = [
        label
        for column, label in zip(found, labels, strict=True)
        if isinstance(label, Span) and (grid.roles[grid.codes[row, column]] or not figures[column])
    ]
    if len(set(spans)) < 3 or 2 * _chained(spans) < len(set(spans)) - 1:
        return {}
    if max(span.first for span in spans) <= _MOST_CHILDREN and _counts_children(grid, row, spans):
        return {}
    if 2 * figures[list(found)].sum() > len(spans):
        firsts = [float(span.first) for span in spans]
        rising = sum(after > before for before, after in pairwise(firsts))
        if len(set(spans)) < 7 or not _regular(firsts) or rising < 0.8 * (len(firsts) - 1):
            return {}
    return found


def _counts_children(grid: Grid, row: int, spans: list[Span]) -> bool:
    """Whether 0, 1, 2... are numbers of children, by what the row or those above it say."""
    texts = (text for near in range(max(row - 4, 0), row + 1) for text in grid.cells(near).values())
    return Span(1, None) in spans and any(_PARITY.search(fold(text)) for text in texts)


def first_code(grid: Grid, row: int) -> str:
    """The first of headings that only number their columns, as Pop1 to Pop26 do."""
    found = {column: ages.parse(age[0]) for column, age in ages_in_row(grid, row).items()}
    spans = {column: label for column, label in found.items() if isinstance(label, Span)}
    texts = [grid.text(row, column) for column in spans]
    firsts = {span.first for span in spans.values()}
    counts_up = firsts == set(range(1, len(firsts) + 1))
    return texts[0] if counts_up and all(map(_NUMBERED.fullmatch, texts)) else ""


def first_row_of_ages(grid: Grid) -> int | None:
    sample = grid.codes[:_ROWS_SEARCHED]
    rows = np.flatnonzero((sample != 0).sum(axis=1) >= 3).tolist()
    return next((row for row in rows if ages_in_row(grid, row)), None)
