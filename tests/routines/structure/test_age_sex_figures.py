"""The age and sex analysis: derived sexes, charts, the projection's start, and quality notes."""

import re

import numpy as np
import pytest
from pytest import approx

from routines.core.problems import InputError
from routines.structure.age_sex import ROUTINE
from tests.support import column, compute, outcome, refusal

FIVES = list(range(0, 81, 5))


def census(ages, **columns):
    counts = {sex: np.asarray(values, dtype=float).tolist() for sex, values in columns.items()}
    return {"rutina": "sexo-edad", "datos": {"edad": list(ages), **counts}}


def uneven(size):
    """Men and women."""
    return np.random.default_rng(11).integers(200, 900, (2, size))


def reported(ages, **columns):
    return outcome(census(ages, **columns)).report


def figures(report):
    return {key: value for table in report.tables for key, value in table.scalars().items()}


def numbers(text):
    return [float(found) for found in re.findall(r"\d+(?:\.\d+)?", text)]


@pytest.mark.parametrize(("given", "derived"), [("hombres", "mujeres"), ("mujeres", "hombres")])
def test_the_missing_sex_is_the_total_less_the_other(given, derived):
    result = compute(census([0, 5, 10], ambos=[90, 40, 35], **{given: [50, 40, 10]}))
    assert column(result, "estructura", given).tolist() == [50, 40, 10]
    assert column(result, "estructura", derived).tolist() == [40, 0, 25]
    assert f"columna de {derived}" in result.listing()


def test_a_sex_with_nobody_is_not_derived():
    assert "total_mujeres" not in figures(reported([0, 5], ambos=[9, 4], hombres=[9, 4]))


@pytest.mark.parametrize(
    ("ages", "rows"), [([0, 1, 5], [0, 5]), ([0, 3, 5, 7], [0, 5]), ([4, 5], [4, 5])]
)
def test_two_five_year_groups_are_enough_for_the_structure(ages, rows):
    result = compute(census(ages, ambos=[7] * len(ages)))
    assert column(result, "estructura", "edad").tolist() == rows
    assert "5 y más" in result.listing().split("Edad Media")[0]


@pytest.mark.parametrize("ages", [[0, 4], [5, 9], [25, 27, 29]])
def test_ages_within_one_five_year_group_are_refused(ages):
    assert "dos grupos" in refusal(census(ages, ambos=[7] * len(ages)))


def test_a_total_that_is_not_the_sum_is_warned_of_with_its_ages_and_largest_gap():
    def warnings(both):
        sexes = {"hombres": [50, 40, 30, 20], "mujeres": [55, 45, 35, 25]}
        return reported([0, 5, 10, 15], ambos=both, **sexes).warnings

    assert warnings([105, 85, 65, 45]) == []
    (warning,) = warnings([105, 85.5, 58, 47])
    assert numbers(warning) == [5, 10, 15, 7]


def test_only_the_first_ten_ages_with_an_unequal_total_are_named():
    (warning,) = reported(FIVES, ambos=[9] * 17, hombres=[3] * 17, mujeres=[4] * 17).warnings
    assert numbers(warning) == [*FIVES[:10], 2]


@pytest.mark.parametrize("open_age", [10, 11, 30])
def test_the_single_year_pyramid_has_each_age_as_a_share_of_everyone(open_age):
    ages = [*range(open_age + 1), 40, 60]
    men, women = uneven(len(ages))
    chart = reported(ages, hombres=men, mujeres=women).charts()[-1]
    assert numbers(chart.title) == [0, open_age - 1]
    for side, counts in zip(chart.series, (men, women), strict=True):
        assert list(side.x) == list(range(open_age))
        assert side.y == approx(100 * counts[:open_age] / (men + women).sum())


def test_the_pyramid_ends_with_the_group_that_holds_the_open_age():
    (bars,) = reported([0, 3, 9], ambos=[30, 60, 10]).charts()[0].series
    assert (list(bars.x), bars.y) == ([0, 5], approx([50, 50]))


@pytest.mark.parametrize(
    ("width", "expected"), [(5, [(3 * 2.5 + 52.5) / 4, 10 / 3]), (6, [None, None])]
)
def test_mean_and_median_take_groups_of_up_to_five_years(width, expected):
    # Three people count at 2.5; the fourth, of 5 and over, halfway to 100.
    found = figures(reported([0, width], ambos=[3, 1]))
    assert [found.get("edad_media_ambos"), found.get("edad_mediana_ambos")] == approx(expected)


def test_under_ten_single_years_get_no_pyramid_of_their_own():
    assert len(reported([*range(10), 15], ambos=[5] * 11).charts()) == 1


def test_the_myers_chart_has_the_deviation_of_each_digit():
    people = uneven(81)[0]
    blended = np.array(
        [
            (d + 1) * people[10 + d : 70 : 10].sum() + (9 - d) * people[20 + d : 80 : 10].sum()
            for d in range(10)
        ]
    )
    (chart,) = (c for c in reported(range(81), ambos=people).charts() if "Myers" in c.title)
    assert list(chart.series[0].x) == list(range(10))
    assert chart.series[0].y == approx(100 * blended / blended.sum() - 10)


