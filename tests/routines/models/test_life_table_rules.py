"""Life tables, their closing and their single years, against independent arithmetic."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from routines.models import (
    expectancy,
    kannisto,
    mean_ages,
    model_tables,
    morfe_1985,
    mortality_shift,
    parity_ratios,
    reverse_survival,
    single_years,
    splitting,
    timaeus,
    topals_standards,
)
from routines.models import un_life_tables as un
from routines.models.coefficients import coefficients
from routines.models.life_tables import LifeTable
from routines.models.model_tables import AGES


@pytest.mark.parametrize(("width", "fitted"), [(1, 20), (5, 4)])
def test_kannistos_curve_is_fitted_to_the_last_twenty_years(width, fitted):
    ages = np.arange(50, 91, width)
    logits = -10 + 0.1 * ages[:-1] + 0.2 * np.sin(ages[:-1])
    slope, intercept = np.polyfit(ages[:-1][-fitted:], logits[-fitted:], 1)
    longer, rates = kannisto.extend(ages.tolist(), (1 / (1 + np.exp(-logits))).tolist())
    assert longer == list(range(50, 131, width))
    assert rates[-1] == approx(1 / (1 + math.exp(-intercept - 130 * slope)))


def test_hajnals_mean_age_takes_the_single_at_50_from_the_last_two_groups():
    single = [90, 50, 30, 20, 16, 14, 12, 8]
    found = mean_ages.singulate_mean_age(single, [100 - count for count in single])
    assert found == approx((15 + 5 * 2.32 - 50 * 0.1) / 0.9)


@pytest.mark.parametrize("sex", ["hombres", "ambos"])
@pytest.mark.parametrize("position", [0, 0.4, 13, 31.6, 32])
def test_a_model_table_is_found_again_from_its_e0_and_has_its_rates(sex, position):
    table = model_tables.table_at("sur", sex, position)
    e0 = model_tables.index_of(table, "e0")
    assert model_tables.position_of("sur", sex, "e0", e0) == approx(position, abs=1e-7)
    rates = table.survivors * table.q / table.years_lived
    assert model_tables.rates_at("sur", sex, position)[:18] == approx(rates[:18])


@pytest.mark.parametrize("row", [0, 15, 31])
def test_rates_between_two_published_rows_are_their_geometric_mean(row):
    low, middle, high = (model_tables.rates_at("este", "mujeres", row + x) for x in (0, 0.5, 1))
    assert middle == approx(np.sqrt(low * high))
    shift = mortality_shift.Shift(None, "este", "mujeres")
    assert shift.rates(np.array(row + 0.5)) == approx(middle)


@pytest.mark.parametrize("scale", [0.1, 1, 6])
def test_many_tables_at_once_are_the_tables_made_one_by_one(scale):
    rates = scale * model_tables.rates_at("oeste", "hombres", 12)
    rates[5] = 0
    alone, many = un.from_rates(AGES, rates, "hombres"), mortality_shift.tables_of(rates, "hombres")
    for batched, expected in zip(many[1:], alone[1:], strict=True):
        assert batched == approx(expected)


def test_grevilles_years_of_the_dying_under_gompertzs_law():
    ages = list(range(10, 101, 5))
    m = 0.0001 * np.exp(0.1 * np.array(ages))
    greville = np.maximum(2.5 - 25 / 12 * (m[1:-1] - 0.1), 0.97)
    assert un.years_of_the_dying(ages, m.tolist(), "mujeres") == approx([2.5, *greville])


def test_extending_a_table_keeps_its_rates_and_its_open_expectancy():
    rates = 1.2 * model_tables.rates_at("norte", "mujeres", 18)[:18]
    longer = mortality_shift.extended(AGES[:18], rates, "oeste", "mujeres")
    table = un.from_rates(AGES, longer, "mujeres")
    assert longer[:17] == approx(rates[:17])
    assert table.years_left[17] / table.survivors[17] == approx(1 / rates[17])


def test_single_years_recover_a_child_curve_of_the_uns_form():
    q = np.exp(math.log(0.08) * (1 + np.arange(10) / 0.2) ** 0.25)
    alive = 100_000 * np.append(1, (1 - q).cumprod())
    ages = [0, 1, 5, 10]
    table = LifeTable(ages, np.ones(4), alive[ages], np.ones(4))
    assert single_years.early_survivors(table) == approx(alive[:6], rel=1e-9)


def test_single_years_keep_the_survivors_and_live_in_trapezoids():
    table = mortality_shift.opened_at(model_tables.row_table("oeste", "mujeres", 14), 85)
    single, _ = single_years.expand(table, "mujeres")
    alive = single.survivors
    assert alive[table.ages] == approx(table.survivors)
    assert single.q == approx([*(1 - alive[1:] / alive[:-1]), 1])
    first, *_, last = table.years_lived
    assert single.years_lived == approx([first, *(alive[1:-1] + alive[2:]) / 2, last])


@pytest.mark.parametrize("split", [splitting.monotone, splitting.sprague, splitting.beers])
def test_every_split_recovers_a_parabola(split):
    singles = 900 - 3 * np.arange(35) - 0.3 * np.arange(35) ** 2
    assert split(singles.reshape(7, 5).sum(axis=1)) == approx(singles, abs=1e-6)


def test_under_a_constant_rate_the_years_lived_fall_exponentially():
    shares = topals_standards.stationary_shares(np.full(100, math.log(0.2)), 90)
    assert shares == approx([*[0] * 90, *-np.diff(np.exp(-0.2 * np.arange(10)), append=0)])


def test_timaeus_dates_mothers_and_fathers_by_brass_and_bamgboye():
    alive, cases = np.array([0.95, 0.9, 0.8]), np.full(3, 500.0)

    def years_ago(n, surviving, age):
        return n / 2 * (1 - math.log(surviving) / 3 + math.log((80 - age - n) / (80 - age)) / 3)

    mothers = timaeus.mothers([10, 15, 20], alive, cases, 27)
    assert mothers.years_ago[1] == approx(years_ago(17.5, 0.9, 27))
    fathers = timaeus.fathers([10, 15, 20], alive, cases, 33)
    assert fathers.years_ago[2] == approx(years_ago(20.75, math.sqrt(0.72), 32.25))
    assert (mothers.base_age, *mothers.end_ages) == (25, 40, 45, 50)
    assert (fathers.base_age, *fathers.end_ages) == (35, 45, 50, 55)


def test_single_years_of_an_undivided_first_group_keep_its_years_lived():
    model = mortality_shift.opened_at(model_tables.row_table("oeste", "mujeres", 14), 85)
    table = expectancy.regrouped(model, range(0, 86, 5))
    single, _ = single_years.expand(table, "mujeres")
    assert single.survivors[::5] == approx(table.survivors)
    assert single.years_lived[:5].sum() == approx(table.years_lived[0])
    assert single.q[0] == approx(model.q[0], rel=0.02)  # two editions of model West
    assert single_years.expand(single, "mujeres")[0].q == approx(single.q)


def test_a_standard_from_groups_gives_back_their_deaths_and_the_open_rate():
    ages, model = [0, 5, 20, 50, 80], topals_standards.of_model("oeste", "mujeres", 70)
    table = single_years.expand(model_tables.by_index("oeste", "mujeres", "e0", 70), "mujeres")[0]
    assert np.exp(model) * table.years_lived[:100] == approx(-np.diff(table.survivors)[:100])
    exposure, deaths = np.array([5e3, 15e3, 3e4, 2e4, 1e3]), np.array([60.0, 8, 90, 500, 170])
    standard = topals_standards.of_groups(ages, exposure, deaths, model, 20)
    rates = np.exp(standard)
    fitted = exposure[:-1] * [rates[first:end].mean() for first, end in pairwise(ages)]
    assert [fitted[0], fitted[1:3].sum(), fitted[3]] == approx([60, 98, 500])
    assert topals_standards.stationary_shares(standard, 80) @ rates == approx(0.17)
    assert (
        topals_standards.nearest_level("oeste", "mujeres", np.ones(100), np.exp(model).sum()) == 70
    )


def test_women_are_survived_backwards_on_the_standard_that_has_their_mortality():
    alive = np.linspace(0.95, 0.6, 12)
    odds = 1 / alive - 1
    lived = 1 / (1 + np.sqrt(odds[:-1] * odds[1:]))
    women = reverse_survival.women(1000 * lived, alive, np.full(3, 1 - alive[10] / alive[1]))
    assert women == approx(np.tile(1000 * lived[:8], (15, 1)))
    assert reverse_survival.highest_adult_mortality(alive) == approx(1 - odds[1] / odds[10])


def test_morfes_schedule_mixes_whole_entry_ages_and_loses_those_who_control():
    ages, control = np.array([14, 14.25, 15, 14]), np.array([0, 0, 0, 0.3])
    found = morfe_1985.schedule(ages, np.full(4, 0.9), np.full(4, 7.0), control)
    first, mixed, last, controlled = found.fertility
    assert mixed == approx(0.75 * first + 0.25 * last) and controlled == approx(0.7 * first)
    assert first == approx(found.natural * found.ever_married[0])
    assert not first[-2:].any()  # ages 50 and 51
    assert found.first_marriages[0].sum() == approx(1, abs=0.005)


@pytest.mark.parametrize(("source", "table"), [("censo", "census"), ("registro", "registration")])
def test_parity_equivalents_use_the_coefficients_of_their_source(source, table):
    rates = np.array([0.1, 0.25, 0.24, 0.2, 0.15, 0.07, 0.02])
    _, a, b, c = coefficients(f"pf_{table}")[2]
    expected = 5 * 0.35 + a * 0.24 + b * 0.2 + c * 5 * rates.sum()
    assert parity_ratios.parity_equivalents(rates, source)[2] == approx(expected)
