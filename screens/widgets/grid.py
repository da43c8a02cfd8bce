"""The grid: cells typed in place, checked as they are typed."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from functools import partial
from typing import Any, NamedTuple, Protocol

from screens.widgets.base import Command, Line, Screen, clickable, paragraph, window
from screens.widgets.editor import Editor
from screens.widgets.values import COUNT, NUMBER, Kind

Cells = dict[str, list[Any]]
"""By column. None is an empty cell, and what could not be read stays as its text."""
Faults = dict[tuple[str, int], str]
_NARROWEST, _WIDEST = 8, 22


class GridColumn(NamedTuple):
    key: str
    heading: str
    kind: Kind = COUNT
    optional: bool = False
    complaint: Callable[[Any], str | None] | None = None


class Shape(Protocol):
    prompt: str
    help: str
    columns: Sequence[GridColumn]
    labels: Sequence[str] | None
    """None for a grid that grows as it is filled."""
    corner: str
    blank_rows: bool
    may_be_empty: bool


class Pasted(NamedTuple):
    text: str


def is_blank(cells: Cells, row: int) -> bool:
    return all(column[row] is None for column in cells.values())


def height_of(cells: Cells) -> int:
    return max(map(len, cells.values()), default=0)


def empty_cells(shape: Shape, cells: Cells) -> list[tuple[int, int]]:
    """Column and row of each cell that still needs a value, in the order that Enter goes."""
    rows = list(range(height_of(cells)))
    if shape.blank_rows or shape.labels is None:
        rows = [row for row in rows if not is_blank(cells, row)]
        rows = rows or ([] if shape.may_be_empty else [0])
    return [
        (position, row)
        for position, column in enumerate(shape.columns)
        for row in rows
        if not column.optional and cells[column.key][row : row + 1] in ([], [None])
    ]


class GridScreen(Screen):
    """Answers True for "continuar", or the Pasted text of more than one cell."""

    takes_tables = True
    before_history: object = None
    """The answer to give when undo runs out, if something came before this screen."""

    def __init__(
        self,
        shape: Shape,
        cells: Cells,
        changed: Callable[[Cells], None],
        faults: Callable[[Cells], Faults],
    ) -> None:
        self.shape, self.help, self._changed, self._find_faults = shape, shape.help, changed, faults
        self.cells, self.confirming = cells, False
        self._history: list[tuple[Cells, int, int]] = []
        self._faults: Faults | None = None
        self._top = self._left = self.column = 0
        self._grow()
        filled = (row for row in range(self.rows) if not is_blank(cells, row))
        self.row = next(filled, 0)
        self.go(0, self.row)

    @property
    def rows(self) -> int:
        return height_of(self.cells)

    @property
    def current(self) -> GridColumn:
        return self.shape.columns[self.column]

    @property
    def faults(self) -> Faults:
        if self._faults is None:
            self._faults = self._find_faults(self.cells)
        return self._faults

    @property
    def goes_on_below(self) -> bool:
        """Whether a column of values could go on under this cell, with no cell left to fill."""
        below = self.cells[self.current.key][self.row + 1 :]
        is_alone = sum(not column.optional for column in self.shape.columns) == 1
        return bool(below) and (below[0] is not None or self.current.optional or is_alone)

    def go(self, column: int, row: int) -> None:
        self.column = min(max(column, 0), len(self.shape.columns) - 1)
        self.row = min(max(row, 0), self.rows - 1)
        self.editor = Editor(self.current.kind.show(self.cells[self.current.key][self.row]))
        self._remembered = False

    def _grow(self) -> None:
        if self.shape.labels is None and not (self.rows and is_blank(self.cells, self.rows - 1)):
            for column in self.cells.values():
                column.append(None)

    def _remember(self) -> None:
        self._history.append((deepcopy(self.cells), self.column, self.row))

    def _store(self) -> None:
        self._grow()
        self._faults = None
        self._changed(self.cells)

    def replace(self, cells: Cells) -> None:
        """A change of many cells, which one undo takes back."""
        self._remember()
        self.cells = cells
        self._store()
        self.go(self.column, self.row)

    def _undo(self) -> None:
        if not self._history and self.before_history:
            self.finish(self.before_history)
            return
        if not self._history:
            self.notice = "No hay nada que deshacer."
            return
        self.cells, column, row = self._history.pop()
        self._store()
        self.go(column, row)

    def _edited(self, before: str) -> None:
        if self.editor.text == before:
            return
        if not self._remembered:
            self._remember()
            self._remembered = True
        self.cells[self.current.key][self.row] = self.current.kind.read(self.editor.text)
        self._store()

    def other_key(self, key: str) -> None:
        if key.startswith("click:"):
            self.confirming = False
            column, row = key.removeprefix("click:").split(",")
            self.go(int(column), int(row))
        elif not self.confirming:
            before = self.editor.text
            self.editor.press(key)
            self._edited(before)

    def paste(self, text: str) -> None:
        self.confirming = False
        if any(separator in text.strip() for separator in "\t\n"):
            self.finish(Pasted(text))
            return
        before = self.editor.text
        self.editor.insert(text.strip())
        self._edited(before)

    def _move(self, across: int, down: int) -> None:
        self.go(self.column + across, self.row + down)

    def _tab(self, by: int) -> None:
        across = len(self.shape.columns)
        row, column = divmod((self.row * across + self.column + by) % (self.rows * across), across)
        self.go(column, row)

    def _enter(self) -> None:
        empty = empty_cells(self.shape, self.cells)
        if not empty:
            self.go(self.column, self.row)
            self.confirming = True
        elif self.row < self.rows - 1:
            self.go(self.column, self.row + 1)
        elif self.column < len(self.shape.columns) - 1:
            self.go(self.column + 1, 0)
        else:
            self.go(*empty[0])

    def _correct(self) -> None:
        self.confirming = False

    def show_fault(self, key: str, row: int) -> None:
        self.go([column.key for column in self.shape.columns].index(key), row)

    def accept(self) -> None:
        self.confirming = False
        if empty := empty_cells(self.shape, self.cells):
            self.go(*empty[0])
            zero = " (0 si no hubo)" if self.current.kind is COUNT else ""
            self.notice = f"{self._name(*empty[0])}: está vacía; escriba un valor{zero}."
        elif self.faults:
            self.show_fault(*next(iter(self.faults)))
        else:
            self.finish(True)

    def _change_rows(self, insert: bool) -> None:
        row = self.row
        self.replace(
            {
                key: [*values[:row], None, *values[row:]]
                if insert
                else values[:row] + values[row + 1 :]
                for key, values in self.cells.items()
            }
        )

    def commands(self) -> list[Command]:
        if not self.confirming:
            return super().commands()
        correcting = ("1", "escape", "up", "down", "left", "right")
        return [
            Command(correcting, "1 corregir", self._correct),
            Command(("2", "enter"), "2 continuar", self.accept),
            *(
                command._replace(shown="")
                for command in self.extra_commands
                if "f2" in command.keys
            ),
        ]

    def own_commands(self) -> list[Command]:
        moves = {"up": (0, -1), "down": (0, 1), "left": (-1, 0), "right": (1, 0)}
        moves |= {"pageup": (0, -10), "pagedown": (0, 10)}
        commands = [
            Command(("enter",), "Enter, flechas: mover", self._enter),
            *(Command((key,), "", partial(self._move, *by)) for key, by in moves.items()),
            Command(("tab",), "", partial(self._tab, 1)),
            Command(("s-tab",), "", partial(self._tab, -1)),
            Command(("c-z",), "Ctrl-Z deshacer", self._undo),
        ]
        if self.shape.labels is None:
            commands.append(
                Command(("f7",), "F7/F8 poner/quitar fila", partial(self._change_rows, True))
            )
            commands.append(Command(("f8",), "", partial(self._change_rows, False)))
        return commands

    def _label(self, row: int) -> str:
        return self.shape.labels[row] if self.shape.labels else str(row + 1)

    def _name(self, column: int, row: int) -> str:
        heading = self.shape.columns[column].heading.replace("\n", " ")
        return f"{heading}, {self.shape.corner.lower()} {self._label(row)}"

    @property
    def cell_name(self) -> str:
        return self._name(self.column, self.row)

    def message(self) -> str:
        if self.notice or not self.faults:
            return self.notice
        here = (self.current.key, self.row)
        key, row = here if here in self.faults else next(iter(self.faults))
        position = [column.key for column in self.shape.columns].index(key)
        return f"{self._name(position, row)}: {self.faults[key, row]}"

    def _texts(self, position: int) -> tuple[list[str], list[str], str]:
        """A column's heading lines, cells and total."""
        column = self.shape.columns[position]
        values = self.cells[column.key]
        texts = [column.kind.brief(value) for value in values]
        if position == self.column and not self.editor.untouched:
            texts[self.row] = self.editor.text
        numbers = [value for value in values if isinstance(value, int | float)]
        adds_up = numbers and column.kind is COUNT
        return column.heading.split("\n"), texts, NUMBER.brief(sum(numbers)) if adds_up else ""

    def _visible(self, at: int, widths: list[int], room: int) -> range:
        self._left = min(self._left, at)
        while self._left < at and sum(widths[self._left : at + 1]) > room:
            self._left += 1
        ends = range(at + 1, len(widths) + 1)
        fitting = [end for end in ends if sum(widths[self._left : end]) <= room]
        return range(self._left, max(fitting, default=at + 1))

    def _cell(self, position: int, row: int, text: str, width: int) -> tuple[str, str]:
        here = (position, row) == (self.column, self.row)
        bad = (self.shape.columns[position].key, row) in self.faults
        text = (text if len(text) <= width - 3 else text[: width - 4] + "~").rjust(width - 3)
        style = ("reverse " if here else "") + ("class:error" if bad else "")
        style = clickable(style, f"click:{position},{row}")
        return style, ("!" if bad else " ") + (f"[{text}]" if here else f" {text} ")

    def lines(self, width: int, height: int) -> list[Line]:
        headings, texts, totals = zip(
            *map(self._texts, range(len(self.shape.columns))), strict=True
        )
        widths = [
            3 + min(_WIDEST, max(_NARROWEST, len(total), *map(len, heading + cells)))
            for heading, cells, total in zip(headings, texts, totals, strict=True)
        ]
        labels = [self._label(row) for row in range(self.rows)]
        margin = 1 + min(_WIDEST, max(5, len(self.shape.corner), *map(len, labels)))
        shown = self._visible(self.column, widths, width - margin - 2)

        def across(first: str, values: Sequence[str], style: str) -> Line:
            cells = "".join(f"{values[p]:>{widths[p] - 1}} " for p in shown)
            return [(style, f" {first}".ljust(margin) + cells)]

        lines = paragraph(self.shape.prompt, width, "bold")
        depth = max(map(len, headings))
        for level in range(-depth, 0):
            parts = [heading[level] if len(heading) >= -level else "" for heading in headings]
            lines.append(across(self.shape.corner if level == -1 else "", parts, "bold"))
        lines[-1].append(("bold", " >" if shown.stop < len(widths) else ""))
        rows = window(self.row, self._top, self.rows, height - len(lines) - 2)
        self._top = rows.start
        for row in rows:
            cells = [self._cell(p, row, texts[p][row], widths[p]) for p in shown]
            lines.append([("", f" {labels[row]}"[:margin].ljust(margin)), *cells])
        lines.append(across("Total" if any(totals) else "", totals, "bold"))
        hidden = [f"filas {rows.start + 1}-{rows.stop} de {self.rows}"] * (len(rows) < self.rows)
        hidden += [f"columnas {shown.start + 1}-{shown.stop} de {len(widths)}"] * (
            len(shown) < len(widths)
        )
        return [*lines, self._entry_line(width, ", ".join(hidden))]

    def _entry_line(self, width: int, hidden: str) -> Line:
        if self.confirming:
            return [
                ("bold reverse", " Ingrese  "),
                (clickable("bold reverse", "1"), " 1 corregir  "),
                (clickable("bold reverse", "2"), " 2 continuar "),
            ]
        name = f" {self.cell_name}: "[: width // 2]
        used = len(name) + len(self.editor.text)
        where = f"({hidden})".rjust(width - used - 1) if hidden else ""
        fits = used + len(where) < width
        return [("", name), *self.editor.line(width - len(name) - 1), ("italic", where * fits)]