@pytest.mark.parametrize(
    ("ages", "has_whipple"),
    [
        ([0, *range(23, 64), 70], True),
        ([0, *range(24, 64), 70], False),
        ([0, *range(23, 63), 70], False),
        ([0, *range(23, 40), *range(41, 64)], False),
    ],
)
def test_whipple_needs_single_years_at_23_to_62_and_nowhere_else(ages, has_whipple):
    found = figures(reported(ages, ambos=[10] * len(ages)))
    assert found.get("whipple_ambos") == (approx(100) if has_whipple else None)


@pytest.mark.parametrize(("heaped", "quoted"), [(399, None), (400, 125), (750, 192)])
def test_heaping_is_remarked_on_from_a_whipple_of_125_in_either_sex(heaped, quoted):
    # The UN's scale calls 125 rough. Here the index is 500 · heaped / (heaped + 4 · 300).
    men = [300 if age % 5 else heaped for age in range(81)]
    remarks = reported(range(81), hombres=men, mujeres=[300] * 81).remarks
    found = [numbers(remark.split("Whipple")[1])[0] for remark in remarks if "Fuerte" in remark]
    assert found == ([quoted] if quoted else [])


@pytest.mark.parametrize("score", [39.6, 40.4])
def test_irregular_ages_are_remarked_on_above_a_un_index_of_40(score):
    # Men fall in a straight line and women are level, so only the sex ratios score.
    men = 30_000 - 100 * score / 3 * np.arange(17)
    report = reported(FIVES, hombres=men, mujeres=[10_000] * 17)
    assert figures(report)["onu"] == approx(score)
    assert any("irregulares" in remark for remark in report.remarks) == (score > 40)


@pytest.mark.parametrize(("open_age", "groups"), [(50, 10), (54, 10), (63, 12), (75, 15), (90, 15)])
def test_the_un_index_takes_the_whole_closed_groups_under_75(open_age, groups):
    sexes = uneven(open_age + 1)
    men, women = sexes[:, : 5 * groups].reshape(2, groups, 5).sum(axis=2)
    scored = range(1, groups - 1)
    by_sex = np.mean([100 * abs(men[i] / women[i] - men[i - 1] / women[i - 1]) for i in scored])
    by_age = [
        np.mean([abs(200 * counts[i] / (counts[i - 1] + counts[i + 1]) - 100) for i in scored])
        for counts in (men, women)
    ]
    report = reported(range(open_age + 1), hombres=sexes[0], mujeres=sexes[1])
    found = figures(report)
    (label,) = (figure.label for figure in report.tables[-1].figures if figure.key == "onu")
    assert numbers(label) == [5, 5 * scored[-1] + 4]
    assert found["onu"] == approx(3 * by_sex + sum(by_age))
    assert found["mujeres_15_49"] == approx(100 * sexes[1, 15:50].sum() / sexes[1].sum())


@pytest.mark.parametrize("empty", ["hombres", "mujeres"])
def test_the_un_index_is_left_out_if_a_group_lacks_a_sex(empty):
    sexes = {"hombres": [80] * 17, "mujeres": [90] * 17}
    sexes[empty][6] = 0
    assert "onu" not in figures(reported(FIVES, **sexes))


@pytest.mark.parametrize(
    ("ages", "keys"),
    [
        (range(1, 81), {"dependencia", "mujeres_15_49", "onu"}),
        (range(50), {"dependencia", "mujeres_15_49", "onu"}),
        (range(65), {"dependencia"}),
        (range(66), set()),
    ],
)
def test_an_indicator_is_left_out_if_the_ages_fall_short_at_either_end(ages, keys):
    men, women = uneven(len(ages))
    found = figures(reported(ages, hombres=men, mujeres=women))
    assert {"dependencia", "mujeres_15_49", "onu"} - set(found) == keys


def test_each_result_that_is_left_out_has_a_remark():
    remarks = " ".join(reported([0, 20], hombres=[5, 9]).remarks)
    for name in ("masculinidad", "mediana", "grandes grupos", "dependencia", "15 a 49", "Unidas"):
        assert name in remarks


@pytest.mark.parametrize(("ages", "quoted"), [(FIVES, [[80, 90]]), ([0, 20, 80], [])])
def test_the_note_on_the_mean_age_quotes_the_open_group_and_its_middle(ages, quoted):
    conventions = reported(ages, ambos=[5] * len(ages)).conventions
    assert [numbers(line) for line in conventions if line.startswith("Edad media")] == quoted


def projected(ages, **columns):
    run = outcome(census(ages, **columns))
    (start,) = ROUTINE.chains[0].starts(run.data, run.result).values()
    return start["grupos"][0]


@pytest.mark.parametrize(("open_age", "last_bound"), [(80, 80), (97, 95), (110, 100)])
def test_a_projection_starts_from_five_year_groups_open_by_100(open_age, last_bound):
    men, women = uneven(open_age + 1)
    group = projected(range(open_age + 1), hombres=men, mujeres=women)
    for key, counts in (("hombres_por_edad", men), ("mujeres_por_edad", women)):
        assert group[key] == [
            *counts[:last_bound].reshape(-1, 5).sum(axis=1),
            counts[last_bound:].sum(),
        ]


@pytest.mark.parametrize(
    ("ages", "sexes"),
    [
        (FIVES, ["ambos"]),
        (FIVES[1:], ["hombres", "mujeres"]),
        (FIVES[:-1], ["hombres", "mujeres"]),
    ],
)
def test_a_projection_needs_both_sexes_from_0_to_80(ages, sexes):
    with pytest.raises(InputError, match="hombres y mujeres desde la edad 0"):
        projected(ages, **{sex: [5] * len(ages) for sex in sexes})
