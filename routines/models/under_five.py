"""Probabilities of dying before age five, from rates or from one undivided group."""

from functools import cache

from routines.models import coale_demeny
from routines.models.by_age import AtAge, arithmetic_of, interpolated
from routines.models.coefficients import Floats


def probability_from_rate(m: AtAge, width: float, lived_by_the_dead: AtAge) -> AtAge:
    return arithmetic_of(m).smaller(1.0, width * m / (1 + (width - lived_by_the_dead) * m))


def infant_probability(m0: AtAge, family: str, sex: str) -> AtAge:
    """1q0 with the family's f0, which itself depends on 1q0."""
    f0, slope, _, _ = coale_demeny.separation_lines(family, sex)
    q0 = probability_from_rate(m0, 1, f0)
    each = arithmetic_of(m0)
    if each.in_all(q0 >= 0.1):
        return q0
    # The smaller root of q·(1 + (1 − f0 − slope·(0.1 − q))·m) = m, in its stable form.
    linear = 1 + (1 - f0 - 0.1 * slope) * m0
    return each.where(q0 >= 0.1, q0, 2 * m0 / (linear + (linear**2 + 4 * slope * m0**2) ** 0.5))


@cache
def _by_level(family: str, sex: str) -> tuple[Floats, Floats, Floats, Floats]:
    """5m0, 5q0, years lived by those who die under five, and 1q0/5q0; mortality rising."""
    levels = coale_demeny.levels(family, sex)
    l1, l5 = levels.at(1)[::-1], levels.at(5)[::-1]
    lived = (levels.years_left[:, 0] - levels.years_left[:, 5])[::-1]
    q5 = 1 - l5
    return q5 / lived, q5, (lived - 5 * l5) / q5, (1 - l1) / q5


def split_probability(q5: AtAge, family: str, sex: str) -> list[AtAge]:
    """1q0 and 4q1, in the proportion of the model table that has this 5q0."""
    _, model_q5, _, infant_share = _by_level(family, sex)
    q0 = q5 * interpolated(q5, model_q5, infant_share)
    return [q0, (q5 - q0) / (1 - q0)]


def split_rate(m5: AtAge, family: str, sex: str) -> list[AtAge]:
    """1q0 and 4q1 from the rate of the whole group 0-4."""
    model_m5, _, lived_by_the_dead, _ = _by_level(family, sex)
    q5 = probability_from_rate(m5, 5, interpolated(m5, model_m5, lived_by_the_dead))
    return split_probability(q5, family, sex)
