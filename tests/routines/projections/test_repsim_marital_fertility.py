"""REPSIM-B's marital fertility counts only the births and the months within a union."""

from pytest import approx

from tests.support import exact_repsim as x


def test_a_birth_after_the_union_ends_is_not_a_marital_birth():
    # In union in months 0-39, with births in 9, 21 and 33; widowed, she has a fourth in 45.
    husband = {"c500": x.at(x.LIFE, 25), "c700": {"edad": [15], "meses": [80]}}
    found = x.figures(x.report_of(**husband))
    assert found["fecundidad.tasa"][0] == approx(1000 * 4 / 5)
    assert found["fecundidad.tasa_marital"][0] == approx(1000 * 3 / (40 / 12))
