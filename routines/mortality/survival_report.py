"""The listing that orphanhood and widowhood share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

import numpy as np

from routines.core.age_column import age_column
from routines.core.headlines import Headline
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.methods import ADVICE
from routines.core.report import Chart, Column, Dated, Figure, Report, Series, Table, Values
from routines.core.text import age_labels
from routines.models import coale_demeny
from routines.models.adult_survival import Survival
from routines.models.coefficients import Floats
from routines.models.proportions import wilson_interval
from routines.mortality.columns import ADULT, DATE
from routines.mortality.dated_levels import (
    LAST_AGREEING_LEVEL,
    date_column,
    edition_warning,
    level_column,
    level_warnings,
    most_misleading,
    rows_warning,
)
from routines.mortality.surveys import Orphans, SurveyInput
from routines.mortality.survival_present import LOW_MORTALITY, equivalent, present_report

Data = TypeVar("Data", bound=SurveyInput)
ADULT_GAP = 0.20
"""Wider than the children's, since here the two methods also differ in their estimator."""


_HEADLINE = partial(Headline, table="estimaciones", row={"edad": 30})
_SURVIVAL = N_("La sobrevivencia estimada con los informantes de 30-34 años.")
HEADLINES = [
    _HEADLINE("sobrevivencia", N_("Sobrevivencia"), _SURVIVAL, source="sobrevivencia", decimals=4),
    _HEADLINE("anio", N_("Año"), DATE, source="anio", decimals=1),
]


def ratio_columns(n: Values, heading: str, ratios: Floats, proportion: Column) -> list[Column]:
    """What follows the counts in every method's listing."""
    age = _("la edad N que entra en la probabilidad de sobrevivir de la fila.")
    ratio = _("la probabilidad de sobrevivir de la edad del divisor a la del dividendo.")
    return [
        Column("n", "N", n, meaning=age),
        proportion,
        Column("sobrevivencia", heading, ratios, 4, meaning=ratio),
    ]


def orphan_columns(table: Orphans, heading: str) -> list[Column]:
    """The orphaned, the rest, and the latter's proportion under that heading."""
    share = _("la proporción de no huérfanos en el grupo que empieza en esa edad.")
    dead = _("las personas cuya madre o padre, según la rutina, ha muerto.")
    alive = _("las personas cuya madre o padre, según la rutina, vive.")
    return [
        Column("huerfanos", "HUER", table.huerfanos, meaning=dead),
        Column("no_huerfanos", "NHUER", table.no_huerfanos, meaning=alive),
        Column("proporcion", heading, table.not_orphaned, 4, meaning=share),
    ]


def out_of_range(name: str, age: float, limits: tuple[int, int]) -> list[str]:
    """Warns of a mean age that the coefficients were not made for."""
    low, high = limits
    if low <= age <= high:
        return []
    template = N_(
        "{name} ({age:.2f}) está fuera del rango de los coeficientes ({low} a {high} años): las "
        "estimaciones son extrapolaciones."
    )
    return [Message("extrapolacion", template, name=name, age=age, low=low, high=high)]


def rising_warning(ages: Sequence[int], alive: Floats, cases: Floats, who: str) -> list[str]:
    """Where more relatives are alive than in the group before, by more than chance."""
    if not (alive[1:] > alive[:-1]).any():
        return []
    low, high = wilson_interval(alive, cases)
    return rows_warning(
        age_labels(ages, open_ended=False)[1:],
        low[1:] > high[:-1],
        "proporcion-sube",
        "En {groups} la proporción con {who} es mayor que en el grupo anterior. El método supone "
        "que baja con la edad: revise los datos, y si hubo migración o una crisis de mortalidad.",
        who=who,
    )


def add_orphanhood_notes(made: Report, data: SurveyInput, table: Orphans) -> None:
    made.warnings += rising_warning(table.edad, table.not_orphaned, table.cases, "progenitor vivo")
    if data.is_present:
        adoption = N_("En los menores de 15 años, la adopción suele ocultar parte de la orfandad.")
        made.remarks += [Message("adopcion", adoption)] * (table.edad[0] < 15)
        made.remarks.append(Message("vih", "El método no sirve donde el VIH es frecuente."))


def _q45_15(family: str, sex: str, levels: Floats) -> Floats:
    model = coale_demeny.levels(family, sex)
    fifteen, sixty = (model.survivors[:, coale_demeny.DETAILED_AGES.index(x)] for x in (15, 60))
    return coale_demeny.value_at(levels, 1 - sixty / fifteen)


