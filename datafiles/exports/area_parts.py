"""One result whose tables have a column of areas: a row for each, and each one's own part."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from routines.core.language import _
from routines.core.report import Chart, Column, Report, Series, Table

AREA, _PARENT, _YEAR, _AGE = "area", "superior", "anio", "edad"
_SEXES = ("hombres", "mujeres")


def _columns(table: Table) -> dict[str, Column]:
    return {column.key: column for column in table.columns}


def _heading(column: Column) -> str:
    return " ".join((column.heading or column.key.capitalize()).replace("-\n", "").split())


def _is_text(column: Column) -> bool:
    return any(isinstance(value, str) for value in column.values[:1])


def _figures(table: Table) -> list[Column]:
    labels = (AREA, _PARENT, _YEAR, _AGE)
    return [c for c in table.columns if c.key not in labels and not _is_text(c)]


def names_of(table: Table) -> list[Column]:
    """The columns that tell its areas apart: two parents may each have an area of one name."""
    columns = _columns(table)
    parents = columns.get(_PARENT)
    return [columns[AREA], *([parents] if parents and len(set(parents.values)) > 1 else [])]


def _areas(table: Table) -> list[tuple[Any, ...]]:
    return list(zip(*(column.values for column in names_of(table)), strict=True))


def _with_areas(report: Report) -> list[Table]:
    """Exported tables come first, since one that is only listed may leave areas out."""
    tables = [table for table in report.tables if AREA in _columns(table)]
    return [t for t in tables if t.use in ("all", "export")] or tables


def has_areas(report: Report) -> bool:
    return any(len(set(_areas(table))) > 1 for table in _with_areas(report))


def table_of_areas(report: Report) -> Table:
    """Each area in one row: a table that is so already, or one spread over its years."""
    tables = _with_areas(report)
    for table in tables:
        if _YEAR not in _columns(table) and len(set(areas := _areas(table))) == len(areas):
            return table
    dated = [t for t in tables if _YEAR in _columns(t) and _AGE not in _columns(t)]
    table = (dated or tables)[0]
    rows = {area: row for row, area in enumerate(dict.fromkeys(_areas(table)))}
    names = [
        column._replace(values=[area[n] for area in rows], labels=None)
        for n, column in enumerate(names_of(table))
    ]
    return replace(table, columns=[*names, *(_by_year(table, rows) if dated else [])])


def _by_year(table: Table, rows: Mapping[tuple[Any, ...], int]) -> Iterator[Column]:
    """Its last figure, which is the total where there is one for each sex, at each date."""
    texts = [c for c in table.columns if _is_text(c) and c.key not in (AREA, _PARENT)]
    kinds = zip(*(c.values for c in (*texts, _columns(table)[_YEAR])), strict=True)
    for figure in _figures(table)[-1:]:
        found: dict[tuple[Any, ...], list[Any]] = {}
        for kind, area, value in zip(kinds, _areas(table), figure.values, strict=True):
            if kind not in found:
                found[kind] = [None] * len(rows)
            found[kind][rows[area]] = value
        for (*words, year), values in found.items():
            heading = " ".join([*(words or [_heading(figure)]), f"{year:g}"])
            yield Column(heading, heading, values, figure.decimals, meaning=figure.meaning)


def _cut(column: Column, rows: Sequence[int]) -> Column:
    return column._replace(
        values=[column.values[row] for row in rows],
        labels=None if column.labels is None else [column.labels[row] for row in rows],
    )


def part_of(report: Report, labels: Mapping[str, Any]) -> Report:
    """The rows of one area, and charts of them. The notes are those of the whole run."""
    tables = []
    for table in _with_areas(report):
        names = [column for column in table.columns if column.key in labels]
        rows: Sequence[int] = range(len(names[0].values))
        for column in names:
            rows = [row for row in rows if column.values[row] == labels[column.key]]
        if rows:
            columns = [
                _cut(c, rows)._replace(
                    heading=None if c.key in labels else c.heading or _heading(c)
                )
                for c in table.columns
            ]
            tables.append(Table(table.key, table.title, columns, scope=table.scope))
    name = ", ".join(map(str, labels.values()))

    def charts() -> list[Chart]:
        return [chart for table in tables for chart in _charts(table, name)]

    return replace(report, titles=[*report.titles, name], tables=tables, charts=charts, dated=list)


def _rows_by(columns: Sequence[Column], count: int) -> dict[tuple[Any, ...], list[int]]:
    found: dict[tuple[Any, ...], list[int]] = {}
    for row in range(count):
        found.setdefault(tuple(column.values[row] for column in columns), []).append(row)
    return found


def _charts(table: Table, name: str) -> Iterator[Chart]:
    columns = _columns(table)
    if {_YEAR, _AGE, *_SEXES} <= columns.keys():
        yield from _pyramids(columns, name)
    elif (axis := columns.get(_AGE) or columns.get(_YEAR)) and len(set(axis.values)) > 1:
        yield from _lines(table, axis, name)


def _pyramids(columns: Mapping[str, Column], name: str) -> Iterator[Chart]:
    for (year,), rows in _rows_by([columns[_YEAR]], len(columns[_YEAR].values)).items():
        ages = _cut(columns[_AGE], rows).values
        counts = np.array([_cut(columns[sex], rows).values for sex in _SEXES], dtype=float)
        if (total := np.nansum(counts)) > 0:
            sides = [
                Series(_heading(columns[sex]), ages, 100 * people / total)
                for sex, people in zip(_SEXES, counts, strict=True)
            ]
            title = _("Pirámide de {area} en {year:g}").format(area=name, year=year)
            yield Chart(title, _("Edad"), _("Porcentaje del total"), sides, "pyramid", "pyramids")


def _lines(table: Table, axis: Column, name: str) -> Iterator[Chart]:
    """A chart for each sex or level. Figures with the same decimals are taken to share a unit."""
    kinds = [
        column
        for column in table.columns
        if column.heading and column is not axis and (_is_text(column) or column.key == _YEAR)
    ]
    units: dict[int | None, list[Column]] = {}
    for figure in _figures(table):
        units.setdefault(figure.decimals, []).append(figure)
    for figures in sorted(units.values(), key=len, reverse=True):
        for kind, rows in _rows_by(kinds, len(axis.values)).items():
            x = _cut(axis, rows).values
            lines = [Series(_heading(c), x, np.array(_cut(c, rows).values, float)) for c in figures]
            where = ", ".join(map(str, [name, *kind]))
            title = f"{table.title or table.key.capitalize()}: {where}"
            yield Chart(title, _heading(axis), "" if lines[1:] else lines[0].label, lines)
