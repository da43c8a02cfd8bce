"""Totals at several dates as one series, for a routine whose rows are dates."""

from collections.abc import Sequence

import numpy as np

from datafiles.tables.series.axes import Axis, Key, Series, values_of
from datafiles.tables.words import dates, label_words
from routines.core.dates import decimal_year
from routines.core.problems import refusal


def axis_of_dates(axes: Sequence[Axis], every: Sequence[Series]) -> int:
    """Of a year and a day, the day."""
    found = {n: values_of(every, n) for n, axis in enumerate(axes) if axis.kind == label_words.YEAR}
    if not (found := {n: values for n, values in found.items() if any(map(decimal_year, values))}):
        raise refusal(
            "sin-fechas",
            "no se hallaron fechas, ni en una columna ni en los encabezados. Escríbalas como 2010, "
            "2010.5 o 12/06/2010.",
        )
    return max(found, key=lambda n: (len(found[n]), max(map(len, found[n]))))


def along_dates(
    axes: Sequence[Axis], every: Sequence[Series], position: int, companions: Sequence[int]
) -> list[Series]:
    """The labels of each are its dates, in order. `companions` go with the date, and so go too."""
    dropped = {position, *(n for n in companions if values_of(every, n)[1:])}
    runs: dict[tuple[Key, str, int], list[Series]] = {}
    for series in every:
        if not axes[position].is_total(series.key[position]):
            key = tuple(None if n in dropped else value for n, value in enumerate(series.key))
            runs.setdefault((key, series.measure, id(series.source.block.grid)), []).append(series)
    joined = []
    for (key, *_), run in runs.items():
        run.sort(key=lambda series: dates.in_order(series.key[position] or ""))
        joined.append(
            run[0]._replace(
                key=key,
                rows=np.hstack([series.rows for series in run]),
                columns=np.array([series.columns for series in run]),
                labels=tuple(series.key[position] or "" for series in run),
            )
        )
    return joined
