"""Reverse survival's defaults and limits, and each warning on both sides of its threshold."""

import numpy as np
import pytest
from pytest import approx

from routines.fertility.reverse_survival import ROUTINE
from tests.support import column, compute, example, outcome, refusal

EXAMPLE = "RETRO.RPD"
GROUPS = list(range(10, 50, 5))
CHILDREN = {"edad": list(range(16)), "lx": [1, *np.linspace(0.95, 0.9, 15).tolist()]}
WOMEN = {"edad": list(range(10, 70, 5)), "lx": np.linspace(0.9, 0.6, 12).tolist()}
BY_Q5 = {"e0": None, "e0_anteriores": None, "q5": 0.05}


def with_fertility(totals, children=None):
    """A census with those yearly totals: each is in proportion to the children of its age."""
    document = example(EXAMPLE, datos__hombres=None, datos__ambos=[1e8] * 26, edad_media=28)
    census = document["datos"]
    census["ambos"][15:] = census["mujeres"][15:]
    census["mujeres"][:10] = [0] * 10
    census["mujeres"][10:15] = [1000] * 5
    young = 1e8 * np.array(totals) / column(compute(document), "anual", "tgf")
    census["ambos"][:15] = young.tolist()
    for key in ("ambos", "mujeres") if children else ():
        census[key] = [count * children / young.sum() for count in census[key]]
    return document


def notes(**changes):
    report = outcome(example(EXAMPLE, **changes)).report
    return " ".join([*report.conventions, *report.remarks])


def test_the_usual_pattern_has_a_mean_age_of_28():
    usual, stated = (compute(example(EXAMPLE, **changes)) for changes in ({}, {"edad_media": 28}))
    assert usual.table("anual") == stated.table("anual")


def test_the_projection_gets_each_rate_at_its_own_age():
    pattern = np.array([0, 1, 5, 6, 4, 2, 1.5, 0.5])
    document = example(EXAMPLE, patron={"edad": GROUPS, "reciente": pattern.tolist()})
    run, total = outcome(document), column(compute(document), "quinquenios", "tgf")[0]
    (start,) = ROUTINE.chains[0].starts(run.data, run.result).values()
    assert start["grupos"][0]["tasas_fecundidad"][-7:] == approx(total * pattern[1:] / 100)


def test_an_age_with_no_children_or_no_women_is_valid():
    document = example(EXAMPLE, datos__hombres__3=0, datos__mujeres__3=0, datos__mujeres__17=0)
    assert np.flatnonzero(column(compute(document), "anual", "tgf") == 0).tolist() == [3]


def test_a_standard_may_have_an_age_with_no_deaths():
    flat = CHILDREN | {"lx": [1] + [0.9] * 15}
    result = compute(example(EXAMPLE, **BY_Q5, estandar_ninos=flat))
    births, children = (column(result, "anual", key) for key in ("nacimientos", "ninos"))
    assert births[1:] == approx(children[1:] / 0.95)


def test_one_year_with_no_mothers_is_refused():
    document = example(EXAMPLE, patron={"edad": GROUPS, "reciente": [1] + [0] * 7})
    document["datos"]["mujeres"][10:16] = [0] * 6
    assert "no hay mujeres" in refusal(document)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (BY_Q5 | {"q5_anteriores": [0.06, 0.95]}, "0.95 queda fuera"),
        ({"q45_15": 0.1, "q45_15_anteriores": [0.2, 0.99], "estandar_mujeres": WOMEN}, "0.99 no"),
    ],
)
def test_an_impossible_level_of_an_earlier_period_is_named(changes, words):
    assert words in refusal(example(EXAMPLE, **changes))


@pytest.mark.parametrize(("recent", "warns"), [(3.39, True), (3.41, False)])
def test_a_fall_of_over_15_percent_in_the_last_two_years_is_warned_of(recent, warns):
    totals = [recent + 0.2, recent - 0.2, 4.6, 3.9, 3.5, *[5] * 10]
    warnings = compute(with_fertility(totals)).warnings
    assert len(warnings) == warns
    assert all("(3.39)" in line and "(4.00)" in line for line in warnings)


@pytest.mark.parametrize(("total", "warns"), [(0.49, 1), (0.51, 0), (9.9, 0), (10.1, 1)])
def test_a_five_year_mean_outside_half_a_child_to_ten_is_warned_of(total, warns):
    warnings = compute(with_fertility([3] * 5 + [total] * 5 + [3] * 5)).warnings
    assert [f"TGF de {total:.2f}" in line for line in warnings] == [True] * warns


