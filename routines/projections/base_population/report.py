"""The listing of a base population: what each step adds, and the people by age and sex."""

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import age_labels, shown
from routines.models.coefficients import Floats
from routines.models.model_tables import FAMILIES
from routines.projections.area_listing import area_column, first_names, unlisted, use_for
from routines.projections.base_population.computation import Result
from routines.projections.base_population.inputs import Input

MOST_CHILD_CHANGE = 0.2
_STEPS = {
    "censada": (N_("Censada"), N_("las personas que contó el censo.")),
    "corregida": (N_("Con la\nomisión"), N_("las censadas, más las que el censo omitió.")),
    "con_ninos": (N_("Con los\nniños"), N_("lo anterior, con los menores de 10 años estimados.")),
    "base": (N_("Base"), N_("la población corregida, en la fecha base.")),
}
_SEXES = {"hombres": N_("Hombres"), "mujeres": N_("Mujeres")}


def _change(after: Floats, before: Floats) -> Floats:
    return 100 * (np.divide(after, before, out=np.full(after.shape, np.nan), where=before > 0) - 1)


def _summaries(data: Input, result: Result) -> list[Table]:
    areas = result.census.areas
    steps = (result.census.counts, result.corrected, result.with_children, result.base)
    totals = {key: people.sum(axis=(1, 2)) for key, people in zip(_STEPS, steps, strict=True)}
    sums = {key: float(values.sum()) for key, values in totals.items()}
    columns = [
        Column(key, _(heading), totals[key], 0, meaning=_(meaning))
        for key, (heading, meaning) in _STEPS.items()
    ]
    change = _change(totals["base"], totals["censada"])
    meaning = _("cuánto supera la población base a la censada, en porcentaje.")
    figures = [
        Figure("total_censada", _("Población censada"), sums["censada"], 0),
        Figure("total_base", _("Población base"), sums["base"], 0),
        Figure("cambio_total", _("Cambio (%)"), 100 * (sums["base"] / sums["censada"] - 1), 2),
        Figure("fecha_base", _("Fecha base"), data.final_date, 2),
    ]
    by_area = Table(
        "resumen",
        _("DEL CENSO A LA POBLACIÓN BASE"),
        [
            area_column(areas),
            *columns,
            Column("cambio", _("Cambio\n(%)"), change, 2, meaning=meaning),
        ],
        figures=[figure._replace(label=None) for figure in figures],
        use=use_for(len(areas)),
    )
    return [Table("sintesis", _("RESUMEN"), figures=figures, use="listing"), by_area]


def _by_age(result: Result) -> Table:
    counted, base, ages = result.census.counts.sum(0), result.base.sum(0), result.census.ages
    columns = [age_column(ages, labels=age_labels(ages, open_ended=True))]
    sums = {}
    for n, (sex, name) in enumerate(_SEXES.items()):
        for step, people, heading in (
            ("censada", counted[n], _("{sex}\ncenso")),
            ("base", base[n], _("{sex}\nbase")),
        ):
            key, meaning = f"{sex}_{step}", _(_STEPS[step][1])
            columns.append(Column(key, heading.format(sex=_(name)), people, 0, meaning=meaning))
            sums[key] = people.sum()
        meaning = _("cuánto supera la población base a la censada, en porcentaje.")
        change = _change(base[n], counted[n])
        columns.append(Column(f"{sex}_cambio", _("Cambio\n(%)"), change, 1, meaning=meaning))
    title = (
        _("SUMA DE LAS ÁREAS, POR EDAD Y SEXO") if len(result.base) > 1 else _("POR EDAD Y SEXO")
    )
    return Table("por_edad", title, columns, [Summary("", _("Total"), sums, 0)], use="listing")


def _population(data: Input, result: Result) -> Table:
    areas, ages = result.census.areas, result.census.ages
    meaning = _(_STEPS["base"][1])
    columns = [
        area_column([area for area in areas for _age in ages]),
        Column("anio", _("Año"), [int(data.final_date)] * (len(areas) * len(ages))),
        age_column(ages * len(areas), labels=age_labels(ages, open_ended=True) * len(areas)),
        *(
            Column(sex, _(name), result.base[:, n].ravel(), 0, meaning=meaning)
            for n, (sex, name) in enumerate(_SEXES.items())
        ),
    ]
    columns[1] = columns[1]._replace(meaning=_("el año de la fecha base."))
    use = use_for(len(areas)) if areas[1:] else "export"
    return Table("poblacion", _("POBLACIÓN BASE DE CADA ÁREA"), columns, use=use)


def _warnings(result: Result) -> list[str]:
    before, after = (p[..., :2].sum(axis=(1, 2)) for p in (result.corrected, result.with_children))
    far = np.flatnonzero(np.abs(after - before) > MOST_CHILD_CHANGE * before).tolist()
    if not far:
        return []
    if any(areas := result.census.areas):
        text = N_(
            "Los menores de 10 años cambian más de un 20 % en {areas}. Todas las áreas reciben la "
            "fecundidad y la mortalidad de {key:ninos}, que quizá no son las suyas."
        )
        return [Message("ninos-muy-distintos", text, areas=first_names([areas[n] for n in far]))]
    text = N_(
        "Los menores de 10 años pasan de {before:.0f} a {after:.0f}, más de un 20 % de cambio; "
        "revise la fecundidad y la mortalidad de {key:ninos}."
    )
    return [Message("ninos-muy-distintos", text, before=before[0], after=after[0])]


def _conventions(data: Input, areas: int) -> list[str]:
    notes = []
    if data.given("omision", "omision_hombres"):
        notes.append(_("La omisión es un porcentaje de la población verdadera, no de la censada."))
    if children := data.ninos:
        notes.append(
            _(
                "Los menores de 10 años son los hijos sobrevivientes de las mujeres, ya corregidas "
                "(método BASEPOP). Reemplazan a los censados, y se supone que no migraron aparte."
            )
        )
        if children.e0_hombres:
            text = _("La mortalidad es la de las tablas modelo {family}.")
            notes.append(text.format(family=FAMILIES[children.modelo]))
        if areas > 1:
            notes.append(_("Todas las áreas reciben la misma fecundidad y la misma mortalidad."))
    if data.final_date == data.anio:
        notes.append(_("La población queda en la fecha del censo, {}.").format(shown(data.anio)))
    else:
        text = _("La población se llevó de {census} a {base}, con igual tasa en todas las edades.")
        notes.append(text.format(census=shown(data.anio), base=shown(data.final_date)))
    return notes + unlisted(areas)


def _charts(result: Result) -> list[Chart]:
    counted, base, ages = result.census.counts.sum(0), result.base.sum(0), result.census.ages
    sides = [Series(_(name), ages, base[n]) for n, name in enumerate(_SEXES.values())]
    changes = [
        Series(_(name), ages, _change(base[n], counted[n]), "marked")
        for n, name in enumerate(_SEXES.values())
    ]
    return [
        Chart(_("Pirámide de la población base"), _("Edad"), _("Personas"), sides, "pyramid"),
        Chart(_("Cambio respecto del censo"), _("Edad"), _("Porcentaje"), changes, y_span=(0, 1)),
    ]


def report(data: Input, result: Result) -> Report:
    return Report(
        _("POBLACIÓN BASE"),
        data.titulo,
        [*_summaries(data, result), _by_age(result), _population(data, result)],
        conventions=_conventions(data, len(result.base)),
        warnings=_warnings(result),
        charts=lambda: _charts(result),
    )
