"""Mean age of mothers, and Hajnal's singulate mean age at marriage (SMAM)."""

from collections.abc import Sequence

import numpy as np

from routines.models.coefficients import Floats


def mean_age_of_mothers(births: Sequence[float], first_age: int = 15) -> float:
    """From last year's births by group up to 45-49, when mothers were half a year younger."""
    return float(np.average(np.arange(first_age + 2.0, 50, 5), weights=births))


def singulate_mean_age(single: Sequence[float], ever_married: Sequence[float]) -> float:
    """From counts at 15-19 to 50-54. Everyone is single at 15."""
    return mean_years_single(np.array(single) / np.add(single, ever_married))


def mean_years_single(share: Floats) -> float:
    """The same, from the proportions single."""
    at_fifty = share[-2:].mean()
    return float((15 + 5 * share[:-1].sum() - 50 * at_fifty) / (1 - at_fifty))
