"""One row for each area of a run, with its headline figures, as a report of its own."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from datafiles.running import Outcome
from routines.core.headlines import headline_columns
from routines.core.language import _
from routines.core.messages import Remedy
from routines.core.problems import refusal
from routines.core.report import Chart, Column, Report, Series, Table
from routines.core.routine import AnyRoutine
from routines.core.text import fold

KEY = "resumen"
Labels = Mapping[str, str]
_STEP = "paso"
_LONGEST_NAME = 24
_MOST_FIGURES = 6
_DROP_IT = Remedy("quitar-resumen", "Quite --resumen.", "", "")
_OF_TIME = re.compile(
    r"(?<![a-z])(anos?|anios?|anno|annee|years?|jahr|period[eo]?s?|quinquenios?|trienios?|time"
    r"|tiempo|fecha|date|censos?|census|gestion|hoja)(?![a-z])"
)
_ARTICLE = re.compile(r"^(el|la|los|las) ", re.IGNORECASE)
_YEARS = re.compile(r"(?<![\d.,])(?:1[5-9]|2[0-2])\d\d(?:[.,]\d+)?(?!\d)")


def row_of(outcome: Outcome) -> Sequence[Column]:
    """Its headline figures, as columns of one value; the chief one comes first."""
    routine, report = outcome.entry.routine, outcome.report
    if outcome.summary:
        return outcome.summary
    if routine.across_areas:
        return routine.across_areas.row(report)
    return headline_columns(routine.headlines, report) or _listed_figures(report)


def _listed_figures(report: Report) -> list[Column]:
    """They stand in for the headlines of a routine that declares none."""
    found: dict[str, Column] = {}
    for key, label, value, decimals in (f for table in report.tables for f in table.figures):
        if label and _is_number(value):
            found.setdefault(key, Column(key, key, [value], decimals, meaning=label))
    return list(found.values())[:_MOST_FIGURES]


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _name(labels: Labels) -> str:
    return " ".join(labels.values())


def _heading(column: Column) -> str:
    return " ".join((column.heading or column.key).split())


def _date(label: str) -> float | None:
    """A year, or the middle of a period."""
    years = [float(year.replace(",", ".")) for year in _YEARS.findall(label)]
    return sum(years) / len(years) if len(years) in (1, 2) else None


def _time_in(areas: Sequence[Labels]) -> str | None:
    """The dimension of several years. Its name must say so, since 2001 may be a town's code."""
    for key in areas[0] if areas else ():
        if _OF_TIME.search(fold(key)):
            dates = list(map(_date, {labels.get(key, "") for labels in areas}))
            if None not in dates and len(set(dates)) == len(dates) > 1:
                return key
    return None


def _over_time(ranked: Chart, areas: Sequence[Labels]) -> Chart:
    """The same points against the years, with a line for each place, if a dimension is a year."""
    if ranked.shape != "ranked" or (time := _time_in(areas)) is None:
        return ranked
    dates = [_date(labels[time]) for labels in areas]
    rows_of: dict[str, list[int]] = {}
    for row, labels in enumerate(areas):
        rows_of.setdefault(_name({k: v for k, v in labels.items() if k != time}), []).append(row)
    lines = []
    for place, rows in rows_of.items():
        rows.sort(key=lambda row: dates[row] or 0)
        for points in ranked.series:
            x, y, low, high = (
                None if values is None else [values[row] for row in rows]
                for values in (dates, points.y, points.low, points.high)
            )
            label = place if place and len(ranked.series) == 1 else f"{place} {points.label}"
            lines.append(Series(label.strip(), x, y, "marked", low, high))
    return Chart(ranked.title, "Año", ranked.y_label, lines)


def chart_of(column: Column, areas: Sequence[Labels]) -> Chart:
    """A column with a value for each area: ranked, or against time if a dimension is a year."""
    heading = _heading(column)
    title = _ARTICLE.sub("", column.meaning).partition(". ")[0].rstrip(".") or heading
    values = [value if _is_number(value) else None for value in column.values]
    points = Series(heading, range(len(areas)), values, "points", names=list(map(_name, areas)))
    ranked = Chart(title[0].upper() + title[1:], _("Área"), heading, [points], "ranked")
    return _over_time(ranked, areas)


