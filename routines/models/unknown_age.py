"""Prorating of people and deaths whose age is not known."""

import numpy as np
from numpy.typing import ArrayLike

from routines.core.inputs import Count, RoutineInput
from routines.core.text import shown
from routines.models.coefficients import Floats


class WithUnknownAges(RoutineInput):
    poblacion_ignorada: Count = 0
    defunciones_ignoradas: Count = 0

    def prorating_note(self) -> list[str]:
        if not (self.poblacion_ignorada or self.defunciones_ignoradas):
            return []
        return [
            f"Edad ignorada: {shown(self.poblacion_ignorada)} personas y "
            f"{shown(self.defunciones_ignoradas)} defunciones, prorrateadas entre los grupos."
        ]


def prorate(counts: ArrayLike, unknown: float) -> Floats:
    """The counts, with the unknown shared out in proportion to them."""
    known = np.asarray(counts, dtype=float)
    return known * (1 + unknown / known.sum()) if unknown and known.any() else known
