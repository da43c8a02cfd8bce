"""Chains that take a population, a fertility estimate or a life table to a projection."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from routines.core.methods import ADVICE, PRESENT
from routines.core.problems import Document, refusal
from routines.core.remedies import USE_PRESENT
from routines.core.routine import Chain
from routines.core.text import fold, plain_choice, shown
from routines.models.coefficients import Floats
from routines.models.group_model import (
    ANY_E0_KEYS,
    FERTILITY_KEYS,
    MORTALITY_KEYS,
    MOST_GROUPS,
    POPULATION_KEYS,
    SEXES,
)
from routines.models.life_tables import LifeTable

TARGET = "proyeccion"
PEOPLE_KEYS = ("hombres_por_edad", "mujeres_por_edad")
OPEN_AGE_KEY = "edad_abierta"
_LOWEST_OPEN_AGE, _HIGHEST_OPEN_AGE = 60, 100
Figures = Sequence[float] | Floats


def _start(group: Document) -> Document:
    return {**ADVICE, "grupos": [{"nombre": "Población", **group}]}


def figures_of(start: Document) -> Document:
    """What a start gives to its one group."""
    if start["grupos"][1:]:
        raise refusal("varias-areas", "tiene varias áreas, y en un grupo va una sola; elíjala.")
    return {key: value for key, value in start["grupos"][0].items() if key != "nombre"}


def is_present(document: Document) -> bool:
    return bool(plain_choice(document.get("metodo", "")) == PRESENT)


def _replacing(document: Document, position: int, gone: Sequence[str], new: Document) -> Document:
    groups = list(document["grupos"])
    groups[position] = {k: v for k, v in groups[position].items() if k not in gone} | new
    return document | {"grupos": groups}


def five_year_people(ages: Sequence[int], men: Figures, women: Figures) -> Document:
    """From groups of any width, the last one open. `ages` are their lower bounds."""
    ages = list(ages)
    if ages[0] != 0 or ages[-1] < _LOWEST_OPEN_AGE:
        raise refusal(
            "proyeccion-pide-edades",
            "La proyección pide hombres y mujeres desde la edad 0, con el grupo abierto en 60 o "
            "más.",
        )
    bounds = range(0, min(ages[-1], _HIGHEST_OPEN_AGE) + 1, 5)
    if missing := [age for age in bounds if age not in ages]:
        raise refusal(
            "proyeccion-pide-quinquenios",
            "La proyección va por grupos quinquenales, y ninguno empieza en {age}; divida antes "
            "los grupos más anchos.",
            age=missing[0],
        )
    rows = [ages.index(age) for age in bounds]
    open_age = {} if bounds[-1] in (80, 100) else {OPEN_AGE_KEY: bounds[-1]}
    return open_age | {
        key: np.add.reduceat(np.asarray(people, dtype=float), rows).tolist()
        for key, people in zip(PEOPLE_KEYS, (men, women), strict=True)
    }


def for_older_methods(people: Document) -> Document:
    """Open at 80."""
    if people.get(OPEN_AGE_KEY, 80) < 80:
        raise refusal(
            "pide-metodo-actual", "la población se abre antes de los 80 años.", USE_PRESENT
        )
    return {key: [*people[key][:16], sum(people[key][16:])] for key in PEOPLE_KEYS}


def _with_population(document: Document, position: int, start: Document) -> Document:
    people = figures_of(start)
    people = people if is_present(document) else for_older_methods(people)
    return _replacing(
        document, position, (*POPULATION_KEYS, OPEN_AGE_KEY, "archivo_poblacion"), people
    )


def population_chain(
    people_of: Callable[[Any, Any], tuple[Sequence[int], Figures, Figures]],
    label: str = "proyectar esta población",
) -> Chain[Any, Any]:
    """`people_of(data, result)` gives the groups' first ages, the men and the women."""

    def starts(data: Any, result: Any) -> dict[str, Document]:
        return {"": _start(five_year_people(*people_of(data, result)))}

    return Chain("poblacion", TARGET, label, starts, _with_population)


class AreasAtStart(NamedTuple):
    year: int
    areas: Sequence[str]
    people: Floats
    """By area, sex and five-year group."""


def _with_area(document: Document, position: int, start: Document) -> Document:
    """Of several areas, a group takes the one of its name."""
    groups, name = start["grupos"], str(document["grupos"][position].get("nombre"))
    if groups[1:] and not (groups := [g for g in groups if fold(g["nombre"]) == fold(name)][:1]):
        text = "Ninguna área se llama {name}; elija un grupo con el nombre de una de ellas."
        raise refusal("area-desconocida", text, name=shown(name))
    return _with_population(document, position, {"grupos": groups})


