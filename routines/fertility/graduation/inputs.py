"""Fertility rates by age, or the births and women that give them, and the values of k to try."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal

from pydantic import Field

from routines.core.inputs import AgeColumns, AnyCase, Count, Number, Positive, Whole
from routines.core.language import _
from routines.core.messages import Keys
from routines.core.methods import WithMethod
from routines.core.problems import Problem, problem
from routines.core.remedies import USE_PRESENT
from routines.core.text import shown

LOWEST_K, HIGHEST_K = 36, 200
"""k must exceed the 35 years of the reproductive span."""
K = Annotated[Whole, Field(ge=LOWEST_K, le=HIGHEST_K)]
GROUPS_1985 = range(15, 50, 5)
YOUNGEST, OLDEST = 10, 54


def are_single(ages: Sequence[int]) -> bool:
    return len(ages) > 1 and ages[1] - ages[0] == 1


class Data(AgeColumns):
    COUNTS = ("nacimientos", "mujeres")
    AT_MOST = (("nacimientos", "mujeres"),)
    HEADINGS = {"tasas": ("fecundidad", "fertility", "fecundidade")}  # noqa: RUF012
    PER = {"tasas": 1000}  # noqa: RUF012

    tasas: list[Annotated[Number, Field(ge=0, le=1000)]] | None = None
    nacimientos: list[Count] | None = None
    mujeres: list[Positive] | None = None

    @property
    def width(self) -> int:
        return 1 if are_single(self.edad) else 5

    def expected_ages(self) -> tuple[Sequence[int], str]:
        first = self.edad[0] if self.edad[0] in range(YOUNGEST, 15, self.width) else 15
        return (
            range(first, OLDEST + 1, self.width),
            "use grupos quinquenales o edades simples seguidos, de 15 a 49 años (a lo más, de "
            f"{YOUNGEST} a {OLDEST})",
        )

    def row_rules(self) -> Iterator[Problem]:
        yield from super().row_rules()
        if self.edad[-1] + self.width < 50:
            yield problem(
                ("edad",),
                "faltan-edades",
                "termina en {age}; agregue los grupos que faltan hasta 45-49.",
                age=self.edad[-1],
            )

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("tasas", "nacimientos")
        yield from self.together("nacimientos", "mujeres")
        for key in self.given("tasas", "nacimientos"):
            if not any(getattr(self, key)):
                yield problem(
                    (key,),
                    "columna-en-cero",
                    "toda la columna vale 0; hacen falta {name}.",
                    name=Keys(key),
                )


class Input(WithMethod):
    unidad: Annotated[Literal["por-mil", "por-mujer"], AnyCase] | None = None
    k_minimo: K = 45
    k_maximo: K = 65
    k: K | None = None
    datos: Data

    def beyond_1985(self) -> str:
        if self.datos.width == 1:
            return _("las edades simples")
        if self.datos.edad != list(GROUPS_1985):
            return _("los grupos 10-14 y 50-54")
        return "" if self.datos.tasas else _("nacimientos y mujeres en vez de tasas")

    def rules(self) -> Iterator[Problem]:
        if self.metodo == "1985" and (reason := self.beyond_1985()):
            yield problem(
                ("metodo",),
                "pide-metodo-actual",
                "el método original no admite {reason}.",
                USE_PRESENT,
                reason=reason,
            )
        if self.k_maximo < self.k_minimo:
            yield problem(
                ("k_maximo",),
                "k-invertidos",
                "{high} es menor que {key:k_minimo} ({low}); súbalo.",
                high=self.k_maximo,
                low=self.k_minimo,
            )
        highest = max(self.rates)
        if self.unidad == "por-mujer" and highest > 1:
            yield problem(
                ("datos", "tasas", self.rates.index(highest)),
                "tasa-mayor-que-uno",
                "{rate} es mayor que 1 hijo por mujer; corríjala, o use «por-mil».",
                rate=shown(highest),
            )

    @property
    def per_thousand(self) -> bool:
        if self.unidad:
            return self.unidad == "por-mil"
        return not self.datos.tasas or max(self.datos.tasas) > 1

    @property
    def scale(self) -> int:
        return 1000 if self.per_thousand else 1

    @property
    def rates(self) -> list[float]:
        """In the listing's unit."""
        counts = zip(self.datos.nacimientos or (), self.datos.mujeres or (), strict=True)
        return self.datos.tasas or [self.scale * births / women for births, women in counts]
