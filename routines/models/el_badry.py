"""El-Badry's (1961) correction for childless women who were recorded as of unknown parity."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.models.coefficients import Floats

HIGHEST_PARITY = {15: 5, 20: 8, 25: 12, 30: 15, 35: 18, 40: 22, 45: 25}
"""By age group. A higher one counts as unknown."""
NEGLIGIBLE_UNKNOWN = 0.02


class Correction(NamedTuple):
    intercept: float
    """The share of women whose parity is truly unknown."""
    slope: float
    childless: Floats
    unknown: Floats


def correction(
    women: Floats, childless: Floats, unknown: Floats, rows: Sequence[int]
) -> Correction | None:
    """From the line through those rows; None if their shares of childless women are all alike."""
    x, y = (childless / women)[list(rows)], (unknown / women)[list(rows)]
    if np.ptp(x) < 1e-9:
        return None
    slope, intercept = map(float, np.polyfit(x, y, 1))
    return Correction(intercept, slope, childless + unknown - intercept * women, intercept * women)
