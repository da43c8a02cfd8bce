"""The Coale-Demeny regional model life tables, generated from their regressions."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from routines.models.by_age import AtAge, arithmetic_of
from routines.models.coefficients import Flags, Floats, coefficients
from routines.models.life_tables import RADIX, LifeTable, abridged, both_sexes
from routines.models.roots import bisect

FAMILY_NAMES = {"norte": "north", "sur": "south", "este": "east", "oeste": "west"}
_SEX_NAMES = {"hombres": "male", "mujeres": "female"}
DETAILED_AGES = [0, 1, 2, 3, 4, *range(5, 81, 5)]
INDIRECT_LEVELS = np.arange(1.0, 25.0)
"""The levels of the 1966 edition, which the indirect routines search."""
HIGHEST_FEMALE_E0 = 86.0
"""Where we stop extrapolating past level 25."""
_BELOW_LEVEL_ONE = 0.05
"""Slack in the index, so that level 1's own figures are in range after rounding."""


def families_of(choice: str) -> list[str]:
    return list(FAMILY_NAMES) if choice == "todos" else [choice]


def _rows(name: str, family: str, sex: str) -> Floats:
    return coefficients(f"coale_demeny_{name}", FAMILY_NAMES[family], _SEX_NAMES[sex])


def level_indices(family: str, sex: str) -> Floats:
    """The regressions' index E at levels 1 to 25."""
    return _rows("index", family, sex)[:, 1]


def death_probabilities(family: str, sex: str, index: ArrayLike) -> Floats:
    """q at 0, 1, 5, ..., 75."""
    _, linear_a, linear_b, log_a, log_b = _rows("coefficients", family, sex).T
    e = np.asarray(index, dtype=float)[..., np.newaxis]
    straight = linear_a + linear_b * e
    curved = 10 ** (log_a + log_b * e) / 10_000
    before_crossing = np.log(10) * np.abs(log_b) * curved > np.abs(linear_b)
    outside = np.where(before_crossing, straight, curved)
    return np.where(straight > curved, (straight + curved) / 2, outside)


@cache
def separation_lines(family: str, sex: str) -> tuple[float, ...]:
    """f0 and K when q0 >= 0.1, each followed by its slope in 0.1 - q0."""
    sexes = _SEX_NAMES if sex == "ambos" else [sex]
    return tuple(np.mean([_rows("constants", family, s)[0, :4] for s in sexes], axis=0).tolist())


def separation_factors(family: str, sex: str, q0: AtAge) -> tuple[AtAge, AtAge]:
    """f0 and K. For both sexes, the mean of the two sexes' factors."""
    f0, f0_slope, k1, k1_slope = separation_lines(family, sex)
    gap = arithmetic_of(q0).larger(0.0, 0.1 - q0)
    return f0 + f0_slope * gap, k1 + k1_slope * gap


def model_table(family: str, sex: str, index: ArrayLike) -> LifeTable:
    q = death_probabilities(family, sex, index)
    return abridged(q, *separation_factors(family, sex, q[..., 0]))


def paired_tables(family: str, female_index: ArrayLike) -> tuple[LifeTable, LifeTable]:
    """The male and the female table of the same level."""
    intercept, slope = _rows("constants", family, "hombres")[0, -2:]
    return (
        model_table(family, "hombres", intercept + slope * np.asarray(female_index)),
        model_table(family, "mujeres", female_index),
    )


class Levels(NamedTuple):
    """Levels 1 to 25 by row, DETAILED_AGES by column, with radix 1."""

    survivors: Floats
    years_left: Floats

    def at(self, age: float) -> Floats:
        """l(x) by level: linear between ages, and by Gompertz's law past 80."""
        if age <= 80:
            return np.array([np.interp(age, DETAILED_AGES, row) for row in self.survivors])
        l70, l75, l80 = self.survivors[:, -3:].T
        hazard = np.log(l75 / l80)
        growth = hazard / np.log(l70 / l75)
        steps = (age - 80) / 5
        return np.asarray(l80 * np.exp(-hazard * growth * (growth**steps - 1) / (growth - 1)))

    def expectancy(self, age: int) -> Floats:
        column = DETAILED_AGES.index(age)
        return self.years_left[:, column] / self.survivors[:, column]


@cache
def levels(family: str, sex: str) -> Levels:
    if sex == "ambos":
        male, female = levels(family, "hombres"), levels(family, "mujeres")
        return Levels(*map(both_sexes, male, female))
    table = model_table(family, sex, level_indices(family, sex))
    alive, left = table.survivors / RADIX, table.years_left / RADIX
    constants = _rows("constants", family, sex)[0]
    weights = constants[4:10:2] + constants[5:10:2] * np.maximum(0, 0.1 - table.q[:, :1])
    two_to_four = weights * alive[:, 1:2] + (1 - weights) * alive[:, 2:3]
    return Levels(
        np.hstack([alive[:, :2], two_to_four, alive[:, 2:]]),
        np.hstack([left[:, :2], np.full_like(two_to_four, np.nan), left[:, 2:]]),
    )


def level_of(value: float, by_level: Floats) -> float:
    """The level at which a survival measure has the value: -inf below 1, +inf above 24."""
    known = by_level[: len(INDIRECT_LEVELS)]
    return float(np.interp(value, known, INDIRECT_LEVELS, left=-np.inf, right=np.inf))


def value_at(level: ArrayLike, by_level: Floats) -> Floats:
    """A measure at each level; NaN outside 1 to 24."""
    known = by_level[: len(INDIRECT_LEVELS)]
    return np.interp(np.asarray(level, float), INDIRECT_LEVELS, known, left=np.nan, right=np.nan)


@cache
def _index_range(family: str) -> tuple[float, float]:
    first, *_, last = level_indices(family, "mujeres")
    top = bisect(lambda e: model_table(family, "mujeres", e).e0, HIGHEST_FEMALE_E0, last, 200)
    return float(first) - _BELOW_LEVEL_ONE, float(top)


class Scale(NamedTuple):
    """A way to name a point of a family: its e0, or its survival to age 1."""

    family: str
    sex: str
    measure: str

    def of(self, female_index: Floats) -> Floats:
        tables = paired_tables(self.family, female_index)
        male, female = (t.e0 if self.measure == "e0" else 1 - t.q[..., 0] for t in tables)
        return {"hombres": male, "mujeres": female, "ambos": both_sexes(male, female)}[self.sex]

    def limits(self) -> tuple[float, float]:
        return _limits(self)

    def female_index(self, values: ArrayLike) -> Floats:
        return bisect(self.of, values, *_index_range(self.family))


@cache
def _limits(scale: Scale) -> tuple[float, float]:
    low, high = scale.of(np.array(_index_range(scale.family))).tolist()
    return low, high


def is_extrapolated(family: str, female_index: Floats) -> Flags:
    return np.asarray(female_index > level_indices(family, "mujeres")[-1] + 1e-6)
