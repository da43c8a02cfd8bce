"""Pages on the screen: headings and first column that stay put, an index, and a search."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate

from screens.widgets import searching
from screens.widgets.base import CURSOR, Command, Line, Signal
from screens.widgets.pager import SIDEWAYS, Pager
from screens.widgets.pages import Entry, Frame, Pages, plain
from screens.widgets.table_index import TableIndex

_KEYS_HELP = (
    "Los encabezados y la primera columna quedan fijos al moverse. La búsqueda no distingue "
    "mayúsculas ni tildes, y una búsqueda en blanco quita las marcas."
)


class Browser(Pager):
    """Here `left` counts the columns skipped, and each table skips no more than it needs."""

    def __init__(self, pages: Pages, help: str) -> None:
        super().__init__([plain(line) for line in pages.lines], help)
        self._pages = pages
        self._index: TableIndex | None = None
        self._typed: str | None = None
        self._query, self._current = "", 0
        self._matches: list[tuple[int, int]] = []
        self._last_top = 0
        """The index can put the last tables on top, past where scrolling stops."""

    def _pinned(self, row: int) -> list[int]:
        frame = self._pages.frames.get(row)
        return frame.pinned if frame and len(frame.pinned) < self._rows - 1 else []

    def _visible(self) -> list[int]:
        """The lines on screen. A table's headings cover those of its rows that have gone by."""
        rows = list(range(self.top, min(self.top + self._rows, len(self.texts))))
        pinned = self._pinned(self.top)
        if pinned and self.top + len(pinned) >= (body := self._pages.frames[self.top].body).start:
            covered = min(len(pinned), body.stop - self.top)
            rows[:covered] = pinned[-covered:]
        return rows

    def _frames(self) -> list[Frame]:
        frames = self._pages.frames
        return list(dict.fromkeys(frames[row] for row in self._visible() if row in frames))

    def _prose_excess(self) -> int:
        prose = (row for row in self._visible() if row not in self._pages.frames)
        return max([0, *(len(self.texts[row].rstrip()) - self._columns for row in prose)])

    def _scroll(self, down: int, across: int = 0) -> None:
        lowest = max(len(self.texts) - self._rows, self._last_top)
        self.top = max(0, min(self.top + down, lowest))
        self._last_top = min(self._last_top, self.top)
        if across:
            needs = (frame.most_skipped(self._columns) for frame in self._frames())
            most = max([-(-self._prose_excess() // SIDEWAYS), *needs])
            self.left = max(0, min(min(self.left, most) + (1 if across > 0 else -1), most))

    def _go_home(self) -> None:
        self.top = self.left = 0

    def _page(self, direction: int) -> None:
        """Leaves no row unseen under the headings."""
        if direction > 0:
            following = self.top + self._rows - 1
            self._scroll(max(1, self._rows - 1 - len(self._pinned(following))))
        else:
            self._scroll(-max(1, self._rows - 1 - len(self._pinned(self.top))))

    def _section(self) -> int:
        return max(0, bisect_right(self._pages.entries, self.top + 1, key=lambda e: e.row) - 1)

    def _open_index(self) -> None:
        self._index = TableIndex(self._pages.entries, self._section())

    @cached_property
    def _folded(self) -> list[str]:
        return [searching.folded(text) for text in self.texts]

    def _type(self, text: str | None) -> None:
        self._typed = text

    def _search(self) -> None:
        self._query, self._typed = (self._typed or "").strip(), None
        self._matches = searching.matches(self._folded, self._query)
        self._current = bisect_left(self._matches, (self.top, 0)) - 1
        if self._query:
            self._next_match()

    def _next_match(self) -> None:
        if not self._matches:
            absent = f"No se encontró «{self._query}»."
            self.notice = absent if self._query else "Pulse / para buscar."
            self.notice_is_error = False
            return
        self._current = (self._current + 1) % len(self._matches)
        row, position = self._matches[self._current]
        if row not in self._visible()[:-2]:
            self._scroll(row - max(len(self._pinned(row)), self._rows // 3) - self.top)
        if frame := self._pages.frames.get(row):
            column = bisect_right(list(accumulate(frame.widths)), position)
            if column and column not in frame.shown(self.left, self._columns):
                self.left = min(column - 1, frame.most_skipped(self._columns))
        elif self._prose_excess():
            self.left = position // SIDEWAYS

    def own_commands(self) -> list[Command]:
        return [
            Command(("home",), "", self._go_home),
            *(command for command in super().own_commands() if "home" not in command.keys),
            Command(("i", "I"), "I índice", self._open_index),
            Command(("/",), "/ buscar", lambda: self._type("")),
            Command(("n", "N"), "N siguiente" if self._matches else "", self._next_match),
        ]

    def commands(self) -> list[Command]:
        if self._index:
            return self._index.commands()
        if self._typed is None:
            return super().commands()
        return [
            Command(("enter",), "Enter buscar", self._search),
            Command(("escape",), "Esc atrás", lambda: self._type(None)),
        ]

    def press(self, key: str) -> None:
        super().press(key)
        if self._index and (answer := self._index.answer) is not Signal.PENDING:
            self._index = None
            if isinstance(answer, Entry):
                self.top = self._last_top = answer.row
                self.left = 0

    def other_key(self, key: str) -> None:
        if self._index:
            self._index.other_key(key)
        elif self._typed is not None:
            self._typed = searching.edited(self._typed, key)

    def paste(self, text: str) -> None:
        for letter in " ".join(text.split())[:100]:
            self.other_key(letter)

    def explanation(self) -> str:
        if self._index:
            return self._index.help
        meanings = (
            frame.meanings[column]
            for frame in self._frames()
            for column in (0, *frame.shown(self.left, self._columns))
        )
        headings: dict[str, dict[str, None]] = {}
        for heading, meaning in meanings:
            if meaning:
                headings.setdefault(meaning, {})[heading] = None
        items = [f"- {', '.join(names)}: {meaning}" for meaning, names in headings.items()]
        columns = "\n".join(["COLUMNAS EN PANTALLA", *items]) if items else ""
        return "\n\n".join(filter(None, (columns, self.help, _KEYS_HELP)))

    def _drawn(self, row: int, shown: dict[Frame, range], shift: int) -> Line:
        line = self._pages.lines[row]
        if frame := self._pages.frames.get(row):
            (style, label), room = line[0], frame.first_width(self._columns)
            label = f"{label[: room - 1]}…" if label[room:].strip(" ─") else label[:room]
            line = [(style, label), *line[shown[frame].start : shown[frame].stop]]
        elif shift:
            line = [(style, letter) for style, text in line for letter in text][shift:]
        if self._matches:
            return searching.marked(line, self._query, row == self._matches[self._current][0])
        return line

    def _foot(self, status: str) -> Line:
        if self._typed is not None:
            return [("bold", " Buscar: "), ("", self._typed[12 - self._columns :]), CURSOR]
        entries = self._pages.entries
        place = entries[self._section()].context if entries and self.top else ""
        if self._matches:
            place = f"{self._current + 1} de {len(self._matches)}: «{self._query}»"
        if place and len(place) + len(status) + 4 > self._columns:
            status = status.replace("hay más a la ", "")
        room = max(0, self._columns - len(status) - 4)
        return [("bold", f" {place[:room]:<{room}}  "), ("italic", status)]

    def lines(self, width: int, height: int) -> list[Line]:
        if self._index:
            return self._index.lines(width, height)
        self._rows, self._columns = height - 1, width
        self._scroll(0)
        shown = {frame: frame.shown(self.left, width) for frame in self._frames()}
        excess = self._prose_excess()
        shift = min(self.left * SIDEWAYS, excess)
        lines = [self._drawn(row, shown, shift) for row in self._visible()]
        status = self._status(
            range(self.top, self.top + len(lines)),
            shift > 0 or any(columns.start > 1 for columns in shown.values()),
            shift < excess or any(shown[frame].stop < len(frame.widths) for frame in shown),
        )
        padding: list[Line] = [[]] * (self._rows - len(lines))
        return [*lines, *padding, self._foot(status)]