def areas_chain(areas_of: Callable[[Any, Any], AreasAtStart]) -> Chain[Any, Any]:
    """Each area becomes a group."""

    def starts(data: Any, result: Any) -> dict[str, Document]:
        year, areas, people = areas_of(data, result)
        if len(areas) > MOST_GROUPS:
            raise refusal(
                "demasiadas-areas",
                "Son {count} áreas, y una proyección admite {most} grupos; proyecte sus áreas "
                "superiores, y reparta el resultado con la proyección de áreas menores.",
                count=len(areas),
                most=MOST_GROUPS,
            )
        ages = range(0, 5 * people.shape[-1], 5)
        groups = [
            {"nombre": area or "Población", **five_year_people(ages, men, women)}
            for area, (men, women) in zip(areas, people, strict=True)
        ]
        return {"": {**ADVICE, "anio_inicial": year, "grupos": groups}}

    return Chain("poblacion", TARGET, "proyectar esta población", starts, _with_area)


def _with_fertility(document: Document, position: int, start: Document) -> Document:
    """A TGF that changes over time stays, and scales the new rates."""
    gone = {*FERTILITY_KEYS, "edad_media_fecundidad", "archivo_fecundidad"}
    if is_present(document) and isinstance(document["grupos"][position].get("tgf"), dict):
        gone.remove("tgf")
    return _replacing(document, position, list(gone), figures_of(start))


def fertility_chain(
    rates_of: Callable[[Any, Any], tuple[int, Figures]],
    label: str = "proyectar con esta fecundidad",
) -> Chain[Any, Any]:
    """`rates_of(data, result)` gives the first age, and five-year rates per woman."""

    def starts(data: Any, result: Any) -> dict[str, Document]:
        first, rates = rates_of(data, result)
        if not all(np.isfinite(rate) and rate >= 0 for rate in rates):
            raise refusal(
                "proyeccion-pide-tasas",
                "Faltan tasas de algunas edades, y la proyección las pide todas.",
            )
        # The projection's mothers are 10 to 49; older ones join 45-49, which keeps the TGF.
        rows = np.clip(np.arange(len(rates)) + (first - 10) // 5, 0, 7)
        by_age = np.bincount(rows, np.asarray(rates, dtype=float), minlength=8)
        return {"": _start({"tasas_fecundidad": by_age.tolist()})}

    return Chain("fecundidad", TARGET, label, starts, _with_fertility)


def _death_rates(table: LifeTable) -> list[float]:
    """At 0, 1, 5... The last one is of the open group."""
    ages = [age for age, alive in zip(table.ages, table.survivors, strict=True) if alive > 0]
    bounds = [0, 1, *range(5, min(ages[-1], _HIGHEST_OPEN_AGE) + 1, 5)]
    if ages[-1] < _LOWEST_OPEN_AGE or not set(bounds) <= set(ages):
        raise refusal(
            "proyeccion-pide-tabla",
            "La proyección pide una tabla con las edades 0, 1, 5, 10... hasta 60 o más.",
        )
    rows = [ages.index(age) for age in bounds]
    deaths = -np.diff(table.survivors[rows], append=0)
    return list((deaths / np.add.reduceat(table.years_lived, rows)).tolist())


def _with_base_table(document: Document, position: int, start: Document) -> Document:
    """Life expectancies stay, with any infant mortality beside them: the table moves to them."""
    if not is_present(document):
        raise refusal(
            "pide-metodo-actual",
            "Ese archivo no usa el método actual, y solo este admite una tabla de mortalidad "
            "base; cámbiele antes el método.",
        )
    rates = figures_of(start)
    gone = [*MORTALITY_KEYS[:2], "relaciones_hombres", "relaciones_mujeres", "archivo_mortalidad"]
    if any(key in document["grupos"][position] for key in ANY_E0_KEYS):
        gone.remove("mortalidad_infantil")
    named = document["grupos"][position].get("archivo_mortalidad")
    if isinstance(named, dict) and (kept := [s for s in named if f"mx_{s}" not in rates]):
        rates["archivo_mortalidad"] = {sex: named[sex] for sex in kept}
    return _replacing(document, position, gone, rates)


def life_table_chain(
    tables_of: Callable[[Any, Any], tuple[str, Mapping[str, LifeTable]]],
) -> Chain[Any, Any]:
    """`tables_of(data, result)` gives the sex, and the tables under their names."""

    def starts(data: Any, result: Any) -> dict[str, Document]:
        sex, tables = tables_of(data, result)
        uses = {"": [sex]}
        if sex not in SEXES:
            uses = {", para los dos sexos": list(SEXES), **{f", para {s}": [s] for s in SEXES}}
        # The table's own title may name one sex, and the projection has both.
        title = {"titulo": ["Ambos sexos", "Tabla de mortalidad base"]}
        return {
            name + use: _start({f"mx_{each}": _death_rates(table) for each in sexes}) | title
            for name, table in tables.items()
            for use, sexes in uses.items()
        }

    return Chain(
        "tabla-base", TARGET, "proyectar una población con esta tabla", starts, _with_base_table
    )
