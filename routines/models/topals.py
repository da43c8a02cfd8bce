"""TOPALS (de Beer 2012; Gonzaga and Schmertmann 2016): a standard plus a linear spline."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routines.models.coefficients import Floats

AGES = np.arange(100)
KNOTS = (0, 1, 10, 20, 40, 70, 99)
BASIS = np.array([np.interp(AGES, KNOTS, hat) for hat in np.eye(len(KNOTS))]).T
MOST_STEPS = 100
_DIFFERENCES = np.diff(np.eye(len(KNOTS)), axis=0)
_PENALTY = 2 * _DIFFERENCES.T @ _DIFFERENCES
_TOLERANCE = 1e-9


class Fit(NamedTuple):
    alpha: Floats
    covariance: Floats
    log_rates: Floats
    has_converged: bool

    @property
    def log_rate_errors(self) -> Floats:
        return np.asarray(np.sqrt(((BASIS @ self.covariance) * BASIS).sum(axis=1)))


def group_means(bounds: Sequence[int]) -> Floats:
    """The matrix that takes rates at ages 0-99 to each group's plain mean."""
    inside = np.array([(first <= AGES) & (end > AGES) for first, end in pairwise(bounds)], float)
    return np.asarray(inside / inside.sum(axis=1, keepdims=True))


def fit(weights: Floats, exposure: Floats, deaths: Floats, standard: Floats) -> Fit:
    """Penalised Poisson likelihood, by scoring. `standard` holds ln m; there must be deaths."""
    # The level is not penalised, so starting at the right one only saves steps.
    level = np.log(deaths.sum() / (exposure @ weights @ np.exp(standard)))
    alpha = np.full(len(KNOTS), level)
    share, last_step = 1.0, np.zeros(len(KNOTS))
    for _ in range(MOST_STEPS):
        rates = np.exp(standard + BASIS @ alpha)
        means, slopes = weights @ rates, (weights * rates) @ BASIS
        information = (slopes.T * (exposure / means)) @ slopes + _PENALTY
        score = (deaths / means - exposure) @ slopes - _PENALTY @ alpha
        step = np.linalg.solve(information, score)
        if (size := abs(step).max()) < _TOLERANCE:
            break
        # A few deaths where the standard expects none make full steps overshoot and swing.
        if step @ last_step < -0.5 * (last_step @ last_step):
            share = max(share / 2, 0.25)
        alpha, last_step = alpha + step * (share / max(size, 1)), step
    return Fit(alpha, np.linalg.inv(information), standard + BASIS @ alpha, size < 1e-6)
