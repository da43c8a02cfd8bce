"""The inputs that the indirect mortality routines share."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from routines.core.inputs import Count, FiveYearGroups, Number, Year
from routines.core.language import N_
from routines.core.layouts import Layout, layout_of_datos
from routines.core.messages import Keys, Message
from routines.core.methods import PRESENT, WithMethod
from routines.core.problems import Document, Problem, problem
from routines.core.remedies import USE_PRESENT
from routines.core.text import plain_choice
from routines.models import coale_demeny
from routines.models.coefficients import Floats
from routines.models.mean_ages import mean_age_of_mothers, singulate_mean_age
from routines.models.model_tables import FAMILIES, AnyFamilies

MeanAge = Annotated[Number, Field(ge=10, le=60)]
UN_FAMILIES = [family for family in FAMILIES if family not in coale_demeny.FAMILY_NAMES]
FIRST_AGE_1985 = 15


def nobody(table: FiveYearGroups, first: str, second: str) -> Iterator[Problem]:
    """The rule that a proportion needs someone in each age group."""
    for row, counts in enumerate(zip(getattr(table, first), getattr(table, second), strict=True)):
        if not any(counts):
            template = N_("{columns} valen 0; el grupo necesita casos.")
            yield problem((first, row), "grupo-sin-casos", template, columns=Keys((first, second)))


class MaritalStatus(FiveYearGroups):
    LAST = 50
    COUNTS = ("solteras", "no_solteras", "solteros", "no_solteros")

    solteras: list[Count]
    no_solteras: list[Count]
    solteros: list[Count]
    no_solteros: list[Count]

    def rules(self) -> Iterator[Problem]:
        for single in ("solteras", "solteros"):
            married = getattr(self, f"no_{single}")
            if empty := list(nobody(self, single, f"no_{single}")):
                yield from empty
            elif not any(married[-2:]):
                template = N_("vale 0 de 45 a 54 años y así no hay SMAM.")
                yield problem((f"no_{single}", 6), "sin-smam", template)
            elif not 10 <= (age := singulate_mean_age(getattr(self, single), married)) <= 60:
                template = N_(
                    "da un SMAM de {age:.1f} años; revise si las columnas están al revés."
                )
                yield problem((single,), "smam-increible", template, age=age)


class SurveyInput(WithMethod):
    modelo: AnyFamilies = "oeste"
    anio: Year

    def beyond_1985(self) -> str:
        return "las familias de las Naciones Unidas" if self.modelo in UN_FAMILIES else ""

    def _problems(self) -> list[Problem]:
        problems = super()._problems()
        if self.metodo == "1985" and (reason := self.beyond_1985()):
            template = N_("el de 1985 no admite {reason}.")
            problems.append(
                problem(("metodo",), "fuera-de-1985", template, USE_PRESENT, reason=reason)
            )
        return problems

    @property
    def families(self) -> list[str]:
        if self.modelo == "todos" and self.is_present:
            return list(FAMILIES)
        return coale_demeny.families_of(self.modelo)


class WithMarriageAges(SurveyInput):
    smam_mujeres: MeanAge | None = None
    smam_hombres: MeanAge | None = None
    solteria: MaritalStatus | None = None

    def marriage_age_rules(self) -> Iterator[Problem]:
        yield from self.together("smam_mujeres", "smam_hombres")
        yield from self.one_of("smam_mujeres", "solteria")

    def marriage_ages(self) -> tuple[float, float]:
        """SMAM of women and of men."""
        if table := self.solteria:
            return (
                singulate_mean_age(table.solteras, table.no_solteras),
                singulate_mean_age(table.solteros, table.no_solteros),
            )
        assert self.smam_mujeres is not None and self.smam_hombres is not None
        return self.smam_mujeres, self.smam_hombres

    def marriage_age_warnings(self) -> list[str]:
        """Men marry later nearly everywhere, and the M of SMAM(M) is easily read as «mujeres»."""
        women, men = self.marriage_ages()
        template = N_(
            "El SMAM de las mujeres ({women:.2f}) supera al de los hombres ({men:.2f}), lo que es "
            "raro; revise si están al revés: SMAM(F) es el femenino y SMAM(M), el masculino."
        )
        return [Message("smam-al-reves", template, women=women, men=men)] if women > men else []


class Orphans(FiveYearGroups):
    FIRST = 5
    PARTIAL = True
    COUNTS = ("no_huerfanos", "huerfanos", "nacimientos")

    no_huerfanos: list[Count]
    huerfanos: list[Count]
    nacimientos: list[Count] | None = None

    def rules(self) -> Iterator[Problem]:
        yield from nobody(self, "no_huerfanos", "huerfanos")
        if self.nacimientos is None:
            return
        if self.edad[0] == 5 and self.nacimientos[0]:
            yield problem(
                ("nacimientos", 0), "madres-ninas", "no hay madres de 5 a 9 años; ponga 0."
            )
        if not (self.edad[0] <= 15 and self.edad[-1] == 45 and any(self.nacimientos)):
            yield problem(
                ("nacimientos",),
                "nacimientos-incompletos",
                "la edad media pide los nacimientos de los siete grupos de 15 a 49 años, y "
                "alguno mayor que 0.",
            )

    @property
    def not_orphaned(self) -> Floats:
        return np.array(self.no_huerfanos) / self.cases

    @property
    def cases(self) -> Floats:
        return np.asarray(np.add(self.no_huerfanos, self.huerfanos), dtype=float)

    @property
    def mothers_mean_age(self) -> float:
        return mean_age_of_mothers(self.nacimientos or (), self.edad[0])

    def beyond_1985(self) -> str:
        return "informantes menores de 15 años" if self.edad[0] < FIRST_AGE_1985 else ""


def orphans_table(model: type[SurveyInput], options: Document) -> Layout:
    """Respondents under 15 are read only for the present-day method."""
    usual: Sequence[int] = range(FIRST_AGE_1985, Orphans.LAST + 1, 5)
    layout = layout_of_datos(model, ages=usual)
    method, family = (plain_choice(options.get(key, "")) for key in ("metodo", "modelo"))
    if method == PRESENT or (not method and family in UN_FAMILIES):
        return layout
    return layout._replace(closed_ages=usual)
