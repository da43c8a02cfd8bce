"""A projection's tables and charts."""

from collections.abc import Iterator

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message, code_of
from routines.core.methods import ADVICE
from routines.core.report import Chart, Column, Report, Series, Summary, Table
from routines.models import group_model, group_schedules, old_age_check
from routines.models.coefficients import Floats
from routines.models.group_model import ANY_E0_KEYS, PRESENT_AGES, SEXES
from routines.projections import base_rates
from routines.projections.columns import (
    age_column,
    dated_people_column,
    e0_column,
    explained,
    group_column,
    people_column,
    period_column,
    tfr_column,
    year_column,
)
from routines.projections.projection import control, schedules
from routines.projections.projection.annual import annual_tables
from routines.projections.projection.engine import Projection
from routines.projections.projection.groups import MIGRATION_KEYS
from routines.projections.projection.inputs import Input
from routines.projections.projection.summary import summary_tables
from routines.projections.projection.views import View, views_of

_SLIGHT_MIGRATION = 0.005
"""Of a group, in five years. Spread by the labour pattern, it moves no age by much over 1%."""


def _tables(view: View, data: Input) -> Iterator[Table]:
    ages, years = view.ages, data.years
    name = f"{view.group}, escenario {view.scenario}"
    size, by_age = view.size, view.population.sum(axis=1)
    active = by_age[:, 3:13].sum(axis=1)
    stocks = explained(
        year_column(years),
        people_column("poblacion", "Población", size),
        people_column("hombres", "Hombres", view.population[:, 0].sum(axis=1)),
        people_column("mujeres", "Mujeres", view.population[:, 1].sum(axis=1)),
        Column("porcentaje", "% del\ntotal", view.share, 2),
        Column("dependencia", "Relación de\ndependencia", (size - active) / active, 3),
        porcentaje=_("la parte del grupo en la población total."),
        dependencia=_("los menores de 15 y los de 65 y más, por cada persona de 15 a 64."),
    )
    yield Table("totales", f"POBLACIÓN: {name}", stocks, scope=view.scope)
    components = explained(
        period_column(years[:-1]),
        Column("nacimientos", "Nacimientos", view.births, 0),
        Column("defunciones", "Defunciones", view.deaths, 0),
        Column("entradas", "Llegan de\notro grupo", view.arrivals, 0),
        Column("salidas", "Pasan a\notro grupo", view.departures, 0),
        Column("migracion_neta", "Migración\nexterna", view.migrants, 0),
        nacimientos=_("los nacimientos del período."),
        defunciones=_("las defunciones del período."),
        entradas=_("las personas que llegan de otros grupos en el período."),
        salidas=_("las personas que pasan a otros grupos en el período."),
        migracion_neta=_("los inmigrantes menos los emigrantes del período."),
    )
    if data.control:
        meaning = _("las personas que el control agregó, o quitó, al final del período.")
        components.append(
            Column("ajuste", _("Ajuste\nal país"), view.adjustment, 0, meaning=meaning)
        )
    yield Table("componentes", f"COMPONENTES: {name}", components, scope=view.scope)
    per_thousand = 1000 / (2.5 * (size[:-1] + size[1:]))
    rates = explained(
        period_column(years[:-1]),
        Column("natalidad", "Natalidad\npor mil", view.births * per_thousand, 2),
        Column("mortalidad", "Mortalidad\npor mil", view.deaths * per_thousand, 2),
        Column("crecimiento", "Crecimiento\npor mil", 200 * np.log(size[1:] / size[:-1]), 2),
        tfr_column(view.total_fertility, 3),
        e0_column("e0_hombres", "e0\nhombres", view.e0[:, 0]),
        e0_column("e0_mujeres", "e0\nmujeres", view.e0[:, 1]),
        natalidad=_("los nacimientos anuales por mil habitantes."),
        mortalidad=_("las defunciones anuales por mil habitantes."),
        crecimiento=_("el crecimiento anual de la población, por mil."),
    )
    yield Table("tasas", f"TASAS: {name}", rates, scope=view.scope)
    for sex, counts in zip(SEXES, view.population.swapaxes(0, 1), strict=True):
        dates = [dated_people_column(y, row) for y, row in zip(years, counts, strict=True)]
        yield Table(
            f"edades_{sex}",
            f"{sex.upper()} POR EDAD: {name}",
            [age_column(ages), *dates],
            [Summary("", "Total", {column.key: column.values.sum() for column in dates})],
            use="listing",
        )
    long_form = [
        Column("anio", None, np.repeat(years, len(ages))),
        Column("edad", None, np.tile(ages, len(years))),
        *(Column(sex, None, view.population[:, n].ravel()) for n, sex in enumerate(SEXES)),
    ]
    yield Table("poblacion", columns=long_form, scope=view.scope, use="export")
    if data.is_present:
        yield from schedules.death_tables(view.deaths_by_age, ages, years[:-1], name, view.scope)
        yield from schedules.fertility_tables(view.rates, years[:-1], name, view.scope)
    if view.life_tables is not None:
        yield from schedules.life_tables(view.life_tables, years[:-1], name, view.scope)


