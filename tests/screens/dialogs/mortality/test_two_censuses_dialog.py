import pandem
from datafiles.stored import documents
from tests.screens.dialogs.keystrokes import grid, start_new, tables, typed
from tests.support.terminal import ENTER, F2, LEFT, UP, running


def test_typing_the_example_gives_its_results(terminal):
    start_new(terminal, "DCD").keys("2" + typed(2015.5, 2020.5) + "11" + typed(80))
    terminal.keys(grid("CENSOS.DCD", "poblacion_1", "poblacion_2", "defunciones"))
    terminal.shows("Título, línea 1").type("Mi título", "").keys("9").shows("Combinado")
    assert tables(pandem.process("Año.DCD")) == tables(pandem.process("CENSOS.DCD"))


def test_the_ages_follow_the_keys_and_can_be_kept(folder):
    with running(folder, folder / "CENSOS.DCD") as terminal:
        terminal.keys("3", "9", "g", LEFT * 2, UP).shows("edades 10 a 55")
        terminal.keys(UP * 9).shows("edades 35 a 55").keys(ENTER, "1")
    assert documents.read(folder / "CENSOS.DCD")[0]["ajuste_edades"] == [35, 55]


def test_the_chain_makes_a_corrected_life_table(folder):
    factor = pandem.process("CENSOS.DCD").table("resumen")[2]["factor"]
    with running(folder, folder / "CENSOS.DCD") as terminal:
        terminal.keys("3", "9", "c").shows("Combinado: cobertura").keys("3", ENTER, F2)
    saved = documents.read(folder / "CENSOS.TMD")[0]
    assert (saved["metodo"], saved["factor_correccion"]) == ("actual", factor)
