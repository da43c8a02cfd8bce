"""The chart that both growth balances draw."""

from collections.abc import Sequence

import numpy as np

from routines.core.language import _
from routines.core.report import Series
from routines.models.coefficients import Floats


def balance_series(
    ages: Sequence[int],
    x: Floats,
    y: Floats,
    fitted: tuple[int, int],
    intercept: float,
    slope: float,
) -> list[Series]:
    """A growth balance's line, the points that it was fitted to, and the others."""
    ends, names = np.array([0, np.nanmax(x)]), np.array([f"{age}+" for age in ages])
    used = np.array([fitted[0] <= age <= fitted[1] for age in ages])
    unused = ~used & np.isfinite(x)
    return [
        Series(_("Recta"), ends, intercept + slope * ends),
        Series(_("En el ajuste"), x[used], y[used], "points", names=list(names[used])),
        Series(_("Fuera del ajuste"), x[unused], y[unused], "points", names=list(names[unused])),
    ]