@pytest.mark.parametrize(("children", "warns"), [(1499, 1), (1501, 0)])
def test_under_a_hundred_children_a_year_is_warned_of(children, warns):
    warnings = compute(with_fertility([3] * 15, children)).warnings
    assert [f"solo {children} " in line for line in warnings] == [True] * warns


@pytest.mark.parametrize(("excess", "warns"), [(147, 0), (153, 1)])
def test_both_sexes_may_differ_from_their_sum_by_half_a_percent(excess, warns):
    sexes = {"hombres": [1100] * 26, "mujeres": [900] * 15 + [4000] * 11}
    both = [2000] * 14 + [2000 + excess] + [9000] * 11
    document = example(EXAMPLE)
    document["datos"] |= sexes | {"ambos": both}
    document["datos"]["hombres"][15:] = [0] * 11
    found = [f"30000 y ambos da {30000 + excess}" in line for line in compute(document).warnings]
    assert found == [True] * warns


def test_the_notes_say_which_mortality_was_assumed():
    changes = BY_Q5 | {"q45_15": 0.2, "estandar_ninos": CHILDREN}
    assert "e(0) = 76.4" in notes() and "_anteriores" not in notes()
    assert "e0_anteriores" in notes(e0_anteriores=None)
    assert "5q0 = 0.05" in notes(**changes) and "q5_anteriores" in notes(**changes)
    assert "modelo" not in notes(**changes, estandar_mujeres=WOMEN)


def with_sex_ratios(ratios, women=1e5):
    """Groups of one size from 0 to 65; the ratios are those of 10-14 to 45-49."""
    men = women * np.array([1, 1, *ratios, 1, 1, 1, 1])
    return example(
        EXAMPLE, datos={"edad": [*range(0, 70, 5)], "hombres": [*men], "mujeres": [women] * 14}
    )


@pytest.mark.parametrize("column_of_men", ["hombres", "ambos"])
@pytest.mark.parametrize(
    ("ratios", "words"),
    [
        ([1, 1.1, *[1.21] * 6], "De 20 a 49 años hay 121 hombres"),
        ([1, 1.1, *[1.19] * 6], None),
        ([1, 1, 1, *[0.79] * 5], "de 100 en 20-24 años a 79 en 25-29"),
        ([1, 1, 1, *[0.81] * 5], None),
        ([*[1] * 7, 1.26], "de 100 en 40-44 años a 126 en 45-49"),
    ],
)
def test_sex_ratios_that_show_migration_are_warned_of(ratios, words, column_of_men):
    document = with_sex_ratios(ratios)
    if column_of_men == "ambos":
        document["datos"]["ambos"] = [men + 1e5 for men in document["datos"].pop("hombres")]
    assert [words in line for line in compute(document).warnings] == [True] * bool(words)


def test_chance_in_a_village_is_not_taken_for_migration():
    assert compute(with_sex_ratios([1, 1, 1, *[0.79] * 5], women=300)).warnings == []


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({"e0_anteriores": [55, 49.9]}, 1),
        ({"e0_anteriores": [55, 50.1]}, 0),
        ({"e0_anteriores": [55, 49.9], "q45_15": 0.3}, 0),
    ],
)
def test_a_crisis_of_mortality_left_to_the_model_is_warned_of(changes, warns):
    warnings = compute(example(EXAMPLE, e0=60, **changes)).warnings
    assert ["cambia 10.1 años" in line for line in warnings] == [True] * warns


@pytest.mark.parametrize(
    ("shrinking", "changes", "warns"), [(0.7, {}, 1), (0.8, {}, 0), (0.7, {"edad_media": 28}, 0)]
)
def test_an_assumed_pattern_is_warned_of_where_it_matters(shrinking, changes, warns):
    # Four years of mean age move the women by about shrinking ** (-4 / 5): 33%, or 20%.
    people = [1e6 * shrinking**group for group in range(14)]
    census = {"edad": [*range(0, 70, 5)], "hombres": people, "mujeres": people}
    warnings = compute(example(EXAMPLE, datos=census, **changes)).warnings
    assert sum("indique edad_media" in line for line in warnings) == warns


@pytest.mark.parametrize("of_each_sex", [True, False])
def test_percentages_of_each_sex_are_warned_of(of_each_sex):
    document = example(EXAMPLE)
    census = document["datos"]
    everyone = sum(census["hombres"] + census["mujeres"])
    for sex in ("hombres", "mujeres"):
        total = sum(census[sex]) if of_each_sex else everyone
        census[sex] = [round(100 * count / total, 2) for count in census[sex]]
    assert any("cada sexo suman 100" in line for line in compute(document).warnings) == of_each_sex


def test_the_listing_gives_the_measured_error():
    assert "Error medido en 201 países" in notes()
