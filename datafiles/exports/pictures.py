"""A report's charts as a PNG or SVG picture."""

import warnings
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from datafiles import disk
from datafiles.entries import extension
from routines.core.problems import InputError
from routines.core.report import Chart, Report
from routines.core.text import printable, shown

EXTENSIONS = ("PNG", "SVG")
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
"""Okabe and Ito's, which colour-blind readers can tell apart."""
_MARKERS = "os^Dv<>P"
_DASHES = ("-", "--", "-.", ":")
_MOST_IN_LEGEND = 16


def check_picture_name(path: Path) -> None:
    if extension(path) not in EXTENSIONS:
        raise InputError(f"el gráfico {shown(path.name)} debe terminar en .png o .svg.")


def charts_of(report: Report) -> list[Chart]:
    """Without the points that have no value, and without charts that have no points."""
    with np.errstate(all="ignore"):
        charts = report.charts()
    drawable = []
    for chart in charts:
        kept = []
        for series in chart.series:
            x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
            good = (np.abs(x) < 1e100) & (np.abs(y) < 1e100) & ((y > 0) | (chart.shape != "log"))
            if good.any():
                kept.append(series._replace(label=printable(series.label), x=x[good], y=y[good]))
        if kept:
            drawable.append(chart._replace(title=printable(chart.title), series=kept))
    return drawable


def save_picture(charts: Sequence[Chart], titles: Sequence[str], path: Path) -> None:
    check_picture_name(path)
    if not charts:
        raise InputError("este resultado no tiene puntos que graficar; revise sus avisos.")
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            "para grabar gráficos falta matplotlib; instale PANDEM con el extra «graficos»: "
            'pip install ".[graficos]"'
        ) from None
    across = min(len(charts), 2)
    down = -(-len(charts) // across)
    # Users' text stays text: "$" must not start a formula.
    settings: Any = {"text.parse_math": False, "svg.fonttype": "none", "font.size": 10}
    with rc_context(settings), warnings.catch_warnings(action="ignore"):
        figure = Figure(figsize=(7 * across, 4.6 * down + 0.4), layout="constrained")
        figure.suptitle("\n".join(printable(line)[:90] for line in titles if line), weight="bold")
        for position, chart in enumerate(charts, start=1):
            _draw(figure.add_subplot(down, across, position), chart)
        with disk.replacing(path) as file:
            figure.savefig(file, format=extension(path).lower(), dpi=200)


def _draw(axes: Any, chart: Chart) -> None:
    axes.set_title(chart.title)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(color="#e5e5e5")
    handles = _draw_pyramid(axes, chart) if chart.shape == "pyramid" else _draw_series(axes, chart)
    if 1 < len(handles) <= _MOST_IN_LEGEND or chart.shape == "pyramid":
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if len(handles) > 4 else {}
        axes.legend(handles, [s.label for s in chart.series], frameon=False, fontsize=9, **beside)


def _draw_pyramid(axes: Any, chart: Chart) -> list[Any]:
    handles = []
    for series, side, colour in zip(chart.series, (-1, 1), _COLOURS, strict=False):
        heights = np.append(np.diff(series.x), 5)
        lengths = series.y * (side if len(chart.series) == 2 else 1)
        bars = axes.barh(series.x, lengths, heights, align="edge", color=colour, edgecolor="white")
        handles.append(bars)
    axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):g}")
    axes.set(xlabel=chart.y_label, ylabel=chart.x_label)
    return handles


def _draw_series(axes: Any, chart: Chart) -> list[Any]:
    handles = []
    for series, colour, marker, dash in zip(
        chart.series, cycle(_COLOURS), cycle(_MARKERS), cycle(_DASHES), strict=False
    ):
        if series.style == "bars":
            handles.append(axes.bar(series.x, series.y, color=colour))
            axes.set_xticks(series.x[:: 1 + len(series.x) // 22])
            continue
        handles += axes.plot(
            series.x,
            series.y,
            color=colour,
            marker="" if series.style == "line" and len(series.x) > 1 else marker,
            markersize=5,
            linestyle="" if series.style == "points" else dash,
        )
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    if chart.shape == "log":
        axes.set_yscale("log")
        axes.yaxis.set_minor_formatter(lambda *_: "")
    axes.yaxis.set_major_formatter(lambda value, _: f"{round(value, 10):.10g}")
    if chart.x_label == "Año":
        axes.locator_params(axis="x", integer=True)
        axes.ticklabel_format(axis="x", useOffset=False)
    return handles
