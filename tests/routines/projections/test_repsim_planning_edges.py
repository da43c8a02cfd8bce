"""Rare turns of REPSIM-B's family planning, in lives worked out by hand."""

from tests.support import exact_repsim as x
from tests.support.exact_repsim import BEGINS, ENDS, FIVES, at, by, every, unions_at

ALWAYS = by("gap", {0: 1})


def test_the_longest_spacing_still_leaves_months_to_practise_after_35_births():
    useless = by("gap", {0: 0}, "efectividad")
    cards = x.planning("desarrollado", 1, c3400=x.wanting(99), c3800=useless, c4200=x.spacing(999))
    assert x.months_of(cards, [BEGINS]) == {BEGINS: [0, *every(12, 9)]}


def test_a_user_who_divorces_may_return_with_a_union_in_the_next_month():
    unions = {"c1000": unions_at(20) | at(FIVES, key="union_2"), "c1500": unions_at(20)}
    cards = x.planning("en-desarrollo", 1, c3900=x.practice(999), c4000=ALWAYS, **unions)
    expected = {x.UNION: [0, 61], BEGINS: [0, 61], ENDS: [60]}
    assert x.months_of(cards, expected) == expected


def test_a_user_whom_a_death_leaves_at_her_desired_size_does_not_wait_for_a_birth():
    """She wants none, begins when one is born in month 9, and loses it in month 14."""
    cards = x.planning(
        "en-desarrollo",
        1,
        c2600=at(x.CHILDHOOD, 0),
        c3400=x.wanting(0),
        c3600=by("gap", {-1: 1, 0: 0}),
        c3900=x.practice(999),
        c4000=ALWAYS,
        c4100=ALWAYS,
        c2500=x.lasting(20),
    )
    assert x.months_of(cards, [BEGINS, ENDS]) == {BEGINS: [9, 15], ENDS: [14]}
