"""The listed figures that follow from a table's q, l(x) and L, for one table or for many."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from routines.models.coefficients import Floats
from routines.models.life_tables import RADIX, LifeTable


@lru_cache(maxsize=256)
def _shape(ages: tuple[int, ...]) -> tuple[int, Floats]:
    """The row of age 5 if the under-fives count as one group, or else 0; and for each row, 1 if
    the next group is closed and as wide, or else NaN."""
    widths = [end - age for age, end in pairwise(ages)]
    five = ages.index(5) if ages[0] == 0 and 5 in ages[:-2] else 0
    five = five if set(widths[five:]) == {5} else 0
    has_ratio = np.full(len(ages), np.nan)
    has_ratio[[i for i in range(five, len(widths) - 1) if widths[i] == widths[i + 1]]] = 1
    return five, has_ratio


def _survival_ratios(table: LifeTable) -> Floats:
    """P(x,x+n) of each row; NaN where widths differ."""
    five, has_ratio = _shape(tuple(table.ages))
    ratios = np.empty(table.years_lived.shape)
    ratios[...] = has_ratio
    by_age, lived = ratios.T, table.years_lived.T
    by_age[five:-2] *= lived[five + 1 : -1] / lived[five:-2]
    if five:
        by_age[0] = lived[five] / np.add.reduce(lived[:five])
    return ratios


def edge_ratios(table: LifeTable) -> tuple[float, float]:
    """P(b), and P of the open group, of one table."""
    ages, lived = table.ages, table.years_lived.tolist()
    if len(ages) < 2:
        return np.nan, np.nan
    of_open = np.float64(lived[-1]) / (lived[-2] + lived[-1])
    if five := _shape(tuple(ages))[0]:
        return sum(lived[:five]) / (5 * RADIX), of_open
    return lived[0] / (ages[1] * table.survivors[0]) if ages[0] == 0 else np.nan, of_open


def figures_of(table: LifeTable) -> dict[str, Floats]:
    """By their column keys."""
    _, q, alive, lived = table
    deaths, left = alive * q, table.years_left
    return {
        "mx": deaths / lived,
        "qx": q,
        "lx": alive,
        "dx": deaths,
        "nLx": lived,
        "Tx": left,
        "ex": left / alive,
        "Px": _survival_ratios(table),
    }


def limits_of(expectancy: Floats, margin: Floats | None) -> tuple[Floats, Floats]:
    assert margin is not None
    return np.maximum(expectancy - margin, 0.0), expectancy + margin
