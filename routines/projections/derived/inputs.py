"""What derived projections are given: a population, rates by age, and levels of schooling."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from pydantic import BeforeValidator, Field

from routines.core.area_tables import SEXES, AreasTable, NamesTables
from routines.core.inputs import Ages, Name, Number, Section, Whole, Year
from routines.core.language import N_
from routines.core.messages import Keys
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown

LAST_SCHOOL_AGE = 29
SECTIONS = ("actividad", "jefatura", "escolar")


def _as_lists(value: object) -> object:
    is_flat = isinstance(value, list) and not any(isinstance(item, list) for item in value)
    return [value] if is_flat else value


_Lists = Annotated[list[list[Number]], BeforeValidator(_as_lists)]
_SHARES = N_("Una proporción de 0 a 1 por grupo de edad. Con varios años, una lista para cada uno.")


class Rates(Section):
    edad: Annotated[
        Ages,
        Asked(
            N_("Edades"),
            N_("Múltiplos de 5. El último grupo es abierto, y antes del primero la tasa es 0."),
            prompt=N_("Edad inicial de cada grupo (por ejemplo: 15 25 55 65)"),
        ),
    ]
    anios: Annotated[
        list[Year] | None,
        Field(min_length=1),
        Asked(
            N_("Años de las tasas"),
            N_("Entre estos años las tasas cambian en línea recta; antes y después, no cambian."),
            blank=N_("no cambian"),
        ),
    ] = None
    hombres: Annotated[_Lists, Asked(N_("Proporciones de hombres"), _SHARES)]
    mujeres: Annotated[_Lists, Asked(N_("Proporciones de mujeres"), _SHARES)]

    def rules(self) -> Iterator[Problem]:
        for key in self.given("edad", "anios"):
            for before, value in pairwise(getattr(self, key)):
                if value <= before:
                    text = (
                        "{value} viene después de {before}; ordene de menor a mayor, sin repetir."
                    )
                    said = {"value": shown(value), "before": shown(before)}
                    yield problem((key,), "valores-desordenados", text, **said)
        for age in (age for age in self.edad if age % 5):
            text = "{age} no inicia un grupo quinquenal; use múltiplos de 5."
            yield problem(("edad",), "edad-inesperada", text, age=age)
        for sex in SEXES:
            yield from self._list_problems(sex)

    def _list_problems(self, sex: str) -> Iterator[Problem]:
        lists = getattr(self, sex)
        if len(lists) not in (1, len(self.anios or [0])):
            text = "tiene {count} listas; escriba una sola, o una para cada año de {key:anios}."
            yield problem((sex,), "largo-de-lista", text, count=len(lists))
        for position, values in enumerate(lists):
            where = (sex, position) if lists[1:] else (sex,)
            if wrong := [value for value in values if not 0 <= value <= 1]:
                text = "{value} no es una proporción de 0 a 1; si es un porcentaje, divida por 100."
                yield problem(where, "no-es-proporcion", text, value=shown(wrong[0]))
            if len(values) != len(self.edad):
                text = "tiene {count} valores; escriba {wanted}, uno por cada grupo de {key:edad}."
                said = {"count": len(values), "wanted": len(self.edad)}
                yield problem(where, "largo-de-lista", text, **said)


class Input(NamesTables):
    MAIN_TABLE = "poblacion"

    poblacion: Annotated[
        AreasTable,
        Asked(
            N_("Tabla de población"),
            N_("Una tabla por año, edad y sexo, o el archivo de datos de una proyección."),
        ),
    ]
    actividad: Annotated[
        Rates | None,
        Asked(N_("Tasas de actividad"), N_("La parte de cada edad que trabaja o busca trabajo.")),
    ] = None
    jefatura: Annotated[
        Rates | None,
        Asked(N_("Tasas de jefatura"), N_("La parte de cada edad que encabeza un hogar.")),
    ] = None
    escolar: Annotated[
        dict[Name, list[Whole]] | None,
        Asked(
            N_("Edades escolares"),
            N_("Una fila por nivel: «primaria» como nombre, y «6 11» en la otra columna."),
            prompt=N_("Niveles escolares, con su primera y su última edad (puede quedar vacío)"),
        ),
    ] = None

    def rules(self) -> Iterator[Problem]:
        if not (self.actividad or self.jefatura or self.escolar):
            text = "no hay nada que calcular; indique {keys}."
            yield problem((SECTIONS[0],), "falta-dato", text, keys=Keys(SECTIONS, "o"))
        for level, ages in (self.escolar or {}).items():
            if len(ages) != 2 or not 0 <= ages[0] <= ages[1] <= LAST_SCHOOL_AGE:
                text = (
                    "{ages} no sirve; escriba la primera y la última edad del nivel, de 0 a "
                    "{last}, como [6, 11]."
                )
                said = {"ages": shown(ages), "last": LAST_SCHOOL_AGE}
                yield problem(("escolar", level), "edades-escolares", text, **said)
