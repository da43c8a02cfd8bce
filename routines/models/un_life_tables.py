"""Life tables by the conventions of the UN Population Division.

Rates may have a leading axis of areas: see `by_age`.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from routines.models.by_age import AtAge, arithmetic_of, joined, split
from routines.models.life_tables import BOYS_PER_GIRL, RADIX, LifeTable

_Pieces = tuple[tuple[float, float, float], ...]
"""Each piece of a(m(0)): the rate at which it ends, its intercept and its slope."""

INFANT_RULES: dict[str, dict[str, _Pieces]] = {
    "andreev-kingkade": {
        "hombres": (
            (0.0230, 0.14929, -1.99545),
            (0.08307, 0.02832, 3.26021),
            (math.inf, 0.29915, 0),
        ),
        "mujeres": (
            (0.01724, 0.14903, -2.05527),
            (0.06891, 0.04667, 3.88089),
            (math.inf, 0.31411, 0),
        ),
    },
    "coale-demeny": {
        "hombres": ((0.107, 0.045, 2.684), (math.inf, 0.330, 0)),
        "mujeres": ((0.107, 0.053, 2.8), (math.inf, 0.350, 0)),
    },
}
CHILD_RULE: dict[str, _Pieces] = {
    "hombres": ((0.107, 1.651, -2.816), (math.inf, 1.352, 0)),
    "mujeres": ((0.107, 1.522, -1.518), (math.inf, 1.361, 0)),
}
GREVILLE_FROM = 15
FLOOR_FROM, FLOOR = 45, 0.97
"""From that age, those who die in a group live at least these years in it."""


def by_pieces(pieces: _Pieces, m0: AtAge) -> AtAge:
    where, years = arithmetic_of(m0).where, math.nan
    for end, intercept, slope in reversed(pieces):
        years = where(m0 < end, intercept + slope * m0, years)
    return years


def _by_rule(rule: dict[str, _Pieces], sex: str, m0: AtAge) -> AtAge:
    if sex == "ambos":
        male, female = by_pieces(rule["hombres"], m0), by_pieces(rule["mujeres"], m0)
        return (BOYS_PER_GIRL * male + female) / (BOYS_PER_GIRL + 1)
    return by_pieces(rule[sex], m0)


def infant_years(m0: AtAge, sex: str, a0_rule: str = "andreev-kingkade") -> AtAge:
    """a(0): the years lived by those who die before their first birthday."""
    return _by_rule(INFANT_RULES[a0_rule], sex, m0)


def child_years(m0: AtAge, sex: str) -> AtAge:
    """a(1-4), which also depends on the infant rate."""
    return _by_rule(CHILD_RULE, sex, m0)


_Greville = tuple[int, float, int, float, bool]
"""A group's row and n²/12; the row around which its slope is taken, and over how many years (0
if it has none); and whether it has a floor."""


@lru_cache(maxsize=256)
def _groups(ages: tuple[int, ...]) -> tuple[list[float], list[float], list[_Greville]]:
    """What depends on the ages alone: the closed groups' widths, their halves, and Greville's."""
    widths = [float(end - age) for age, end in pairwise(ages)]
    greville, middle, span = [], 0, 0.0
    for i, n in enumerate(widths):
        if 0 < i < len(widths) - 1 and n > 1:
            middle, span = i, float(ages[i + 2] + ages[i + 1] - ages[i] - ages[i - 1]) / 2
        if ages[i] >= GREVILLE_FROM and n > 1:
            greville.append((i, n * n / 12, middle, span, ages[i] >= FLOOR_FROM))
    return widths, [n / 2 for n in widths], greville


def years_of_the_dying(
    ages: Sequence[int],
    m: Sequence[AtAge],
    sex: str,
    a0_rule: str = "andreev-kingkade",
    a0: float | None = None,
    a1: float | None = None,
) -> list[AtAge]:
    """a of each closed group. The open group's rate is not used, and may be missing."""
    _, halves, greville = _groups(tuple(ages))
    years: list[AtAge] = halves.copy()
    if not years:
        return years
    each = arithmetic_of(m[0])
    log = each.log
    for i, weight, middle, span, has_floor in greville:
        slope = 0.0
        if span:
            before, after = m[middle - 1], m[middle + 1]
            if (known := (before > 0.0) & (after > 0.0)) is not True:
                before, after = each.where(known, before, 1.0), each.where(known, after, 1.0)
            slope = (log(after) - log(before)) / span
        a = years[i] - weight * (m[i] - slope)
        years[i] = each.larger(a, FLOOR) if has_floor and (a < FLOOR) is not False else a
    if (first := tuple(ages[:3]))[:2] == (0, 1):
        years[0] = infant_years(m[0], sex, a0_rule) if a0 is None else a0
        if first == (0, 1, 5):
            years[1] = child_years(m[0], sex) if a1 is None else a1
    elif first[:2] == (1, 5):
        # Without an infant rate, that of ages 1-4 is the nearest thing to one.
        years[0] = child_years(m[0], sex) if a1 is None else a1
    return years


