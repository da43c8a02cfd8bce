"""Root finding for many targets at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from routines.models.coefficients import Floats


def bisect(
    rising: Callable[[Floats], Floats], target: ArrayLike, low: float, high: float
) -> Floats:
    """Where a rising function reaches each target."""
    goal = np.asarray(target, dtype=float)
    lows, highs = np.full(goal.shape, low), np.full(goal.shape, high)
    for _ in range(44):
        middle = (lows + highs) / 2
        short = rising(middle) < goal
        lows, highs = np.where(short, middle, lows), np.where(short, highs, middle)
    return (lows + highs) / 2
