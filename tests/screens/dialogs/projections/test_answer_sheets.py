"""What the projections' dialogs say of a file agrees with what it holds."""

import tomllib
from pathlib import Path

from tests.screens.dialogs.keystrokes import choose, start_new
from tests.support.terminal import END, ESC, F2


def test_seven_fertility_rates_left_alone_are_no_change(terminal, folder):
    before = (folder / "MEXICO.PGD").read_bytes()
    terminal.keys("32", "2").type("MEXICO").keys(F2).shows("solo en pantalla")
    assert (folder / "MEXICO.PGD").read_bytes() == before


def test_a_un_limit_shows_as_the_present_day_method(terminal):
    start_new(terminal, "PMD").keys("2").type("", "", "", "").keys("2").type("CHILE.TMD", 1, 2020)
    terminal.keys("1").type(83).keys("2", "7", "4", "1").shows("Método el actual")


def test_a_card_left_empty_is_not_counted_as_in_use(terminal):
    start_new(terminal, "RSD").keys("2").type(100, 1).keys("1").shows("24 tarjet")
    choose(terminal, "4200").keys("1", ESC, ESC).shows("24 tarjet", "(vacía)")


def test_a_note_tells_the_two_base_tables_apart(terminal):
    start_new(terminal, "GSD").type("").keys("3").type(1).keys("2", "3").type(100, 100, 1.7, "")
    terminal.keys("4").type(75, 81).keys("1", F2, END).shows("«mx de hombres», «mx de mujeres»")


def test_an_infant_mortality_beside_e0_is_shown_and_kept(terminal, folder):
    stored = Path(__file__).parents[3] / "datafiles" / "format_1" / "proyeccion-infantil.PGD"
    (folder / "INF.PGD").write_bytes(stored.read_bytes())
    terminal.keys("32", "2").type("INF", 2020, 2035, "", "", "")
    choose(terminal, "Sur").shows("1q0 hombres 0.015", "1q0 mujeres 0.012").keys(F2, F2, "1")
    terminal.shows("solo en pantalla")
    saved, before = (
        tomllib.loads(file.read_text("utf-8")) for file in (folder / "INF.PGD", stored)
    )
    assert saved["anio_final"] == 2035
    assert saved["grupos"] == before["grupos"]
