"""A row for each area, which can be sorted by any column, searched and filtered."""

import math
import re
from collections.abc import Callable, Collection, Sequence
from enum import IntEnum
from functools import cache, partial
from typing import Any, NamedTuple

from rich.cells import cell_len, set_cell_size

from datafiles.exports.listing import needed_decimals, number_text
from routines.core.language import N_, _
from routines.core.report import Column
from routines.core.text import fold, printable
from screens.widgets.base import BACK, Command, Line, Screen, clickable, paragraph, window
from screens.widgets.editor import Editor
from screens.widgets.picker import fitted

OPEN = "open"
_WIDEST_CELL, _NOTE_LINES = 24, 2
_DIGITS = re.compile(r"\d+")


class State(IntEnum):
    SOUND = 0
    WARNED = 1
    REFUSED = 2


_MARKS = {State.SOUND: "", State.WARNED: N_("aviso"), State.REFUSED: N_("ERROR")}


class Rows(NamedTuple):
    names: Sequence[Column]
    """What tells the rows apart. These columns stay in view, and are the ones searched."""
    figures: Sequence[Column]
    states: Sequence[State]
    note: Callable[[int], str] = lambda row: ""
    """What is said of a row while the cursor is on it."""

    def name(self, row: int) -> str:
        return " ".join(str(column.values[row]) for column in self.names)


def heading_of(column: Column) -> str:
    return printable(" ".join((column.heading or column.key).replace("-\n", "").split()))


def is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


class _Shown:
    """A column with its width and order worked out beforehand, so that no key has to."""

    def __init__(self, column: Column, plain: Callable[[str], str]) -> None:
        self.column, self.heading, values = column, heading_of(column), column.values
        known = [row for row, value in enumerate(values) if not is_missing(value)]
        self.missing = [row for row, value in enumerate(values) if is_missing(value)]
        self.is_text = any(isinstance(values[row], str) for row in known)
        self._decimals = needed_decimals(values) if column.decimals is None else column.decimals
        keys = values
        if self.is_text:  # "Zona 2" goes before "Zona 10"
            keys = [_DIGITS.sub(lambda n: n[0].zfill(20), plain(str(value))) for value in values]
        self.rising = sorted(known, key=keys.__getitem__)
        self.falling = sorted(known, key=keys.__getitem__, reverse=True)
        widest = known if self.is_text or column.labels else self.rising[:1] + self.falling[:1]
        longest = max(map(cell_len, map(self.text, widest + self.missing[:1])), default=0)
        self.width = min(max(longest, cell_len(self.heading) + 1, 5), _WIDEST_CELL)

    def text(self, row: int) -> str:
        if self.column.labels and (label := self.column.labels[row]) is not None:
            return printable(label)
        return number_text(self.column.values[row], self._decimals, self.column.blank)

    def padded(self, text: str, width: int) -> str:
        text = fitted(text, width)
        return set_cell_size(text if self.is_text else text.rjust(width), width)


