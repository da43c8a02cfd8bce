import pandem
from datafiles.stored import documents
from tests.screens.dialogs.keystrokes import grid, start_new, tables, typed
from tests.support.terminal import ENTER, F2, running


def test_typing_the_example_gives_its_results(terminal):
    start_new(terminal, "SUD").keys("2112" + typed(80))
    terminal.keys(grid("SUAVIZAR.SUD", "hombres", "mujeres")).keys("61")
    terminal.shows("Título, línea 1").type("Mi título", "").keys("9").shows("Carrier-Farrag")
    assert tables(pandem.process("Año.SUD")) == tables(pandem.process("SUAVIZAR.SUD"))


def test_the_chain_projects_the_chosen_smoother(folder):
    men = [row["arriaga"] for row in pandem.process("SUAVIZAR.SUD").table("grupos")[:17]]
    with running(folder, folder / "SUAVIZAR.SUD") as terminal:
        terminal.keys("3", "9", "c").shows("Karup-King-Newton").keys("3", "1", ENTER, F2)
    assert documents.read(folder / "SUAVIZAR.PGD")[0]["grupos"][0]["hombres_por_edad"] == men
