"""The log-quadratic model of Wilmoth and others (2012): ln m = a + b·h + c·h² + v·k."""

from functools import cache
from math import log

import numpy as np

from routines.core.problems import refusal
from routines.core.text import shown
from routines.models.coefficients import Floats, coefficients
from routines.models.life_tables import LifeTable
from routines.models.model_tables import index_of
from routines.models.roots import bisect
from routines.models.un_life_tables import child_years, from_rates, infant_years

AGES = [0, 1, *range(5, 111, 5)]
WIDEST_K = 10

_SEX_NAMES = {"hombres": "male", "mujeres": "female", "ambos": "both"}


@cache
def _coefficients(sex: str) -> Floats:
    """Without ages 1-4, which take what is left of 5q0."""
    ages = (str(age) for age in AGES if age != 1)
    return np.vstack([coefficients("log_quadratic", _SEX_NAMES[sex], age) for age in ages])


def rates(sex: str, q5: float, k: float = 0) -> Floats:
    h = log(q5)
    m = np.exp(_coefficients(sex) @ [1, h, h * h, k])
    m0 = float(m[0])
    q0 = m0 / (1 + (1 - infant_years(m0, sex)) * m0)
    q1 = 1 - (1 - q5) / (1 - q0)
    return np.insert(m, 1, q1 / (4 - (4 - child_years(m0, sex)) * q1))


def table(sex: str, q5: float, k: float = 0) -> LifeTable:
    return from_rates(AGES, rates(sex, q5, k), sex)


def shape_for(sex: str, q5: float, q45_15: float) -> float:
    """The k that gives that adult mortality."""

    def adult(k: Floats | float) -> Floats:
        return np.asarray(index_of(table(sex, q5, float(k)), "q45_15"))

    low, high = float(adult(-WIDEST_K)), float(adult(WIDEST_K))
    if not low <= q45_15 <= high:
        raise refusal(
            "q45-15-imposible",
            "45q15 = {adult} no es posible con 5q0 = {child} en este modelo; use un valor de "
            "{low:.4f} a {high:.4f}.",
            adult=shown(q45_15),
            child=shown(q5),
            low=low + 5e-05,
            high=high - 5e-05,
        )
    return float(bisect(adult, q45_15, -WIDEST_K, WIDEST_K))
