"""The listing that orphanhood and widowhood share."""

from collections.abc import Sequence

import numpy as np

from routines.core.report import Chart, Column, Dated, Figure, Report, Series, Table
from routines.core.text import age_labels
from routines.indirect.dated_levels import level_column, level_warnings, rows_warning
from routines.indirect.surveys import SurveyInput
from routines.models import coale_demeny
from routines.models.adult_survival import Survival


def out_of_range(name: str, value: float, limits: tuple[int, int]) -> list[str]:
    if limits[0] <= value <= limits[1]:
        return []
    return [
        f"{name} ({value:.2f}) está fuera del rango de los coeficientes ({limits[0]} a "
        f"{limits[1]} años): las estimaciones son extrapolaciones."
    ]


def survival_report(
    heading: str,
    data: SurveyInput,
    found: Survival,
    own_columns: Sequence[Column],
    figures: Sequence[Figure],
    *,
    level_heading: str = "N.CD",
) -> Report:
    """Adds level, e(25) and date, for each family, to a method's own columns."""
    labels = age_labels(found.ages, open_ended=False)
    dates = data.anio - found.dated
    estimated = ~np.isnan(found.ratios)
    warnings = [
        *rows_warning(labels, found.ratios > 1, "la sobrevivencia estimada es mayor que 1."),
        *rows_warning(labels, found.ratios <= 0, "la sobrevivencia estimada no es positiva."),
        *rows_warning(labels, estimated & np.isnan(dates), "no se puede estimar la fecha."),
    ]
    tables, lines = [], []
    for family in coale_demeny.families_of(data.modelo):
        levels = found.levels(family)
        e25 = coale_demeny.value_at(levels, coale_demeny.levels(family, found.sex).expectancy(25))
        columns = [
            Column("edad", "EDAD", found.ages, labels=labels),
            *own_columns,
            level_column(level_heading, levels),
            Column("e25", "e(25)", e25, 2),
            Column("anio", "Año", dates, 1),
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
    return Report(
        heading,
        data.titulo,
        tables,
        conventions=conventions,
        remarks=rows_warning(
            labels,
            estimated & (found.exposure <= 0),
            "casi no hay tiempo de exposición: lleva la fecha del estudio y dice poco.",
        ),
        warnings=warnings,
        dated=lambda: [
            Dated("Mortalidad adulta", "e(25)", f"{found.sex}, {line.label}", line.x, line.y)
            for line in lines
        ],
        charts=lambda: [
            Chart(f"Esperanza de vida a los 25 años, {found.sex}", "Año", "e(25)", lines)
        ],
    )
