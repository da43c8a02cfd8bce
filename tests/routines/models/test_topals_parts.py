"""TOPALS finds its likelihood's maximum, on a standard bent to a population's groups."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from routines.models import topals, topals_standards

X = np.arange(100)
MODEL = np.log(0.03 * np.exp(-1.5 * X) + 0.0004 + 0.00004 * np.exp(0.095 * X))


def means(bounds):
    return np.array([np.isin(X, range(a, b)) / (b - a) for a, b in pairwise(bounds)])


def assert_at_the_maximum(bounds, exposure, deaths):
    knots, weights = [0, 1, 10, 20, 40, 70, 99], means(bounds)

    def likelihood(alpha):
        m = weights @ np.exp(MODEL + np.interp(X, knots, alpha))
        return deaths @ np.log(m) - exposure @ m - (np.diff(alpha) ** 2).sum()

    fit = topals.fit(weights, exposure, deaths, MODEL)
    assert fit.has_converged
    assert fit.log_rates == approx(MODEL + np.interp(X, knots, fit.alpha))
    for nudge in 1e-5 * np.eye(7):
        slope = (likelihood(fit.alpha + nudge) - likelihood(fit.alpha - nudge)) / 2e-5
        assert slope == approx(0, abs=1e-5)


def test_the_fit_of_a_village_is_where_the_penalised_likelihood_is_level():
    chance = np.random.default_rng(7)
    for _ in range(20):
        exposure, deaths = chance.uniform(1, 300, 18), np.zeros(18)
        deaths[chance.integers(0, 18, 2)] = chance.integers(1, 30, 2)
        assert_at_the_maximum([0, 1, *range(5, 86, 5)], exposure, deaths)


@pytest.mark.parametrize(
    ("bounds", "exposure", "deaths"),
    [
        ([0, 20, 70, 80], [100, 10_000, 10_000], [30, 10, 0]),
        ([0, 10, 70, 80], [10_000, 100, 10_000], [10, 30, 10]),
        ([0, 1, 15, 20, 60, 80], [1000, 100, 100, 1, 1], [1, 30, 0, 0, 0]),
        ([0, 5, 30, 50], [1000, 100, 10_000], [0, 30, 3]),
        ([0, 5, 10, 60, 70, 80], [1000, 10, 10_000, 100, 10_000], [3, 10, 10, 0, 3]),
    ],
)
def test_wide_groups_far_from_the_standard_still_reach_the_maximum(bounds, exposure, deaths):
    assert_at_the_maximum(bounds, np.array(exposure, float), np.array(deaths, float))


@pytest.mark.parametrize(
    ("ages", "bounds"),
    [
        ((0, 50, 99), [0, 50, 99]),
        ((0, 98, 99, 100), [0, 98, 99, 100]),
        ((0, 95, 105, 110), [0, 95, 100]),
    ],
)
def test_closed_groups_are_plain_means_of_their_ages_under_100(ages, bounds):
    assert topals_standards.closed_weights(ages) == approx(means(bounds))


def stationary(log_rates, age):
    """Years lived at each age by one person of that age; 99 is open."""
    lived, alive = np.zeros(100), 1.0
    for x in range(age, 100):
        m = np.exp(log_rates[x])
        deaths = alive * (1 - np.exp(-m)) if x < 99 else alive
        lived[x], alive = deaths / m, alive - deaths
    return lived


@pytest.mark.parametrize("age", [80, 99, 105])
def test_an_open_group_is_spread_as_a_stationary_population(age):
    lived = stationary(MODEL, min(age, 99))
    assert topals_standards.stationary_shares(MODEL, age) == approx(lived / lived.sum())


def test_the_bend_is_straight_between_the_mean_ages_at_death_of_runs_of_over_20_deaths():
    ages = [0, 5, 15, 30, 40, 50, 60, 80]
    exposure = np.array([4e3, 9e3, 8e3, 0, 5e3, 3e3, 2e3, 200])
    deaths = np.array([20.0, 9, 20, 50, 14, 33, 110, 20])
    bend = topals_standards.of_groups(ages, exposure, deaths, MODEL, 20) - MODEL
    lived = means(ages) * exposure[:-1, None]
    runs = np.array([lived[rows].sum(axis=0) for rows in ([0, 1], [2, 4], [5], [6])])
    assert runs @ np.exp(MODEL + bend) == approx([29, 34, 33, 110])
    middles = [np.average(X, weights=run * np.exp(MODEL)) for run in runs]
    hats = np.array([np.interp(X, middles, hat) for hat in np.eye(4)]).T
    assert bend == approx(hats @ np.linalg.lstsq(hats, bend, rcond=None)[0], abs=1e-9)


def open_bend(age, rate):
    exposure, deaths = np.array([0, 0, 21 / rate]), np.array([0, 0, 21.0])
    return topals_standards.of_groups([0, 40, age], exposure, deaths, MODEL, 20) - MODEL


@pytest.mark.parametrize(("age", "years"), [(80, 10), (95, 5), (99, 1)])
def test_the_open_rate_comes_in_over_ten_years_or_those_left(age, years):
    bend = 0.4 * np.interp(X, [age - 1, age - 1 + years], [0, 1])
    assert open_bend(age, 1 / stationary(MODEL + bend, age).sum()) == approx(bend, abs=1e-9)


@pytest.mark.parametrize(("rate", "limit"), [(1e-4, -3), (50, 3)])
def test_an_absurd_open_rate_moves_the_standard_only_twentyfold(rate, limit):
    assert open_bend(80, rate)[-1] == approx(limit)


def test_open_deaths_without_people_leave_the_model_alone():
    exposure, deaths = np.array([900.0, 500, 0]), np.array([1.0, 2, 30])
    assert topals_standards.of_groups([0, 40, 80], exposure, deaths, MODEL, 20) == approx(MODEL)
