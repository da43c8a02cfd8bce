"""Five-year fertility rates, and the values of k to try."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from routines.core.inputs import AnyCase, FiveYearGroups, Number, RoutineInput, Whole
from routines.core.problems import Problem
from routines.core.text import shown

LOWEST_K, HIGHEST_K = 36, 200
"""k must exceed the 35 years of the reproductive span."""
K = Annotated[Whole, Field(ge=LOWEST_K, le=HIGHEST_K)]


class Data(FiveYearGroups):
    tasas: list[Annotated[Number, Field(ge=0, le=1000)]]

    def rules(self) -> Iterator[Problem]:
        if not any(self.tasas):
            yield Problem(("tasas",), "toda la columna vale 0; hacen falta tasas.")


class Input(RoutineInput):
    unidad: Annotated[Literal["por-mil", "por-mujer"], AnyCase] | None = None
    k_minimo: K = 45
    k_maximo: K = 65
    k: K | None = None
    datos: Data

    def rules(self) -> Iterator[Problem]:
        if self.k_maximo < self.k_minimo:
            yield Problem(
                ("k_maximo",), f"{self.k_maximo} es menor que k_minimo ({self.k_minimo}); súbalo."
            )
        highest = max(self.datos.tasas)
        if self.unidad == "por-mujer" and highest > 1:
            yield Problem(
                ("datos", "tasas", self.datos.tasas.index(highest)),
                f"{shown(highest)} es mayor que 1 hijo por mujer; corríjala, o use «por-mil».",
            )

    @property
    def per_thousand(self) -> bool:
        return self.unidad == "por-mil" if self.unidad else max(self.datos.tasas) > 1
