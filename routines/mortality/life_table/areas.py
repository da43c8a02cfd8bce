"""The life tables of many areas: their summary rows, ranking and common standard."""

import math
from collections.abc import Sequence

import numpy as np

from routines.core.layouts import ColumnValues
from routines.core.problems import Document, InputError
from routines.core.report import Chart, Column, Report, Series, Table
from routines.core.routine import AcrossAreas
from routines.core.text import plain_choice
from routines.core.validation import validate
from routines.mortality.life_table.smoothing import Standard

_COLUMNS = (
    ("e0", "e(0)", 2, "Esperanza de vida al nacer."),
    ("e0_inferior", "95%\ndesde", 2, "Límite inferior del intervalo del 95% de e(0)."),
    ("e0_superior", "95%\nhasta", 2, "Límite superior del intervalo del 95% de e(0)."),
    ("q1", "1q0", 4, "Probabilidad de morir antes de cumplir 1 año."),
    ("q5", "5q0", 4, "Probabilidad de morir antes de cumplir 5 años."),
    ("q45_15", "45q15", 4, "Probabilidad de morir entre los 15 y los 60 años."),
    ("e60", "e(60)", 2, "Esperanza de vida a los 60 años."),
)


def _row(report: Report) -> list[Column]:
    """With several model families, of the first."""
    table = next(table for table in report.tables if table.key == "tabla_mortalidad")
    columns = {column.key: column.values for column in table.columns}
    rows = {age: row for row, age in enumerate(columns["edad"])}

    def at(key: str, age: int) -> float:
        value = columns[key][rows[age]] if age in rows and key in columns else None
        return math.nan if value is None else float(value)

    def dying(first: int, last: int) -> float:
        return 1 - at("lx", last) / (at("lx", first) or math.nan)

    at_birth = (at(key, 0) for key in ("ex", "ex_inferior", "ex_superior"))
    values = *at_birth, dying(0, 1), dying(0, 5), dying(15, 60), at("ex", 60)
    family = [Column(key, key.title(), [value]) for key, value in table.scope.items()]
    return family + [
        Column(key, heading, [value], decimals, meaning=meaning)
        for (key, heading, decimals, meaning), value in zip(_COLUMNS, values, strict=True)
    ]


def _charts(names: Sequence[str], summary: Table) -> list[Chart]:
    columns = {column.key: column.values for column in summary.columns}
    key, title = "e0", "Esperanza de vida al nacer"
    if not np.isfinite(columns[key]).any():
        key, title = "e60", "Esperanza de vida a los 60 años"
    points = Series(title, range(len(names)), columns[key], "points", names=names)
    if np.isfinite(columns["e0_inferior"]).any():
        points = points._replace(
            label="e(0) y su intervalo del 95%",
            low=columns["e0_inferior"],
            high=columns["e0_superior"],
        )
    return [Chart(title, "Área", "Años", [points], "ranked")]


def _wants_sum(options: Document) -> bool:
    has_standard = any(key.partition(".")[0] == "estandar" for key in options)
    return plain_choice(options.get("suavizar", "")) == "topals" and not has_standard


def _standard(columns: ColumnValues, count: int, options: Document) -> Document:
    if not any(columns.get("defunciones", ())) or "poblacion" not in columns:
        return {}
    years = options.get("anios_defunciones")
    years = years if isinstance(years, int | float) and years > 0 else 1
    exposure = [people * years for people in columns["poblacion"]]
    try:  # checked once, not for each area
        return {"estandar": validate(Standard, {**columns, "poblacion": exposure, "areas": count})}
    except InputError:
        return {}  # each area's listing then names the model table that stood in


ACROSS_AREAS = AcrossAreas(
    _row,
    _charts,
    [
        "El intervalo de e(0) cubre el azar y la duda del cierre por crecimiento, no el "
        "subregistro; lo da el método actual, con población y defunciones. Áreas cuyos intervalos "
        "se superponen pueden no diferir."
    ],
    _wants_sum,
    _standard,
)