def _edition_warnings(
    found: Survival, present: Callable[[], Survival], by_family: dict[str, Floats]
) -> list[str]:
    """One warning is enough, from the first family that misleads."""
    for family, levels in by_family.items():
        if (levels > LAST_AGREEING_LEVEL).any():
            old = _q45_15(family, found.sex, np.minimum(levels, coale_demeny.INDIRECT_LEVELS[-1]))
            today = present()
            new = equivalent(today, family).q45_15
            if (row := most_misleading(levels, old, new, ADULT_GAP)) is not None:
                group = age_labels(found.ages, open_ended=False)[row]
                text = edition_warning("45q15", group, family, levels[row], old[row], new[row])
                if new[row] < LOW_MORTALITY and not today.matched:
                    doubt = N_(
                        "{warning} Aun esa cifra suele errar mucho cuando es menor que 100 por mil."
                    )
                    text = Message(text.code, doubt, warning=text)
                return [text]
    return []


def survival_report(
    heading: str,
    data: Data,
    found: Survival,
    method_columns: Sequence[Column],
    figures: Sequence[Figure],
    compute: Callable[[Data], Survival],
    *,
    level_heading: str = "N.CD",
) -> Report:
    """Adds level, e(25) and date, for each family, to a method's columns."""
    labels = age_labels(found.ages, open_ended=False)
    dates = data.anio - found.dated
    estimated = found.estimated
    over = N_("En {groups} la sobrevivencia estimada es mayor que 1.")
    under = N_("En {groups} la sobrevivencia estimada no es positiva.")
    warnings = rows_warning(labels, found.ratios > 1, "sobrevivencia-mayor-que-1", over)
    warnings += rows_warning(labels, found.ratios <= 0, "sobrevivencia-no-positiva", under)
    no_date = N_("En {groups} no se puede estimar la fecha.")
    undated = rows_warning(labels, estimated & np.isnan(dates), "sin-fecha", no_date)
    brief = N_(
        "En {groups} casi no hay tiempo de exposición: lleva la fecha del estudio y dice poco."
    )
    remarks = rows_warning(labels, estimated & (found.exposure <= 0), "sin-exposicion", brief)
    if data.is_present:
        made = present_report(heading, data, found, method_columns, figures)
        made.warnings[:0] = warnings
        made.remarks[:0] = [*remarks, *undated]
        return made
    warnings += undated
    tables, lines = [], []
    by_family = {family: found.levels(family) for family in data.families}
    for family, levels in by_family.items():
        e25 = coale_demeny.value_at(levels, coale_demeny.levels(family, found.sex).expectancy(25))
        columns = [
            age_column(found.ages, "EDAD", labels),
            *method_columns,
            level_column(level_heading, levels),
            Column(
                "e25",
                "e(25)",
                e25,
                2,
                meaning=_("la esperanza de vida a los 25 años, en ese nivel."),
            ),
            date_column(dates, 1),
        ]
        title = f"Año {data.anio:g}   Modelo {family.title()}"
        tables.append(Table("estimaciones", title, columns, (), figures, {"modelo": family}))
        warnings += level_warnings(labels, levels, family)
        lines.append(Series(family.title(), dates, e25, "marked", names=labels))
    conventions = [
        f"Nivel de Coale-Demeny ({found.sex}) interpolado linealmente en la sobrevivencia.",
        "Fechas según Brass y Bamgboye.",
    ]
    if found.end_ages[estimated].max() > 80:
        conventions.append(
            "Después de los 80 años, las tablas modelo siguen una curva de Gompertz."
        )
    misleading = _edition_warnings(
        found, lambda: compute(data.model_copy(update=ADVICE)), by_family
    )
    return Report(
        heading,
        data.titulo,
        tables,
        conventions=conventions,
        remarks=remarks,
        warnings=warnings + misleading,
        advice=ADVICE if misleading else {},
        dated=lambda: (
            [
                Dated("Mortalidad adulta", "e(25)", f"{found.sex}, {line.label}", line.x, line.y)
                for line in lines
            ]
            + [
                Dated(
                    *ADULT, f"{found.sex}, {name.title()}", dates, _q45_15(name, found.sex, levels)
                )
                for name, levels in by_family.items()
            ]
        ),
        charts=lambda: [
            Chart(f"Esperanza de vida a los 25 años, {found.sex}", "Año", "e(25)", lines)
        ],
    )