def _comparisons(scenarios: list[list[View]], years: list[int]) -> Iterator[Table]:
    def table(title: str, first: Column, values: list[Floats], decimals: int) -> Table:
        names = [views[0].scenario for views in scenarios]
        meaning = _("lo que dice el título del cuadro, en ese escenario.")
        pairs = zip(names, values, strict=True)
        columns = [Column(name, name, v, decimals, meaning=meaning) for name, v in pairs]
        return Table("comparacion", f"ESCENARIOS: {title}", [first, *columns], use="listing")

    totals, periods = [views[0] for views in scenarios], period_column(years[:-1])
    yield table("población total", year_column(years), [v.size for v in totals], 0)
    yield table("TGF", periods, [v.total_fertility for v in totals], 3)
    yield table("e0 de las mujeres", periods, [v.e0[:, 1] for v in totals], 2)
    groups = group_column("Grupo", [view.group for view in scenarios[0]])
    final = [np.array([view.size[-1] for view in views]) for views in scenarios]
    yield table(f"población de cada grupo en {years[-1]}", groups, final, 0)


def _present_conventions(data: Input) -> Iterator[str]:
    groups = [group for case in data.cases() for group in case.groups]
    if data.ages != PRESENT_AGES:
        yield "Las edades cierran en 80 y más, pues se dieron 17 relaciones de sobrevivencia."
    if any(group.given("migracion_neta", *MIGRATION_KEYS) for group in groups):
        yield "La mitad de las migrantes externas de un quinquenio cuenta para sus nacimientos."
    if any(group.migracion_neta and data.spreads_by_labour(group) for group in groups):
        yield (
            "Patrón laboral: la migración neta se reparte según la población por las tasas "
            "estándar de Rogers y Castro. Un saldo puede ocultar flujos grandes en los dos "
            "sentidos, con otras edades."
        )
    if data.convergencia:
        yield data.convergencia.convention()


def _net_total_warnings(data: Input, result: list[Projection]) -> list[str]:
    """The labour pattern describes a flow, and a net total is the difference between two."""
    names, largest = [], 0.0
    for case, run in zip(data.cases(), result, strict=True):
        people = run.population.sum(axis=(2, 3))
        shares = np.abs(run.assumed.unplaced_migrants) / np.maximum(people[:-1], 1)
        for group, share in zip(case.groups, shares.max(axis=0).tolist(), strict=True):
            if data.spreads_by_labour(group) and share > _SLIGHT_MIGRATION:
                names.append(group.nombre)
                largest = max(largest, share)
    warning = Message(
        "patron-laboral-en-saldo",
        "En {names} el patrón laboral reparte un saldo neto de hasta el {percent:.1f}% de la "
        "población por quinquenio. Un saldo puede ocultar flujos grandes en los dos sentidos, con "
        "otras edades: jóvenes que salen y mayores que vuelven. Si puede, dé la migración por "
        "edad, en {key:migracion_hombres} y {key:migracion_mujeres}.",
        names=group_schedules.listed(names),
        percent=100 * largest,
    )
    return [warning] if names else []


def _replaced_e0_remarks(data: Input) -> list[str]:
    names = [
        case.name
        for case in data.cases()
        for base, group in zip(data.grupos, case.groups, strict=True)
        if base.given(*ANY_E0_KEYS) and group.mortalidad_infantil and not group.infant_keys
    ]
    if not names:
        return []
    return [
        Message(
            "e0-reemplazada",
            "En el escenario {names} la mortalidad infantil reemplaza a la e0 de la base. Para "
            "cumplir las dos, escriba también la e0 en el escenario.",
            names=group_schedules.listed(names),
        )
    ]


