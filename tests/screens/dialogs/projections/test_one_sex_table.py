"""A life table of one sex, taken with key C to a projection's result."""

from pytest import approx

import pandem
from tests.support.terminal import ENTER, F2


def _up_to_the_mortality(terminal):
    terminal.keys("12", "3").type("CHILE").keys("9", "c", "2", "1", ENTER).type(2020, 2030)
    return terminal.type("", "", "", "").keys("2").type(1000, 1000, "", 1.5, "")


def test_the_missing_table_is_explained_and_comes_from_a_file(terminal):
    _up_to_the_mortality(terminal).shows("Falta la tabla de hombres").keys("3").type("LIMITE")
    terminal.keys(F2, "9").shows("PROYECCIÓN POR COMPONENTES")
    own = pandem.process("CHILE.PGD").table("tasas")[0]
    assert own["e0_mujeres"] == approx(82.32, abs=0.1)  # as in CHILE's own listing


def test_a_table_of_the_other_sex_is_called_so(terminal):
    _up_to_the_mortality(terminal).keys("3").type("CHILE").keys(F2)
    terminal.shows("es una tabla de mujeres; use una de hombres.")


def test_a_groups_own_page_does_not_repeat_its_name(terminal):
    _up_to_the_mortality(terminal).shows("│ TGF 1.5", "│ Hombres 1000")
