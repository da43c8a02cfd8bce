"""Horiuchi and Coale's e(x) of an open group that grows, and so is younger than the table's."""

from collections.abc import Sequence

from routines.models.by_age import AtAge, arithmetic_of, split
from routines.models.life_tables import LifeTable

FASTEST_GROWTH = 0.06
LEAST_SHARE = 0.5
"""Of the stationary expectancy, 1/M."""
_YEARS_APART = 10


def growth_rate(table: LifeTable, ages: Sequence[int], people: Sequence[AtAge]) -> AtAge | None:
    """From how much faster the people fall with age than the table's years lived.

    None if the last closed ages, and those ten years younger, do not form groups.
    """
    width = 10 if ages[-1] - ages[-2] == 10 else 5
    years_lived, ratios = split(table.years_lived), []
    each = arithmetic_of(years_lived[0])
    for end in (table.ages[-1] - _YEARS_APART, table.ages[-1]):
        start = end - width
        try:
            lived = sum(years_lived[table.ages.index(start) : table.ages.index(end)])
            counted = sum(people[ages.index(start) : ages.index(end)])
        except ValueError:
            return None
        if not each.in_all((lived > 0) & (counted > 0)):
            return None
        ratios.append(each.log(lived) - each.log(counted))
    return each.smaller(each.larger((ratios[1] - ratios[0]) / _YEARS_APART, 0.0), FASTEST_GROWTH)


def expectancy(open_rate: AtAge, growth: AtAge) -> AtAge:
    each = arithmetic_of(open_rate)
    exponent = 0.095 * growth * each.larger(open_rate, 1e-100) ** -1.4  # the power would overflow
    return each.larger(each.exp(-exponent), LEAST_SHARE) / open_rate
