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
from routines.core.language import N_
from routines.core.methods import WithMethod
from routines.core.open_age import WithOpenAge, empty_group
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown
from routines.models.intercensal_balance import AgeRange
from routines.models.model_tables import AnyFamily

LOWEST_OPEN_AGE = 70
SHORTEST_RANGE = 20
"""Five points."""
BALANCE_AGES = (5, 65)
GENERATIONS_AGES = (15, 55)
LONGEST_INTERVAL = 30


_FIRST = Asked(
    N_("Primer\ncenso"),
    counts=True,
    known_as=("censo 1", "primer censo", "poblacion inicial", "census 1", "pop1", "p1"),
)
_SECOND = Asked(
    N_("Segundo\ncenso"),
    counts=True,
    known_as=("censo 2", "segundo censo", "poblacion final", "census 2", "pop2", "p2"),
)
_DEATHS = Asked(
    N_("Defunciones"), N_("Las registradas en un año medio entre los censos."), counts=True
)
_MIGRANTS = Asked(
    N_("Migración\nneta anual"),
    N_("Inmigrantes menos emigrantes en un año medio. Sin ella se supone que no hubo."),
    prompt=N_("¿Tiene la migración neta por edad?"),
    counts=True,
    known_as=("migracion neta", "saldo migratorio", "migrantes netos", "net migration"),
)
_SEX = Asked(
    help=N_("Conviene tratar cada sexo por separado: la omisión y la migración suelen diferir.")
)
_FITTED = Asked(N_("Edades del ajuste"))
_EXPECTANCY = Asked(
    N_("e(x) del grupo abierto"),
    N_(
        "Las generaciones extintas la necesitan. En blanco, se toma de la tabla modelo que tiene "
        "la mortalidad adulta corregida."
    ),
    prompt=N_("Esperanza de vida del grupo abierto"),
    blank=N_("la del modelo"),
    extra=True,
)
_FAMILY = Asked(
    help=N_("Solo da la esperanza de vida del grupo abierto, si usted no la indica."), extra=True
)


class Data(AgeColumns):
    LOWEST_OPEN_AGE = LOWEST_OPEN_AGE

    poblacion_1: Annotated[list[Count], _FIRST]
    poblacion_2: Annotated[list[Count], _SECOND]
    defunciones: Annotated[list[Count], _DEATHS]
    migracion: Annotated[list[Annotated[Number, Field(ge=-1e15, le=1e15)]] | None, _MIGRANTS] = None

    @property
    def open_age(self) -> int:
        return self.edad[-1] // 5 * 5

    def expected_ages(self) -> tuple[Sequence[int], str]:
        ages = range(OLDEST_AGE + 1) if self.edad[5:7] == [5, 6] else five_year_ages(self.edad)
        return ages, "use grupos quinquenales o edades simples, desde 0"

    def rules(self) -> Iterator[Problem]:
        if not any(self.defunciones):
            yield problem(
                ("defunciones",),
                "columna-vacia",
                "toda la columna vale 0; hacen falta defunciones.",
            )
        for key in ("poblacion_1", "poblacion_2"):
            counts = zip(self.edad, getattr(self, key), strict=True)
            peopled = {age // 5 * 5 for age, count in counts if count}
            if empty := [age for age in self.edad if age // 5 * 5 not in peopled]:
                yield empty_group(
                    (key, self.edad.index(empty[0])),
                    self.edad,
                    (self.poblacion_1, self.poblacion_2),
                )


class Input(WithMethod, WithOpenAge):
    LOWEST_OPEN_AGE = LOWEST_OPEN_AGE
    SIGNED = ("migracion",)
    NOT_ASKED = ("metodo",)

    sexo: Annotated[Sex, _SEX] = "ambos"
    anio_1: Year
    anio_2: Year
    anios_defunciones: Annotated[Number, Field(ge=0.01, le=50)] = 1
    ajuste_edades: Annotated[list[Whole], Field(min_length=2, max_length=2), _FITTED] | None = None
    esperanza_abierta: Annotated[Number, Field(gt=0, le=30), _EXPECTANCY] | None = None
    modelo: Annotated[AnyFamily, _FAMILY] = "oeste"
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
            yield problem(
                ("metodo",),
                "sin-metodo-1985",
                "el método de 1985 no admite dos censos; quite la clave.",
            )
        if not 1 <= self.anio_2 - self.anio_1 <= LONGEST_INTERVAL:
            yield problem(
                ("anio_2",),
                "intervalo-censal",
                "dice {second} y {key:anio_1} dice {first}; el segundo censo debe ser de 1 a "
                "{longest} años posterior al primero.",
                second=shown(self.anio_2),
                first=shown(self.anio_1),
                longest=LONGEST_INTERVAL,
            )
        if self.ajuste_edades and not self.can_fit(*self.ajuste_edades):
            first, last = self.ajuste_edades
            yield problem(
                ("ajuste_edades",),
                "edades-de-ajuste",
                "de {first} a {last} no sirve; dé dos múltiplos de 5 entre 5 y {oldest}, el menor "
                "primero y a {shortest} años o más del otro.",
                first=first,
                last=last,
                oldest=self.datos.open_age - 5,
                shortest=SHORTEST_RANGE,
            )
