"""The years lived by those who die, and the way from q back to m, by the UN's conventions."""

import math

import numpy as np
import pytest
from pytest import approx

from routines.core.problems import InputError
from routines.models import kannisto
from routines.models.un_life_tables import from_rates, rates_from_probabilities

AGES = [0, 1, *range(5, 91, 5)]


def years(ages, m, sex="mujeres", **options):
    """a of each closed group, from L = n·l(x+n) + a·d."""
    table = from_rates(ages, np.array(m), sex, **options)
    alive = table.survivors
    return (table.years_lived[:-1] - np.diff(ages) * alive[1:]) / -np.diff(alive)


def andreev_kingkade(m):
    """Of boys and of girls."""
    return (
        0.14929 - 1.99545 * m if m < 0.023 else 0.02832 + 3.26021 * m if m < 0.08307 else 0.29915,
        0.14903 - 2.05527 * m if m < 0.01724 else 0.04667 + 3.88089 * m if m < 0.06891 else 0.31411,
    )


@pytest.mark.parametrize("edge", [0.01724, 0.023, 0.06891, 0.08307, 0.107])
@pytest.mark.parametrize("side", [-1e-5, 0])
def test_years_lived_under_five_on_each_side_of_every_break(edge, side):
    m = edge + side
    coale_demeny = (0.045 + 2.684 * m, 0.053 + 2.8 * m) if m < 0.107 else (0.33, 0.35)
    child = (1.651 - 2.816 * m, 1.522 - 1.518 * m) if m < 0.107 else (1.352, 1.361)
    for rule, infant in (("andreev-kingkade", andreev_kingkade(m)), ("coale-demeny", coale_demeny)):
        men, women = np.array([infant, child]).T
        by_sex = {"hombres": men, "mujeres": women, "ambos": (1.05 * men + women) / 2.05}
        for sex, expected in by_sex.items():
            assert years([0, 1, 5], [m, 0.01, 0.02], sex, a0_rule=rule) == approx(expected)


def greville(n, m, k):
    return n / 2 - n * n / 12 * (m - k)


@pytest.mark.parametrize(
    ("ages", "options", "expected"),
    [
        ([1, 5, 10], {}, [1.522 - 1.518 * 0.01, 2.5]),
        ([1, 5, 10], {"a1": 1.7}, [1.7, 2.5]),
        ([1, 2, 3], {}, [0.5, 0.5]),
        ([0, 5, 10], {}, [2.5, 2.5]),
        ([0, 1, 5], {"a0": 0, "a1": 4}, [0, 4]),
        # The first group has no neighbour before it, and the last takes the slope before it.
        (
            [20, 22, 24, 26],
            {},
            [greville(2, 0.01, 0), *(greville(2, m, math.log(5) / 4) for m in (0.02, 0.05))],
        ),
        ([20, 21, 22, 25], {}, [0.5, 0.5, greville(3, 0.05, 0)]),
    ],
)
def test_years_lived_in_tables_of_other_ages(ages, options, expected):
    m = [0.01, 0.02, 0.05, 0.3][: len(ages)]
    assert years(ages, m, **options) == approx(expected, abs=1e-9)


@pytest.mark.parametrize(("age", "expected"), [(40, greville(5, 0.8, 0)), (45, 0.97)])
def test_the_floor_holds_from_age_45(age, expected):
    assert years([age, age + 5], [0.8, 1]) == approx([expected])


def test_a_rate_that_would_leave_nobody_is_a_constant_hazard():
    assert from_rates([90, 91], np.array([2, 2]), "hombres").q[0] == approx(1 - math.exp(-2))


def test_a_group_without_deaths_is_lived_whole_however_steep_its_neighbours():
    table = from_rates([20, 25, 30, 35], np.array([1e-8, 0, 0.1, 0.2]), "hombres")
    assert table.years_lived[1] == approx(5 * table.survivors[1])


@pytest.mark.parametrize(
    ("ages", "q", "options"),
    [
        (AGES, [0.05, 0.02, *np.geomspace(0.004, 0.7, 17)], {}),
        (AGES[2:12], np.geomspace(0.01, 0.2, 9), {}),
        ([0, 1, 5], [0.1, 0.05], {"a0": 1, "a1": 4}),
        ([0, 1, 5], [0.1, 0.05], {"a0": 0, "a1": 0}),
        ([20, 25], [0.9999], {}),
    ],
)
def test_rates_give_back_their_probabilities(ages, q, options):
    m = rates_from_probabilities(ages, list(q), "hombres", **options)
    table = from_rates(ages, np.array([*m, 1]), "hombres", **options)
    assert table.q[:-1] == approx(q, abs=1e-10)


def logistic(ages):
    return 1 / (1 + 30_000 * np.exp(-0.1 * np.array(ages)))


@pytest.mark.parametrize(
    ("ages", "step"),
    [(range(70, 91), 1), (range(70, 91, 5), 5), ([60, 65, 70, 75, 90], 10)],
)
def test_kannisto_needs_four_groups_or_twenty_years_and_reaches_130(ages, step):
    found_ages, m = kannisto.extend(ages, logistic(ages[:-1]).tolist())
    assert found_ages == [*ages[:-1], *range(90, 131, step)]
    assert m == approx(logistic(found_ages))
    with pytest.raises(InputError, match="pocos grupos"):
        kannisto.extend(ages[1:], logistic(ages[1:-1]).tolist())


@pytest.mark.parametrize("closed", [[0, 0.2, 0.3, 0.4], [0.1, 0.2, 0.3, 1]])
def test_kannisto_refuses_a_rate_that_has_no_logit(closed):
    with pytest.raises(InputError, match="entre 0 y 1"):
        kannisto.extend(range(70, 91, 5), closed)
