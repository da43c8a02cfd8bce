"""A result with a column of areas, as a row for each and as one area's part."""

import pytest

from datafiles.exports.area_parts import has_areas, part_of, table_of_areas
from routines.core.report import Column, Report, Table


def table(key, **columns):
    return Table(key, columns=[Column(k, k, v) for k, v in columns.items()], use="export")


def values(found):
    return {column.key: list(column.values) for column in found.columns}


TOTALS = table(
    "totales",
    superior=["N", "N", "S", "S"],
    area=["Centro"] * 4,
    anio=[2020, 2025, 2020, 2025],
    poblacion=[10, 20, 30, 40],
)
AGES = table(
    "poblacion",
    superior=["N", "N", "S", "S"],
    area=["Centro"] * 4,
    anio=[2025] * 4,
    edad=[0, 5, 0, 5],
    hombres=[5, 5, 4, 8],
    mujeres=[5, 5, 12, 16],
)
REPORT = Report("R", [], [AGES, TOTALS])


def test_a_table_by_year_gives_a_column_for_each_year():
    assert values(table_of_areas(REPORT)) == {
        "area": ["Centro", "Centro"],
        "superior": ["N", "S"],
        "poblacion 2020": [10, 30],
        "poblacion 2025": [20, 40],
    }


def test_an_area_is_told_from_its_namesake_and_gets_a_pyramid_and_a_series():
    assert has_areas(REPORT)
    part = part_of(REPORT, {"area": "Centro", "superior": "S"})
    pyramid, series = part.charts()
    assert pyramid.shape == "pyramid"
    assert [y for side in pyramid.series for y in side.y] == pytest.approx([10, 20, 30, 40])
    assert (list(series.series[0].x), list(series.series[0].y)) == ([2020, 2025], [30, 40])
    assert not has_areas(part)


def test_figures_by_age_get_a_chart_for_each_sex():
    net = table("m", area=["A"] * 4, sexo=["h", "h", "m", "m"], edad=[0, 5] * 2, neta=[1, -2, 3, 4])
    charts = part_of(Report("R", [], [net]), {"area": "A"}).charts()
    assert [list(chart.series[0].y) for chart in charts] == [[1, -2], [3, 4]]
