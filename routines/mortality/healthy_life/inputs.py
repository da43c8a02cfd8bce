"""The prevalence of poor health by age, and the mortality that goes with it."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from routines.core.inputs import ABRIDGED, FIVE_YEARS, SINGLE_YEARS, AgeColumns, Count, Number
from routines.core.language import N_
from routines.core.messages import Keys
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown
from routines.models.events import events_without_people
from routines.models.unknown_age import WithUnknownAges
from routines.mortality.event_counts import WithLifeTable
from routines.mortality.life_table.inputs import HIGHEST_RATE, rising_survivors

_ROUNDING = 0.01
_PREVALENCE_NAMES = [
    *(f"{name}{unit}" for name in ("prevalencia", "prevalence") for unit in ("", " %")),
    *(f"{unit}{state}" for unit in ("", "% ", "% con ", "porcentaje ", "porcentaje con ",
                                    "proporcion ", "proporcion con ")
      for state in ("discapacidad", "mala salud", "limitacion")),
]  # fmt: skip


class Data(AgeColumns):
    GROUPINGS = ABRIDGED | FIVE_YEARS | SINGLE_YEARS
    ANY_GROUPS = True
    FIRST_AGE = None
    USUAL_AGES = (0, 85)
    SOURCES = (("poblacion", "defunciones"), ("lx", "nlx"), ("mx",))

    poblacion: Annotated[list[Count] | None, Asked(counts=True)] = None
    defunciones: Annotated[list[Count] | None, Asked(N_("Defunciones"), counts=True)] = None
    mx: Annotated[
        list[Annotated[Number, Field(ge=0, le=HIGHEST_RATE)]] | None,
        Asked("m(x,n)", N_("Las defunciones por año vivido, no por mil.")),
    ] = None
    lx: Annotated[
        list[Count] | None, Asked("l(x)", N_("Los sobrevivientes de una tabla de mortalidad."))
    ] = None
    nlx: Annotated[
        list[Count] | None,
        Asked("L(x,n)", N_("Los años vividos en el grupo; en el último, T(x)."), counts=True),
    ] = None
    prevalencia: Annotated[
        list[Annotated[Number, Field(ge=0, le=100)]],
        Asked(
            N_("Prevalencia"),
            N_("La proporción con mala salud. Si alguna pasa de 1, todas son porcentajes."),
            known_as=_PREVALENCE_NAMES,
        ),
    ]
    encuestados: Annotated[
        list[Count] | None,
        Asked(
            N_("Encuestados"),
            N_("Las personas de la muestra, sin ponderar. Con ellas se calcula el intervalo."),
            counts=True,
            known_as=["encuestadas", "entrevistados", "muestra", "sample size", "respondents"],
        ),
    ] = None

    @property
    def in_percent(self) -> bool:
        return max(self.prevalencia) > 1

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("poblacion", "lx", "mx")
        yield from self.together("poblacion", "defunciones")
        yield from self.together("lx", "nlx")
        yield from events_without_people(
            ("defunciones",), self.defunciones, self.poblacion, "poblacion"
        )
        for row, asked in enumerate(self.encuestados or ()):
            if asked < 1 and self.prevalencia[row]:
                yield problem(
                    ("encuestados", row),
                    "prevalencia-sin-muestra",
                    "dice {count}, pero hay prevalencia a esa edad; escriba cuántas personas "
                    "respondieron, o quite la columna.",
                    count=shown(asked),
                )
        if self.lx and self.nlx:
            yield from list(rising_survivors(self.lx)) or self._years_lived_rules(self.lx, self.nlx)

    def _years_lived_rules(self, alive: list[float], lived: list[float]) -> Iterator[Problem]:
        if not alive[0]:
            yield problem(("lx", 0), "sin-raiz", "dice 0; la tabla debe empezar con alguien vivo.")
            return
        unit = 1 if alive[0] >= 1000 else alive[0] / 1000  # of a printed table's last digit
        for row, (age, end) in enumerate(zip(self.edad, self.edad[1:], strict=False)):
            least, most = (end - age) * alive[row + 1], (end - age) * alive[row]
            slack = _ROUNDING * most + (end - age) * unit
            if not least - slack <= lived[row] <= most + slack:
                yield problem(
                    ("nlx", row),
                    "anios-vividos-imposibles",
                    "dice {lived}, y con esos {key:lx} debe estar entre {least} y {most}; revise "
                    "la cifra, y que las dos columnas tengan la misma raíz.",
                    lived=shown(lived[row]),
                    least=shown(least),
                    most=shown(most),
                )
                return


class Input(WithUnknownAges, WithLifeTable):
    datos: Data

    def rules(self) -> Iterator[Problem]:
        if self.datos.poblacion is not None:
            return
        of_counts = ("edad_abierta", "poblacion_ignorada", "defunciones_ignoradas")
        stray = [key for key in of_counts if getattr(self, key)]
        stray += ["cierre"] if self.cierre and self.datos.lx else []
        for key in stray:
            yield problem(
                (key,),
                "opcion-sin-conteos",
                "esta opción necesita {counts}; quítela.",
                counts=Keys(("poblacion", "defunciones")),
            )
