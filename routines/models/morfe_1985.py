"""MORFE2's own arithmetic and constants, slips included, so that its output comes out."""

import numpy as np

from routines.models.coefficients import Floats, coefficients
from routines.models.life_tables import LifeTable, abridged
from routines.models.nuptiality import Schedule, standard_density

SURVIVAL_RANGE = (0.60722, 0.98881)
"""Of both sexes, to age 1."""
_LOW_MORTALITY_INDEX = {"hombres": 59, "mujeres": 63}
_STEPS = np.arange(41.0)
"""The program's index i, which is age less 11."""


def _life_table(sex: str, index: Floats) -> LifeTable:
    _, linear_a, linear_b, log_a, log_b = coefficients("morfe2_regressions", sex).T
    e = index[..., np.newaxis]
    straight = linear_a + linear_b * e
    curved = 10 ** (log_a + log_b * e) / 10_000
    lower = np.where((e > _LOW_MORTALITY_INDEX[sex]) | (straight < 0), curved, straight)
    q = np.where(straight > curved, (straight + curved) / 2, lower)
    q0 = q[..., 0]
    if sex == "mujeres":
        f0, k1 = (
            np.where(q0 >= 0.1, 0.35, 0.05 + 3 * q0),
            np.where(q0 >= 0.1, 1.361, 1.524 - 1.625 * q0),
        )
    else:
        f0 = np.where(q0 >= 0.1, 0.33, 0.0425 + 2.875 * q0)
        k1 = np.where(q0 >= 0.1, 1.352, 1.653 - 3.013 * q0)
    return abridged(q, f0, k1)


def life_tables(survival_to_one: Floats) -> tuple[LifeTable, LifeTable]:
    """Male and female."""
    known, female, male = coefficients("morfe2_index").T
    return (
        _life_table("hombres", np.interp(survival_to_one, known, male)),
        _life_table("mujeres", np.interp(survival_to_one, known, female)),
    )


def _whole_age_schedule(
    entry_age: Floats, ever_married: Floats, years_to_half: Floats
) -> tuple[Floats, Floats]:
    a0, c, k = entry_age[:, None] - 11, ever_married[:, None], years_to_half[:, None] / 10
    g = np.where(a0 < _STEPS, standard_density((_STEPS - a0) / k) / k, 0)
    married = np.zeros_like(g)
    married[:, 1] = np.where(a0 == 0, 0.00362 * c, 0)[:, 0]
    for i in range(2, 41):
        step = (g[:, i - 2] + 2 * g[:, i - 1] + g[:, i]) / 2 + (0.001 if i > 29 else 0)
        married[:, i] = np.where(i >= a0[:, 0] + 2, married[:, i - 2] + step, 0)
    married *= c
    married[:, 40] = ever_married
    return g[:, 1:], married[:, 1:]


def schedule(
    entry_age: Floats, ever_married: Floats, years_to_half: Floats, control: Floats
) -> Schedule:
    """The formulas take whole entry ages; a path between two mixes their schedules."""
    below = np.floor(entry_age)
    share = (entry_age - below)[:, None]
    lower, upper = (
        _whole_age_schedule(age, ever_married, years_to_half) for age in (below, below + 1)
    )
    g, married = ((1 - share) * a + share * b for a, b in zip(lower, upper, strict=True))
    i = _STEPS[1:]
    natural = 0.02592 * i**0.75133 * np.maximum(39 - i, 0) ** 0.54287 * np.exp(-0.06497 * i)
    return Schedule(g, married, natural, natural * married * (1 - control[:, None]))
