"""Finding a model table by an index or by its oldest rates, out to the ends of the tables."""

import re

import numpy as np
import pytest
from pytest import approx

from routines.core.problems import InputError
from routines.models import coale_demeny, log_quadratic, model_tables, old_age_check, single_years
from routines.models.expectancy import regrouped

AGES = [0, 1, *range(5, 81, 5)]


def west(position):
    """Women's; position 0 has an e0 of 20, and 32 of 100."""
    return model_tables.table_at("oeste", "mujeres", position)


def rates(table):
    return table.survivors * table.q / table.years_lived


def left_at(table, age):
    return (table.years_left / table.survivors)[table.ages.index(age)]


def closing(ages, m):
    return model_tables.open_expectancy("oeste", "mujeres", ages, m)


@pytest.mark.parametrize("family", model_tables.FAMILIES)
@pytest.mark.parametrize("e0", [20, 100])
def test_the_nominal_ends_of_every_family_are_accepted(family, e0):
    for sex in ("hombres", "mujeres"):
        assert model_tables.by_index(family, sex, "e0", e0).e0 == approx(e0, abs=0.01)


@pytest.mark.parametrize("index", model_tables.INDICES)
def test_an_index_leads_back_to_its_position_over_its_whole_range(index):
    positions = [0, 0.3, 3.9, 11.5, 19.01, 26.7, 31.8, 32]
    values = [model_tables.index_of(west(position), index) for position in positions]
    found = [model_tables.position_of("oeste", "mujeres", index, value) for value in values]
    assert found == approx(positions, abs=1e-9)
    assert model_tables.index_range("oeste", "mujeres", index) == (min(values), max(values))


@pytest.mark.parametrize("position", [0, 0.25, 13.75, 31.25, 32])
def test_the_closing_table_has_the_mean_log_rate_of_the_last_two_closed_groups(position):
    table = west(position)
    m = [*[0.5] * 15, *rates(table)[15:17] * [1.3, 1 / 1.3]]
    assert closing(AGES, m) == approx(left_at(table, 80))
    assert closing(AGES, [*m, 0.9]) == approx(left_at(table, 80))
    assert closing(AGES[-3:], m[-2:]) == approx(left_at(table, 80))
    assert closing([75, 80], rates(table)[16:17]) == approx(left_at(table, 80))


def test_single_years_close_with_the_model_in_single_years():
    table = single_years.expand(west(13.5), "mujeres")[0]
    assert closing(range(84), rates(table)[:83]) == approx(left_at(table, 83))


@pytest.mark.parametrize(("rate", "position"), [(0.9, 0), (1e-6, 32), (0, 32)])
def test_beyond_the_tables_the_nearest_closes(rate, position):
    assert closing(AGES, [rate] * 17) == approx(left_at(west(position), 80))


@pytest.mark.parametrize(
    ("ages", "shares"),
    [
        ([60, 65, 70, 80], [9, 3, 0]),
        ([60, 65, 70, 80], [9, 0, 1.5]),
        ([60, 65, 70, 75, 80], [9, 3, 0, 0]),
        ([65, 70, 75, 80], [3, 0, 0]),
    ],
)
def test_groups_without_deaths_are_pooled_back_to_one_that_has_some(ages, shares):
    """In each case the groups from 65 average the model's rate."""
    table = west(18)
    pooled = rates(regrouped(table, [65, 80]))[0]
    assert closing(ages, pooled * np.array(shares)) == approx(left_at(table, 80))


@pytest.mark.parametrize("sign", [-1, 1])
def test_the_log_quadratic_shape_is_sought_within_ten(sign):
    def adult(k):
        return model_tables.index_of(log_quadratic.table("hombres", 0.05, k), "q45_15")

    assert log_quadratic.shape_for("hombres", 0.05, adult(9.9 * sign)) == approx(9.9 * sign)
    with pytest.raises(InputError):
        log_quadratic.shape_for("hombres", 0.05, adult(10.1 * sign))


def test_the_log_quadratic_shape_is_zero_unless_given():
    usual = log_quadratic.rates("mujeres", 0.05, 0)
    assert log_quadratic.rates("mujeres", 0.05) == approx(usual)
    assert rates(log_quadratic.table("mujeres", 0.05)) == approx(usual)


def test_coale_demeny_levels_are_read_at_their_own_ages_and_numbers():
    levels = coale_demeny.levels("oeste", "mujeres")
    assert approx(levels.survivors[:, :6]) == np.array([levels.at(age) for age in range(6)]).T
    e0 = levels.expectancy(0)  # 20 at level 1, and 2.5 more at each
    assert coale_demeny.value_at([1, 9.5, 24], e0) == approx([20, 41.25, 77.5], abs=0.005)


def test_coale_demeny_is_extrapolated_from_level_25_to_a_female_e0_of_86():
    assert coale_demeny.Scale("sur", "mujeres", "e0").limits()[1] == approx(86)
    index = coale_demeny.level_indices("sur", "mujeres")[24] + np.array([0, 0.001])
    assert coale_demeny.is_extrapolated("sur", index).tolist() == [False, True]


def older(name, e0, ratio=1.25):
    """A group whose table is today's, but with the years from 80 divided by the ratio."""
    table = regrouped(model_tables.by_index("sur", "mujeres", "e0", e0), AGES)
    lived = table.years_lived.copy()
    lived[-1] /= ratio
    lived[0] += table.years_lived[-1] - lived[-1]
    return name, "sur", table._replace(years_lived=lived)


@pytest.mark.parametrize(("e0", "count"), [(70, 0), (70.1, 1)])
def test_the_1966_tables_are_warned_of_past_level_21(e0, count):
    assert len(old_age_check.warnings([older("Costa", e0)])) == count


@pytest.mark.parametrize(
    ("ratio", "percent", "word", "others"), [(1.8, 80, "más", 2), (0.9, 10, "menos", 0)]
)
def test_the_old_age_warning_quotes_the_group_with_the_highest_e0(ratio, percent, word, others):
    rest = [older("Sierra", 72), older("Selva", 73), older("Selva", 74)] if others else []
    (line,) = old_age_check.warnings([older("Puna", 60), older("Costa", 78, ratio), *rest])
    e80 = left_at(model_tables.by_index("sur", "mujeres", "e0", 78), 80)
    quoted = [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", line)]
    also = [others] if others else []
    assert quoted == approx([0, 78, 21, *also, 0, percent, 80, 80, e80, e80 / ratio], abs=0.05)
    assert "Costa" in line
    assert f"% {word}" in line
