"""Quantiles of the gamma distribution, and the exact 95% limits of a count of events.

scipy.special has the quantile, but scipy would add over 100 MB to every installation and to the
portable copy for this one function. The tests check these few lines against it instead.
"""

import math
from functools import lru_cache
from statistics import NormalDist
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

LOWER, UPPER = 0.025, 0.975
_EXPANSION_FROM = 500
"""The shape from which the expansion alone is right to twelve digits."""

_Array = NDArray[np.float64]
_Numbers = NDArray[Any] | list[float]


@overload
def gamma_quantile(p: float, shape: float) -> float: ...
@overload
def gamma_quantile(p: float, shape: _Numbers) -> _Array: ...
def gamma_quantile(p: float, shape: float | _Numbers) -> float | _Array:
    """With scale 1, for 0 < p < 1. A shape of 0 gives 0; one that is no count gives NaN."""
    if isinstance(shape, np.ndarray | list):
        shapes = np.asarray(shape, dtype=float)
        return np.array([_quantile(p, k) for k in shapes.ravel().tolist()]).reshape(shapes.shape)
    return _quantile(p, float(shape))


@overload
def poisson_limits(count: float) -> tuple[float, float]: ...
@overload
def poisson_limits(count: _Numbers) -> tuple[_Array, _Array]: ...
def poisson_limits(count: float | _Numbers) -> tuple[Any, Any]:
    """Garwood's limits. The count need not be whole, as after prorating."""
    return gamma_quantile(LOWER, count), gamma_quantile(UPPER, np.add(count, 1.0))


@lru_cache(maxsize=4096)  # small counts come up again in every area
def _quantile(p: float, shape: float) -> float:
    if not 0 < shape < math.inf:
        return 0.0 if shape == 0 else math.nan
    guess = _cornish_fisher(NormalDist().inv_cdf(p), shape) if shape >= 1 else 0.0
    if shape >= _EXPANSION_FROM:
        return guess
    log_factorial = math.lgamma(shape + 1)
    log_x = math.log(guess) if guess > 0 else (math.log(p) + log_factorial) / shape
    # ln P is concave in ln x, so Newton's method converges from any start.
    for _ in range(100):
        x = math.exp(log_x)
        if x == 0:
            return 0.0
        series = _series(shape, x)
        log_p = shape * log_x - x - log_factorial + math.log(series)
        step = (log_p - math.log(p)) * series / shape
        log_x -= step
        if abs(step) < 1e-9:
            break
    return math.exp(log_x)


def _series(shape: float, x: float) -> float:
    """The distribution function over x^shape·exp(−x)/shape! (Abramowitz and Stegun, 6.5.29)."""
    term = total = 1.0
    while term > 1e-17 * total:
        shape += 1
        term *= x / shape
        total += term
    return total


def _cornish_fisher(z: float, shape: float) -> float:
    """The expansion about the normal quantile z, in powers of the shape's square root."""
    root = math.sqrt(shape)
    terms = (
        (z**2 - 1) / 3,
        (z**3 - 7 * z) / 36,
        -(3 * z**4 + 7 * z**2 - 16) / 810,
        (9 * z**5 + 256 * z**3 - 433 * z) / 38880,
        (12 * z**6 - 243 * z**4 - 923 * z**2 + 1472) / 204120,
    )
    return shape + z * root + sum(term * root**-power for power, term in enumerate(terms))
