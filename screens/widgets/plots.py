"""A chart as lines of text. Series differ by their marker, so colour is never needed."""

from collections.abc import Sequence
from heapq import nlargest
from itertools import pairwise
from string import ascii_uppercase

import numpy as np
from prompt_toolkit.utils import get_cwidth

from datafiles.exports.chart_data import (
    COLOURS,
    bar_widths,
    round_ticks,
    row_names,
    span_of,
    tick_text,
    widened,
)
from routines.core.report import Chart, Series, Values
from routines.core.text import age_labels
from screens.widgets.base import Line
from screens.widgets.canvas import Canvas, fitted

_SIGNS = "*o+x#"
_BARE = "-"
MOST_SERIES = 20
_MARKS_ON_A_LINE = 4


def _looks(all_series: Sequence[Series]) -> list[tuple[str, str]]:
    """Each series' colour and marker. Many signs look alike; letters do not."""
    markers = iter(_SIGNS if len(all_series) <= len(_SIGNS) else ascii_uppercase)
    styles = [series.style for series in all_series[:MOST_SERIES]]
    # Marks on a lone fitted line would be taken for data.
    bare = (
        "line" if styles.count("line") == 1 and set(styles) <= {"line", "points", "marked"} else ""
    )
    return [
        (
            COLOURS[n % len(COLOURS)],
            _BARE if style == bare and len(all_series[n].x) > 1 else next(markers),
        )
        for n, style in enumerate(styles)
    ]


def _legend(all_series: Sequence[Series], width: int, most_lines: int) -> list[Line]:
    """Names are shortened until all of them fit."""
    looks = _looks(all_series)
    for longest in (width - 6, 34, 22, 15, 10, 6):
        items = [
            (colour, f"{marker} {s.label[:longest]}{'...' * (len(s.label) > longest)}")
            for s, (colour, marker) in zip(all_series, looks, strict=False)
        ]
        if left_out := len(all_series) - len(looks):
            items.append(("", f"(y {left_out} más, en la imagen)"))
        lines: list[Line] = [[]]
        for style, text in items:
            if lines[-1] and sum(get_cwidth(t) for _, t in lines[-1]) + len(text) + 1 > width:
                lines.append([])
            lines[-1].append((style, f" {text}  "))
        if len(lines) <= most_lines:
            break
    return lines


