"""The program's state: takes keys, drives the flows, and draws the whole screen."""

from collections.abc import Sequence
from pathlib import Path

from prompt_toolkit.utils import get_cwidth

from datafiles.entries import Catalogue
from routines.core.text import printable
from screens.context import Context
from screens.drafts import Drafts
from screens.flows.main import main_flow
from screens.widgets.base import Command, Line, Screen, Signal, clickable, paragraph
from screens.widgets.pager import Note, Pager
from screens.widgets.surroundings import AROUND, surrounded
from screens.widgets.working import Working

SMALLEST = (60, 16)
_MOST_MESSAGE_LINES = 4
_GLANCE = 0.05
"""Seconds that work may take before its progress is shown."""


class Session:
    def __init__(self, catalogue: Catalogue, folder: Path, path: Path | None = None) -> None:
        self.context = Context(catalogue, folder, Drafts(folder))
        self.ended = False
        self._flow = main_flow(self.context, path)
        self._help: Screen | None = None
        self._news = ""
        self._typed_ahead: list[str] = []
        self._show(next(self._flow))
        self.advance()

    @property
    def busy(self) -> bool:
        return isinstance(self.screen, Working) and not self.ended

    def _show(self, screen: Screen) -> None:
        context = self.context
        self.screen, screen.answer = screen, Signal.PENDING
        if screen.is_decisive:
            self._typed_ahead.clear()  # those keys were typed before it could be seen
        if not isinstance(screen, Working) and (context.error or context.news):
            self._news = context.news
            if context.error:
                screen.notice_is_error = True
                screen.notice = f"{context.error} {screen.notice}".strip()
            context.error = context.news = ""

    def _forget_messages(self) -> None:
        self._news, self.screen.notice, self.screen.notice_is_error = "", "", True

    def advance(self, patience: float | None = _GLANCE) -> None:
        """Goes on for as long as screens have their answers."""
        while not self.ended:
            if isinstance(self.screen, Working):
                self.screen.wait(patience)
            if self.screen.answer is not Signal.PENDING:
                try:
                    self._show(self._flow.send(self.screen.answer))
                except StopIteration:
                    self.ended = True
            elif self._typed_ahead and not self.busy:
                self._take(self._typed_ahead.pop(0))
            else:
                return

    def _open_help(self) -> None:
        text = "\n\n".join(filter(None, (self.screen.explanation(), self.context.about)))
        self._help = Note(f"AYUDA\n\n{text}")

    def _take(self, key: str) -> None:
        if self._help:
            self._help.press(key)
            self._help = self._help if self._help.answer is Signal.PENDING else None
        elif key == "f1":
            self._open_help()
        elif self.busy and key != "escape":
            self._typed_ahead.append(key)
        else:
            self._forget_messages()
            self.screen.press(key)

    def press(self, key: str) -> None:
        self._take(key)
        self.advance()

    def paste(self, text: str) -> None:
        if not self._help:
            self._forget_messages()
            self.screen.paste(text.replace("\r\n", "\n").replace("\r", "\n"))
            self.advance()

    def interrupt(self) -> None:
        """Lets running work clean up after itself."""
        if isinstance(self.screen, Working):
            self.screen.cancel()
            self.screen.wait(5)

    def _key_lines(self, screen: Screen, width: int) -> list[Line]:
        asking = [] if self._help else [Command(("f1",), "F1 ayuda", self._open_help)]
        shown = [command for command in (*screen.commands(), *asking) if command.shown]
        return min((_key_rows(shown, gap, width) for gap in (" | ", "  ")), key=len)

    def _title_line(self, width: int, trail: Sequence[str]) -> Line:
        context, catalogue = self.context, self.context.catalogue
        name = f"{context.file_name[-30:]} "
        current = (entry for entry in catalogue.entries if entry.title == context.title)
        path = [*(catalogue.sections[entry.keys[0]] for entry in current), context.title, *trail]
        room = width - len(name) - 1
        while len(title := f" PANDEM   {' > '.join(path)}") > room and path[1:]:
            path.pop(0)
        return [("reverse bold", title[:room].ljust(room + 1) + name)]

    def _message_lines(self, screen: Screen, width: int) -> list[Line]:
        style = "class:error" if screen.notice_is_error else "bold"
        message = paragraph(screen.message(), width, style)
        if len(message) > _MOST_MESSAGE_LINES:
            message = [*message[: _MOST_MESSAGE_LINES - 1], [(style, " (...)")]]
        news = paragraph("" if self._help else self._news, width, "bold")
        return [*news[:_MOST_MESSAGE_LINES], *message]

    def lines(self, width: int, height: int) -> list[Line]:
        if width < SMALLEST[0] or height < SMALLEST[1]:
            small = f"La terminal mide {width}x{height}. Agrándela a 80x24, o salga con Ctrl-C."
            return paragraph(small, max(width, 10))
        screen = self._help or self.screen
        around = AROUND.get(screen)
        foot = [*self._message_lines(screen, width), *self._key_lines(screen, width)]
        room = height - 1 - len(foot)
        if isinstance(screen, Pager):
            body = screen.lines(width, room)
        elif around:
            body = surrounded(screen, around, width, room)
        else:
            body = [[], *screen.lines(width, room - 1)]
        padding: list[Line] = [[]] * (room - len(body))
        title = self._title_line(width, around.trail if around else ())
        return [_cropped(line, width) for line in (title, *body[:room], *padding, *foot)]


def _key_rows(commands: Sequence[Command], gap: str, width: int) -> list[Line]:
    rows: list[Line] = [[]]
    for command in commands:
        if rows[-1] and _width_of(rows[-1]) + len(gap + command.shown) > width:
            rows.append([])
        style = clickable("reverse", command.keys[0]) if command.keys else "reverse"
        rows[-1] += [("reverse", gap if rows[-1] else " "), (style, command.shown)]
    return [[*row, ("reverse", " " * (width - _width_of(row)))] for row in rows]


def _width_of(line: Line) -> int:
    return sum(get_cwidth(text) for _, text in line)


def _cropped(line: Line, width: int) -> Line:
    """No wider than the screen, and with nothing in it that a terminal would obey."""
    pieces = []
    for style, text in line:
        text = printable(text)[:width]
        while get_cwidth(text) > width:
            text = text[:-1]
        width -= get_cwidth(text)
        pieces.append((style, text))
    return pieces
