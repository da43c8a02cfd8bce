"""Streams xlsx cells: text stays text, numbers keep every digit, and memory stays flat."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, BinaryIO

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from datafiles import scratch
from routines.core.text import printable

MOST_ROWS = 1_048_576


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


@contextmanager
def workbook(stream: BinaryIO) -> Iterator[Any]:
    """Each sheet's rows must be written from the top down."""
    with scratch.folder() as folder:
        book = Workbook(stream, {"constant_memory": True, "tmpdir": str(folder), "use_zip64": True})
        try:
            yield book
        finally:
            try:
                book.close()  # also on failure: only this closes its scratch files
            except FileCreateError as error:
                raise error.args[0] from None  # the OSError, which callers explain


def add_sheet(book: Any, name: str) -> Any:
    """A name already in use gets a number."""
    taken = {sheet.name.lower() for sheet in book.worksheets()}
    names = (f"{name[:28]}{number or ''}" for number in count())
    return book.add_worksheet(next(name for name in names if name.lower() not in taken))


def put(sheet: Any, row: int, column: int, value: Any, look: Any = None) -> None:
    if isinstance(value, str):
        text = printable(value)
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [look]))
        else:
            sheet.write_string(row, column, text, look)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, look)
    elif value is None or not math.isfinite(value):
        sheet.write_blank(row, column, None, look)
    else:
        sheet.write_number(row, column, _Exact(value) if isinstance(value, float) else value, look)


class StreamedTable:
    """Streams rows under a header, and goes on in a new sheet when Excel's rows run out."""

    def __init__(self, book: Any, name: str, header: Sequence[str]) -> None:
        self.book, self.name, self.header = book, name, header
        self._start()

    def _start(self) -> None:
        self.sheet, bold = add_sheet(self.book, self.name), self.book.add_format({"bold": True})
        self.sheet.freeze_panes(1, 0)
        for column, key in enumerate(self.header):
            self.sheet.set_column(column, column, max(12, len(key) + 3))
            put(self.sheet, 0, column, key, bold)
        self.rows = 1

    def append(self, values: Iterable[Any]) -> None:
        if self.rows == MOST_ROWS:
            self._start()
        for column, value in enumerate(values):
            put(self.sheet, self.rows, column, value)
        self.rows += 1