def _x_axis(ticks: dict[int, str], margin: int, width: int, fine: bool) -> list[Line]:
    """The rule and its numbers; `ticks` are by column, counted from the margin."""
    corner, plain, marked = "└─┬" if fine else "+-+"
    rule = "".join(marked if column in ticks else plain for column in range(width))
    numbers = ""
    for column, text in ticks.items():
        start = min(margin + column - len(text) // 2, margin + width + 1 - len(text))
        if start > len(numbers):
            numbers = numbers.ljust(start) + text
    return [[("", corner.rjust(margin) + rule)], [("", numbers)]]


def _draw(canvas: Canvas, series: Series, look: tuple[str, str], stagger: float) -> None:
    """The series comes in fractions of the canvas."""
    (colour, marker), x, y = look, series.x, series.y
    if series.low is not None:
        bounds = np.array([x, series.low, series.high])[:, np.argsort(x)]
        if series.style == "line":
            across = np.arange(bounds[0, 0], bounds[0, -1] + 1e-9, 0.5 / canvas.width)
            bounds = np.array([across, *(np.interp(across, bounds[0], b) for b in bounds[1:])])
        shade = ("░:" if series.style == "line" else "│|")[not canvas.braille]
        for at, low, high in bounds.T[np.isfinite(bounds).all(axis=0)].tolist():
            canvas.column(at, low, high, colour, shade)
    points = list(zip(x.tolist(), y.tolist(), strict=True))
    if series.style in ("line", "marked"):
        for start, end in pairwise(points):
            canvas.line(*start, *end, colour)
    if marker == _BARE:
        return
    if series.style == "line":
        # Each series has its marks at other places, so that close lines do not hide them.
        along = (np.arange(_MARKS_ON_A_LINE) + stagger) / _MARKS_ON_A_LINE * (len(x) - 1)
        places = [np.interp(along, range(len(x)), values).tolist() for values in (x, y)]
        points = [*zip(*places, strict=True), points[-1]]
    for point in points:
        if series.style != "line" or canvas.is_free(*point):
            canvas.mark(*point, f"bold {colour}", marker)


def _draw_all(
    canvas: Canvas,
    placed: Sequence[Series],
    looks: Sequence[tuple[str, str]],
    only: int | None,
    foot: float,
    x_span: float,
) -> None:
    """Lines first, so that they hide no point; names last. Bars rise from `foot`."""
    drawn = range(len(placed)) if only is None else [only]
    for n in sorted(drawn, key=lambda n: placed[n].style != "line"):
        series = placed[n]
        if series.style == "bars":
            block = "█" if canvas.braille and len(placed) == 1 else looks[n][1]
            for x, y in zip(series.x, series.y, strict=True):
                for at in np.linspace(-0.3, 0.3, 12) / x_span + x:
                    canvas.column(at, foot, y, looks[n][0], block)
        if series.style != "bars" or series.low is not None:
            _draw(canvas, series, looks[n], (n + 0.5) / len(placed))
    named: set[str] = set()
    for series in (placed[n] for n in drawn):
        for x, y, name in zip(series.x, series.y, series.names or (), strict=False):
            if name not in named and canvas.label(x, y, name):
                named.add(name)


def _log_ticks(low: float, high: float) -> list[float]:
    """Round values whose logarithms lie between these two."""
    powers = range(int(np.floor(low)), int(np.ceil(high)) + 1)
    ticks = [m * 10.0**p for p in powers for m in ((1,) if high - low > 2.5 else (1, 2, 5))]
    ticks = [tick for tick in ticks if low <= np.log10(tick) <= high]
    return ticks if ticks[1:] else round_ticks(10**low, 10**high, 4)


def plot(chart: Chart, width: int, height: int, fine: bool, only: int | None = None) -> list[Line]:
    """`only`: the one series to draw, on the axes of them all."""
    shown, is_log = chart.series[:MOST_SERIES], chart.shape == "log"
    legend = _legend(chart.series, width, max(3, height // 5))
    rows = max(height - len(legend) - 4, 3)
    low, high = widened(*(np.log10(span_of(chart)) if is_log else span_of(chart)))
    ticks = _log_ticks(low, high) if is_log else round_ticks(low, high, min(rows // 2, 10))
    margin = min(max(len(tick_text(tick)) for tick in ticks), 20) + 2
    canvas = Canvas(width - margin - 2, rows, braille=fine)
    xs, bars = np.concatenate([s.x for s in shown]), [s for s in shown if s.style == "bars"]
    left, right = widened(xs.min() - 0.5 * bool(bars), xs.max() + 0.5 * bool(bars))

    def across(x: Values) -> Values:
        return (x - left) / (right - left)

    def up(y: Values) -> Values:
        return None if y is None else ((np.log10(y) if is_log else y) - low) / (high - low)

    placed = [s._replace(x=across(s.x), y=up(s.y), low=up(s.low), high=up(s.high)) for s in shown]
    looks = _looks(chart.series)
    _draw_all(canvas, placed, looks, only, 0 if is_log else up(0), right - left)

    y_ticks = {canvas.cell(0, up(tick))[0]: tick_text(tick) for tick in ticks}
    x_ticks = bars[0].x.tolist() if bars else round_ticks(left, right, canvas.width // 8)
    plain, marked = "│┤" if fine else "|+"
    lines: list[Line] = [[("", f" {chart.y_label}")]]
    if only is not None:
        lines[0].append((f"bold {looks[only][0]}", f"   Solo: {shown[only].label}"))
    for row in range(rows):
        edge = y_ticks[row] + marked if row in y_ticks else plain
        lines.append([("", edge.rjust(margin)), *canvas.row(row)])
    columns = {canvas.cell(across(tick), 0)[1]: tick_text(tick) for tick in x_ticks}
    lines += _x_axis(columns, margin, canvas.width, fine)
    return [*lines, [("", " " * margin + chart.x_label.center(canvas.width))], *legend]


def pyramid(chart: Chart, width: int, height: int, fine: bool) -> list[Line]:
    """One row for each group, joining the oldest ones if there is no room."""
    ages = chart.series[0].x[: height - 1]
    single = bool(bar_widths(chart.series[0].x)[-1] == 1)
    if single and len(ages) < len(chart.series[0].x):
        # Joining single ages would hide their heaping, so they go across instead.
        return plot(chart._replace(shape="plain", y_span=span_of(chart)), width, height, fine)
    sides = [
        np.bincount(np.searchsorted(ages[1:], s.x, side="right"), s.y, len(ages))
        for s in chart.series
    ]
    texts = [[_value_text(value, side.max(), 1) for value in side] for side in sides]
    digits = max(len(text) for side in texts for text in side) + 1
    half = (width - 12) // 2
    scale = (half - digits) / (max(span_of(chart)[1], *(side.max() for side in sides)) or 1)
    names, block = [series.label for series in chart.series], "█" if fine else "#"
    unit = "%" if chart.y_label.startswith("Porcentaje") else chart.y_label.lower()
    labels = age_labels([round(age) for age in ages], open_ended=True)
    labels = [f"{age:g}" for age in ages] if single else labels

    def line(left: str, middle: str, right: str) -> Line:
        left = left if sides[1:] else ""
        return [(COLOURS[0], left.rjust(half)), ("", f"{middle:^10}"), (COLOURS[1], right)]

    lines = [line(names[0], chart.x_label, f"{names[-1]} ({unit})")]
    for row in reversed(range(len(ages))):
        bars = [block * round(side[row] * scale) for side in sides]
        lines.append(
            line(f"{texts[0][row]} {bars[0]}", labels[row], f"{bars[-1]} {texts[-1][row]}")
        )
    return lines


def _value_text(value: float, greatest: float, decimals: int | None = None) -> str:
    """Four figures of the greatest, unless told."""
    if decimals is None:
        decimals = int(np.clip(3 - np.floor(np.log10(greatest or 1)), 0, 8))
    return f"{value:{'_' if greatest >= 1e4 else ''}.{decimals * (greatest < 1000)}f}".replace(
        ".", ","
    ).replace("_", " ")


_NAMES_MEASURED = 50
"""Of thousands of areas, measuring every name would slow each key."""


def ranked_room(chart: Chart, width: int, height: int) -> int:
    """How many areas fit at once."""
    legend = len(_legend(chart.series, width, 3))
    return max((height - 3 - legend) // min(len(chart.series), MOST_SERIES), 1)


def ranked(chart: Chart, width: int, height: int, fine: bool, first: int) -> list[Line]:
    """A line for each area and series from the row `first`, on the scale of all the areas."""
    names, (low, high) = row_names(chart), widened(*span_of(chart))
    rows = range(first, min(len(names), first + ranked_room(chart, width, height)))
    greatest, rank_width = max(abs(low), abs(high)), len(str(len(names)))
    digits = max(len(_value_text(value, greatest)) for value in (low, high))
    name_width = min(max(map(get_cwidth, nlargest(_NAMES_MEASURED, names, key=len))), width // 3)
    margin = rank_width + name_width + digits + 5
    room = max(width - margin - 2, 5)

    def column(value: float) -> int:
        return round((value - low) / (high - low) * (room - 1))

    lines: list[Line] = []
    for row in rows:
        name = f" {row + 1:>{rank_width}} {fitted(names[row], name_width)} "
        for series, (colour, marker) in zip(chart.series, _looks(chart.series), strict=False):
            for n in np.flatnonzero(series.x == row):
                cells = [" "] * room
                if series.low is not None and np.isfinite(series.low[n] + series.high[n]):
                    for at in range(column(series.low[n]), column(series.high[n]) + 1):
                        cells[at] = "─" if fine else "-"
                cells[column(series.y[n])] = marker
                start = (
                    f"{name}{_value_text(series.y[n], greatest):>{digits}} {'│' if fine else '|'}"
                )
                lines.append([("", start), (colour, "".join(cells))])
                name = " " * get_cwidth(name)
    ticks = {column(tick): tick_text(tick) for tick in round_ticks(low, high, room // 10)}
    place = f" {chart.x_label}: {first + 1} a {rows.stop} de {len(names)}".ljust(margin)
    return [
        *lines,
        *_x_axis(ticks, margin, room, fine),
        [("", place + chart.y_label.center(width - len(place)))],
        *_legend(chart.series, width, 3),
    ]
