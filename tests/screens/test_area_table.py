"""The table of areas, on plain rows."""

import math
import random

from routines.core.report import Column
from screens.widgets.area_table import OPEN, AreaTable, Rows, State
from screens.widgets.base import BACK, Signal

NAMES = ["Zona 10", "Ñuñoa", "zona 2", "Ancud"]


def table():
    figures = [Column("e0", "e(0)", [70.0, math.nan, 81.5, 9.0], 1)]
    states = [State.SOUND, State.REFUSED, State.WARNED, State.SOUND]
    return AreaTable(Rows([Column("comuna", "comuna", NAMES)], figures, states), "", "")


def after(screen, *keys):
    for key in keys:
        screen.press(key)
    return [screen.rows.name(row) for row in screen.visible]


def texts(screen, width=80, height=20):
    return ["".join(text for _, text in line) for line in screen.lines(width, height)]


def test_figures_sort_as_numbers_and_a_missing_one_stays_last():
    screen = table()
    assert after(screen, "o") == ["zona 2", "Zona 10", "Ancud", "Ñuñoa"]
    assert after(screen, "o") == ["Ancud", "Zona 10", "zona 2", "Ñuñoa"]


def test_names_sort_without_case_or_accents_and_by_their_numbers():
    assert after(table(), "left", "left", "o") == ["Ancud", "Ñuñoa", "zona 2", "Zona 10"]


def test_a_search_takes_the_letters_of_commands_and_ignores_accents():
    assert after(table(), "/", *"NUNO") == ["Ñuñoa"]


def test_filter_search_and_order_work_together():
    screen = table()
    assert after(screen, "f") == ["Ñuñoa", "zona 2"]
    assert after(screen, "o") == ["zona 2", "Ñuñoa"]
    assert after(screen, "/", "z", "enter", "enter") == ["zona 2"]
    assert (screen.answer, screen.row) == (OPEN, 2)


def test_escape_shows_all_and_keeps_the_area_before_it_leaves():
    screen = table()
    assert after(screen, "/", *"anc", "enter", "escape") == NAMES
    assert (screen.answer, screen.row) == (Signal.PENDING, 3)
    after(screen, "escape")
    assert screen.answer is BACK


def test_nothing_opens_when_nothing_matches():
    screen = table()
    after(screen, "/", "x", "enter", "enter")
    assert screen.answer is Signal.PENDING
    assert " Nada coincide con la búsqueda." in texts(screen)


def test_any_keys_leave_the_cursors_cell_whole_and_on_the_screen():
    chance = random.Random(1)
    names = [Column(key, key, [f"{'larga ' * 9}{n}" for n in range(60)]) for key in "ab"]
    figures = [
        Column(f"c{n}", f"cifra {n}", [chance.uniform(-9e6, 9e6) for _ in range(60)], 3)
        for n in range(12)
    ]
    screen = AreaTable(Rows(names, figures, [State(n % 3) for n in range(60)]), "Título", "")
    keys = ["up", "down", "pagedown", "end", "home", "left", "right", "right", "o", "f"]
    for key in chance.choices(keys, k=400):
        screen.press(key)
        width = chance.choice([60, 80, 120])
        lines = texts(screen, width, 12)
        assert len(lines) <= 12
        assert max(map(len, lines)) <= width
        (line,) = (line for line in lines if line.startswith(">"))
        if screen.column in figures:
            assert f" {screen.column.values[screen.row]:.3f} " in line
