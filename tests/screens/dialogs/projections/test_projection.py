"""The projection's dialog, typed key by key."""

from pytest import approx

import pandem
from tests.datafiles.tables.test_areas_as_groups import SIZES, write_areas
from tests.screens.dialogs.keystrokes import start_new
from tests.support import column
from tests.support.terminal import ENTER, F2, TAB, UP

F6 = "\x1b[17~"


def test_a_projection_with_paths_an_indicator_a_move_and_a_scenario(terminal):
    start_new(terminal, "PGD").keys("1").type(2000, 2020).keys("2").type(4)
    terminal.type("A").keys("2").type(500, 500).keys("1").type(15, 0.9, 8, 1, "2000: 4; 2020: 2")
    terminal.keys("1").type(70).keys("1", "2").type("B").keys("2").type(500, 500).keys("1")
    terminal.type(15, 0.9, 8, 1, "5 - 0,5 ingreso").keys("4").type("RD5025.DAT").keys("2").type(-10)
    terminal.keys(f"Ingreso{TAB}4\r2", "1", "2", "2", "1", "2").type(0.1).keys("1", "1")
    terminal.keys("4", "2").type("Baja").shows("Parámetro Base Propio", "A: TGF 2000: 4; 2020: 2")
    terminal.type("1.5x").shows("A: TGF: no se puede usar el indicador").keys(UP).type(1.5)
    terminal.keys(F6, F2).keys("9").shows("RESUMEN POR GRUPO")
    terminal.keys("g").shows("Población total")
    result = pandem.process("Año.PGD")
    first = {
        (r["escenario"], r["grupo"]): r["tgf"] for r in result.table("tasas") if r["anio"] == 2000
    }
    assert [first["Base", "A"], first["Base", "B"], first["Baja", "A"]] == approx([3.75, 3, 1.5])
    flows = next(r for r in result.table("componentes") if r["grupo"] == "B")
    assert flows["entradas"] > 100 and flows["migracion_neta"] == approx(-10)


def test_a_projection_from_a_morfe2_file(terminal):
    start_new(terminal, "PGD").keys("2").type("MORFE2.GSD", 1985, 1995).keys(F2, "9")
    assert column(pandem.process("Año.PGD"), "totales", "poblacion")[0] == approx(2500)


def test_a_present_day_projection_asks_nothing_about_unions(terminal):
    start_new(terminal, "PGD").keys("1").type(2020, 2030).keys("3").type(5).keys("2")
    terminal.type("A").keys("2").type(500, 500).shows("solo la TGF").keys("1").type(1.4, "")
    terminal.keys("1").type(82, 88).keys("1", F2, "9").shows("PROYECCIÓN POR COMPONENTES")
    result = pandem.process("Año.PGD")
    rates = result.table("tasas")[0]
    assert (rates["tgf"], rates["e0_mujeres"]) == approx((1.4, 88), abs=0.001)
    assert column(result, "totales_anuales", "anio").tolist() == list(range(2020, 2031))


def test_imported_areas_share_their_assumptions(terminal, folder):
    write_areas(folder, {"Total": 9} | SIZES)
    terminal.keys("32", "4").type("areas.csv", "").keys(ENTER)
    terminal.shows("es la suma de otras áreas").keys(ENTER).type("", "", 2030, "", "", "", "")
    terminal.shows("TODOS LOS GRUPOS").keys("1").type(1.8, "").keys("1").type(75, 81)
    terminal.keys("1", F2, "9").shows("PROYECCIÓN POR COMPONENTES")
    assert column(pandem.process("areas.PGD"), "tasas", "tgf") == approx([1.8] * 8)
