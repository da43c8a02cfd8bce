"""Growth against curves that are known exactly."""

from datetime import date
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from datafiles import running
from pandem.catalogue import CATALOGUE
from routines.core.messages import code_of
from routines.core.problems import InputError


def run(years, people, **keys):
    document = {"datos": {"anio": list(years), "poblacion": list(people)}, **keys}
    return running.run(CATALOGUE.named("crecimiento"), document, Path())


def test_a_population_that_halves_in_ten_years():
    outcome = run([2000, 2010], [200, 100], estimar=[1990, 2030])
    expected = {"aritmetica": -5, "geometrica": -6.6967, "exponencial": -6.9315, "duplicacion": -10}
    assert {key: v[0] for key, v in outcome.result.rates.items()} == approx(expected, abs=1e-4)
    assert outcome.result.estimates["exponencial"] == approx([400, 25])
    np.testing.assert_allclose(outcome.result.estimates["lineal"], [300, np.nan])
    (warning,) = outcome.report.warnings
    assert code_of(warning) == "extrapolacion-lejana"
    assert "1990" not in warning


def test_an_estimate_goes_through_the_censuses_on_either_side():
    found = run([2000, 2010, 2020], [100, 200, 500], estimar=[2005, 2010, 2015, 2025]).result
    assert found.estimates["lineal"] == approx([150, 200, 350, 650])


@pytest.mark.parametrize("seed", range(8))
def test_three_unevenly_spaced_censuses_give_back_their_logistic(seed):
    random = np.random.default_rng(seed)
    ceiling, speed = 10 ** random.uniform(3, 9), random.uniform(0.01, 0.06)
    years = 1950 + np.cumsum(random.uniform(5, 20, 4))
    people = ceiling / (1 + np.exp(-speed * (years - 1990)))
    found = run(years[:3].tolist(), people[:3].tolist(), estimar=[float(years[3])]).result
    assert (found.ceiling, found.estimates["logistica"][0]) == approx((ceiling, people[3]))


@pytest.mark.parametrize("people", [[100, 200, 400], [100, 200, 500], [100, 200, 200], [9, 8, 5]])
def test_only_growth_that_slows_has_a_ceiling(people):
    assert np.isnan(run([2000, 2010, 2020], people).result.ceiling)


def test_a_date_counts_the_days_before_it():
    years = run([date(2000, 3, 1), "12/06/2010", "2020-01-01"], [1, 2, 3]).data.datos.anio
    assert years == approx([2000 + 60 / 366, 2010 + 162 / 365, 2020], abs=1e-9)


def test_dates_to_estimate_as_they_are_typed():
    typed = "2015-01-01, 2016,5; 01/01/2017"
    assert run([2000, 2010], [1, 2], estimar=typed).data.estimar == [2015, 2016.5, 2017]


@pytest.mark.parametrize(
    ("years", "people", "keys", "said"),
    [
        ([2000, 2000], [1, 2], {}, "anio, fila 2"),
        ([2000], [1], {}, "dos fechas"),
        ([2000, "31/02/2010"], [1, 2], {}, "«31/02/2010» no es una fecha"),
        ([2000, 2010], [0, 2], {}, "poblacion, fila 1"),
        ([2000, 2010], [5, 2], {"techo": 5}, "techo: 5 no supera al censo de 2000"),
    ],
)
def test_refusals(years, people, keys, said):
    with pytest.raises(InputError, match=said):
        run(years, people, **keys)
