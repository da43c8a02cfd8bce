"""The options of the manual's routines that its examples do not take."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from routines.models import coale_demeny
from tests.support import EXAMPLES, column, compute, example

AGES = [0, 1, *range(5, 81, 5)]
RATES = [0.05, 0.004, *(0.0006 * 1.45**n for n in range(16))]
SINGLE = {
    "edad": list(range(15, 55, 5)),
    "solteras": [80, 40, 20, 15, 10, 10, 10, 10],
    "no_solteras": [20, 60, 80, 85, 90, 90, 90, 90],
    "solteros": [100, 60, 30, 10, 0, 0, 0, 0],
    "no_solteros": [0, 40, 70, 90, 100, 100, 100, 100],
}
SMAM = ((15 + 5 * 1.85 - 50 * 0.1) / 0.9, 15 + 5 * 2.0)


def population(ages, **columns):
    return compute({"rutina": "sexo-edad", "datos": {"edad": list(ages), **columns}})


def life_table(**keys):
    return compute({"rutina": "tabla-mortalidad", "datos": {"edad": AGES, "mx": RATES}, **keys})


@pytest.mark.parametrize("name", [n for n in EXAMPLES if n[-3:] not in ("DAT", "RSD")])
def test_a_good_run_has_no_warning_no_nan_and_fits_the_page(name):
    result = compute(example(name))
    assert result.warnings == []
    assert not {"nan", "inf", "none"} & set(result.listing().lower().split())
    assert max(map(len, result.listing().replace("\f", "").splitlines())) <= 132
    assert "CONVENCIONES" in result.listing()


def test_myers_and_whipple_at_their_extremes():
    flat = population(range(91), ambos=[100] * 91).table("digitos")[0]
    assert (flat["myers_ambos"], flat["whipple_ambos"]) == approx((0, 100))
    heaped = population(range(91), ambos=[100 * (age % 10 == 0) for age in range(91)])
    assert heaped.table("digitos")[0]["myers_ambos"] == approx(180)
    assert heaped.table("digitos")[0]["whipple_ambos"] == approx(500)
    assert "Fuerte preferencia" in heaped.listing()


def test_whipple_is_left_out_with_the_reason():
    listing = " ".join(population(range(61), hombres=[100] * 61).listing().split())
    assert "No se calcula el índice de Whipple: pide datos hasta los 62 años" in listing


def test_a_first_age_of_12_and_an_open_age_of_83():
    result = population(range(12, 84), mujeres=[10] * 72)
    assert column(result, "estructura", "edad").tolist() == [12, *range(15, 81, 5)]
    assert column(result, "estructura", "mujeres").tolist() == [30, *[50] * 13, 40]


def test_un_accuracy_index_by_hand():
    men = [100] * 17
    men[4] = 120
    found = population(range(0, 81, 5), hombres=men, mujeres=[100] * 17).table("indicadores")[0]
    age_score = (20 + 2 * (100 - 100 / 1.1)) / 13
    assert found["onu"] == approx(3 * 40 / 13 + age_score)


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
def test_coale_demeny_levels_are_defined_by_female_e0(family):
    assert coale_demeny.levels(family, "mujeres").expectancy(0)[:24] == approx(
        20 + 2.5 * np.arange(24), abs=0.01
    )


def test_registered_births_are_not_shifted_and_the_factor_can_be_chosen():
    document = example("PF.FAD", nacimientos_segun="registro", factor_grupos=[25])
    result, data = compute(document), document["datos"]
    rates = np.divide(data["nacimientos"], data["mujeres"])
    factor = column(result, "estimaciones", "razon")[2]
    assert column(result, "estimaciones", "tasa_corregida") == approx(factor * rates)
    assert "sin desplazamiento" in result.listing()


def test_eyebrows_are_raised():
    assert "suben con la edad" in compute(example("PF.FAD")).listing()
    assert "15-19 años suele exagerar" in compute(example("NINEZ.MOD")).listing()
    assert "Cobertura mayor que 100%" in compute(example("MUERTES.BRD")).listing()


def test_child_mortality_from_proportions_and_ratios_for_some_groups():
    data = {"edad": [25, 30], "proporcion_fallecidos": [0.10967, 0.11692]}
    keys = {"paridez": None, "p1_p2": 0.16706, "p2_p3": 0.47845, "modelo": "todos"}
    rows = compute(example("NINEZ.MOD", datos=data, **keys)).table("estimaciones")
    assert [row["qx"] for row in rows if row["modelo"] == "sur"] == approx(
        [0.11093, 0.11924], abs=1e-5
    )
    assert len(rows) == 8


def test_mean_ages_are_computed():
    births = [0, 10, 30, 0, 0, 0, 0]
    mothers = compute(example("EDENH.OMD", edad_media_madres=None, datos__nacimientos=births))
    assert mothers.table("estimaciones")[0]["edad_media_madres"] == approx(26.25 - 0.5)
    keys = {"smam_mujeres": None, "smam_hombres": None, "solteria": SINGLE}
    row = compute(example("VIUDAS.VFD", **keys)).table("estimaciones")[0]
    assert (row["smam_mujeres"], row["smam_hombres"]) == approx(SMAM)
    fathers = example("PADRES.OPD", edad_media_padres=None, edad_media_madres=27, solteria=SINGLE)
    assert compute(fathers).table("estimaciones")[0]["edad_media_padres"] == approx(
        27 + SMAM[1] - SMAM[0]
    )


def test_older_fathers_start_from_37_5():
    result = compute(example("PADRES.OPD", edad_media_padres=38))
    assert "l(40+N)/l(37.5)" in result.listing() and "Gompertz" in result.listing()
    assert np.isfinite(column(result, "estimaciones", "nivel")[1:]).all()


@pytest.mark.parametrize("fit", ["minimos-cuadrados", "promedios"])
def test_growth_balance_recovers_a_stable_population(fit):
    age = np.arange(0.005, 110, 0.01)
    hazard = 0.002 + 0.00005 * np.exp(0.09 * age)
    people = 1000 * np.exp(-0.02 * age - 0.01 * hazard.cumsum())
    starts = np.arange(19) * 500
    registered = 0.8 * np.add.reduceat(people * hazard, starts)
    data = {
        "edad": list(range(0, 91, 5)),
        "poblacion": np.add.reduceat(people, starts),
        "defunciones": 0.9 * registered,
        "defunciones_2": 1.1 * registered,
    }
    row = compute({"rutina": "distribucion-muertes", "ajuste": fit, "datos": data}).table("ajuste")[
        0
    ]
    assert row["r"] == approx(0.02, abs=3e-4) and row["cobertura"] == approx(80, abs=1)


def test_the_line_is_least_squares_and_unknown_ages_are_prorated():
    result = compute(example("MUERTES.BRD", ajuste_edades=[10, 50], defunciones_ignoradas=7085.4))
    x, y = (column(result, "distribucion", key)[2:11] for key in ("d", "b"))
    row = result.table("ajuste")[0]
    assert [row["f"], row["r"]] == approx(np.polyfit(x, y, 1))
    assert column(result, "distribucion", "defunciones")[0] == approx(1.1 * 35360)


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
