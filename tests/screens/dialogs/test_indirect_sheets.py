"""What the dialogs of menu 2 and of the Gompertz model show beside their questions."""

import pytest

from tests.screens.dialogs.keystrokes import start_new


@pytest.mark.parametrize(
    ("extension", "answers"),
    [("FAD", ["20-29"]), ("FBD", ["20-29"]), ("GRD", ["nacidos", "totales"])],
)
def test_the_answers_in_view_are_not_cut(terminal, extension, answers):
    start_new(terminal, extension).shows("Origen de los nacimientos")
    box = [line.split("│")[1] for line in terminal.text.splitlines() if line.count("│") == 2]
    assert set(answers) <= {line.split()[-1] for line in box}


def test_the_grid_of_deaths_says_how_to_change_its_open_group(terminal):
    start_new(terminal, "BRD").shows("para otro grupo abierto, pegue la tabla con sus edades")
    rows = [f"{age}-{age + 4}\t{9000 - 100 * age}\t50" for age in range(0, 70, 5)]
    terminal.paste("\n".join(["Edad\tPoblación\tDefunciones", *rows, "70 y más\t900\t90"]))
    terminal.shows("70 y más")
    assert "75-79" not in terminal.text
