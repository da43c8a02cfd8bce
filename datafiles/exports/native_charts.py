"""Charts that Excel draws itself, from cells written for them."""

from itertools import cycle
from typing import Any

import numpy as np

from datafiles.exports.chart_data import COLOURS, round_ticks, row_names, span_of, widened
from datafiles.exports.workbooks import put
from routines.core.report import Chart, Series

ROWS = 20
"""That a chart covers."""
_MOST_SERIES = 255  # Excel's limit
_MOST_NAMED = 25
_MARKERS = ("circle", "square", "triangle", "diamond")
_DASHES = ("solid", "dash", "dash_dot", "round_dot")


def _literal(text: str) -> str:
    """XlsxWriter takes "Sheet!A1" for a reference."""
    return text.replace("!", "! ")


def _axis(name: str, span: tuple[float, float] | None = None) -> dict[str, Any]:
    axis: dict[str, Any] = {
        "name": _literal(name),
        "name_font": {"bold": False},
        "label_position": "low",
        "num_format": "General",
        "major_gridlines": {"visible": bool(span), "line": {"color": "#E5E5E5"}},
    }
    if span:
        low, high = widened(*span)
        ticks = round_ticks(low, high, 8)
        step = float(f"{ticks[1] - ticks[0]:.3g}")
        axis |= {"min": ticks[0] - step * (low < ticks[0]), "major_unit": step}
        axis["max"] = ticks[-1] + step * (high > ticks[-1])
        if step >= 1e5 and high >= 2e6:
            axis["num_format"] = '#,##0.0,," millones"'
        elif step >= 1 and high >= 1e4:
            axis["num_format"] = "#,##0"
    return axis


def _write_cells(sheet: Any, row: int, chart: Chart, series: Series, sign: int) -> None:
    """Name, x, y, and the interval as distances from y, which is how Excel takes it."""
    headings = [series.label, chart.x_label, chart.y_label + " (a la izquierda)" * (sign < 0)]
    columns = [
        series.names or [""] * len(series.x),
        series.x.tolist(),
        (sign * series.y).tolist(),
    ]
    if series.low is not None:
        headings += ["Hacia abajo", "Hacia arriba"]
        columns += [(series.y - series.low).tolist(), (series.high - series.y).tolist()]
    for offset, values in enumerate([headings, *zip(*columns, strict=True)]):
        for column, value in enumerate(values):
            put(sheet, row + offset, column, value)


def _look(series: Series, position: int, colour: str) -> dict[str, Any]:
    line = {"color": colour, "width": 1.75, "dash_type": _DASHES[position % len(_DASHES)]}
    marker = {"type": _MARKERS[position % len(_MARKERS)], "size": 6 if len(series.x) < 99 else 2}
    return {
        "line": {"none": True} if series.style == "points" else line,
        "marker": {"type": "none"}
        if series.style == "line" and len(series.x) > 1
        else {**marker, "fill": {"color": colour}, "border": {"color": colour}},
    }


def insert(book: Any, sheet: Any, chart: Chart, at_row: int, row: int) -> int:
    """Writes the chart's cells from `row` on, and returns the next free one."""
    is_pyramid = chart.shape == "pyramid"
    as_bars = all(series.style == "bars" for series in chart.series)
    has_bars = is_pyramid or as_bars
    native = book.add_chart({"type": "bar" if is_pyramid else "column" if as_bars else "scatter"})
    put(sheet, row, 0, chart.title)
    row += 1
    named: set[str] = set()
    for n, (series, colour) in enumerate(zip(chart.series[:_MOST_SERIES], cycle(COLOURS))):
        if chart.shape == "ranked":
            series = series._replace(x=series.x + 1)
        sign = -1 if is_pyramid and n == 0 and chart.series[1:] else 1
        _write_cells(sheet, row, chart, series, sign)
        cells = [[sheet.name, row + 1, c, row + len(series.x), c] for c in range(5)]
        options = {
            "name": _literal(series.label),
            "categories": cells[1],
            "values": cells[2],
            # For viewers that draw only what the chart itself holds.
            "categories_data": series.x.tolist(),
            "values_data": (sign * series.y).tolist(),
        }
        if has_bars:
            options |= {"fill": {"color": colour}, "gap": 10, "overlap": 100 * is_pyramid}
        else:
            options |= _look(series, n, colour)
        if series.low is not None:
            last = row + 1 + len(series.x)
            minus, plus = (f"={sheet.name}!${c}${row + 2}:${c}${last}" for c in "DE")
            bars = {"type": "custom", "minus_values": minus, "plus_values": plus, "end_style": 0}
            options["y_error_bars"] = {**bars, "line": {"color": colour}}
        if series.names and len(series.names) <= _MOST_NAMED and not named & set(series.names):
            named.update(series.names)
            labels = [{"value": " " + _literal(name)} for name in series.names]
            above = {} if has_bars else {"position": "above"}
            options["data_labels"] = {"value": True, "custom": labels, "font": {"size": 8}, **above}
        native.add_series(options)
        row += len(series.x) + 1
    _set_axes(native, chart, as_bars)
    native.set_title({"name": _literal(chart.title), "name_font": {"size": 12}})
    native.set_legend({"position": "bottom"} if chart.series[1:] else {"none": True})
    native.set_size({"width": 760, "height": 20 * ROWS})
    sheet.insert_chart(at_row, 0, native)
    return row


def _set_axes(native: Any, chart: Chart, as_bars: bool) -> None:
    low, high = span_of(chart)
    if chart.shape == "pyramid":
        values = _axis(chart.y_label, (-high if chart.series[1:] else 0, high))
        native.set_x_axis(values | {"num_format": f"{values['num_format']};{values['num_format']}"})
        native.set_y_axis(_axis(chart.x_label))
        return
    xs = np.concatenate([series.x for series in chart.series])
    span = (0, len(row_names(chart)) + 1) if chart.shape == "ranked" else (xs.min(), xs.max())
    name = f"{chart.x_label} (puesto)" if chart.shape == "ranked" else chart.x_label
    native.set_x_axis(_axis(name, None if as_bars else (float(span[0]), float(span[1]))))
    if chart.shape == "log":
        native.set_y_axis(_axis(chart.y_label) | {"log_base": 10, "crossing": "min"})
    else:
        native.set_y_axis(_axis(chart.y_label, (low, high)))
