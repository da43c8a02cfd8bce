"""The file of survival ratios that a mortality projection writes and a projection reads."""

import csv
import io
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

from datafiles import disk
from datafiles.exports import records
from datafiles.running import Outcome
from datafiles.tables import formats, numbers
from routines.core.problems import InputError
from routines.core.text import fold, period_label, shown
from routines.projections.mortality_projection import RATIO_KEYS, Solved, ratios_table

EXTENSION = "REL"
_NEEDED = ["sexo", "anio", *RATIO_KEYS]


def rows_of(result: list[Solved]) -> list[dict[str, Any]]:
    return records.rows(ratios_table(result))


def save_ratios(outcome: Outcome, path: Path) -> None:
    if outcome.entry.name != "proyeccion-mortalidad":
        raise InputError("--relaciones solo sirve para la proyección de la mortalidad.")
    rows = rows_of(outcome.result)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([list(rows[0]), *(r.values() for r in rows)])
    disk.write_text(path, text.getvalue())


def read_ratios(path: Path) -> list[dict[str, Any]]:
    """Also after a spreadsheet has saved it again, and from an export's `relaciones` table."""
    for sheet in formats.read(path):
        lines = enumerate(sheet.rows(), start=1)
        for _, row in islice(lines, 60):
            header = [fold(formats.clean(cell)).replace("ano", "anio") for cell in row]
            if set(_NEEDED) <= set(header):
                found = ((n, dict(zip(header, values, strict=False))) for n, values in lines)
                return [_ratio_row(n, own) for n, own in found if _has_ratios(own)]
    raise InputError("no es un archivo de relaciones: le faltan las columnas sexo, anio, pb, p0...")


def _has_ratios(row: dict[str, Any]) -> bool:
    return any(formats.clean(row.get(key, "")) for key in RATIO_KEYS[1:])


def _ratio_row(line: int, row: dict[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {"sexo": fold(formats.clean(row.get("sexo", "")))}
    for key in _NEEDED[1:]:
        cell = row.get(key, "")
        text = formats.clean(cell)
        # A ratio is at most 1, so its mark is a decimal one; a year's can only group thousands.
        decimal_comma = ("," in text) != (key == "anio")
        found[key] = numbers.parse(text, "," if decimal_comma else ".")
        if isinstance(cell, float):
            found[key] = cell
        if found[key] is None:
            raise InputError(
                f"fila {line}, columna {key}: {shown(text)} no es un número; corríjalo."
            )
    return found


def by_period(rows: list[dict[str, Any]], sex: str, years: Iterable[int]) -> list[list[float]]:
    ratios = []
    for year in years:
        found = [row for row in rows if row["sexo"] == sex and row["anio"] == year]
        if len(found) != 1:
            fault = "trae dos veces" if found else "no trae"
            raise InputError(
                f"{fault} el quinquenio {period_label(year)} de {sex}; corrija sus tramos o los "
                "años de la proyección."
            )
        ratios.append([found[0][key] for key in RATIO_KEYS])
    return ratios
