"""Maternal orphanhood without a regression: the model table that gives the observed share."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from routines.models import model_tables
from routines.models.adult_survival import AdultFit
from routines.models.coefficients import Floats
from routines.models.proportions import wilson_interval

_YEARS_FERTILE = np.arange(33) + 0.5
_BIRTHS = _YEARS_FERTILE * (33 - _YEARS_FERTILE) ** 2
_YEARS_TO_MEAN = 13.2
"""Brass's fertility polynomial has its mean this long after its start."""


@cache
def _log_survivors(family: str) -> Floats:
    """A row for each year of age, a column for each table, from the lowest mortality."""
    ages = np.arange(model_tables.AGES[-1] + 1)
    tables = model_tables.close_tables(family, "mujeres")
    logs = [np.interp(ages, t.ages, np.log(np.maximum(t.survivors, 1e-300))) for t in tables]
    return np.array(logs).T


def _hazard(family: str, start: Floats, years: float) -> Floats:
    """ln l(start)/l(start + years): a row for each start, a column for each table."""
    logs = _log_survivors(family)
    ages = np.array([start, start + years]).clip(0, len(logs) - 2)
    whole = ages.astype(int)
    first, last = logs[whole] + (ages - whole)[..., None] * (logs[whole + 1] - logs[whole])
    return np.asarray(first - last)


def fit(
    family: str, ages: Sequence[int], alive: Floats, cases: Floats, mean_age: float
) -> AdultFit:
    """NaN where the share, or one of its limits, is outside the family's tables."""
    at_birth = mean_age - _YEARS_TO_MEAN + _YEARS_FERTILE
    fewest, most = wilson_interval(alive, cases)
    shares = np.array([alive, most, fewest]).T
    given = np.log(-np.log(np.where((shares > 0) & (shares < 1), shares, np.nan)))
    logs, rows = _log_survivors(family), []
    for age, observed in zip(ages, given, strict=True):
        expected = _BIRTHS @ np.exp(-_hazard(family, at_birth, age + 2.5)) / _BIRTHS.sum()
        # Hazards are straight against each other on a log scale, so this equals a bisection.
        known = np.log(-np.log(expected))
        ratio, to_60, to_50 = (
            np.interp(observed, known, np.log(logs[start] - logs[end]), np.nan, np.nan)
            for start, end in ((25, 30 + age), (15, 60), (15, 50))
        )
        rows.append([ratio[0], *to_60, to_50[0]])
    ratios, *dying = np.exp(-np.exp(rows)).T
    value, low, high, q35_15 = (np.where(np.isnan(ratios), np.nan, 1 - p) for p in dying)
    return AdultFit(ratios, value, low, high, q35_15)
