"""Coale-McNeil nuptiality and Coale-Trussell fertility, for many groups at once."""

from functools import cache
from typing import NamedTuple

import numpy as np

from routines.models.coefficients import Floats, coefficients

SINGLE_AGES = np.arange(12, 52)
FERTILE_GROUPS = list(range(10, 50, 5))


class Schedule(NamedTuple):
    """One row for each group, and one column for each of SINGLE_AGES."""

    first_marriages: Floats
    """Among those who ever marry."""
    ever_married: Floats
    natural: Floats
    """A single row: natural marital fertility is the same for all."""
    fertility: Floats

    @property
    def five_year_rates(self) -> Floats:
        """At FERTILE_GROUPS. Ages 10 and 11 count, with no births."""
        return np.pad(self.fertility[:, :38], ((0, 0), (2, 0))).reshape(-1, 8, 5).mean(axis=-1)


def standard_density(years: Floats) -> Floats:
    """First marriages in the Swedish standard, by years since they begin."""
    h = np.maximum(years - 6.06, -50)
    return np.asarray(0.19465 * np.exp(-0.174 * h - np.exp(-0.2881 * h)))


@cache
def _standard_integrals() -> tuple[Floats, Floats, Floats]:
    """Years, the share married by then, and the integral of that share."""
    years, step = np.linspace(0, 120, 24_001, retstep=True)

    def integral(values: Floats) -> Floats:
        return np.append(0, np.cumsum(values[1:] + values[:-1]) * step / 2)

    married = integral(standard_density(years))
    married /= married[-1]
    return years, married, integral(married)


def schedule(
    entry_age: Floats, ever_married: Floats, years_to_half: Floats, control: Floats
) -> Schedule:
    """With level M = 1. Each age's value is its mean over that year of age."""
    years, married_by, person_years = _standard_integrals()
    k = years_to_half[:, None] / 10
    edges = (np.append(SINGLE_AGES, SINGLE_AGES[-1] + 1) - entry_age[:, None]) / k
    lived_married = np.interp(edges, years, person_years) + np.maximum(edges - years[-1], 0)
    married = ever_married[:, None] * k * np.diff(lived_married)
    _, natural, departure = np.pad(coefficients("coale_trussell_1974"), ((0, 2), (0, 0))).T
    fertility = natural * np.exp(control[:, None] * departure) * married
    return Schedule(np.diff(np.interp(edges, years, married_by)), married, natural, fertility)
