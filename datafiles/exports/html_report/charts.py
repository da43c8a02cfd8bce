"""Charts as PNG pictures within the page, since Word does not show inline SVG."""

import warnings
from base64 import b64encode
from io import BytesIO
from typing import Any

from datafiles.exports.chart_data import row_names
from datafiles.exports.html_report.page import safe
from datafiles.exports.picture_axes import draw, height_of
from routines.core.report import Chart

_INCHES_WIDE, _TALLEST = 8, 10
_LOWER = 0.9
"""Than a picture on its own, so that three fit on a page."""
_MOST_IN_LOW_LEGEND = 14
_DOTS_PER_INCH = 150
_SHOWN_PER_INCH = 78
"""Under the screen's 96, so that the picture fits within Word's usual margins."""


def picture(chart: Chart) -> str:
    """Raises ImportError without matplotlib."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    height, png = min(height_of(chart) - _LOWER, _TALLEST), BytesIO()
    if chart.shape == "ranked":  # a few areas need little room
        height = min(height, 1.2 + 0.25 * len(row_names(chart)))
    elif len(chart.series) > _MOST_IN_LOW_LEGEND:
        height = height_of(chart)
    settings: Any = {"text.parse_math": False, "font.size": 10}
    with rc_context(settings), warnings.catch_warnings(action="ignore"):
        figure = Figure(figsize=(_INCHES_WIDE, height), layout="constrained")
        draw(figure.add_subplot(), chart)
        figure.savefig(png, format="png", dpi=_DOTS_PER_INCH, metadata={"Software": None})
    return (
        f'<p class="chart"><img alt="{safe(chart.title)}" width="{_INCHES_WIDE * _SHOWN_PER_INCH}" '
        f'height="{round(height * _SHOWN_PER_INCH)}" '
        f'src="data:image/png;base64,{b64encode(png.getvalue()).decode()}"></p>'
    )
