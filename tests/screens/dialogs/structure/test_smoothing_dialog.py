import pandem
from tests.screens.dialogs.keystrokes import grid, start_new, tables, typed
from tests.support.terminal import ENTER, running


def test_typing_the_example_gives_its_results(terminal):
    start_new(terminal, "SUD").keys("11" + typed(80))
    terminal.keys(grid("SUAVIZAR.SUD", "hombres", "mujeres")).keys("61")
    terminal.shows("Título, línea 1").type("Mi título", "").keys("9").shows("Carrier-Farrag")
    assert tables(pandem.process("Año.SUD")) == tables(pandem.process("SUAVIZAR.SUD"))


def test_the_chain_asks_for_a_smoother_and_starts_a_projection(folder):
    with running(folder, folder / "SUAVIZAR.SUD") as terminal:
        terminal.keys("3", "9", "c").shows("¿Cuál estimación?", "Karup-King-Newton")
        terminal.keys("3", "1", ENTER).shows("SUAVIZAR.PGD", "1 grupo")
