"""The shapes of REPSIM-B's cards, and what makes each one valid."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from routines.core.inputs import AnyCase, Columns, Number, OneOrMany, Proportion, Section, Whole
from routines.core.language import N_
from routines.core.messages import Keys
from routines.core.problems import Problem, problem
from routines.core.text import shown

MONTHS = 420
"""From age 15 to age 50."""
_SUM_SLACK = 1e-6

Rows = Annotated[list[Annotated[Whole, Field(ge=0, le=999)]], Field(min_length=1)]
SignedRows = Annotated[list[Annotated[Whole, Field(ge=-99, le=99)]], Field(min_length=1)]
Percentage = Annotated[Number, Field(ge=0, le=100)]
Month = Annotated[Whole, Field(ge=1, le=MONTHS)]
Deck = dict[int, Any]
"""A whole cohort's cards by number."""


def rising(key: str, values: Sequence[int]) -> Iterator[Problem]:
    for row, (before, value) in enumerate(pairwise(values), start=1):
        if value <= before:
            template = N_("{value} viene después de {before}; ordene sin repetir.")
            yield problem((key, row), "fuera-de-orden", template, value=value, before=before)
            return


def adding_to_100(key: str, shares: Sequence[float]) -> Iterator[Problem]:
    if abs(sum(shares) - 100) > _SUM_SLACK:
        yield problem(
            (key, len(shares) - 1),
            "porcentajes-no-suman",
            "los porcentajes suman {total}; hágalos sumar 100.",
            total=shown(float(sum(shares))),
        )


def abridged_age(row: int) -> int:
    return row if row < 2 else 5 * (row - 1)


class Card(Columns):
    """One of ROW_KEYS names the rows, in rising order."""

    ROW_KEYS: ClassVar[tuple[str, ...]] = ("edad",)

    @property
    def by(self) -> str:
        return self.given(*self.ROW_KEYS)[0]

    @property
    def rows(self) -> list[int]:
        return self.columns()[self.by]

    @property
    def values(self) -> list[list[float]]:
        return [column for key, column in self.columns().items() if key != self.by]

    def row_rules(self) -> Iterator[Problem]:
        if problems := list(self.one_of(*self.ROW_KEYS)):
            yield from problems
            return
        yield from rising(self.by, self.rows)
        numbered = [key for key in type(self).model_fields if key[-1].isdigit() and key[-2] == "_"]
        for before, key in pairwise(numbered):
            if self.given(key) and not self.given(before):
                template = N_("está sin {before}; numere las columnas seguidas.")
                yield problem((key,), "columna-saltada", template, before=Keys(before))


class ByAge(Card):
    """STEP 0 takes any ages; a card must run from FIRST to LAST at least."""

    FIRST: ClassVar[int] = 15
    STEP: ClassVar[int] = 5
    LAST: ClassVar[int] = 45

    edad: Rows

    def rules(self) -> Iterator[Problem]:
        for row, age in enumerate(self.edad if self.STEP else self.edad[:1]):
            if age != (wanted := self.FIRST + row * self.STEP):
                template = N_("dice {age} y se esperaba {wanted}; corríjala.")
                yield problem(("edad", row), "edad-inesperada", template, age=age, wanted=wanted)
                return
        if self.edad[-1] < self.LAST:
            yield problem(
                ("edad", len(self.edad) - 1),
                "tarjeta-corta",
                "la tarjeta termina en {last} y no llega a los 50 años; agregue filas hasta la "
                "edad {wanted}.",
                last=self.edad[-1],
                wanted=self.LAST,
            )


class FiveYearly(ByAge):
    probabilidad: list[Proportion]


class Mortality(FiveYearly):
    FIRST = 0


class Yearly(FiveYearly):
    STEP, LAST = 1, 49


class Sterility(Yearly):
    antes_de_15: Proportion = 0


class Points(FiveYearly):
    STEP, LAST = 0, 50


class ChildMortality(FiveYearly):
    """An abridged life table, which may stop at any row."""

    def rules(self) -> Iterator[Problem]:
        for row, age in enumerate(self.edad):
            if age != (wanted := abridged_age(row)):
                template = N_("dice {age} y se esperaba {wanted}; use las edades 0, 1, 5, 10...")
                yield problem(("edad", row), "edad-inesperada", template, age=age, wanted=wanted)
                return


class AgeGap(ByAge):
    STEP, LAST = 0, 15

    meses: list[Annotated[Whole, Field(ge=-120, le=600)]]


class ByUnion(ByAge):
    """The last column given serves for the later unions."""

    union_1: list[Proportion]
    union_2: list[Proportion] | None = None
    union_3: list[Proportion] | None = None
    union_4: list[Proportion] | None = None


