"""Child mortality's figures, charts, warnings and start for MORFE2, by the published equations."""

import re

import numpy as np
import pytest
from pytest import approx

from routines.models import coale_demeny
from routines.mortality.child_mortality import ROUTINE
from routines.mortality.dated_levels import most_misleading
from tests.support import column, compute, example, outcome, refusal

WEST = {15: (1.1415, -2.7070, 0.7663), 20: (1.2563, -0.5381, -0.2637)}
"""Trussell's multipliers, in Manual X."""
WEST_TIME_AT_15 = (1.0970, 5.5628, -1.9956)


def children(first, dead, p1_p2=0.15, p2_p3=0.48, **options):
    ages = [first + 5 * row for row in range(len(dead))]
    document = {"rutina": "mortalidad-infantil", "anio": 2000, "p1_p2": p1_p2, "p2_p3": p2_p3}
    return document | options | {"datos": {"edad": ages, "proporcion_fallecidos": dead}}


def estimates(document, key):
    return column(compute(document), "estimaciones", key)


def warned(document, words):
    """The first ages of the groups that the warnings with those words name."""
    texts = " ".join(text for text in compute(document).warnings if words in text)
    return [int(age) for age in re.findall(r"(\d+)-\d+", texts)]


@pytest.mark.parametrize(("given", "used"), [(None, 27), (30.5, 30.5)])
def test_palloni_and_heligman_take_a_mean_age_of_27_unless_given(given, used):
    document = children(30, [0.1], modelo="general", edad_media_madres=given)
    multiplier = 0.7682 + 0.0439 * 0.15 - 0.1090 * 0.48 + 0.0105 * used
    assert estimates(document, "qx") == approx([0.1 * multiplier])
    assert any(f"{used} años" in text for text in outcome(document).report.conventions)


@pytest.mark.parametrize(
    ("age", "dead", "p1_p2", "is_probability"),
    [(15, 0.1, 0.6, False), (15, 0.1, 0.5, True), (20, 0, 0.15, True),
     (20, 0.95, 0.15, True), (20, 0.96, 0.15, False)],
)  # fmt: skip
def test_a_q_outside_0_to_1_is_withheld_with_a_warning(age, dead, p1_p2, is_probability):
    document, q = children(age, [dead], p1_p2), dead * np.dot(WEST[age], (1, p1_p2, 0.48))
    assert estimates(document, "qx") == approx([q if is_probability else np.nan], nan_ok=True)
    assert warned(document, "fuera de 0 a 1") == ([] if is_probability else [age])


@pytest.mark.parametrize(("p2_p3", "is_past"), [(0.6, True), (0.62, False)])
def test_no_estimate_is_dated_after_the_survey(p2_p3, is_past):
    document = children(15, [0.05], 0.02, p2_p3)
    date = 2000 - np.dot(WEST_TIME_AT_15, (1, 0.02, p2_p3))
    assert estimates(document, "anio") == approx([date if is_past else np.nan], nan_ok=True)
    assert warned(document, "estimar la fecha") == ([] if is_past else [15])
    run = outcome(document)
    (label,) = ROUTINE.chains[0].starts(run.data, run.result)
    assert (f"{date:.1f}" in label) == is_past and "nan" not in label


def test_dates_that_do_not_recede_with_age_are_warned_of():
    assert compute(children(15, [0.1] * 7)).warnings == []
    document = children(15, [0.1] * 7, 0.7, 0.5)
    later = 20 + 5 * np.flatnonzero(np.diff(estimates(document, "anio")) > 0)
    assert warned(document, "es posterior") == later.tolist() != []


@pytest.mark.parametrize(("ratios", "warns"), [((0.99, 0.99), 0), ((1, 0.5), 1), ((0.2, 1), 1)])
def test_parity_must_grow_with_age(ratios, warns):
    warnings = compute(children(25, [0.1], *ratios)).warnings
    assert sum("debería crecer" in text for text in warnings) == warns


