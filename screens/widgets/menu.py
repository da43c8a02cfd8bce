"""A menu that acts on its key at once, and ignores any other."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain, repeat
from typing import Any, NamedTuple

from screens.widgets.base import BACK, Command, Line, Screen, clickable, paragraph, window, wrapped

_KEYS = "123456789abcdefghijklmnopqrstuvwxyz"


class Option(NamedTuple):
    key: str
    label: str
    value: Any


def numbered(pairs: Iterable[tuple[Any, str]]) -> list[Option]:
    """Digits, then letters; any further options are reached with the arrows."""
    keys = chain(_KEYS, repeat(""))
    return [Option(key, label, value) for key, (value, label) in zip(keys, pairs, strict=False)]


class Menu(Screen):
    waits = False
    """Whether an option's key only marks it, and Enter accepts."""

    def __init__(
        self,
        prompt: str,
        options: Sequence[Option],
        help: str,
        *,
        current: object = None,
        heading: str = "Para",
    ) -> None:
        self.prompt, self.options, self.help, self.heading = prompt, options, help, heading
        values = [option.value for option in options]
        usual = int(values[0] is BACK and len(values) > 1)
        self.selected = values.index(current) if current in values else usual
        self._first = 0

    @property
    def value(self) -> Any:
        return self.options[self.selected].value

    def _move(self, rows: int) -> None:
        self.selected = (self.selected + rows) % len(self.options)

    def _jump(self, rows: int) -> None:
        self.selected = min(max(self.selected + rows, 0), len(self.options) - 1)

    def own_commands(self) -> list[Command]:
        shown = "Número o flechas, y Enter" if self.waits else "Número, o flechas y Enter"
        return [
            Command(("enter",), f"{shown}: elegir", lambda: self.finish(self.value)),
            Command(("up", "s-tab"), "", partial(self._move, -1)),
            Command(("down", "tab"), "", partial(self._move, 1)),
            Command(("pageup",), "", partial(self._jump, -10)),
            Command(("pagedown",), "", partial(self._jump, 10)),
            Command(("home",), "", partial(self._jump, -len(self.options))),
            Command(("end",), "", partial(self._jump, len(self.options))),
        ]

    def other_key(self, key: str) -> None:
        for row, option in enumerate(self.options):
            if key.lower() in (option.key, f"click:{row}"):
                self.selected = row
                if not (self.waits and key.lower() == option.key):
                    self.finish(option.value)
                return
        if key == "0":
            self.finish(BACK)

    def lines(self, width: int, height: int) -> list[Line]:
        prompt = paragraph(self.prompt, width, "bold")
        lines = [*prompt, []] if prompt else []
        for row, text in enumerate(wrapped(self.heading, max(width - 13, 10)) or [""]):
            lines.append([("", f"   {'' if row else 'Ingrese':<9}{text}")])
        labels = [wrapped(option.label, max(width - 14, 10)) for option in self.options]
        room = height - len(lines)
        fits = sum(map(len, labels)) <= room
        count = len(labels) if fits else (room - 1) // max(map(len, labels))
        rows = window(self.selected, self._first, len(labels), count)
        self._first = rows.start
        for row in rows:
            style, mark = ("reverse", ">") if row == self.selected else ("", " ")
            lead = f"{mark}   {self.options[row].key:<6}"
            for text in labels[row]:
                lines.append([("", "  "), (clickable(style, f"click:{row}"), f"{lead}{text} ")])
                lead = " " * len(lead)
        if len(rows) < len(labels):
            where = f"{rows.start + 1} a {rows.stop} de {len(labels)}; las flechas muestran más"
            lines.append([("", f"      ({where})")])
        return lines
