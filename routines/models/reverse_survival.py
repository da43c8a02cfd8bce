"""Births and women of the 15 years before a census, on relational logit life tables.

Levels of mortality come in threes: for 0-4, 5-9 and 10-14 years before the census.
"""

import numpy as np

from routines.models.coefficients import Floats

YEARS = 15
_PERIOD_MIDDLES = (2, 7, 12)


def _logit(survivors: Floats) -> Floats:
    return np.asarray(np.log((1 - survivors) / survivors) / 2)


def births(children: Floats, standard: Floats, q5: Floats) -> Floats:
    """The births behind the children aged 0 to 14. `standard` is l(0) to l(15)."""
    y = _logit(standard[1:])
    alpha = (_logit(1 - q5) - y[4])[:, None]
    infants = 0.3 + 0.7 / (1 + np.exp(2 * alpha + 2 * y[0]))
    lived = np.hstack([infants, 1 / (1 + np.exp(2 * alpha + y[:-1] + y[1:]))])
    ratios = np.hstack([infants, lived[:, 1:] / lived[:, :-1]])
    by_time = np.array([np.interp(range(YEARS), _PERIOD_MIDDLES, ratio) for ratio in ratios.T])
    survival = [np.prod([by_time[age - t, t] for t in range(age + 1)]) for age in range(YEARS)]
    return np.asarray(children / survival)


def highest_adult_mortality(standard: Floats) -> float:
    """The 45q15 that no level of this standard, l(10) to l(65), reaches."""
    y = _logit(standard)
    return float(1 - np.exp(2 * (y[1] - y[10])))


def women(counted: Floats, standard: Floats, q45_15: Floats) -> Floats:
    """Groups 10 to 45 in the middle of each year, from groups 10 to 60 and l(10) to l(65)."""
    y, earlier = _logit(standard), [counted]
    for q in q45_15:
        level = q / ((1 - q) * np.exp(2 * y[10]) - np.exp(2 * y[1]))
        lived = 1 / (1 + level * np.exp(y[:-1] + y[1:]))
        older = earlier[-1][1:]
        earlier.append(older * (lived[:-1] / lived[1:])[: len(older)])
    by_group = np.array([counts[:8] for counts in earlier]).T
    return np.array([np.interp(np.arange(YEARS) + 0.5, (0, 5, 10, 15), g) for g in by_group]).T


def patterns(recent: Floats, early: Floats) -> Floats:
    """Each year's rates for groups 10 to 45, with a total fertility of 1."""
    return np.asarray(np.linspace(recent / recent.sum(), early / early.sum(), YEARS) / 5)


def period_means(yearly: Floats) -> Floats:
    """Of 0-4, 5-9 and 10-14 years before the census."""
    return np.asarray(yearly.reshape(3, 5).mean(axis=1))
