"""Seeded monkeys: no sequence of keys may crash the program or trap its user."""

import os
import random
import re

import pytest

from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from routines.projections.repsim import inputs as repsim
from screens.choosing.browser import Browser
from screens.flows import main
from screens.session import Session
from screens.widgets.grid import GridScreen
from screens.widgets.menu import Menu
from screens.widgets.question import Question
from tests.support import ODD_VALUES, ONE_OF_EACH, with_odd_value

NAMED = [
    *["up", "down", "left", "right", "tab", "s-tab", "home", "end", "pageup", "pagedown"],
    *["backspace", "delete", "escape", "c-z", "c-u", "f1", "f2", "f3", "f4", "f7", "f8"],
    *["f5", "/", " ", "m", "n", "i", "d"],
]
WORDS = ["0", "1", "2", "5", "15", "80", "0,5", "0.05", "70", "1.234", "-3", "2000", "2020", "x", "", "1e300", "ñ", "2000: 1; 2010: 2", "3 - 0.1 x"]  # fmt: skip
PASTES = ["1\t2\n3\t4\n", "edad\thombres\n0-4\t5\n5+\t6\n", "\x1b[31m\t=1\n\n", "15-19\t1.234\n20-24\t2\n", "a"]  # fmt: skip
SIZES = [(80, 24)] * 6 + [(60, 16), (132, 50), (20, 5)]
ROUNDS = int(os.environ.get("MONKEY_ROUNDS", "1"))


def next_keys(screen, chance):
    """Mostly keys that lead somewhere, so that the monkey gets deep into the dialogs."""
    luck = chance.random()
    if luck < 0.2:
        return [chance.choice(NAMED)]
    if isinstance(screen, Menu):
        return [
            chance.choice(
                [*(o.key for o in screen.options if o.key not in ("", "0")), "enter", "enter"]
            )
        ]
    if isinstance(screen, Browser) and luck < 0.8:
        files = [row for row, item in enumerate(screen.items) if not item.is_folder]
        return [f"click:{chance.choice(files or [0])}"]
    if isinstance(screen, GridScreen) and screen.confirming:
        return [chance.choice("122")]
    if isinstance(screen, Question | GridScreen | Browser):
        return ["enter"] if luck < 0.65 else [*chance.choice(WORDS), "enter"]
    return [chance.choice(["enter", *"gemchaGEMdit/ "])]


def clicks(session):
    styles = (style for line in session.lines(80, 24) for style, _ in line)
    return [key for style in styles for key in re.findall(r"\[press=(.+?)\]", style)]


def press(session, key, size=(80, 24)):
    session.press(key)
    session.advance(None)
    # The monkey saves files, so it must never leave the test's own folder.
    browser, home = session.screen, session.context.folder
    if isinstance(browser, Browser) and not browser.listed.is_relative_to(home):
        browser.press("c-u")
        browser.go(home)
    if not session.ended:
        lines = session.lines(*size)
        assert len(lines) == size[1] or size[0] < 60
        for line in lines:
            text = "".join(piece for _, piece in line)
            assert len(text) <= size[0] and text.isprintable()


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("start", ["", "1", "2"])
@pytest.mark.parametrize("entry", CATALOGUE.entries, ids=lambda entry: entry.name)
def test_random_keys_never_crash_or_trap(folder, monkeypatch, entry, start, seed):
    monkeypatch.setattr(repsim, "MOST_WOMEN", 2020)
    for path in folder.glob("*.RSD"):
        documents.save(path, CATALOGUE.named("repsim"), documents.read(path)[0] | {"mujeres": 20})
    (folder / "t.csv").write_text("zona,edad,hombres,qx\nA,0,5,.1\nA,5,6,.1\nB,0,x,.2\n")
    monkeypatch.setattr(main, "_change_folder", lambda context: iter(()))
    (folder / "censos").mkdir()
    chance = random.Random(f"{entry.name} {start} {seed}")
    session = Session(CATALOGUE, folder)
    for key in entry.keys + start:
        press(session, key)
    for _ in range(150):
        if chance.random() < 0.03:
            session.paste(chance.choice(PASTES))
            session.advance(None)
        marked = clicks(session) if chance.random() < 0.1 and not session.ended else []
        for key in [chance.choice(marked)] if marked else next_keys(session.screen, chance):
            if not session.ended:
                press(session, key, chance.choice(SIZES))
    for _ in range(400):
        if session.ended or getattr(session.screen, "prompt", "").startswith("MENÚ PRINCIPAL"):
            break
        # Esc never discards what was typed: from this question it goes back to the sheet.
        asks = getattr(session.screen, "prompt", "").startswith("Hay cambios sin calcular")
        press(session, "2" if asks else "escape")
    else:
        pytest.fail("Esc does not lead back to the main menu")
    for key in ("escape", "0"):
        if not session.ended:
            press(session, key)
    assert session.ended


@pytest.mark.parametrize("seed", range(4 * ROUNDS))
@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_file_with_an_odd_value_can_be_opened_to_mend_it(tmp_path, name, seed):
    chance = random.Random(f"{name} {seed}")
    routine, document = with_odd_value(name, chance, chance.choice(ODD_VALUES[1:]))
    entry = CATALOGUE.named(routine)
    path = tmp_path / f"X.{entry.data_extension}"
    documents.save(path, entry, document)
    session = Session(CATALOGUE, tmp_path, path)
    for key in ["2", "f2", *chance.choices(["enter", "enter", "down", "escape", "f2"], k=40)]:
        if not session.ended:
            press(session, key)
