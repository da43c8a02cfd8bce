"""One chart on a matplotlib Axes."""

from itertools import cycle
from typing import Any

import numpy as np

from datafiles.exports.chart_data import (
    COLOURS,
    bar_widths,
    row_names,
    span_of,
    tick_text,
    widened,
)
from routines.core.report import Chart

_MARKERS = "os^Dv<>P"
_DASHES = ("-", "--", "-.", ":")
_MOST_IN_LEGEND = 20
_MOST_NAMED = 60
_NAMED_OF_MANY = 30


def height_of(chart: Chart) -> float:
    """In inches."""
    rows = len(row_names(chart)) if chart.shape == "ranked" else 0
    return max(4.6, 1.2 + 0.18 * (rows if rows <= _MOST_NAMED else _NAMED_OF_MANY))


def draw(axes: Any, chart: Chart) -> None:
    axes.set_title(chart.title, wrap=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(color="#e5e5e5")
    handles = {"pyramid": _pyramid, "ranked": _ranked}.get(chart.shape, _series)(axes, chart)
    if len(handles) > 1 or chart.shape == "pyramid":
        labels = [series.label[:40] for series in chart.series[:_MOST_IN_LEGEND]]
        more = f"{len(labels)} de {len(handles)} series" if len(handles) > len(labels) else None
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if len(handles) > 4 else {}
        axes.legend(handles[: len(labels)], labels, title=more, frameon=False, fontsize=9, **beside)


def _tick(value: float, _: object) -> str:
    return tick_text(value)


def _limits(chart: Chart) -> tuple[float, float]:
    low, high = widened(*span_of(chart))
    if chart.shape == "log":
        return low / 1.2, high * 1.2
    return low - (high - low) / 20, high + (high - low) / 20


def _pyramid(axes: Any, chart: Chart) -> list[Any]:
    handles, two_sided = [], len(chart.series) > 1
    for series, side, colour in zip(chart.series, (-1, 1), COLOURS, strict=False):
        lengths = series.y * (side if two_sided else 1)
        look = {"color": colour, "edgecolor": "white", "linewidth": 0.3}
        handles.append(axes.barh(series.x, lengths, bar_widths(series.x), align="edge", **look))
    reach = _limits(chart)[1]
    axes.locator_params(axis="x", nbins=6 if reach >= 1e4 else 10)
    axes.xaxis.set_major_formatter(lambda value, _: tick_text(abs(value)))
    axes.set(xlabel=chart.y_label, ylabel=chart.x_label, xlim=(-reach * two_sided, reach))
    return handles


def _ranked(axes: Any, chart: Chart) -> list[Any]:
    names, handles = row_names(chart), []
    few = len(names) <= _MOST_NAMED
    for n, (series, colour, marker) in enumerate(
        zip(chart.series, cycle(COLOURS), cycle(_MARKERS), strict=False)
    ):
        rows = series.x + 0.6 * ((n + 0.5) / len(chart.series) - 0.5)
        if series.low is not None:
            # Not transparent: thousands of lines would add up to the colour of the points.
            pale = [0.6 + 0.4 * part / 255 for part in bytes.fromhex(colour[1:])]
            axes.hlines(rows, series.low, series.high, color=pale, linewidth=2 if few else 0.5)
        handles += axes.plot(series.y, rows, marker, color=colour, markersize=5 if few else 1.5)
    named = np.linspace(0, len(names) - 1, len(names) if few else _NAMED_OF_MANY).round()
    axes.set_yticks(named, [f"{names[int(n)][:30]} ({int(n) + 1})" for n in named], fontsize=8)
    note = "" if few else f" (se nombran {len(named)} de {tick_text(len(names))})"
    axes.set(xlabel=chart.y_label, ylabel=chart.x_label + note, xlim=_limits(chart))
    axes.invert_yaxis()
    axes.locator_params(axis="x", nbins=5)
    axes.xaxis.set_major_formatter(_tick)
    return handles


def _series(axes: Any, chart: Chart) -> list[Any]:
    handles = []
    for series, colour, marker, dash in zip(
        chart.series, cycle(COLOURS), cycle(_MARKERS), cycle(_DASHES), strict=False
    ):
        if series.style == "bars":
            handles.append(axes.bar(series.x, series.y, color=colour))
            axes.set_xticks(series.x[:: 1 + len(series.x) // 22])
        else:
            handles += axes.plot(
                series.x,
                series.y,
                color=colour,
                marker="" if series.style == "line" and len(series.x) > 1 else marker,
                markersize=5,
                linestyle="" if series.style == "points" else dash,
            )
        if series.low is not None and series.style == "line" and len(series.x) > 1:
            axes.fill_between(series.x, series.low, series.high, color=colour, alpha=0.18, lw=0)
        elif series.low is not None:
            axes.vlines(
                series.x, series.low, series.high, "k" if series.style == "bars" else colour
            )
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    if chart.shape == "log":
        axes.set_yscale("log")
        axes.yaxis.set_minor_formatter(lambda *_: "")
    axes.set_ylim(_limits(chart))
    if chart.x_label == "Año":
        axes.locator_params(axis="x", integer=True)
    axes.xaxis.set_major_formatter(_tick)
    axes.yaxis.set_major_formatter(_tick)
    _name_points(axes, chart)
    return handles


def _name_points(axes: Any, chart: Chart) -> None:
    """Each name once, and none over another."""
    taken: dict[str, Any] = {}
    to_fraction = axes.transScale + axes.transLimits
    axes.get_xlim()  # settles the limits
    for series in chart.series:
        for x, y, name in zip(series.x, series.y, series.names or (), strict=False):
            place, size = to_fraction.transform((x, y)), (0.014 * len(name), 0.035)
            if name not in taken and not any((abs(place - p) < size).all() for p in taken.values()):
                taken[name] = place
                look = {"textcoords": "offset points", "ha": "center", "fontsize": 8}
                axes.annotate(name, (x, y), (0, 6), color="#333333", **look)
