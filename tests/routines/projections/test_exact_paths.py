"""Yearly populations and separation factors, where the answer can be worked out by hand."""

import math

import numpy as np
from pytest import approx

from routines.models.life_tables import LifeTable, abridged
from routines.projections.mortality_projection.shifting import Shifted
from routines.projections.projection.annual import annual_tables, interpolate
from tests.support import example, outcome


def test_a_shifted_table_reports_the_factors_that_built_it():
    table = abridged(np.full(17, 0.1), 0.27, 1.4)
    tables = LifeTable(table.ages, *(column[None] for column in table[1:]))
    assert Shifted(None, 50, tables).factors(0) == approx((0.27, 1.4))


def test_without_deaths_a_cohort_that_doubles_does_so_in_a_straight_line():
    years = interpolate(np.array([[500.0] * 17, [1000.0] * 17]), np.ones((1, 17)))
    assert [years[year, 20 + year] for year in range(6)] == approx(range(100, 201, 20))


def test_between_two_dates_the_hazard_is_even_under_30_and_then_rises_9_percent_a_year():
    def two_years_on(survival, end):
        lived = math.expm1(0.09 * 2) / math.expm1(0.09 * 5)
        return (0.6 * 100 + 0.4 * end / survival) * survival**lived

    # Ages 75 to 79 around their middle, and the open group as if it were five years past that.
    oldest = [0.8 ** math.exp(0.09 * (age - 77)) for age in (75, 76, 77, 78, 79, 82)]
    start, end = [*[500.0] * 16, 100], [*[400.0] * 16, 100 * sum(oldest)]
    people = interpolate(np.array([start, end]), np.full((1, 17), 0.8))[2]
    assert people[27 + 2] == approx(100 * 0.8**0.4)
    assert people[30 + 2] == approx(two_years_on(0.8 ** math.exp(-0.18), 80))
    old = [two_years_on(survival, 100 * survival) for survival in oldest]
    assert people[77:] == approx([*old[:3], sum(old[3:])])


def test_the_yearly_tables_are_sums_of_the_yearly_population():
    run = outcome(example("URBANO.PGD"))
    first = run.result[0]
    people = interpolate(first.population, first.assumed.ratios).sum(axis=(1, 2))
    totals, _, listed, *_ = annual_tables(run.data, [first])
    columns = {column.key: column.values for column in totals.columns}
    for key, ages in {"0_14": range(15), "15_64": range(15, 65), "65_mas": range(65, 81)}.items():
        assert columns[f"edades_{key}"] == approx(people[:, ages].sum(axis=1))
    ages, *years = (column.values for column in listed.columns)
    assert ages == list(range(81)) and np.array(years) == approx(people[:6])
