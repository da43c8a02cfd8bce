"""Life tables by the conventions of the UN Population Division.

The arithmetic is on plain floats, which for twenty ages is quicker than arrays.
"""

import math
from collections.abc import Sequence

import numpy as np

from routines.models.coefficients import Floats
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


def _by_rule(rule: dict[str, _Pieces], sex: str, m0: float) -> float:
    if sex == "ambos":
        male, female = _by_rule(rule, "hombres", m0), _by_rule(rule, "mujeres", m0)
        return (BOYS_PER_GIRL * male + female) / (BOYS_PER_GIRL + 1)
    for end, intercept, slope in rule[sex]:
        if m0 < end:
            return intercept + slope * m0
    return math.nan


def infant_years(m0: float, sex: str, a0_rule: str = "andreev-kingkade") -> float:
    """a(0): the years lived by those who die before their first birthday."""
    return _by_rule(INFANT_RULES[a0_rule], sex, m0)


def child_years(m0: float, sex: str) -> float:
    """a(1-4), which also depends on the infant rate."""
    return _by_rule(CHILD_RULE, sex, m0)


def years_of_the_dying(
    ages: Sequence[int],
    m: Sequence[float],
    sex: str,
    a0_rule: str = "andreev-kingkade",
    a0: float | None = None,
    a1: float | None = None,
) -> list[float]:
    """a of each closed group. The open group's rate is not used, and may be missing."""
    closed = len(ages) - 1
    years = []
    slope = 0.0
    for i in range(closed):
        age = ages[i]
        n = ages[i + 1] - age
        if 0 < i < closed - 1 and n > 1:
            before, after = m[i - 1], m[i + 1]
            span = (ages[i + 2] + ages[i + 1] - age - ages[i - 1]) / 2
            known = before > 0 and after > 0
            slope = (math.log(after) - math.log(before)) / span if known else 0.0
        a = n / 2
        if age >= GREVILLE_FROM and n > 1:
            a -= n * n / 12 * (m[i] - slope)
            if a < FLOOR and age >= FLOOR_FROM:
                a = FLOOR
        years.append(a)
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
    m: Floats,
    sex: str,
    *,
    a0_rule: str = "andreev-kingkade",
    a0: float | None = None,
    a1: float | None = None,
) -> LifeTable:
    """One table, from any first age. The last age is open, and its rate must be positive."""
    rates: list[float] = np.asarray(m, dtype=float).tolist()
    alive = float(RADIX)
    q, survivors, lived = [], [], []
    for i, a in enumerate(years_of_the_dying(ages, rates, sex, a0_rule, a0, a1)):
        n, rate = ages[i + 1] - ages[i], rates[i]
        if 0 <= a <= n and a * rate < 1:
            exposure = n / (1 + (n - a) * rate)
            dying, surviving = exposure * rate, 1 - exposure * rate
        else:  # q would reach 1: a constant hazard instead.
            dying, surviving = -math.expm1(-n * rate), math.exp(-n * rate)
            exposure = dying / rate if rate else n
        q.append(dying)
        survivors.append(alive)
        lived.append(alive * exposure)
        alive *= surviving
    q.append(1.0)
    survivors.append(alive)
    lived.append(alive / rates[-1])
    return LifeTable(list(ages), np.array(q), np.array(survivors), np.array(lived))


def rates_from_probabilities(
    ages: Sequence[int],
    q: Sequence[float],
    sex: str,
    *,
    a0_rule: str = "andreev-kingkade",
    a0: float | None = None,
    a1: float | None = None,
) -> list[float]:
    """The closed groups' rates that give back these q, each under 1."""
    widths = [ages[i + 1] - ages[i] for i in range(len(ages) - 1)]
    constant = [-math.log1p(-q[i]) / n for i, n in enumerate(widths)]
    rates = constant
    for _ in range(500):
        years = years_of_the_dying(ages, rates, sex, a0_rule, a0, a1)
        previous, rates = (
            rates,
            [
                q[i] / (n - (n - a) * q[i]) if 0 <= a <= n else constant[i]
                for i, (n, a) in enumerate(zip(widths, years, strict=True))
            ],
        )
        if all(abs(new - old) < 1e-11 for new, old in zip(rates, previous, strict=True)):
            break
    return rates
