"""The options of life tables that the manual's examples do not take."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.support import column, compute

AGES = [0, 1, *range(5, 81, 5)]
RATES = [0.05, 0.004, *(0.0006 * 1.45**n for n in range(16))]


def life_table(**keys):
    return compute({"rutina": "tabla-mortalidad", "datos": {"edad": AGES, "mx": RATES}, **keys})


def test_reed_merrell_and_the_closure_by_rate():
    result = life_table(factor_correccion=1.2)
    m = 1.2 * RATES[10]
    assert column(result, "tabla_mortalidad", "qx")[10] == approx(1 - math.exp(-5 * m - m * m))
    assert column(result, "tabla_mortalidad", "ex")[-1] == approx(1 / (1.2 * RATES[-1]))


@pytest.mark.parametrize("family", ["norte", "sur", "este", "oeste"])
def test_rates_come_back_when_years_lived_follow_from_them(family):
    result = life_table(tiempo_vivido="tasas", modelo=family, sexo="mujeres")
    assert column(result, "tabla_mortalidad", "mx") == approx(RATES)


def test_counts_give_the_table_of_their_rates():
    counts = {"edad": AGES, "poblacion": [1000] * 18, "defunciones": [1000 * m for m in RATES]}
    expected = column(life_table(), "tabla_mortalidad", "ex")
    assert column(life_table(datos=counts), "tabla_mortalidad", "ex") == approx(expected)


def test_two_sets_of_q_are_weighed():
    both = {"edad": AGES, "qx": [0.1] * 17 + [1], "qx_final": [0.2] * 17 + [1]}
    assert column(life_table(datos=both, peso=0.25), "tabla_mortalidad", "qx")[3] == approx(0.175)


@pytest.mark.parametrize(
    ("keys", "age", "years_lived"),
    [
        ({"cierre": "ortega"}, 70, lambda x: 6.632 * x + 0.0000833 * x * x),
        ({"cierre": "ortega"}, 75, lambda x: 5.05 * x + 0.0000722 * x * x),
        ({"cierre": "ortega"}, 80, lambda x: 4.424 * x + 0.0000674 * x * x),
        ({"cierre": "ortega"}, 85, lambda x: 3.584 * x + 0.0000688 * x * x),
        ({"cierre": "coale-demeny"}, 80, lambda x: 3.725 * x + 0.0000625 * x * x),
        ({"cierre": "directo", "tiempo_vivido_abierto": 200000}, 80, lambda x: 200000),
        ({"cierre": "edad-limite", "edad_limite": 100}, 80, lambda x: 10 * x),
    ],
)
def test_the_manuals_seven_closures(keys, age, years_lived):
    ages = [0, 1, *range(5, age + 1, 5)]
    result = life_table(datos={"edad": ages, "qx": [0.05] * (len(ages) - 1) + [1]}, **keys)
    alive = 100000 * 0.95 ** (len(ages) - 1)
    assert column(result, "tabla_mortalidad", "nLx")[-1] == approx(years_lived(alive))


@pytest.mark.parametrize(
    ("family", "sex", "q0", "f0", "k"),
    [
        ("oeste", "hombres", 0.15, 0.33, 1.352),
        ("este", "mujeres", 0.15, 0.31, 1.324),
        ("norte", "hombres", 0.05, 0.0425 + 2.875 * 0.05, 1.859 - 3.013 * 0.05),
        ("sur", "ambos", 0.15, 0.34, 1.2395),
    ],
)
def test_separation_factors_of_the_manual(family, sex, q0, f0, k):
    data = {
        "datos": {"edad": AGES[2:], "mx": RATES[2:]},
        "menores": {"edad": [0, 1], "qx": [q0, 0.02]},
    }
    row = life_table(modelo=family, sexo=sex, **data).table("tabla_mortalidad")[0]
    assert (row["f0"], row["k1"]) == approx((f0, k), abs=5e-4)


@given(st.lists(st.floats(0, 5), min_size=17, max_size=17), st.floats(0.01, 5))
def test_any_rates_give_a_valid_table(rates, last):
    result = life_table(datos={"edad": AGES, "mx": [*rates, last]})
    q, deaths = (column(result, "tabla_mortalidad", key) for key in ("qx", "dx"))
    assert ((q >= 0) & (q <= 1)).all() and deaths.sum() == approx(100000)
    assert not {"nan", "inf"} & set(result.listing().split())


@pytest.mark.parametrize("family", ["norte", "sur", "este", "oeste"])
def test_an_undivided_under_five_group_keeps_its_mortality(family):
    ages = list(range(0, 81, 5))
    from_q = life_table(datos={"edad": ages, "qx": [0.1] * 16 + [1]}, modelo=family)
    assert column(from_q, "tabla_mortalidad", "lx")[2] == approx(90000)
    from_m = life_table(datos={"edad": ages, "mx": [0.02] * 17}, modelo=family)
    deaths, lived = (column(from_m, "tabla_mortalidad", key)[:2].sum() for key in ("dx", "nLx"))
    assert deaths / lived == approx(0.02, rel=1e-3)


def test_single_year_rates_under_five_come_back():
    rates = [0.08, 0.02, 0.01, 0.005, 0.003, *RATES[2:]]
    result = life_table(datos={"edad": [0, 1, 2, 3, 4, *AGES[2:]], "mx": rates})
    assert column(result, "tabla_mortalidad", "mx")[:5] == approx(rates[:5])
