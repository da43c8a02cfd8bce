"""The program's state: takes keys, drives the flows, and draws the whole screen."""

from pathlib import Path

from prompt_toolkit.utils import get_cwidth

from datafiles.entries import Catalogue
from routines.core.text import printable
from screens.context import Context
from screens.drafts import Drafts
from screens.flows.main import main_flow
from screens.widgets.base import Command, Line, Screen, Signal, paragraph
from screens.widgets.pager import Note, Pager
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
        self._typed_ahead: list[str] = []
        self._show(next(self._flow))
        self.advance()

    @property
    def busy(self) -> bool:
        return isinstance(self.screen, Working) and not self.ended

    def _show(self, screen: Screen) -> None:
        context = self.context
        self.screen, screen.answer = screen, Signal.PENDING
        if not isinstance(screen, Working) and (context.error or context.news):
            screen.notice_is_error = bool(context.error or screen.notice)
            screen.notice = " ".join(filter(None, (context.news, context.error, screen.notice)))
            context.error = context.news = ""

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
            self.screen.notice, self.screen.notice_is_error = "", True
            self.screen.press(key)

    def press(self, key: str) -> None:
        self._take(key)
        self.advance()

    def paste(self, text: str) -> None:
        if not self._help:
            self.screen.notice, self.screen.notice_is_error = "", True
            self.screen.paste(text.replace("\r\n", "\n").replace("\r", "\n"))
            self.advance()

    def interrupt(self) -> None:
        """Lets running work clean up after itself."""
        if isinstance(self.screen, Working):
            self.screen.cancel()
            self.screen.wait(5)

    def _key_lines(self, screen: Screen, width: int) -> list[Line]:
        asking = [] if self._help else [Command(("f1",), "F1 ayuda", self._open_help)]
        rows = [""]
        for command in (command for command in (*screen.commands(), *asking) if command.shown):
            if rows[-1] and len(rows[-1]) + len(command.shown) + 3 > width:
                rows.append("")
            rows[-1] += f"{' | ' if rows[-1] else ' '}{command.shown}"
        return [[("reverse", row.ljust(width))] for row in rows]

    def _title_line(self, width: int) -> Line:
        name = f"{self.context.file_name[-30:]} "
        title = f" PANDEM   {self.context.title}"[: width - len(name) - 1]
        return [("reverse bold", title.ljust(width - len(name)) + name)]

    def lines(self, width: int, height: int) -> list[Line]:
        if width < SMALLEST[0] or height < SMALLEST[1]:
            small = f"La terminal mide {width}x{height}. Agrándela a 80x24, o salga con Ctrl-C."
            return paragraph(small, max(width, 10))
        screen = self._help or self.screen
        keys = self._key_lines(screen, width)
        text = screen.message()
        style = "class:error" if screen.notice_is_error else "bold"
        message = paragraph(text, width, style)
        if len(message) > _MOST_MESSAGE_LINES:
            message = [*message[: _MOST_MESSAGE_LINES - 1], [(style, " (...)")]]
        top = [self._title_line(width), *([] if isinstance(screen, Pager) else [[]])]
        room = height - len(top) - len(keys) - len(message)
        body = screen.lines(width, room)[:room]
        padding: list[Line] = [[]] * (room - len(body))
        lines = [*top, *body, *padding, *message, *keys]
        return [_cropped(line, width) for line in lines]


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
