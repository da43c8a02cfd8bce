"""Child mortality from children ever born and surviving, after Brass (menu 2.3)."""

from functools import partial

import numpy as np

from routines.core.age_column import age_column
from routines.core.headlines import Headline
from routines.core.language import N_, _
from routines.core.layouts import Layout, layout_of_datos
from routines.core.messages import Message
from routines.core.methods import ADVICE
from routines.core.problems import Document, refusal
from routines.core.questions import About
from routines.core.report import Chart, Column, Dated, Figure, Report, Series, Table
from routines.core.routine import Chain, Routine
from routines.core.text import age_labels
from routines.models import coale_demeny
from routines.models.equivalents import child_equivalent
from routines.models.group_model import MORTALITY_KEYS
from routines.models.model_tables import FAMILIES
from routines.mortality import child_present
from routines.mortality.child_estimates import Data, Estimates, Input, Parities, Result, compute
from routines.mortality.columns import DATE
from routines.mortality.dated_levels import (
    LAST_AGREEING_LEVEL,
    date_column,
    edition_warning,
    level_column,
    level_warnings,
    most_misleading,
    rows_warning,
)
from routines.mortality.surveys import UN_FAMILIES


def _basic_data(table: Data | Parities, key: str, title: str) -> Table:
    counts = {
        "mujeres": ("mujeres", _("el número de mujeres.")),
        "nacidos_vivos": ("nac. vivos", _("los hijos que han tenido, nacidos vivos.")),
        "sobrevivientes": ("act. vivos", _("los hijos que siguen vivos.")),
    }
    columns = [age_column(table.edad, labels=age_labels(table.edad, open_ended=False))]
    for name, (heading, meaning) in counts.items():
        if values := getattr(table, name, None):
            columns.append(Column(name, heading, values, meaning=meaning))
    return Table(key, title, columns, use="printer")


