"""Counts and tables in which some group holds nobody."""

import numpy as np
import pytest
from pytest import approx

from routines.models.expectancy import regrouped, standard_errors
from routines.models.life_tables import LifeTable
from routines.models.unknown_age import WithUnknownAges, prorate

EXTINCT = LifeTable(
    [0, 10, 20, 30],
    np.array([0.2, 1, 0.7, 1]),
    np.array([100.0, 80, 0, 0]),
    np.array([900.0, 400, 0, 0]),
)


def test_ages_that_nobody_reaches_have_no_error_and_add_none():
    at_birth = (10 - 5 + 400 / 80) * 0.2 * (0.8 / 16) ** 0.5  # Chiang
    errors = standard_errors(EXTINCT, [16, 9, 9, 9])
    assert errors == approx([at_birth, 0, np.nan, np.nan], nan_ok=True)


def test_a_group_that_is_not_merged_keeps_its_q_though_nobody_reaches_it():
    assert regrouped(EXTINCT, [0, 20, 30]).q == approx([1, 0.7, 1])


@pytest.mark.parametrize(("counts", "expected"), [([30, 0, 10], [36, 0, 12]), ([0, 0], [0, 0])])
def test_unknown_ages_go_to_the_groups_that_have_counts(counts, expected):
    assert prorate(counts, 8) == approx(expected)


@pytest.mark.parametrize(("people", "deaths", "notes"), [(0, 0, 0), (7, 0, 1), (0, 7, 1)])
def test_prorating_is_noted_when_either_count_is_unknown(people, deaths, notes):
    data = WithUnknownAges(poblacion_ignorada=people, defunciones_ignoradas=deaths)
    assert len(data.prorating_note()) == notes
