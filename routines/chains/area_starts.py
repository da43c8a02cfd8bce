"""Chains that take several areas to a projection, each as one of its groups."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from routines.chains.projection_starts import TARGET, five_year_people
from routines.core.area_tables import SEXES
from routines.core.methods import ADVICE
from routines.core.problems import Document, refusal
from routines.core.routine import Chain
from routines.core.text import fold, shown
from routines.models.ageing import WIDTH, Counts, closed_at
from routines.models.boundary_changes import first_ten
from routines.models.group_model import MOST_GROUPS

_MIGRANT_KEYS = tuple(f"migracion_{sex}" for sex in SEXES)
_TOTAL_KEYS = ("migracion_neta", "patron_migracion")
_MIGRANTS_OPEN_AGE = 80
_LONGEST_NAME = 60


class Areas(NamedTuple):
    """Counts are by area, sex and five-year group."""

    names: Sequence[str]
    sexes: Sequence[str]
    year: int
    people: Counts
    title: Sequence[str]
    """The start's first line, and the words that lead to the source's title."""
    migrants: Counts | None = None
    """In each five-year period."""


def _group_name(area: str) -> str:
    """Many linked areas make a longer name than a group may have."""
    return area if len(area) <= _LONGEST_NAME else area[: _LONGEST_NAME - 1] + "…"


def _open_at_80(migrants: Counts) -> Counts:
    """A lower open group is spread so that each group has half as many as the one before."""
    lacking = _MIGRANTS_OPEN_AGE // WIDTH + 1 - migrants.shape[-1]
    if lacking <= 0:
        return closed_at(migrants, _MIGRANTS_OPEN_AGE)
    weights = 0.5 ** np.arange(lacking + 1)
    spread = migrants[..., -1:] * weights / weights.sum()
    return np.concatenate([migrants[..., :-1], spread], axis=-1)


def _starts(areas: Areas) -> dict[str, Document]:
    if tuple(areas.sexes) != SEXES:
        text = "Las tablas solo traen {sex}; la proyección pide los dos sexos por separado."
        raise refusal("falta-un-sexo", text, sex=areas.sexes[0])
    if len(areas.names) > MOST_GROUPS:
        text = "Son {count} áreas y una proyección admite {most} grupos; use áreas mayores."
        raise refusal("demasiadas-areas", text, count=len(areas.names), most=MOST_GROUPS)
    ages = range(0, WIDTH * areas.people.shape[-1], WIDTH)
    groups = [
        {"nombre": _group_name(name), **five_year_people(ages, *people.round(2))}
        for name, people in zip(areas.names, areas.people, strict=True)
    ]
    if areas.migrants is not None:
        for group, by_sex in zip(groups, _open_at_80(areas.migrants).round(2), strict=True):
            group.update(zip(_MIGRANT_KEYS, by_sex.tolist(), strict=True))
    return {"": {**ADVICE, "titulo": areas.title, "anio_inicial": areas.year, "grupos": groups}}


def _with_migrants(document: Document, position: int, start: Document) -> Document:
    """Of several areas, the group takes the one of its name."""
    groups, areas = list(document["grupos"]), start["grupos"]
    name = str(groups[position].get("nombre"))
    found = [area for area in areas if fold(area["nombre"]) == fold(name)] if areas[1:] else areas
    if not found:
        raise refusal(
            "grupo-sin-area",
            "Ningún área se llama {name}. Cada grupo recibe la migración del área de su nombre; "
            "llámelo como una de estas: {areas}.",
            name=shown(name),
            areas=first_ten([area["nombre"] for area in areas]),
        )
    kept = {key: value for key, value in groups[position].items() if key not in _TOTAL_KEYS}
    groups[position] = kept | {key: found[0][key] for key in _MIGRANT_KEYS}
    return document | {"grupos": groups}


def areas_chain(areas_of: Callable[[Any, Any], Areas], label: str) -> Chain[Any, Any]:
    """A new projection of the areas that `areas_of(data, result)` gives."""
    return Chain("poblacion", TARGET, label, lambda *run: _starts(areas_of(*run)))


def migration_chain(areas_of: Callable[[Any, Any], Areas], label: str) -> Chain[Any, Any]:
    """The same with their migrants, who may also go alone into an existing projection."""
    return Chain("migracion", TARGET, label, lambda *run: _starts(areas_of(*run)), _with_migrants)
