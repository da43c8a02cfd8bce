"""Death distribution methods with two censuses: Hill (1987), Bennett and Horiuchi (1981)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from routines.models.coefficients import Floats

LOWEST_USABLE = 0.6
HIGHEST_CREDIBLE = 1.15
"""The bounds of a completeness that can be believed."""
AgeRange = tuple[int, int]
"""Both ends included."""
_MOST_ROUNDS = 100
_TOLERANCE = 1e-7


class Censuses(NamedTuple):
    """By five-year group from 0; the last is open. Deaths and net immigrants are a year's."""

    first: Floats
    second: Floats
    deaths: Floats
    migrants: Floats
    years: float

    @property
    def population(self) -> Floats:
        return np.sqrt(self.first * self.second)

    @property
    def rates(self) -> Floats:
        return self.deaths / self.population

    @property
    def birthdays(self) -> Floats:
        """People who reach each age in a year; no value at 0 or at the open age."""
        return np.array([np.nan, *np.sqrt(self.first[:-2] * self.second[1:-1]) / 5, np.nan])

    @property
    def growth(self) -> Floats:
        """Of each group, net of migration."""
        return np.log(self.second / self.first) / self.years - self.migrants / self.population

    def with_equal_coverage(self, relative_coverage: float) -> "Censuses":
        return self._replace(first=self.first / relative_coverage)


class Balance(NamedTuple):
    death_rates: Floats
    """d(x+), as recorded."""
    residual_rates: Floats
    """The same rate as the censuses imply it: entries less growth."""
    slope: float
    intercept: float
    relative_coverage: float
    """Of the first census to the second, k1/k2."""

    @property
    def completeness(self) -> float:
        return 1 / self.slope

    @property
    def against_better_census(self) -> float:
        return float(np.exp(-abs(np.log(self.relative_coverage)) / 2) / self.slope)


class Generations(NamedTuple):
    by_age: Floats
    completeness: float
    open_expectancy: float


def rows_of(ages: AgeRange) -> slice:
    return slice(ages[0] // 5, ages[1] // 5 + 1)


def _from_age_up(counts: Floats) -> Floats:
    return counts[::-1].cumsum()[::-1]


def adult_mortality(rates: Floats) -> float:
    """45q15."""
    adult = rates[rows_of((15, 55))]
    return float(1 - np.prod(1 - np.minimum(5 * adult / (1 + 2.5 * adult), 1)))


def growth_balance(censuses: Censuses, ages: AgeRange) -> Balance:
    """The slope is a ratio of standard deviations; there is none unless the points rise."""
    first, second, deaths, migrants = map(_from_age_up, censuses[:4])
    exposed = np.sqrt(first * second)
    residual = (censuses.birthdays + migrants) / exposed - np.log(second / first) / censuses.years
    recorded = np.where(np.isnan(residual), np.nan, deaths / exposed)
    x, y = recorded[rows_of(ages)], residual[rows_of(ages)]
    rises = np.ptp(x) > 1e-12 and (x - x.mean()) @ y > 0
    slope = float(y.std() / x.std()) if rises else np.nan
    intercept = float(y.mean() - slope * x.mean())
    return Balance(recorded, residual, slope, intercept, float(np.exp(intercept * censuses.years)))


def extinct_generations(censuses: Censuses, ages: AgeRange, open_expectancy: float) -> Generations:
    growth, deaths = censuses.growth, censuses.deaths
    z = growth[-1] * open_expectancy
    reaching = np.empty(len(deaths))
    reaching[-1] = deaths[-1] * (np.exp(z) - z**2 / 6)
    for row in reversed(range(len(deaths) - 1)):
        half = np.exp(2.5 * growth[row])
        reaching[row] = reaching[row + 1] * half**2 + deaths[row] * half
    by_age = reaching / censuses.birthdays
    mean = float(by_age[rows_of(ages)].mean())
    return Generations(by_age, mean if 0 < mean < np.inf else np.nan, open_expectancy)


def generations_by_model(
    censuses: Censuses, ages: AgeRange, expectancy_for: Callable[[float], float]
) -> Generations:
    """Takes e(A) from the model table with the corrected 45q15, until the two agree."""
    completeness = 1.0
    for _ in range(_MOST_ROUNDS):
        if np.isnan(adult := adult_mortality(censuses.rates / completeness)):
            break
        found = extinct_generations(censuses, ages, expectancy_for(adult))
        if abs(found.completeness - completeness) < _TOLERANCE:
            return found
        completeness = found.completeness
    return Generations(np.full(len(censuses.deaths), np.nan), np.nan, np.nan)
