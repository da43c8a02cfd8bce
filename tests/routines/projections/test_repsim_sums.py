"""Sums over women are exact, whatever the pieces and the precision they are taken in."""

import numpy as np
import pytest

from routines.projections.repsim.tallies import Ratios


@pytest.mark.parametrize("largest", [1, 64, 70, 420])
@pytest.mark.parametrize("women", [1, 4096, 9001])
def test_sums_and_products_are_those_of_whole_numbers(largest, women):
    counts = np.random.default_rng(1).integers(largest - 1, largest + 1, (4, women))
    ratios = Ratios.of(counts[:2].astype(np.int16), counts[2:].astype(np.int16))
    assert ratios.women == women
    assert ratios.sums.tolist() == counts.sum(axis=1).tolist()
    assert ratios.products.tolist() == (counts @ counts.T).tolist()
