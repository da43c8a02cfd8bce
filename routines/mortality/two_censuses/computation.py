"""The three methods, over the chosen ages and over the usual ranges."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from routines.models import intercensal_balance as model
from routines.models import model_tables
from routines.models.coefficients import Floats
from routines.models.intercensal_balance import AgeRange, Balance, Censuses, Generations
from routines.mortality.two_censuses.inputs import BALANCE_AGES, GENERATIONS_AGES, Input

METHODS = {
    "balance": "Balance generalizado",
    "extintas": "Generaciones extintas",
    "combinado": "Combinado",
}
USUAL_RANGES = (BALANCE_AGES, GENERATIONS_AGES, (30, 65), (40, 70))


class Estimate(NamedTuple):
    ages: AgeRange
    completeness: float
    censuses: Censuses
    """Those that the completeness is relative to."""

    @property
    def rates(self) -> Floats:
        return self.censuses.rates / self.completeness

    @property
    def adult_mortality(self) -> float:
        return model.adult_mortality(self.rates)


class Fit(NamedTuple):
    balance: Balance
    extinct: Generations
    combined: Generations
    estimates: dict[str, Estimate]


class Result(NamedTuple):
    ages: list[int]
    censuses: Censuses
    fit: Fit
    by_range: dict[AgeRange, Fit]


def grouped(data: Input, counts: Sequence[float], ages: Sequence[int]) -> Floats:
    return np.add.reduceat(np.array(counts, dtype=float), np.searchsorted(data.datos.edad, ages))


def model_span(data: Input) -> tuple[float, float]:
    """The lowest and highest 45q15 of the family."""
    return model_tables.index_range(data.modelo, data.sexo, "q45_15")


def _model_expectancy(data: Input, adult_mortality: float) -> float:
    within = float(np.clip(adult_mortality, *model_span(data)))
    table = model_tables.by_index(data.modelo, data.sexo, "q45_15", within)
    row = table.ages.index(data.datos.open_age)
    return float(table.years_left[row] / table.survivors[row])


def _generations(data: Input, censuses: Censuses, ages: AgeRange) -> Generations:
    if data.esperanza_abierta is not None:
        return model.extinct_generations(censuses, ages, data.esperanza_abierta)
    return model.generations_by_model(censuses, ages, partial(_model_expectancy, data))


def _fit(data: Input, censuses: Censuses, line_ages: AgeRange, mean_ages: AgeRange) -> Fit:
    balance = model.growth_balance(censuses, line_ages)
    adjusted = censuses.with_equal_coverage(balance.relative_coverage)
    extinct, combined = (_generations(data, pair, mean_ages) for pair in (censuses, adjusted))
    estimates = {
        "balance": Estimate(line_ages, balance.completeness, censuses),
        "extintas": Estimate(mean_ages, extinct.completeness, censuses),
        "combinado": Estimate(mean_ages, combined.completeness, adjusted),
    }
    return Fit(balance, extinct, combined, estimates)


def compute(data: Input) -> Result:
    columns = data.datos
    ages = list(range(0, columns.open_age + 1, 5))
    censuses = Censuses(
        grouped(data, columns.poblacion_1, ages),
        grouped(data, columns.poblacion_2, ages),
        grouped(data, columns.defunciones, ages) / data.anios_defunciones,
        grouped(data, columns.migracion or [0] * len(columns.edad), ages),
        data.anio_2 - data.anio_1,
    )
    with np.errstate(all="ignore"):  # absurd counts overflow, and the report says there is no fit
        fit = _fit(data, censuses, data.ages_or(BALANCE_AGES), data.ages_or(GENERATIONS_AGES))
        by_range = {r: _fit(data, censuses, r, r) for r in USUAL_RANGES if data.can_fit(*r)}
    return Result(ages, censuses, fit, by_range)
