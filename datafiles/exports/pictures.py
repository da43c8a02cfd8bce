"""A report's charts as a PNG or SVG picture."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from datafiles import disk
from datafiles.entries import extension
from datafiles.exports.chart_data import drawable
from datafiles.exports.picture_axes import draw, height_of
from routines.core.problems import refusal
from routines.core.report import Chart, Report
from routines.core.text import printable, shown

EXTENSIONS = ("PNG", "SVG")


def check_picture_name(path: Path) -> None:
    if extension(path) not in EXTENSIONS:
        raise refusal(
            "extension-de-grafico",
            "el gráfico {name} debe terminar en .png o .svg.",
            name=shown(path.name),
        )


def charts_of(report: Report) -> list[Chart]:
    """Without the points that have no value, and without charts that have no points."""
    with np.errstate(all="ignore"):
        return drawable(report.charts())


def save_picture(charts: Sequence[Chart], titles: Sequence[str], path: Path) -> None:
    check_picture_name(path)
    if not (charts := drawable(charts)):
        raise refusal(
            "nada-que-graficar", "este resultado no tiene puntos que graficar; revise sus avisos."
        )
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    except ImportError:
        raise refusal(
            "falta-matplotlib",
            "para grabar gráficos falta matplotlib; instale PANDEM con el extra «graficos»: "
            'pip install ".[graficos]"',
        ) from None
    across = min(len(charts), 2)
    down = -(-len(charts) // across)
    # Users' text stays text: "$" must not start a formula.
    settings: Any = {"text.parse_math": False, "svg.fonttype": "none", "font.size": 10}
    with rc_context(settings), warnings.catch_warnings(action="ignore"):
        figure = Figure(
            figsize=(7 * across, max(map(height_of, charts)) * down + 0.4), layout="constrained"
        )
        figure.suptitle("\n".join(printable(line)[:90] for line in titles if line), weight="bold")
        for position, chart in enumerate(charts, start=1):
            draw(figure.add_subplot(down, across, position), chart)
        with disk.replacing(path) as file:
            figure.savefig(file, format=extension(path).lower(), dpi=200)
