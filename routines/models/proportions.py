"""How far chance alone can move an observed proportion."""

import numpy as np
from numpy.typing import ArrayLike

from routines.models.coefficients import Floats

Z_95 = 1.959964


def wilson_interval(share: Floats, cases: ArrayLike) -> tuple[Floats, Floats]:
    """Wilson's (1927) 95% limits, which hold with few events or none."""
    pull = Z_95**2 / np.maximum(np.asarray(cases, dtype=float), 1e-9)
    centre = share + pull / 2
    half = np.sqrt(pull * share * (1 - share) + pull**2 / 4)
    return np.maximum(0, (centre - half) / (1 + pull)), np.minimum(1, (centre + half) / (1 + pull))


def interval_of_sum(
    value: Floats, *terms: tuple[Floats, Floats, ArrayLike]
) -> tuple[Floats, Floats]:
    """95% limits of a value that is linear in independent proportions (Zou and Donner, 2008).

    Each term is a coefficient, its proportion and the cases behind it.
    """
    below, above = np.zeros_like(value), np.zeros_like(value)
    for weight, share, cases in terms:
        moves = [weight * (limit - share) for limit in wilson_interval(share, cases)]
        below += np.minimum(*moves) ** 2
        above += np.maximum(*moves) ** 2
    return value - np.sqrt(below), value + np.sqrt(above)
