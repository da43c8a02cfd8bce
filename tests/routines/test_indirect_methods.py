"""The options of the indirect methods that the manual's examples do not take."""

import numpy as np
import pytest
from pytest import approx

from tests.support import column, compute, example

SINGLE = {
    "edad": list(range(15, 55, 5)),
    "solteras": [80, 40, 20, 15, 10, 10, 10, 10],
    "no_solteras": [20, 60, 80, 85, 90, 90, 90, 90],
    "solteros": [100, 60, 30, 10, 0, 0, 0, 0],
    "no_solteros": [0, 40, 70, 90, 100, 100, 100, 100],
}
SMAM = ((15 + 5 * 1.85 - 50 * 0.1) / 0.9, 15 + 5 * 2.0)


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
