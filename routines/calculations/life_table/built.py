"""A finished table, by either method."""

from collections.abc import Sequence
from typing import NamedTuple

from routines.models.coefficients import Floats
from routines.models.life_tables import LifeTable


class Built(NamedTuple):
    family: str
    table: LifeTable
    f0: float | None
    """None when the table has no age 0 of its own."""
    k1: float | None
    """None when it has no group 1-4."""
    ex_se: Floats | None = None
    """The standard errors of e(x), if it comes from counts; NaN at ages that were not observed."""
    conventions: Sequence[str] = ()
    warnings: Sequence[str] = ()
