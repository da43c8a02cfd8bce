"""Crude rates against arithmetic and R's poisson.test."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from datafiles import running
from pandem.catalogue import CATALOGUE
from routines.core.messages import code_of
from routines.core.problems import InputError

AGES = {"edad": [0, 1, 15], "poblacion": [100, 1617, 3283], "defunciones": [6, 0, 24]}


def run(**keys):
    return running.run(CATALOGUE.named("tasas"), keys, Path()).report


def figures(**keys):
    return run(**keys).tables[0].scalars()


def test_rates_of_births_have_rs_exact_limits():
    deaths = {"defunciones_infantiles": 13, "defunciones_neonatales": 7, "defunciones_maternas": 1}
    found = figures(nacimientos=1046, **deaths)
    assert found["mortalidad_neonatal_inferior"] == approx(2.6906, abs=1e-4)
    assert found["mortalidad_materna_superior"] == approx(532.662, abs=1e-3)
    assert found["mortalidad_posneonatal"] == approx(6000 / 1046)
    assert np.isnan(found["natalidad"])


@pytest.mark.parametrize("seed", range(5))
def test_growth_is_the_change_over_the_years_lived(seed):
    first, last, births, deaths = np.random.default_rng(seed).uniform(1e3, 1e6, 4).tolist()
    found = figures(poblacion_inicial=first, poblacion_final=last, nacimientos=births, defunciones=deaths, anios_registro=4)  # fmt: skip
    assert first + births - deaths + found["migracion_neta"] == approx(last)
    assert found["crecimiento"] == approx(1000 * (last - first) / (2 * (first + last)))
    assert found["crecimiento_natural"] == approx(found["natalidad"] - found["mortalidad"])


def test_columns_supply_totals_after_prorating():
    report = run(datos=AGES, nacimientos=300, defunciones_ignoradas=15, anios_registro=3)
    found = report.tables[0].scalars()
    assert (found["mortalidad"], found["mortalidad_infantil"]) == approx((3, 30))
    upper = next(c.values for c in report.tables[-1].columns if c.key == "tasa_superior")
    assert upper[1] == approx(0.7604, abs=1e-4)
    assert list(map(code_of, report.warnings)) == ["edad-ignorada-prorrateada"]


def test_only_whole_columns_supply_totals():
    assert np.isnan(figures(datos=AGES | {"edad": [15, 30, 45]})["mortalidad"])
    assert np.isnan(
        figures(datos=AGES | {"edad": [0, 5, 15]}, nacimientos=99)["mortalidad_infantil"]
    )
    assert (
        figures(datos={"edad": [0, 1], "poblacion": [40, 960]}, nacimientos=20)["natalidad"] == 20
    )


@pytest.mark.parametrize(
    ("keys", "codes"),
    [
        ({"poblacion": 1000, "nacimientos": 60}, []),
        ({"poblacion": 1000, "nacimientos": 61}, ["tasa-bruta-alta"]),
        ({"datos": AGES, "defunciones": 40}, ["total-y-edades"]),
        ({"datos": AGES | {"poblacion": [100, 0, 3283]}}, ["grupo-sin-poblacion"]),
    ],
)
def test_warnings(keys, codes):
    assert list(map(code_of, run(**keys).warnings)) == codes


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"poblacion": 10}, "nacimientos: faltan datos"),
        ({"poblacion": 0, "defunciones": 1}, "poblacion: es 0"),
        ({"nacimientos": 5, "defunciones_infantiles": 6}, "6 supera a nacimientos"),
        ({"datos": AGES, "defunciones_neonatales": 7}, "7 supera a defunciones_infantiles"),
        ({"datos": AGES | {"poblacion": [0, 1, 99]}}, r"defunciones, fila 1 \(edad 0\)"),
    ],
)
def test_refusals(keys, said):
    with pytest.raises(InputError, match=said):
        run(**keys)
