"""When REPSIM-B's listing warns or remarks, and the figures that its notes quote."""

import pytest

from routines.projections.repsim import ROUTINE
from tests.support import exact_repsim as x
from tests.support.exact_repsim import LIFE, at


@pytest.fixture(scope="module")
def any_result():
    """Notes depend on the cards alone."""
    return ROUTINE.compute(x.cohort(c600=at(x.YEARS)))


@pytest.fixture
def report_of(any_result):
    return lambda **cards: ROUTINE.report(x.cohort(**cards), any_result)


def notes_with(words, notes):
    return [note for note in notes if words in note]


def test_the_4q1_used_is_quoted_when_card_2600_lacks_it(report_of):
    cards = {"c400": at(LIFE, 0, chance=0.3), "c500": at(LIFE, 0, chance=0.5)}
    lacking, given = (report_of(**cards, c2600=at(rows, 0, chance=0.2)) for rows in ([0], [0, 1]))
    assert notes_with("4q1 = 0.25000 ", lacking.conventions)  # 1 − 0.6/0.8
    assert not notes_with("4q1", given.conventions)


def test_a_variant_is_warned_only_of_a_5q0_that_its_children_do_not_follow(report_of):
    worse = at(LIFE, 0, chance=0.1)
    variants = [
        {"nombre": "Niños", "tarjeta_500": worse},
        {"nombre": "Adultos", "tarjeta_500": at(LIFE, 20)},
        {"nombre": "Con 4q1", "tarjeta_500": worse, "tarjeta_2600": at([0, 1])},
    ]
    warnings = report_of(c2600=at([0]), variantes=variants).warnings
    assert [warning.split(":")[0] for warning in warnings] == ["Niños"]


@pytest.mark.parametrize(
    ("cards", "few_women", "earliest_age", "own_age"),
    [
        ({"mujeres": 99}, 1, 0, 0),
        ({"mujeres": 100, "cohorte": "matrimonios"}, 0, 1, 0),
        ({"mujeres": 100, "cohorte": "matrimonios", "edad_matrimonio": 23}, 0, 0, 1),
    ],
)
def test_small_and_marriage_cohorts_are_explained(
    report_of, cards, few_women, earliest_age, own_age
):
    report = report_of(**cards)
    assert len(notes_with("menos de 100 mujeres", report.remarks)) == few_women
    assert len(notes_with("edad más temprana", report.remarks)) == earliest_age
    assert len(notes_with("a los 23 años", report.conventions)) == own_age
    assert len(notes_with("desde los 15 años", report.conventions)) == ("cohorte" not in cards)


def test_each_cohorts_means_of_control_are_named(report_of):
    cards = x.planning("en-desarrollo", 1, c2300=x.by("gap", {0: 1}), c900=at(x.FIVES))
    notes = report_of(
        **cards, variantes=[{"nombre": "Libre", "sin": [900, 2300, 3500]}]
    ).conventions
    (base,), (free,) = notes_with("Base:", notes), notes_with("Libre:", notes)
    assert all(words in base for words in ("según gap", "según edad", "método 1"))
    assert "sin control" in free


def test_a_cohort_with_no_variants_is_compared_with_nothing(report_of):
    assert not [table for table in report_of().tables if table.key.startswith("comparacion")]


def test_rows_are_labelled_with_what_they_count(report_of):
    labels = {table.key: table.columns[0].labels for table in report_of().tables}
    assert labels["paridez"] == [*map(str, range(15)), "15 y más"]
    assert labels["intervalos_cerrados"] == [*map(str, range(1, 8)), "8 y más"]
    assert labels["resumen"][2] == "Tasa global de fecundidad"
