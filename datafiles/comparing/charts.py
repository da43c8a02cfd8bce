"""The charts of several runs on the same axes, and their dated estimates against time."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from datafiles.comparing.runs import Run, clipped
from routines.core.language import _
from routines.core.report import Chart, Column, Dated, Series, Table

_YEAR = "Año"


def _label(run: Run, text: str) -> str:
    return f"{clipped(run.name, 24)}: {text}"


def _on_the_same_axes(title: str, pairs: Sequence[tuple[Run, Chart]]) -> Chart:
    """Bars and pyramids would hide one another, so they become lines."""
    first = pairs[0][1]
    pyramid = first.shape == "pyramid"
    lines = [
        line._replace(
            label=_label(run, line.label),
            style="marked" if pyramid or line.style == "bars" else line.style,
        )
        for run, chart in pairs
        for line in chart.series
    ]
    if pyramid:
        return first._replace(title=f"{title}, en líneas", series=lines, shape="plain")
    return first._replace(title=title, series=lines)


def _axes(chart: Chart) -> tuple[object, ...]:
    """A pyramid's bars also depend on how many sexes share the total, and on the groups' width."""
    axes = chart.x_label, chart.y_label, chart.shape
    if chart.shape == "ranked":
        return *axes, *(tuple(line.names or ()) for line in chart.series[:1])
    if chart.shape != "pyramid" or not chart.series:
        return axes
    return *axes, len(chart.series), tuple(np.diff(chart.series[0].x[:3]).tolist())


def overlaid(runs: Sequence[Run]) -> list[Chart]:
    """Charts go together by their axes, and by their titles where the axes do not tell.

    One that only one run has comes last, under that run's name.
    """
    each = [run.outcome.report.charts() for run in runs]
    counts = [Counter(map(_axes, charts)) for charts in each]
    paired: dict[object, list[tuple[Run, Chart]]] = {}
    for run, charts in zip(runs, each, strict=True):
        for chart in charts:
            axes = _axes(chart)
            alone = all(count[axes] < 2 for count in counts)
            paired.setdefault(axes if alone else (axes, chart.title), []).append((run, chart))
    found = []
    for pairs in (pairs for pairs in paired.values() if pairs[1:]):
        first = pairs[0][1]
        alike = all(chart.title == first.title for _, chart in pairs)
        title = first.title if alike else f"{first.y_label} según {first.x_label}"
        found.append(_on_the_same_axes(title, pairs))
    apart = (pairs[0] for pairs in paired.values() if not pairs[1:])
    return found + [chart._replace(title=_label(run, chart.title)) for run, chart in apart]


class Timeline(NamedTuple):
    """Estimates of one subject in one unit."""

    subject: str
    unit: str
    sources: list[tuple[Run, Dated]]

    @property
    def letters(self) -> set[str]:
        return {run.letter for run, _ in self.sources}

    def repeats(self, chart: Chart) -> bool:
        return (chart.x_label, chart.y_label) == (_YEAR, self.unit)

    def chart(self) -> Chart:
        lines = [Series(_label(r, d.label), d.dates, d.values, "marked") for r, d in self.sources]
        return Chart(self.subject, _YEAR, self.unit, lines)

    def table(self) -> Table:
        points = [
            (float(date), float(value), run.letter, dated.label)
            for run, dated in self.sources
            for date, value in zip(dated.dates, dated.values, strict=True)
        ]
        rows = sorted(point for point in points if np.isfinite(point[:2]).all())
        title = f"{self.subject.upper()} EN EL TIEMPO"
        missing = len(points) - len(rows)
        below = [f"Grupos de edad sin fecha o sin valor, que no figuran: {missing}."] * (
            missing > 0
        )
        if not rows:
            return Table("en_el_tiempo", title, below=below, use="listing")
        dates, values, sources, labels = map(list, zip(*rows, strict=True))
        decimals = 4 if max(map(abs, values)) < 1 else 2
        columns = [
            Column("anio", _YEAR, dates, 1, meaning=_("el año al que corresponden las cifras.")),
            Column("valor", self.unit, values, decimals, meaning=_("la cifra estimada.")),
            Column("fuente", "Fuente", sources, meaning=_("el resultado que da la estimación.")),
            Column("serie", "Serie", labels, meaning=_("la serie, dentro de ese resultado.")),
        ]
        scope = {"tema": self.subject, "unidad": self.unit}
        return Table("en_el_tiempo", title, columns, scope=scope, below=below)


def timelines(runs: Sequence[Run]) -> list[Timeline]:
    found: dict[tuple[str, str], list[tuple[Run, Dated]]] = {}
    for run in runs:
        for dated in run.outcome.report.dated():
            found.setdefault((dated.subject, dated.unit), []).append((run, dated))
    return [Timeline(*measure, sources) for measure, sources in found.items()]
