"""A census by age and sex, its date and a level of mortality; the rest is optional."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from routines.core.inputs import AgeColumns, Count, FiveYearGroups, Number, Year
from routines.core.methods import WithMethod
from routines.core.problems import Problem
from routines.core.text import shown
from routines.models.model_tables import FAMILIES, INDICES, AnyFamily, index_range

LOWEST_OPEN_AGE = 65
BOUNDS = range(0, LOWEST_OPEN_AGE + 1, 5)
USUAL_MEAN_AGE = 28

Expectancy = Annotated[Number, Field(ge=20, le=100)]
Probability = Annotated[Number, Field(gt=0, lt=1)]
Survivors = Annotated[Number, Field(gt=0, le=1)]
_TWO = Field(min_length=2, max_length=2)


class Data(AgeColumns):
    COUNTS = ("ambos", "hombres", "mujeres")
    AT_MOST = (("hombres", "ambos"), ("mujeres", "ambos"))

    ambos: list[Count] | None = None
    hombres: list[Count] | None = None
    mujeres: list[Count]

    @property
    def has_single_years(self) -> bool:
        return self.edad[:16] == list(range(16))

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return (
            sorted({*self.edad, *BOUNDS}),
            f"use edades simples o grupos quinquenales, de 0 a {LOWEST_OPEN_AGE} años por lo menos",
        )

    def rules(self) -> Iterator[Problem]:
        if self.edad[-1] < LOWEST_OPEN_AGE:
            yield Problem(
                ("edad",),
                f"el grupo abierto empieza en {self.edad[-1]}; use {LOWEST_OPEN_AGE} o más.",
            )
        elif not (given := self.given("ambos", "hombres")):
            yield Problem(("hombres",), "faltan los niños varones; agregue hombres o ambos.")
        else:
            for key, first, end in (("mujeres", 15, 50), (given[0], 0, 15)):
                if not any(getattr(self, key)[self.edad.index(first) : self.edad.index(end)]):
                    yield Problem(
                        (key,), f"vale 0 de {first} a {end - 1} años; ponga la población."
                    )


class Pattern(FiveYearGroups):
    FIRST = 10

    reciente: list[Count]
    anterior: list[Count] | None = None

    def rules(self) -> Iterator[Problem]:
        for key in self.given("reciente", "anterior"):
            if not any(getattr(self, key)):
                yield Problem((key,), "toda la columna vale 0; hacen falta tasas.")


class WomenStandard(FiveYearGroups):
    FIRST, LAST = 10, 65

    lx: list[Survivors]

    def rules(self) -> Iterator[Problem]:
        return _not_falling([1, *self.lx], first_row=0)


class ChildStandard(AgeColumns):
    lx: list[Survivors]

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return range(16), "use las edades simples de 0 a 15"

    def rules(self) -> Iterator[Problem]:
        if self.edad[-1] < 15:
            yield Problem(("edad",), f"termina en {self.edad[-1]}; agregue las edades hasta 15.")
        if self.lx[0] != 1:
            yield Problem(("lx", 0), f"dice {shown(self.lx[0])}; la tabla debe empezar en 1.")
        yield from _not_falling(self.lx, first_row=1)


def _not_falling(survivors: Sequence[float], first_row: int) -> Iterator[Problem]:
    for row, (before, value) in enumerate(pairwise(survivors), start=first_row):
        if value > before or value == 1:
            yield Problem(
                ("lx", row), f"{shown(value)} no baja de {shown(before)}; corrija la cifra."
            )


class Input(WithMethod):
    anio: Year
    e0: Expectancy | None = None
    e0_anteriores: Annotated[list[Expectancy], _TWO] | None = None
    q5: Probability | None = None
    q5_anteriores: Annotated[list[Probability], _TWO] | None = None
    q45_15: Probability | None = None
    q45_15_anteriores: Annotated[list[Probability], _TWO] | None = None
    modelo: AnyFamily = "oeste"
    edad_media: Annotated[Number, Field(ge=24, le=34)] | None = None
    datos: Data
    patron: Pattern | None = None
    estandar_ninos: ChildStandard | None = None
    estandar_mujeres: WomenStandard | None = None

    def beyond_1985(self) -> str:
        return "la retroproyección"

    def by_period(self, key: str) -> list[float]:
        """A level for 0-4, 5-9 and 10-14 years before the census; empty if it was not given."""
        recent = getattr(self, key)
        return [recent, *(getattr(self, f"{key}_anteriores") or [recent] * 2)] if recent else []

    def rules(self) -> Iterator[Problem]:
        if self.metodo == "1985":
            yield Problem(("metodo",), "esta rutina no tiene método de 1985; quite la clave.")
        yield from self.one_of("e0", "q5")
        yield from self.one_of("patron", "edad_media", required=False)
        for key in ("e0", "q5", "q45_15"):
            if self.given(f"{key}_anteriores") and not self.given(key):
                yield Problem((key,), f"falta el dato, que debe acompañar a {key}_anteriores.")
        low, high = index_range(self.modelo, "ambos", "q5")
        for period, value in enumerate(self.by_period("q5")[: 3 if self.q5_anteriores else 1]):
            if not low <= value <= high:
                yield Problem(
                    ("q5_anteriores", period - 1) if period else ("q5",),
                    f"{INDICES['q5']} = {shown(value)} queda fuera del modelo "
                    f"{FAMILIES[self.modelo]}; use de {low + 5e-7:.6f} a {high - 5e-7:.6f}.",
                )
