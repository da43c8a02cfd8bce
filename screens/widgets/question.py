"""A question answered with a line of text, or by picking from a list."""

from collections.abc import Callable, Sequence
from functools import partial

from screens.widgets.base import Command, Line, Screen, paragraph, window
from screens.widgets.editor import Editor


class Question(Screen):
    def __init__(
        self,
        prompt: str,
        help: str,
        text: str = "",
        *,
        complaint: Callable[[str], str] = lambda text: "",
        changed: Callable[[str], None] = lambda text: None,
        suggestions: Sequence[str] = (),
    ) -> None:
        self.prompt, self.help, self.editor = prompt, help, Editor(text)
        self.complaint, self.changed, self.suggestions = complaint, changed, suggestions
        self._picked, self._first = -1, 0

    def accept(self) -> None:
        self.notice = self.complaint(self.editor.text)
        self.editor = Editor(self.editor.text)
        if not self.notice:
            self.finish(self.editor.text)

    def _pick(self, rows: int) -> None:
        self._picked = (max(self._picked, -(rows > 0)) + rows) % len(self.suggestions)
        self.editor = Editor(self.suggestions[self._picked])
        self.changed(self.editor.text)

    def own_commands(self) -> list[Command]:
        picking = [
            Command(("down", "tab"), "Flechas: elegir de la lista", partial(self._pick, 1)),
            Command(("up", "s-tab"), "", partial(self._pick, -1)),
        ]
        accept = Command(("enter",), "Enter aceptar", self.accept)
        return [accept, *picking] if self.suggestions else [accept]

    def other_key(self, key: str) -> None:
        before = self.editor.text
        self.editor.press(key)
        if self.editor.text != before:
            self._picked = -1
            self.changed(self.editor.text)

    def paste(self, text: str) -> None:
        self.editor.insert(" ".join(text.split()))
        self.changed(self.editor.text)

    def lines(self, width: int, height: int) -> list[Line]:
        lines = [
            *paragraph(self.prompt, width, "bold"),
            [],
            [("", " > "), *self.editor.line(width - 4)],
        ]
        if not self.suggestions:
            return lines
        lines += [[], [("", f" Archivos en la carpeta ({len(self.suggestions)}):")]]
        cell = min(max(map(len, self.suggestions)) + 3, width - 2)
        across = max(1, (width - 2) // cell)
        count = -(-len(self.suggestions) // across)
        rows = window(max(self._picked, 0) // across, self._first, count, height - len(lines))
        self._first = rows.start
        for row in rows:
            line = [("", "  ")]
            for position in range(row * across, min((row + 1) * across, len(self.suggestions))):
                style, mark = ("reverse", ">") if position == self._picked else ("", " ")
                line.append((style, f"{mark}{self.suggestions[position]}".ljust(cell)))
            lines.append(line)
        return lines
