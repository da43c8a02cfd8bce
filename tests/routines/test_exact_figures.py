"""Graduations and life tables, on data whose every figure can be worked out by hand."""

import numpy as np
import pytest
from pytest import approx

from routines.core.validation import validate
from routines.fertility.graduation import computation as maccio
from routines.models import model_tables
from routines.models.splitting import monotone
from routines.mortality import life_table
from routines.mortality.life_table.observed import observed
from tests.support import column, compute, example, outcome

AGES = [0, 1, *range(5, 81, 5)]


def life_table_input(datos, **keys):
    return validate(
        life_table.Input, {"metodo": "actual", "sexo": "mujeres", "datos": datos} | keys
    )


def test_beers_reproduces_a_straight_line_to_its_last_point():
    assert maccio.beers(3 + 5.0 * np.arange(8)) == approx(3 + np.arange(36))


def test_the_three_best_fits_are_kept():
    result = outcome(example("HN1951.AFD")).result
    assert [fit.squares for fit in result.best] == sorted(fit.squares for fit in result.fits)[:3]


def test_mending_shares_out_a_negative_rate_and_makes_the_tail_fall_geometrically():
    tail = 0.2 * 0.8 ** np.arange(1, 6), 0.2 * 0.8**5 * 0.5 ** np.arange(1, 6)
    young = [[-0.02, 0.01, 0.02, 0.03, 0.06], *[[0.3] * 5] * 3, [0.28, 0.26, 0.24, 0.22, 0.2]]
    raw = np.array([*young, *(group[::-1] for group in tail)])
    mended = maccio.mend(raw.ravel(), raw.mean(axis=1)).reshape(7, 5)
    assert mended[0] == approx(np.array([0, 1, 2, 3, 6]) / 120)
    assert mended[1:] == approx(np.array([*young[1:], *tail]))


def test_the_spline_starts_and_ends_flat_and_distributes_a_thousand():
    result = compute(example("CL2018.AFD"))
    groups = column(result, "grupos", "tasa")
    assert column(result, "grupos", "distribucion") == approx(1000 * groups / groups.sum())
    assert column(result, "edades_simples", "tasa") == approx(monotone(5 * groups, zero_ends=True))


def test_one_group_with_flat_ends_is_a_parabola():
    assert monotone([125], zero_ends=True) == approx([13, 31, 37, 31, 13])


def test_single_year_rates_are_listed_beside_their_graduation():
    rates = [0.01 * min(age - 14, 50 - age) for age in range(15, 50)]
    datos = {"edad": list(range(15, 50)), "tasas": rates}
    result = compute({"rutina": "ajuste-fecundidad", "unidad": "por-mujer", "datos": datos})
    assert column(result, "edades_simples", "tasa_observada") == approx(rates)


@pytest.mark.parametrize("e0", [40, 60, 75])
def test_a_model_tables_under_fives_are_split_back_into_its_own_deaths(e0):
    table = model_tables.by_index("oeste", "mujeres", "e0", e0)
    deaths = table.survivors * table.q
    datos = {
        "edad": list(range(0, 81, 5)),
        "poblacion": table.five_year_lived[:17].tolist(),
        "defunciones": [deaths[:2].sum(), *deaths[2:18].tolist()],
    }
    assert observed(life_table_input(datos), "oeste").deaths == approx(deaths[:18])


def test_the_separation_factors_reported_are_those_that_the_table_used():
    datos = {"edad": AGES, "mx": [0.05, 0.004, *np.geomspace(0.001, 0.2, 16).tolist()]}
    for given in ({}, {"f0": 0.2, "k1": 1.7}):
        built = life_table.compute(life_table_input(datos, **given))[0]
        (l0, l1, l5), lived = built.table.survivors[:3], built.table.years_lived
        assert built.f0 == approx((lived[0] - l1) / (l0 - l1))
        assert built.k1 == approx((lived[1] - 4 * l5) / (l1 - l5))
    assert (built.f0, built.k1) == (0.2, 1.7)


def test_unknown_ages_years_and_the_correction_all_enter_the_rates():
    datos = {"edad": AGES, "poblacion": [1000] * 18, "defunciones": [10] * 18}
    keys = {"poblacion_ignorada": 1800, "defunciones_ignoradas": 45, "anios_defunciones": 2}
    found = observed(life_table_input(datos, factor_correccion=1.2, **keys), "oeste")
    assert found.rates == approx([1.2 * 12.5 / 2 / 1100] * 18)
    rates = life_table_input({"edad": AGES, "mx": [0.01] * 18}, factor_correccion=1.2)
    assert observed(rates, "oeste").rates == approx([0.012] * 18)


def test_the_1985_table_divides_the_deaths_by_their_years():
    def survivors(deaths, years):
        datos = {"edad": AGES, "poblacion": [1000] * 18, "defunciones": [deaths] * 18}
        data = life_table_input(datos, metodo="1985", anios_defunciones=years)
        return life_table.compute(data)[0].table.survivors

    assert survivors(30, 3) == approx(survivors(10, 1))
