"""The summary of many areas, and its chart, for any routine."""

import csv
import io
from dataclasses import replace
from types import SimpleNamespace

import pytest

from datafiles.exports import area_summary, saving
from routines.core.report import Column, Figure, Report, Table
from tests.support import example, outcome

RATE = Column("tgf", "TGF", [3.0, 5.0, 4.0, 6.0], meaning="la tasa global. Más texto.")


def as_area(result, **labels):
    return replace(result, labels=labels, is_area=True)


@pytest.mark.parametrize("name", ["PF.FAD", "EDENH.OMD", "MUERTES.BRD", "NINEZ.MOD", "CR1950.AFD"])
def test_a_routine_is_ranked_by_its_chief_headline(name):
    summary, result = area_summary.AreaSummary(), outcome(example(name))
    for region in "AB":
        summary.add(as_area(result, region=region))
    chief = result.entry.routine.headlines[0]
    (table,), (chart,) = summary.report().tables, summary.report().charts()
    assert [column.key for column in table.columns[:2]] == ["area", chief.key]
    assert (chart.shape, chart.series[0].names) == ("ranked", ["A", "B"])
    assert chart.series[0].y == table.columns[1].values


def test_without_headlines_the_listed_figures_stand_in():
    figures = [Figure("a", "Una", 1.5), Figure("b", None, 2), Figure("c", "Texto", "sí")]
    result = SimpleNamespace(
        summary=(),
        entry=SimpleNamespace(routine=SimpleNamespace(across_areas=None, headlines=())),
        report=Report("", [], [Table("t", figures=figures)]),
    )
    assert [(c.key, c.values) for c in area_summary.row_of(result)] == [("a", [1.5])]


@pytest.mark.parametrize(
    ("key", "late", "early", "dates"),
    [("Año", "2020", "2010", [2010, 2020]), ("periodo", "2018-2020", "2000-2004", [2002, 2019])],
)
def test_years_give_a_line_for_each_place_in_the_order_of_time(key, late, early, dates):
    areas = [{key: year, "zona": zone} for year in (late, early) for zone in "AB"]
    chart = area_summary.chart_of(RATE, areas)
    assert (chart.title, chart.x_label, chart.shape) == ("Tasa global", "Año", "plain")
    assert [s[:3] for s in chart.series] == [("A", dates, [4, 3]), ("B", dates, [6, 5])]


@pytest.mark.parametrize(
    "areas",
    [
        [{"codigo": str(code)} for code in range(2001, 2005)],
        [{"año": "2020", "zona": zone} for zone in "ABCD"],
        [{"año": year} for year in ("2018", "2019", "2020", "Total")],
    ],
)
def test_codes_a_single_year_and_a_total_are_no_series_in_time(areas):
    assert area_summary.chart_of(RATE, areas).shape == "ranked"


def test_steps_that_go_by_different_dimensions_keep_apart():
    pf, orphans = outcome(example("PF.FAD")), outcome(example("EDENH.OMD"))
    results = [
        as_area(pf, paso="uno", region="Costa"),
        as_area(orphans, paso="dos", sexo="Mujeres", region="Selva"),
        replace(pf, labels={"paso": "tres"}),
    ]
    saving.write(results, "csv", stream := io.BytesIO())
    header, *rows = csv.reader(stream.getvalue().decode().splitlines())
    assert header[:4] == ["paso", "region", "sexo", "tabla"]
    assert {len(row) for row in rows} == {len(header)}
    assert {tuple(row[:3]) for row in rows} == {
        ("uno", "Costa", ""),
        ("dos", "Selva", "Mujeres"),
        ("tres", "", ""),
    }
    summary = area_summary.AreaSummary()
    list(summary.watching(results))
    assert [(t.title, t.columns[0].values) for t in summary.report().tables] == [
        ("Paso uno", ["Costa"]),
        ("Paso dos", ["Mujeres Selva"]),
    ]
