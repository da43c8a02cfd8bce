"""Puts in place the content of the files that a projection's data file names."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from datafiles import disk, survival_ratios
from datafiles.entries import Entry, extension
from datafiles.stored import documents
from routines.calculations import life_table
from routines.core.inputs import RoutineInput
from routines.core.problems import Document, InputError, KeyPath, Problem, lookup
from routines.core.text import fold, shown
from routines.core.validation import validate
from routines.models.group_model import SEXES
from routines.models.life_tables import LifeTable
from routines.projections import mortality_projection, social_groups

AnyInput = TypeVar("AnyInput", bound=RoutineInput)
_SHARED_KEYS = ("metodo", "modelo", "masculinidad_nacer")


def resolve(entry: Entry, document: Document, folder: Path) -> Document:
    document = deepcopy(document)
    try:
        with np.errstate(all="ignore"):
            if entry.name == "proyeccion":
                embed_groups(document, folder)
                _embed_mortality(document, folder)
            else:
                _embed_life_tables(document, folder)
    except InputError as error:
        raise InputError(error.problems, document) from None
    return document


@contextmanager
def _named_file(where: KeyPath, name: object, folder: Path) -> Iterator[Path]:
    """Whatever is wrong with the file is a problem of the key that names it."""
    try:
        if not isinstance(name, str) or not name.isprintable():
            raise InputError("escriba el nombre del archivo entre comillas.")
        yield disk.in_any_case(folder / name.replace("\\", "/"))
    except InputError as error:
        lines = str(error).split("\n")
        raise InputError(Problem(where, f"{shown(name)}: {line}") for line in lines) from None


def _input_of(path: Path, routine: str, model: type[AnyInput]) -> AnyInput:
    document, _ = documents.read(path)
    documents.check_version(document)
    if fold(str(document.get("rutina", routine))) != routine:
        raise InputError(f"es de {shown(document['rutina'])}; use un archivo de «{routine}».")
    if routine == "proyeccion-mortalidad":
        _embed_life_tables(document, path.parent)
    return validate(model, document)


def _sections(document: object, *path: str | int) -> Iterator[tuple[KeyPath, Document]]:
    listed = lookup(document, path)
    for position, section in enumerate(listed if isinstance(listed, list) else ()):
        if isinstance(section, dict):
            yield (*path, position), section


def starting_groups(data: social_groups.Input) -> Document:
    """A MORFE2 input as the start of a projection."""
    shared = {key: getattr(data, key) for key in _SHARED_KEYS}
    return shared | {"grupos": [group.model_dump(exclude_none=True) for group in data.grupos]}


def embed_groups(document: Document, folder: Path) -> None:
    """The groups of `archivo_grupos`, each changed by the document's group of the same name."""
    from routines.projections.projection.inputs import replaced_keys

    if "archivo_grupos" not in document:
        return
    with _named_file(("archivo_grupos",), document["archivo_grupos"], folder) as path:
        start = starting_groups(_input_of(path, "grupos-sociales", social_groups.Input))
    groups = {fold(group["nombre"]): group for group in start["grupos"]}
    for _, own in _sections(document, "grupos"):
        name = fold(str(own.get("nombre")))
        dropped = replaced_keys(set(own))
        groups[name] = {k: v for k, v in groups.get(name, {}).items() if k not in dropped} | own
    del document["archivo_grupos"]
    document.update(start | document | {"grupos": list(groups.values())})


def _embed_mortality(document: Document, folder: Path) -> None:
    first, last = document.get("anio_inicial"), document.get("anio_final")
    if not (isinstance(first, int | float) and isinstance(last, int | float)):
        return
    if not 0 < last - first <= 1000:
        return
    groups = list(_sections(document, "grupos"))
    for where, _ in _sections(document, "escenarios"):
        groups += _sections(document, *where, "grupos")
    for where, group in groups:
        if "archivo_mortalidad" not in group:
            continue
        with _named_file(
            (*where, "archivo_mortalidad"), group["archivo_mortalidad"], folder
        ) as path:
            if extension(path) in ("PMD", "DAT"):
                data = _input_of(path, "proyeccion-mortalidad", mortality_projection.Input)
                rows = survival_ratios.rows_of(mortality_projection.compute(data))
            else:
                rows = survival_ratios.read_ratios(path)
            for sex in SEXES:
                years = range(int(first), int(last), 5)
                group[f"relaciones_{sex}"] = survival_ratios.by_period(rows, sex, years)


def limit_file_name(kind: str, sex: str, number: Any) -> str:
    """What a user's copy of a San José or BP-2 table is called."""
    stem = "SANJOSE" if kind == "san-jose" else "BP2"
    letter = "H" if sex == "hombres" else "M"
    numbered = kind == "san-jose" and letter == "H" and isinstance(number, int)
    return f"{stem}-{letter}{number if numbered else ''}.TMD"


def _embed_life_tables(document: Document, folder: Path) -> None:
    for where, segment in _sections(document, "tramos"):
        sex = fold(str(segment.get("sexo")))
        for key in ("inicial", "limite"):
            table = segment.get(key)
            if not isinstance(table, dict) or "qx" in table:
                continue
            kind = fold(str(table.get("tipo")))
            if kind in mortality_projection.MISSING_TABLES and "archivo" not in table:
                name = limit_file_name(kind, sex, table.get("numero"))
                if disk.exists(copy := disk.in_any_case(folder / name)):
                    table["archivo"] = copy.name
            if "archivo" in table:
                with _named_file((*where, key, "archivo"), table["archivo"], folder) as path:
                    data = _input_of(path, "tabla-mortalidad", life_table.Input)
                    if data.sexo not in (sex, "ambos"):
                        raise InputError(f"es una tabla de {data.sexo}; use una de {sex}.")
                    table.update(abridged_figures(life_table.compute(data)[0].table) | table)


def abridged_figures(table: LifeTable) -> Document:
    """Any life table that reaches age 80, as the figures that TABLAS interpolates."""
    if table.ages[-1] < 80 or not table.survivors[table.ages.index(80)] > 0:
        raise InputError(f"la tabla se abre en {table.ages[-1]} o nadie llega a 80; debe llegar.")
    five, eighty = table.ages.index(5), table.ages.index(80)
    l0, l1, l5 = table.survivors[[0, 1, five]].tolist()
    figures = {
        "qx": [1 - l1 / l0, 1 - l5 / l1, *table.q[five:eighty].tolist()],
        "e80": float(table.years_left[eighty] / table.survivors[eighty]),
    }
    if l0 > l1:
        figures["f0"] = min(1, max(0, (float(table.years_lived[0]) - l1) / (l0 - l1)))
    if l1 > l5:
        figures["k1"] = min(
            4, max(0, (float(table.years_lived[1:five].sum()) - 4 * l5) / (l1 - l5))
        )
    return figures
