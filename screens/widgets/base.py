"""What every screen has: lines to draw, commands, and an answer once it is done."""

import textwrap
from collections.abc import Callable, Generator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar

Line = list[tuple[str, str]]
"""Pieces of text, each after its style."""
CURSOR = ("[SetCursorPosition]", "")


def clickable(style: str, key: str) -> str:
    """The style of text on which a click presses a key: a real one, or one such as "click:3"."""
    return f"{style} [press={key}]"


class Signal(Enum):
    PENDING = auto()
    BACK = auto()


BACK = Signal.BACK


class Command(NamedTuple):
    """One registration serves the key and the bottom line."""

    keys: tuple[str, ...]
    shown: str
    """As the bottom line says it; empty to leave it out."""
    action: Callable[[], object]


class Screen:
    help = ""
    notice = ""
    """A message that stays until the next key."""
    notice_is_error = True
    takes_tables = False
    is_decisive = False
    """Whether its answer saves, replaces or discards: no burst of keys may give it."""
    answer: Any = Signal.PENDING
    extra_commands: Sequence[Command] = ()

    def lines(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def own_commands(self) -> list[Command]:
        return []

    def commands(self) -> list[Command]:
        back = Command(("escape",), "Esc atrás", lambda: self.finish(BACK))
        offered = [*self.own_commands(), *self.extra_commands]
        return offered if any("escape" in command.keys for command in offered) else [*offered, back]

    def explanation(self) -> str:
        return self.help

    def message(self) -> str:
        return self.notice

    def finish(self, answer: object) -> None:
        self.answer = answer

    def offer(self, keys: Sequence[str], shown: str, answer: object) -> None:
        """Adds a command that ends the screen with this answer."""
        command = Command(tuple(keys), shown, lambda: self.finish(answer))
        self.extra_commands = [*self.extra_commands, command]

    def press(self, key: str) -> None:
        command = next((command for command in self.commands() if key in command.keys), None)
        if command:
            command.action()
        else:
            self.other_key(key)

    def other_key(self, key: str) -> None:
        """A key that no command takes: a character, or a name such as "home"."""

    def paste(self, text: str) -> None:
        """Text from the clipboard."""


Answer = TypeVar("Answer")
Flow = Generator[Screen, Any, Answer]


def wrapped(text: str, width: int) -> list[str]:
    """Keeps the text's own line breaks, and hangs the rest of an item under its start."""
    lines = []
    for line in text.split("\n"):
        indent = len(line) - len(line.lstrip("- "))
        lines += textwrap.wrap(line, width, subsequent_indent=" " * min(indent, 8)) or [""]
    return lines


def paragraph(text: str, width: int, style: str = "") -> list[Line]:
    return [[(style, f" {line}")] for line in wrapped(text, width - 2)] if text else []


def window(selected: int, first: int, count: int, room: int) -> range:
    """The rows to show: as they were, moved just enough to hold the selected one."""
    room = max(room, 1)
    first = max(0, min(max(first, selected - room + 1), selected, count - room))
    return range(first, min(count, first + room))
