"""The survival ratios that a mortality projection writes and a projection reads."""

import csv
import io
from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np

from routines.core.language import N_
from routines.core.methods import ADVICE
from routines.core.problems import Document, InputError, refusal
from routines.core.report import Column, Table
from routines.core.routine import LinkedFile, Progress
from routines.core.text import fold, period_label, shown
from routines.models.group_model import SEXES
from routines.models.mortality_shift import opened_at
from routines.projections.mortality_projection.computation import Projected
from routines.projections.mortality_projection.inputs import Input
from routines.projections.mortality_projection.shifting import OPEN_AGE, Shifted, with_old_ages

RATIO_KEYS = ["pb", *(f"p{age}" for age in range(0, 80, 5))]
OLD_AGE_KEYS = ["p75_79", "p80", "p85", "p90", "p95"]
"""They take the place of p75, which is of 75 and over, in a projection that closes at 100."""
_NEEDED = ["sexo", "anio", *RATIO_KEYS]


def ratios_table(result: list[Projected]) -> Table:
    """One row for each sex and period: the second output of the original."""
    periods = [(s, n) for s in result for n in range(len(s.segment.years))]
    periods.sort(key=lambda pair: (pair[0].segment.sexo, pair[0].segment.years[pair[1]]))
    tables = [solved.table(period) for solved, period in periods]
    ratios = np.array([opened_at(table, 80).survival_ratios for table in tables])
    long = [with_old_ages(t, s.segment.sexo) for t, (s, _n) in zip(tables, periods, strict=True)]
    old = np.array([table.survival_ratios[-len(OLD_AGE_KEYS) :] for table in long])
    columns = [
        Column("sexo", None, [solved.segment.sexo for solved, _n in periods]),
        Column("anio", None, [solved.segment.years[period] for solved, period in periods]),
        Column("e0", None, [float(table.e0) for table in tables]),
        *(Column(key, None, ratios[:, row]) for row, key in enumerate(RATIO_KEYS)),
        *(Column(key, None, old[:, row]) for row, key in enumerate(OLD_AGE_KEYS)),
    ]
    return Table("relaciones", columns=columns, use="export")


def rows_of(result: list[Projected]) -> list[dict[str, Any]]:
    columns = {c.key: np.asarray(c.values).tolist() for c in ratios_table(result).columns}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def ratios_file(data: Input, result: list[Projected], progress: Progress | None) -> list[bytes]:
    rows = rows_of(result)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([list(rows[0]), *(row.values() for row in rows)])
    return [text.getvalue().encode()]


def read_ratios(file: LinkedFile) -> list[dict[str, Any]]:
    """Also after a spreadsheet has saved it again, and from an export's `relaciones` table."""
    for sheet in file.sheets():
        lines = enumerate(sheet, start=1)
        for _line, row in islice(lines, 60):
            header = [fold(str(cell)).replace("ano", "anio") for cell in row]
            if set(_NEEDED) <= set(header):
                found = ((n, dict(zip(header, values, strict=False))) for n, values in lines)
                return [_ratio_row(file, n, cells) for n, cells in found if _has_ratios(cells)]
    template = N_("no es un archivo de relaciones: le faltan las columnas sexo, anio, pb, p0...")
    raise refusal("no-son-relaciones", template)


def _has_ratios(row: dict[str, Any]) -> bool:
    return any(str(row.get(key, "")) for key in RATIO_KEYS[1:])


def _ratio_row(file: LinkedFile, line: int, row: dict[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {"sexo": fold(str(row.get("sexo", "")))}
    has_old_ages = any(str(row.get(key, "")) for key in OLD_AGE_KEYS[1:])
    for key in _NEEDED[1:] + (OLD_AGE_KEYS if has_old_ages else []):
        cell = row.get(key, "")
        text = str(cell)
        # A ratio is at most 1, so its mark is a decimal one; a year's can only group thousands.
        decimal_comma = ("," in text) != (key == "anio")
        found[key] = file.number(text, "," if decimal_comma else ".")
        if isinstance(cell, float):
            found[key] = cell
        if found[key] is None:
            template = N_("fila {line}, columna {column}: {value} no es un número; corríjalo.")
            raise refusal("no-es-numero", template, line=line, value=shown(text), column=key)
    return found


def by_period(
    rows: list[dict[str, Any]], sex: str, years: Iterable[int], open_age: int = 80
) -> list[list[float]]:
    """17 ratios for each period; 21 if the open age is 100 and the rows go that far."""
    to_100 = open_age == OPEN_AGE and all(OLD_AGE_KEYS[0] in row for row in rows)
    keys = RATIO_KEYS[:-1] + OLD_AGE_KEYS if to_100 else RATIO_KEYS
    ratios = []
    for year in years:
        found = [row for row in rows if row["sexo"] == sex and row["anio"] == year]
        if len(found) != 1:
            template = (
                N_(
                    "trae dos veces el quinquenio {period} de {sex}; corrija sus tramos o los "
                    "años de la proyección."
                )
                if found
                else N_(
                    "no trae el quinquenio {period} de {sex}; corrija sus tramos o los "
                    "años de la proyección."
                )
            )
            raise refusal("quinquenio-sin-relaciones", template, period=period_label(year), sex=sex)
        ratios.append([found[0][key] for key in keys])
    return ratios


def projection_starts(data: Input, result: list[Projected]) -> dict[str, Document]:
    rows = rows_of(result)
    years = range(min(row["anio"] for row in rows), max(row["anio"] for row in rows) + 5, 5)
    open_age = OPEN_AGE if data.is_present or any(isinstance(s, Shifted) for s in result) else 80
    try:
        ratios = {f"relaciones_{sex}": by_period(rows, sex, years, open_age) for sex in SEXES}
    except InputError as error:
        template = N_("La proyección pide los dos sexos, y este resultado {fault}")
        raise refusal("falta-un-sexo", template, fault=error.problems[0].message) from None
    span = {"anio_inicial": years[0], "anio_final": years[-1] + 5}
    method = ADVICE if open_age == OPEN_AGE else {}
    return {"": {**method, **span, "grupos": [{"nombre": "Población", **ratios}]}}
