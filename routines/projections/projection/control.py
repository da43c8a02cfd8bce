"""Scales the groups, cell by cell, so that they add up to the nation."""

from collections.abc import Sequence

import numpy as np

from routines.core.area_tables import Population
from routines.core.language import _
from routines.core.messages import Message
from routines.core.problems import InputError, problem
from routines.core.report import Column, Table
from routines.core.text import age_labels, series
from routines.models.coefficients import Floats
from routines.models.group_model import PRESENT_AGES, SEXES
from routines.models.group_schedules import listed
from routines.projections.columns import age_column
from routines.projections.projection.schedules import long_table

_USUAL_FACTORS = (0.9, 1.1)
_WARNED_GROUPS = 80 // 5
"""From 80 on, few people and rough counts give large factors even in a sound projection."""
_MOST_LISTED_YEARS = 10


def _years_text(years: Sequence[int]) -> str:
    return series(map(str, years[:_MOST_LISTED_YEARS])) + "…" * (len(years) > _MOST_LISTED_YEARS)


def national_counts(table: Population, years: Sequence[int], open_age: int) -> Floats:
    """By date, sex and age, closed at the lower of the two open ages."""
    if missing := [year for year in years if year not in table.years]:
        raise InputError(
            problem(
                ("control",),
                "falta-fecha-en-control",
                "la tabla no trae la población de {missing}; agregue esas fechas, con su año, o "
                "cambie {key:anio_inicial} o {key:anio_final}.",
                missing=_years_text(missing),
            )
        )
    counts = np.array([table.at(year).closed_at(open_age).counts.sum(axis=0) for year in years])
    if empty := [year for year, cells in zip(years, counts, strict=True) if not cells.any()]:
        raise InputError(
            problem(
                ("control",),
                "control-vacio",
                "la tabla no tiene a nadie en {years}; escriba la población del país.",
                years=_years_text(empty),
            )
        )
    return counts


def factors_to(nation: Floats, people: Floats, year: int) -> Floats:
    """By sex and age. The ages past the nation's open one share its factor."""
    cells = nation.shape[-1]
    summed = np.add.reduceat(people.sum(axis=0), range(cells), axis=-1)
    for sex, age in np.argwhere((summed == 0) & (nation > 0)).tolist():
        raise InputError(
            problem(
                ("control",),
                "celda-solo-en-control",
                "en {year} la tabla tiene {count:g} {sex} de {age} años, y los grupos no tienen a "
                "nadie que ajustar; revise la población y las tasas de los grupos, o la tabla.",
                year=year,
                count=nation[sex, age],
                sex=SEXES[sex],
                age=age_labels(PRESENT_AGES[:cells], open_ended=True)[age],
            )
        )
    factors = np.divide(nation, summed, out=np.ones_like(summed), where=summed > 0)
    return np.pad(factors, ((0, 0), (0, people.shape[-1] - cells)), mode="edge")


def control_tables(factors: Floats, years: Sequence[int], scenario: str) -> list[Table]:
    ages, scope = PRESENT_AGES[: factors.shape[-1]], {"escenario": scenario}
    meaning = _("el país entre la suma de los grupos, antes de ajustarlos; 1 si ya coincidían.")
    tables = []
    for sex, by_date in zip(SEXES, factors.swapaxes(0, 1), strict=True):
        pairs = zip(map(str, years), by_date, strict=True)
        dates = [Column(year, year, row, 4, meaning=meaning) for year, row in pairs]
        title = _("FACTORES DE CONTROL, {sex}: escenario {scenario}")
        title = title.format(sex=sex.upper(), scenario=scenario)
        tables.append(Table(f"control_{sex}", title, [age_column(ages), *dates], use="listing"))
    by_sex = {"hombres": factors[:, 0], "mujeres": factors[:, 1]}
    return [*tables, long_table("control", years, ages, scope, **by_sex)]


def control_warnings(by_scenario: dict[str, Floats], years: Sequence[int]) -> list[str]:
    factors = np.array(list(by_scenario.values()))[..., :_WARNED_GROUPS]
    low, high = _USUAL_FACTORS
    outside = (factors < low) | (factors > high)
    if not outside.any():
        return []
    worst = np.unravel_index(np.abs(factors - 1).argmax(), factors.shape)
    names = [name for name, cells in zip(by_scenario, outside, strict=True) if cells.any()]
    dates = np.flatnonzero(outside.any(axis=(0, 2, 3)))
    return [
        Message(
            "factor-de-control",
            "Hay factores de control menores que {low} o mayores que {high} antes de los 80 años, "
            "en {years} (escenario {names}). Llegan a {factor:.3f} en {year}, en {sex} de {age} "
            "años. Los grupos no concuerdan con el país: revise que estén todos, y su población "
            "inicial, sus tasas y su migración.",
            low=low,
            high=high,
            years=_years_text([years[date] for date in dates.tolist()]),
            names=listed(names),
            factor=float(factors[worst]),
            year=years[int(worst[1])],
            sex=SEXES[worst[2]],
            age=age_labels(PRESENT_AGES, open_ended=True)[worst[3]],
        )
    ]


CONVENTION = Message(
    "control",
    "Control: al inicio y tras cada quinquenio, cada sexo y edad de todos los grupos se multiplica "
    "por el factor que da la población del país, en todos los escenarios. Los componentes, la TGF "
    "y la e0 son los de antes de ese ajuste; el crecimiento lo incluye.",
)
