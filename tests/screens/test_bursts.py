"""Typing gives the same figures however the keys are bunched, and unmarked pastes still land."""

import asyncio
import os
import random
import re
from copy import deepcopy

import pytest

from pandem.catalogue import CATALOGUE
from screens.bursts import Keyboard
from screens.drafts import Drafts
from screens.session import Session
from tests.screens.dialogs.test_every_dialog import SCRIPTS
from tests.screens.test_lost_work import COLUMN, column_of, fill_grid, new_grid
from tests.support.terminal import UP

ROUNDS = int(os.environ.get("MONKEY_ROUNDS", "1"))
FIGURES = list(map(int, COLUMN))


@pytest.fixture
def typed_in(folder, monkeypatch):
    """The document and the screen after these bursts. Drafts are only watched, not written."""
    forms = []
    monkeypatch.setattr(Drafts, "changed", lambda drafts, form: forms.append(form))

    async def type_all(bursts):
        session = Session(CATALOGUE, folder)
        keyboard = Keyboard(session, lambda action: action())
        for burst in bursts:
            for key in burst:
                (keyboard.type if len(key) == 1 else keyboard.press)(key)
            keyboard.rest()
            while session.busy:
                session.advance(None)
                keyboard.resume()
        return deepcopy(forms[-1].document), session.lines(80, 24)

    return lambda bursts: asyncio.run(type_all(bursts))


def splits(keys, chance):
    yield [keys]
    for usual_length in (2, 4, 8, 20, 60) * ROUNDS:
        cuts = [n for n in range(1, len(keys)) if chance.random() < 1 / usual_length]
        yield [keys[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]


def check_any_speed(typed_in, keys, chance):
    slowly = typed_in([[key] for key in keys])
    for bursts in splits(keys, chance):
        assert typed_in(bursts) == slowly, ["".join(burst) for burst in bursts]


@pytest.mark.parametrize("name", SCRIPTS)
def test_any_split_of_a_whole_dialog_gives_the_same_document(typed_in, name):
    entry = next(entry for entry in CATALOGUE.entries if entry.data_extension == name[-3:])
    keys = f"{entry.keys}1Año\r{SCRIPTS[name]}Censo de 1982\r"
    check_any_speed(typed_in, list(keys), random.Random(name))


@pytest.mark.parametrize("seed", range(10 * ROUNDS))
def test_any_split_of_wandering_in_a_grid_gives_the_same_document(typed_in, seed):
    chance, keys = random.Random(seed), list("211N\r13")
    moves = [*"\r\r\r\r\t\t\t", "up", "down", "left", "right", "s-tab", "c-z"]
    made = [""]
    for _ in range(16):
        keys += chance.choice(["", "0,5", *[str(chance.randrange(9000))] * 6])
        move = chance.choice(moves)
        # Tab, Enter and Tab again spell the rows of a table, which are taken as pasted.
        is_row = move == "\t" and re.search("\t\r+$", "".join(made))
        made.append("right" if is_row else move)
        keys += [*["x", "backspace"] * (chance.random() < 0.15), made[-1]]
    check_any_speed(typed_in, keys, chance)


def test_a_burst_from_the_middle_of_one_cell_to_the_middle_of_the_next(terminal):
    terminal.keys("241").type("N").keys("1", "6", "2").burst("59\r50").keys("0", "5", "\r")
    assert column_of(terminal)[:3] == [6259, 5005, None]


def test_a_line_end_cut_between_two_reads_is_one_enter(terminal):
    new_grid(terminal).burst("10\r", "\n20\r\n")
    assert column_of(terminal)[:3] == [10, 20, None]


def test_a_corrected_cell_and_its_continue_are_not_two_cells(typed_in):
    start = "211N\r13" + "".join(f"{n}\r" for n in [*COLUMN, *[900] * 7, *[90] * 7]) + "1"
    document, _ = typed_in([*start, ["up"], "77\r2"])
    assert document["datos"]["nacimientos"][-2:] == [77, 90]


@pytest.mark.parametrize("rows", [2, 3, 7])
def test_a_short_unmarked_column_goes_over_a_full_one_and_says_so(terminal, rows):
    values = [4001, 2999, 1998, 1997, 1996, 1995, 1994][:rows]
    fill_grid(new_grid(terminal)).burst("".join(f"{value}\r" for value in values))
    assert column_of(terminal.shows("como pegadas")) == [*values, *FIGURES[rows:]]


@pytest.mark.parametrize("total", [11283, 9283])
def test_a_row_too_many_does_not_replace_the_last_cell(terminal, total):
    new_grid(terminal).type(*COLUMN, *[900] * 7).burst("90\r" * 7 + f"{total}\r")
    assert column_of(terminal.shows("más cifras de las que caben"), 2) == [90] * 7


def test_a_column_too_long_for_the_rows_below_is_refused(terminal):
    fill_grid(new_grid(terminal)).keys("\x1b[6~", UP, UP).burst("\r".join(COLUMN))
    assert column_of(terminal.shows("caben"))[-2:] == FIGURES[-2:]


def test_an_unmarked_column_with_thousands_is_asked_about(terminal):
    new_grid(terminal).burst("3.001\r2.002\r987\r").shows("es ambiguo").keys("1")
    assert column_of(terminal)[:3] == [3001, 2002, 987]


def test_unmarked_rows_whose_first_digit_came_alone(terminal):
    new_grid(terminal).keys("3").burst("0\t20\r31\t21\r32\t22\r")
    assert [column_of(terminal, n)[:2] for n in (0, 1)] == [[30, 31], [20, 21]]


@pytest.mark.parametrize("text", ["1\t2\r3\t4\r", "edad;n\r0;1\r5;2\r10;3\r"])
def test_unmarked_rows_answer_no_question(terminal, text):
    terminal.keys("211").burst(text).shows("no hay una grilla", "nombre de archivo")
