"""Adult female mortality from maternal orphanhood, after Hill and Trussell or Timæus (menu 2.4)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from routines.core.problems import Problem
from routines.core.report import Column, Figure, Report
from routines.core.routine import Routine
from routines.indirect.surveys import MeanAge, Orphans, SurveyInput, orphans_table
from routines.indirect.survival_report import add_orphanhood_notes, out_of_range, survival_report
from routines.models import timaeus
from routines.models.adult_survival import Survival, years_before_survey
from routines.models.coefficients import rows_for

USUAL_MEAN_AGES = (22, 30)
"""The span of Manual X's maternal weights; the regression states none of its own."""


class Input(SurveyInput):
    edad_media_madres: MeanAge | None = None
    datos: Orphans

    def beyond_1985(self) -> str:
        return super().beyond_1985() or self.datos.beyond_1985()

    def rules(self) -> Iterator[Problem]:
        if self.edad_media_madres is None and self.datos.nacimientos is None:
            yield Problem(
                ("edad_media_madres",), "falta; indíquela, o agregue la columna datos.nacimientos."
            )

    @property
    def mean_age(self) -> float:
        return self.edad_media_madres or self.datos.mothers_mean_age


def compute(data: Input) -> Survival:
    n = np.array(data.datos.edad) + 5.0
    mean_age, alive = data.mean_age, data.datos.not_orphaned
    if data.is_present:
        return timaeus.mothers(data.datos.edad, alive, data.datos.cases, mean_age)
    a, b, c = rows_for("maternal_hill_trussell", n).T
    years_ago = years_before_survey(n - 2.5, alive, mean_age + n - 2.5, mean_age)
    ratios = a + b * mean_age + c * alive
    return Survival("mujeres", data.datos.edad, 25, 25 + n, ratios, n - 2.5, years_ago)


def report(data: Input, result: Survival) -> Report:
    columns = [
        Column("huerfanos", "HUER", data.datos.huerfanos),
        Column("no_huerfanos", "NHUER", data.datos.no_huerfanos),
        Column("n", "N", [age + 5 for age in result.ages]),
        Column("proporcion", "NH(N-5)", data.datos.not_orphaned, 4),
        Column("sobrevivencia", "l(25+N)/l(25)", result.ratios, 4),
    ]
    figure = Figure("edad_media_madres", "Edad media de las madres :", data.mean_age, 2)
    heading = "MORTALIDAD ADULTA FEMENINA A PARTIR DE ORFANDAD MATERNA"
    made = survival_report(heading, data, result, columns, [figure], compute)
    origin = "dada" if data.edad_media_madres else "calculada con los nacimientos, menos medio año"
    author = "Timæus (1992)" if data.is_present else "Hill y Trussell"
    made.conventions.insert(0, f"Regresión de {author}; edad media {origin}.")
    add_orphanhood_notes(made, data, data.datos)
    made.warnings[:0] = out_of_range("La edad media de las madres", data.mean_age, USUAL_MEAN_AGES)
    return made


ROUTINE = Routine(Input, compute, report, table_for=partial(orphans_table, Input))
