"""One row for each area of a run, as a report of its own with the routine's ranked chart."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from datafiles.running import Outcome
from routines.core.language import _
from routines.core.messages import Remedy
from routines.core.problems import refusal
from routines.core.report import Column, Report, Table
from routines.core.routine import AcrossAreas

KEY = "resumen"
_LONGEST_NAME = 24
_DROP_IT = Remedy("quitar-resumen", "Quite --resumen.", "", "")


class AreaSummary:
    def __init__(self) -> None:
        self._across: AcrossAreas | None = None
        self._columns: dict[str, Column] = {}
        self._rows: list[dict[str, Any]] = []
        self._names: list[str] = []
        self._warned: list[bool] = []

    def watching(self, outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
        """Passes the outcomes on, and keeps the row of each that is an area."""
        for outcome in outcomes:
            if outcome.is_area and (across := outcome.entry.routine.across_areas):
                row = outcome.summary or across.row(outcome.report)
                self._across = across
                self._columns |= {column.key: column for column in row}
                self._rows.append({column.key: column.values[0] for column in row})
                self._names.append(" ".join(outcome.labels.values()))
                self._warned.append(bool(outcome.report.warnings))
            yield outcome

    def report(self) -> Report | None:
        if not (across := self._across):
            return None
        names = self._names
        # The end of a long name stays, as the sex or the year that tells it apart is there.
        half = _LONGEST_NAME // 2
        short = [n if len(n) <= _LONGEST_NAME else f"{n[:half]}~{n[1 - half :]}" for n in names]
        marks = [f"{name}{'*' * warned}" for name, warned in zip(short, self._warned, strict=True)]
        columns = [
            column._replace(values=[row.get(key) for row in self._rows])
            for key, column in self._columns.items()
        ]
        areas = Column("area", "Área", names, labels=marks, meaning=_("el área de la fila."))
        table = Table(KEY, "", [areas, *columns])
        table.below = ["* Tiene avisos, que van con su resultado."] * any(self._warned)
        return Report(
            "RESUMEN POR ÁREA",
            [],
            [table],
            conventions=list(across.conventions),
            charts=lambda: across.charts(names, table),
        )


def alone(outcome: Outcome) -> Outcome:
    """An area's result cut down to its summary row, with its notes."""
    across = outcome.entry.routine.across_areas
    if across is None or not outcome.is_area:
        raise refusal("sin-resumen", "aquí no hay resumen por área.", _DROP_IT)
    row = outcome.summary or across.row(outcome.report)
    report = replace(outcome.report, tables=[Table(KEY, columns=row, use="export")])
    return replace(outcome, report=report, summary=row)
