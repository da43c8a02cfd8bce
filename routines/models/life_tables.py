"""Life table identities. Age runs along the last axis, so they take many tables at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from routines.core.problems import Document, refusal
from routines.models.coefficients import Floats

RADIX = 100_000
ABRIDGED_AGES = [0, 1, *range(5, 81, 5)]
BOYS_PER_GIRL = 1.05
GLOVER_FACTORS = (0.41, 0.47, 0.48, 0.48)
"""Separation factors at ages 1 to 4, as the PANDEM manual gives them."""


class LifeTable(NamedTuple):
    """The last age is open."""

    ages: Sequence[int]
    q: Floats
    survivors: Floats
    years_lived: Floats

    @property
    def years_left(self) -> Floats:
        return self.years_lived[..., ::-1].cumsum(axis=-1)[..., ::-1]

    @property
    def e0(self) -> Floats:
        return np.asarray(self.years_lived.sum(axis=-1) / RADIX)

    @property
    def five_year_lived(self) -> Floats:
        """L with the under-fives as one group."""
        five = self.ages.index(5)
        under_five = self.years_lived[..., :five].sum(axis=-1, keepdims=True)
        return np.concatenate([under_five, self.years_lived[..., five:]], axis=-1)

    @property
    def survival_ratios(self) -> Floats:
        """Births to 0-4, each group to the next, and the last two groups to the open one."""
        lived = self.five_year_lived
        before = np.empty_like(lived)
        before[..., 0] = 5 * RADIX
        before[..., 1:] = lived[..., :-1]
        before[..., -1] += lived[..., -1]
        return lived / before


def reed_merrell(m: Floats, width: int = 5) -> Floats:
    return -np.expm1(-width * m - 0.008 * width**3 * m**2)


def survivors_from(q: Floats) -> Floats:
    """l(x) at the start of each closed group and at the end of the last."""
    survivors = np.empty((*q.shape[:-1], q.shape[-1] + 1))
    survivors[..., 0] = RADIX
    survivors[..., 1:] = 1 - q
    return survivors.cumprod(axis=-1)


def coale_demeny_e80(survivors_at_80: ArrayLike) -> Floats:
    return 3.725 + 6.25 * np.asarray(survivors_at_80, dtype=float) / RADIX


def abridged(q: Floats, f0: ArrayLike, k1: ArrayLike, e80: ArrayLike | None = None) -> LifeTable:
    """The table of the 17 q at 0, 1, 5, ..., 75: trapezoids from 5, closed by e(80)."""
    alive = survivors_from(q)
    f0, k1 = np.asarray(f0), np.asarray(k1)
    lived = np.empty_like(alive)
    lived[..., :-1] = 2.5 * (alive[..., :-1] + alive[..., 1:])
    lived[..., 0] = f0 * alive[..., 0] + (1 - f0) * alive[..., 1]
    lived[..., 1] = k1 * alive[..., 1] + (4 - k1) * alive[..., 2]
    left_at_80 = coale_demeny_e80(alive[..., -1]) if e80 is None else np.asarray(e80, dtype=float)
    lived[..., -1] = alive[..., -1] * left_at_80
    closed = np.concatenate([q, np.ones((*q.shape[:-1], 1))], axis=-1)
    return LifeTable(ABRIDGED_AGES, closed, alive, lived)


def both_sexes(male: Floats, female: Floats) -> Floats:
    return (BOYS_PER_GIRL * male + female) / (BOYS_PER_GIRL + 1)


def abridged_figures(table: LifeTable) -> Document:
    """Any life table that reaches age 80, as the figures that TABLAS interpolates."""
    none_reach = 80 in table.ages and not table.survivors[table.ages.index(80)] > 0
    if table.ages[-1] < 80 or none_reach:
        raise refusal(
            "tabla-corta",
            "la tabla se abre en {age} o nadie llega a 80; debe llegar.",
            age=table.ages[-1],
        )
    if missing := [age for age in ABRIDGED_AGES if age not in table.ages]:
        raise refusal(
            "falta-edad",
            "a la tabla le falta la edad {age}; debe tener 0, 1, 5, 10... 80.",
            age=missing[0],
        )
    five, eighty = table.ages.index(5), table.ages.index(80)
    adult_q = table.q[five:eighty]
    if len(adult_q) > len(ABRIDGED_AGES[2:-1]):  # single years
        alive = table.survivors[[table.ages.index(age) for age in ABRIDGED_AGES[2:]]]
        adult_q = 1 - alive[1:] / alive[:-1]
    l0, l1, l5 = table.survivors[[0, 1, five]].tolist()
    figures = {
        "qx": [1 - l1 / l0, 1 - l5 / l1, *adult_q.tolist()],
        "e80": float(table.years_left[eighty] / table.survivors[eighty]),
    }
    if l0 > l1:
        figures["f0"] = min(1, max(0, (float(table.years_lived[0]) - l1) / (l0 - l1)))
    if l1 > l5:
        figures["k1"] = min(
            4, max(0, (float(table.years_lived[1:five].sum()) - 4 * l5) / (l1 - l5))
        )
    return figures
