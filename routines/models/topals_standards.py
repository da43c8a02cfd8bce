"""Standards for TOPALS: ln m at ages 0-99, from a model table or from a population's groups."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from routines.models import model_tables, single_years
from routines.models.coefficients import Floats
from routines.models.topals import AGES, group_means

LEVELS = range(30, 91, 5)
"""The values of e0 among which the nearest model is looked for."""
_OLDEST = int(AGES[-1])


@lru_cache(maxsize=512)
def of_model(family: str, sex: str, e0: float) -> Floats:
    table = single_years.expand(model_tables.by_index(family, sex, "e0", e0), sex)[0]
    return np.asarray(np.log(table.survivors * table.q / table.years_lived)[: len(AGES)])


@lru_cache(maxsize=64)
def _levels(family: str, sex: str) -> Floats:
    return np.exp([of_model(family, sex, level) for level in LEVELS])


def nearest_level(family: str, sex: str, exposure_by_year: Floats, deaths: float) -> int:
    """The e0 of the model that expects most nearly that many deaths."""
    return LEVELS[int(abs(np.log(_levels(family, sex) @ exposure_by_year / deaths)).argmin())]


@lru_cache(maxsize=64)
def closed_weights(ages: tuple[int, ...]) -> Floats:
    """For the closed groups that start before 100."""
    bounds = [age for age in ages if age <= _OLDEST]
    return group_means(bounds if len(bounds) == len(ages) else [*bounds, _OLDEST + 1])


def stationary_shares(log_rates: Floats, age: int) -> Floats:
    """How the years lived from that age on are spread over ages 0-99."""
    rates = np.exp(log_rates[min(age, _OLDEST) :])
    lived = np.exp(rates - rates.cumsum()) / rates
    lived[:-1] *= -np.expm1(-rates[:-1])
    return np.concatenate([np.zeros(len(AGES) - len(rates)), lived / lived.sum()])


def of_groups(
    ages: Sequence[int], exposure: Floats, deaths: Floats, model: Floats, fewest: float
) -> Floats:
    """The model, bent until it gives the deaths of each run of groups that has over `fewest`."""
    weights = closed_weights(tuple(ages))
    ends, gathered = [], 0.0
    for row in range(len(weights)):
        gathered += deaths[row] if exposure[row] else 0
        if gathered > fewest:
            ends.append(row + 1)
            gathered = 0.0
    standard = model
    if ends:
        starts = [0, *ends[:-1]]
        lived = np.add.reduceat(weights * exposure[: len(weights), None], starts)
        observed = np.add.reduceat((deaths * (exposure > 0))[: len(weights)], starts)
        expected = lived * np.exp(model)
        middles, nodes = expected @ AGES / expected.sum(axis=1), np.zeros(len(starts))
        for _ in range(100):
            nodes += np.log(observed / (lived @ np.exp(standard)))
            standard = model + np.interp(AGES, middles, nodes)
    if ages[-1] <= _OLDEST and deaths[-1] > fewest and exposure[-1]:
        standard = _with_open_rate(standard, ages[-1], deaths[-1] / exposure[-1])
    return standard


def _with_open_rate(standard: Floats, age: int, rate: float) -> Floats:
    """The change comes in over ten years, so that the curve has no step."""
    ramp = np.clip((AGES - age + 1) / min(10, len(AGES) - age), 0, 1)
    low, high = -3.0, 3.0
    for _ in range(40):
        bent = standard + ramp * (middle := (low + high) / 2)
        too_low = stationary_shares(bent, age) @ np.exp(bent) < rate
        low, high = (middle, high) if too_low else (low, middle)
    return np.asarray(bent)
