"""The file picker, the working folder and the mouse."""

import os
from pathlib import Path

import pytest

from pandem.catalogue import CATALOGUE
from screens.bursts import Keyboard
from screens.mouse import fragment
from screens.session import Session
from screens.widgets.base import clickable
from tests.support.terminal import DOWN, ENTER, F2, F9, TAB, WHEEL_DOWN, running


@pytest.fixture
def downloads(folder):
    path = Path.home() / "Descargas"
    path.mkdir()
    (path / "Perú 2017.FAD").write_bytes((folder / "PF.FAD").read_bytes())
    return path


def test_tab_completes_a_path_and_the_file_is_then_recent(terminal, folder, downloads):
    terminal.keys("213", "~/desc", TAB).shows("Perú 2017.FAD").keys("peru", TAB, ENTER)
    terminal.keys("9").shows("1.0907")
    with running(folder) as later:
        later.keys("213").shows("Perú 2017.FAD reciente").keys(DOWN, ENTER, "9").shows("1.0907")


def test_typing_narrows_the_list_and_clicks_walk_the_folders(terminal, folder):
    (folder / "censos").mkdir()
    terminal.keys("213").shows("censos", "PF.FAD").click("censos")
    assert "PF.FAD" not in terminal.text
    terminal.click(f" ..{os.sep}").keys("p")
    assert "censos" not in terminal.text
    terminal.keys(WHEEL_DOWN).shows("> PF.FAD").click("PF.FAD").keys("9").shows("1.0907")


def test_a_bare_name_saves_a_file_even_if_a_folder_has_it(terminal, folder):
    (folder / "censo").mkdir()
    terminal.keys("212").type("PF").keys("2", F2, "2").type("censo")
    assert (folder / "censo.FAD").is_file()


def test_the_working_folder_can_be_changed(terminal, downloads):
    terminal.keys("9").type("nada").shows("No existe la carpeta").keys("\x15")
    terminal.type("~/Descargas", "").shows("MENÚ PRINCIPAL")
    terminal.keys("213").type("Perú 2017").keys("9").shows("1.0907")


def test_a_click_on_a_screen_that_is_gone_does_nothing(folder):
    session = Session(CATALOGUE, folder)
    keyboard, drawn = Keyboard(session, lambda action: action()), session.screen
    keyboard.click(drawn, "2")
    section = session.screen
    keyboard.click(drawn, "2")
    assert session.screen is section is not drawn


def test_f9_leaves_the_mouse_to_the_terminal(terminal):
    reporting = 1000 << 5  # how the emulator notes that private mode
    assert reporting in terminal.display.mode
    assert reporting not in terminal.keys(F9).shows("selecciona texto").display.mode
    assert reporting in terminal.keys(F9).display.mode


@pytest.mark.parametrize("key", [" ", "]", "click:3", "enter"])
def test_no_key_leaks_into_a_style(key):
    assert fragment(clickable("bold", key), "x", print)[0].split() == ["bold"]
