"""Why a figure of reproduction may be wrong, and what the missing ones need."""

import math
from collections.abc import Iterator

import numpy as np

from routines.core.messages import Keys, Message
from routines.core.text import series
from routines.fertility.reproduction.computation import END_OF_CHILDBEARING, Fertility, Result
from routines.fertility.reproduction.inputs import MORTALITY, UNKNOWN_AGE, Input
from routines.models.events import empty_groups_warning, prorating_warning

CREDIBLE_TOTALS = (0.5, 10)
COMPLETE_AGE = 40
_WIDEST_GROUP = 5
_MOTHERS_AGES = (10, 60)
_MAIN_AGES = (20, 40)
_NEGLIGIBLE = 0.005
"""A share of the total fertility."""
_FEWEST_SURVIVORS = 0.35
"""No population has had so few girls live to be mothers."""


def _of_rates(data: Input, fertility: Fertility) -> Iterator[str]:
    bounds, total = data.datos.bounds, fertility.total
    starts, ends = bounds[:-1].astype(int), bounds[1:]
    counts = fertility.rates * (ends - starts) > _NEGLIGIBLE * total
    if not CREDIBLE_TOTALS[0] <= total <= CREDIBLE_TOTALS[1]:
        text = (
            "La tasa global de fecundidad ({total:.3f}) está fuera de lo creíble, de 0.5 a 10; "
            "revise la unidad de los datos y {key:anios_registro}."
        )
        yield Message("tgf-increible", text, total=total)
    if (wide := counts & (ends - starts > _WIDEST_GROUP)).any():
        text = (
            "El grupo de edad {ages} abarca más de cinco años, y los resultados son aproximados. "
            "Si falta una fila, agréguela."
        )
        yield Message("grupo-ancho", text, ages=series(starts[wide]))
    if (odd := counts & ((ends <= _MOTHERS_AGES[0]) | (starts >= _MOTHERS_AGES[1]))).any():
        text = "Hay fecundidad en la edad {ages}; revise que sea la edad de la madre."
        yield Message("edad-no-fertil", text, ages=series(starts[odd][:3]))
    if starts[0] >= _MAIN_AGES[0] or ends[-1] <= _MAIN_AGES[1]:
        text = "Solo hay datos de {first} a {last} años: falta la fecundidad de las demás edades."
        yield Message("fecundidad-incompleta", text, first=starts[0], last=int(ends[-1]) - 1)
    if not starts[0] and fertility.rates[-1] and starts[-1] <= END_OF_CHILDBEARING:
        text = (
            "Como las edades empiezan en 0, el grupo de {age} es abierto para las mujeres y para "
            "L(x,n), pero tiene nacimientos. Sepárelo de las edades mayores, o quite las menores."
        )
        yield Message("abierto-con-nacimientos", text, age=starts[-1])


def _of_years_lived(data: Input, lived: list[float]) -> Iterator[str]:
    ages = data.datos.edad
    alive = (np.array(lived) / np.diff(data.datos.bounds) / data.raiz)[: None if ages[0] else -1]
    if alive[0] < _FEWEST_SURVIVORS:
        text = (
            "Según {name}, solo el {percent:.0f} % de las niñas vive a la edad {age}. Revise "
            "{key:raiz}, y que la columna no sea l(x)."
        )
        values = {"name": Keys("nlx"), "percent": 100 * alive[0], "age": ages[0]}
        yield Message("pocas-sobrevivientes", text, **values)
    elif len(rising := np.flatnonzero(np.diff(alive) > 0.002)):
        text = "En {name}, la sobrevivencia sube en la edad {age}; revise esa cifra y la anterior."
        yield Message("sobrevivencia-sube", text, name=Keys("nlx"), age=ages[rising[0] + 1])


def warnings(data: Input, result: Result) -> Iterator[str]:
    columns = data.datos
    for column, key in UNKNOWN_AGE.items():
        yield from prorating_warning(column, getattr(data, key))
    if result.fertility is None:
        return
    yield from _of_rates(data, result.fertility)
    if columns.nacimientos is not None and columns.mujeres is not None:
        rows = [row for row, age in enumerate(columns.edad) if 10 <= age < END_OF_CHILDBEARING]
        yield from empty_groups_warning(
            [columns.edad[row] for row in rows], [columns.mujeres[row] for row in rows]
        )
    if columns.nlx is not None:
        yield from _of_years_lived(data, columns.nlx)
    if result.life_table:
        yield from result.life_table.warnings
    if result.stable and result.replacement.net and np.isnan(result.stable.per_birth).any():
        yield Message(
            "sin-poblacion-estable",
            "La población decrece tan rápido que su grupo abierto no se estabiliza; hacen falta "
            "datos hasta una edad mayor.",
        )


def remarks(data: Input, result: Result) -> Iterator[str]:
    if result.progression is not None and data.datos.edad[0] < COMPLETE_AGE:
        yield Message(
            "progresion-incompleta",
            "Las razones de progresión anteriores a los 40 años están incompletas: esas mujeres "
            "aún pueden tener más hijos.",
        )
    if result.fertility is None:
        text = "Las tasas de fecundidad y de reproducción necesitan {keys}."
        yield Message("falta-fecundidad", text, keys=Keys(("nacimientos", "tasas"), "o"))
        return
    if math.isnan(result.fertility.general):
        text = "La tasa de fecundidad general necesita las mujeres de 15 a 49 años."
        yield Message("faltan-mujeres", text)
    if not data.datos.given(*MORTALITY):
        text = (
            "La reproducción neta, la tasa intrínseca, la inercia y la población estable "
            "necesitan la mortalidad de las mujeres: {keys}."
        )
        yield Message("falta-mortalidad", text, keys=Keys(MORTALITY, "o"))
        return
    if result.replacement.net and math.isnan(result.replacement.momentum):
        text = "La inercia necesita las mujeres y su mortalidad en todas las edades."
        yield Message("falta-para-inercia", text)
    if result.stable is None:
        text = "La población estable necesita la mortalidad desde 0 hasta 65 y más, por lo menos."
        yield Message("falta-para-estable", text)
