"""What orphanhood and widowhood share: dating an estimate, and its place in the model tables."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routines.models import coale_demeny
from routines.models.coefficients import Floats, coefficients

Z_RISE_PER_YEAR = 0.028
"""How Z(x) goes on past the last age of Manual X's table 88."""


def standard_function(age: ArrayLike) -> Floats:
    """Z(x) of Brass and Bamgboye."""
    ages, z = coefficients("time_function").T
    x = np.asarray(age, dtype=float)
    return np.asarray(np.interp(x, ages, z) + Z_RISE_PER_YEAR * np.maximum(0, x - ages[-1]))


def years_before_survey(
    exposure: Floats, surviving: Floats, age_reached: Floats, starting_age: float
) -> Floats:
    correction = (
        0.3333 * np.log(surviving) + standard_function(age_reached) + 0.0037 * (27 - starting_age)
    )
    return np.asarray(exposure / 2 * (1 - correction))


class AdultFit(NamedTuple):
    """What one family's tables make of each age group's estimate."""

    ratios: Floats
    q45_15: Floats
    low: Floats
    high: Floats
    q35_15: Floats


class Survival(NamedTuple):
    """The estimates of one method, by the respondents' age group."""

    sex: str
    """Of those whose survival is estimated."""
    ages: list[int]
    base_age: float
    end_ages: Floats
    ratios: Floats
    """NaN in a row that the method gives no estimate for."""
    exposure: Floats
    years_ago: Floats
    limits: tuple[Floats, Floats] | None = None
    """The 95% interval of `ratios`, under the present-day method."""
    matched: dict[str, AdultFit] | None = None
    """By family, where tables were matched to the data. Each then has its own `ratios`."""

    @property
    def estimated(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.ratios) | (self.matched is not None)

    @property
    def dated(self) -> Floats:
        """Years before the survey: 0 where exposure is too short, NaN where the formula fails."""
        usable = np.isfinite(self.years_ago) & (self.years_ago >= 0)
        usable &= self.years_ago <= self.exposure
        found = np.where(self.exposure <= 0, 0.0, np.where(usable, self.years_ago, np.nan))
        return np.where(self.estimated, found, np.nan)

    def levels(self, family: str) -> Floats:
        model = coale_demeny.levels(family, self.sex)
        base = model.at(self.base_age)
        pairs = zip(self.ratios, self.end_ages, strict=True)
        return np.array(
            [coale_demeny.level_of(ratio, model.at(age) / base) for ratio, age in pairs]
        )
