"""The matrix of migration, from its menu to one area's listing."""

import pytest

from tests.screens.dialogs.keystrokes import choose
from tests.support.terminal import DOWN, ENTER, F2


@pytest.fixture
def asked(terminal, folder):
    (folder / "flujos.csv").write_text("Antes,Sur,Este\nSur,900,30\nEste,20,400\n", "utf-8")
    return terminal.keys("731").type("m").type("flujos.csv")


def test_a_square_table_is_typed_in_and_browsed(asked):
    choose(asked, "el origen").keys(F2, "9").shows("migraron 50 personas")
    asked.keys("t", DOWN, ENTER).shows("Este", "400 30 20 10")