def _outdated(data: Input, result: list[Projection]) -> list[str]:
    found = old_age_check.warnings([group for r in result for group in r.assumed.highest])
    if found and data.metodo == "1985":
        template = N_(
            "{warning} Allí {key:control_natal} es la m de Coale-Trussell: revise la TGF, "
            "o indíquela."
        )
        found[0] = Message(code_of(found[0]), template, warning=found[0])
    return found


def _notes(data: Input, result: list[Projection]) -> tuple[list[str], list[str]]:
    """The remarks, and the warnings."""
    remarks = group_model.extrapolation_remarks(n for r in result for n in r.assumed.extrapolated)
    warnings = group_model.level_warnings(n for r in result for n in r.assumed.beyond_natural)
    groups = [group for case in data.cases() for group in case.groups]
    warnings += group_schedules.share_warnings(groups)
    if data.is_present:
        remarks += group_schedules.remarks(groups, data.ages[-1]) + _replaced_e0_remarks(data)
        warnings += group_schedules.warnings(groups) + base_rates.warnings(groups)
        warnings += _net_total_warnings(data, result)
    if convergence := data.convergencia:
        stated = [group for case in data.stated_cases() for group in case.groups]
        remarks += convergence.remarks(stated)
        warnings += convergence.warnings(stated)
    warnings += control.control_warnings({run.name: run.factors for run in result}, data.years)
    return remarks, warnings


def report(data: Input, result: list[Projection]) -> Report:
    years = data.years
    scenarios = [views_of(data, run) for run in result]
    tables = list(_comparisons(scenarios, years)) if len(scenarios) > 1 else []
    for run, views in zip(result, scenarios, strict=True):
        tables += [table for view in views for table in _tables(view, data)]
        if data.control:
            tables += control.control_tables(run.factors, years, run.name)
    if data.anual:
        tables += annual_tables(data, result)
    tables[0].page_heading = ()
    remarks, warnings = _notes(data, result)
    outdated = _outdated(data, result)
    structure = "estacionaria" if data.metodo == "1985" else "estable"
    return Report(
        f"PROYECCIÓN POR COMPONENTES, {years[0]}-{years[-1]}",
        data.titulo,
        [*summary_tables(scenarios, years), *tables],
        conventions=[
            *data.method_note(),
            data.method_in_words(),
            "Cada quinquenio usa los parámetros de su punto medio.",
            f"Nacen {data.masculinidad_nacer:g} niños por niña, en el grupo de la madre.",
            "Los pasos entre grupos y la migración externa ocurren al final del quinquenio, por "
            "la edad de ese momento. Los componentes son totales de cinco años.",
            f"Un grupo sin población por edad empieza con la estructura {structure}.",
            "TGF y e0 del total: de las tasas de los grupos, ponderadas edad por edad.",
            *(_present_conventions(data) if data.is_present else ()),
            *([control.CONVENTION] if data.control else ()),
        ],
        remarks=remarks,
        warnings=warnings + outdated,
        advice=ADVICE if outdated else {},
        charts=lambda: _charts(scenarios, years),
    )


def _charts(scenarios: list[list[View]], years: list[int]) -> list[Chart]:
    middles = np.add(years[:-1], 2.5)
    totals = [views[0] for views in scenarios]
    charts = [
        Chart(
            "Población total",
            "Año",
            "Personas",
            [Series(v.scenario, years, v.size) for v in totals],
        ),
        Chart(
            "Tasa global de fecundidad",
            "Año",
            "Hijos por mujer",
            [Series(v.scenario, middles, v.total_fertility) for v in totals],
        ),
    ]
    for total, *groups in scenarios:
        if groups:
            lines = [Series(view.group, years, view.size) for view in groups]
            title = f"Grupos, escenario {total.scenario}"
            charts.append(Chart(title, "Año", "Personas", lines, shares_scale="groups"))
    start = _pyramid(totals[0], 0, f"Pirámide de {years[0]}, escenario {totals[0].scenario}")
    ends = [_pyramid(v, -1, f"Pirámide de {years[-1]}, escenario {v.scenario}") for v in totals]
    return [*charts, start, *ends]


def _pyramid(view: View, date: int, title: str) -> Chart:
    shares = 100 * view.population[date] / view.size[date]
    sides = [Series(sex.title(), view.ages, y) for sex, y in zip(SEXES, shares, strict=True)]
    return Chart(title, "Edad", "Porcentaje del total", sides, "pyramid", shares_scale="pyramids")
