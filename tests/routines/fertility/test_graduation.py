import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from tests.support import EXAMPLES, column, compute, example, outcome


def check_single_years(result):
    singles = result.singles
    assert singles.min() >= 0
    assert singles.reshape(7, 5).mean(axis=1) == approx(result.chosen.rates, abs=1e-9)


@pytest.mark.parametrize(
    "name", [name for name in EXAMPLES if name.endswith("AFD") and "19" in name]
)
def test_the_tail_falls_and_each_group_keeps_its_sum(name):
    result = outcome(example(name)).result
    check_single_years(result)
    assert (np.diff(result.singles[25:]) <= 1e-9).all()


@given(st.lists(st.floats(0.5, 1.5), min_size=7, max_size=7))
def test_any_plausible_schedule_gives_valid_single_years(factors):
    rates = np.multiply(factors, [100, 300, 330, 250, 200, 80, 15]).tolist()
    result = outcome(example("CR1950.AFD", datos__tasas=rates)).result
    assume(result.singles is not None)
    check_single_years(result)


def test_the_unit_changes_nothing_but_the_scale():
    thousand = example("CR1950.AFD")
    woman = example("CR1950.AFD", datos__tasas=[rate / 1000 for rate in thousand["datos"]["tasas"]])
    singles = [
        column(compute(document), "edades_simples", "tasa") for document in (thousand, woman)
    ]
    assert singles[0] == approx(1000 * singles[1])


def by_group(result, table, key):
    return np.array([column(result, table, f"{key}_{age}") for age in range(15, 50, 5)]).T


def test_the_intermediate_tables_follow_the_printed_program():
    document = example("CR1950.AFD")
    result, rates = compute(document), np.array(document["datos"]["tasas"])
    fisher = np.array(
        [[1] * 7, [-3, -2, -1, 0, 1, 2, 3], [5, 0, -3, -4, -3, 0, 5], [-1, 1, 1, 0, -1, -1, 1]]
    )
    x, k = np.arange(5, 36, 5), np.arange(45, 66)[:, None]
    y = 5 * rates.cumsum() / (x * (k - x))
    b = y @ fisher.T / [7, 28, 84, 6]
    fitted = np.diff(b @ fisher * x * (k - x), prepend=0) / 5
    assert by_group(result, "y_observada", "y") == approx(y)
    assert approx(b) == np.array([column(result, "coeficientes", f"b{n}") for n in range(4)]).T
    assert by_group(result, "y_ajustada", "y") == approx(b @ fisher)
    assert by_group(result, "diferencias", "diferencia") == approx(rates - fitted)
    assert by_group(result, "cuadrados", "cuadrado") == approx((rates - fitted) ** 2)
    assert column(result, "cuadrados", "suma_cuadrados") == approx(((rates - fitted) ** 2).sum(1))
    shares = by_group(result, "distribuciones", "distribucion")
    assert shares.sum(axis=1) == approx(1000)
    assert shares[51 - 45] == approx([78, 236, 255, 208, 139, 74, 10], abs=0.6)  # His table 1.


def test_the_single_year_columns_give_the_uncorrected_rates():
    result = compute(example("CR1950.AFD"))
    y, factor, cumulated, raw = (
        column(result, "edades_simples", key) for key in ("y", "factor", "acumulada", "tasa_beers")
    )
    last = result.table("edades_simples")[0]
    assert [*factor, last["factor_50"]] == [x * (51 - x) for x in range(36)]
    assert [*y[::5], last["y_50"]] == approx([0, *by_group(result, "y_ajustada", "y")[51 - 45]])
    assert cumulated == approx(y * factor)
    assert np.diff(cumulated, append=last["acumulada_50"]) == approx(raw)


def test_a_minimum_at_the_edge_is_noted():
    assert "en el borde" in compute(example("HN1951.AFD")).listing()
    assert "en el borde" not in compute(example("HN1951.AFD", k_maximo=100)).listing()
