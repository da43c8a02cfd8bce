"""Five ways to smooth a population's closed five-year groups, from age 0."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from routines.models.coefficients import Flags, Floats

FEWEST_DECADES = 3
OLD_AGE = 80
"""From here counts fall too fast for the formulas, and stay as reported."""
_STRONG_END = 7
"""The strong method's moving average stops at this decade, that is, at age 70."""


class Smoothed(NamedTuple):
    counts: Floats
    kept: Flags
    """The groups left as reported, for any reason."""
    failed: Flags
    """Those of them in a decade where the formula was negative or undefined."""


def _halves(decades: Floats, older: Floats) -> Floats:
    return np.column_stack([decades - older, older]).ravel()


def _carrier_farrag(d: Floats) -> Floats:
    ratio = np.divide(d[:-2], d[2:], out=np.full(len(d) - 2, np.nan), where=d[2:] > 0)
    return _halves(d[1:-1], d[1:-1] / (1 + ratio**0.25))


def _karup_king_newton(d: Floats) -> Floats:
    return _halves(d[1:-1], d[1:-1] / 2 - (d[:-2] - d[2:]) / 16)


def _arriaga(d: Floats) -> Floats:
    first = (8 * d[0] + 5 * d[1] - d[2]) / 24
    last = d[-1] - (8 * d[-1] + 5 * d[-2] - d[-3]) / 24
    return _halves(d, np.array([first, *(11 * d[1:-1] + 2 * d[2:] - d[:-2]) / 24, last]))


def _strong(d: Floats) -> Floats:
    averaged, adults = d.copy(), slice(1, _STRONG_END)
    averaged[1:-1][: _STRONG_END - 1] = ((d[:-2] + 2 * d[1:-1] + d[2:]) / 4)[: _STRONG_END - 1]
    if total := averaged[adults].sum():
        averaged[adults] *= d[adults].sum() / total
    return _arriaga(averaged)


_BY_DECADES: dict[str, tuple[int, Callable[[Floats], Floats]]] = {
    "carrier-farrag": (2, _carrier_farrag),
    "karup-king-newton": (2, _karup_king_newton),
    "arriaga": (0, _arriaga),
    "fuerte": (0, _strong),
}
"""The first group that each formula reaches, and the formula."""


def smooth(groups: ArrayLike, method: str) -> Smoothed:
    """By "onu" or a key of _BY_DECADES. Needs FEWEST_DECADES."""
    reported = np.asarray(groups, dtype=float)
    if method == "onu":
        first, values = 2, np.convolve(reported, np.array([-1, 4, 10, 4, -1]) / 16, "valid")
    else:
        first, formula = _BY_DECADES[method]
        values = formula(reported[: len(reported) // 2 * 2].reshape(-1, 2).sum(axis=1))
    counts, reached = reported.copy(), np.zeros(len(reported), dtype=bool)
    counts[first : first + len(values)], reached[first : first + len(values)] = values, True
    old = slice(OLD_AGE // 5, None)
    counts[old], reached[old] = reported[old], False
    decade = np.arange(len(reported)) // 2
    failed = reached & np.isin(decade, decade[~(counts >= 0)])
    return Smoothed(np.where(failed, reported, counts), failed | ~reached, failed)
