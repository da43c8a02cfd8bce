"""Horiuchi and Coale's e(x) of an open group that grows, and so is younger than the table's."""

import math
from collections.abc import Sequence

from routines.models.life_tables import LifeTable

FASTEST_GROWTH = 0.06
LEAST_SHARE = 0.5
"""Of the stationary expectancy, 1/M."""
_YEARS_APART = 10


def growth_rate(table: LifeTable, ages: Sequence[int], people: Sequence[float]) -> float | None:
    """From how much faster the people fall with age than the table's years lived.

    None if the last closed ages, and those ten years younger, do not form groups.
    """
    width = 10 if ages[-1] - ages[-2] == 10 else 5
    ratios = []
    for end in (table.ages[-1] - _YEARS_APART, table.ages[-1]):
        start = end - width
        if not all(age in table.ages and age in ages for age in (start, end)):
            return None
        lived = sum(table.years_lived[table.ages.index(start) : table.ages.index(end)].tolist())
        counted = sum(people[ages.index(start) : ages.index(end)])
        if not (lived > 0 and counted > 0):
            return None
        ratios.append(math.log(lived) - math.log(counted))
    return min(max((ratios[1] - ratios[0]) / _YEARS_APART, 0.0), FASTEST_GROWTH)


def expectancy(open_rate: float, growth: float) -> float:
    exponent = 0.095 * growth * max(open_rate, 1e-100) ** -1.4  # the power would overflow
    return max(math.exp(-exponent), LEAST_SHARE) / open_rate
