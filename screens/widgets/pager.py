"""Text that scrolls both ways: help, messages and listings."""

from collections.abc import Sequence
from functools import partial

from screens.widgets.base import BACK, Command, Line, Screen, wrapped

SIDEWAYS = 10
_LEAVING = ("escape", "enter", "q", "Q", "0")


class Pager(Screen):
    """A stray key does not close it."""

    def __init__(self, texts: Sequence[str], help: str = "") -> None:
        self.texts, self.help = texts, help
        self.top = self.left = 0
        self._rows, self._columns = 18, 80

    def _scroll(self, down: int, across: int = 0) -> None:
        widest = max(map(len, self.texts), default=0)
        self.top = max(0, min(self.top + down, len(self.texts) - self._rows))
        self.left = max(0, min(self.left + across, widest - self._columns))

    def _page(self, direction: int) -> None:
        self._scroll(direction * (self._rows - 1))

    def own_commands(self) -> list[Command]:
        scroll = self._scroll
        return [
            Command(("down",), "Espacio avanza", partial(scroll, 1)),
            Command(("up",), "", partial(scroll, -1)),
            Command(("right",), "", partial(scroll, 0, SIDEWAYS)),
            Command(("left",), "", partial(scroll, 0, -SIDEWAYS)),
            Command(("pagedown", " "), "", partial(self._page, 1)),
            Command(("pageup",), "", partial(self._page, -1)),
            Command(("home",), "", partial(scroll, -len(self.texts), -self.left)),
            Command(("end",), "", partial(scroll, len(self.texts))),
        ]

    def commands(self) -> list[Command]:
        leave = Command(_LEAVING, "Esc salir", lambda: self.finish(BACK))
        return [*self.own_commands(), *self.extra_commands, leave]

    def _status(self, rows: range, more_left: bool, more_right: bool) -> str:
        status = [f"líneas {rows.start + 1}-{rows.stop} de {len(self.texts)}"]
        status = status if len(rows) < len(self.texts) else []
        if more_left:
            status.append("< hay más a la izquierda")
        if more_right:
            status.append("hay más a la derecha >")
        return "   ".join(status)

    def lines(self, width: int, height: int) -> list[Line]:
        self._rows, self._columns = height - 1, width
        self._scroll(0)
        rows = range(self.top, min(self.top + self._rows, len(self.texts)))
        lines = [[("", self.texts[row][self.left : self.left + width])] for row in rows]
        more_right = any(len(self.texts[row]) > self.left + width for row in rows)
        status = self._status(rows, self.left > 0, more_right)
        padding: list[Line] = [[]] * (self._rows - len(lines))
        return [*lines, *padding, [("italic", status.rjust(width - 1))]]


class Note(Pager):
    """Prose, wrapped to the screen. Any key that is not a command goes on, as in the manual."""

    def __init__(self, text: str, help: str = "") -> None:
        super().__init__([], help)
        self.text = text

    def commands(self) -> list[Command]:
        down, *others = (
            command._replace(keys=tuple(key for key in command.keys if key != " "))
            for command in self.own_commands()
        )
        leave = Command(("escape",), "Otra tecla: continuar", lambda: self.finish(BACK))
        return [down._replace(shown="Flechas, AvPág: mover"), *others, *self.extra_commands, leave]

    def other_key(self, key: str) -> None:
        self.finish(BACK)

    def lines(self, width: int, height: int) -> list[Line]:
        self.texts = [f" {line}" for line in wrapped(self.text, min(width, 100) - 2)]
        return super().lines(width, height)
