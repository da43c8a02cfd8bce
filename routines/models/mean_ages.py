"""Mean age of mothers, and Hajnal's singulate mean age at marriage (SMAM)."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from routines.core.inputs import Count, Families, FiveYearGroups, Number, RoutineInput, Year
from routines.core.problems import Problem

MeanAge = Annotated[Number, Field(ge=10, le=60)]


def mean_age_of_mothers(births: Sequence[float]) -> float:
    """From last year's births at 15-19 to 45-49, when mothers were half a year younger."""
    return float(np.average(np.arange(17.0, 50, 5), weights=births))


def singulate_mean_age(single: Sequence[float], ever_married: Sequence[float]) -> float:
    """From counts at 15-19 to 50-54. Everyone is single at 15."""
    share = np.array(single) / np.add(single, ever_married)
    at_fifty = share[-2:].mean()
    return float((15 + 5 * share[:-1].sum() - 50 * at_fifty) / (1 - at_fifty))


def nobody(table: FiveYearGroups, first: str, second: str) -> Iterator[Problem]:
    """The rule that a proportion needs someone in each age group."""
    for row, counts in enumerate(zip(getattr(table, first), getattr(table, second), strict=True)):
        if not any(counts):
            yield Problem((first, row), f"{first} y {second} valen 0; el grupo necesita casos.")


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
                yield Problem((f"no_{single}", 6), "vale 0 de 45 a 54 años y así no hay SMAM.")
            elif not 10 <= (age := singulate_mean_age(getattr(self, single), married)) <= 60:
                yield Problem(
                    (single,),
                    f"da un SMAM de {age:.1f} años; revise si las columnas están al revés.",
                )


class SurveyInput(RoutineInput):
    modelo: Families = "oeste"
    anio: Year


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
