"""The questions that name another data file."""

import shutil

import pandem
from tests.screens.dialogs.keystrokes import start_new
from tests.support.terminal import F2


def _ask_for_the_initial_table(terminal):
    return start_new(terminal, "PMD").keys("2").type("", "", "", "").keys("2")


def test_a_life_table_is_named_without_its_extension(terminal, folder):
    _ask_for_the_initial_table(terminal).type("chile").shows("CHILE.TMD", "Número de quinquenios")
    terminal.type(1, 2020).keys("1").type(83).keys("2", "7", "4", F2, "9")
    assert 'archivo = "CHILE.TMD"' in (folder / "Año.PMD").read_text("utf-8")


def test_a_name_that_two_files_share_asks_for_the_extension(terminal, folder):
    shutil.copy(folder / "MODELO.MTD", folder / "CHILE.MTD")
    _ask_for_the_initial_table(terminal).type("chile").shows("CHILE.MTD o CHILE.TMD")
    terminal.type("CHILE.TMD").shows("Número de quinquenios")


def test_a_file_of_groups_is_named_without_its_extension(terminal):
    start_new(terminal, "PGD").keys("2").type("morfe2", 1985, 1995).keys(F2, "9")
    assert pandem.process("Año.PGD").table("totales")


def test_a_cohort_is_named_without_its_extension(terminal):
    start_new(terminal, "RSD").keys("3").type("cohortpf").shows("Número de mujeres")
