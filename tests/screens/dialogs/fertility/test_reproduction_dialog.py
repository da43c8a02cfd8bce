from pytest import approx

import pandem
from tests.screens.dialogs.keystrokes import grid, start_new, tables, typed
from tests.support import column, compute, example


def test_typing_births_and_deaths(terminal):
    start_new(terminal, "RED").keys("142" + typed(0)).shows("grupo abierto").keys(typed(85))
    terminal.keys(grid("EEUU1967.RED", "mujeres", "nacimientos", "defunciones"))
    terminal.type("", "").keys("9").shows("Tasa neta de reproducción")
    assert tables(pandem.process("Año.RED")) == tables(compute(example("EEUU1967.RED")))


def test_typing_women_by_number_of_children(terminal):
    start_new(terminal, "RED").keys("4" + typed(99)).shows("de 1 a 20").keys("\x7f\x7f" + typed(2))
    terminal.keys("1" + typed(40, 45) + typed(10, 20, 30, 40, 60, 40) + "2")
    terminal.type("", "").keys("9").shows("RAZONES DE PROGRESIÓN")
    assert column(pandem.process("Año.RED"), "progresion", "razon") == approx(
        [0.9, 2 / 3, 0.8, 0.5]
    )
