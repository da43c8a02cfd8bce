"""Charts made ready to draw, and their scales: what terminal, picture and workbook share."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from routines.core.report import Chart, Series, Values
from routines.core.text import printable

COLOURS = (
    *("#0087d7", "#d75f00", "#008700", "#af5fd7", "#d7005f"),
    *("#008787", "#878700", "#5f5fff", "#af5f5f", "#767676"),
)
"""Of middling brightness, so legible on black and on white, and exact in 256 colours."""


def _numbers(values: Values, chart: Chart) -> Values:
    numbers = np.asarray(values, dtype=float)
    good = (np.abs(numbers) < 1e100) & ((numbers > 0) | (chart.shape != "log"))
    return np.where(good, numbers, np.nan)


def _cleaned(series: Series, chart: Chart) -> Series:
    y = _numbers(series.y, chart)
    x = np.arange(len(y), dtype=float) if chart.shape == "ranked" else np.asarray(series.x, float)
    kept = np.flatnonzero((np.abs(x) < 1e100) & np.isfinite(y))
    low = high = names = None
    if series.low is not None and series.high is not None:
        low, high = _numbers(series.low, chart)[kept], _numbers(series.high, chart)[kept]
    if series.names is not None:
        names = [printable(str(series.names[int(n)])) for n in kept]
    elif chart.shape == "ranked":
        names = [str(n + 1) for n in kept]
    return Series(printable(series.label), x[kept], y[kept], series.style, low, high, names)


def _ranked(all_series: list[Series]) -> list[Series]:
    """x becomes the row, from 0. Areas of one name are told apart by their order."""
    rows: dict[tuple[str, int], int] = {}
    placed = []
    for series in all_series:
        seen: dict[str, int] = {}
        keys = []
        for name in series.names or ():
            seen[name] = seen.get(name, 0) + 1
            keys.append((name, seen[name]))
        for n in np.argsort(-series.y, kind="stable"):
            rows.setdefault(keys[n], len(rows))
        placed.append(
            series._replace(x=np.array([rows[key] for key in keys], dtype=float), style="points")
        )
    return placed


def row_names(chart: Chart) -> list[str]:
    """Of a ranked chart, from the top."""
    names = {int(x): name for s in chart.series for x, name in zip(s.x, s.names or (), strict=True)}
    return [names[row] for row in range(len(names))]


def drawable(charts: Iterable[Chart]) -> list[Chart]:
    """Without the points that have no value, and without charts that have no points."""
    found = []
    for chart in charts:
        if kept := [s for s in (_cleaned(s, chart) for s in chart.series) if len(s.y)]:
            kept = _ranked(kept) if chart.shape == "ranked" else kept
            found.append(chart._replace(title=printable(chart.title), series=kept))
    spans: dict[str, list[float]] = {}
    for chart in found:
        spans.setdefault(chart.shares_scale, []).extend(span_of(chart))
    return [
        c._replace(y_span=(min(spans[c.shares_scale]), max(spans[c.shares_scale])))
        if c.shares_scale
        else c
        for c in found
    ]


def span_of(chart: Chart) -> tuple[float, float]:
    """The least and the greatest y to show. Bars start at zero."""
    parts = [part for s in chart.series for part in (s.y, s.low, s.high) if part is not None]
    if chart.shape == "pyramid" or any(s.style == "bars" for s in chart.series):
        parts += [[0.0]] if chart.shape != "log" else []
    values = np.concatenate([*parts, chart.y_span or []])
    return float(np.nanmin(values)), float(np.nanmax(values))


def widened(low: float, high: float) -> tuple[float, float]:
    """An axis needs some length, even for a constant."""
    if high - low > 1e-7 * max(abs(low), abs(high), 1e-30):
        return low, high
    margin = abs(high) / 20 if abs(high) > 1e-30 else 1
    return low - margin, high + margin


def round_ticks(low: float, high: float, most: int) -> list[float]:
    """Round numbers within the range."""
    rough = (high - low) / max(most, 3)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= rough * 0.999)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [float(f"{n * step:.12g}") for n in range(first, last + 1)]


def tick_text(value: float) -> str:
    """As Spanish prose writes it: "27,5 millones", "250 000", "0,05", and a year as it is."""
    if abs(value) >= 1e6:
        millions = value / 1e6
        return f"{tick_text(millions)} {'millón' if abs(millions) == 1 else 'millones'}"
    text = f"{round(value, 12) + 0:{'_' if abs(value) >= 1e4 else ''}.9g}"
    return text.replace(".", ",").replace("_", " ")


def bar_widths(ages: Sequence[float]) -> Values:
    """Of a pyramid's groups; the last is drawn as wide as the one before."""
    widths = np.diff(ages)
    return np.append(widths, widths[-1] if len(widths) else 5)
