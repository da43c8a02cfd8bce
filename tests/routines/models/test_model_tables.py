import numpy as np
import pytest

from routines.core.problems import InputError
from routines.models import log_quadratic, model_tables
from routines.models.life_tables import LifeTable
from routines.models.model_tables import AGES, FAMILIES, INDICES, by_index, index_of, table_at
from routines.models.single_years import early_survivors, expand
from routines.models.un_life_tables import from_rates
from tests.support import worked

SPANISH = {
    "latin_american": "latinoamericano", "west": "oeste", "general": "general",
    "male": "hombres", "female": "mujeres", "5q0": "q5", "1q0": "q1", "e0": "e0",
}  # fmt: skip
SEXES = ("hombres", "mujeres", "ambos")


def test_tables_equal_the_un_port_of_match():
    case = worked("model_match")
    for given, rates in zip(case["inputs"]["cases"], case["expected"]["m"], strict=True):
        family, sex, index = (SPANISH[given[key]] for key in ("family", "sex", "index"))
        table = by_index(family, sex, index, given["value"])
        tolerance, closed = case["tolerance"], len(rates) - 1
        assert index_of(table, index) == pytest.approx(given["value"], abs=tolerance["index_value"])
        found = (table.survivors * table.q / table.years_lived)[:closed]
        assert found == pytest.approx(rates[:closed], rel=tolerance["m_relative"])


@pytest.mark.parametrize("family", FAMILIES)
def test_rows_have_their_nominal_e0_and_every_index_leads_back_to_its_table(family):
    chance = np.random.default_rng(1)
    for sex in SEXES:
        e0 = [float(table_at(family, sex, row).e0) for row in range(33)]
        assert e0 == pytest.approx(np.linspace(20, 100, 33), abs=0.01)
        for index in INDICES:
            for position in chance.uniform(0, 32, 4):
                value = index_of(table_at(family, sex, position), index)
                found = model_tables.position_of(family, sex, index, value)
                assert found == pytest.approx(position, abs=1e-6)


def test_a_value_beyond_the_tables_is_refused_with_the_range():
    with pytest.raises(InputError, match=r"101 queda fuera del modelo Sur.*de 20 a 100"):
        by_index("sur", "hombres", "e0", 101)
    assert model_tables.solve("sur", "hombres", lambda table: table.q[0], 0.99) is None


@pytest.mark.parametrize(
    "ages", [AGES[:18], AGES[:22], [0, 1, 5, *range(10, 81, 10)], list(range(84))]
)
@pytest.mark.parametrize("sex", SEXES)
def test_a_model_table_that_is_cut_is_closed_with_its_own_expectancy(ages, sex):
    table = table_at("oeste", sex, 21.3)
    if len(ages) > len(AGES):
        table = expand(table, sex)[0]
    places = [table.ages.index(age) for age in ages]
    alive, left = table.survivors[places], table.years_left[places]
    found = model_tables.open_expectancy("oeste", sex, ages, np.diff(alive) / np.diff(left))
    assert found == pytest.approx(left[-1] / alive[-1], abs=0.005)


def test_log_quadratic_equals_mortcast():
    case = worked("log_quadratic")
    expected, tolerance = case["expected"], case["tolerance"]
    for n, given in enumerate(case["inputs"]["cases"]):
        sex, q5, adult = SPANISH[given["sex"]], given["q5"], given["q45_15"]
        k = log_quadratic.shape_for(sex, q5, adult) if adult else 0
        assert k == pytest.approx(expected["k"][n], abs=tolerance["k"])
        e0 = log_quadratic.table(sex, q5, k).e0
        assert e0 == pytest.approx(expected["e0"][n], abs=tolerance["e0"])
        rates = log_quadratic.rates(sex, q5, k)
        assert rates == pytest.approx(expected["m"][n], rel=tolerance["m_relative"])


@pytest.mark.parametrize("sex", SEXES)
def test_log_quadratic_returns_its_5q0_with_positive_rates(sex):
    for q5 in np.geomspace(0.001, 0.6, 12):
        assert index_of(log_quadratic.table(sex, q5), "q5") == pytest.approx(q5)
        assert log_quadratic.rates(sex, q5).min() > 0


def test_single_years_equal_the_un_table():
    case = worked("abridged_to_single")
    alive = np.array(case["inputs"]["l"])
    q = np.append(1 - alive[1:] / alive[:-1], 1)
    table = LifeTable(case["inputs"]["ages"], q, alive, alive)
    single, warnings = expand(table, "mujeres")
    found = {"l_0_to_5": early_survivors(table), "l_un": single.survivors}
    for key, expected in case["expected"].items():
        computed = found.get(key, single.survivors)
        assert computed == pytest.approx(expected, abs=case["tolerance"][key])
    assert not warnings


@pytest.mark.parametrize(
    "ages", [AGES[:18], AGES[5:20], [0, *range(5, 86, 5)], [*range(5), *range(5, 86, 10)]]
)
def test_single_years_keep_every_abridged_l_and_the_open_group(ages):
    chance = np.random.default_rng(2)
    for _ in range(20):
        rates = 0.0003 * np.exp(0.06 * np.array(ages) + chance.normal(0, 0.7, len(ages)))
        rates[:-1] *= chance.random(len(ages) - 1) > 0.05
        table = from_rates(ages, rates, "ambos")
        single, _ = expand(table, "ambos")
        assert single.survivors[np.array(ages) - ages[0]] == pytest.approx(table.survivors)
        assert single.years_lived[-1] == table.years_lived[-1]
        assert (single.q >= 0).all()


def test_a_group_without_deaths_is_named():
    rates = model_tables.rates_at("oeste", "hombres", 20)
    rates[AGES.index(10)] = 0
    assert "grupo de 10" in expand(from_rates(AGES, rates, "hombres"), "hombres")[1][0]
