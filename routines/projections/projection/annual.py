"""Every calendar year by single ages, interpolated along cohorts."""

from collections.abc import Iterator

import numpy as np

from routines.core.language import _
from routines.core.report import Column, Table
from routines.models.coefficients import Floats
from routines.models.group_model import SEXES
from routines.models.splitting import split
from routines.projections.columns import age_column, dated_people_column, people_column, year_column
from routines.projections.projection.engine import Projection
from routines.projections.projection.inputs import TOTAL_NAME, Input

_AGEING = 0.09
"""The yearly rise of adult death rates. It only shapes the path between two dates."""
_LEAST_SURVIVAL = 0.01
_MOST_LISTED_GROUPS = 10
_NOTE = (
    "Interpolado por cohortes; en las fechas quinquenales coincide con la proyección. Las edades "
    "simples salen de una curva suave: no muestran cohortes ni años excepcionales."
)


def _single_ages(groups: Floats) -> Floats:
    return np.concatenate([split(groups[..., :-1]).singles, groups[..., -1:]], axis=-1)


def _years_between(start: Floats, end: Floats, ratios: Floats) -> Iterator[Floats]:
    """Each cohort is a blend of its start survived forwards and its end survived backwards."""
    ratios = np.maximum(ratios, _LEAST_SURVIVAL)
    # Six cohorts end in the open group, and share it by their size and their age.
    oldest = ratios[..., -1:] ** np.exp(_AGEING * np.array([-2, -1, 0, 1, 2, 5]))
    is_adult = np.arange(start.shape[-1]) >= 30
    within = np.exp(_AGEING * is_adult[:-6] * (np.arange(start.shape[-1] - 6) % 5 - 2))
    survival = np.concatenate([np.repeat(ratios[..., 1:-1], 5, axis=-1) ** within, oldest], axis=-1)
    weights = start[..., -6:] * oldest
    weights[..., -1] += weights.sum(axis=-1) == 0
    shared = end[..., -1:] * weights / weights.sum(axis=-1, keepdims=True)
    later = np.concatenate([end[..., 5:-1], shared], axis=-1)
    for year in range(1, 5):
        time = year / 5
        risk = np.where(is_adult, np.expm1(_AGEING * year) / np.expm1(_AGEING * 5), time)
        cohorts = ((1 - time) * start + time * later / survival) * survival**risk
        born = end[..., 5 - year : 5] / ratios[..., 1:2] ** (1 - time)
        still_open = cohorts[..., -1 - year :].sum(axis=-1, keepdims=True)
        yield np.concatenate([born, cohorts[..., : -1 - year], still_open], axis=-1)


def interpolate(population: Floats, ratios: Floats) -> Floats:
    """From (date, ..., age group) to (year, ..., single age). The last age stays open."""
    dates = _single_ages(population)
    years = [dates[0]]
    for start, end, survival in zip(dates[:-1], dates[1:], ratios, strict=True):
        years += [*_years_between(start, end, survival), end]
    return np.array(years)


def _totals(people: Floats, years: range, scope: dict[str, str], is_listed: bool) -> Table:
    by_age = people.sum(axis=1)
    spans = {"0_14": slice(15), "15_64": slice(15, 65), "65_mas": slice(65, None)}
    columns = [
        year_column(list(years)),
        people_column("poblacion", "Población", by_age.sum(axis=1)),
        *(people_column(sex, sex.title(), people[:, n].sum(axis=1)) for n, sex in enumerate(SEXES)),
    ]
    for (key, ages), label in zip(spans.items(), ("0-14", "15-64", "65 y más"), strict=True):
        counts, meaning = by_age[:, ages].sum(axis=1), _("personas de esas edades, de ambos sexos.")
        columns.append(Column(f"edades_{key}", label, counts, 0, meaning=meaning))
    title = f"POBLACIÓN DE CADA AÑO: {scope['grupo']}, escenario {scope['escenario']}"
    return Table(
        "totales_anuales", title, columns, scope=scope, use="all" if is_listed else "export"
    )


def _whole(people: Floats, years: range, scope: dict[str, str]) -> Table:
    ages = people.shape[-1]
    columns = [
        Column("anio", None, np.repeat(years, ages)),
        Column("edad", None, np.tile(np.arange(ages), len(years))),
        *(Column(sex, None, people[:, n].ravel()) for n, sex in enumerate(SEXES)),
    ]
    return Table("poblacion_anual", columns=columns, scope=scope, use="export")


def _first_years(people: Floats, years: range, scope: dict[str, str]) -> Table:
    ages = list(range(people.shape[-1]))
    columns = [
        age_column(ages),
        *(dated_people_column(y, people[n].sum(axis=0)) for n, y in enumerate(years[:6])),
    ]
    title = f"EDADES SIMPLES, AMBOS SEXOS: {scope['grupo']}, escenario {scope['escenario']}"
    rest = "Todos los años, por sexo y grupo, van en la tabla poblacion_anual al exportar."
    return Table("edades_simples", title, columns, below=[_NOTE, rest], use="listing")


def annual_tables(data: Input, result: list[Projection]) -> list[Table]:
    """All is exported. The listing has yearly totals, and the single ages of the first years."""
    years, tables = range(data.anio_inicial, data.anio_final + 1), []
    for run in result:
        people = interpolate(run.population, run.assumed.ratios)
        views = [(group.nombre, people[:, n]) for n, group in enumerate(data.grupos)]
        if len(views) > 1:
            views.insert(0, (TOTAL_NAME, people.sum(axis=1)))
        for position, (name, by_year) in enumerate(views):
            scope = {"escenario": run.name, "grupo": name}
            is_listed = position == 0 or len(data.grupos) <= _MOST_LISTED_GROUPS
            tables += [_totals(by_year, years, scope, is_listed), _whole(by_year, years, scope)]
            if position == 0:
                tables.append(_first_years(by_year, years, scope))
    return tables
