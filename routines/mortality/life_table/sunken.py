"""Runs of ages with almost no deaths, where the ages on both sides call for many."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from routines.models.by_age import AtAge

SUNKEN, SUNKEN_ROW, SURELY = 5, 3, 2
"""The rate on each side is this many times the run's, each of its rows', and beyond chance."""
DEVIATIONS = 3.5
"""So many because a table has hundreds of runs to try."""
MANY_DEATHS = 20
SIDE_YEARS = 5
EARLY_EXCESS = {0: 15, 1: 5, 2: 3, 3: 2, 4: 1.5}
"""Mortality falls fast in childhood: a rate from these ages calls for this many times less."""
INFANT_EXCESS = 50
"""The same for the first year alone."""
YOUTH, YOUTH_EXCESS = 15, 4
"""The same for young people, whose violent deaths say little of children's."""
_SURE_DEATHS = 4.0
"""From so many, `_fewest` is over a fifth of them: a rate that has not dropped starts no run."""
_NOMINAL_PEOPLE = 100_000
"""At each age, for rates that come without counts."""
_SURE_YEARS = 10
"""Without counts, a shorter run cannot be told from chance."""


class _Run(NamedTuple):
    deviations: float
    start: int
    end: int


@lru_cache(maxsize=64)
def _sides(ages: tuple[int, ...]) -> list[tuple[int, float]]:
    """For each row, where the rows before it start, and the excess of their rate."""
    sides = [(0, 1.0)]
    for row, age in enumerate(ages[1:], start=1):
        first = min(bisect_left(ages, max(age - SIDE_YEARS, 1)), row - 1)
        sides.append((first, INFANT_EXCESS if age == 1 else EARLY_EXCESS.get(ages[first], 1)))
    return sides


class _Rows:
    def __init__(
        self, ages: Sequence[int], deaths: Sequence[float], lived: Sequence[float]
    ) -> None:
        self.ages, self.deaths, self.lived = tuple(ages), deaths, lived
        self._deaths, self._lived = [0.0, *accumulate(deaths)], [0.0, *accumulate(lived)]

    def sums(self, start: int, end: int) -> tuple[float, float]:
        return self._deaths[end] - self._deaths[start], self._lived[end] - self._lived[start]

    def before(self, start: int) -> tuple[float, float]:
        """Deaths and years lived, the latter stretched so that the rate is the one called for."""
        first, excess = _sides(self.ages)[start]
        deaths, lived = self.sums(first, start)
        return deaths, lived * excess

    def _after(self, end: int) -> tuple[float, float]:
        age = self.ages[end]
        deaths, lived = self.sums(end, bisect_right(self.ages, age + SIDE_YEARS - 1))
        return deaths, lived * (YOUTH_EXCESS if age <= YOUTH else 1)

    def runs_from(self, start: int) -> Iterator[_Run]:
        """Of two rows or more, and with a row after them."""
        before = self.before(start)
        if not before[1] or before[0] <= DEVIATIONS:
            return
        rate, highest = before[0] / before[1], 0.0
        for end in range(start + 1, len(self.ages)):
            if row_lived := self.lived[end - 1]:
                highest = max(highest, _fewest(self.deaths[end - 1]) / row_lived)
            deaths, lived = self.sums(start, end)
            if SUNKEN_ROW * highest > rate or SUNKEN * _fewest(deaths) > rate * lived:
                return
            if end == start + 1 or rate * lived < max(MANY_DEATHS, SUNKEN * deaths):
                continue
            after = self._after(end)
            due = after[0] * lived / after[1] if after[1] else 0
            if due >= max(MANY_DEATHS, SUNKEN * deaths, SUNKEN_ROW * highest * lived):
                shortfalls = [_shortfall(deaths, lived, *side) for side in (before, after)]
                if min(shortfalls) > DEVIATIONS:
                    yield _Run(sum(shortfalls), start, end)


def _fewest(deaths: float) -> float:
    """Two standard deviations under a count."""
    return (math.sqrt(deaths) - 1.0) ** 2 if deaths > 1.0 else 0.0


def _shortfall(deaths: float, lived: float, side_deaths: float, side_lived: float) -> float:
    """Standard deviations under 1/SURELY of the side's rate, by the binomial likelihood ratio."""
    every, share = deaths + side_deaths, lived / (lived + SURELY * side_lived)
    pairs = ((deaths, every * share), (side_deaths, every * (1 - share)))
    return math.sqrt(max(2 * sum(n * math.log(n / due) for n, due in pairs if n > 0), 0))


def _drops(ages: Sequence[int], deaths: Sequence[float], lived: Sequence[float]) -> list[int]:
    """The rows where a run could start: below one of the rates just before. Most have none."""
    rates = [n / years if years else math.inf for n, years in zip(deaths, lived, strict=True)]
    drops, sides = [], _sides(tuple(ages))
    for row in range(1, len(ages) - 2):
        first, excess = sides[row]
        due = (rates[first] if first == row - 1 else max(rates[first:row])) / excess
        if not lived[row] or (
            (rates[row] < due or deaths[row] < _SURE_DEATHS)
            and SUNKEN * _fewest(deaths[row]) <= 1.001 * due * lived[row]  # room for rounding
        ):
            drops.append(row)
    return drops


def of_counts(
    ages: Sequence[int], deaths: Sequence[float], lived: Sequence[float]
) -> list[tuple[int, int]]:
    """The first age of each run and the age after it. Of runs that overlap, the surest."""
    if not (starts := _drops(ages, deaths, lived)):
        return []
    rows, kept = _Rows(ages, deaths, lived), list[_Run]()
    runs = (run for start in starts for run in rows.runs_from(start))
    for run in sorted(runs, reverse=True):
        if all(run.end <= other.start or other.end <= run.start for other in kept):
            kept.append(run)
    return sorted((ages[run.start], ages[run.end]) for run in kept)


def may_have_runs(ages: Sequence[int], deaths: Sequence[AtAge], lived: Sequence[AtAge]) -> AtAge:
    """Of each of many areas, whether any two rows are low enough to start a run."""
    rows, found = _Rows(ages, deaths, lived), np.zeros(len(deaths[0]), dtype=bool)
    for start in range(1, len(ages) - 2):
        (before, years_before), (count, years) = rows.before(start), rows.sums(start, start + 2)
        fewest = np.maximum(np.sqrt(abs(count)) - 1.001, 0) ** 2  # with room for rounding
        found |= SUNKEN * fewest * years_before <= before * years
    return found


def nominal_years(ages: Sequence[int]) -> list[int]:
    widths = [*(end - age for age, end in pairwise(ages)), SIDE_YEARS]
    return [_NOMINAL_PEOPLE * width for width in widths]


def of_rates(ages: Sequence[int], rates: Sequence[float]) -> list[tuple[int, int]]:
    """A zero comes from a small count, so a run that holds one says nothing."""
    lived = nominal_years(ages)
    runs = of_counts(ages, [m * years for m, years in zip(rates, lived, strict=True)], lived)
    zeros = [age for age, rate in zip(ages, rates, strict=True) if not rate]
    return [
        (first, end)
        for first, end in runs
        if end - first >= _SURE_YEARS and not any(first <= age < end for age in zeros)
    ]
