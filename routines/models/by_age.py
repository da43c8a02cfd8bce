"""Lets one loop over the ages serve one table or many.

A figure at an age is a float for one table, which for twenty ages is quicker than any array.
With a leading axis of areas, it is an array with a value for each area.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from routines.models.coefficients import Floats

AtAge = Any
"""A float, or an array with one for each area."""


class Arithmetic(NamedTuple):
    """What operators cannot do. Both of the values that `where` chooses from are computed."""

    log: Callable[[AtAge], AtAge]
    log1p: Callable[[AtAge], AtAge]
    exp: Callable[[AtAge], AtAge]
    expm1: Callable[[AtAge], AtAge]
    larger: Callable[[AtAge, AtAge], AtAge]
    smaller: Callable[[AtAge, AtAge], AtAge]
    where: Callable[[AtAge, AtAge, AtAge], AtAge]
    in_all: Callable[[AtAge], Any]


def _either(condition: bool, chosen: float, other: float) -> float:
    return chosen if condition else other


_OF_ONE = Arithmetic(math.log, math.log1p, math.exp, math.expm1, max, min, _either, operator.truth)
_OF_MANY = Arithmetic(np.log, np.log1p, np.exp, np.expm1, np.maximum, np.minimum, np.where, np.all)


def arithmetic_of(figure: AtAge) -> Arithmetic:
    return _OF_MANY if type(figure) is np.ndarray and figure.ndim else _OF_ONE


def split(values: Floats) -> list[AtAge]:
    """The figure at each age, from ages or from areas by ages."""
    return values.tolist() if values.ndim == 1 else list(np.ascontiguousarray(values.T))


def joined(figures: Sequence[AtAge]) -> Floats:
    """The reverse of `split`."""
    return np.array(figures).T


def interpolated(x: AtAge, known_x: Floats, known_y: Floats) -> AtAge:
    y = np.interp(x, known_x, known_y)
    return y if np.ndim(y) else float(y)
