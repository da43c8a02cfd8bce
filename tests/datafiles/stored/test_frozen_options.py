"""Stored files with the later options of menus 1 and 2. Never edit those files."""

from pathlib import Path

import pytest
from pytest import approx

import pandem
from tests.support import worked

FORMAT_1 = Path(__file__).parents[1] / "format_1"
KANNISTO, BRAZIL = worked("kannisto")["expected"], worked("life_table_wpp")["expected"]
KENYA, BOLIVIA = worked("el_badry_kenya")["expected"], worked("orphanhood_fathers")["expected"]
CHILE_E0 = 82.3
"""Women, 2015-2020, in World Population Prospects 2019."""
TABLE = "tabla_mortalidad"
KNOWN = {  # A printed figure, a worked example's, or one that the file's own data imply.
    "tabla-mortalidad-actual.TMD": (TABLE, 0, "ex", approx(CHILE_E0, abs=0.05)),
    "tabla-kannisto.TMD": (TABLE, 0, "ex", approx(KANNISTO["e0"], abs=1e-4)),
    "tabla-lx.TMD": (TABLE, 5, "lx", approx(BRAZIL["l"][2])),
    "tabla-simples.TMD": (TABLE, 0, "ex", approx(1 / 0.02)),
    "tabla-decenales.TMD": (TABLE, 0, "ex", approx(2 * 10_000 / 400)),
    "ajuste-fecundidad-actual.AFD": ("grupos", 0, "distribucion", approx(41_100 / 330.1)),
    "ajuste-nacimientos.AFD": ("grupos", 0, "distribucion", approx(1000 * 2 / 400)),
    "ajuste-simples.AFD": ("grupos", 0, "tasa", approx((5 + 10 + 15 + 20 + 25) / 5)),
    "sexo-edad-actual.AND": ("estructura", 0, "hombres", 237920),
    "pf-el-badry.FAD": ("el_badry", 1, "paridez", approx(KENYA["mean_parity"][1], abs=1e-4)),
    "primeros-nacimientos-actual.FBD": ("estimaciones", 0, "factor", approx(1.1095, abs=1e-4)),
    "orfandad-paterna-actual.OPD": (
        "estimaciones",
        1,
        "q45_15",
        approx(BOLIVIA["q45_15_trial"][0], abs=1e-4),
    ),
    "distribucion-muertes-actual.BRD": ("distribucion", 1, "densidad", approx(164811, abs=0.5)),
}


@pytest.mark.parametrize("name", KNOWN)
def test_a_stored_option_gives_its_known_figure(name):
    table, row, key, value = KNOWN[name]
    assert pandem.process(FORMAT_1 / name).table(table)[row][key] == value


@pytest.mark.parametrize(
    "name", ["COMUNA.TMD", "tabla-topals-modelo.TMD", "tabla-topals-casos.TMD"]
)
def test_a_stored_standard_smooths_towards_the_true_level(name):
    result = pandem.process(FORMAT_1 / name)
    birth = result.table(TABLE)[0]
    assert "suavizadas por TOPALS" in result.listing()
    assert birth["ex_inferior"] < CHILE_E0 < birth["ex_superior"]


@pytest.mark.parametrize("name", ["viudez-femenina.VFD", "viudez-masculina.VMD"])
def test_stored_widowhood_keeps_the_printed_survival_and_adds_intervals(name):
    old, new = (
        pandem.process(FORMAT_1 / own).table("estimaciones")[1]
        for own in (name, name.replace(".", "-actual."))
    )
    assert new["sobrevivencia"] == approx(old["sobrevivencia"])
    assert new["q45_15_inf"] < new["q45_15"] < new["q45_15_sup"]
