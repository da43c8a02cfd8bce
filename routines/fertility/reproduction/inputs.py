"""Fertility by age, the women's mortality, and women by their number of children."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
from pydantic import Field, create_model

from routines.core.derivations import Tabulated
from routines.core.inputs import AgeColumns, AnyCase, Count, Number, Positive, missing_beside
from routines.core.language import N_
from routines.core.messages import Keys, Message
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown
from routines.models.children_tables import CLASSES, WOMEN_BY_CHILDREN
from routines.models.coefficients import Floats
from routines.models.events import events_without_people, rates_of
from routines.models.life_tables import BOYS_PER_GIRL, RADIX
from routines.models.unknown_age import prorate
from routines.mortality.event_counts import WithLifeTable

UNKNOWN_AGE = {
    "mujeres": "mujeres_ignoradas",
    "nacimientos": "nacimientos_ignorados",
    "defunciones": "defunciones_ignoradas",
}
MORTALITY = ("nlx", "mx", "defunciones")
_PRORATED = N_("Se reparten entre los grupos de edad, en proporción a cada uno.")


def _from_table(table: Tabulated) -> None:
    """A published life table has several of the columns of mortality, and one is enough."""
    WOMEN_BY_CHILDREN.apply(table)
    given = [key for key in ("nlx", "defunciones", "mx") if key in table.columns]
    for key in given[1:]:
        del table.columns[key]
        text = "La mortalidad se tomó de {used}, y no de {spare}."
        keys = {"used": Keys(given[0]), "spare": Keys(key)}
        table.account.append(Message("columna-de-sobra", text, **keys))


class _Schedules(AgeColumns):
    FIRST_AGE = None
    ANY_GROUPS = True
    IS_OPEN = False
    USUAL_AGES = (15, 45)
    SOURCES = (("mujeres", "nacimientos"), ("tasas",), ("mujeres", "tasas"), CLASSES[1:3])
    OPTIONAL_SOURCES = {  # noqa: RUF012
        MORTALITY: Asked(
            N_("Mortalidad"),
            N_(
                "Con la mortalidad de las mujeres se calculan la reproducción neta y la tasa "
                "intrínseca. Con todas las edades, también la población estable y la inercia."
            ),
            prompt=N_("¿Tiene la mortalidad de las mujeres?"),
            blank=N_("no"),
            when=lambda columns: "tasas" in columns or "nacimientos" in columns,
            choices={
                "nlx": N_("L(x,n) de su tabla de vida"),
                "mx": N_("tasas m(x,n), desde la edad 0"),
                "defunciones": N_("defunciones, desde la edad 0"),
            },
        )
    }
    NUMBERED = {  # noqa: RUF012
        "hijos": Asked(
            N_("Mujeres por número de hijos"),
            N_("Hay una columna para cada número de hijos nacidos vivos. La última es abierta."),
            prompt=N_("Hijos de la última columna (6, si es «6 y más»)"),
        )
    }
    DERIVATION = WOMEN_BY_CHILDREN._replace(apply=_from_table)

    mujeres: Annotated[
        list[Count] | None,
        Asked(N_("Mujeres"), N_("las mujeres a mitad del período."), counts=True),
    ] = None
    nacimientos: Annotated[
        list[Count] | None,
        Asked(N_("Nacimientos"), N_("por edad de la madre; 0 donde no hay."), counts=True),
    ] = None
    tasas: Annotated[
        list[Annotated[Number, Field(ge=0, le=1000)]] | None,
        Asked(
            N_("Tasas"),
            N_("las de fecundidad, por mujer o por mil; 0 donde no hay."),
            known_as=("fecundidad", "fertility", "fecundidade"),
            per=1000,
        ),
    ] = None
    nlx: Annotated[
        list[Count] | None,
        Asked(N_("L(x,n)"), N_("los años vividos, en la tabla de las mujeres."), counts=True),
    ] = None
    mx: Annotated[
        list[Annotated[Number, Field(ge=0, le=100)]] | None,
        Asked(N_("m(x,n)"), N_("las tasas de mortalidad de las mujeres, por persona.")),
    ] = None
    defunciones: Annotated[
        list[Count] | None, Asked(N_("Defunciones"), N_("solo las de mujeres."), counts=True)
    ] = None


if TYPE_CHECKING:
    _WithClasses = _Schedules
else:
    _WithClasses = create_model(
        "_WithClasses",
        __base__=_Schedules,
        **{
            key: (Annotated[list[Count] | None, Asked(f"Con {number}", counts=True)], None)
            for number, key in enumerate(CLASSES)
        },
    )


class Data(_WithClasses):
    @classmethod
    def ends_open(cls, first_age: int) -> bool:
        return first_age == 0

    @property
    def bounds(self) -> Floats:
        """Each group's first age, and the end of the last: it is as wide as the one before."""
        ages = self.edad
        return np.array([*ages, 2 * ages[-1] - ages[-2] if ages[1:] else ages[0] + 5], dtype=float)

    @property
    def classes(self) -> dict[int, list[float]]:
        """Women by age, under their number of children."""
        return {CLASSES.index(key): getattr(self, key) for key in self.given(*CLASSES)}

    @property
    def has_fertility(self) -> bool:
        return bool(self.given("nacimientos", "tasas"))

    def _missing_columns(self) -> list[Problem]:
        if self.has_fertility or len(self.classes) > 1:
            return []
        text = (
            "faltan datos; agregue {keys}, o las mujeres por número de hijos (hijos_0, hijos_1...)."
        )
        return [
            problem(("tasas",), "faltan-columnas", text, keys=Keys(("nacimientos", "tasas"), "o"))
        ]

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("nacimientos", "tasas", required=False)
        for key in self.given("nacimientos", "defunciones"):
            if self.mujeres is None:
                yield missing_beside("mujeres", key)
            yield from events_without_people((key,), getattr(self, key), self.mujeres, "mujeres")
        if self.has_fertility and len(self.edad) < 2:
            text = "hay un solo grupo; ponga todas las edades de las madres."
            yield problem(("edad",), "faltan-edades", text)
        for key in self.given("mx", "defunciones") if self.edad[0] else ():
            text = (
                "empieza en {age}, y la sobrevivencia se cuenta desde el nacimiento; agregue las "
                "edades desde 0, o use {lived}."
            )
            yield problem((key,), "falta-edad-cero", text, age=self.edad[0], lived=Keys("nlx"))
        if self.mujeres is not None and not any(self.mujeres):
            text = "toda la columna vale 0; escriba las mujeres de cada edad."
            yield problem(("mujeres",), "columna-en-cero", text)
        yield from self._class_rules()

    def _class_rules(self) -> Iterator[Problem]:
        if not (classes := self.classes):
            return
        first, last = min(classes), max(classes)
        for key in CLASSES[min(first, 1) : max(last, first + 1) + 1]:
            if getattr(self, key) is None:
                text = "falta la columna; ponga una para cada número de hijos, con 0 si no hay."
                yield problem((key,), "falta-dato", text)
                return
        if not any(map(any, classes.values())):
            text = "no hay mujeres en ninguna columna de hijos; escriba las cifras."
            yield problem((CLASSES[first],), "columna-en-cero", text)


