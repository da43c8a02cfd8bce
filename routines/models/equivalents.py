"""Indirect estimates as one comparable index, on the extended model tables."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from routines.models import model_tables
from routines.models.coefficients import Floats
from routines.models.life_tables import both_sexes
from routines.models.single_years import early_survivors

CHILD_AGES = (1, 2, 3, 5, 10, 15, 20)
STANDARD_E0 = 60


@cache
def _child_survivors(family: str, sex: str) -> Floats:
    """l(x) with radix 1: a row for each tabulated table, a column for each of CHILD_AGES."""
    if sex == "ambos":
        return both_sexes(_child_survivors(family, "hombres"), _child_survivors(family, "mujeres"))
    rows = []
    for row in range(model_tables.LAST_POSITION + 1):
        table = model_tables.row_table(family, sex, row)
        early = np.asarray(early_survivors(table))
        later = np.interp(CHILD_AGES[3:], table.ages, table.survivors) / table.survivors[0]
        rows.append([*(early[1:4] / early[0]), *later])
    return np.array(rows)


@cache
def _log_hazards(family: str, sex: str) -> dict[int, Floats]:
    """By age, rising. The tables interpolate ln m, so this scale is straight between rows."""
    columns = np.log(-np.log(_child_survivors(family, sex)))[::-1].T
    return dict(zip(CHILD_AGES, map(np.ascontiguousarray, columns), strict=True))


def child_equivalent(family: str, sex: str, q: Floats, ages: Sequence[int], to_age: int) -> Floats:
    """q(to_age) of the table that has each q(age). NaN outside the tables."""
    known = _log_hazards(family, sex)
    given = np.log(-np.log1p(-np.where((q > 0) & (q < 1), q, np.nan)))
    found = [
        np.interp(value, known[age], known[to_age], left=np.nan, right=np.nan)
        for value, age in zip(given.tolist(), ages, strict=True)
    ]
    return np.asarray(-np.expm1(-np.exp(found)))


@cache
def adult_standard(family: str, sex: str) -> tuple[Floats, Floats]:
    """Ages, and l(x) with radix 1."""
    table = model_tables.by_index(family, sex, "e0", STANDARD_E0)
    return np.array(table.ages, dtype=float), table.survivors / table.survivors[0]


def adult_equivalent(
    standard: tuple[Floats, Floats], p: Floats, base: float, ends: ArrayLike, to_age: int = 60
) -> Floats:
    """The chance of dying between 15 and `to_age`, given p = l(end)/l(base).

    The standard's odds of dying are scaled to return p (Brass's logit system, with beta = 1).
    """
    at_15, at_target, at_base = 1 / np.interp([15, to_age, base], *standard) - 1
    room = p * (1 / np.interp(np.asarray(ends, dtype=float), *standard) - 1) - at_base
    scale = (1 - p) / np.where((p > 0) & (p < 1) & (room > 0), room, np.nan)
    return np.asarray(1 - (1 + scale * at_15) / (1 + scale * at_target))
