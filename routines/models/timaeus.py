"""Timæus's (1992) orphanhood regressions. Rows are the respondents' five-year groups."""

from collections.abc import Sequence

import numpy as np

from routines.models.adult_survival import Survival
from routines.models.coefficients import Floats, coefficients, rows_for
from routines.models.proportions import interval_of_sum

GESTATION_YEARS = 0.75
LAST_FATHERS_N = 40
_LAST_DATED_AGE = 80


def previous(values: Floats) -> Floats:
    return np.append(np.nan, values[:-1])


def _years_ago(exposure: Floats, alive: Floats, starting_age: float) -> Floats:
    """NaN from where the dates stop receding, since the approximation has failed there."""
    left = 1 - exposure / (_LAST_DATED_AGE - starting_age)
    usable = (left > 0) & (alive > 0)
    years = exposure / 2 * (1 + np.log(np.where(usable, left, np.nan) / alive) / 3)
    years[np.logical_or.accumulate(years <= previous(years))] = np.nan
    return np.asarray(years)


def mothers(ages: Sequence[int], alive: Floats, cases: Floats, mean_age: float) -> Survival:
    n = np.array(ages) + 5.0
    a, b, c = rows_for("timaeus_mothers", n).T
    ratios = a + b * mean_age + c * alive
    years_ago = _years_ago(n - 2.5, alive, mean_age)
    limits = interval_of_sum(ratios, (c, alive, cases))
    return Survival("mujeres", list(ages), 25, 25 + n, ratios, n - 2.5, years_ago, limits)


def fathers(ages: Sequence[int], alive: Floats, cases: Floats, mean_age: float) -> Survival:
    """A row uses its own group and the one before it."""
    n = np.array(ages, dtype=float)
    tabulated = coefficients("timaeus_fathers")[:, 0]
    a, b, c, d = rows_for("timaeus_fathers", n.clip(tabulated[0], tabulated[-1])).T
    younger = np.where(n <= LAST_FATHERS_N, previous(alive), np.nan)
    ratios = a + b * mean_age + c * younger + d * alive
    exposure = n + GESTATION_YEARS
    years_ago = _years_ago(exposure, np.sqrt(younger * alive), mean_age - GESTATION_YEARS)
    limits = interval_of_sum(ratios, (c, younger, previous(cases)), (d, alive, cases))
    return Survival("hombres", list(ages), 35, 35 + n, ratios, exposure, years_ago, limits)
