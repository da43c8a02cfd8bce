"""What stays in view around a question: the earlier answers, the step, and a line of help."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple
from weakref import WeakKeyDictionary

from prompt_toolkit.utils import get_cwidth

from screens.widgets.base import Line, Screen, paragraph, window
from screens.widgets.menu import Menu
from screens.widgets.question import Question

_QUESTION_WIDTH, _GRID_WIDTH = 49, 80
_NARROWEST_PANEL, _WIDEST_PANEL = 31, 56


class Row(NamedTuple):
    name: str
    answer: str
    key: str = ""


class Surroundings(NamedTuple):
    trail: Sequence[str]
    """The parts that lead to the question, such as a group."""
    rows: Sequence[Row]
    position: int
    step: str
    """'Paso 6 de 8'."""
    grid_width: int


AROUND: WeakKeyDictionary[Screen, Surroundings] = WeakKeyDictionary()
"""Walks put each screen's here, so that no kind of screen needs to know of them."""


def _panel_width(screen: Screen, around: Surroundings, width: int) -> int:
    """Zero if the screen needs the room."""
    is_small = isinstance(screen, Menu | Question)
    spare = width - (_QUESTION_WIDTH if is_small else max(_GRID_WIDTH, around.grid_width))
    wanted = min(max(width * 3 // 8, _NARROWEST_PANEL), _WIDEST_PANEL, spare)
    return wanted if wanted >= _NARROWEST_PANEL else 0


def help_lines(help: str, width: int, room: int) -> list[Line]:
    """After a blank line, as many of the help's first sentences as fit."""
    sentences = re.split(r"(?<=\.) (?=[A-ZÁÉ«])", help.split("\n\n")[0])
    for count in range(len(sentences), 0, -1):
        lines = paragraph(" ".join(sentences[:count]), min(width, 100), "italic")
        if len(lines) < room:
            return [[], *lines]
    return []


def beside(left: Sequence[Line], width: int, right: Sequence[Line]) -> list[Line]:
    blank: Line = [("", " " * width)]
    return [[*(one or blank), *(other or ())] for one, other in zip_longest(left, right)]


def _strip(around: Surroundings, width: int) -> Line:
    """The step and the latest answers, in one line."""
    earlier = [f"  |  {r.name}: {r.answer}" for r in around.rows[: around.position] if r.answer]
    while earlier and get_cwidth(around.step + "".join(earlier)) >= width:
        earlier.pop(0)
    return [("bold", f" {around.step}"), ("", "".join(earlier))]


def surrounded(screen: Screen, around: Surroundings, width: int, height: int) -> list[Line]:
    """The first line is the one that other screens leave blank, so a grid loses no row."""
    taken = _panel_width(screen, around, width)
    body = screen.lines(width - taken, height - 1)[: height - 1]
    body += help_lines(screen.help, width - taken, min(height - 1 - len(body), 6 if taken else 3))
    if not taken:
        return [_strip(around, width), *body]
    from screens.widgets.panel import panel  # rich is slow to load

    shown = window(around.position, 0, len(around.rows), height - 2)
    left = panel("Respuestas", tuple(around.rows), shown, around.position, taken)
    return beside(left, taken, [[("bold", f" {around.step}")], *body])
