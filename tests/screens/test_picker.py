"""The list that is searched by typing."""

import random
import time

from pandem.catalogue import CATALOGUE
from screens.session import Session
from screens.widgets.base import BACK, Signal
from screens.widgets.picker import Picker

AREAS = list(enumerate(["Lima", "San Martín", "ÁNCASH", "Martín de San Juan", "Cañete"]))
PINNED = [("sum", "La suma"), (None, "Todas")]


def picker(choices=AREAS, prompt="¿Qué área?", **options):
    return Picker(prompt, choices, "Ayuda", **options)


def numbered(count):
    return [(n, f"Región {n % 25}, distrito de Huánuco {n:06}") for n in range(count)]


def pressed(screen, *keys):
    for key in keys:
        screen.press(key)
    return screen


def drawn(screen):
    """Without styles, as a terminal with no colour shows it."""
    return ["".join(text for _, text in line).rstrip() for line in screen.lines(80, 21)]


def listed(screen):
    return [line[3:] for line in drawn(screen)[5:]]


def test_every_word_must_occur_in_any_order_case_or_accent():
    screen = pressed(picker(), *"MARTIN sán")
    assert listed(screen) == ["San Martín", "Martín de San Juan"] and " 2 de 5" in drawn(screen)
    assert pressed(screen, "down", "enter").answer == 3
    assert pressed(picker(), *"anc", "enter").answer == 2


def test_pinned_entries_are_on_top_until_something_is_typed():
    screen = picker(pinned=PINNED)
    assert listed(screen)[:3] == ["La suma", "Todas", "Lima"] and " 5 de 5" in drawn(screen)
    assert listed(pressed(screen, "l")) == ["Lima"]
    assert pressed(screen, "backspace", "down", "enter").answer is None


def test_keys_move_a_mark_that_stays_in_sight():
    screen = picker(numbered(100))
    page = len(listed(screen))
    moves = [("pagedown", page), ("down", page + 1), ("pageup", 1), ("end", 99), ("pagedown", 99)]
    for key, row in [*moves, ("up", 98), ("home", 0), ("pageup", 0), ("up", 99)]:
        marked = [line[-6:] for line in drawn(pressed(screen, key)) if line.startswith(" >")]
        assert marked == [f"{row:06}"]


def test_nothing_can_be_chosen_when_nothing_matches():
    screen = pressed(picker(pinned=PINNED), *"limax", "down", "end", "enter")
    assert screen.answer is Signal.PENDING and " 0 de 5" in drawn(screen)
    assert listed(screen) == ["Nada coincide con la búsqueda."]
    assert pressed(screen, "backspace", "enter").answer == 0
    assert listed(pressed(picker([]), "up", "enter")) == ["La lista está vacía."]


def test_escape_clears_the_search_and_then_goes_back():
    screen = pressed(picker(), *"lima", "escape")
    assert screen.answer is Signal.PENDING and len(listed(screen)) == 5
    assert pressed(screen, "escape").answer is BACK


def test_a_paste_is_searched_for_and_control_characters_are_never_drawn():
    screen = picker([(0, "Lima"), (1, "San\x1b[2J\nJuan\x9b\u202e")], "¿Cuál\x1b[31m?")
    screen.paste("juan\r\n\tsan\x07")
    assert all(line.isprintable() for line in drawn(screen))
    assert pressed(screen, "enter").answer == 1


def test_long_texts_leave_room_for_the_search_the_list_and_the_keys(tmp_path):
    session = Session(CATALOGUE, tmp_path)
    session.screen = picker([(n, "Distrito " * 30 + str(n)) for n in range(50)], "Elija. " * 900)
    session.press("end")
    lines = ["".join(text for _, text in line) for line in session.lines(80, 24)]
    assert len(lines) == 24 and "50 de 50" in "".join(lines) and "Esc atrás" in lines[-1]
    assert lines[-2].startswith(" > Distrito") and lines[-2].endswith("Distrito 49 ")


def test_any_typing_finds_what_a_plain_search_does():
    chance, plain = random.Random(1), str.maketrans("ÁñB", "anb")
    labels = ["".join(chance.choices("aÁnñbB", k=5)) for _ in range(15)]
    for _ in range(60):
        screen = picker(list(enumerate(labels)))
        for key in chance.choices([*"aÁñb ", "backspace", "left", "down"], k=10):
            words = pressed(screen, key).editor.text.translate(plain).split()
            found = [text for text in labels if all(w in text.translate(plain) for w in words)]
            assert listed(screen) == (found or ["Nada coincide con la búsqueda."])


def test_a_hundred_thousand_choices_stay_quick():
    choices, start = numbered(100_000), time.process_time()
    screen = picker(choices)
    for key in ["end", *["up"] * 300, *"huanuco 099998"]:
        drawn(pressed(screen, key))
    assert pressed(screen, "enter").answer == 99_998
    assert time.process_time() - start < 3
