"""REPSIM-B's draws at the edges of their tables, and events that fall in the same month."""

from bisect import bisect_right
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

from routines.projections.repsim.chances import Lottery
from routines.projections.repsim.runs import history
from routines.projections.repsim.women import Event
from tests.support import exact_repsim as x
from tests.support.exact_repsim import CHILDHOOD, LIFE, YEARS, at, by, lasting


@pytest.mark.parametrize(
    "cumulative", [[0.041, 0.5, 0.957, 1], [0, 0.3, 0.30001, 1], [0.00001, 0.99999, 1, 1]]
)
def test_a_draw_is_the_first_row_whose_cumulative_chance_exceeds_it(cumulative):
    months = [0, 3, 8, 10]
    near = (np.array(cumulative)[:, None] + np.arange(-200, 201) / 1e6).ravel()
    uniform = np.append(np.arange(1000) / 1000, near[(near >= 0) & (near < 1)])
    dice = SimpleNamespace(random=lambda count: uniform)
    drawn = Lottery(months, cumulative).draw(dice, len(uniform))
    assert drawn.tolist() == [months[bisect_right(cumulative, u)] for u in uniform]


def test_a_marriage_cohort_may_marry_in_its_last_month(monkeypatch):
    x.load_dice(monkeypatch, 0.93)  # of a yearly 0.01, nearly even: 11.2 months in
    cards = {"cohorte": "matrimonios", "c600": at(YEARS, 49, chance=0.01)}
    assert x.months_of(cards, [x.UNION]) == {x.UNION: [419]}


def test_the_last_row_of_card_500_and_no_other_holds_at_later_ages():
    # He is 50 at the wedding, and men die at every age but 45 to 49.
    cards = {"c500": at(LIFE, *range(0, 45, 5)), "c700": {"edad": [15], "meses": [420]}}
    assert x.months_of(cards, [x.WIDOWHOOD]) == {x.WIDOWHOOD: []}


def test_a_woman_still_fecund_at_50_reads_card_3300_at_420_months():
    cards = {"c3300": by("meses", {419: 0, 420: 1, 421: 0}, "factor")}
    assert x.months_of(cards, [x.CONCEPTION]) == {x.CONCEPTION: x.every(12, 0)}


def test_children_who_die_in_the_same_month_are_each_counted_once():
    """A birth every second month until she is 25, and each child dies 1, 3 or 5 months later."""
    data = x.cohort(
        c800=at(YEARS, 25),
        c1900=lasting(1),
        c2500=lasting(1),
        c2600=at(CHILDHOOD, 0),
        c2700={"mes": [1, 3, 5], "acumulada": [0.33, 0.67, 1]},
    )
    life = history(data, 1)
    deaths = Counter(life.month[life.event == Event.CHILD_DEATH].tolist())
    assert set(deaths.values()) == {1, 2, 3}
    assert (life.parity[-1], deaths.total(), life.living_children[-1]) == (60, 60, 0)
