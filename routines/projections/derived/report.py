"""The listing of derived projections: the sum of the areas by year, and then each area."""

from collections import Counter

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.models.coefficients import Floats
from routines.projections.area_listing import area_column, first_names, unlisted, use_for
from routines.projections.derived.computation import Result
from routines.projections.derived.inputs import Input

_WORKERS = N_("las personas que trabajan o buscan trabajo.")
_PUPILS = N_("las personas en edad de cursar el nivel, estén matriculadas o no.")
LAST_YEAR = "_final"
"""Ends the key of a figure for all the areas in the last year."""


def _summed(result: Result) -> Result:
    """All the areas as one."""
    years = sorted(set(result.years), key=lambda year: year or 0)
    weights = np.array([[year == each for each in result.years] for year in years], dtype=float)
    workers, heads, pupils = (
        None if values is None else np.tensordot(weights, values, 1)
        for values in (result.workers, result.heads, result.pupils)
    )
    people = weights @ result.people
    return Result([""] * len(years), years, people, workers, heads, pupils, result.is_split)


def _row_names(result: Result, repeats: int = 1) -> list[Column]:
    years = [year for year in result.years for _level in range(repeats)]
    return [
        area_column([area for area in result.areas for _level in range(repeats)]),
        Column(
            "anio", _("Año") if any(years) else None, years, meaning=_("el año de la población.")
        ),
    ]


def _by_sex(people: Floats, total_key: str, meaning: str) -> list[Column]:
    return [
        Column("hombres", _("Hombres"), people[:, 0], 0, meaning=_("los hombres de ese total.")),
        Column("mujeres", _("Mujeres"), people[:, 1], 0, meaning=_("las mujeres de ese total.")),
        Column(total_key, _("Total"), people.sum(axis=1), 0, meaning=_(meaning)),
    ]


def _households(people: Floats, heads: Floats) -> list[Column]:
    homes = heads.sum(axis=1)
    size = np.divide(people, homes, out=np.full(homes.shape, np.nan), where=homes > 0)
    meaning = _("toda la población, dividida por los hogares.")
    return [
        Column("hogares", _("Hogares"), homes, 0, meaning=_("uno por cada jefe o jefa de hogar.")),
        Column("tamano_medio", _("Personas\npor hogar"), size, 2, meaning=meaning),
    ]


def _tables(data: Input, result: Result) -> list[Table]:
    tables = []
    if result.workers is not None:
        columns = [*_row_names(result), *_by_sex(result.workers, "activos", _WORKERS)]
        tables.append(Table("actividad", _("FUERZA DE TRABAJO"), columns))
    if result.heads is not None:
        columns = [*_row_names(result), *_households(result.people, result.heads)]
        tables.append(Table("hogares", _("HOGARES"), columns))
    if result.pupils is not None and data.escolar:
        rows = len(result.years)
        labels = [f"{name} ({first}-{last})" for name, (first, last) in data.escolar.items()]
        meaning = _("el nivel, con su primera y su última edad.")
        columns = [
            *_row_names(result, len(labels)),
            Column(
                "nivel", _("Nivel"), [*data.escolar] * rows, labels=labels * rows, meaning=meaning
            ),
            *_by_sex(result.pupils.reshape(-1, 2), "poblacion", _PUPILS),
        ]
        tables.append(Table("escolar", _("POBLACIÓN EN EDAD ESCOLAR"), columns))
    return tables


def _last_figures(whole: Result) -> dict[str, Figure]:
    """By table. Levels may overlap, so the first one stands for them."""
    found = {
        "actividad": ("activos", whole.workers),
        "hogares": ("hogares", whole.heads),
        "escolar": ("primer_nivel", None if whole.pupils is None else whole.pupils[:, 0]),
    }
    return {
        table: Figure(key + LAST_YEAR, None, float(values[-1].sum()), 0)
        for table, (key, values) in found.items()
        if values is not None
    }


def _charts(data: Input, whole: Result) -> list[Chart]:
    if whole.years == [None]:
        return []

    def chart(title: str, unit: str, names: list[str], values: Floats) -> Chart:
        lines = [Series(name, whole.years, values[:, n], "marked") for n, name in enumerate(names)]
        return Chart(title, _("Año"), unit, lines)

    charts = []
    if whole.workers is not None:
        sexes = [_("Hombres"), _("Mujeres")]
        charts.append(chart(_("Fuerza de trabajo"), _("Personas"), sexes, whole.workers))
    if whole.heads is not None:
        homes = whole.heads.sum(axis=1, keepdims=True)
        charts.append(chart(_("Hogares"), _("Hogares"), [_("Hogares")], homes))
    if whole.pupils is not None and data.escolar:
        title = _("Población en edad escolar")
        charts.append(chart(title, _("Personas"), [*data.escolar], whole.pupils.sum(axis=-1)))
    return charts


def _conventions(data: Input, result: Result, areas: int) -> list[str]:
    notes = []
    if data.actividad or data.jefatura:
        notes.append(_("Las tasas son un supuesto: el resultado vale lo que valgan ellas."))
        if areas > 1:
            notes.append(_("Todas las áreas reciben las mismas tasas por edad y sexo."))
    if data.jefatura:
        notes.append(_("Las personas por hogar incluyen a quienes viven en viviendas colectivas."))
    if data.escolar and result.is_split:
        notes.append(
            _(
                "Las edades escolares salen de dividir los grupos quinquenales con los "
                "multiplicadores de Sprague, o con una curva monótona donde darían negativos. En "
                "los estados del Brasil, el error fue de un 1 % en promedio, y de un 5 % a lo sumo."
            )
        )
    elif data.escolar:
        notes.append(_("Las edades escolares suman las edades simples de la tabla."))
    return notes + unlisted(areas)


def report(data: Input, result: Result) -> Report:
    whole, years_of = _summed(result), Counter(result.areas)
    tables, figures = _tables(data, result), _last_figures(whole)
    sums = _tables(data, whole) if len(years_of) > 1 else []
    for table in sums:
        table.key, table.use = f"suma_{table.key}", "listing"
        table.title = _("{table}: SUMA DE LAS ÁREAS").format(table=table.title)
    for table in tables:
        table.figures, table.use = [figures[table.key]], use_for(len(years_of))
    warnings: list[str] = []
    if partial := [area for area, years in years_of.items() if years < len(whole.years)]:
        text = (
            "La tabla no trae todos los años de {areas}, y por eso la suma de las áreas no se "
            "puede comparar de un año a otro."
        )
        warnings.append(Message("areas-sin-anios", text, areas=first_names(partial)))
    return Report(
        _("PROYECCIONES DERIVADAS"),
        data.titulo,
        [*sums, *tables],
        conventions=_conventions(data, result, len(years_of)),
        warnings=warnings,
        charts=lambda: _charts(data, whole),
    )
