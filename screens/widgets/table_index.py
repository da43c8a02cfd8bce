"""The index of a listing: typing narrows it, and Enter or a click goes to the table."""

from collections.abc import Sequence
from functools import partial

from rich import box
from rich.panel import Panel
from rich.text import Text

from screens.widgets.base import CURSOR, Command, Line, Screen, clickable, window
from screens.widgets.pages import Entry, plain, rendered
from screens.widgets.searching import edited, folded


class TableIndex(Screen):
    help = (
        "Este es el índice del listado. Escriba una o más palabras para dejar solo los cuadros que "
        "las llevan; Enter o un clic va al cuadro, y Esc vuelve adonde estaba."
    )

    def __init__(self, entries: Sequence[Entry], selected: int) -> None:
        self._all = [(entry, folded(f"{entry.title} {entry.context}")) for entry in entries]
        self._entries, self._selected = list(entries), selected
        self._query, self._first, self._room = "", 0, 15

    def _move(self, step: int) -> None:
        self._selected = max(0, min(self._selected + step, len(self._entries) - 1))

    def _choose(self, position: int) -> None:
        if position < len(self._entries):
            self.finish(self._entries[position])

    def own_commands(self) -> list[Command]:
        steps = {"up": -1, "pagedown": self._room, "pageup": -self._room}
        steps |= {"home": -len(self._all), "end": len(self._all)}
        return [
            Command(("down",), "Flechas: elegir", partial(self._move, 1)),
            Command(("enter",), "Enter ir", partial(self._choose, self._selected)),
            *(Command((key,), "", partial(self._move, step)) for key, step in steps.items()),
        ]

    def other_key(self, key: str) -> None:
        if key.startswith("click:"):
            self._choose(int(key.removeprefix("click:")))
        elif (query := edited(self._query, key)) != self._query:
            self._query, self._selected, words = query, 0, folded(query).split()
            self._entries = [e for e, text in self._all if all(word in text for word in words)]

    def _listed(self, rows: range) -> Text:
        labels = (
            f"{'>' if row == self._selected else ' '} {entry.title}"
            + (f"  ({entry.context})" if entry.context else "")
            for row, entry in zip(rows, self._entries[rows.start : rows.stop], strict=True)
        )
        return Text("\n".join(labels), no_wrap=True, overflow="ellipsis")

    def lines(self, width: int, height: int) -> list[Line]:
        self._room = height - 3
        rows = window(self._selected, self._first, len(self._entries), self._room)
        self._first = rows.start
        content = self._listed(rows) if rows else Text("Ningún cuadro lleva esas palabras.")
        title = f"ÍNDICE: {len(self._entries)} de {len(self._all)}"
        lines = rendered(Panel(content, box.SQUARE, title=title, title_align="left"), width)
        for number, row in enumerate(rows, 1):
            text = plain(lines[number])
            style = clickable("reverse" if row == self._selected else "", f"click:{row}")
            lines[number] = [("", text[0]), (style, text[1:-1]), ("", text[-1])]
        return [[("bold", " Filtrar: "), ("", self._query[12 - width :]), CURSOR], *lines]
