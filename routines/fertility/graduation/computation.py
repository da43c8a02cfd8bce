"""Macció's fit, and single years by Beers."""

from typing import NamedTuple

import numpy as np

from routines.fertility.graduation.inputs import Input
from routines.models.coefficients import Floats, coefficients
from routines.models.roots import bisect

PIVOTS = np.arange(5.0, 36, 5)
"""Years since age 15 at the end of each group."""
_FIT = np.vander(PIVOTS / 5 - 4, 4) @ np.linalg.pinv(np.vander(PIVOTS / 5 - 4, 4))
"""Takes seven values to those of their least-squares cubic."""
_U = PIVOTS / 5 - 4
_FISHER = np.array([_U**0, _U, _U**2 - 4, (_U**3 - 7 * _U) / 6])
"""Fisher's orthogonal polynomials for seven points, in their smallest whole numbers."""


class Fit(NamedTuple):
    k: int
    y: Floats
    rates: Floats
    squares: float


class Result(NamedTuple):
    fits: list[Fit]
    best: list[Fit]
    """Up to three, the best first."""
    chosen: Fit
    raw: Floats
    singles: Floats | None
    """None when a fitted five-year rate is negative."""


def observed_y(rates: Floats, k: int) -> Floats:
    return np.asarray(5 * rates.cumsum() / (PIVOTS * (k - PIVOTS)))


def regression(fitted: Fit) -> Floats:
    """The cubic's coefficients on Fisher's polynomials."""
    return np.asarray(_FISHER @ fitted.y / (_FISHER**2).sum(axis=1))


def fit(rates: Floats, k: int) -> Fit:
    parabola = PIVOTS * (k - PIVOTS)
    y = _FIT @ observed_y(rates, k)
    fitted = np.diff(y * parabola, prepend=0) / 5
    return Fit(k, y, fitted, float(((rates - fitted) ** 2).sum()))


def beers(pivots: Floats) -> Floats:
    """Four values between each two pivots, by Beers' ordinary six-term multipliers."""
    multipliers = coefficients("beers")[:, 1:]
    values = []
    for interval in range(len(pivots) - 1):
        first = min(max(interval - 2, 0), len(pivots) - 6)
        panel = interval - first
        values.append(multipliers[5 * panel : 5 * panel + 5] @ pivots[first : first + 6])
    return np.append(values, pivots[-1])


def single_year_terms(fitted: Fit) -> tuple[Floats, Floats]:
    """y and x(k - x) at exact ages 15 to 50. Their product is cumulated fertility."""
    x = np.arange(36.0)
    return beers(np.append(0, fitted.y)), x * (fitted.k - x)


def interpolate(fitted: Fit) -> Floats:
    y, factor = single_year_terms(fitted)
    return np.diff(factor * y)


def _falling(group: Floats, before: float, total: float) -> Floats:
    """The group if it already falls; else a geometric fall from the age before, with its sum."""
    if group[-1] >= 0 and np.all(np.diff(group, prepend=before) <= 0):
        return group
    if not 0 < total < 5 * before:
        return np.full(5, total / 5)
    steps = np.arange(1, 6)
    shape = bisect(lambda ratio: np.asarray(before * (ratio**steps).sum()), total, 0, 1) ** steps
    return np.asarray(shape * total / shape.sum())


def mend(raw: Floats, five_year_rates: Floats) -> Floats:
    """Stands in for the author's hand: no negative rate, a falling tail, each sum kept."""
    groups, totals = raw.reshape(7, 5).copy(), 5 * five_year_rates
    for group, total in zip(groups[:5], totals, strict=False):
        if group.min() < 0:
            kept = np.maximum(group, 0)
            group[:] = kept * total / kept.sum() if kept.any() else 0
    groups[5] = _falling(groups[5], groups[4, -1], totals[5])
    mean_40, mean_45 = five_year_rates[5:]
    if groups[5, -1] < mean_45 <= mean_40:
        # Age 44 is too low for 45-49 to fall from it: flatten 40-44 just enough.
        flatten = (mean_45 - groups[5, -1]) / (mean_40 - groups[5, -1])
        groups[5] += flatten * (mean_40 - groups[5])
    groups[6] = _falling(groups[6], groups[5, -1], totals[6])
    return groups.ravel()


def compute(data: Input) -> Result:
    rates = np.array(data.rates)
    fits = [fit(rates, k) for k in range(data.k_minimo, data.k_maximo + 1)]
    best = sorted(fits, key=lambda found: found.squares)[:3]
    chosen = fit(rates, data.k) if data.k else best[0]
    raw = interpolate(chosen)
    singles = mend(raw, chosen.rates) if chosen.rates.min() >= 0 else None
    return Result(fits, best, chosen, raw, singles)


def mean_age(rates: Floats) -> float:
    return float(rates @ (PIVOTS + 12.5) / rates.sum())
