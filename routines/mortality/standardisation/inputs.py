"""The data of a standardisation."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from routines.core.inputs import OLDEST_AGE, AgeColumns, Count, Number, Whole, missing_beside
from routines.core.language import N_
from routines.core.messages import Keys
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown
from routines.models.events import WithEvents, events_without_people
from routines.models.standard_populations import STANDARDS, StandardName

Rate = Annotated[Number, Field(ge=0, le=10)]
Age = Annotated[Whole, Field(ge=0, le=OLDEST_AGE)]
REFERENCE_KEYS = ("poblacion_referencia", "defunciones_referencia", "mx_referencia")


class _ByAge(AgeColumns):
    ANY_GROUPS = True
    FIRST_AGE = None
    USUAL_AGES = (0, 85)

    def population_rules(self, people: str, events: str, rates: str) -> Iterator[Problem]:
        yield from self.one_of(events, rates, required=False)
        if self.given(events) and not self.given(people):
            yield missing_beside(people, events)
        yield from events_without_people(
            (events,), getattr(self, events), getattr(self, people), people
        )


class Reference(_ByAge):
    """A reference on its own ages, as the sum of a table's areas is. Its rates are yearly."""

    mx: list[Count]
    poblacion: list[Count] | None = None
    areas: Annotated[Whole, Field(ge=2)] | None = None
    """How many were added up."""


class Data(_ByAge):
    SOURCES = (("poblacion", "defunciones"), ("poblacion", "mx"), ("mx",), ("poblacion",))

    poblacion: Annotated[
        list[Count] | None, Asked(help=N_("La población media de cada grupo."), counts=True)
    ] = None
    defunciones: Annotated[
        list[Count] | None,
        Asked(
            N_("Defunciones"),
            N_("Las defunciones, o cualquier otro hecho."),
            counts=True,
            known_as=["hechos", "eventos", "events"],
        ),
    ] = None
    mx: Annotated[
        list[Rate] | None,
        Asked(N_("Tasa"), N_("En vez de las defunciones: su tasa por persona, como 0.0073.")),
    ] = None
    poblacion_estandar: Annotated[
        list[Count] | None,
        Asked(
            N_("Estándar\npropio"),
            N_("Personas o porcentajes por edad, que reemplazan al estándar elegido."),
            prompt=N_("¿Tiene una población estándar propia?"),
            counts=True,
            known_as=[
                "estandar propio",
                "estandar",
                "poblacion tipo",
                "populacao padrao",
                "standard population",
            ],
        ),
    ] = None
    poblacion_referencia: Annotated[
        list[Count] | None,
        Asked(
            N_("Pobl. de\nreferencia"),
            N_("La población con la que se compara, como la del país."),
            prompt=N_("¿Tiene la población por edad de una referencia?"),
            known_as=["pobl referencia", "pob referencia", "reference population"],
            counts=True,
        ),
    ] = None
    defunciones_referencia: Annotated[
        list[Count] | None,
        Asked(
            N_("Def. de\nreferencia"),
            N_("Las de la población de referencia, en el mismo número de años que los datos."),
            prompt=N_("¿Tiene las defunciones por edad de la referencia?"),
            known_as=["def referencia", "muertes referencia", "reference deaths"],
            counts=True,
        ),
    ] = None
    mx_referencia: Annotated[
        list[Rate] | None,
        Asked(
            N_("Tasa de\nreferencia"),
            N_("En vez de las defunciones de la referencia: su tasa por persona, como 0.0073."),
            prompt=N_("¿Tiene, en cambio, las tasas por edad de la referencia?"),
            known_as=["tasa referencia", "tasas referencia"],
        ),
    ] = None

    def rules(self) -> Iterator[Problem]:
        yield from self.population_rules("poblacion", "defunciones", "mx")
        yield from self.population_rules(*REFERENCE_KEYS)


class Input(WithEvents):
    NOT_ASKED = ("referencia",)

    estandar: Annotated[
        StandardName,
        Asked(
            N_("Estándar"),
            N_(
                "La estructura por edad con que se ponderan las tasas. Solo se comparan tasas "
                "calculadas con el mismo estándar. El promedio necesita una población de "
                "referencia."
            ),
            prompt=N_("Población estándar"),
            choices=STANDARDS,
        ),
    ] = "oms"
    multiplicador: Annotated[
        Number,
        Field(ge=1, le=1e9),
        Asked(
            N_("Tasas por"),
            N_("1000 es lo usual para todas las causas, y 100000 para una sola."),
            prompt=N_("Por cuántas personas se dan las tasas"),
            extra=True,
        ),
    ] = 1000
    edades: Annotated[
        Annotated[list[Age], Field(min_length=2, max_length=2)] | None,
        Asked(
            N_("Solo las edades"),
            N_(
                "La primera y la última edad que se usan, como 30 y 69 para la mortalidad "
                "prematura. Con 130 como última se incluye el grupo abierto."
            ),
            prompt=N_("Primera y última edad que se usan"),
            blank=N_("todas"),
            extra=True,
        ),
    ] = None
    datos: Data
    defunciones_total: Annotated[
        Count | None,
        Asked(
            N_("Total de defunciones"),
            N_("Si no conoce la edad de los fallecidos, su total basta para el método indirecto."),
            blank=N_("no se conoce"),
            counts=True,
            when=lambda answers: not (answers["datos"] or {}).get("defunciones"),
        ),
    ] = None
    poblacion_ignorada: Count = 0
    defunciones_ignoradas: Count = 0
    referencia: Reference | None = None

    def rules(self) -> Iterator[Problem]:
        columns, total = self.datos, self.defunciones_total
        if self.referencia and (given := columns.given(*REFERENCE_KEYS)):
            yield problem(
                ("referencia",),
                "claves-excluyentes",
                "hay {keys} a la vez; deje solo una de las claves.",
                keys=Keys(["referencia", given[0]]),
            )
        if self.edades and self.edades[0] > self.edades[1]:
            yield problem(
                ("edades",),
                "edades-al-reves",
                "{first} es mayor que {last}; escriba primero la menor.",
                first=self.edades[0],
                last=self.edades[1],
            )
        if total is not None and (by_age := sum(columns.defunciones or ())) > total * (1 + 1e-9):
            yield problem(
                ("defunciones_total",),
                "parte-mayor",
                "dice {total}, pero {key:defunciones} suma {by_age}; corrija el total o quítelo.",
                total=shown(total),
                by_age=shown(by_age),
            )
        if self.defunciones_ignoradas and not any(columns.defunciones or ()):
            yield problem(
                ("defunciones_ignoradas",),
                "nada-que-prorratear",
                "no hay defunciones de edad conocida entre las que repartirlas; dé su número en "
                "{key:defunciones_total}, sin la columna {key:defunciones}.",
            )
