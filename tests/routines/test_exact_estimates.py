"""Indirect estimates against identities that hold whatever the data."""

import numpy as np
import pytest
from pytest import approx

from routines.mortality.death_distribution import group_means
from routines.mortality.paternal_orphanhood import weights
from tests.support import example, outcome


@pytest.mark.parametrize("method", ["1985", "actual"])
def test_a_q_is_its_own_equivalent_at_its_own_age(method):
    for found in outcome(example("NINEZ.MOD", metodo=method)).result.by_family:
        equivalents = {1: found.q1, 2: found.q2, 5: found.q5.value}
        for age, by_row in equivalents.items():
            row = found.child_ages.index(age)
            assert by_row[row] == approx(found.q[row])


def test_the_line_of_group_means_counts_an_odd_point_in_both_halves():
    x, y = np.array([1.0, 2, 3, 5, 10]), np.array([2.0, 1, 6, 8, 19])
    assert group_means(x, y) == approx((-1, 2))  # through (2, 3) and (6, 11)
    assert group_means(x[:4], y[:4]) == approx((-1.8, 2.2))  # through (1.5, 1.5) and (4, 7)


def test_the_balance_uses_the_line_asked_for_and_a_years_deaths():
    result = outcome(example("MUERTES.BRD", ajuste="promedios")).result
    line = group_means(result.death_rates[result.fitted], result.entry_rates[result.fitted])
    assert (result.growth_rate, result.factor) == approx(line)
    longer = outcome(example("MUERTES.BRD", ajuste="promedios", anios_defunciones=2))
    assert longer.result.deaths == approx(result.deaths / 2)
    assert longer.report.tables[1].scalars()["cobertura"] == approx(50 / result.factor)


@pytest.mark.parametrize(("method", "first"), [("1985", "q(1) por mil"), ("actual", "5q0")])
def test_child_mortality_lists_its_groups_and_dates_its_own_estimates(method, first):
    document = example("NINEZ.MOD", metodo=method)
    run = outcome(document)
    columns = {c.key: c.values for table in run.report.tables for c in table.columns}
    assert columns["grupo"] == list(range(1, len(columns["grupo"]) + 1))
    assert ("nivel" in columns) == (method == "1985")
    assert run.report.tables[0].columns[0].values == document["datos"]["edad"]
    dated = run.report.dated()
    infants = next(estimate for estimate in dated if estimate.unit == "q(1) por mil")
    assert dated[0].unit == first
    assert infants.values == approx(1000 * run.result.by_family[0].q1, nan_ok=True)


def test_older_fathers_take_brasss_weights_for_their_mean_age():
    """The table for l(40+N)/l(37.5), at N = 10."""
    for mean_age, weight in ((37, 0.460), (38.5, (0.537 + 0.613) / 2), (45, 2 * 0.969 - 0.897)):
        assert weights(np.array([10.0]), mean_age) == approx([weight])


@pytest.mark.parametrize("name", ["PF.FAD", "PRIMEROS.FBD"])
@pytest.mark.parametrize(("source", "date"), [("censo", 1979.5), ("registro", 1980)])
def test_the_dated_total_is_five_times_the_corrected_rates(name, source, date):
    run = outcome(example(name, anio=1980, nacimientos_segun=source))
    dated = run.report.dated()[0]
    assert (*dated.dates, *dated.values) == approx((date, 5 * run.result.corrected.sum()))
