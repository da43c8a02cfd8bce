"""Sullivan's method."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.models.coefficients import Floats
from routines.models.events import rates_of
from routines.models.standard_populations import added_up
from routines.mortality.event_counts import on_ages
from routines.mortality.healthy_life.inputs import Input


class Mortality(NamedTuple):
    ages: Sequence[int]
    """Those of the data, less any that the life table joined to another."""
    survivors: Floats
    lived: Floats
    """By the rows of the data."""
    conventions: Sequence[str] = ()
    warnings: Sequence[str] = ()
    remarks: Sequence[str] = ()


class Result(NamedTuple):
    mortality: Mortality
    prevalence: Floats
    """A proportion, by the mortality's ages, as are the rest."""
    expectancy: Floats
    healthy: Floats
    error: Floats
    """NaN without the survey's size."""


def _mortality(data: Input) -> Mortality:
    columns = data.datos
    if columns.lx is not None:
        return Mortality(columns.edad, np.array(columns.lx), np.array(columns.nlx))
    built = data.life_table(
        columns.edad,
        people=columns.poblacion,
        deaths=columns.defunciones,
        rates=columns.mx,
        poblacion_ignorada=data.poblacion_ignorada,
        defunciones_ignoradas=data.defunciones_ignoradas,
    )
    table = on_ages(built.table, columns.edad)
    lived = table.years_lived
    if len(table.ages) < len(columns.edad):
        # The years of a joined group go to its parts as its people do.
        group = np.searchsorted(table.ages, columns.edad, side="right") - 1
        people = np.array(columns.poblacion)
        lived = people * (lived / added_up(people, columns.edad, table.ages))[group]
    notes = built.conventions, built.warnings, built.remarks
    return Mortality(table.ages, table.survivors, lived, *notes)


def compute(data: Input) -> Result:
    columns, mortality = data.datos, _mortality(data)
    unwell = np.array(columns.prevalencia) / (100 if columns.in_percent else 1)
    lived, alive = mortality.lived, np.where(mortality.survivors > 0, mortality.survivors, np.nan)

    def in_group(values: Floats) -> Floats:
        return added_up(values, columns.edad, mortality.ages)

    def from_each_age(values: Floats) -> Floats:
        return in_group(values)[::-1].cumsum()[::-1]

    variance = np.full(len(lived), np.nan)
    if columns.encuestados is not None:
        variance = rates_of(lived**2 * unwell * (1 - unwell), columns.encuestados)
    return Result(
        mortality,
        rates_of(in_group(lived * unwell), in_group(lived)),
        from_each_age(lived) / alive,
        from_each_age(lived * (1 - unwell)) / alive,
        np.sqrt(from_each_age(variance)) / alive,
    )
