"""Men's and women's life expectancy from a figure for both sexes, in the extended model tables.

Those tables are published by each sex's own e0, so the gap between the sexes comes from elsewhere:
the base tables, or Coale and Demeny's West at the same level.
"""

from functools import cache

import numpy as np

from routines.models import coale_demeny, model_tables
from routines.models.coefficients import Floats
from routines.models.life_tables import BOYS_PER_GIRL, both_sexes

E0_RANGE = (22.0, 98.0)
"""Of both sexes: with the gap between them, each stays within the tables."""


@cache
def _west_gaps() -> tuple[Floats, Floats]:
    indices = coale_demeny.level_indices("oeste", "mujeres")
    male, female = coale_demeny.paired_tables("oeste", indices)
    return both_sexes(male.e0, female.e0), female.e0 - male.e0


def by_sex(e0: Floats, gap: float | None = None) -> Floats:
    """Men and women along a new last axis. Beyond West's levels, the nearest one's gap serves."""
    gaps = np.interp(e0, *_west_gaps()) if gap is None else gap
    male = e0 - gaps / (1 + BOYS_PER_GIRL)
    return np.stack([male, male + gaps], axis=-1)


def _infant_mortality(family: str, e0: float) -> float:
    pair = zip(("hombres", "mujeres"), by_sex(np.array(e0)).tolist(), strict=True)
    return float(both_sexes(*(model_tables.by_index(family, sex, "e0", e).q[0] for sex, e in pair)))


@cache
def _infant_curve(family: str) -> tuple[Floats, Floats]:
    """ln 1q0, rising, and the e0 that has it."""
    levels = np.linspace(E0_RANGE[1], E0_RANGE[0], 77)
    return np.log([_infant_mortality(family, e0) for e0 in levels]), levels


def infant_range(family: str) -> tuple[float, float]:
    low, high = np.exp(_infant_curve(family)[0][[0, -1]]).tolist()
    return low, high


def e0_with_infant_mortality(family: str, q0: float) -> float:
    """Read off the curve, aiming off by each miss until the tables return q0."""
    aim = target = np.log(q0)
    for _ in range(20):
        e0 = float(np.interp(aim, *_infant_curve(family)))
        miss = target - np.log(_infant_mortality(family, e0))
        if abs(miss) < 1e-7:
            break
        aim += miss
    return e0
