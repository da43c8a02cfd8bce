"""Reads the published tables in tables/. docs/coefficients.md gives their provenance."""

from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_FOLDER = files("routines.models") / "tables"


@cache
def coefficients(name: str, *labels: str) -> Floats:
    """The numbers of the rows that begin with the labels, in the file's column order."""
    prefix = "".join(f"{label}," for label in labels)
    lines = (_FOLDER / f"{name}.csv").read_text(encoding="ascii").lower().splitlines()[1:]
    rows = [line.removeprefix(prefix).split(",") for line in lines if line.startswith(prefix)]
    table = np.array(rows, dtype=float)
    table.flags.writeable = False
    return table


def rows_for(name: str, first_column: Floats) -> Floats:
    """The remaining columns of the rows whose first column has the given values."""
    table = coefficients(name)
    return table[np.searchsorted(table[:, 0], first_column), 1:]
