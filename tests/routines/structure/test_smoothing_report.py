"""What smoothing lists, draws and cautions against, beside its formulas."""

import numpy as np
import pytest
from pytest import approx

from routines.structure.smoothing import ROUTINE
from tests.support import column, compute, example, outcome, refusal

EXAMPLE = "SUAVIZAR.SUD"


def document(men, women=None, step=5, **options):
    data = {"edad": list(range(0, step * len(men), step)), "hombres": list(men)}
    return {"rutina": "suavizado", "datos": data | ({"mujeres": women} if women else {}), **options}


def remarks(given):
    return " ".join(outcome(given).report.remarks)


@pytest.mark.parametrize("splitter", ["no", "monotono"])
@pytest.mark.parametrize(("smoother", "key"), [("arriaga", "arriaga"), ("ninguno", "sin_suavizar")])
def test_the_charts_draw_each_sex_as_listed_without_the_open_group(smoother, key, splitter):
    given = example(EXAMPLE, suavizar=smoother, desagregar=splitter)
    result, grouped, single = compute(given), [], []
    for row, sex in enumerate(("hombres", "mujeres")):
        reported = np.array(given["datos"][sex][:-1])
        lines = [reported]
        if smoother != "ninguno":
            lines.append(column(result, "grupos", key).reshape(3, -1)[row, :-1])
        grouped.append((np.arange(2.5, 80, 5), lines))
        if splitter != "no":
            split = column(result, "edades_simples", key).reshape(3, -1)[row, :-1]
            single.append((range(80), [np.repeat(reported / 5, 5), split]))
    for chart, (x, lines) in zip(outcome(given).report.charts(), grouped + single, strict=True):
        assert [curve.style for curve in chart.series] == ["points", "line"][: len(lines)]
        for curve, y in zip(chart.series, lines, strict=True):
            assert [*curve.x, *curve.y] == approx([*x, *y])


def test_single_years_are_drawn_as_reported_and_the_open_group_is_named():
    counts = [100 - age + 9 * (age % 5 == 0) for age in range(33)]
    report = outcome(document(counts, step=1)).report
    assert report.charts()[-1].series[0].y == approx(counts[:30])
    assert any("hasta 30 y más" in line for line in report.conventions)


def test_an_empty_group_leaves_the_smoothers_that_fill_it_their_score():
    given = document([160] * 5 + [0] + [160] * 6, suavizar="onu")
    smoothed = np.array([160, 160, 160, 170, 120, 60, 120, 170, 160, 160, 160])
    score = np.abs(200 * smoothed[1:-1] / (smoothed[:-2] + smoothed[2:]) - 100).mean()
    assert [row["onu_hombres"] for row in compute(given).table("exactitud")] == [
        None,
        approx(score),
    ]
    assert "No se calcula el índice" in remarks(given)


def test_both_sexes_count_as_unsmoothed_only_where_each_is():
    men, women = [900, 800, 7, 3, 5, 5, 5], [90, 80, 75, 60, 50, 45, 40]
    result = compute(document(men, women, suavizar="karup-king-newton"))
    kept = column(result, "grupos", "karup_king_newton_sin_suavizar").reshape(3, -1)
    assert kept.tolist() == [[1] * 7, [1, 1, 0, 0, 1, 1, 1], [1, 1, 0, 0, 1, 1, 1]]


def test_a_population_in_percentages_shows_its_decimals_and_a_small_change_of_total():
    result = compute(document([30.25, 20, 18, 14, 10, 7.75], suavizar="ninguno"))
    assert "30.25" in result.listing().split()
    result = compute(document([16.25, 14, 14, 14, 14, 14, 13.75], suavizar="onu"))
    assert column(result, "exactitud", "diferencia") == approx([0, -2.25 / 16])
    assert "*16.25" in result.listing().split() and "*13.86" not in result.listing().split()


@pytest.mark.parametrize("age", [75, 80])
@pytest.mark.parametrize(("change", "is_large"), [(0.24, False), (0.26, True)])
def test_a_change_of_over_a_quarter_is_a_remark_and_cannot_happen_from_80(age, change, is_large):
    # The UN's formula gives a lone dip 10/16 of itself and 6/16 of its neighbours' level.
    counts = [1000.0] * 21
    counts[age // 5] /= 1 + change * 16 / 6
    report = outcome(document(counts, suavizar="onu")).report
    found = [
        f"25% ({age}-{age + 4})" in " ".join(notes) for notes in (report.remarks, report.warnings)
    ]
    assert found == [is_large and age < 80, False]


@pytest.mark.parametrize(
    ("index", "smoother", "is_said"),
    [(19.9, "onu", True), (20.1, "onu", False), (5, "ninguno", False)],
)
def test_data_with_an_index_under_20_are_said_to_need_no_smoothing(index, smoother, is_said):
    # A straight line has no age score, so the index is three times the step of the sex ratio.
    men = [1000 + 10 * index / 3 * row for row in range(17)]
    said = remarks(document(men, [1000] * 17, suavizar=smoother))
    assert ("ya son buenos" in said) == (f"índice {index:.1f}," in said) == is_said
    assert "pide hombres y mujeres" not in said
    assert "pide hombres y mujeres" in remarks(document(men, suavizar=smoother))


def test_splitting_alone_needs_five_closed_groups():
    result = compute(document([50] * 6, suavizar="ninguno", desagregar="sprague"))
    assert column(result, "edades_simples", "sin_suavizar") == approx([10] * 25 + [50])
    assert "25 o más" in refusal(document([50] * 5, suavizar="ninguno"))


def test_with_no_smoother_the_projection_starts_from_the_reported_groups():
    given = example(EXAMPLE, suavizar="ninguno")
    run = outcome(given)
    (group,) = ROUTINE.chains[0].starts(run.data, run.result)[""]["grupos"]
    assert group["mujeres_por_edad"] == given["datos"]["mujeres"]
