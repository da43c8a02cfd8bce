"""A result as plain values, which every export starts from."""

import math
from typing import Any

import numpy as np
from pydantic import BaseModel

from datafiles.running import Outcome
from routines.core.messages import code_of
from routines.core.report import Table, Values
from routines.core.text import printable

_NOT_OPTIONS = frozenset({"formato", "rutina", "titulo", "datos"})


def plain(value: Any) -> Any:
    """None for a value that does not exist; text without control characters."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str):
        return printable(str(value))
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, BaseModel):
        value = {key: item for key, item in value if item is not None}
    if isinstance(value, dict):
        return {printable(key): plain(item) for key, item in value.items()}
    return plain(value.tolist()) if isinstance(value, np.generic | np.ndarray) else value


def as_list(values: Values) -> list[Any]:
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def exported_tables(outcome: Outcome) -> list[Table]:
    return [table for table in outcome.report.tables if table.use in ("all", "export")]


def given_options(outcome: Outcome) -> dict[str, Any]:
    given = outcome.data.__dict__.items()
    return {key: value for key, value in given if value is not None and key not in _NOT_OPTIONS}


def options(outcome: Outcome) -> dict[str, Any]:
    """Every key that shaped the result, defaults included."""
    chosen = {key: plain(value) for key, value in given_options(outcome).items()}
    return {"rutina": outcome.entry.name, **chosen}


def notes(outcome: Outcome) -> dict[str, list[str]]:
    report = outcome.report
    return {
        "titulo": list(report.titles),
        "avisos": report.warnings,
        "observaciones": report.remarks,
        "convenciones": report.conventions,
    }


def rows(table: Table) -> list[dict[str, Any]]:
    keys = [column.key for column in table.columns]
    columns = [plain(as_list(column.values)) for column in table.columns]
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]


def flat_rows(table: Table) -> list[dict[str, Any]]:
    """The rows with the table's scope and single figures on each."""
    scope, scalars = plain(dict(table.scope)), plain(table.scalars())
    return [{**scope, **row, **scalars} for row in rows(table) or [{}]]


def as_dict(outcome: Outcome) -> dict[str, Any]:
    tables = [
        {
            "nombre": table.key,
            "ambito": plain(dict(table.scope)),
            "filas": rows(table),
            "indicadores": plain(table.scalars()),
        }
        for table in exported_tables(outcome)
    ]
    return {
        **({"identificacion": plain(outcome.labels)} if outcome.labels else {}),
        "rutina": outcome.entry.name,
        "opciones": options(outcome),
        "datos": plain(getattr(outcome.data, "datos", None)),
        "tablas": tables,
        **plain(notes(outcome)),
        "codigos_avisos": list(map(code_of, outcome.report.warnings)),
    }
