import pytest

import pandem
from tests.screens.dialogs.keystrokes import grid, start_new, tables, typed
from tests.support.terminal import DOWN, ENTER, running


def test_typing_an_index_gives_the_examples_table(terminal):
    start_new(terminal, "MTD").keys("2", "3", "5", ENTER, typed(0.045))
    terminal.shows("Título, línea 1").type("", "").keys("9").shows("Latinoamericano")
    assert tables(pandem.process("Año.MTD")) == tables(pandem.process("MODELO.MTD"))


def test_typing_a_table_finds_its_family(terminal):
    start_new(terminal, "MTD").keys("2", "7", typed(100), grid("FAMILIA.MTD", "mx"))
    terminal.shows("Título, línea 1").type("", "").keys("9").shows("MEJOR A PEOR")
    assert tables(pandem.process("Año.MTD")) == tables(pandem.process("FAMILIA.MTD"))


def test_the_log_quadratic_model_also_asks_for_adult_mortality(terminal):
    start_new(terminal, "MTD").keys("1", "3", DOWN * 7, ENTER, typed(0.03, 0.2))
    terminal.shows("Título, línea 1").type("", "").keys("9").shows("Log-cuadrático")
    (row,) = pandem.process("Año.MTD").table("indices")
    assert (row["q5"], row["q45_15"]) == pytest.approx((0.03, 0.2))


def test_the_chain_starts_a_mortality_projection(folder):
    with running(folder, folder / "MODELO.MTD") as terminal:
        terminal.keys("3", "9", "c", "1", ENTER).shows("Proyección de la mortalidad")
