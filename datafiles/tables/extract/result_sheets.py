"""A result's population as a sheet, so that it is read as any other table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from datafiles.tables.formats import Row, Sheet
from routines.core.area_tables import SEXES
from routines.core.layouts import AGE, DATE
from routines.core.report import Table

POPULATION_TABLES = ("poblacion", "totales")
"""A result of totals alone has only the second."""
_SCENARIO, _GROUP, _SUM_OF_GROUPS = "escenario", "grupo", "Total"
_LABELS = ("superior", "area", _GROUP, DATE)


class ResultSheet(Sheet):
    """Of the first scenario, and without the sum of the groups."""

    def __init__(self, tables: Sequence[tuple[Mapping[str, str], Table]]) -> None:
        """Each table comes after the labels of its result."""
        self.name, self.has_lines = "", False
        scenario = tables[0][1].scope.get(_SCENARIO)
        first = [pair for pair in tables if pair[1].scope.get(_SCENARIO) == scenario]
        self._tables = [p for p in first if p[1].scope.get(_GROUP) != _SUM_OF_GROUPS] or first

    def rows(self) -> Iterator[Row]:
        header: list[str] = []
        for labels, table in self._tables:
            columns = {c.key: np.asarray(c.values, object).tolist() for c in table.columns}
            size = len(next(iter(columns.values())))
            columns |= {key: [value] * size for key, value in {**table.scope, **labels}.items()}
            if not header:
                named = [key for key in _LABELS if any(columns.get(key, ())) and key not in labels]
                counts = [key for key in SEXES if key in columns] or ["poblacion"]
                header = [*labels, *named, *[AGE] * (AGE in columns), *counts]
                yield list(header)
            cells = (_cells(key, columns.get(key, [""] * size), key in counts) for key in header)
            yield from map(list, zip(*cells, strict=True))


def _cells(key: str, values: list[Any], are_counts: bool) -> list[str | float]:
    if are_counts:
        return [float(value) if value is not None and value == value else "" for value in values]
    if key == AGE:
        oldest = max(values)
        return [f"{age:g}+" if age == oldest else f"{age:g}" for age in values]
    return [str(int(value)) if key == DATE else str(value) for value in values]
