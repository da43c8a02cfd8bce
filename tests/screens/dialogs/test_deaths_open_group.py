"""A lower open group takes in the rows that it replaces."""

from datafiles.stored import documents
from tests.support.terminal import running


def test_lowering_the_open_group_keeps_everyone(folder):
    with running(folder, folder / "MUERTES.BRD") as terminal:
        terminal.keys("3", "9", "m", "4", "1").type(70).keys("1").shows("5160221 70854")
    data = documents.read(folder / "MUERTES.BRD")[0]["datos"]
    assert data["edad"][-1] == 70
    assert data["poblacion"][-1] == 44214 + 23756 + 25159
    assert data["defunciones"][-1] == 2668 + 2052 + 3314


def test_raising_it_again_counts_nobody_twice(folder):
    with running(folder, folder / "MUERTES.BRD") as terminal:
        terminal.keys("3", "9", "m", "4", "1").type(70).keys("1")
        terminal.keys("m", "4", "1").type(80).keys("1").shows("Total 5160221 70854")
    assert documents.read(folder / "MUERTES.BRD")[0]["datos"]["poblacion"][-1] == 25159