@dataclass
class _Rows:
    """The areas of one routine or, in a study, of one step."""

    routine: AnyRoutine
    step: str
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[dict[str, Any]] = field(default_factory=list)
    areas: list[Labels] = field(default_factory=list)
    warned: list[bool] = field(default_factory=list)

    def table(self) -> Table:
        names = list(map(_name, self.areas))
        # The end of a long name stays, as the sex or the year that tells it apart is there.
        half = _LONGEST_NAME // 2
        short = [n if len(n) <= _LONGEST_NAME else f"{n[:half]}~{n[1 - half :]}" for n in names]
        marks = [f"{name}{'*' * warned}" for name, warned in zip(short, self.warned, strict=True)]
        columns = [
            column._replace(values=[row.get(key) for row in self.rows])
            for key, column in self.columns.items()
        ]
        areas = Column("area", "Área", names, labels=marks, meaning=_("el área de la fila."))
        table = Table(KEY, _("Paso {}").format(self.step) if self.step else "", [areas, *columns])
        table.below = ["* Tiene avisos, que van con su resultado."] * any(self.warned)
        if not self.routine.across_areas:
            explained = (f"{_heading(c)}: {c.meaning}" for c in columns if c.meaning)
            table.below = [*explained, *table.below]
        return table

    def charts(self, table: Table) -> list[Chart]:
        if across := self.routine.across_areas:
            ranked = across.charts(table.columns[0].values, table)
            charts = [_over_time(chart, self.areas) for chart in ranked]
        else:
            given = (c for c in table.columns if any(_is_number(v) and v == v for v in c.values))
            charts = [chart_of(chief, self.areas)] if (chief := next(given, None)) else []
        return [c._replace(title=f"{self.step}: {c.title}") if self.step else c for c in charts]


class AreaSummary:
    def __init__(self) -> None:
        self._parts: dict[tuple[str, str], _Rows] = {}

    def add(self, outcome: Outcome) -> None:
        """Keeps its row, if it is an area."""
        if not (outcome.is_area and (row := row_of(outcome))):
            return
        labels = dict(outcome.labels)
        step = labels.pop(_STEP) if len(labels) > 1 and next(iter(labels)) == _STEP else ""
        if (part := self._parts.get(key := (step, outcome.entry.name))) is None:
            part = self._parts[key] = _Rows(outcome.entry.routine, step)
        part.columns |= {column.key: column for column in row}
        part.rows.append({column.key: column.values[0] for column in row})
        part.areas.append(labels)
        part.warned.append(bool(outcome.report.warnings))

    def watching(self, outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
        """Passes the outcomes on, and adds each."""
        for outcome in outcomes:
            self.add(outcome)
            yield outcome

    def report(self) -> Report | None:
        """With a table for each step of a study."""
        if not (parts := [(part, part.table()) for part in self._parts.values()]):
            return None
        shared = filter(None, (part.routine.across_areas for part, _table in parts))
        return Report(
            "RESUMEN POR ÁREA",
            [],
            [table for _part, table in parts],
            conventions=list(dict.fromkeys(c for across in shared for c in across.conventions)),
            charts=lambda: [chart for part, table in parts for chart in part.charts(table)],
        )


def cut_down(outcome: Outcome) -> Outcome:
    """A result with only its summary row, if it has one, and its notes."""
    if not (row := row_of(outcome)):
        return outcome
    table = Table(KEY, columns=row, use="export" if outcome.is_area else "all")
    return replace(outcome, report=replace(outcome.report, tables=[table]), summary=row)


def alone(outcome: Outcome) -> Outcome:
    """The same, for a result that must be an area's."""
    if not (outcome.is_area and (short := cut_down(outcome)).summary):
        raise refusal("sin-resumen", "aquí no hay resumen por área.", _DROP_IT)
    return short
