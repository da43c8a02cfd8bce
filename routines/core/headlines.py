"""The few figures that sum up a routine's result, for summaries and reports."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from routines.core.language import _
from routines.core.report import Column, Report


class Headline(NamedTuple):
    """A figure or a cell of the report. Of several tables, the first that has it gives it."""

    key: str
    heading: str
    """Short, and marked with N_, as is the meaning."""
    meaning: str
    table: str
    source: str
    """A single figure of that table, or one of its columns."""
    decimals: int = 2
    row: Mapping[str, Any] = {}
    """For a column, the row's value in others, such as {"edad": 25}; else the last row."""

    def value_in(self, report: Report) -> Any:
        for table in report.tables:
            if table.key != self.table:
                continue
            if self.source in (figures := table.scalars()):
                return figures[self.source]
            columns = {column.key: column.values for column in table.columns}
            for row in reversed(range(len(columns.get(self.source, ())))):
                cells = {**table.scope, **{key: values[row] for key, values in columns.items()}}
                if all(cells.get(key) == value for key, value in self.row.items()):
                    return cells[self.source]
        return math.nan


def headline_columns(headlines: Sequence[Headline], report: Report) -> list[Column]:
    """Columns of one value, the same for every result of the routine: NaN where it has none.

    Headlines of one key are alternatives, such as each method's.
    """
    found: dict[str, Column] = {}
    for headline in headlines:
        if headline.key not in found or _is_missing(found[headline.key].values[0]):
            found[headline.key] = Column(
                headline.key,
                _(headline.heading),
                [headline.value_in(report)],
                headline.decimals,
                meaning=_(headline.meaning),
            )
    return list(found.values())


def _is_missing(value: Any) -> bool:
    return value is None or value != value
