import pytest

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.routines.fertility.test_present_graduation import WIDE, schedule
from tests.routines.fertility.test_reverse_survival import cambodia
from tests.screens.dialogs.keystrokes import grid, start_new, tables, typed
from tests.support import compute, example
from tests.support.terminal import ENTER, running


def test_typing_a_census_and_one_level_is_enough(terminal):
    start_new(terminal, "RPD").keys(typed(2020.5) + "1" + typed(76) + "11" + typed(65))
    terminal.keys(grid("RETRO.RPD", "hombres", "mujeres"))
    terminal.shows("Título, línea 1").type("", "").keys("9").shows("PROMEDIOS QUINQUENALES")
    expected = example("RETRO.RPD", e0=76)
    del expected["e0_anteriores"]
    assert tables(pandem.process("Año.RPD")) == tables(compute(expected))


@pytest.mark.parametrize(
    ("name", "document"),
    [
        ("a.RPD", cambodia()),
        ("a.AFD", schedule(range(10, 55, 5), tasas=[0, *WIDE[1:]])),
        ("a.AFD", schedule(range(12, 52), nacimientos=[50] * 40, mujeres=[900] * 40)),
    ],
)
def test_walking_through_the_fuller_inputs_changes_nothing(folder, name, document):
    documents.save(folder / name, CATALOGUE.named(document["rutina"]), document)
    with running(folder, folder / name) as terminal:
        terminal.keys("2")
        assert any("I índice" in terminal.keys(ENTER).text for _ in range(400))
    assert tables(pandem.process(name)) == tables(compute(document))
