"""Which labels of a classification, such as chapters listed with their causes, repeat others."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from routines.core.text import fold

Label = tuple[str, ...]
"""A category after the chapters that it stands under. Their total has no text."""
_Range = tuple[str, str]

_ICD = r"[A-Z]\d\d(?:\.?\d)?"
_ICD_RANGE = re.compile(rf"\b({_ICD})(?: ?(?:[-\u2013]|a|al) ?({_ICD}))?\b")
_NUMBERED = re.compile(r"^\W*(\d{3})(?: ?- ?(\d{3}))?\b|^(\d)\.(\d\d)\b")
"""Short lists: "009-041 Tumores" and "009 Labio", or "2.00" and "2.01"."""
_ROMAN = re.compile(r"^\W*[IVX]+ ?- ?[IVX]+\b")
_RESIDUAL = re.compile(r"\b(resto|restante|demas|demais|otr[oa]s|outr[oa]s|other|exc[el]|salvo)")
_OF_WHICH = re.compile(r"\W*(de (l[ao]s cuales|ell[ao]s)|d[ao]s quais|of which|dont)\b")
_SURE_AGES, _SURE_CASES = 4, 20
"""Fewer may add up to their neighbours by chance."""


def without_codes(text: str) -> str:
    return _ROMAN.sub(" ", _NUMBERED.sub(" ", _ICD_RANGE.sub(" ", text)))


def _ranges(text: str) -> list[_Range]:
    """As texts that sort: a last code ends in "~", to take in its subdivisions."""
    found = [(first, last or first) for first, last in _ICD_RANGE.findall(text)]
    if not found and (numbered := _NUMBERED.search(text)):
        first, last, group, item = numbered.groups()
        code = first or f"#{group}{item if item != '00' else ''}"
        found = [(code, last or code)]
    return [(first.replace(".", ""), last.replace(".", "") + "~") for first, last in found]


def _is_within(inner: Sequence[_Range], outer: Sequence[_Range]) -> bool:
    return bool(inner) and all(any(a <= c and d <= b for a, b in outer) for c, d in inner)


def _sums(figures: np.ndarray, least_ages: int, least_cases: float) -> set[int]:
    """The rows that are, at every age, the sum of some that come right after or right before."""
    totals, is_kept = figures.sum(axis=1), np.ones(len(figures), dtype=bool)
    may_be = (totals >= least_cases) & (np.count_nonzero(figures, axis=1) >= least_ages)
    rows = np.flatnonzero(may_be).tolist()
    # Inner subtotals go first, so that a chapter meets only the causes that are left.
    for step, order in ((1, rows[::-1]), (-1, rows)):
        for row in (row for row in order if is_kept[row]):
            beside = np.arange(row + step, len(figures) if step > 0 else -1, step)
            beside = beside[is_kept[beside]]
            ends = np.flatnonzero(np.isclose(totals[beside].cumsum(), totals[row], 1e-9, 0))
            if len(ends) and np.allclose(
                figures[beside[: ends[0] + 1]].sum(0), figures[row], 1e-9, 0
            ):
                # The same figure at every age is one coincidence.
                is_kept[row] = len(set(figures[row].tolist())) == 1
    return set(np.flatnonzero(~is_kept).tolist())


def counted_elsewhere(labels: Sequence[Label], figures: np.ndarray) -> set[Label]:
    """Those to leave out so that no case counts twice. `figures` has a row for each label.

    A chapter gives way to causes that add up to it. Where only some are listed, they give way.
    """
    sums = _sums(figures, _SURE_AGES, _SURE_CASES)
    if sums:  # in a list that has subtotals, the small ones are no chance
        sums = _sums(figures, 1, 2)
    kept = [row for row in range(len(labels)) if row not in sums]
    apart = sums | {row for row in kept[1:] if _OF_WHICH.match(fold(labels[row][-1]))}
    for chapter, within in _chapters(labels, kept):
        inside = [r for r in within if r not in apart and np.all(figures[r] <= figures[chapter])]
        if inside and chapter not in apart:
            is_whole = np.allclose(figures[inside].sum(axis=0), figures[chapter], 1e-9, 0)
            apart |= {chapter} if is_whole else set(inside)
    return {labels[row] for row in apart}


def _chapters(labels: Sequence[Label], rows: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
    """Each row that may hold others, and those that stand under it or within its codes."""
    ranges = {row: _ranges(" ".join(labels[row])) for row in rows}
    stems = {label[:end] for label in labels for end in range(1, len(label))}
    for chapter in rows:
        stem = labels[chapter]
        outer = [] if _RESIDUAL.search(fold(stem[-1])) else ranges[chapter]
        if outer or stem in stems:
            under = [row for row in rows if row != chapter and labels[row][: len(stem)] == stem]
            coded = [row for row in rows if ranges[row] != outer and _is_within(ranges[row], outer)]
            yield chapter, sorted({*under, *coded})
