"""Puts in place the groups and the mortality that a projection's data file names."""

from typing import Any

from routines.core.problems import Document
from routines.core.routine import Folder, LinkedFile
from routines.core.text import fold
from routines.core.validation import validate
from routines.models.group_model import SEXES
from routines.projections import mortality_projection, social_groups
from routines.projections.mortality_projection import ratios
from routines.projections.mortality_projection.computation import compute
from routines.projections.mortality_projection.links import embed_life_tables
from routines.projections.projection.inputs import replaced_keys
from routines.projections.sections import sections
from routines.projections.social_groups.inputs import starting_groups


def embed_files(document: Document, folder: Folder) -> None:
    embed_groups(document, folder)
    _embed_mortality(document, folder)


def embed_groups(document: Document, folder: Folder) -> None:
    """The groups of `archivo_grupos`, each changed by the document's group of the same name."""
    if "archivo_grupos" not in document:
        return
    with folder.open(("archivo_grupos",), document["archivo_grupos"]) as file:
        start = starting_groups(validate(social_groups.Input, file.document("grupos-sociales")))
    groups = {fold(group["nombre"]): group for group in start["grupos"]}
    for _, own in sections(document, "grupos"):
        name = fold(str(own.get("nombre")))
        dropped = replaced_keys(set(own))
        groups[name] = {k: v for k, v in groups.get(name, {}).items() if k not in dropped} | own
    del document["archivo_grupos"]
    document.update(start | document | {"grupos": list(groups.values())})


def _embed_mortality(document: Document, folder: Folder) -> None:
    first, last = document.get("anio_inicial"), document.get("anio_final")
    if not (isinstance(first, int | float) and isinstance(last, int | float)):
        return
    if not 0 < last - first <= 1000:
        return
    groups = list(sections(document, "grupos"))
    for where, _ in sections(document, "escenarios"):
        groups += sections(document, *where, "grupos")
    for where, group in groups:
        if "archivo_mortalidad" not in group:
            continue
        with folder.open((*where, "archivo_mortalidad"), group["archivo_mortalidad"]) as file:
            rows = _ratios_of(file)
            for sex in SEXES:
                years = range(int(first), int(last), 5)
                group[f"relaciones_{sex}"] = ratios.by_period(rows, sex, years)


def _ratios_of(file: LinkedFile) -> list[dict[str, Any]]:
    if file.extension not in ("PMD", "DAT"):
        return ratios.read_ratios(file)
    document = file.document("proyeccion-mortalidad")
    embed_life_tables(document, file.folder)
    return ratios.rows_of(compute(validate(mortality_projection.Input, document)))
