"""Base tables at the edges of the model: extreme rates and levels, and old ages without deaths."""

import numpy as np
import pytest
from pytest import approx

from routines.core.problems import InputError
from routines.models.model_tables import AGES, position_of, rates_at
from routines.models.mortality_shift import Shift, extended, shifted, tables_of
from routines.models.un_life_tables import from_rates

MODEL = ("este", "hombres")


@pytest.mark.parametrize("around_25", [(1.5, 1.5, 1.5), (1e-9, 0.01, 0.02), (0.1, 0.1, 1e-9)])
def test_a_group_whose_separation_factor_leaves_it_has_a_constant_hazard(around_25):
    rates = rates_at(*MODEL, 20).copy()
    rates[5:8] = around_25
    assert tables_of(rates, "hombres").q[6] == approx(1 - np.exp(-5 * rates[6]))


@pytest.mark.parametrize("family", ["oeste", "norte", "chileno"])
@pytest.mark.parametrize("sex", ["hombres", "mujeres"])
def test_the_model_alone_gives_any_e0_from_20_to_100(family, sex):
    inner = np.linspace(20.1, 99.9, 58)
    assert shifted(None, family, sex, inner).e0 == approx(inner, abs=1e-8)
    assert shifted(None, family, sex, [20, 100]).e0 == approx([20, 100], abs=0.01)


def test_a_base_reaches_as_far_as_the_models_end_rows_and_no_further():
    base = rates_at(*MODEL, 15) * np.linspace(0.8, 1.3, len(AGES))
    base_position = position_of(*MODEL, "e0", float(from_rates(AGES, base, "hombres").e0))
    for row, outwards in ((0, -1), (32, 1)):
        moved = base * rates_at(*MODEL, row) / rates_at(*MODEL, base_position)
        end = float(from_rates(AGES, moved, "hombres").e0)
        assert shifted(base, *MODEL, end).e0 == approx(end, abs=1e-8)
        with pytest.raises(InputError):
            shifted(base, *MODEL, end + 0.005 * outwards)


@pytest.mark.parametrize(("row", "factor"), [(0, 1.1), (32, 0.9)])
def test_a_base_beyond_the_model_moves_from_the_nearest_end(row, factor):
    base = factor * rates_at(*MODEL, row)
    expected = base * rates_at(*MODEL, 12) / rates_at(*MODEL, row)
    assert Shift(base, *MODEL).rates(np.array(12.0)) == approx(expected, rel=0.005)


@pytest.mark.parametrize("closed", [2, 3, 14])
def test_a_model_table_cut_at_any_age_gets_its_own_old_ages_back(closed):
    rates = rates_at(*MODEL, 20.4)
    assert extended(AGES[: closed + 1], rates[:closed], *MODEL) == approx(rates)


@pytest.mark.parametrize("last_three", [(1, 0, 2), (1, 2, 0), (0, 0.5, 2)])
def test_only_the_last_two_groups_choose_the_old_ages_pooled_if_one_has_no_deaths(last_three):
    rates = rates_at(*MODEL, 20.4)
    closed = np.append(rates[:14], np.sqrt(rates[15] * rates[16]) * np.array(last_three))
    assert extended(AGES[:18], closed, *MODEL) == approx([*closed, *rates[17:]])


def test_no_deaths_in_the_last_two_groups_take_the_lowest_mortality():
    closed = [*rates_at(*MODEL, 20)[:15], 0, 0]
    assert extended(AGES[:18], closed, *MODEL)[17:] == approx(rates_at(*MODEL, 32)[17:])


def test_a_missing_open_rate_at_an_odd_age_is_the_models():
    rates = rates_at(*MODEL, 20)
    table = from_rates(AGES, rates, "hombres")
    ages = [*AGES[:18], 83]
    found = from_rates(AGES, extended(ages, [*rates[:17], 0.9 * rates[17]], *MODEL), "hombres")
    # Ages 80-82 are only near the model's, so e(80) is too.
    assert found.years_left[17] / found.survivors[17] == approx(
        table.years_left[17] / table.survivors[17], rel=0.05
    )


@pytest.mark.parametrize("e80", [0.6, 7, 30])
def test_the_given_rates_and_open_expectancy_are_kept_however_odd(e80):
    closed = rates_at(*MODEL, 20)[:17] * np.linspace(0.7, 1.4, 17)
    closed[6] = 1.5
    rates = extended(AGES[:18], [*closed, 1 / e80], *MODEL)
    table = from_rates(AGES, rates, "hombres")
    assert rates[:17].tolist() == closed.tolist()
    assert table.years_left[17] / table.survivors[17] == approx(e80, rel=1e-8)


@pytest.mark.parametrize(
    ("ages", "rates"),
    [([1, 5, 10], [0.1] * 3), ([0, 1], [0.1] * 2), ([0, 1, 5, 10], [0.1, 0.1, 0.1, 0])],
)
def test_a_base_runs_from_birth_to_five_and_has_deaths_in_its_open_group(ages, rates):
    with pytest.raises(InputError):
        extended(ages, rates, *MODEL)
