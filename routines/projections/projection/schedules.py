"""The tables that `metodo = "actual"` adds: each period's deaths, fertility and life tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from routines.core.language import N_, _
from routines.core.report import Column, Summary, Table
from routines.core.text import period_label
from routines.models.coefficients import Floats
from routines.models.group_model import SEXES
from routines.models.group_schedules import FERTILE_AGES
from routines.models.life_tables import LifeTable
from routines.projections.columns import age_column

Scope = dict[str, str]
_MEANINGS = {
    "defunciones": N_("las muertes de todo el quinquenio, a esa edad."),
    "fecundidad": N_("los nacimientos por mujer de esa edad y por año, en el quinquenio."),
    "qx": N_("la probabilidad de morir dentro del grupo de edad, en el quinquenio."),
}


def _wide(
    key: str, title: str, ages: Column, years: Sequence[int], values: Floats, decimals: int
) -> Table:
    pairs = zip(years, values, strict=True)
    meaning = _(_MEANINGS[key.split("_")[0]])
    periods = [Column(str(y), period_label(y), row, decimals, meaning=meaning) for y, row in pairs]
    return Table(key, title, [ages, *periods], use="listing")


def long_table(
    key: str, years: Sequence[int], ages: Sequence[int], scope: Scope, **of: Floats
) -> Table:
    columns = [
        Column("anio", None, np.repeat(years, len(ages))),
        Column("edad", None, np.tile(ages, len(years))),
        *(Column(name, None, values.ravel()) for name, values in of.items()),
    ]
    return Table(key, columns=columns, scope=scope, use="export")


def _with_totals(table: Table, label: str, totals: Floats, decimals: int) -> Table:
    cells = dict(zip((column.key for column in table.columns[1:]), totals, strict=True))
    table.summaries = [Summary("", label, cells, decimals)]
    return table


def death_tables(
    deaths: Floats, ages: Sequence[int], years: Sequence[int], name: str, scope: Scope
) -> Iterator[Table]:
    for sex, by_period in zip(SEXES, deaths.swapaxes(0, 1), strict=True):
        title = f"DEFUNCIONES DE {sex.upper()}, POR EDAD AL MORIR: {name}"
        table = _wide(f"defunciones_{sex}", title, age_column(ages), years, by_period, 0)
        yield _with_totals(table, "Total", by_period.sum(axis=1), 0)
    yield long_table("defunciones", years, ages, scope, hombres=deaths[:, 0], mujeres=deaths[:, 1])


def fertility_tables(
    rates: Floats, years: Sequence[int], name: str, scope: Scope
) -> Iterator[Table]:
    title = f"TASAS DE FECUNDIDAD POR EDAD: {name}"
    table = _wide(
        "fecundidad_por_edad", title, age_column(FERTILE_AGES, open_ended=False), years, rates, 5
    )
    yield _with_totals(table, "TGF", 5 * rates.sum(axis=1), 3)
    yield long_table("fecundidad", years, FERTILE_AGES, scope, tasa=rates)


def life_tables(both: LifeTable, years: Sequence[int], name: str, scope: Scope) -> Iterator[Table]:
    """Listed as q(x) by period; exported whole."""
    left = both.years_left / both.survivors
    for n, sex in enumerate(SEXES):
        q, alive, lived = both.q[:, n], both.survivors[:, n], both.years_lived[:, n]
        title = f"PROBABILIDADES DE MORIR q(x), {sex.upper()}: {name}"
        table = _wide(f"qx_{sex}", title, age_column(both.ages), years, q, 5)
        yield _with_totals(table, "e0", left[:, n, 0], 2)
        functions = {"mx": q * alive / lived, "qx": q, "lx": alive, "nLx": lived, "ex": left[:, n]}
        yield long_table("tabla_vida", years, both.ages, scope | {"sexo": sex}, **functions)
