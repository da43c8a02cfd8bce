"""A census by age and sex, its date and a level of mortality; the rest is optional."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from routines.core.inputs import (
    FIVE_YEARS,
    OLDEST_AGE,
    SINGLE_YEARS,
    AgeColumns,
    Count,
    FiveYearGroups,
    Number,
    Year,
    missing_beside,
)
from routines.core.language import N_
from routines.core.methods import WithMethod
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown
from routines.models.model_tables import FAMILIES, AnyFamily, index_range

LOWEST_OPEN_AGE = 65
BOUNDS = range(0, LOWEST_OPEN_AGE + 1, 5)
USUAL_MEAN_AGE = 28

Expectancy = Annotated[Number, Field(ge=20, le=100)]
Probability = Annotated[Number, Field(gt=0, lt=1)]
Survivors = Annotated[list[Annotated[Number, Field(gt=0, le=1)]], Asked("l(x)")]
_TWO = Field(min_length=2, max_length=2)
_LEVEL = Asked(
    N_("Mortalidad"),
    N_("Es mejor 5q0: de ella depende cuántos niños murieron antes del censo."),
    prompt=N_("¿Qué conoce de la mortalidad?"),
    choices={"e0": N_("la esperanza de vida al nacer"), "q5": N_("la mortalidad de la niñez, 5q0")},
)
_E0 = Asked(
    "e(0)",
    N_("La esperanza de vida al nacer de ambos sexos, en años."),
    prompt=N_("e(0) de los cinco años anteriores al censo"),
)
_Q5 = Asked(
    "5q0",
    N_("La probabilidad de morir antes de los 5 años, de ambos sexos: 0.025, no 25."),
    prompt=N_("5q0 de los cinco años anteriores al censo"),
)
_Q45 = Asked(
    "45q15",
    N_("La probabilidad de que una mujer muera entre los 15 y los 60 años."),
    prompt=N_("45q15 de los cinco años anteriores al censo"),
    blank=N_("la del modelo"),
    extra=True,
)
_FAMILY = Asked(help=N_("Da la mortalidad por edad que usted no indique."), extra=True)
_MEAN_AGE = Asked(
    N_("Edad media"),
    N_("Elige el patrón por edad de la fecundidad."),
    prompt=N_("Edad media de la fecundidad"),
    blank=str(USUAL_MEAN_AGE),
    extra=True,
    when=lambda answers: not answers["patron"],
)
_CENSUS = Asked(
    help=N_(
        "La población censada, sin la de edad ignorada. Basta con llegar a «65 y más», y solo "
        "los niños ganan con edades simples."
    )
)
_OR_MODEL = Asked(choices={False: N_("del modelo"), True: N_("ingresar las cifras")}, extra=True)
_PATTERN = Asked(
    N_("Patrón por edad"),
    N_(
        "Tasas de fecundidad cercanas al censo y, si las tiene, de 15 años antes. Solo cuenta "
        "su forma."
    ),
)
_CHILDREN = Asked(
    N_("Tabla de los niños"), N_("Sobrevivientes de ambos sexos a cada edad exacta, con l(0) = 1.")
)
_WOMEN = Asked(
    N_("Tabla de mujeres"),
    N_("Mujeres sobrevivientes a la edad exacta en que empieza cada grupo, con l(0) = 1."),
)


def _earlier(*parts: str, of: str = "") -> Asked:
    """A level in the two periods before the last, which goes with the key `of`, if named."""
    help = N_("Dé los dos períodos anteriores, o ninguno si la mortalidad no cambió.")
    return Asked(help=help, parts=parts, extra=True, when=lambda answers: not of or answers[of])


_E0_BEFORE = _earlier(N_("e(0), 5 a 9 años antes"), N_("e(0), 10 a 14 años antes"), of="e0")
_Q5_BEFORE = _earlier(N_("5q0, 5 a 9 años antes"), N_("5q0, 10 a 14 años antes"), of="q5")
_Q45_BEFORE = _earlier(N_("45q15, 5 a 9 años antes"), N_("45q15, 10 a 14 años antes"))


class Data(AgeColumns):
    SOURCES = (("hombres", "mujeres"), ("ambos", "mujeres"))
    GROUPINGS = (
        {N_("edades simples hasta 14, y luego grupos"): (*range(15), *range(15, OLDEST_AGE + 1, 5))}
        | SINGLE_YEARS
        | FIVE_YEARS
    )
    LOWEST_OPEN_AGE = LOWEST_OPEN_AGE
    USUAL_AGES = (0, LOWEST_OPEN_AGE)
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
        for key, first, end in (("mujeres", 15, 50), (self.given("ambos", "hombres")[0], 0, 15)):
            if not any(getattr(self, key)[self.edad.index(first) : self.edad.index(end)]):
                yield problem(
                    (key,),
                    "sin-poblacion",
                    "vale 0 de {first} a {last} años; ponga la población.",
                    first=first,
                    last=end - 1,
                )


class Pattern(FiveYearGroups):
    FIRST = 10

    reciente: list[Count]
    anterior: list[Count] | None = None

    def rules(self) -> Iterator[Problem]:
        for key in self.given("reciente", "anterior"):
            if not any(getattr(self, key)):
                yield problem((key,), "columna-vacia", "toda la columna vale 0; hacen falta tasas.")


class WomenStandard(FiveYearGroups):
    FIRST, LAST = 10, 65

    lx: Survivors

    def rules(self) -> Iterator[Problem]:
        return _not_falling([1, *self.lx], first_row=0)


class ChildStandard(AgeColumns):
    ROWS = range(16)
    IS_OPEN = False

    lx: Survivors

    def rules(self) -> Iterator[Problem]:
        if self.lx[0] != 1:
            yield problem(
                ("lx", 0),
                "raiz-distinta",
                "dice {value}; la tabla debe empezar en 1.",
                value=shown(self.lx[0]),
            )
        yield from _not_falling(self.lx, first_row=1)


def _not_falling(survivors: Sequence[float], first_row: int) -> Iterator[Problem]:
    for row, (before, value) in enumerate(pairwise(survivors), start=first_row):
        if value > before or value == 1:
            yield problem(
                ("lx", row),
                "lx-no-baja",
                "{value} no baja de {before}; corrija la cifra.",
                value=shown(value),
                before=shown(before),
            )


class Input(WithMethod):
    ONE_OF = {("e0", "q5"): _LEVEL}  # noqa: RUF012
    NOT_ASKED = ("metodo",)

    anio: Year
    e0: Annotated[Expectancy | None, _E0] = None
    e0_anteriores: Annotated[list[Expectancy], _TWO, _E0_BEFORE] | None = None
    q5: Annotated[Probability | None, _Q5] = None
    q5_anteriores: Annotated[list[Probability], _TWO, _Q5_BEFORE] | None = None
    q45_15: Annotated[Probability | None, _Q45] = None
    q45_15_anteriores: Annotated[list[Probability], _TWO, _Q45_BEFORE] | None = None
    modelo: Annotated[AnyFamily, _FAMILY] = "oeste"
    edad_media: Annotated[Number, Field(ge=24, le=34), _MEAN_AGE] | None = None
    datos: Annotated[Data, _CENSUS]
    patron: Annotated[Pattern | None, _PATTERN, _OR_MODEL] = None
    estandar_ninos: Annotated[ChildStandard | None, _CHILDREN, _OR_MODEL] = None
    estandar_mujeres: Annotated[WomenStandard | None, _WOMEN, _OR_MODEL] = None

    def beyond_1985(self) -> str:
        return "la retroproyección"

    def by_period(self, key: str) -> list[float]:
        """A level for 0-4, 5-9 and 10-14 years before the census; empty if it was not given."""
        recent = getattr(self, key)
        return [recent, *(getattr(self, f"{key}_anteriores") or [recent] * 2)] if recent else []

    def rules(self) -> Iterator[Problem]:
        if self.metodo == "1985":
            yield problem(
                ("metodo",),
                "sin-metodo-1985",
                "esta rutina no tiene método de 1985; quite la clave.",
            )
        yield from self.one_of("patron", "edad_media", required=False)
        for key in ("e0", "q5", "q45_15"):
            if self.given(f"{key}_anteriores") and not self.given(key):
                yield missing_beside(key, f"{key}_anteriores")
        low, high = index_range(self.modelo, "ambos", "q5")
        for period, value in enumerate(self.by_period("q5")[: 3 if self.q5_anteriores else 1]):
            if not low <= value <= high:
                yield problem(
                    ("q5_anteriores", period - 1) if period else ("q5",),
                    "fuera-del-modelo",
                    "5q0 = {value} queda fuera del modelo {model}; use de {low:.6f} a {high:.6f}.",
                    value=shown(value),
                    model=FAMILIES[self.modelo],
                    low=low + 5e-7,
                    high=high - 5e-7,
                )
