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


def test_a_minimum_at_the_edge_is_noted():
    assert "en el borde" in compute(example("HN1951.AFD")).listing()
    assert "en el borde" not in compute(example("HN1951.AFD", k_maximo=100)).listing()
