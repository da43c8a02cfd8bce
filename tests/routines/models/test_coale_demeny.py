"""The model life tables."""

import numpy as np
import pytest
from pytest import approx

from routines.models import coale_demeny


@pytest.mark.parametrize("family", ["norte", "sur", "este", "oeste"])
def test_coale_demeny_levels_are_defined_by_female_e0(family):
    assert coale_demeny.levels(family, "mujeres").expectancy(0)[:24] == approx(
        20 + 2.5 * np.arange(24), abs=0.01
    )
