"""Brass's comparison of lifetime with current fertility, as in Manual X, tables 7 and 8."""

from typing import NamedTuple

import numpy as np

from routines.core.text import age_labels
from routines.models.coefficients import Floats, coefficients

FERTILE_AGES = list(range(15, 50, 5))
FERTILE_LABELS = age_labels(FERTILE_AGES, open_ended=False)


class Comparison(NamedTuple):
    reported: Floats
    """Lifetime fertility: parities, or the proportions of mothers."""
    rates: Floats
    """The current rates that are cumulated to match it."""
    cumulated: Floats
    equivalents: Floats
    ratios: Floats
    factor: float
    observed: Floats
    """The rates of all births, for conventional age groups."""

    @property
    def corrected(self) -> Floats:
        return self.factor * self.observed


def parity_equivalents(rates: Floats, source: str) -> Floats:
    _, a, b, c = coefficients("pf_census" if source == "censo" else "pf_registration").T
    cumulated = 5 * rates.cumsum()
    neighbour = np.append(rates[1:], rates[5])
    return np.asarray(cumulated - 5 * rates + a * rates + b * neighbour + c * cumulated[-1])


def intercensal_parities(earlier: Floats, later: Floats, years: float) -> Floats:
    """Of a cohort that lived all its life under the fertility between two censuses."""
    middles = np.arange(12.5, 50, 5)
    # What that cohort would have beyond the women of the earlier census; nothing at 10-14.
    excess = np.zeros(len(middles))
    for row in range(1, len(middles)):
        inherited = np.interp(middles[row] - max(years, 5), middles, excess)
        excess[row] = later[row - 1] + inherited - earlier[row - 1]
    return earlier + excess[1:]


def shift_half_year(rates: Floats) -> Floats:
    """Rates by age at the birth, from rates by age at the census."""
    _, x, y, z = coefficients("pf_half_year_shift").T
    total = 5 * rates.sum()
    moved = (x + y * rates[:-1] / total + z * rates[1:] / total) * rates[1:]
    return rates + np.append(moved, 0) - np.append(0, moved)
