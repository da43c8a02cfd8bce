"""Gamma quantiles against scipy's, and Poisson limits against their definition."""

import math

import numpy as np
import pytest
from scipy.special import gammaincinv

from routines.models.intervals import gamma_quantile, poisson_limits


@pytest.mark.parametrize("p", [0.001, 0.025, 0.5, 0.975, 0.999])
def test_quantiles_are_scipys_from_a_fraction_of_an_event_to_a_hundred_million(p):
    shapes = np.concatenate([np.geomspace(0.02, 1e8, 1500), np.arange(1, 600)])
    np.testing.assert_allclose(gamma_quantile(p, shapes), gammaincinv(shapes, p), rtol=1e-10)


def test_no_events_have_the_limits_zero_and_the_logarithm_of_forty():
    assert poisson_limits(0) == (0, pytest.approx(math.log(40), rel=1e-12))


@pytest.mark.parametrize("count", [1, 2, 7, 60])
def test_each_limit_leaves_the_count_in_a_tail_of_one_in_forty(count):
    def at_most(events, mean):
        return sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(events + 1))

    lower, upper = poisson_limits(count)
    assert at_most(count, upper) == pytest.approx(0.025, rel=1e-10)
    assert at_most(count - 1, lower) == pytest.approx(0.975, rel=1e-10)


def test_an_array_keeps_its_shape_and_its_gaps():
    lower, upper = poisson_limits(np.array([[0, 3], [np.nan, 1e-9]]))
    np.testing.assert_array_equal(lower, [[0, poisson_limits(3)[0]], [np.nan, 0]])
    assert upper[1, 1] == pytest.approx(math.log(40))
