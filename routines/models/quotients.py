"""Division of arrays in which some divisors may be zero."""

import numpy as np

from routines.models.coefficients import Floats


def quotient(part: Floats, whole: Floats, otherwise: Floats | float) -> Floats:
    """`otherwise` where the divisor is zero."""
    result = np.full(np.broadcast_shapes(part.shape, whole.shape), otherwise, dtype=float)
    return np.divide(part, whole, out=result, where=whole != 0)
