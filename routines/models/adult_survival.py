"""What orphanhood and widowhood share: dating an estimate, and its place in the model tables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from routines.core.inputs import Count, FiveYearGroups
from routines.core.problems import Problem
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import age_labels
from routines.models import coale_demeny
from routines.models.coefficients import Floats, coefficients
from routines.models.dated_levels import level_column, level_warnings, rows_warning
from routines.models.mean_ages import SurveyInput, nobody

Z_RISE_PER_YEAR = 0.028
"""How Z(x) goes on past the last age of Manual X's table 88."""


class Orphans(FiveYearGroups):
    PARTIAL = True
    COUNTS = ("no_huerfanos", "huerfanos", "nacimientos")

    no_huerfanos: list[Count]
    huerfanos: list[Count]
    nacimientos: list[Count] | None = None

    def rules(self) -> Iterator[Problem]:
        yield from nobody(self, "no_huerfanos", "huerfanos")
        if self.nacimientos is not None and not (len(self.edad) == 7 and any(self.nacimientos)):
            yield Problem(
                ("nacimientos",),
                "la edad media pide los nacimientos de los siete grupos de 15 a 49 años, y "
                "alguno mayor que 0.",
            )

    @property
    def not_orphaned(self) -> Floats:
        return np.array(self.no_huerfanos) / np.add(self.no_huerfanos, self.huerfanos)


def standard_function(age: ArrayLike) -> Floats:
    """Z(x) of Brass and Bamgboye."""
    ages, z = coefficients("time_function").T
    x = np.asarray(age, dtype=float)
    return np.asarray(np.interp(x, ages, z) + Z_RISE_PER_YEAR * np.maximum(0, x - ages[-1]))


def years_before_survey(
    exposure: Floats, surviving: Floats, age_reached: Floats, starting_age: float
) -> Floats:
    correction = (
        0.3333 * np.log(surviving) + standard_function(age_reached) + 0.0037 * (27 - starting_age)
    )
    return np.asarray(exposure / 2 * (1 - correction))


class Survival(NamedTuple):
    """The estimates of one method, by the respondents' age group."""

    sex: str
    """Of those whose survival is estimated."""
    ages: list[int]
    base_age: float
    end_ages: Floats
    ratios: Floats
    """NaN in a row that the method gives no estimate for."""
    exposure: Floats
    years_ago: Floats

    @property
    def dated(self) -> Floats:
        """Years before the survey: 0 where exposure is too short, NaN where the formula fails."""
        usable = np.isfinite(self.years_ago) & (self.years_ago >= 0)
        usable &= self.years_ago <= self.exposure
        found = np.where(self.exposure <= 0, 0.0, np.where(usable, self.years_ago, np.nan))
        return np.where(np.isnan(self.ratios), np.nan, found)

    def levels(self, family: str) -> Floats:
        model = coale_demeny.levels(family, self.sex)
        base = model.at(self.base_age)
        pairs = zip(self.ratios, self.end_ages, strict=True)
        return np.array(
            [coale_demeny.level_of(ratio, model.at(age) / base) for ratio, age in pairs]
        )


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
        lines.append(Series(family.title(), dates, e25, "marked"))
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
        charts=lambda: [
            Chart(f"Esperanza de vida a los 25 años, {found.sex}", "Año", "e(25)", lines)
        ],
    )
