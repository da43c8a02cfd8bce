"""Puts in place the life tables that the segments name."""

from typing import Any

from routines.core.language import N_
from routines.core.problems import Document, InputError, Problem, refusal
from routines.core.routine import Folder, LinkedFile
from routines.core.text import plain_choice
from routines.core.validation import validate
from routines.models.life_tables import abridged_figures
from routines.mortality import life_table, model_table
from routines.projections.mortality_projection.inputs import MISSING_TABLES
from routines.projections.sections import sections


def limit_file_name(kind: str, sex: str, number: Any) -> str:
    """What a user's copy of a San José or BP-2 table is called."""
    stem = "SANJOSE" if kind == "san-jose" else "BP2"
    letter = "H" if sex == "hombres" else "M"
    numbered = kind == "san-jose" and letter == "H" and isinstance(number, int)
    return f"{stem}-{letter}{number if numbered else ''}.TMD"


def embed_life_tables(document: Document, folder: Folder) -> None:
    for where, segment in sections(document, "tramos"):
        sex = plain_choice(segment.get("sexo"))
        for key in ("inicial", "limite"):
            table = segment.get(key)
            if not isinstance(table, dict) or "qx" in table:
                continue
            kind = plain_choice(table.get("tipo"))
            wants_copy = kind in MISSING_TABLES and "archivo" not in table
            if wants_copy and (
                copy := folder.find(limit_file_name(kind, sex, table.get("numero")))
            ):
                table["archivo"] = copy
            if "archivo" in table:
                with folder.open((*where, key, "archivo"), table["archivo"]) as file:
                    table.update(_figures_of(file, sex) | table)


def check_sex(found: str, sex: str) -> None:
    if found not in (sex, "ambos"):
        raise refusal(
            "tabla-de-otro-sexo", "es una tabla de {found}; use una de {sex}.", found=found, sex=sex
        )


def _figures_of(file: LinkedFile, sex: str) -> Document:
    if file.extension == "MTD":
        model = validate(model_table.Input, file.document("tabla-modelo"))
        check_sex(model.sexo, sex)
        result = model_table.compute(model)
        if not result.models:
            raise InputError(Problem((), warning) for warning in result.warnings)
        if len(result.models) > 1:
            template = N_("da {count} tablas; elija en él un solo modelo.")
            raise refusal("varios-resultados", template, count=len(result.models))
        return abridged_figures(result.models[0].abridged)
    data = validate(life_table.ROUTINE.input, file.document("tabla-mortalidad"))
    check_sex(data.sexo, sex)
    return abridged_figures(life_table.ROUTINE.compute(data)[0].table)
