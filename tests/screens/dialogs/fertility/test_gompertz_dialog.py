import pytest

import pandem
from datafiles.stored import documents
from tests.screens.dialogs.keystrokes import grid, start_new, tables
from tests.support.terminal import DOWN, ENTER, F2, LEFT, running


def test_typing_the_example_gives_its_results(terminal):
    start_new(terminal, "GRD").keys("1", "2", "2", grid("MALAWI.GRD", "paridez", "tasas"))
    terminal.shows("Título, línea 1").type("Mi título", "").keys("9").shows("TGF ajustada")
    assert tables(pandem.process("Año.GRD")) == tables(pandem.process("MALAWI.GRD"))


def test_the_points_follow_the_keys_and_can_be_kept(folder):
    with running(folder, folder / "MALAWI.GRD") as terminal:
        terminal.keys("3", "9", "g", LEFT, DOWN, "h").shows("F: 15 20 25 30; P: 20 25")
        terminal.keys(ENTER, "1")
    saved = documents.read(folder / "MALAWI.GRD")[0]
    assert (saved["puntos_f"], saved["puntos_p"]) == ([15, 20, 25, 30], [20, 25])


def test_the_chain_graduates_the_fitted_rates(folder):
    with running(folder, folder / "MALAWI.GRD") as terminal:
        terminal.keys("3", "9", "c").shows("proyectar con esta").keys("1", ENTER, F2)
    rates = documents.read(folder / "MALAWI.AFD")[0]["datos"]["tasas"]
    assert 5 * sum(rates) == pytest.approx(5.962, abs=0.001)
