"""Ages 1 to 4 of a 1985 life table use Glover's factors, as the PANDEM manual prints them."""

import numpy as np
from pytest import approx

from tests.support import column, compute


def test_single_ages_under_five_are_separated_by_glovers_factors():
    m = np.array([0.08, 0.03, 0.015, 0.009, 0.006, *np.geomspace(0.002, 0.2, 16)])
    datos = {"edad": [*range(5), *range(5, 81, 5)], "mx": m.tolist()}
    result = compute({"rutina": "tabla-mortalidad", "metodo": "1985", "datos": datos})
    expected = m[1:5] / (1 + (1 - np.array([0.41, 0.47, 0.48, 0.48])) * m[1:5])
    assert column(result, "tabla_mortalidad", "qx")[1:5] == approx(expected)
