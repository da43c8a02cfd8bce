"""Fertility, replacement, the stable population and parity progression."""

import math
from typing import NamedTuple

import numpy as np

from routines.core.problems import InputError, problem
from routines.fertility.reproduction.inputs import Input
from routines.models import stable
from routines.models.coefficients import Floats
from routines.models.intervals import poisson_limits
from routines.models.life_tables import RADIX
from routines.models.standard_populations import added_up
from routines.mortality.event_counts import on_ages
from routines.mortality.life_table.built import Built

STABLE_OPEN_AGE = 65
END_OF_CHILDBEARING = 50
_NO_GROWTH = 1e-8
"""Under this, ln(tnr)/r is rounding error, and its limit is nearer the truth."""


class Fertility(NamedTuple):
    rates: Floats
    """Children of both sexes, per woman and year."""
    limits: tuple[Floats, Floats] | None
    total: float
    gross: float
    mean_age: float
    general: float


class Replacement(NamedTuple):
    net: float = math.nan
    rate: float = math.nan
    generation: float = math.nan
    momentum: float = math.nan


class Stable(NamedTuple):
    ages: list[int]
    per_birth: Floats
    women: Floats | None


class Result(NamedTuple):
    fertility: Fertility | None
    replacement: Replacement
    stable: Stable | None
    life_table: Built | None
    progression: Floats | None
    """By age and number of children."""


def _ratio(part: float, whole: float) -> float:
    return float(part) / float(whole) if whole else math.nan


def _fertility(data: Input) -> Fertility:
    bounds, per_daughter = data.datos.bounds, 1 + data.masculinidad_nacer
    to_both_sexes = per_daughter if data.solo_hijas else 1
    rates, limits, general = data.given_rates * to_both_sexes, None, math.nan
    if data.datos.mujeres is not None:
        women = data.counts("mujeres")
        ends = bounds[:-1] if data.datos.ends_open(data.datos.edad[0]) else bounds
        if {15, END_OF_CHILDBEARING} <= set(ends):
            of_age = (bounds[:-1] >= 15) & (bounds[:-1] < END_OF_CHILDBEARING)
            general = 1000 * _ratio(float(rates @ women), women[of_age].sum())
        if data.datos.nacimientos is not None:
            years = np.where(women > 0, data.exposure(women), np.nan) / to_both_sexes
            low, high = poisson_limits(data.counts("nacimientos"))
            limits = low / years, high / years
    children = rates * np.diff(bounds)
    total = float(children.sum())
    mean_age = _ratio(float(children @ (bounds[:-1] + bounds[1:])) / 2, total)
    return Fertility(rates, limits, total, total / per_daughter, mean_age, general)


def _life_table(data: Input) -> Built | None:
    columns, women = data.datos, data.model_copy(update={"sexo": "mujeres"})
    if columns.defunciones is not None:
        people, deaths = data.counts("mujeres"), data.counts("defunciones")
        keys = {"poblacion": "mujeres"}
        return women.life_table(columns.edad, people=people, deaths=deaths, keys=keys)
    return None if columns.mx is None else women.life_table(columns.edad, rates=columns.mx)


def _years_lived(data: Input, built: Built | None) -> Floats | None:
    """With a radix of 1, on the data's ages as far as the life table's open group."""
    if built is None:
        return None if data.datos.nlx is None else np.array(data.datos.nlx) / data.raiz
    table = on_ages(built.table, data.datos.edad)
    ages = [age for age in data.datos.edad if age <= table.ages[-1]]
    # Groups that the life table joined share its years by their widths.
    so_far = np.interp(ages, table.ages, np.append(0, table.years_lived[:-1].cumsum()))
    return np.append(np.diff(so_far), table.years_lived[-1]) / RADIX


def _reaches_old_age(data: Input, lived: Floats) -> bool:
    """A young last group with no more years than its width is not the rest of life."""
    ages, last = data.datos.edad, len(lived) - 1
    if ages[0] or ages[last] < END_OF_CHILDBEARING:
        return False
    return ages[last] >= STABLE_OPEN_AGE or bool(lived[last] > ages[last] - ages[last - 1])


def _replacement(data: Input, rates: Floats, lived: Floats, women: Floats | None) -> Replacement:
    bounds = data.datos.bounds[: len(lived) + 1]
    if len(lived) < len(rates) and rates[len(lived) - 1 :].any():
        text = (
            "la tabla de mortalidad se abre en {age}, y después hay nacimientos; ábrala más tarde."
        )
        raise InputError(problem(("edad_abierta",), "edad-abierta-baja", text, age=int(bounds[-2])))
    middles = (bounds[:-1] + bounds[1:]) / 2
    daughters = lived * rates[: len(lived)] / (1 + data.masculinidad_nacer)
    if not (net := float(daughters.sum())):
        return Replacement(net)
    shares = daughters / net
    mean_age = float(shares @ middles)
    rate = float(stable.intrinsic_rate(daughters, middles))
    generation = mean_age if abs(rate) < _NO_GROWTH else math.log(net) / rate
    if women is None or not _reaches_old_age(data, lived):
        return Replacement(net, rate, generation)
    to_come = shares[::-1].cumsum()[::-1] - shares / 2
    momentum = stable.momentum(women, lived, np.diff(bounds) * to_come / mean_age)
    return Replacement(net, rate, generation, momentum)


def _progression(data: Input) -> Floats | None:
    if not (classes := data.datos.classes):
        return None
    at_least = np.array(list(classes.values()))[::-1].cumsum(axis=0)[::-1].T
    return np.asarray(at_least[:, 1:] / np.where(at_least > 0, at_least, np.nan)[:, :-1])


def compute(data: Input) -> Result:
    result = Result(None, Replacement(), None, None, _progression(data))
    if not data.datos.has_fertility:
        return result
    fertility, built = _fertility(data), _life_table(data)
    result = result._replace(fertility=fertility, life_table=built)
    if (lived := _years_lived(data, built)) is None:
        return result
    ages, women = data.datos.edad[: len(lived)], None
    if data.datos.mujeres is not None:
        women = added_up(data.counts("mujeres"), data.datos.edad, ages)
    replacement = _replacement(data, fertility.rates, lived, women)
    result = result._replace(replacement=replacement)
    if ages[0] or ages[-1] < STABLE_OPEN_AGE:
        return result
    per_birth = stable.people_per_birth(np.array(ages, dtype=float), lived, replacement.rate)
    return result._replace(stable=Stable(ages, per_birth, women))
