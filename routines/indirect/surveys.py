"""The inputs that orphanhood and widowhood share."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from routines.core.inputs import Count, Families, FiveYearGroups, Number, RoutineInput, Year
from routines.core.problems import Problem
from routines.models.coefficients import Floats
from routines.models.mean_ages import singulate_mean_age

MeanAge = Annotated[Number, Field(ge=10, le=60)]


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