def _estimates(data: Input, result: Result, found: Estimates) -> Table:
    ages, present = data.datos.edad, data.is_present
    group = _("el grupo de edad de las madres: 1 es 15-19, 2 es 20-24, etc.")
    dead = _("la proporción de fallecidos entre los hijos nacidos vivos.")
    dying = _("la probabilidad de morir entre el nacimiento y la edad X.")
    by_two = _("la probabilidad de morir antes de 2 años, en ese nivel.")
    columns = [
        Column("edad", None, ages),
        Column("grupo", "I", [(age - 10) // 5 for age in ages], meaning=group),
        Column("proporcion_fallecidos", "D(I)", result.proportions_dead, 5, meaning=dead),
        Column(
            "x", "X", found.child_ages, meaning=_("la edad de los hijos a la que se refiere Q(x).")
        ),
        Column("qx", "Q(x)", found.q, 5, meaning=dying),
        *([] if present else [level_column("N.CD", found.levels, above="99.99")]),
        date_column(found.dates, 2),
        Column(
            "q1",
            "Q1eq",
            found.q1,
            5,
            meaning=_("la probabilidad de morir antes de 1 año, en ese nivel."),
        ),
        Column("q2", None if present else "Q2eq", found.q2, 5, meaning=by_two),
    ]
    if present:
        meaning = _("la probabilidad de morir antes de 5 años, en la tabla modelo con esa Q(x).")
        columns += found.q5.columns("q5", "Q5eq", meaning, 5)
    figures = [
        Figure("p1_p2", "p1/p2=", result.ratios[0], 4),
        Figure("p2_p3", "p2/p3=", result.ratios[1], 4),
    ]
    authors = "PALLONI-HELIGMAN" if found.family in UN_FAMILIES else "COALE-TRUSSELL"
    title = f"{authors} {FAMILIES[found.family].upper()}"
    return Table("estimaciones", title, columns, (), figures, {"modelo": found.family})


def report(data: Input, result: Result) -> Report:
    ages = data.datos.edad
    labels = age_labels(ages, open_ended=False)
    tables = []
    if data.datos.nacidos_vivos:
        tables.append(_basic_data(data.datos, "datos", "Datos básicos"))
    if data.paridez:
        tables.append(_basic_data(data.paridez, "paridez", ""))
    warnings, remarks = list[str](), list[str]()
    if ages[0] == 15:
        template = N_(
            "La estimación de las mujeres de 15-19 años suele exagerar la mortalidad: no la use."
        )
        remarks.append(Message("madres-adolescentes", template))
    if max(result.ratios) >= 1:
        template = N_("p1/p2 o p2/p3 vale 1 o más: la paridez debería crecer con la edad.")
        warnings.append(Message("paridez-no-crece", template))
    for found in result.by_family:
        tables.append(_estimates(data, result, found))
        outside = level_warnings(labels, found.levels, found.family)
        # The teenagers' estimate is not to be used anyway, as a remark says.
        if ages[0] == 15 and np.isfinite(found.levels[1:]).all() and len(ages) > 1:
            remarks, outside = remarks + outside, []
        warn = partial(rows_warning, model=FAMILIES[found.family])
        impossible = N_("En {groups} q(x) cae fuera de 0 a 1 (modelo {model}).")
        undated = N_("En {groups} no se puede estimar la fecha (modelo {model}).")
        warnings += [
            *warn(labels, np.isnan(found.q), "q-imposible", impossible),
            *outside,
            *warn(labels, np.isnan(found.dates), "sin-fecha", undated),
            *warn(
                labels[1:],
                found.dates[1:] > found.dates[:-1],
                "fechas-invertidas",
                "En {groups} la fecha es posterior a la del grupo más joven (modelo {model}). El "
                "método supone fecundidad constante, y estas parideces no se ajustan a él: dude de "
                "las fechas.",
            ),
        ]
    made = Report(
        "MORTALIDAD INFANTIL Y JUVENIL",
        data.titulo,
        tables,
        conventions=[f"Sexo de los hijos: {data.sexo}. Fecha del estudio: {data.anio:g}."],
        remarks=remarks,
        warnings=warnings,
        dated=lambda: _dated(data, result),
        charts=lambda: _charts(result, labels),
    )
    if data.edad_media_madres and not set(data.families) & set(UN_FAMILIES):
        template = N_("La edad media de las madres no se usa con las familias de Coale-Demeny.")
        made.remarks.append(Message("edad-media-sin-uso", template))
    if data.is_present:
        child_present.complete(made, data, result, labels)
        return made
    made.conventions.append(
        "Multiplicadores de Trussell (Manual X); nivel interpolado linealmente en l(x)."
    )
    if misleading := _edition_warnings(data, result, labels):
        made.warnings += misleading
        made.advice = ADVICE
    return made


def _edition_warnings(data: Input, result: Result, groups: list[str]) -> list[str]:
    """One warning is enough, from the first family that misleads."""
    for found in result.by_family:
        family, levels = found.family, found.levels
        if (levels > LAST_AGREEING_LEVEL).any():
            by_level = 1 - coale_demeny.levels(family, data.sexo).survivors[:, 1]
            old = coale_demeny.value_at(
                np.minimum(levels, coale_demeny.INDIRECT_LEVELS[-1]), by_level
            )
            new = child_equivalent(family, data.sexo, found.q, found.child_ages, 1)
            if data.datos.edad[0] == 15 and np.isfinite(new[1:]).any():
                new[0] = np.nan  # The teenagers' estimate is not one to quote.
            if (row := most_misleading(levels, old, new)) is not None:
                return [
                    edition_warning("q(1)", groups[row], family, levels[row], old[row], new[row])
                ]
    return []


def _charts(result: Result, groups: list[str]) -> list[Chart]:
    lines = [
        Series(FAMILIES[e.family], e.dates, 1000 * e.q1, "marked", names=groups)
        for e in result.by_family
    ]
    return [Chart("Mortalidad infantil equivalente", "Año", "q(1) por mil", lines)]


def _dated(data: Input, result: Result) -> list[Dated]:
    children = "ambos sexos" if data.sexo == "ambos" else data.sexo
    named = [(f"{children}, {FAMILIES[e.family]}", e) for e in result.by_family]
    infants = [
        Dated("Mortalidad infantil equivalente", "q(1) por mil", label, e.dates, 1000 * e.q1)
        for label, e in named
    ]
    under_five = [
        Dated("Mortalidad en la niñez", "5q0", label, e.dates, e.q5.value) for label, e in named
    ]
    return under_five + infants if data.is_present else infants + under_five


def _table() -> Layout:
    layout = layout_of_datos(Input, template=("mujeres", "nacidos_vivos", "sobrevivientes"))
    return layout._replace(
        sources=(("nacidos_vivos", "sobrevivientes"), ("proporcion_fallecidos",)),
        always_read=["nacidos_vivos"],
    )


def _infant_mortalities(data: Input, result: Result) -> dict[str, Document]:
    if data.sexo != "ambos":
        raise refusal(
            "no-es-ambos-sexos", "MORFE2 pide la mortalidad infantil de ambos sexos; estime esa."
        )
    groups = age_labels(data.datos.edad, open_ended=False)
    starts = {}
    for found in result.by_family:
        for group, q1, date in zip(groups, found.q1.tolist(), found.dates, strict=True):
            if np.isfinite(q1):
                when = f" en {date:.1f}" if np.isfinite(date) else ""
                name, family = FAMILIES[found.family], found.family
                if family in UN_FAMILIES:
                    name, family = f"{name} (MORFE2 usará Oeste)", "oeste"
                label = f"q(1) = {q1:.5f}{when}: mujeres de {group}, modelo {name}"
                social_group = {"nombre": "1", "mortalidad_infantil": q1}
                starts[label] = {"modelo": family, "grupos": [social_group]}
    if not starts:
        raise refusal("sin-q1", "Ninguna estimación cae dentro de las tablas modelo: no hay q(1).")
    return starts


def _with_infant_mortality(document: Document, position: int, start: Document) -> Document:
    """An existing MORFE2 file, with one group's mortality taken from the start."""
    groups = list(document["grupos"])
    kept = {key: value for key, value in groups[position].items() if key not in MORTALITY_KEYS}
    groups[position] = kept | {"mortalidad_infantil": start["grupos"][0]["mortalidad_infantil"]}
    return document | {"grupos": groups}


_HEADLINE = partial(Headline, table="estimaciones", row={"edad": 25})

ABOUT = About(
    N_(
        "La probabilidad de morir en la niñez, y su tendencia en los quince años anteriores al "
        "censo."
    ),
    N_(
        "Por edad de las mujeres: hijos nacidos vivos y sobrevivientes; y las parideces de 15 a "
        "29 años."
    ),
    N_(
        "La fecundidad ha sido constante y la mortalidad cambió de forma pareja; la muerte de un "
        "hijo no depende de la edad ni de la muerte de su madre."
    ),
    N_(
        "- I: el grupo de las mujeres (1 es 15-19). D(I): la proporción de hijos fallecidos.\n"
        "- Q(x): la probabilidad de morir antes de la edad X.\n"
        "- N.CD: su nivel de Coale-Demeny; 0 y 99.99 quedan fuera de las tablas.\n"
        "- Año: la fecha a la que corresponde.\n"
        "- Q1eq y Q2eq: la probabilidad de morir antes de 1 y de 2 años en ese nivel.\n"
        "- Q5eq (método actual): la de morir antes de 5 años; inf. y sup. son su intervalo de "
        "95%, que cubre solo el azar."
    ),
    N_("Naciones Unidas (1983), Manual X, págs. 76-81."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["estimaciones"],
    table=_table,
    headlines=[
        _HEADLINE(
            "q1",
            N_("Q1eq"),
            N_("La mortalidad infantil, según las madres de 25-29 años."),
            source="q1",
            decimals=4,
        ),
        _HEADLINE("anio", N_("Año"), DATE, source="anio", decimals=1),
    ],
    chains=[
        Chain(
            "mortalidad-infantil",
            "grupos-sociales",
            "llevar q(1) a MORFE2",
            _infant_mortalities,
            _with_infant_mortality,
        )
    ],
    about=ABOUT,
)
