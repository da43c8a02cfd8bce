"""A web page as one sheet: its tables one under another, and each other paragraph as a row."""

import re
from collections.abc import Iterable
from html.parser import HTMLParser

from datafiles.tables.formats.appearance import is_footnote_mark
from datafiles.tables.formats.html_styles import Look, Styles
from datafiles.tables.formats.sheets import MOST_COLUMNS, MOST_ROWS, PlacedCells, check_size
from routines.core.problems import refusal

_UNSEEN = {"script", "style", "title", "xml", "select"}
_BREAKS = {"br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"}
_ROW_GROUPS = {"table", "thead", "tbody", "tfoot"}
_VOID = {"br", "img", "input", "hr", "wbr", "col", "meta", "link"}
_DEEPEST = 100


def read(pieces: Iterable[str]) -> PlacedCells:
    page = _Page()
    try:
        for piece in pieces:
            page.feed(piece)
        if page.is_cut_short():
            raise refusal(
                "archivo-incompleto",
                "la página web está incompleta, pues termina en medio de una tabla; descárguela "
                "de nuevo.",
            )
        page.close()
    except AssertionError:  # how html.parser refuses a malformed declaration
        raise refusal("pagina-danada", "la página web está dañada; descárguela de nuevo.") from None
    if not page.has_cells:
        raise refusal(
            "pagina-sin-tablas",
            "es una página web o un XML sin tablas; descargue la tabla como Excel o CSV.",
        )
    return page.grid


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grid = PlacedCells()
        self.has_cells = False
        self._row = self._column = 0
        self._in_row = self._in_table = self._is_whole_page = False
        self._styles = Styles()
        self._open: list[tuple[str, Look, int]] = []
        """The elements open in this cell or paragraph, and where the text of each starts."""
        self._is_cell_hidden = False
        self._unseen = ""
        self._cell: tuple[int, int] | None = None
        """The rows and columns that the open cell spans."""
        self._text: list[str] = []
        self._taken: dict[int, int] = {}
        """For each column, the last row that a cell from above covers."""
        self._group_start = 0
        """Where the merges of the open group of rows start."""

    def is_cut_short(self) -> bool:
        """Programs that write a bare table do not always close it, but they end their rows."""
        return self._in_table and (self._in_row or self._is_whole_page or "<" in self.rawdata)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _UNSEEN:
            self._unseen = self._unseen or tag
        elif tag in ("td", "th"):
            self._end_cell()
            self._in_row = self._in_table = self.has_cells = True
            self._is_cell_hidden = bool(attrs) and self._styles.is_removed(tag, attributes)
            self._cell = (
                _span(attributes.get("rowspan"), MOST_ROWS),
                _span(attributes.get("colspan"), MOST_COLUMNS),
            )
        elif tag in ("html", "body"):
            self._is_whole_page = True
        else:
            self._boundary(tag)
            self._in_row = self._in_row or tag == "tr"
            is_text = tag != "tr" and tag not in _ROW_GROUPS and tag not in _VOID
            if is_text and len(self._open) < _DEEPEST:
                self._open.append((tag, self._styles.look(tag, attributes), len(self._text)))

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag in ("td", "th"):
            self._end_cell()
        else:
            if places := [n for n, element in enumerate(self._open) if element[0] == tag]:
                self._close_elements(places[-1])
            self._boundary(tag)
            self._in_table = self._in_table and tag not in ("table", "body", "html")

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._text.append(data)
        elif self._unseen == "style":
            self._styles.add(data)

    def _close_elements(self, depth: int) -> None:
        while len(self._open) > depth:
            _, look, start = self._open.pop()
            if look and (look != "raised" or is_footnote_mark("".join(self._text[start:]))):
                del self._text[start:]

    def close(self) -> None:
        super().close()
        self._boundary("table")

    def _boundary(self, tag: str) -> None:
        if tag in _BREAKS and self._cell:
            self._text.append(" ")
        elif tag in _BREAKS and not self._in_row:
            self._end_cell()
        elif tag == "tr" or tag in _ROW_GROUPS:
            self._end_cell()
            self._row += self._in_row
            self._column, self._in_row = 0, False
            if tag in _ROW_GROUPS:
                self._end_group()

    def _end_group(self) -> None:
        """No cell reaches below its group of rows, whatever its rowspan."""
        merged, start = self.grid.merged, self._group_start
        merged[start:] = [(a, b, min(c, self._row - 1), d) for a, b, c, d in merged[start:]]
        self._taken, self._group_start = {}, len(merged)

    def _end_cell(self) -> None:
        self._close_elements(0)
        text = " ".join("".join(self._text).split())
        self._text = []
        if self._cell is None:
            if text and not self._in_row:
                self.grid.put(self._row, 0, text)
                self._row += 1
            return
        (down, across), self._cell = self._cell, None
        if self._is_cell_hidden:
            return
        while self._taken.get(self._column, -1) >= self._row:
            self._column += 1
        row, column = self._row, self._column
        self.grid.put(row, column, text)
        self._column += across
        if down * across > 1:
            self.grid.merged.append((row, column, row + down - 1, self._column - 1))
        if down > 1:
            check_size(0, column)
            self._taken.update(dict.fromkeys(range(column, self._column), row + down - 1))


def _span(value: str | None, most: int) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", value or "")
    return min(max(int(digits[1]), 1), most) if digits else 1
