"""The chance error of life expectancy, and the ages that a difference in it comes from."""

import itertools
from collections.abc import Sequence

import numpy as np

from routines.models.by_age import AtAge, arithmetic_of, joined, split
from routines.models.coefficients import Floats
from routines.models.life_tables import LifeTable

Z_95 = 1.959964


def standard_errors(table: LifeTable, deaths: Sequence[AtAge]) -> Floats:
    """Chiang's, with the open group's term of Silcocks. `deaths` are those recorded at each age."""
    ages, q = table.ages, split(table.q)
    alive, lived = split(table.survivors), split(table.years_lived)
    each = arithmetic_of(q[0])
    if not each.in_all(alive[-1] > 0):  # an age that nobody reaches has no error, and adds none
        alive = [each.where(count > 0, count, np.nan) for count in alive]
    left, after = lived[-1], alive[-1]
    variance = left**2 / deaths[-1]
    errors = [variance**0.5 / after]
    for i in range(len(ages) - 2, -1, -1):
        before, dying, count = alive[i], q[i], deaths[i]
        # d·(n − a) is the time that those who die do not live in the group.
        lost = (ages[i + 1] - ages[i]) * before - lived[i] + before * dying * left / after
        if (counts := (count > 0.0) & (after > 0.0)) is not True:
            lost, count = each.where(counts, lost, 0.0), each.where(counts, count, 1.0)
        variance = variance + lost**2 * (1.0 - dying) / count
        left, after = left + lived[i], before
        errors.append(variance**0.5 / before)
    return joined(errors[::-1])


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
