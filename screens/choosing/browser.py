"""The question for a file's name, over a list of the folder that narrows as it is typed."""

import os
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path

from datafiles import disk
from routines.core.text import fold, shown
from screens.choosing.folders import Item, items_in, located, split
from screens.widgets.base import Command, Line, Screen, clickable, paragraph, window
from screens.widgets.editor import Editor
from screens.widgets.picker import fitted

KEYS_HELP = (
    "Al escribir, la lista se reduce, y Tab completa el nombre. Las flechas y Enter, o un clic, "
    "eligen de la lista o entran en una carpeta; «..» sube a la superior. También puede escribir "
    "una ruta: ~ es su carpeta personal y, en Windows, D: es otra unidad."
)


def _where(recent: Path, folder: Path) -> str:
    return "reciente" if recent.parent == folder.absolute() else f"reciente, en {recent.parent}"


class Browser(Screen):
    """Finishes with a file's path. `path_of` completes a typed one with its extension."""

    def __init__(
        self,
        prompt: str,
        help: str,
        folder: Path,
        extensions: Sequence[str] = (),
        text: str = "",
        *,
        path_of: Callable[[Path], Path] = lambda path: path,
        complaint: Callable[[Path], str] = lambda path: "",
        recent: Sequence[Path] = (),
        is_for_opening: bool = True,
    ) -> None:
        self.prompt, self.help, self.folder = prompt, f"{help}\n\n{KEYS_HELP}", folder
        self._path_of, self._complaint, self._is_for_opening = path_of, complaint, is_for_opening
        self._recent = [Item(p.name, p, False, _where(p, folder)) for p in recent]
        self._items_in = cache(partial(items_in, extensions=extensions))
        self.editor, self._page = Editor(text), 10
        self._list("")

    def _list(self, text: str) -> None:
        head, name = split(text.lstrip(" \"'"))
        self.listed = located(self.folder, head)
        recent = [] if head else self._recent
        known = {item.path for item in recent}
        items = [
            *recent,
            *(i for i in self._items_in(self.listed) if i.path.absolute() not in known),
        ]
        words = fold(name).split()
        self.items = [item for item in items if all(word in fold(item.name) for word in words)]
        self.selected, self._first = -1, 0

    def go(self, folder: Path) -> None:
        """A proposed name goes along, so that it can be saved elsewhere."""
        keeps_name = self.editor.untouched and not self._is_for_opening
        self.folder, self._recent = folder, []
        self.editor = Editor(split(self.editor.text)[1] if keeps_name else "")
        self._list("")

    @property
    def path(self) -> Path | None:
        """The file that is marked, or else typed."""
        if self.selected >= 0:
            item = self.items[self.selected]
            return None if item.is_folder else item.path
        if not split(self.editor.text)[1].strip(" .\"'~"):
            return None
        return self._path_of(located(self.folder, self.editor.text))

    def accept(self) -> None:
        path, typed = self.path, located(self.folder, self.editor.text)
        if self.selected >= 0 and path is None:
            self.go(self.items[self.selected].path)
            return
        # A bare name stands for a file, unless there is none to open.
        is_file = path and disk.exists(path) and not disk.is_folder(path)
        means_folder = path is None or (self._is_for_opening and not is_file)
        if means_folder and self.editor.text.strip(" \"'") and disk.is_folder(typed):
            self.editor = Editor()
            self.go(typed)
        elif path is None:
            missing = f"No existe la carpeta {shown(str(self.listed))}; corrija la ruta."
            self.notice = "Escriba un nombre." if disk.is_folder(self.listed) else missing
        else:
            self._answer(path)

    def _answer(self, path: Path) -> None:
        self.notice, self.editor = self._complaint(path), Editor(self.editor.text)
        if not self.notice:
            self.finish(path)

    def _complete(self) -> None:
        head, name = split(self.editor.text)
        starting = [item for item in self.items if fold(item.name).startswith(fold(name))]
        found = self.items[self.selected :][:1] if self.selected >= 0 else starting or self.items
        if (
            len(found) == 1
            and found[0] in self._recent
            and found[0].path.parent != self.listed.absolute()
        ):
            text = str(found[0].path)
        elif len(found) == 1:
            text = head + found[0].name + os.sep * found[0].is_folder
        else:
            shared = os.path.commonprefix([item.name.lower() for item in starting])  # noqa: RUF071
            if len(shared) <= len(name):
                self._move(1)
                return
            text = head + starting[0].name[: len(shared)]
        self.editor = Editor()
        self.paste(text)

    def _move(self, rows: int) -> None:
        """Above the first row is the typed name."""
        self.selected = max(-1, min(self.selected + rows, len(self.items) - 1))

    def own_commands(self) -> list[Command]:
        return [
            Command(("enter",), "Enter aceptar", self.accept),
            Command(("down",), "Flechas: lista", partial(self._move, 1)),
            Command(("tab",), "Tab completar", self._complete),
            Command(("up", "s-tab"), "", partial(self._move, -1)),
            Command(("pageup",), "", partial(self._move, -self._page)),
            Command(("pagedown",), "", partial(self._move, self._page)),
        ]

    def other_key(self, key: str) -> None:
        row, before = key.removeprefix("click:"), self.editor.text
        if row != key and row.isdecimal() and int(row) < len(self.items):
            self.selected = int(row)
            self.accept()
            return
        self.editor.press(key)
        if self.editor.text != before or len(key) == 1:
            self._list(self.editor.text)

    def paste(self, text: str) -> None:
        self.editor.insert(" ".join(text.strip().splitlines()))
        self._list(self.editor.text)

    def lines(self, width: int, height: int) -> list[Line]:
        lines = [
            *paragraph(self.prompt, width, "bold"),
            [],
            [("", " > "), *self.editor.line(width - 4)],
            [],
            [("bold", f" Carpeta: {fitted(str(self.listed.absolute()), width - 11)}")],
        ]
        if not self.items:
            return [*lines, [("", "   (no hay ningún archivo con ese nombre)")]]
        self._page = max(height - len(lines) - 1, 1)
        rows = window(max(self.selected, 0), self._first, len(self.items), self._page)
        self._first = rows.start
        for row in rows:
            item = self.items[row]
            style, mark = ("reverse", ">") if row == self.selected else ("", " ")
            name = fitted(item.name + os.sep * item.is_folder, width - 5).ljust(20)
            room = width - len(name) - 6
            remark = f" {fitted(item.remark, room)}" if room > 10 else ""
            label = clickable(style, f"click:{row}"), f"{mark} {name} "
            lines.append([("", " "), label, ("italic", remark)])
        if len(rows) < len(self.items):
            lines.append([("italic", f"   ({rows.start + 1} a {rows.stop} de {len(self.items)})")])
        return lines


class FolderBrowser(Browser):
    """Finishes with a folder's path."""

    def accept(self) -> None:
        if self.selected < 0 and not self.editor.text.strip():
            self.finish(self.folder)
        else:
            super().accept()

    def _answer(self, path: Path) -> None:
        self.notice = f"No existe la carpeta {shown(str(path))}; elija una de la lista."
