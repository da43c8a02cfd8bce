"""Spouses' survival from the proportions widowed, after Hill and Trussell."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

from routines.core.inputs import FiveYearGroups
from routines.core.language import N_, _
from routines.core.layouts import ColumnValues, Layout, layout_of_datos
from routines.core.messages import Message
from routines.core.options import with_options
from routines.core.problems import Document, Problem, problem
from routines.core.questions import About
from routines.core.report import Column, Figure, Report
from routines.core.routine import Routine
from routines.models.adult_survival import Survival, years_before_survey
from routines.models.coefficients import Floats, rows_for
from routines.models.proportions import interval_of_sum
from routines.mortality.level_help import LEVEL_AND_DATE
from routines.mortality.surveys import WithMarriageAges, nobody
from routines.mortality.survival_present import low_mortality
from routines.mortality.survival_report import (
    HEADLINES,
    out_of_range,
    ratio_columns,
    rising_warning,
    survival_report,
)

USUAL_MARRIAGE_AGES = (15, 32)
"""Our bounds for a warning; the regression states none."""
FIRST_N = 25
_SMAM_KEYS = ("smam_mujeres", "smam_hombres")


class Respondents(NamedTuple):
    spouses: str
    coefficient_table: str
    years_to_n: int
    """From the lower bound of the respondents' group to the age N of the estimate."""
    at_low_mortality: str
    """The warning, with the error in 45q15 on widowhood simulated from WPP 2019."""


WOMEN = Respondents(
    "hombres",
    "widowhood_male_survival",
    5,
    N_(
        "En {groups} 45q15 es menor que 0.10, y el método no se hizo para mortalidad tan baja: con "
        "viudez simulada suele exagerarla, hasta en un 30%, mucho más de lo que dice el intervalo. "
        "Prefiera el registro de defunciones."
    ),
)
MEN = Respondents(
    "mujeres",
    "widowhood_female_survival",
    0,
    N_(
        "En {groups} 45q15 es menor que 0.10, y el método no se hizo para mortalidad tan baja: con "
        "viudez simulada la subestima en más de la mitad, mucho más de lo que dice el intervalo. "
        "Prefiera el registro de defunciones."
    ),
)


class Widowed(FiveYearGroups):
    """COUNTS names the columns: not widowed, then widowed."""

    LAST = 55
    PARTIAL = True
    WHO: ClassVar[Respondents]

    @property
    def n(self) -> Floats:
        return np.array(self.edad, dtype=float) + self.WHO.years_to_n

    @property
    def not_widowed(self) -> Floats:
        spouse_alive, widowed = (np.array(getattr(self, key)) for key in self.COUNTS)
        return np.asarray(spouse_alive / (spouse_alive + widowed))

    @property
    def cases(self) -> Floats:
        return np.asarray(np.add(*(getattr(self, key) for key in self.COUNTS)), dtype=float)

    def rules(self) -> Iterator[Problem]:
        yield from nobody(self, *self.COUNTS)
        if self.n[-1] < FIRST_N:
            first = FIRST_N - self.WHO.years_to_n
            template = N_("termina en {last}; agregue grupos desde {first}.")
            yield problem(("edad",), "faltan-grupos", template, last=self.edad[-1], first=first)


class WidowhoodInput(WithMarriageAges):
    datos: Widowed

    def rules(self) -> Iterator[Problem]:
        return self.marriage_age_rules()


def about_for(respondents: str, spouses: str) -> About:
    return About(
        N_("La sobrevivencia de {spouses} desde los 20 años.").format(spouses=spouses),
        N_(
            "{respondents} por edad, según viva o no su primer cónyuge; y la edad media a la "
            "primera unión (SMAM) de cada sexo: SMAM(F) es la de las mujeres y SMAM(M), la de "
            "los hombres."
        ).format(respondents=respondents),
        N_(
            "La mortalidad de los cónyuges es la de toda la población, no depende de la de quien "
            "responde, y cambió de forma pareja. Se informa sobre el primer cónyuge, aunque haya "
            "habido otros."
        ),
        N_(
            "- NV: la proporción cuyo primer cónyuge vive.\n"
            "- L(N)/L(20): la probabilidad de vivir de los 20 a los N años.\n"
        )
        + LEVEL_AND_DATE,
        N_("Naciones Unidas (1983), Manual X, págs. 110-117."),
    )


