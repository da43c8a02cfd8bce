"""Adult female mortality from maternal orphanhood, by a regression or a model table (menu 2.4)."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Literal

import numpy as np

from routines.core.inputs import AnyCase
from routines.core.language import N_
from routines.core.messages import Message
from routines.core.problems import Problem, problem
from routines.core.questions import About
from routines.core.report import Figure, Report
from routines.core.routine import Routine
from routines.models import mothers_table, timaeus
from routines.models.adult_survival import Survival, years_before_survey
from routines.models.coefficients import rows_for
from routines.mortality.level_help import LEVEL_AND_DATE
from routines.mortality.surveys import MeanAge, Orphans, SurveyInput, orphans_table
from routines.mortality.survival_present import TIMAEUS_FAILS, low_mortality
from routines.mortality.survival_report import (
    HEADLINES,
    add_orphanhood_notes,
    orphan_columns,
    out_of_range,
    ratio_columns,
    survival_report,
)

USUAL_MEAN_AGES = (22, 30)
"""The span of Manual X's maternal weights; the regression states none of its own."""
CREDIBLE_MEAN_AGES = (20, 35)
"""Our bounds where there is no regression; every country of WPP 2019 is within them."""
_WITH_ESTIMATOR = Message("opcion-actual", "la clave {key:estimador}")
_EARLIER_MEAN_AGE = Message(
    "edad-media-de-antes",
    "La edad media de las madres debe ser la de cuando nacieron los informantes: unos 25 años "
    "antes del censo o de la encuesta.",
)


class Input(SurveyInput):
    edad_media_madres: MeanAge | None = None
    datos: Orphans
    estimador: Annotated[Literal["tabla", "timaeus"], AnyCase] | None = None

    def beyond_1985(self) -> str:
        chosen = _WITH_ESTIMATOR if self.estimador else ""
        return super().beyond_1985() or self.datos.beyond_1985() or chosen

    def rules(self) -> Iterator[Problem]:
        if self.edad_media_madres is None and self.datos.nacimientos is None:
            template = N_("falta; indíquela, o agregue la columna {key:datos.nacimientos}.")
            yield problem(("edad_media_madres",), "falta-edad-media", template)

    @property
    def mean_age(self) -> float:
        return self.edad_media_madres or self.datos.mothers_mean_age


def compute(data: Input) -> Survival:
    n = np.array(data.datos.edad) + 5.0
    mean_age, alive = data.mean_age, data.datos.not_orphaned
    if data.is_present:
        observed = data.datos.edad, alive, data.datos.cases, mean_age
        found = timaeus.mothers(*observed)
        if data.estimador == "timaeus":
            return found
        matched = {family: mothers_table.fit(family, *observed) for family in data.families}
        return found._replace(ratios=matched[data.families[0]].ratios, limits=None, matched=matched)
    a, b, c = rows_for("maternal_hill_trussell", n).T
    years_ago = years_before_survey(n - 2.5, alive, mean_age + n - 2.5, mean_age)
    ratios = a + b * mean_age + c * alive
    return Survival("mujeres", data.datos.edad, 25, 25 + n, ratios, n - 2.5, years_ago)


def report(data: Input, result: Survival) -> Report:
    *counts, proportion = orphan_columns(data.datos, "NH(N-5)")
    n = [age + 5 for age in result.ages]
    columns = [*counts, *ratio_columns(n, "l(25+N)/l(25)", result.ratios, proportion)]
    figure = Figure("edad_media_madres", "Edad media de las madres :", data.mean_age, 2)
    heading = "MORTALIDAD ADULTA FEMENINA A PARTIR DE ORFANDAD MATERNA"
    made = survival_report(heading, data, result, columns, [figure], compute)
    origin = "dada" if data.edad_media_madres else "calculada con los nacimientos, menos medio año"
    add_orphanhood_notes(made, data, data.datos)
    if result.matched:
        _add_table_notes(made, data, result, origin)
        return made
    author = "Timæus (1992)" if data.is_present else "Hill y Trussell"
    made.conventions.insert(0, f"Regresión de {author}; edad media {origin}.")
    made.remarks += [_EARLIER_MEAN_AGE] * data.is_present
    made.warnings += low_mortality(data, result, TIMAEUS_FAILS)
    made.warnings[:0] = out_of_range("La edad media de las madres", data.mean_age, USUAL_MEAN_AGES)
    return made


def _add_table_notes(made: Report, data: Input, result: Survival, origin: str) -> None:
    made.conventions.insert(
        0,
        "Estimador «tabla»: se busca la tabla modelo que da la proporción con madre viva, con la "
        f"fecundidad del polinomio de Brass; edad media {origin}.",
    )
    made.remarks.append(_EARLIER_MEAN_AGE)
    age, (low, high) = data.mean_age, CREDIBLE_MEAN_AGES
    if not low <= age <= high:
        template = N_(
            "La edad media de las madres ({age:.2f}) está fuera de lo habitual ({low} a {high} "
            "años): revísela."
        )
        made.warnings.append(Message("edad-media-rara", template, age=age, low=low, high=high))
    if data.edad_media_madres is None:
        made.warnings += low_mortality(
            data,
            result,
            "En {groups} 45q15 es menor que 0.10, y la edad media se calculó con los nacimientos "
            "de hoy. Con mortalidad tan baja, las madres de hoy suelen ser mayores que las de los "
            "informantes, y 45q15 queda corta en torno al 20%. Dé en {key:edad_media_madres} la de "
            "unos 25 años antes.",
        )


ABOUT = About(
    N_("La sobrevivencia de las mujeres adultas desde los 25 años."),
    N_(
        "Personas de 15 a 49 años con madre viva y con madre muerta; y la edad media de las madres."
    ),
    N_(
        "La mortalidad de las madres es la de todas las mujeres, no depende de la de sus hijos, "
        "y cambió de forma pareja. Nadie toma a una madre adoptiva por la suya."
    ),
    N_(
        "- HUER y NHUER: huérfanos y no huérfanos. N: la edad en que termina el grupo.\n"
        "- NH(N-5): la proporción con madre viva.\n"
        "- l(25+N)/l(25): la probabilidad de vivir de los 25 a los 25+N años.\n"
    )
    + LEVEL_AND_DATE,
    N_("Naciones Unidas (1983), Manual X, págs. 101-109."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["estimaciones"],
    table_for=partial(orphans_table, Input),
    headlines=HEADLINES,
    about=ABOUT,
)
