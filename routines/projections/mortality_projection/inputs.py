"""The segments of a mortality projection, each with its two tables."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from routines.core.inputs import (
    AnyCase,
    Number,
    OneOrMany,
    Proportion,
    Section,
    Text,
    Whole,
    WholeYear,
)
from routines.core.methods import PRESENT, WithMethod
from routines.core.problems import Problem
from routines.core.text import period_label, shown
from routines.models.model_tables import AnyFamily

CLOSED_GROUPS = 17
MOST_PERIODS = 30
E0_PRECISION = 0.001
TRY_UN = 'use tipo = "onu"'
MISSING_TABLES = {"san-jose": "de CELADE-San José", "bp-2": "BP-2"}
_COALE_DEMENY = ("norte", "sur", "este", "oeste")


def _without_open_group(value: object) -> object:
    with_open = isinstance(value, list) and len(value) == CLOSED_GROUPS + 1 and value[-1] == 1
    return value[:-1] if with_open and isinstance(value, list) else value


Probabilities = Annotated[
    list[Annotated[Number, Field(ge=0, lt=1)]],
    Field(min_length=CLOSED_GROUPS, max_length=CLOSED_GROUPS),
    BeforeValidator(_without_open_group),
]
Expectancy = Annotated[Number, Field(ge=10, le=110)]
LimitKind = Literal["propia", "coale-demeny", "pandem", "san-jose", "bp-2", "onu"]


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
            yield Problem(("qx",), "falta el dato; indique qx, o un .TMD o .MTD en «archivo».")


class LimitTable(GivenTable):
    tipo: Annotated[LimitKind, AnyCase] = "propia"
    numero: Annotated[Whole, Field(ge=1, le=9)] | None = None
    modelo: AnyFamily | None = None

    def rules(self) -> Iterator[Problem]:
        if self.tipo == "propia":
            yield from super().rules()
        elif self.tipo == "coale-demeny" and self.e0 is None:
            yield Problem(("e0",), "falta la esperanza de vida de la tabla modelo; agréguela.")
        elif self.tipo == "coale-demeny" and self.modelo not in (None, *_COALE_DEMENY):
            yield Problem(("modelo",), f"«{self.modelo}» no es de Coale-Demeny; {TRY_UN}.")
        elif self.tipo == "onu":
            for key in self.given("archivo") or self.given("qx", "e0", "e80", "f0", "k1"):
                yield Problem((key,), "sobra con tipo «onu», que solo lleva modelo; quite el dato.")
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
    limite: LimitTable | None = None

    @property
    def limit(self) -> LimitTable:
        return self.limite or LimitTable(tipo="onu")

    @property
    def family(self) -> str:
        return self.limit.modelo or "oeste"

    @property
    def years(self) -> list[int]:
        return [self.anio_inicial + 5 * period for period in range(len(self.esperanzas))]

    def problem(self, period: int, message: str) -> Problem:
        found = f"en {period_label(self.years[period])} ({self.sexo}), e0 = "
        return Problem(("esperanzas", period), f"{found}{shown(self.esperanzas[period])} {message}")

    def rules(self) -> Iterator[Problem]:
        infant = self.mortalidad_infantil
        if infant is not None and len(infant) != len(self.esperanzas):
            yield Problem(
                ("mortalidad_infantil",),
                f"tiene {len(infant)} valores para {len(self.esperanzas)} quinquenios; iguálelos.",
            )
        if self.limit.tipo == "pandem" and self.sexo == "mujeres":
            yield Problem(("limite", "tipo"), "«pandem» es una tabla masculina; elija otra.")


class Input(WithMethod):
    tramos: Annotated[list[Segment], Field(min_length=1, max_length=60)]

    def rules(self) -> Iterator[Problem]:
        for position, segment in enumerate(self.tramos):
            where = ("tramos", position, "limite")
            if segment.limite is None and self.metodo != PRESENT:
                yield Problem(where, f"falta el dato; indique una tabla límite, o {TRY_UN}.")
            elif segment.limit.tipo == "onu" and self.metodo == "1985":
                message = 'el método de 1985 no admite «onu»; use metodo = "actual", u otro tipo.'
                yield Problem((*where, "tipo"), message)
