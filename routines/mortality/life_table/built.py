"""A finished table, by either method. Its arrays may have a leading axis of areas."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from routines.models.by_age import AtAge
from routines.models.coefficients import Floats
from routines.models.expectancy import Z_95
from routines.models.life_tables import LifeTable


class Notes(NamedTuple):
    warnings: Sequence[str] = ()
    remarks: Sequence[str] = ()
    advice: Mapping[str, object] = {}


class Growing(NamedTuple):
    """How the closure by growth departs from l/m."""

    open_rate: AtAge
    """As observed; the table's own d/L is higher."""
    growth: AtAge | None
    """None if the ages do not give it, and then it is taken as 0."""
    shift: Floats
    """What the closure took from each e(x)."""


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
    remarks: Sequence[str] = ()
    growing: Growing | None = None

    @property
    def ex_margin(self) -> Floats | None:
        """Half the 95% interval of e(x): chance, and half of what growth changed."""
        if self.ex_se is None:
            return None
        return Z_95 * (np.hypot(self.ex_se, self.growing.shift / 2) if self.growing else self.ex_se)
