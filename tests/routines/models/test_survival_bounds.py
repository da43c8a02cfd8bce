"""Where the conversions, dates and intervals of the indirect estimates stop giving a value."""

import numpy as np
import pytest
from pytest import approx

from routines.models import model_tables, timaeus
from routines.models.equivalents import adult_equivalent, adult_standard
from routines.models.proportions import wilson_interval


def test_45q15_needs_a_survival_under_1_and_a_positive_logit_scale():
    table = model_tables.by_index("oeste", "mujeres", "e0", 60)
    odds = dict(zip(table.ages, table.survivors[0] / table.survivors - 1, strict=True))
    least = odds[25] / odds[50]
    p = np.array([0, 0.999 * least, 1.001 * least, 0.999, 1, 1.001])
    k = (1 - p) / (p * odds[50] - odds[25])
    expected = np.where((k > 0) & (p < 1), 1 - (1 + k * odds[15]) / (1 + k * odds[60]), np.nan)
    assert np.isfinite(expected).tolist() == [False, False, True, True, False, False]
    found = adult_equivalent(adult_standard("oeste", "mujeres"), p, 25, [50] * 6)
    assert found == approx(expected, nan_ok=True)


def test_timaeuss_dates_end_for_good_once_they_stop_receding():
    alive, exposure = np.array([0.9, 0.2, 0.8, 0.1]), np.array([17.5, 22.5, 27.5, 32.5])
    years = exposure / 2 * (1 - np.log(alive) / 3 + np.log((53 - exposure) / 53) / 3)
    assert years[0] < years[2] < years[1] < years[3]
    found = timaeus.mothers([15, 20, 25, 30], alive, np.full(4, 100.0), 27)
    assert found.dated == approx([*years[:2], np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize("mean_age", [32, 32.5, 33])
def test_timaeuss_dates_end_when_the_mothers_reach_80(mean_age):
    (found,) = timaeus.mothers([45], np.array([0.1]), np.array([100.0]), mean_age).years_ago
    expected = 23.75 * (1 + np.log(0.5 / 48 / 0.1) / 3) if mean_age == 32 else np.nan
    assert found == approx(expected, nan_ok=True)


@pytest.mark.parametrize("exposure_is_exceeded", [False, True])
def test_timaeuss_dates_fall_within_the_exposure(exposure_is_exceeded):
    alive = (1 - 17.5 / 53) * np.exp(-3.03 if exposure_is_exceeded else -2.97)
    found = timaeus.mothers([15], np.array([alive]), np.array([100.0]), 27)
    assert found.dated == approx([np.nan if exposure_is_exceeded else 8.75 * 1.99], nan_ok=True)


@pytest.mark.parametrize("cases", [0.5, 7, 4000])
def test_wilsons_limits_with_no_events_or_nothing_else(cases):
    reach = 1.959964**2 / (cases + 1.959964**2)
    low, high = wilson_interval(np.array([0.0, 1.0]), cases)
    assert low == approx([0, 1 - reach]) and high == approx([reach, 1])
