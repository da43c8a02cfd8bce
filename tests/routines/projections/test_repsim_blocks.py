"""Splitting a cohort into blocks loses no woman and no digit."""

import numpy as np
import pytest

from routines.projections.repsim import ROUTINE, runs
from routines.projections.repsim.tallies import Ratios
from tests.support import exact_repsim as x


def test_the_last_block_holds_only_the_women_who_are_left(monkeypatch):
    monkeypatch.setattr(runs, "BLOCK", 3)
    (run,) = ROUTINE.compute(x.cohort(mujeres=4, c600=x.at(x.YEARS)))
    assert run.tallies["survivors"].women == 4


def test_progress_is_the_share_of_all_variants_women_done(monkeypatch):
    monkeypatch.setattr(runs, "BLOCK", 3)
    shares = []
    list(runs.blocks(x.cohort(mujeres=4, variantes=[{"nombre": "Otra"}]), shares.append))
    assert shares == [0, 3 / 8, 4 / 8, 7 / 8]


@pytest.mark.parametrize(("above", "below"), [(420, 1), (1, 420)])
def test_sums_are_exact_when_only_one_side_of_a_ratio_is_large(above, below):
    counts = np.random.default_rng(1).integers(0, [[above + 1], [below + 1]], (2, 5000))
    ratios = Ratios.of(*counts.astype(np.int16))
    assert ratios.products.tolist() == (counts @ counts.T).tolist()
