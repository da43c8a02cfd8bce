"""Two censuses, and the deaths between them."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import Field

from routines.core.inputs import (
    OLDEST_AGE,
    AgeColumns,
    Count,
    Number,
    Sex,
    Whole,
    Year,
    five_year_ages,
)
from routines.core.methods import WithMethod
from routines.core.open_age import WithOpenAge, mend_of_empty_group
from routines.core.problems import Problem
from routines.core.text import shown
from routines.models.intercensal_balance import AgeRange
from routines.models.model_tables import AnyFamily

LOWEST_OPEN_AGE = 70
SHORTEST_RANGE = 20
"""Five points."""
BALANCE_AGES = (5, 65)
GENERATIONS_AGES = (15, 55)
LONGEST_INTERVAL = 30


def usual_ages(ages: Sequence[int]) -> Sequence[int]:
    """Single years or five-year groups, as `ages` starts."""
    return range(OLDEST_AGE + 1) if list(ages[5:7]) == [5, 6] else five_year_ages(ages)


class Data(AgeColumns):
    COUNTS = ("poblacion_1", "poblacion_2", "defunciones", "migracion")
    HEADINGS = {  # noqa: RUF012
        "poblacion_1": ("censo 1", "primer censo", "poblacion inicial", "census 1", "pop1", "p1"),
        "poblacion_2": ("censo 2", "segundo censo", "poblacion final", "census 2", "pop2", "p2"),
        "migracion": ("migracion neta", "saldo migratorio", "migrantes netos", "net migration"),
    }

    poblacion_1: list[Count]
    poblacion_2: list[Count]
    defunciones: list[Count]
    migracion: list[Annotated[Number, Field(ge=-1e15, le=1e15)]] | None = None

    @property
    def open_age(self) -> int:
        return self.edad[-1] // 5 * 5

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return usual_ages(self.edad), "use grupos quinquenales o edades simples, desde 0"

    def rules(self) -> Iterator[Problem]:
        if self.open_age < LOWEST_OPEN_AGE:
            yield Problem(
                ("edad",),
                f"el grupo abierto empieza en {self.edad[-1]}; use {LOWEST_OPEN_AGE} o más.",
            )
        if not any(self.defunciones):
            yield Problem(("defunciones",), "toda la columna vale 0; hacen falta defunciones.")
        for key in ("poblacion_1", "poblacion_2"):
            counts = zip(self.edad, getattr(self, key), strict=True)
            peopled = {age // 5 * 5 for age, count in counts if count}
            if empty := [age for age in self.edad if age // 5 * 5 not in peopled]:
                mend = mend_of_empty_group(self.edad, (self.poblacion_1, self.poblacion_2))
                yield Problem(
                    (key, self.edad.index(empty[0])),
                    f"vale 0, y cada grupo quinquenal necesita población; {mend}.",
                )


class Input(WithMethod, WithOpenAge):
    LOWEST_OPEN_AGE = LOWEST_OPEN_AGE
    SIGNED = ("migracion",)

    sexo: Sex = "ambos"
    anio_1: Year
    anio_2: Year
    anios_defunciones: Annotated[Number, Field(ge=0.01, le=50)] = 1
    ajuste_edades: Annotated[list[Whole], Field(min_length=2, max_length=2)] | None = None
    esperanza_abierta: Annotated[Number, Field(gt=0, le=30)] | None = None
    modelo: AnyFamily = "oeste"
    datos: Data

    def beyond_1985(self) -> str:
        return "dos censos"

    def ages_or(self, usual: AgeRange) -> AgeRange:
        first, last = self.ajuste_edades or usual
        return first, last

    def can_fit(self, first: int, last: int) -> bool:
        within = 5 <= first <= last - SHORTEST_RANGE and last < self.datos.open_age
        return within and first % 5 == last % 5 == 0

    def rules(self) -> Iterator[Problem]:
        if self.metodo == "1985":
            yield Problem(("metodo",), "el método de 1985 no admite dos censos; quite la clave.")
        if not 1 <= self.anio_2 - self.anio_1 <= LONGEST_INTERVAL:
            yield Problem(
                ("anio_2",),
                f"dice {shown(self.anio_2)} y anio_1 dice {shown(self.anio_1)}; el segundo censo "
                f"debe ser de 1 a {LONGEST_INTERVAL} años posterior al primero.",
            )
        if self.ajuste_edades and not self.can_fit(*self.ajuste_edades):
            first, last = self.ajuste_edades
            yield Problem(
                ("ajuste_edades",),
                f"de {first} a {last} no sirve; dé dos múltiplos de 5 entre 5 y "
                f"{self.datos.open_age - 5}, el menor primero y a {SHORTEST_RANGE} años o más "
                "del otro.",
            )
