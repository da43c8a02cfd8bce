"""The relational Gompertz model of fertility, on Booth's standard as Zaba modified it."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from routines.core.problems import refusal
from routines.core.text import shown
from routines.models.coefficients import Floats, coefficients
from routines.models.roots import bisect

AGES = list(range(10, 50, 5))
POINT_AGES = list(range(15, 45, 5))
MEAN_AGES = (22, 36)
"""The mean ages that `pattern` takes."""
_GOMPIT_AT_50 = 15.0


class Points(NamedTuple):
    """One series, F or P. The first two have seven groups, and the points six."""

    observed: Floats
    standard: Floats
    g: Floats
    z_minus_e: Floats
    """NaN where the ratio to the next group is not strictly between 0 and 1."""
    c: float


class Fit(NamedTuple):
    alpha: float
    beta: float
    intercept: float
    level: float

    @property
    def rates(self) -> Floats:
        return self.level * model_rates(self.alpha, self.beta)

    @property
    def total(self) -> float:
        return float(5 * self.rates.sum())


def _gompit(share: Floats) -> Floats:
    return -np.log(-np.log(share))


def _share(gompit: Floats) -> Floats:
    return np.exp(-np.exp(-np.maximum(gompit, -50)))


def _standard_gompit(ages: ArrayLike) -> Floats:
    known, gompits = coefficients("gompertz_standard").T
    return np.interp(np.asarray(ages, dtype=float), [*known, 50], [*gompits, _GOMPIT_AT_50])


def model_rates(alpha: float, beta: float) -> Floats:
    """For AGES, by age at the birth. The first group takes everything below 15."""
    return np.diff(_share(alpha + beta * _standard_gompit(np.add(AGES, 5))), prepend=0) / 5


def mean_age_of(rates: Floats) -> float:
    """Of rates for AGES, each at the middle of its group."""
    return float(np.average(np.add(AGES, 2.5), weights=rates))


@cache
def pattern(mean_age: float) -> Floats:
    """Read-only rates for AGES with that mean age, β = 1 and a total fertility of 1."""
    if not MEAN_AGES[0] <= mean_age <= MEAN_AGES[1]:
        raise refusal(
            "edad-media-fuera-de-rango",
            "la edad media de la fecundidad ({age}) no sirve; use de {low} a {high} años.",
            age=shown(mean_age),
            low=MEAN_AGES[0],
            high=MEAN_AGES[1],
        )
    delay = bisect(lambda d: np.array(mean_age_of(model_rates(-float(d), 1))), mean_age, -3, 3)
    rates = model_rates(-float(delay), 1)
    rates /= 5 * rates.sum()
    rates.flags.writeable = False
    return rates


def _points(observed: Floats, standard: Floats) -> Points:
    u, v = _gompit(standard[:-1]), _gompit(standard[1:])
    g = (u * np.exp(v) - v * np.exp(u)) / (np.exp(v) - np.exp(u))
    e = _gompit(standard[:-1] / standard[1:]) - g
    c = (u - v) ** 2 * np.exp(u + v) / (np.exp(u) - np.exp(v)) ** 2
    with np.errstate(all="ignore"):
        ratios = observed[:-1] / observed[1:]
    z = _gompit(np.where((ratios > 0) & (ratios < 1), ratios, np.nan))
    return Points(observed, standard, g, z - e, float(c[:3].mean()))


def rate_points(rates: Floats, shift: float) -> Points:
    """`shift` is how many years younger the mothers were at the birth than they are listed."""
    return _points(5 * rates.cumsum(), _share(_standard_gompit(np.add(AGES[1:], 5 - shift))))


def parity_points(parities: Floats) -> Points:
    shares = _share(_standard_gompit(np.add.outer(AGES[1:], np.linspace(0, 5, 11))))
    return _points(parities, (shares[:, 1:] + shares[:, :-1]).mean(axis=1) / 2)


def fit(*chosen: tuple[Points, Sequence[int]]) -> Fit:
    """Through those rows of each series. The last series that has any gives the level."""
    used = [(points, list(rows)) for points, rows in chosen if rows]
    beta, intercept = np.polyfit(
        np.concatenate([points.g[rows] for points, rows in used]),
        np.concatenate([points.z_minus_e[rows] for points, rows in used]),
        1,
    )
    alpha = intercept - np.mean([points.c for points, _ in used]) * (beta - 1) ** 2 / 2
    points, rows = used[-1]
    with np.errstate(all="ignore"):
        levels = points.observed[rows] / _share(alpha + beta * _gompit(points.standard[rows]))
    return Fit(float(alpha), float(beta), float(intercept), float(levels.mean()))
