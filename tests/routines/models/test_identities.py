"""The shared models against definitions, and against populations whose answer is known."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from routines.models import (
    adult_survival,
    age_indices,
    coale_demeny,
    equivalents,
    expectancy,
    gompertz,
    group_schedules,
    life_tables,
    model_tables,
    nuptiality,
    paired_mortality,
    proportions,
    stable,
    un_life_tables,
    under_five,
)
from routines.models.coefficients import coefficients
from routines.models.group_model import GroupPopulation, Method
from routines.models.life_tables import RADIX, LifeTable


def test_wilson_limits_solve_the_score_equation():
    share, cases = np.array([0.02, 0.3, 0.9]), np.array([50, 0.5, 400])
    low, high = proportions.wilson_interval(share, cases)
    for limit, z in ((low, 1.959964), (high, -1.959964)):
        assert (share - limit) / np.sqrt(limit * (1 - limit) / cases) == approx([z] * 3)


def test_a_difference_of_proportions_has_newcombes_limits():
    """Newcombe (1998), table II, method 10: 56/70 - 48/80."""
    terms = (1, np.array([0.8]), 70), (-1, np.array([0.6]), 80)
    limits = proportions.interval_of_sum(np.array([0.2]), *terms)
    assert np.ravel(limits) == approx([0.0524, 0.3339], abs=5e-5)


@pytest.mark.parametrize("m0", [0.004, 0.06, 0.11, 0.25])
def test_the_infant_probability_gives_back_its_rate(m0):
    q0 = under_five.infant_probability(m0, "oeste", "mujeres")
    f0 = 0.35 if q0 >= 0.1 else 0.05 + 3 * q0  # Coale and Demeny (1966)
    assert q0 / (1 - (1 - f0) * q0) == approx(m0)


@pytest.mark.parametrize("level", [3, 12, 22])
def test_a_model_tables_under_fives_split_into_its_own_two_groups(level):
    index = coale_demeny.level_indices("sur", "hombres")[level]
    table = coale_demeny.model_table("sur", "hombres", index)
    deaths = RADIX - table.survivors[2]
    rate = deaths / table.years_lived[:2].sum()
    assert under_five.split_probability(deaths / RADIX, "sur", "hombres") == approx(table.q[:2])
    assert under_five.split_rate(rate, "sur", "hombres") == approx(table.q[:2])


@pytest.mark.parametrize("rate", [-0.03, 0.025])
def test_lotkas_rate_when_all_births_are_at_one_age(rate):
    lived, rates = np.full(21, 4.0 * RADIX), np.zeros(9)
    rates[3] = math.exp(27.5 * rate) * 2.05 / 4
    daughters = stable.net_maternity(rates[:8], lived, 1.05)
    assert stable.intrinsic_rate(daughters) == approx(rate)
    assert group_schedules.reproduction(rates, lived, 1.05) == approx((math.exp(27.5 * rate), rate))


def test_a_stable_population_discounts_each_group_at_its_middle():
    table = LifeTable([0, 1, 5, 10], np.ones(4), np.array([10, 9, 8, 7]), np.array([9, 34, 38, 84]))
    table = table._replace(years_lived=table.years_lived.astype(float))
    people = np.array([9, 34, 38, 84]) * np.exp(-0.02 * np.array([0.5, 3, 7.5, 22]))
    assert stable.stable_structure(table, np.array(0.02)) == approx(people / people.sum())


def test_the_time_of_an_adult_estimate_follows_manual_x():
    z = float(adult_survival.standard_function(50))
    u = 0.3333 * math.log(0.8) + z + 0.0037 * (27 - 22)
    assert adult_survival.years_before_survey(28, 0.8, 50, 22) == approx(14 * (1 - u))


def test_survivors_past_80_keep_to_gompertzs_law():
    def alive(age):
        return np.exp(-0.001 * np.expm1(0.09 * np.asarray(age)))

    rows = alive([coale_demeny.DETAILED_AGES])
    for age in (80, 80.5, 87, 95):
        assert coale_demeny.Levels(rows, rows).at(age) == approx([alive(age)])


def test_a_model_tables_child_mortality_is_equivalent_to_itself():
    table = model_tables.row_table("oeste", "mujeres", 12)
    q = 1 - table.survivors[1:6] / RADIX
    for to_age, at_age in ((1, q[0]), (5, q[1])):
        found = equivalents.child_equivalent("oeste", "mujeres", q, [1, 5, 10, 15, 20], to_age)
        assert found == approx([at_age] * 5)


def test_adult_survival_in_a_logit_table_gives_that_tables_45q15():
    ages, standard = equivalents.adult_standard("oeste", "mujeres")
    alive = dict(zip(ages, 1 / (1 + 1.7 * (1 / standard - 1)), strict=True))
    p = np.array([alive[40], alive[70]]) / alive[25]
    found = equivalents.adult_equivalent((ages, standard), p, 25, [40, 70])
    assert found == approx([1 - alive[60] / alive[15]] * 2)


def test_marriages_follow_coale_and_mcneils_curve():
    years = np.arange(0.0005, 120, 0.001)
    density = 0.19465 * np.exp(-0.174 * (years - 6.06) - np.exp(-0.2881 * (years - 6.06)))
    assert nuptiality.standard_density(years) == approx(density)
    for entry, half in ((13.0, 7.0), (11.0, 2.0)):
        ages = np.arange(12.005, 52, 0.01)
        married = np.interp((ages - entry) * 10 / half, years, density.cumsum() / density.sum())
        found = nuptiality.schedule(*np.array([[entry], [0.9], [half], [0.0]]))
        assert found.ever_married[0] == approx(0.9 * married.reshape(40, -1).mean(axis=1), abs=1e-4)
        by_age = dict(zip(range(12, 52), found.fertility[0], strict=True))
        groups = [sum(by_age.get(x + i, 0) for i in range(5)) / 5 for x in range(10, 50, 5)]
        assert found.five_year_rates[0] == approx(groups)


@pytest.mark.parametrize("mean", [22, 26.43, 36])
def test_a_fertility_pattern_has_its_mean_age_and_total(mean):
    given = {"edad_media_fecundidad": np.array([mean]), "tgf": np.array([3.0])}
    rates = group_schedules.fertility(None, given, None).rates[0]
    assert 5 * rates.sum() == approx(3) and rates[-1] == 0
    assert np.average(np.arange(12.5, 55, 5), weights=rates) == approx(mean)
    assert 5 * gompertz.pattern(mean).sum() == approx(1)


def test_migration_by_age_is_rogers_and_castros_standard():
    for age in (0, 20, 45):
        x = age + 2.5
        labour = 0.06 * math.exp(-0.1 * (x - 20) - math.exp(-0.4 * (x - 20)))
        expected = 0.02 * math.exp(-0.1 * x) + labour + 0.003
        assert group_schedules.labour_rates([age]) == approx([expected])


def test_an_open_group_is_spread_by_the_weights_or_gathers_the_oldest():
    counts = np.array([[5.0, 4, 12], [3, 2, 6]])
    weights = np.array([[9.0, 9, 3, 2, 1], [9, 9, 0, 0, 0]])
    spread = group_schedules.refitted(counts, weights)
    assert spread == approx(np.array([[5, 4, 6, 4, 2], [3, 2, 6, 0, 0]]))
    assert group_schedules.refitted(spread, counts) == approx(counts)


def test_each_sexs_expectancy_keeps_the_mean_and_the_gap():
    male, female = paired_mortality.by_sex(np.array(70.0), 6)
    assert (female - male, (105 * male + 100 * female) / 205) == approx((6, 70))
    tables = coale_demeny.paired_tables("oeste", coale_demeny.level_indices("oeste", "mujeres")[14])
    male, female = (float(table.e0) for table in tables)
    assert paired_mortality.by_sex((105 * male + 100 * female) / 205) == approx([male, female])


def test_an_abridged_table_gives_back_the_figures_that_built_it():
    q = np.linspace(0.05, 0.4, 17)
    figures = life_tables.abridged_figures(life_tables.abridged(q, 0.27, 1.4, 5.5))
    assert figures.pop("qx") == approx(q)
    assert figures == approx({"e80": 5.5, "f0": 0.27, "k1": 1.4})


def test_regrouping_a_table_keeps_its_survivors_and_years():
    table = un_life_tables.from_rates(range(12), np.linspace(0.01, 0.2, 12), "hombres")
    ages = [0, 1, 5, 10]
    short = expectancy.regrouped(table, ages)
    assert short.years_left == approx(table.years_left[ages])
    assert short.q == approx([*(1 - b / a for a, b in pairwise(table.survivors[ages])), 1])


def test_the_joint_score_counts_sex_ratios_three_times():
    assert age_indices.Accuracy(sex_ratios=2, men=5, women=7, last_age=69).joint_score == 18


def test_the_open_groups_mean_age_and_the_dependency_ratio_at_their_edges():
    assert [age_indices.open_group_mean(age) for age in (80, 99, 105)] == [90, 99.5, 105.5]
    people = age_indices.Population(np.array([0, 15, 65]), np.array([30.0, 50, 10]))
    assert age_indices.dependency_ratio(people) == approx(0.8)


def test_wests_separation_factors_below_an_infant_mortality_of_100():
    """Coale and Demeny (1966), for women."""
    factors = coale_demeny.separation_factors("oeste", "mujeres", 0.04)
    assert factors == approx((0.05 + 3 * 0.04, 1.524 - 1.627 * 0.04), abs=1e-3)


def test_coale_demenys_probabilities_come_from_their_two_regressions():
    rows = coefficients("coale_demeny_coefficients", "west", "female")
    straight, curved = rows[:, 1] + 50 * rows[:, 2], 10 ** (rows[:, 3] + 50 * rows[:, 4] - 4)
    q = coale_demeny.death_probabilities("oeste", "mujeres", 50)
    assert np.isclose([straight, curved, (straight + curved) / 2], q, rtol=1e-9).any(axis=0).all()


def test_zabas_constant_is_the_curvature_of_z_in_beta():
    points = gompertz.rate_points(np.full(7, 0.1), 0.5)

    def z(beta):
        shares = np.exp(-((-np.log(points.standard)) ** beta))
        return -np.log(-np.log(shares[:3] / shares[1:4]))

    curvature = (z(1.001) - 2 * z(1) + z(0.999)) / 0.001**2
    assert points.c == approx(abs(curvature.mean()), rel=1e-5)


def test_the_gompertz_fit_takes_that_curvature_off_its_intercept():
    points = gompertz.rate_points(np.full(7, 0.1), 0.5)
    points = points._replace(z_minus_e=0.2 + 1.4 * points.g, c=0.9)
    fit = gompertz.fit((points, range(5)))
    assert (fit.alpha, fit.beta) == approx((0.2 - 0.9 * 0.4**2 / 2, 1.4))


def test_a_population_of_17_groups_opens_at_80_and_needs_no_other_method():
    group = GroupPopulation(nombre="A", hombres_por_edad=[1] * 17, mujeres_por_edad=[1] * 17)
    assert group.open_age == 80 and not list(group.beyond_standard())
    assert not list(GroupPopulation(nombre="A", hombres=1, mujeres=1).beyond_standard())


def test_a_groups_tables_have_the_infant_mortality_asked_for():
    male, female, _ = Method("estandar", "oeste").mortality("mortalidad_infantil", np.array(0.08))
    assert (105 * male.q[0] + 100 * female.q[0]) / 205 == approx(0.08)
