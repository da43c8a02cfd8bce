import numpy as np
import pytest

from routines.models.ageing import aged, child_groups, closed_at, mothers


@pytest.mark.parametrize("years", range(-7, 16))
def test_ageing_equals_moving_single_years(years):
    counts = np.random.default_rng(years + 7).uniform(0, 900, 17)
    singles = np.repeat(counts[:-1] / 5, 5)
    found = aged(counts, years)
    for group, start in enumerate(range(-years, 80 - years, 5)):
        if start + 5 > 80:
            assert np.isnan(found[group])
        else:
            assert found[group] == pytest.approx(singles[max(start, 0) : max(start + 5, 0)].sum())
    if years >= 0:
        assert found.sum() == pytest.approx(counts.sum())
    else:
        assert np.isnan(found[-1])


def test_the_open_group_may_rise_with_the_interval():
    assert aged(np.array([[5.0, 10, 7]]), 10, 5).tolist() == [[0, 0, 5, 10, 7]]


def test_mothers_are_15_to_44_years_older():
    women = np.arange(17.0)
    assert [child_groups(n) for n in (5, 9, 10, 11)] == [1, 2, 2, 3]
    assert mothers(women, 12).tolist() == [sum(range(3, 9)), sum(range(4, 10)), sum(range(5, 11))]


def test_closing_adds_the_oldest():
    assert closed_at(np.array([1.0, 2, 3, 4]), 10).tolist() == [1, 2, 7]
