"""The chance error of life expectancy, and the ages that a difference in it comes from."""

import itertools
from collections.abc import Sequence

import numpy as np

from routines.models.coefficients import Floats
from routines.models.life_tables import LifeTable

Z_95 = 1.959964


def standard_errors(table: LifeTable, deaths: Sequence[float]) -> Floats:
    """Chiang's, with the open group's term of Silcocks. `deaths` are those recorded."""
    ages, q = table.ages, table.q.tolist()
    alive, lived = table.survivors.tolist(), table.years_lived.tolist()
    left = lived[-1]
    variance = left**2 / deaths[-1]
    errors = [variance**0.5 / alive[-1] if alive[-1] else np.nan]
    for i in range(len(ages) - 2, -1, -1):
        if deaths[i] and alive[i + 1]:
            # d·(n − a) is the time that those who die do not live in the group.
            lost = (ages[i + 1] - ages[i]) * alive[i] - lived[i]
            lost += alive[i] * q[i] * left / alive[i + 1]
            variance += lost**2 * (1 - q[i]) / deaths[i]
        left += lived[i]
        errors.append(variance**0.5 / alive[i] if alive[i] else np.nan)
    return np.array(errors[::-1])


def arriaga(base: LifeTable, other: LifeTable) -> Floats:
    """Each age's part in the other's life expectancy minus the base's. Their ages are the same."""
    l1, l2 = base.survivors, other.survivors
    parts = l1 * (other.years_lived / l2 - base.years_lived / l1)
    parts[:-1] -= other.years_left[1:] * np.diff(l1 / l2)
    return np.asarray(parts / l1[0])


def regrouped(table: LifeTable, ages: Sequence[int]) -> LifeTable:
    """The same table on some of its ages; the last of them is open."""
    rows = [table.ages.index(age) for age in ages]
    alive = table.survivors[rows]
    q = [
        table.q[row] if end == row + 1 else 1 - table.survivors[end] / table.survivors[row]
        for row, end in itertools.pairwise(rows)
    ]
    return LifeTable(list(ages), np.array([*q, 1]), alive, np.add.reduceat(table.years_lived, rows))