def test_estimates_beyond_the_tables_are_warned_of_by_group():
    dead = [0.1, 0.9, 0, 1e-6, 0.1]
    old, new = children(20, dead), children(20, dead, metodo="actual")
    assert warned(old, "del nivel 1 ") == [25] and warned(old, "del nivel 24 ") == [30, 35]
    listed = {c.key: c for c in outcome(old).report.tables[-1].columns if c.heading}
    assert listed["nivel"].labels == [None, "0.00", "99.99", "99.99", None] and "q2" in listed
    assert warned(new, "fuera de las tablas") == [25, 35]
    assert warned(new, "no hay hijos fallecidos") == [30]


@pytest.mark.parametrize(
    ("levels", "gaps", "row"),
    [
        ([20.9, 21, 23], [0.5, 0.5, 0.099], None),
        ([20.9, 21.1], [0.5, 0.101], 1),
        ([22, 22, 22], [0.15, -0.2, np.nan], 1),
        ([15, np.inf], [0.5, 0.01], 1),
    ],
)
def test_the_1966_tables_mislead_past_level_21_if_they_differ_by_a_tenth(levels, gaps, row):
    new = np.full(len(levels), 0.02)
    assert most_misleading(np.array(levels), new * (1 + np.array(gaps)), new) == row


@pytest.mark.parametrize(
    ("first", "dead", "row"),
    [
        (15, [0.001], 0),
        (15, [0.001, 0.005], 1),
        (15, [0.001, 0.005, 0], 1),
        (20, [0.002, 0.005, 0.1], 0),
    ],
)
def test_the_edition_warning_quotes_both_methods_and_teenagers_only_if_alone(first, dead, row):
    document = children(first, dead)
    lowest = 1 - coale_demeny.levels("oeste", "ambos").at(1)[23]
    present = estimates(document | {"metodo": "actual"}, "q1")[row]
    assert warned(document, "1966") == [first + 5 * row]
    quoted = re.findall(r"\d+\.\d", compute(document).warnings[-1])
    assert quoted == [f"{1000 * lowest:.1f}", f"{1000 * present:.1f}"]


def test_the_printed_data_are_the_counts_given():
    document = example("NINEZ.MOD")
    tables = {t.key: {c.key: c.values for c in t.columns} for t in outcome(document).report.tables}
    assert (tables["datos"], tables["paridez"]) == (document["datos"], document["paridez"])


@pytest.mark.parametrize("family", ["chileno", "todos"])
def test_the_charts_are_per_thousand_with_limits_for_a_single_family(family):
    document = example("NINEZCL.MOD", modelo=family)
    under_five, infant = (chart.series for chart in outcome(document).report.charts())
    for lines, key in ((under_five, "q5"), (infant, "q1")):
        drawn = np.concatenate([line.y for line in lines])
        assert drawn == approx(1000 * estimates(document, key))
    if family == "todos":
        assert all(line.low is None and line.high is None for line in under_five)
    else:
        assert under_five[0].low == approx(1000 * estimates(document, "q5_inf"))
        assert under_five[0].high == approx(1000 * estimates(document, "q5_sup"))


def test_proportions_without_counts_have_no_limits():
    document = children(20, [0.1, 0.11], metodo="actual")
    assert "q5_inf" not in compute(document).table("estimaciones")[0]
    assert outcome(document).report.charts()[0].series[0].low is None


def test_parities_need_the_women_of_15_to_29_and_their_children():
    assert "faltan las parideces" in refusal(example("NINEZ.MOD", paridez=None))
    assert "razón de parideces" in refusal(example("NINEZ.MOD", paridez__nacidos_vivos__1=0))


def test_the_estimate_replaces_only_the_mortality_of_one_morfe2_group():
    run, (chain,) = outcome(children(20, [0.1])), ROUTINE.chains
    (start,) = chain.starts(run.data, run.result).values()
    groups = [{"nombre": name, "esperanza_vida": 60} for name in "ab"]
    merged = chain.into_group({"modelo": "sur", "grupos": groups}, 1, start)
    changed = {"nombre": "b", "mortalidad_infantil": estimates(children(20, [0.1]), "q1")[0]}
    assert merged == {"modelo": "sur", "grupos": [groups[0], changed]}
