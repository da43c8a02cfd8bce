import numpy as np
import pytest

from routines.core.area_tables import population_of
from routines.core.validation import validate
from routines.projections.intercensal_estimates import ROUTINE


def run(first, second, dates=(2000.5, 2010.5)):
    by_year = {int(dates[0]): {"a": first}, int(dates[1]): {"a": second}}
    keys = {"censo_2": population_of(by_year), "anio_1": dates[0], "anio_2": dates[1]}
    data = validate(ROUTINE.input, keys)
    return data, ROUTINE.compute(data)


@pytest.mark.parametrize("seed", range(8))
def test_the_ends_are_the_censuses_and_totals_grow_geometrically(seed):
    first, second = np.random.default_rng(seed).integers(0, 900, (2, 2, 17))
    data, result = run(first, second)
    [people] = result.people
    assert people[0] == pytest.approx(first)
    assert people[-1] == pytest.approx(second)
    assert people.sum(axis=-1) == pytest.approx(np.geomspace(first.sum(1), second.sum(1), 11))
    assert people.min() >= 0
    assert not ROUTINE.report(data, result).warnings


def test_a_large_cohort_moves_up_the_pyramid():
    first, second, middle = np.full((3, 2, 17), 100.0)
    first[:, 4] = middle[:, 5] = second[:, 6] = 500
    assert run(first, second)[1].people[0, 5] == pytest.approx(middle)


def test_only_mid_years_between_the_dates():
    _data, result = run(np.ones((2, 17)), np.ones((2, 17)), (1993.53, 2005.4))
    assert result.years == list(range(1994, 2005))


def test_a_sex_that_starts_from_nobody_grows_in_a_line_with_a_warning():
    first, second = np.full((2, 2, 17), 10.0)
    first[1] = 0
    data, result = run(first, second)
    assert result.people[0, :, 1].sum(axis=-1) == pytest.approx(np.linspace(0, 170, 11))
    assert [w.code for w in ROUTINE.report(data, result).warnings] == ["total-desde-cero"]


def test_the_last_year_starts_a_projection():
    start = ROUTINE.chains[0].starts(*run(np.ones((2, 17)), np.full((2, 17), 3)))[""]
    assert start["anio_inicial"] == 2010
    assert start["grupos"][0]["mujeres_por_edad"] == [3] * 17