class Fecundability(ByAge):
    STEP, LAST = 0, 50
    NOT_COLUMNS = ("porcentajes",)

    grupo_1: list[Proportion]
    grupo_2: list[Proportion] | None = None
    grupo_3: list[Proportion] | None = None
    grupo_4: list[Proportion] | None = None
    grupo_5: list[Proportion] | None = None
    porcentajes: Annotated[list[Percentage], Field(min_length=1), OneOrMany] = Field(default=[100])

    def rules(self) -> Iterator[Problem]:
        yield from super().rules()
        if len(self.porcentajes) != len(self.values):
            yield problem(
                ("porcentajes",),
                "largos-distintos",
                "hay {shares} para {groups} grupos; iguálelos.",
                shares=len(self.porcentajes),
                groups=len(self.values),
            )
        else:
            yield from adding_to_100("porcentajes", self.porcentajes)


class Decline(Card):
    ROW_KEYS = ("meses",)

    meses: Rows
    factor: list[Proportion]


class Cumulative(Card):
    ROW_KEYS = ("mes",)
    SHORTEST: ClassVar[int] = 1
    LONGEST: ClassVar[int] = 999

    mes: Rows

    def rules(self) -> Iterator[Problem]:
        for row, month in enumerate(self.mes):
            if not self.SHORTEST <= month <= self.LONGEST:
                yield problem(
                    ("mes", row),
                    "mes-no-valido",
                    "{month} no sirve; use de {first} a {last}.",
                    month=month,
                    first=self.SHORTEST,
                    last=self.LONGEST,
                )
        for key, column in list(self.columns().items())[1:]:
            for row, (before, value) in enumerate(pairwise(column), start=1):
                if value < before:
                    yield problem(
                        (key, row),
                        "acumulada-baja",
                        "{value} es menor que {before}; una acumulada no baja.",
                        value=shown(value),
                        before=shown(before),
                    )
            if column[-1] != 1:
                yield problem(
                    (key, len(column) - 1),
                    "acumulada-incompleta",
                    "la acumulada termina en {last}; debe llegar a 1.",
                    last=shown(column[-1]),
                )


class Duration(Cumulative):
    acumulada: list[Proportion]


class WithinYear(Duration):
    LONGEST = 12


class Practice(Cumulative):
    """One distribution for each class of women; `clases` holds their lower bounds."""

    NOT_COLUMNS = ("clases",)
    SHORTEST = 0
    """Month 0 is the report's immediate loss."""

    clase_1: list[Proportion]
    clase_2: list[Proportion] | None = None
    clase_3: list[Proportion] | None = None
    clase_4: list[Proportion] | None = None
    clase_5: list[Proportion] | None = None
    clase_6: list[Proportion] | None = None
    segun: Annotated[Literal["edad", "gap", "paridez"], AnyCase] = "edad"
    clases: Annotated[SignedRows, OneOrMany] = Field(default=[0])

    def rules(self) -> Iterator[Problem]:
        yield from super().rules()
        yield from rising("clases", self.clases)
        if len(self.clases) != len(self.values):
            yield problem(
                ("clases",),
                "largos-distintos",
                "hay {classes} para {columns} columnas; iguálelas.",
                classes=len(self.clases),
                columns=len(self.values),
            )


class Shares(Card):
    def rules(self) -> Iterator[Problem]:
        return adding_to_100("porcentaje", self.values[0])


class DesiredSize(Shares):
    ROW_KEYS = ("hijos",)

    hijos: Rows
    porcentaje: list[Percentage]


class Spacing(Shares):
    ROW_KEYS = ("meses",)

    meses: Rows
    porcentaje: list[Percentage]


class ByFamily(Card):
    """Each row holds from its value to the next; the first and last rows are open."""

    ROW_KEYS: ClassVar[tuple[str, ...]] = ("paridez", "gap")

    paridez: Rows | None = None
    gap: SignedRows | None = None


class Control(ByFamily):
    probabilidad: list[Proportion]
    mes_disponible: Month = 1


class Sterilisation(ByFamily):
    ROW_KEYS = ("paridez", "gap", "edad")

    edad: Rows | None = None
    probabilidad: list[Proportion]
    mes_disponible: Month = 1

    def rules(self) -> Iterator[Problem]:
        if self.edad and self.edad[0] > ByAge.FIRST:
            template = N_("empieza en {age}; agregue antes la fila de los 15 años.")
            yield problem(("edad", 0), "tarjeta-empieza-tarde", template, age=self.edad[0])


class Effectiveness(ByFamily):
    efectividad: list[Proportion]


class Uptake(ByFamily):
    ROW_KEYS = ("paridez", "gap", "intervalo", "meses")

    intervalo: Rows | None = None
    meses: Rows | None = None
    probabilidad: list[Proportion]


class Pattern(Section):
    patron: Annotated[Literal["desarrollado", "en-desarrollo"], AnyCase]
    metodo: Annotated[Whole, Field(ge=1, le=3)] = 1
    mes_disponible: Month = 1

    @property
    def developed(self) -> bool:
        return self.patron == "desarrollado"

    @property
    def uses_spacing(self) -> bool:
        return self.metodo < 3 if self.developed else self.metodo == 2


def card_columns(card: type[Card]) -> list[str]:
    lists = (key for key, info in card.model_fields.items() if "list" in str(info.annotation))
    return [key for key in lists if key not in card.NOT_COLUMNS]
