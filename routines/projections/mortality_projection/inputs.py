"""The segments of a mortality projection, each with its two tables."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from routines.core.inputs import (
    AnyCase,
    Family,
    Number,
    OneOrMany,
    Proportion,
    RoutineInput,
    Section,
    Text,
    Whole,
    WholeYear,
)
from routines.core.problems import Problem
from routines.core.text import period_label, shown

CLOSED_GROUPS = 17
MOST_PERIODS = 30
MISSING_TABLES = {"san-jose": "de CELADE-San José", "bp-2": "BP-2"}


def _without_open_group(value: object) -> object:
    with_open = isinstance(value, list) and len(value) == CLOSED_GROUPS + 1 and value[-1] == 1
    return value[:-1] if with_open and isinstance(value, list) else value


Probabilities = Annotated[
    list[Annotated[Number, Field(ge=0, lt=1)]],
    Field(min_length=CLOSED_GROUPS, max_length=CLOSED_GROUPS),
    BeforeValidator(_without_open_group),
]
Expectancy = Annotated[Number, Field(ge=10, le=110)]
LimitKind = Literal["propia", "coale-demeny", "pandem", "san-jose", "bp-2"]


class GivenTable(Section):
    """q at 0, 1, 5, ..., 75. What is left out of e80, f0 and k1 comes from model West."""

    archivo: str | None = None
    """Where it came from; `datafiles` has put its figures in place by now."""
    qx: Probabilities | None = None
    e0: Expectancy | None = None
    e80: Annotated[Number, Field(ge=0.5, le=30)] | None = None
    f0: Proportion | None = None
    k1: Annotated[Number, Field(ge=0, le=4)] | None = None

    def rules(self) -> Iterator[Problem]:
        if self.qx is None:
            yield Problem(("qx",), "falta el dato; indique qx, o un archivo .TMD en «archivo».")


class LimitTable(GivenTable):
    tipo: Annotated[LimitKind, AnyCase] = "propia"
    numero: Annotated[Whole, Field(ge=1, le=9)] | None = None
    modelo: Family | None = None

    def rules(self) -> Iterator[Problem]:
        if self.tipo == "propia":
            yield from super().rules()
        elif self.tipo == "coale-demeny" and self.e0 is None:
            yield Problem(("e0",), "falta la esperanza de vida de la tabla modelo; agréguela.")
        elif self.tipo not in MISSING_TABLES and self.qx:
            yield Problem(("qx",), f'sobra con tipo «{self.tipo}»; quítela, o use tipo = "propia".')


class Segment(Section):
    sexo: Annotated[Literal["hombres", "mujeres"], AnyCase]
    pais: Text | None = None
    comentarios: Annotated[list[Text], Field(max_length=3), OneOrMany] | None = None
    anio_inicial: WholeYear
    esperanzas: Annotated[list[Expectancy], Field(min_length=1, max_length=MOST_PERIODS), OneOrMany]
    mortalidad_infantil: Annotated[list[Annotated[Number, Field(ge=0, lt=1)]], OneOrMany] | None = (
        None
    )
    inicial: GivenTable
    limite: LimitTable

    @property
    def years(self) -> list[int]:
        return [self.anio_inicial + 5 * period for period in range(len(self.esperanzas))]

    def problem(self, period: int, message: str) -> Problem:
        found = f"en {period_label(self.years[period])} ({self.sexo}), e0 = "
        return Problem(("esperanzas", period), f"{found}{shown(self.esperanzas[period])} {message}")

    def rules(self) -> Iterator[Problem]:
        for period, (before, e0) in enumerate(pairwise(self.esperanzas), start=1):
            if e0 < before:
                yield self.problem(
                    period, f"es menor que la anterior ({shown(before)}); debe crecer."
                )
        infant = self.mortalidad_infantil
        if infant is not None and len(infant) != len(self.esperanzas):
            yield Problem(
                ("mortalidad_infantil",),
                f"tiene {len(infant)} valores para {len(self.esperanzas)} quinquenios; iguálelos.",
            )
        if self.limite.tipo == "pandem" and self.sexo == "mujeres":
            yield Problem(("limite", "tipo"), "«pandem» es una tabla masculina; elija otra.")


class Input(RoutineInput):
    tramos: Annotated[list[Segment], Field(min_length=1, max_length=60)]
