"""Orphanhood and widowhood under the present-day method: each estimate as a dated 45q15."""

from collections.abc import Sequence

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import N_
from routines.core.report import Chart, Column, Dated, Figure, Report, Table
from routines.core.text import age_labels
from routines.models.adult_survival import AdultFit, Survival
from routines.models.equivalents import STANDARD_E0, adult_equivalent, adult_standard
from routines.models.model_tables import EDITION, FAMILIES
from routines.mortality.columns import ADULT
from routines.mortality.dated_levels import CHANCE_ALONE, Interval, date_column, rows_warning
from routines.mortality.surveys import SurveyInput

_MEANING = "la probabilidad de morir entre los 15 y los 60 años que equivale a esa sobrevivencia."
LOW_MORTALITY = 0.10
"""Our bound: under this 45q15 the method failed on orphanhood simulated from WPP 2019."""
TIMAEUS_FAILS = N_(
    "En {groups} 45q15 es menor que 0.10, y el método no se hizo para mortalidad tan baja: con "
    "orfandad materna simulada la subestima en torno al 30%, mucho más de lo que dice el "
    "intervalo. Prefiera el registro de defunciones."
)


def equivalent(found: Survival, family: str) -> AdultFit:
    """The 45q15 and 35q15 that each survival ratio implies in that family."""
    if found.matched:
        return found.matched[family]
    assert found.limits
    standard, (worst, best) = adult_standard(family, found.sex), found.limits
    value, low, high = adult_equivalent(
        standard, np.array([found.ratios, best, worst]), found.base_age, found.end_ages
    )
    q35_15 = adult_equivalent(standard, found.ratios, found.base_age, found.end_ages, 50)
    return AdultFit(found.ratios, value, np.where(best >= 1, 0.0, low), high, q35_15)


def low_mortality(data: SurveyInput, found: Survival, template: str) -> list[str]:
    """Warns of the groups whose 45q15 is too low for the method."""
    if not data.is_present:
        return []
    low = np.any([equivalent(found, f).q45_15 < LOW_MORTALITY for f in data.families], axis=0)
    labels = age_labels(found.ages, open_ended=False)
    return rows_warning(labels, low, "mortalidad-muy-baja", template)


def present_report(
    heading: str,
    data: SurveyInput,
    found: Survival,
    method_columns: Sequence[Column],
    figures: Sequence[Figure],
) -> Report:
    labels = age_labels(found.ages, open_ended=False)
    dates = data.anio - found.dated
    fits = {family: equivalent(found, family) for family in data.families}
    by_family = {family: Interval(f.q45_15, f.low, f.high) for family, f in fits.items()}
    # The counts give way to the interval, so that the listing fits the screen.
    counts, middle, survival = method_columns[:2], method_columns[2:-1], method_columns[-1]
    age = age_column(found.ages, "EDAD", labels)
    tables, warnings = [Table("datos", "Datos básicos", [age, *counts], use="printer")], []
    unmatched = N_(
        "En {groups} ninguna tabla del modelo {model} da esa sobrevivencia: no hay 45q15."
    )
    if found.matched:
        unmatched = N_(
            "En {groups} ninguna tabla del modelo {model} da esa proporción: no hay 45q15."
        )
    for family, q in by_family.items():
        columns = [
            age,
            *(column._replace(heading=None) for column in counts),
            *middle,
            survival._replace(values=fits[family].ratios),
            date_column(dates, 1),
            *q.columns("q45_15", "45q15", _MEANING, 4),
            Column("q35_15", None, fits[family].q35_15, 4),
        ]
        title = f"Año {data.anio:g}   Modelo {FAMILIES[family]}"
        tables.append(Table("estimaciones", title, columns, (), figures, {"modelo": family}))
        lacking = found.estimated & ~((found.ratios <= 0) | (found.ratios > 1)) & np.isnan(q.value)
        warnings += rows_warning(
            labels, lacking, "fuera-del-modelo", unmatched, model=FAMILIES[family]
        )
    conversion = (
        f"La sobrevivencia y 45q15 se leen en esa tabla de {found.sex}; un límite del intervalo "
        "queda sin valor si cae fuera de las tablas (e0 de 20 a 100 años)."
        if found.matched
        else f"45q15 por el sistema logito, con la tabla de {found.sex} de e0 = {STANDARD_E0} "
        "como estándar."
    )
    alone = len(by_family) == 1
    return Report(
        heading,
        data.titulo,
        tables,
        conventions=[
            *data.method_note(),
            f"{conversion} Edición: {EDITION}.",
            "Fechas según Brass y Bamgboye.",
            CHANCE_ALONE,
        ],
        warnings=warnings,
        dated=lambda: [
            Dated(*ADULT, f"{found.sex}, {FAMILIES[family]}", dates, q.value)
            for family, q in by_family.items()
        ],
        charts=lambda: [
            Chart(
                f"Probabilidad de morir de 15 a 60 años, {found.sex}",
                "Año",
                "45q15 por mil",
                [q.series(FAMILIES[f], dates, labels, alone) for f, q in by_family.items()],
            )
        ],
    )
