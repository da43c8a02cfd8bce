"""Bursts of keys, second windows and replaced files lose nothing."""

import subprocess
import sys
import threading

import pytest

from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from screens.bursts import Keyboard
from screens.choosing.deciding import decision
from screens.drafts import Drafts
from screens.session import Session
from screens.widgets.working import wait_for
from tests.support import ROOT
from tests.support.terminal import ENTER, F2, F5, running

COLUMN = ["3001", "2002", "1003", "1204", "1105", "961", "907"]


def new_grid(terminal, name="N"):
    return terminal.keys("211").type(name).keys("13")


def column_of(terminal, position=0):
    return list(terminal.program.session.screen.cells.values())[position]


def fill_grid(terminal):
    return terminal.paste("".join(f"{women}\t900\t90\n" for women in COLUMN))


@pytest.mark.parametrize("newline", ["\r", "\n", "\r\n"])
@pytest.mark.parametrize("last", [0, 1])
@pytest.mark.parametrize("cut", [0, 7])
def test_an_unmarked_column_fills_a_full_grid_and_answers_nothing(folder, newline, last, cut):
    before, text = (folder / "PF.FAD").read_bytes(), newline.join(COLUMN) + newline * last
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("2")
        while not terminal.program.session.screen.takes_tables:
            terminal.keys(ENTER)
        terminal.burst(text[:cut], text[cut:])
        assert column_of(terminal) == list(map(int, COLUMN))
    assert (folder / "PF.FAD").read_bytes() == before


@pytest.mark.parametrize("last", ["", "\r"])
def test_an_unmarked_row_fills_cells(terminal, last):
    new_grid(terminal).burst(f"30\t20\t10{last}")
    assert [column_of(terminal, position)[0] for position in range(3)] == [30, 20, 10]


def test_a_few_quick_keys_still_work(terminal):
    terminal.burst("211N\r13").burst("10\r").burst("20\r30\r").burst("40\r")
    assert column_of(terminal)[:5] == [10, 20, 30, 40, None]


def test_a_column_pasted_on_a_menu_does_nothing(terminal):
    terminal.burst("\r".join(COLUMN)).shows("MENÚ PRINCIPAL", "no hay una grilla")


def test_a_burst_does_not_answer_a_replacement(terminal):
    terminal.burst("211PF\r1").shows("Ya existe PF.FAD", "de golpe")
    terminal.burst("1\r").shows("Ya existe PF.FAD").keys("1")
    assert "Ya existe" not in terminal.text


def test_the_save_after_the_last_question_waits_for_a_deliberate_key(terminal, folder):
    before = (folder / "PF.FAD").read_bytes()
    fill_grid(terminal.keys("211").type("PF").keys("1", "13"))
    terminal.burst(ENTER * 30).shows("¿Grabar PF.FAD?")
    assert (folder / "PF.FAD").read_bytes() == before
    terminal.keys("1").shows("Se grabó PF.FAD")


def test_keys_typed_while_work_runs_do_not_decide(folder):
    done, answers = threading.Event(), []

    def flow():
        yield from wait_for("LEYENDO", done.wait)
        answers.append((yield decision("¿Reemplazar?", {True: "sí"}, "")))

    session = Session(CATALOGUE, folder)
    session._flow = flow()
    session._show(next(session._flow))
    keyboard = Keyboard(session, lambda action: action())
    keyboard.press("enter")
    done.set()
    session.advance(None)
    keyboard.resume()
    assert not answers
    keyboard.rest()
    keyboard.press("enter")
    assert answers == [True]


def test_a_replaced_file_can_be_brought_back(terminal, folder):
    before = (folder / "PF.FAD").read_bytes()
    terminal.keys("212").type("PF").keys("2", F2, "1")
    changed = (folder / "PF.FAD").read_bytes()
    assert changed != before
    with running(folder) as other:
        other.keys("213", "pf").shows("F5 versión anterior").keys(F5, "1").shows("Se recuperó")
    assert (folder / "PF.FAD").read_bytes() == before
    assert (folder / "PF.FAD.anterior").read_bytes() == changed
    assert documents.read(folder / "PF.FAD")


def test_two_windows_keep_their_own_drafts_of_one_file(folder):
    with running(folder) as first:
        program = new_grid(first).type(3487).program
        program.app.loop.call_soon_threadsafe(program.session.context.drafts.flush)
        first.keys("", "")
        with running(folder) as second:
            new_grid(second.shows("MENÚ PRINCIPAL")).type(9999)
        assert ["9999" in str(draft.document) for draft in Drafts(folder).found()] == [True]
    documents_left = [str(draft.document) for draft in Drafts(folder).found()]
    assert sorted("3487" in text for text in documents_left) == [False, True]


def test_a_killed_windows_draft_is_offered(folder):
    script = (
        "import sys, pathlib; from pandem.catalogue import CATALOGUE\n"
        "from screens.session import Session\n"
        "session = Session(CATALOGUE, pathlib.Path(sys.argv[1]))\n"
        "for key in [*'211N', 'enter', *'137']: session.press(key)\n"
        "session.context.drafts.flush(); print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, folder], cwd=ROOT, **pipes) as window:
        window.stdout.readline()
        assert Drafts(folder).found() == []
        window.kill()
    assert [draft.path.name for draft in Drafts(folder).found()] == ["N.FAD"]