def from_rates(
    ages: Sequence[int],
    m: ArrayLike,
    sex: str,
    *,
    a0_rule: str = "andreev-kingkade",
    a0: float | None = None,
    a1: float | None = None,
) -> LifeTable:
    """From any first age. The last age is open, and its rate must be positive."""
    rates = split(np.asarray(m, dtype=float))
    each = arithmetic_of(rates[0])
    where, in_all = each.where, each.in_all
    years = years_of_the_dying(ages, rates, sex, a0_rule, a0, a1)
    ones = rates[-1] ** 0
    alive = RADIX * ones
    q, survivors, lived = [], [], []
    for n, a, rate in zip(_groups(tuple(ages))[0], years, rates, strict=False):
        if in_all(holds := (a >= 0.0) & (a <= n) & (a * rate < 1.0)):
            exposure = n / (1.0 + (n - a) * rate)
            dying = exposure * rate
            surviving = 1.0 - dying
        else:  # where q would reach 1, a constant hazard instead.
            exposure = n / (1.0 + (n - where(holds, a, 0.0)) * rate)
            dying = where(holds, exposure * rate, -each.expm1(-n * rate))
            surviving = where(holds, 1.0 - dying, each.exp(-n * rate))
            exposure = where(holds | (rate == 0), exposure, dying / where(rate == 0, 1.0, rate))
        q.append(dying)
        survivors.append(alive)
        lived.append(alive * exposure)
        alive = alive * surviving
    q.append(ones)
    survivors.append(alive)
    lived.append(alive / rates[-1])
    return LifeTable(list(ages), joined(q), joined(survivors), joined(lived))


def rates_from_probabilities(
    ages: Sequence[int],
    q: Sequence[AtAge],
    sex: str,
    *,
    a0_rule: str = "andreev-kingkade",
    a0: float | None = None,
    a1: float | None = None,
) -> list[AtAge]:
    """The closed groups' rates that give back these q, each under 1."""
    if not (widths := _groups(tuple(ages))[0]):
        return []
    each = arithmetic_of(q[0])
    constant = [-each.log1p(-q[i]) / n for i, n in enumerate(widths)]
    rates, settled = constant, False
    for _ in range(500):
        years = years_of_the_dying(ages, rates, sex, a0_rule, a0, a1)
        previous, rates, is_still = rates, [], True
        for n, a, dying, flat, old in zip(widths, years, q, constant, previous, strict=False):
            if (holds := (a >= 0.0) & (a <= n)) is True:
                new = dying / (n - (n - a) * dying)
            else:
                new = each.where(holds, dying / (n - (n - each.where(holds, a, n)) * dying), flat)
            # An area stops where it would alone, whatever the others still need.
            rates.append(new if settled is False else each.where(settled, old, new))
            is_still &= abs(new - old) < 1e-11
        if each.in_all(settled := settled | is_still):
            break
    return rates
