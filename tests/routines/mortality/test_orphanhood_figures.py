"""Maternal orphanhood's figures, from the equations of Manual X."""

import numpy as np
from pytest import approx

from routines.models.adult_survival import standard_function
from tests.support import example, outcome

ALIVE = 6259 / (6259 + 368)
"""Among Honduras's respondents aged 15 to 19, whose mothers' mean age is 26.48."""


def test_survival_is_hill_and_trussells_regression():
    ratio = outcome(example("EDENH.OMD")).result.ratios[0]
    assert ratio == approx(-0.1798 + 0.00476 * 26.48 + 1.0505 * ALIVE)


def test_the_date_depends_on_the_age_that_the_mothers_have_reached():
    (z,) = standard_function(np.array([26.48 + 17.5]))
    correction = 0.3333 * np.log(ALIVE) + z + 0.0037 * (27 - 26.48)
    assert outcome(example("EDENH.OMD")).result.years_ago[0] == approx(8.75 * (1 - correction))


def test_the_basic_data_are_the_counts_alone():
    basic = outcome(example("EDENH.OMD", metodo="actual")).report.tables[0]
    assert [column.key for column in basic.columns] == ["edad", "huerfanos", "no_huerfanos"]
