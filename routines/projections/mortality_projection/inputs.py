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
from routines.core.language import N_
from routines.core.messages import Message, Remedy, Setting, code_of
from routines.core.methods import PRESENT, WithMethod
from routines.core.problems import Problem, problem
from routines.core.text import period_label, shown
from routines.models.model_tables import AnyFamily

CLOSED_GROUPS = 17
MOST_PERIODS = 30
E0_PRECISION = 0.001
_UN_IN_FILE = N_('Para seguir las tablas de la ONU, que llegan a unos 100 años, use tipo = "onu".')
USE_UN = Remedy(
    "limite-onu",
    _UN_IN_FILE,
    _UN_IN_FILE,
    "Para seguir las tablas de la ONU, que llegan a unos 100 años, elíjalas en «Tabla límite».",
)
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
            template = N_("falta el dato; indique {key:qx}, o un .TMD o .MTD en {key:archivo}.")
            yield problem(("qx",), "falta-dato", template)


class LimitTable(GivenTable):
    tipo: Annotated[LimitKind, AnyCase] = "propia"
    numero: Annotated[Whole, Field(ge=1, le=9)] | None = None
    modelo: AnyFamily | None = None

    def rules(self) -> Iterator[Problem]:
        if self.tipo == "propia":
            yield from super().rules()
        elif self.tipo == "coale-demeny" and self.e0 is None:
            yield problem(
                ("e0",), "falta-dato", "falta la esperanza de vida de la tabla modelo; agréguela."
            )
        elif self.tipo == "coale-demeny" and self.modelo not in (None, *_COALE_DEMENY):
            template = N_("«{family}» no es de Coale-Demeny.")
            yield problem(("modelo",), "modelo-no-valido", template, USE_UN, family=self.modelo)
        elif self.tipo == "onu":
            for key in self.given("archivo") or self.given("qx", "e0", "e80", "f0", "k1"):
                template = N_("sobra con {un}, que solo lleva {key:modelo}; quite el dato.")
                yield problem((key,), "dato-sobrante", template, un=Setting("tipo", "onu"))
        elif self.tipo not in MISSING_TABLES and self.qx:
            yield problem(
                ("qx",),
                "dato-sobrante",
                "sobra con el límite «{kind}»; quítela, o use {typed}.",
                kind=self.tipo,
                typed=Setting("tipo", "propia"),
            )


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

    def e0_problem(self, period: int, fault: str) -> Problem:
        """The fault goes on from the period's e0, which is its subject."""
        return problem(
            ("esperanzas", period),
            code_of(fault),
            "en {period} ({sex}), e0 = {e0} {fault}",
            period=period_label(self.years[period]),
            sex=self.sexo,
            e0=shown(self.esperanzas[period]),
            fault=fault,
        )

    def infant_problem(self, period: int, q0: float) -> Problem:
        template = N_("no se alcanza con 1q0 = {q0:.5f}; cambie una de las dos.")
        return self.e0_problem(period, Message("e0-inalcanzable", template, q0=q0))

    def rules(self) -> Iterator[Problem]:
        infant = self.mortalidad_infantil
        if infant is not None and len(infant) != len(self.esperanzas):
            yield problem(
                ("mortalidad_infantil",),
                "largos-distintos",
                "tiene {values} valores para {periods} quinquenios; iguálelos.",
                values=len(infant),
                periods=len(self.esperanzas),
            )
        if self.limit.tipo == "pandem" and self.sexo == "mujeres":
            template = N_("«pandem» es una tabla masculina; elija otra.")
            yield problem(("limite", "tipo"), "limite-de-otro-sexo", template)


class Input(WithMethod):
    tramos: Annotated[list[Segment], Field(min_length=1, max_length=60)]

    def rules(self) -> Iterator[Problem]:
        for position, segment in enumerate(self.tramos):
            where = ("tramos", position, "limite")
            if segment.limite is None and self.metodo != PRESENT:
                yield problem(
                    where, "falta-dato", "falta el dato; indique una tabla límite.", USE_UN
                )
            elif segment.limit.tipo == "onu" and self.metodo == "1985":
                yield problem(
                    (*where, "tipo"),
                    "pide-metodo-actual",
                    "el método de 1985 no admite «onu»; use {present}, u otra tabla límite.",
                    present=Setting("metodo", PRESENT),
                )
