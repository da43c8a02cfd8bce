"""Text that scrolls both ways: help, messages and listings."""

from collections.abc import Sequence
from functools import partial

from screens.widgets.base import BACK, Command, Line, Screen, wrapped

_SIDEWAYS = 10


class Pager(Screen):
    """Any key that is not a command leaves it, as in the manual."""

    def __init__(self, texts: Sequence[str], help: str = "") -> None:
        self.texts, self.help = texts, help
        self.top = self.left = 0
        self._rows, self._columns = 18, 80

    def _scroll(self, down: int, across: int = 0) -> None:
        widest = max(map(len, self.texts), default=0)
        self.top = max(0, min(self.top + down, len(self.texts) - self._rows))
        self.left = max(0, min(self.left + across, widest - self._columns))

    def own_commands(self) -> list[Command]:
        scroll = self._scroll
        return [
            Command(("down",), "Flechas, AvPág: mover", partial(scroll, 1)),
            Command(("up",), "", partial(scroll, -1)),
            Command(("right",), "", partial(scroll, 0, _SIDEWAYS)),
            Command(("left",), "", partial(scroll, 0, -_SIDEWAYS)),
            Command(("pagedown",), "", partial(scroll, self._rows - 1)),
            Command(("pageup",), "", partial(scroll, 1 - self._rows)),
            Command(("home",), "", partial(scroll, -len(self.texts), -self.left)),
            Command(("end",), "", partial(scroll, len(self.texts))),
        ]

    def commands(self) -> list[Command]:
        leave = Command(("escape",), "Otra tecla: continuar", lambda: self.finish(BACK))
        return [*self.own_commands(), *self.extra_commands, leave]

    def other_key(self, key: str) -> None:
        self.finish(BACK)

    def drawn(self, rows: range, columns: slice) -> list[Line]:
        return [[("", self.texts[row][columns])] for row in rows]

    def lines(self, width: int, height: int) -> list[Line]:
        self._rows, self._columns = height - 1, width
        self._scroll(0)
        rows = range(self.top, min(self.top + self._rows, len(self.texts)))
        lines = self.drawn(rows, slice(self.left, self.left + width))
        status = [f"líneas {rows.start + 1}-{rows.stop} de {len(self.texts)}"]
        status = status if len(rows) < len(self.texts) else []
        if self.left:
            status.append("< hay más a la izquierda")
        if any(len(self.texts[row]) > self.left + width for row in rows):
            status.append("hay más a la derecha >")
        padding: list[Line] = [[]] * (self._rows - len(lines))
        return [*lines, *padding, [("italic", "   ".join(status).rjust(width - 1))]]


class Note(Pager):
    """Prose, wrapped to the screen."""

    def __init__(self, text: str, help: str = "") -> None:
        super().__init__([], help)
        self.text = text

    def lines(self, width: int, height: int) -> list[Line]:
        self.texts = [f" {line}" for line in wrapped(self.text, min(width, 100) - 2)]
        return super().lines(width, height)
