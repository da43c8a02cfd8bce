"""The projection's dialog, typed key by key."""

from pytest import approx

import pandem
from tests.screens.dialogs.keystrokes import start_new
from tests.support import column
from tests.support.terminal import F2, TAB


def test_a_projection_with_paths_an_indicator_a_move_and_a_scenario(terminal):
    start_new(terminal, "PGD").keys("1").type(2000, 2020).keys("2").type(4)
    terminal.type("A").keys("2").type(500, 500).keys("1").type(15, 0.9, 8, 1, "2000: 4; 2020: 2")
    terminal.keys("1").type(70).keys("1", "2").type("B").keys("2").type(500, 500).keys("1")
    terminal.type(15, 0.9, 8, 1, "5 - 0,5 ingreso").keys("4").type("RD5025.DAT").keys("2").type(-10)
    terminal.keys(f"Ingreso{TAB}4\r2", "1", "2", "2", "1", "2").type(0.1).keys("1", "1")
    terminal.keys("4", "2").type("Baja").shows("Parámetro Base Propio", "A: TGF 2000: 4; 2020: 2")
    terminal.type("1.5x").shows("A: TGF: no se puede usar el indicador").keys("1").type(1.5)
    terminal.keys("2", F2).keys("9").shows("ESCENARIOS")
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