class AreaTable(Screen):
    """Enter finishes it with OPEN. `row` and `column` tell where the cursor is."""

    def __init__(self, rows: Rows, title: str, help: str) -> None:
        self.rows, self.title, self.help = rows, title, help
        word = cache(lambda text: fold(printable(text)))  # names repeat their words

        def plain(text: str) -> str:
            return " ".join(map(word, text.split()))

        marks = [_(_MARKS[state]) if state else "" for state in rows.states]
        meaning = _("«aviso» si sus cifras pueden estar mal; «ERROR» si no se pudo calcular.")
        states = Column("estado", _("Estado"), rows.states, 0, marks, meaning=meaning)
        self._columns = [_Shown(column, plain) for column in (*rows.names, states, *rows.figures)]
        self._fixed = len(rows.names) + 1
        self._searched = [plain(rows.name(row)) for row in range(len(rows.states))]
        self._marked = {row for row, state in enumerate(rows.states) if state}
        self._at, self._left = min(self._fixed, len(self._columns) - 1), self._fixed
        self._sorted_by: tuple[int, bool] | None = None
        self._only: Collection[int] | None = None
        self._only_label = ""
        self._editor, self._is_typing = Editor(), False
        self.visible: Sequence[int] = range(len(rows.states))
        self._selected, self._first, self._page = 0, 0, 10

    @property
    def row(self) -> int:
        return self.visible[self._selected]

    @property
    def column(self) -> Column:
        return self._columns[self._at].column

    def _arrange(self) -> None:
        rows: Sequence[int] = range(len(self._searched))
        if self._sorted_by:
            column, is_falling = self._columns[self._sorted_by[0]], self._sorted_by[1]
            rows = (column.falling if is_falling else column.rising) + column.missing
        if self._only is not None:
            rows = [row for row in rows if row in self._only]
        for word in set(fold(self._editor.text).split()):
            rows = [row for row in rows if word in self._searched[row]]
        self.visible, self._selected, self._first = rows, 0, 0

    def _sort(self) -> None:
        """Figures start from the greatest, and names from A. The second press turns it round."""
        first = self._at, not self._columns[self._at].is_text
        self._sorted_by = (self._at, not first[1]) if self._sorted_by == first else first
        self._arrange()

    def keep(self, rows: Collection[int], label: str) -> None:
        self._only, self._only_label, self._editor = rows, label, Editor()
        self._arrange()

    def _filter(self) -> None:
        if self._only is not None:
            self._show_all()
        elif self._marked:
            self.keep(self._marked, _("con aviso o error"))
        else:
            self.notice, self.notice_is_error = _("Ninguna área tiene avisos ni errores."), False

    def _show_all(self) -> None:
        """The cursor stays on its area, which can now be seen among its neighbours."""
        was = self.row if self.visible else None
        self._only, self._editor, self._is_typing = None, Editor(), False
        self._arrange()
        self._selected = 0 if was is None else self.visible.index(was)

    def _move(self, rows: int) -> None:
        self._selected = max(min(self._selected + rows, len(self.visible) - 1), 0)

    def _turn(self, by: int) -> None:
        self._at = max(min(self._at + by, len(self._columns) - 1), 0)

    def _type(self, is_typing: bool) -> None:
        self._is_typing = is_typing

    def _open(self) -> None:
        if self.visible:
            self.finish(OPEN)

    def _moves(self) -> list[Command]:
        steps = {"down": 1, "up": -1, "pagedown": self._page, "pageup": -self._page}
        return [Command((key,), "", partial(self._move, by)) for key, by in steps.items()]

    def own_commands(self) -> list[Command]:
        count = len(self.visible)
        commands = [
            Command(("enter",), _("Enter abrir"), self._open),
            *self._moves(),
            Command((" ",), "", partial(self._move, self._page)),
            Command(("home",), "", partial(self._move, -count)),
            Command(("end",), "", partial(self._move, count)),
            Command(("right", "tab"), _("Izq./Der. columna"), partial(self._turn, 1)),
            Command(("left", "s-tab"), "", partial(self._turn, -1)),
            Command(("o", "O"), _("O ordenar"), self._sort),
            Command(("/",), _("/ buscar"), partial(self._type, True)),
            Command(("f", "F"), _("F filtrar") if self._marked else "", self._filter),
        ]
        if self._only is not None or self._editor.text:
            commands.append(Command(("escape",), _("Esc ver todas"), self._show_all))
        return commands

    def commands(self) -> list[Command]:
        if not self._is_typing:
            return super().commands()
        return [
            Command(("enter",), _("Escriba, y Enter: aceptar"), partial(self._type, False)),
            *self._moves(),
            Command(("escape",), _("Esc ver todas"), self._show_all),
        ]

    def other_key(self, key: str) -> None:
        kind, _colon, number = key.partition(":")
        if kind == "click" and number.isdecimal() and int(number) < len(self.visible):
            self._selected, self._is_typing = int(number), False
            self._open()
        elif kind == "column" and number.isdecimal() and int(number) < len(self._columns):
            self._at = int(number)
            self._sort()
        elif self._is_typing:
            self._editor.press(key)
            self._arrange()
        elif key in ("q", "Q", "0"):
            self.finish(BACK)

    def paste(self, text: str) -> None:
        self._editor.insert(" ".join(text.split()))
        self._is_typing = True
        self._arrange()

    def explanation(self) -> str:
        meanings = [f"- {c.heading}: {c.column.meaning}" for c in self._columns if c.column.meaning]
        return "\n\n".join([self.help, "\n".join(meanings)])

    def _widths(self, width: int) -> dict[int, int]:
        """Of the columns that fit: the names, and a run of figures that holds the cursor."""
        widths = {n: column.width for n, column in enumerate(self._columns[: self._fixed])}
        while sum(widths.values()) + 2 * len(widths) > width * 3 // 5 and max(widths.values()) > 7:
            widths[max(widths, key=widths.__getitem__)] -= 1
        room = width - sum(widths.values()) - 2 * len(widths)
        needs = [column.width + 2 for column in self._columns]
        self._left = max(min(self._left, self._at), self._fixed)
        while self._left < self._at and sum(needs[self._left : self._at + 1]) > room:
            self._left += 1
        for n in range(self._left, len(needs)):
            if (room := room - needs[n]) < 0 and n > self._left:
                break
            widths[n] = needs[n] - 2
        return widths

    def _headings(self, widths: dict[int, int]) -> Line:
        line = [("", " ")]
        for n, width in widths.items():
            column = self._columns[n]
            sign = {(n, True): "↓", (n, False): "↑", None: ""}.get(self._sorted_by, "")
            text = column.padded(column.heading + sign, width)
            style, text = ("reverse bold", f"[{text}]") if n == self._at else ("bold", f" {text} ")
            line.append((clickable(style, f"column:{n}"), text))
        return line

    def _row(self, position: int, widths: dict[int, int]) -> Line:
        row = self.visible[position]
        cells = (self._columns[n].padded(self._columns[n].text(row), w) for n, w in widths.items())
        style, mark = ("reverse", ">") if position == self._selected else ("", " ")
        return [(clickable(style, f"click:{position}"), f"{mark} {'  '.join(cells)} ")]

    def _status(self, widths: dict[int, int], width: int) -> Line:
        count = len(self.visible)
        said = [_("fila {row} de {count}").format(row=min(self._selected + 1, count), count=count)]
        said += [self._only_label] * (self._only is not None)
        if len(widths) < len(self._columns):
            before, after = "< " * (self._left > self._fixed), len(self._columns) - 1 not in widths
            said.append(before + _("hay más columnas") + " >" * after)
        right, left = "   ".join(said), []
        if self._is_typing or self._editor.text:
            prompt = _(" Buscar: ")
            typed = self._editor.line(max(width - len(prompt) - len(right) - 3, 8))
            left = [("bold", prompt), *(typed if self._is_typing else [("", self._editor.text)])]
        used = sum(cell_len(text) for _style, text in left)
        return [*left, ("italic", f" {right}".rjust(width - 1 - used))]

    def lines(self, width: int, height: int) -> list[Line]:
        widths, title = self._widths(width - 1), paragraph(self.title, width, "bold")[:2]
        self._page = max(height - len(title) - 2 - _NOTE_LINES * bool(self._marked), 1)
        shown = window(self._selected, self._first, len(self.visible), self._page)
        self._first = shown.start
        body = [self._row(position, widths) for position in shown]
        body = body or paragraph(_("Nada coincide con la búsqueda."), width)
        padding: list[Line] = [[]] * (self._page - len(body))
        note = paragraph(self.rows.note(self.row), width - 4) if self.visible else []
        if note[_NOTE_LINES:]:
            note[_NOTE_LINES - 1].append(("", " ..."))
        status = self._status(widths, width)
        return [*title, self._headings(widths), *body, *padding, status, *note[:_NOTE_LINES]]
