"""Charts in the terminal. Series differ by their marker, so colour is never needed."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import plotext
from prompt_toolkit.formatted_text import ANSI, to_formatted_text

from routines.core.report import Chart, Series
from screens.widgets.base import Command, Line, Screen, wrapped

_MARKERS = "*o+x#@%=&$"
_COLOURS = ("blue", "red", "green", "magenta", "cyan")


def _ticks(values: Sequence[float], count: int) -> tuple[list[float], list[str]]:
    """Round numbers within the values' range."""
    low, high = min(values), max(values)
    rough = (high - low) / count or abs(high) or 1
    unit = 10.0 ** np.floor(np.log10(rough))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= rough * 0.999)
    ticks = (np.arange(np.ceil(low / step - 1e-9), high / step + 1e-9) * step).tolist() or [low]
    return ticks, [f"{tick + 0:.10g}" for tick in ticks]


def _pyramid(chart: Chart, width: int, height: int) -> list[Line]:
    """One row for each group, joining the oldest ones if there is no room."""
    ages = chart.series[0].x[: height - 1]
    sides = [np.add.reduceat(series.y, range(len(ages))) for series in chart.series]
    half = (width - 24) // 2
    scale = half / max(side.max() for side in sides)
    names = [series.label for series in chart.series]
    lines = [[("", f"{names[0] if names[1:] else '':>{half + 7}}   Edad   {names[-1]} (%)")]]
    for row in reversed(range(len(ages))):
        bars = ["#" * round(side[row] * scale) for side in sides]
        label = (
            f"{ages[row]:g}+" if row == len(ages) - 1 else f"{ages[row]:g}-{ages[row + 1] - 1:g}"
        )
        left = f"{sides[0][row]:.1f} {bars[0]}" if sides[1:] else ""
        lines.append(
            [
                ("ansiblue", left.rjust(half + 7)),
                ("", f"{label:^10}"),
                ("ansired", f"{bars[-1]} {sides[-1][row]:.1f}"),
            ]
        )
    return lines


def _add(series: Series, y: list[float], position: int, marker: str) -> None:
    x, look = series.x.tolist(), {"marker": marker, "color": _COLOURS[position % len(_COLOURS)]}
    if series.style == "bars":
        plotext.bar(x, y, width=0.5, **look)
    elif series.style == "points":
        plotext.scatter(x, y, **look)
    else:
        plotext.plot(x, y, **look)


def _plot(chart: Chart, width: int, height: int) -> list[Line]:
    shown = chart.series[: len(_MARKERS)]
    with_points = any(series.style == "points" for series in shown)
    unused = iter(_MARKERS)
    markers = ["." if with_points and s.style == "line" else next(unused) for s in shown]
    names = [
        f"{m}\xa0{s.label.replace(' ', chr(160))}" for m, s in zip(markers, shown, strict=True)
    ]
    left_out = len(chart.series) - len(shown)
    more = [f"(y {left_out} más, en la imagen)"] if left_out else []
    legend = wrapped("   ".join([*names, *more]), width - 2)[:3]
    ys = [(np.log10(s.y) if chart.shape == "log" else s.y).tolist() for s in shown]
    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(width - 1, height - len(legend) - 1)
    plotext.theme("clear")
    for position in sorted(range(len(shown)), key=lambda n: shown[n].style == "points"):
        _add(shown[position], ys[position], position, markers[position])
    bars = [0.0] * (shown[0].style == "bars")
    ticks, labels = _ticks([*bars, *(value for y in ys for value in y)], 6)
    plotext.yticks(ticks, [f"{10**tick:.2g}" for tick in ticks] if chart.shape == "log" else labels)
    if bars:
        plotext.xticks(shown[0].x.tolist(), [f"{x:g}" for x in shown[0].x])
    else:
        plotext.xticks(*_ticks([value for series in shown for value in series.x], 8))
    drawn = [to_formatted_text(ANSI(line)) for line in plotext.build().splitlines()]
    return [
        *([(piece[0], piece[1]) for piece in line] for line in drawn),
        [("", f"{chart.x_label} (horizontal); {chart.y_label} (vertical)".center(width))],
        *([("", " " + line.replace("\xa0", " "))] for line in legend),
    ]


class ChartScreen(Screen):
    def __init__(self, charts: Sequence[Chart], help: str) -> None:
        self.charts, self.help, self.position = charts, help, 0

    def _turn(self, by: int) -> None:
        self.position = (self.position + by) % len(self.charts)

    def own_commands(self) -> list[Command]:
        if len(self.charts) == 1:
            return []
        shown = f"Flechas: otro gráfico ({self.position + 1} de {len(self.charts)})"
        return [
            Command(("right", "down", "tab", "g", "G", " "), shown, partial(self._turn, 1)),
            Command(("left", "up"), "", partial(self._turn, -1)),
        ]

    def lines(self, width: int, height: int) -> list[Line]:
        chart = self.charts[self.position]
        draw = _pyramid if chart.shape == "pyramid" else _plot
        return [[("bold", chart.title.center(width))], *draw(chart, width, height - 1)]
