"""A column of totals by date, from series whose labels are their dates."""

from collections.abc import Sequence
from typing import Any

from datafiles.tables.series.axes import Series, listed
from datafiles.tables.series.figures import Figures, place
from datafiles.tables.shapes.grid import MISSING, NIL
from datafiles.tables.words import dates
from routines.core.derivations import added
from routines.core.layouts import DATE
from routines.core.messages import Keys, Message
from routines.core.problems import refusal
from routines.core.text import shown


def cells_by_date(series: Series, figures: Figures, notes: list[str]) -> dict[str, Any]:
    """Without the blanks and the dashes, as of a town that did not exist yet."""
    said: list[str] = []
    cells = figures.cells(series, series.measure, said)[0]
    notes += [note for note in said if getattr(note, "code", "") != "signo-como-cero"]
    kinds = series.source.block.grid.kinds[series.codes].tolist()
    return {
        date: cell
        for date, cell, kind in zip(series.labels, cells, kinds, strict=True)
        if cell is not None and kind not in (NIL, MISSING)
    }


def totals_by_date(every: Sequence[Series], figures: Figures, notes: list[str]) -> dict[str, Any]:
    """The sum of the series at each date that any has, in order."""
    for series in every:
        for position, date in enumerate(series.labels):
            if position and date == series.labels[position - 1]:
                text = "{place}: en {name}, la fecha {date} está repetida; deje una sola."
                where = place(series, position)
                raise refusal(
                    "fecha-repetida", text, place=where, name=Keys(DATE), date=shown(date)
                )
    parts = [cells_by_date(series, figures, notes) for series in every]
    found = sorted({date for part in parts for date in part}, key=dates.in_order)
    if lacking := [date for date in found if not all(date in part for part in parts)]:
        text = "En {dates} falta la cifra de alguna de las partes sumadas, y se tomó como 0."
        notes.append(Message("fechas-incompletas", text, dates=listed(lacking)))
    if blank := sorted({date for series in every for date in series.labels} - set(found)):
        text = "No hay cifra en {dates}; se usaron las demás fechas."
        notes.append(Message("fechas-sin-cifra", text, dates=listed(blank)))
    totals = added(*([part.get(date, 0.0) for date in found] for part in parts))
    return dict(zip(found, totals, strict=True))
