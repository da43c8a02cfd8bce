"""Which of many areas might get a warning or a remark. It may flag too many, but never too few.

Each test here answers to one in `doubts`, `departures` or `present`, which alone word them.
"""

import numpy as np

from routines.models.by_age import split
from routines.models.coefficients import Floats
from routines.models.life_tables import LifeTable
from routines.mortality.life_table import departures, doubts, present, sunken
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.inputs import Input
from routines.mortality.life_table.many import Mask, Stack, present_tables

_NEARLY = 1 - 1e-9
"""Arrays and floats may round differently, so what is on a threshold is flagged."""


def may_be_doubted(data: Input, stack: Stack, built: Built) -> Mask:
    """For areas with people and deaths, or a rate, at every age."""
    ages, table = stack.ages, built.table
    if stack.poblacion is not None and stack.defunciones is not None:
        exposure = stack.poblacion * (data.anios_defunciones or 1)
        root = np.sqrt(stack.defunciones)
        low = np.maximum(root - doubts.CHANCE, 0) ** 2 / exposure
        high = (root + doubts.CHANCE) ** 2 / exposure
        flagged = sunken.may_have_runs(ages, split(stack.defunciones), split(stack.poblacion))
        if data.is_present:
            flagged |= exposure.sum(1) * _NEARLY < present.FEW_PERSON_YEARS
    else:
        low = high = stack.columns["mx"]
        lived = sunken.nominal_years(ages)
        flagged = sunken.may_have_runs(ages, split(low * lived), lived)
    young = table.q[:, : sum(age < doubts.OLDEST_DOUBTED for age in table.ages[:-1])]
    flagged |= (young >= doubts.VERY_HIGH_Q * _NEARLY).any(1) | (table.q == 0).any(1)
    flagged |= _may_fall(ages, low, high) | _may_be_far(ages, low, high)
    flagged |= ~_is_credible(stack, built)
    if not data.is_present:
        flagged |= _may_mislead(data, stack, table)
    return np.asarray(flagged)


def _may_fall(ages: list[int], low: Floats, high: Floats) -> Mask:
    rows = [row for row, age in enumerate(ages) if age in doubts.OLD_AGES]
    low, high = low[:, rows], high[:, rows]
    if len(rows) > 1 and ages[rows[1]] - ages[rows[0]] == 1:
        _, starts, sizes = np.unique(np.take(ages, rows) // 5, True, return_counts=True)
        low, high = (np.add.reduceat(rates, starts, axis=1) / sizes for rates in (low, high))
    highest = np.maximum.accumulate(low, axis=1)
    return np.asarray((high * _NEARLY < doubts.FALL * highest).any(1))


def _may_be_far(ages: list[int], low: Floats, high: Floats) -> Mask:
    middle, far = np.array(ages[1:-1]), doubts.FAR * _NEARLY
    above, below = np.maximum(high[:, :-2], high[:, 2:]), np.minimum(low[:, :-2], low[:, 2:])
    low, high = low[:, 1:-1], high[:, 1:-1]
    is_far = ((low > far * above) & (middle >= 5)) | ((far * high < below) & (middle >= 15))
    gap = np.maximum(low - above, below - high) * np.diff(ages)[1:]
    return np.asarray((is_far & (gap > doubts.FAR_IN_Q * _NEARLY)).any(1))


def _is_credible(stack: Stack, built: Built) -> Mask:
    table, deaths = built.table, stack.defunciones
    left = table.years_lived[:, -1] / table.survivors[:, -1]
    left = 1 / built.growing.open_rate if built.growing else left
    shortest, longest = doubts.credible_left(
        table.ages[-1], None if deaths is None else deaths[:, -1]
    )
    lowest, highest = doubts.credible_e0(table.ages[0])
    bounded = ((shortest, left, longest), (lowest, table.e0, highest))
    return np.asarray(np.all([(a < x * _NEARLY) & (x < b * _NEARLY) for a, x, b in bounded], 0))


def _may_mislead(data: Input, stack: Stack, old: LifeTable) -> Mask:
    new = present_tables(data, stack, stack.ages).table
    was, now = (t.years_lived[:, -2:].sum(1) / t.survivors[:, -2] for t in (old, new))
    is_strained = old.q[:, -2] > departures.STRAINING_Q * _NEARLY
    return np.asarray(
        (abs(new.e0 - old.e0) >= departures.MISLEADING_YEARS * _NEARLY)
        | (is_strained & (abs(was / now - 1) >= departures.MISLEADING_SHARE * _NEARLY))
    )
