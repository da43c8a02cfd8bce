"""The life tables of many areas: their summary, ranking and common standard."""

from collections.abc import Sequence

import numpy as np

from routines.core.layouts import ColumnValues
from routines.core.problems import Document, InputError
from routines.core.report import Chart, Series, Table
from routines.core.routine import AcrossAreas
from routines.core.text import plain_choice
from routines.core.validation import validate
from routines.mortality.life_table import summaries
from routines.mortality.life_table.smoothing import Standard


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
    summaries.row,
    _charts,
    [
        "El intervalo de e(0) cubre el azar y la duda del cierre por crecimiento, no el "
        "subregistro; lo da el método actual, con población y defunciones. Áreas cuyos intervalos "
        "se superponen pueden no diferir."
    ],
    _wants_sum,
    _standard,
    summaries.summaries,
)
