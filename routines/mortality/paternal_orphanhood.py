"""Adult male mortality from paternal orphanhood, by Brass's weights or Timæus (menu 2.5)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from routines.core.language import N_
from routines.core.problems import Problem, problem
from routines.core.questions import About
from routines.core.report import Figure, Report
from routines.core.routine import Routine
from routines.models import timaeus
from routines.models.adult_survival import Survival, years_before_survey
from routines.models.coefficients import Floats, rows_for
from routines.models.timaeus import GESTATION_YEARS, LAST_FATHERS_N, previous
from routines.mortality.level_help import LEVEL_AND_DATE
from routines.mortality.surveys import MeanAge, Orphans, WithMarriageAges, orphans_table
from routines.mortality.survival_present import TIMAEUS_FAILS, low_mortality
from routines.mortality.survival_report import (
    HEADLINES,
    add_orphanhood_notes,
    orphan_columns,
    out_of_range,
    ratio_columns,
    survival_report,
)

TABULATED_MEAN_AGES = (28, 44)
OLDER_FATHERS = 36


class Input(WithMarriageAges):
    edad_media_padres: MeanAge | None = None
    edad_media_madres: MeanAge | None = None
    datos: Orphans

    def beyond_1985(self) -> str:
        return super().beyond_1985() or self.datos.beyond_1985()

    def rules(self) -> Iterator[Problem]:
        if len(self.datos.edad) < 2:
            template = N_("tiene un solo grupo; el método pide dos seguidos.")
            yield problem(("datos", "edad"), "un-solo-grupo", template)
        elif self.is_present and self.datos.edad[0] >= LAST_FATHERS_N:
            template = N_("empieza en 40; el método actual pide grupos desde 35 o antes.")
            yield problem(("datos", "edad"), "grupos-tardios", template)
        if self.edad_media_padres is not None:
            return
        if self.edad_media_madres is None and self.datos.nacimientos is None:
            yield problem(
                ("edad_media_padres",),
                "falta-edad-media",
                "falta; indíquela, o dé {key:edad_media_madres} (o {key:datos.nacimientos}) y los "
                "SMAM.",
            )
        else:
            yield from self.marriage_age_rules()

    @property
    def mean_age(self) -> float:
        """Given, or the mothers' mean age plus the gap between the sexes at marriage."""
        if self.edad_media_padres is not None:
            return self.edad_media_padres
        mothers = self.edad_media_madres or self.datos.mothers_mean_age
        women, men = self.marriage_ages()
        return mothers + men - women


def weights(n: Floats, mean_age: float) -> Floats:
    """W(N), linear in the mean age between columns and beyond the first and last."""
    name, first = ("37_5", 36) if mean_age > OLDER_FATHERS else ("32_5", 28)
    table = rows_for(f"paternal_weights_from_{name}", n)
    left = min(max(int(mean_age - first), 0), table.shape[1] - 2)
    return table[:, left] + (mean_age - first - left) * (table[:, left + 1] - table[:, left])


def compute(data: Input) -> Survival:
    columns, mean_age = data.datos, data.mean_age
    if data.is_present:
        return timaeus.fathers(columns.edad, columns.not_orphaned, columns.cases, mean_age)
    n = np.array(columns.edad, dtype=float)
    alive, weight = columns.not_orphaned, weights(n, mean_age)
    ratios = weight * previous(alive) + (1 - weight) * alive
    with_father = np.array(columns.no_huerfanos)
    everyone = with_father + columns.huerfanos
    pooled = (with_father + previous(with_father)) / (everyone + previous(everyone))
    exposure = n + GESTATION_YEARS
    years_ago = years_before_survey(exposure, pooled, mean_age + n, mean_age - GESTATION_YEARS)
    base = 37.5 if mean_age > OLDER_FATHERS else 32.5
    return Survival("hombres", columns.edad, base, base + 2.5 + n, ratios, exposure, years_ago)


def report(data: Input, result: Survival) -> Report:
    base = result.base_age
    ratio = "l(35+N)/l(35)" if data.is_present else f"l({base + 2.5:g}+N)/l({base})"
    orphaned, others, proportion = orphan_columns(data.datos, "NH(N)")
    columns = [others, orphaned, *ratio_columns(result.ages, ratio, result.ratios, proportion)]
    figure = Figure("edad_media_padres", "Edad media de los padres :", data.mean_age, 2)
    heading = "MORTALIDAD ADULTA MASCULINA POR ORFANDAD PATERNA"
    made = survival_report(
        heading, data, result, columns, [figure], compute, level_heading="N.C.D."
    )
    origin = "dada" if data.edad_media_padres else "= la de las madres + SMAM(M) - SMAM(F)"
    method = f"Ponderadores de Brass desde los {base} años"
    if data.is_present:
        method = "Regresión de Timæus (1992), que llega hasta N = 40"
        if result.ages[0] == 5:
            made.conventions.append(
                "Para N = 10 se usan los coeficientes que da el programa de Timæus: los que "
                "circulan subestiman la sobrevivencia en 0.04."
            )
    made.warnings += low_mortality(data, result, TIMAEUS_FAILS)
    add_orphanhood_notes(made, data, data.datos)
    made.conventions[:0] = [
        f"{method}; edad media {origin}.",
        "Cada estimación usa un grupo y el anterior: la primera fila no tiene.",
    ]
    made.warnings[:0] = out_of_range(
        "La edad media de los padres", data.mean_age, TABULATED_MEAN_AGES
    )
    if data.edad_media_padres is None:
        made.warnings[:0] = data.marriage_age_warnings()
    return made


ABOUT = About(
    N_(
        "La sobrevivencia de los hombres adultos desde los 32.5 años, o desde los 37.5 si la "
        "edad media de los padres pasa de 36."
    ),
    N_(
        "Personas de 15 a 49 años con padre vivo y con padre muerto; y la edad media de los padres."
    ),
    N_(
        "La mortalidad de los padres es la de todos los hombres, no depende de la de sus hijos, "
        "y cambió de forma pareja. Los hijos saben si su padre vive."
    ),
    N_(
        "- NHUER y HUER: no huérfanos y huérfanos. N: la edad entre este grupo y el anterior.\n"
        "- NH(N): la proporción con padre vivo.\n"
        "- l(35+N)/l(32.5): la probabilidad de vivir entre esas edades; usa dos grupos seguidos.\n"
    )
    + LEVEL_AND_DATE,
    N_("Naciones Unidas (1983), Manual X, págs. 102-107."),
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
