"""A list of any length, searched by typing."""

from collections.abc import Sequence
from functools import cache, cached_property, partial
from typing import Any

from routines.core.text import fold, printable
from screens.widgets.base import BACK, Command, Line, Screen, clickable, paragraph, window
from screens.widgets.editor import Editor

_FEWEST_ROWS = 3
_SEARCH = " Buscar: "


def fitted(label: str, width: int) -> str:
    """Cut in the middle, because the names of areas often differ only at their end."""
    label, tail = printable(label), (width - 3) // 2
    return label if len(label) <= width else f"{label[: width - 3 - tail]}...{label[-tail:]}"


class Picker(Screen):
    """Finishes with the value of a (value, label) pair. A search leaves the pinned ones out."""

    def __init__(
        self,
        prompt: str,
        choices: Sequence[tuple[Any, str]],
        help: str,
        *,
        pinned: Sequence[tuple[Any, str]] = (),
    ) -> None:
        self.prompt, self.choices, self.help, self.pinned = prompt, choices, help, pinned
        self.editor = Editor()
        self.selected, self._first, self._page = 0, 0, 10
        self._query = ""
        self._matches: Sequence[int] = range(len(choices))

    @cached_property
    def _folded(self) -> list[str]:
        # Long lists repeat their words, and taking accents off is the slow part.
        plain = cache(lambda word: fold(printable(word)))
        return [" ".join(map(plain, label.split())) for _, label in self.choices]

    @property
    def _on_top(self) -> Sequence[tuple[Any, str]]:
        return () if self._query else self.pinned

    @property
    def _count(self) -> int:
        return len(self._on_top) + len(self._matches)

    def _entry(self, row: int) -> tuple[Any, str]:
        top = self._on_top
        return top[row] if row < len(top) else self.choices[self._matches[row - len(top)]]

    def _search(self) -> None:
        query = fold(self.editor.text)
        if query == self._query:
            return
        # Typing on can only narrow what was found.
        found = self._matches if query.startswith(self._query) else range(len(self.choices))
        for word in set(query.split()):
            labels = self._folded
            found = [position for position in found if word in labels[position]]
        self._query, self._matches, self.selected, self._first = query, found, 0, 0

    def _move(self, rows: int) -> None:
        self.selected = (self.selected + rows) % max(self._count, 1)

    def _jump(self, rows: int) -> None:
        self.selected = max(min(self.selected + rows, self._count - 1), 0)

    def _accept(self) -> None:
        if self._count:
            self.finish(self._entry(self.selected)[0])

    def _escape(self) -> None:
        if self.editor.text:
            self.editor = Editor()
            self._search()
        else:
            self.finish(BACK)

    def own_commands(self) -> list[Command]:
        leaving = "Esc borrar la búsqueda" if self.editor.text else "Esc atrás"
        return [
            Command(("enter",), "Escriba, o flechas y Enter: elegir", self._accept),
            Command(("up", "s-tab"), "", partial(self._move, -1)),
            Command(("down", "tab"), "", partial(self._move, 1)),
            Command(("pageup",), "", partial(self._jump, -self._page)),
            Command(("pagedown",), "", partial(self._jump, self._page)),
            Command(("home",), "", partial(self._jump, -self._count)),
            Command(("end",), "", partial(self._jump, self._count)),
            Command(("escape",), leaving, self._escape),
        ]

    def other_key(self, key: str) -> None:
        row = key.removeprefix("click:")
        if row != key and row.isdecimal() and int(row) < self._count:
            self.selected = int(row)
            self._accept()
            return
        self.editor.press(key)
        self._search()

    def paste(self, text: str) -> None:
        self.editor.insert(" ".join(text.split()))
        self._search()

    def lines(self, width: int, height: int) -> list[Line]:
        search: list[Line] = [
            [("", _SEARCH), *self.editor.line(width - len(_SEARCH) - 1)],
            [("", f" {len(self._matches)} de {len(self.choices)}")],
            [],
        ]
        prompt = paragraph("\n".join(map(printable, self.prompt.split("\n"))), width, "bold")
        prompt = prompt[: max(height - len(search) - _FEWEST_ROWS - 1, 0)]
        lines = [*prompt, [], *search] if prompt else search
        if not self._count:
            nothing = "Nada coincide con la búsqueda." if self._query else "La lista está vacía."
            return [*lines, [("", f"   {nothing}")]]
        self._page = max(height - len(lines), 1)
        rows = window(self.selected, self._first, self._count, self._page)
        self._first = rows.start
        for row in rows:
            style, mark = ("reverse", ">") if row == self.selected else ("", " ")
            label = f"{mark} {fitted(self._entry(row)[1], width - 4)} "
            lines.append([("", " "), (clickable(style, f"click:{row}"), label)])
        return lines