def routine(
    model: type[WidowhoodInput], heading: str, about: About
) -> Routine[WidowhoodInput, Survival]:
    """The routine for one sex of respondents."""
    return Routine(
        model,
        compute,
        partial(report, heading),
        table=partial(_table, model),
        tables=["estimaciones"],
        headlines=HEADLINES,
        about=about,
    )


def _table(model: type[WidowhoodInput]) -> Layout:
    layout = layout_of_datos(model)
    return layout._replace(settings=[*layout.settings, *_SMAM_KEYS], document=_document)


def _document(columns: ColumnValues, options: Document) -> Document:
    """The user's own table of single people wins over the mean ages that the table gave."""
    document = with_options({"datos": columns}, options)
    if "solteria" in document:
        return {key: value for key, value in document.items() if key not in _SMAM_KEYS}
    return document


def compute(data: WidowhoodInput) -> Survival:
    table, who = data.datos, data.datos.WHO
    women, men = data.marriage_ages()
    a, b, c, d = rows_for(who.coefficient_table, table.n).T
    ratios = np.where(table.n >= FIRST_N, a + b * women + c * men + d * table.not_widowed, np.nan)
    respondents, spouses = (women, men) if who is WOMEN else (men, women)
    exposure = np.array(table.edad) + 2.5 - respondents
    years_ago = years_before_survey(exposure, table.not_widowed, spouses + exposure, spouses)
    term = (d, table.not_widowed, table.cases)
    limits = interval_of_sum(ratios, term) if data.is_present else None
    return Survival(who.spouses, table.edad, 20, table.n, ratios, exposure, years_ago, limits)


def report(heading: str, data: WidowhoodInput, result: Survival) -> Report:
    table = data.datos
    meanings = (
        _("las personas cuyo primer cónyuge vive."),
        _("las personas cuyo primer cónyuge ha muerto."),
    )
    share = _("la proporción con primer cónyuge vivo en el grupo que empieza en N-5.")
    columns = [
        Column(key, key.replace("_", " ").upper(), getattr(table, key), meaning=meaning)
        for key, meaning in zip(table.COUNTS, meanings, strict=True)
    ]
    proportion = Column("proporcion", "NV(N-5)", table.not_widowed, 4, meaning=share)
    columns += ratio_columns(table.n.astype(int), "L(N)/L(20)", result.ratios, proportion)
    women, men = data.marriage_ages()
    figures = [
        Figure("smam_mujeres", "SMAM(F)=", women, 3),
        Figure("smam_hombres", "SMAM(M)=", men, 3),
    ]
    made = survival_report(heading, data, result, columns, figures, compute)
    made.warnings += low_mortality(data, result, table.WHO.at_low_mortality)
    made.warnings += rising_warning(table.edad, table.not_widowed, table.cases, "cónyuge vivo")
    origin = "calculados por el método de Hajnal" if data.solteria else "dados"
    made.conventions.insert(0, f"Regresión de Hill y Trussell; SMAM {origin}.")
    if table.WHO is MEN:
        made.conventions.append("En los hombres, NV es la proporción del grupo de N a N+4 años.")
    if table.n[0] < FIRST_N:
        template = N_("Las filas con N menor que {first} no tienen coeficientes.")
        made.remarks.append(Message("filas-sin-coeficientes", template, first=FIRST_N))
    made.warnings[:0] = [
        *data.marriage_age_warnings(),
        *out_of_range("El SMAM de las mujeres", women, USUAL_MARRIAGE_AGES),
        *out_of_range("El SMAM de los hombres", men, USUAL_MARRIAGE_AGES),
    ]
    return made
