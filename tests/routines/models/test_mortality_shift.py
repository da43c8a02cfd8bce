import numpy as np
import pytest

from routines.core.problems import InputError
from routines.models import model_tables
from routines.models.model_tables import AGES, FAMILIES
from routines.models.mortality_shift import extended, opened_at, shifted, tables_of
from routines.models.un_life_tables import from_rates


def rough(seed, sex="hombres"):
    random = np.random.default_rng(seed)
    model = model_tables.rates_at("sur", sex, random.uniform(5, 27))
    return model * random.lognormal(0, 0.15, len(AGES))


@pytest.mark.parametrize("sex", ["hombres", "mujeres"])
def test_many_tables_at_once_are_the_single_tables(sex):
    rates = np.array([rough(seed, sex) for seed in range(20)])
    rates[0, 3:5] = 0
    for row, lived in zip(rates, tables_of(rates, sex).years_lived, strict=True):
        assert lived == pytest.approx(from_rates(AGES, row, sex).years_lived)


@pytest.mark.parametrize("family", FAMILIES)
def test_without_a_base_the_table_is_the_models(family):
    model = model_tables.by_index(family, "mujeres", "e0", 71.3)
    assert shifted(None, family, "mujeres", 71.3).q == pytest.approx(model.q, abs=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_rates_move_as_the_models_do(seed):
    base = rough(seed)
    base_e0 = float(from_rates(AGES, base, "hombres").e0)
    path = [base_e0, base_e0 - 8, base_e0 + 5]
    tables = shifted(base, "norte", "hombres", path)
    assert tables.e0 == pytest.approx(path, abs=1e-6)
    start = model_tables.rates_at(
        "norte", "hombres", model_tables.position_of("norte", "hombres", "e0", base_e0)
    )
    rates = tables.survivors * tables.q / tables.years_lived
    assert rates[0] == pytest.approx(base, rel=1e-6)
    for moved in rates[1:] / base * start:
        at = model_tables.solve(
            "norte", "hombres", lambda t: t.q[0] * t.survivors[0] / t.years_lived[0], moved[0]
        )
        assert moved == pytest.approx(model_tables.rates_at("norte", "hombres", at), rel=1e-6)


@pytest.mark.parametrize(
    "ages", [AGES[:15], AGES[:18], AGES[:22], [0, 5, *range(15, 86, 10)], list(range(91))]
)
def test_an_extended_base_keeps_its_survivors_and_its_open_expectancy(ages):
    middles = np.array(ages) + np.append(np.diff(ages) / 2, 7)
    rates = 0.002 + 4e-5 * np.exp(0.09 * middles)
    base_table = from_rates(ages, rates, "mujeres")
    table = from_rates(AGES, extended(ages, rates, "oeste", "mujeres"), "mujeres")
    short = opened_at(table, ages[-1])
    assert short.years_lived[-1] / short.survivors[-1] == pytest.approx(1 / rates[-1], rel=1e-6)
    # The last closed group's a depends on the next rate, so only earlier survivors are kept.
    age = ages[-1] - 10
    assert table.survivors[AGES.index(age)] == pytest.approx(base_table.survivors[ages.index(age)])


def test_a_model_table_cut_short_is_extended_into_itself():
    rates = model_tables.rates_at("este", "hombres", 20.4)
    assert extended(AGES[:18], rates[:17], "este", "hombres") == pytest.approx(rates)


def test_an_e0_out_of_reach_is_refused_with_the_range():
    with pytest.raises(InputError, match=r"e0 = 105 .* de 20 a 100"):
        shifted(None, "oeste", "hombres", [70, 105])
