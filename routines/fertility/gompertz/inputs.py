"""The data of the relational Gompertz model."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from routines.core.inputs import Count, FiveYearGroups, Number, Positive, Proportion
from routines.core.messages import Keys
from routines.core.problems import Problem, problem
from routines.core.remedies import USE_PRESENT
from routines.fertility import fertility_ratios, parities
from routines.fertility.fertility_ratios import BirthsInput, Groups
from routines.models.children_tables import CHILDREN_BORN
from routines.models.gompertz import POINT_AGES

USUAL_F = [15, 20, 25, 30, 35]
USUAL_P = [15, 20, 25, 30]


class Data(FiveYearGroups):
    COUNTS = ("mujeres", "hijos_tenidos", "nacimientos", *parities.KEYS)
    HEADINGS = {"paridez": ("paridez media", "mean parity", "hijos por mujer")}  # noqa: RUF012
    DERIVATION = CHILDREN_BORN

    mujeres: list[Positive] | None = None
    hijos_tenidos: list[Count] | None = None
    nacimientos: list[Count] | None = None
    sin_hijos: list[Count] | None = None
    paridez_ignorada: list[Count] | None = None
    tasas: list[Proportion] | None = None
    paridez: list[Annotated[Number, Field(ge=0, le=25)]] | None = None

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("nacimientos", "tasas")
        yield from self.one_of("hijos_tenidos", "paridez", required=False)
        for key in self.given("nacimientos", "tasas"):
            yield from fertility_ratios.needs_births(key, getattr(self, key))
        if (of_parity := self.given(*parities.KEYS)) and not self.hijos_tenidos:
            yield problem(
                ("hijos_tenidos",),
                "faltan-columnas",
                "falta la columna, que acompaña a {keys}.",
                keys=Keys(of_parity[0]),
            )
        if self.mujeres:
            yield from parities.problems(self.mujeres, self.sin_hijos, self.paridez_ignorada)
        elif counts := self.given(*self.COUNTS):
            yield problem(
                ("mujeres",),
                "faltan-columnas",
                "falta la columna, que debe acompañar a {keys}.",
                keys=Keys(counts[0]),
            )


class Input(BirthsInput):
    meses_nacimientos: Literal[12, 24] = 12
    puntos_f: Groups = Field(default=USUAL_F)
    puntos_p: Groups = Field(default=USUAL_P)
    grupos_el_badry: Groups | None = None
    datos: Data

    @property
    def years(self) -> float:
        return self.meses_nacimientos / 12

    @property
    def shift(self) -> float:
        return self.years / 2 if self.nacimientos_segun == "censo" else 0

    def rules(self) -> Iterator[Problem]:
        yield from fertility_ratios.among("puntos_f", self.puntos_f, POINT_AGES)
        yield from fertility_ratios.among("puntos_p", self.puntos_p, POINT_AGES)
        yield from fertility_ratios.el_badry_groups(self.grupos_el_badry)
        if self.metodo == "1985":
            yield problem(
                ("metodo",),
                "sin-metodo-1985",
                "este cálculo no tiene método original.",
                USE_PRESENT,
            )
