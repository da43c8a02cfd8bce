"""What a routine has to say, in a form that every kind of output can be written from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

Values = Any
"""A list or a one-dimensional array. NaN or None stands for a value that does not exist."""


class Column(NamedTuple):
    key: str
    heading: str | None
    """Lines split by a newline. None: the column is exported but not listed."""
    values: Values
    decimals: int | None = None
    """None: as few as the values need."""
    labels: Sequence[str | None] | None = None
    """What a listing prints instead of the value, where not None."""
    blank: str = "---"
    meaning: str = ""
    """What F1 says of it."""


class Figure(NamedTuple):
    """A single number that goes with a table."""

    key: str
    label: str | None
    """None: exported but not listed."""
    value: Any
    decimals: int | None = None


class Summary(NamedTuple):
    """A row of totals or means. Given a key, its cells are exported as figures: key_column."""

    key: str
    label: str
    cells: Mapping[str, Any]
    decimals: int | None = None
    on_top: bool = False


@dataclass(slots=True)
class Table:
    key: str
    title: str = ""
    columns: Sequence[Column] = ()
    summaries: Sequence[Summary] = ()
    figures: Sequence[Figure] = ()
    scope: Mapping[str, Any] = field(default_factory=dict)
    """What tells this table from others of the same key, such as its family or group."""
    above: Sequence[str] = ()
    below: Sequence[str] = ()
    use: Literal["all", "listing", "printer", "export"] = "all"
    """listing: a rearrangement for reading. printer: the input, which the screen omits."""
    page_heading: Sequence[str] | None = None
    """Starts a page; lines given here replace the report's title on it."""

    def scalars(self) -> dict[str, Any]:
        found = {figure.key: figure.value for figure in self.figures}
        for summary in filter(lambda summary: summary.key, self.summaries):
            found.update({f"{summary.key}_{key}": value for key, value in summary.cells.items()})
        return found


class Series(NamedTuple):
    label: str
    x: Values
    y: Values
    style: Literal["line", "points", "marked", "bars"] = "line"
    low: Values = None
    high: Values = None
    """With `low`, an interval around each y."""
    names: Sequence[str] | None = None
    """What each point is, such as its age group or its area."""


class Chart(NamedTuple):
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    shape: Literal["plain", "log", "pyramid", "ranked"] = "plain"
    """pyramid: x holds the ages, drawn upwards, and the first series goes to the left.
    ranked: a row for each of the series' `names`, from the first one's highest y; x is unused."""
    shares_scale: str = ""
    """Charts with the same word here get the same axis for y."""
    y_span: tuple[float, float] | None = None
    """Values that the axis for y must reach, besides the chart's own."""


class Dated(NamedTuple):
    """Estimates that can share a chart against time with those of other routines."""

    subject: str
    """What they measure, as the chart's title; those with the same one go together."""
    unit: str
    label: str
    dates: Values
    values: Values


@dataclass(slots=True)
class Report:
    heading: str
    titles: Sequence[str]
    tables: list[Table]
    conventions: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """What a demographer would want pointed out in a sound run."""
    warnings: list[str] = field(default_factory=list)
    """Why a number may be wrong. A good run has none."""
    charts: Callable[[], list[Chart]] = list
    dated: Callable[[], list[Dated]] = list
    advice: Mapping[str, Any] = field(default_factory=dict)
    """The options that a warning recommends. One key of the viewer recomputes with them."""
