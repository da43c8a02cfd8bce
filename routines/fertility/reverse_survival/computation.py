"""Fills in from model tables what the user did not give, and survives the census backwards."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from routines.core.messages import Message
from routines.core.problems import InputError, Problem
from routines.core.text import shown
from routines.fertility.reverse_survival.inputs import BOUNDS, USUAL_MEAN_AGE, Data, Input
from routines.models import gompertz, model_tables
from routines.models import reverse_survival as model
from routines.models.coefficients import Floats
from routines.models.life_tables import LifeTable
from routines.models.single_years import expand
from routines.models.splitting import monotone


class Result(NamedTuple):
    """By years before the census, or by five-year periods; the most recent first."""

    children: Floats
    births: Floats
    women: Floats
    patterns: Floats
    total_fertility: Floats
    q5: Floats
    q45_15: Floats


def five_year_groups(census: Data, counts: Floats) -> Floats:
    """Groups 0 to 60."""
    return np.add.reduceat(counts, np.searchsorted(census.edad, BOUNDS))[:-1]


def _children(census: Data) -> Floats:
    people = np.array(census.ambos or np.add(census.hombres or 0, census.mujeres), dtype=float)
    singles = people if census.has_single_years else monotone(five_year_groups(census, people))
    return singles[: model.YEARS]


def _survivors(table: LifeTable, ages: Iterable[int]) -> Floats:
    return np.array([table.survivors[table.ages.index(age)] / table.survivors[0] for age in ages])


def _mortality(
    data: Input, sex: str, index: str, positions: list[float]
) -> tuple[LifeTable, Floats]:
    """The recent model table, and the index in each period: the user's, or the model's."""
    tables = [model_tables.table_at(data.modelo, sex, position) for position in positions]
    levels = data.by_period(index) or [model_tables.index_of(table, index) for table in tables]
    return tables[0], np.array(levels)


def _patterns(data: Input) -> Floats:
    if data.patron:
        recent = data.patron.reciente
        return model.patterns(np.array(recent), np.array(data.patron.anterior or recent))
    usual = np.asarray(gompertz.pattern(data.edad_media or USUAL_MEAN_AGE))
    return model.patterns(usual, usual)


def compute(data: Input) -> Result:
    index = "e0" if data.e0 else "q5"
    positions = [
        model_tables.position_of(data.modelo, "ambos", index, level)
        for level in data.by_period(index)
    ]
    both, q5 = _mortality(data, "ambos", "q5", positions)
    female, q45_15 = _mortality(data, "mujeres", "q45_15", positions)
    if data.estandar_ninos:
        young = np.array(data.estandar_ninos.lx)
    else:
        young = _survivors(expand(both, "ambos")[0], range(model.YEARS + 1))
    if data.estandar_mujeres:
        adult = np.array(data.estandar_mujeres.lx)
    else:
        adult = _survivors(female, BOUNDS[2:])
    if q45_15.max() >= (highest := model.highest_adult_mortality(adult)):
        message = Message(
            "q45-15-imposible",
            "45q15 = {value} no cabe en la tabla estándar de las mujeres; use menos de "
            "{highest:.4f}, u otra tabla.",
            value=shown(float(q45_15.max())),
            highest=highest,
        )
        raise InputError(Problem(("q45_15",), message))
    children, patterns = _children(data.datos), _patterns(data)
    births = model.births(children, young, q5)
    women = model.women(
        five_year_groups(data.datos, np.array(data.datos.mujeres))[2:], adult, q45_15
    )
    exposure = (women * patterns).sum(axis=1)
    if not exposure.all():
        message = Message(
            "sin-mujeres",
            "no hay mujeres en las edades en que el patrón pone nacimientos; revise ambos.",
        )
        raise InputError(Problem(("datos", "mujeres"), message))
    return Result(children, births, women, patterns, births / exposure, q5, q45_15)