class Input(WithLifeTable):
    NOT_ASKED = ("sexo",)

    sexo: Annotated[Literal["mujeres", "ambos"], AnyCase] = "mujeres"
    datos: Data
    unidad: Annotated[
        Literal["por-mil", "por-mujer"] | None,
        AnyCase,
        Asked(
            N_("Unidad"),
            N_("La unidad de las tasas de fecundidad."),
            choices={"por-mil": N_("por mil mujeres"), "por-mujer": N_("por mujer")},
            blank=N_("por mil, si alguna supera 1"),
            extra=True,
        ),
    ] = None
    solo_hijas: Annotated[
        bool,
        Asked(
            N_("Solo hijas"),
            N_("Algunos textos dan solo los nacimientos de niñas, o sus tasas."),
            prompt=N_("¿Los nacimientos o las tasas son solo de hijas?"),
            extra=True,
        ),
    ] = False
    masculinidad_nacer: Annotated[
        Number,
        Field(ge=0.5, le=2),
        Asked(N_("Masculinidad al nacer"), N_("Los niños que nacen por cada niña."), extra=True),
    ] = BOYS_PER_GIRL
    raiz: Annotated[
        Positive,
        Asked(
            N_("Raíz de la tabla"),
            N_("El l(0) de la tabla de la que viene L(x,n): por lo común, 100000 o 1."),
            counts=True,
            extra=True,
        ),
    ] = RADIX
    mujeres_ignoradas: Annotated[
        Count, Asked(N_("Mujeres sin edad"), _PRORATED, counts=True, extra=True)
    ] = 0
    nacimientos_ignorados: Annotated[
        Count, Asked(N_("Nacimientos sin edad"), _PRORATED, counts=True, extra=True)
    ] = 0
    defunciones_ignoradas: Count = 0

    def counts(self, key: str) -> Floats:
        """A column, with its cases of unknown age."""
        return prorate(getattr(self.datos, key), getattr(self, UNKNOWN_AGE[key]))

    @property
    def given_rates(self) -> Floats:
        """Per woman and year; of daughters alone if the data are."""
        if (rates := self.datos.tasas) is None:
            return rates_of(self.counts("nacimientos"), self.exposure(self.counts("mujeres")))
        per_thousand = self.unidad == "por-mil" if self.unidad else max(rates) > 1
        return np.array(rates) / (1000 if per_thousand else 1)

    def rules(self) -> Iterator[Problem]:
        for column, key in UNKNOWN_AGE.items():
            if getattr(self, key) and not any(getattr(self.datos, column) or ()):
                text = "no hay {name} por edad entre los que repartirlos; agréguelos, o ponga 0."
                yield problem((key,), "nada-que-prorratear", text, name=Keys(column))
        if self.datos.has_fertility:
            yield from self._rate_rules()
        if self.datos.nlx is not None:
            yield from self._radix_rules(self.datos.nlx)

    def _rate_rules(self) -> Iterator[Problem]:
        with np.errstate(over="ignore"):
            rates = self.given_rates
        if not rates[row := int(rates.argmax())] <= 1:
            (key,) = self.datos.given("nacimientos", "tasas")
            text = "{value} es mayor que 1 hijo por mujer; corríjala, o use «por-mil»."
            if key == "nacimientos":
                text = (
                    "{value} es más de un hijo por mujer al año; corrija la cifra, o revise si "
                    "las mujeres están en miles."
                )
            value = shown(getattr(self.datos, key)[row])
            yield problem(("datos", key, row), "tasa-mayor-que-uno", text, value=value)

    def _radix_rules(self, lived: list[float]) -> Iterator[Problem]:
        most = np.diff(self.datos.bounds) * self.raiz
        closed = len(lived) - self.datos.ends_open(self.datos.edad[0])
        above = [row for row in range(closed) if lived[row] > most[row] * (1 + 1e-9)]
        if above:
            row, text = (
                above[0],
                N_(
                    "{value} supera lo que se puede vivir en ese grupo con {key:raiz} = {radix}; "
                    "corrija la cifra o la raíz."
                ),
            )
        elif lived[0] < most[0] / 100:
            row, text = (
                0,
                N_("{value} es muy poco para {key:raiz} = {radix}; indique el l(0) de su tabla."),
            )
        else:
            return
        values = {"value": shown(lived[row]), "radix": shown(float(self.raiz))}
        yield problem(("datos", "nlx", row), "raiz-no-corresponde", text, **values)
