"""The rule that stands in for Macció's redrawing of single years, on cases worked by hand."""

import numpy as np
import pytest
from pytest import approx

from routines.fertility.graduation.computation import mend

HALVING = [16, 8, 4, 2, 1]
"""The geometric fall from 32 that adds up to 31. Its mean is 6.2."""


def mended(first=(32,) * 5, forties=HALVING, last=(0,) * 5):
    """Ages 15-19, 40-44 and 45-49. Those between have a rate of 32."""
    raw = np.array([first, *[[32] * 5] * 4, forties, last], dtype=float)
    groups = mend(raw.ravel(), raw.mean(axis=1).clip(0)).reshape(7, 5)
    assert groups[1:5] == approx(32)
    return groups[[0, 5, 6]]


@pytest.mark.parametrize(
    ("raw", "expected"),
    [([-5, 0, 5, 5, 15], [0, 0, 4, 4, 12]), ([-1e-17, 0, 0, 0, 0], [0] * 5)],
)
def test_a_young_group_loses_its_negative_rates_and_keeps_its_sum(raw, expected):
    assert mended(first=raw)[0] == approx(expected)


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ([10, 6, 3, 1, 0], [10, 6, 3, 1, 0]),
        ([32, 5, 5, 1, 1], [32, 5, 5, 1, 1]),
        ([20, 10, 3, 0, -2], HALVING),
        ([12, 9, 2, 3, 5], HALVING),
        ([33, -1, -1, 0, 0], HALVING),
        ([40, 38, 35, 32, 30], [35] * 5),
        ([2, 1, 0, -1, -2], [0] * 5),
    ],
)
def test_ages_40_to_44_stay_if_they_fall_and_are_otherwise_geometric_or_flat(raw, expected):
    assert mended(forties=raw)[1] == approx(expected)


@pytest.mark.parametrize(
    ("mean", "forties", "last"),
    [
        (31 / 160, HALVING, [1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32]),
        # Age 44 rises to the mean of 45-49: a tenth, half or all of its way to 6.2.
        (1.52, [15.02, 7.82, 4.22, 2.42, 1.52], [1.52] * 5),
        (3.6, [11.1, 7.1, 5.1, 4.1, 3.6], [3.6] * 5),
        (6.2, [6.2] * 5, [6.2] * 5),
        (7, HALVING, [7] * 5),
    ],
)
def test_ages_40_to_44_flatten_just_enough_for_45_to_49_not_to_rise(mean, forties, last):
    assert mended(last=[0, 0, 0, 0, 5 * mean])[1:] == approx(np.array([forties, last]))


def test_a_level_tail_stays_level():
    assert mended(forties=[2] * 5, last=[2] * 5)[1:] == approx(2)
