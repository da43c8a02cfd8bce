"""The sheets of an Excel 2 to 2003 workbook, through xlrd."""

import io
import struct
from datetime import time
from functools import partial
from itertools import pairwise
from typing import Any

import xlrd

from datafiles.tables.formats.appearance import as_shown, is_footnote_mark, zeros_of
from datafiles.tables.formats.compound import COMPOUND_MARK, Compound
from datafiles.tables.formats.sheets import NOT_A_WORKBOOK, PlacedCells, PlacedSheet, Sheet
from datafiles.tables.formats.workbooks import guarded, locked, plain
from routines.core.problems import InputError

_SUPERSCRIPT = 1
_STRINGS, _STRING_CELL = 0xFC, 0xFD


def read(content: bytes) -> list[Sheet]:
    with guarded():
        if content.startswith(COMPOUND_MARK):
            # xlrd's own reader of the container never ends on a chain of sectors that loops.
            content = _workbook_stream(Compound(content))
        try:
            book = _open(content)
        except AssertionError:
            book = _open(_with_strings_counted(content))
        # The public way to tell that a sheet is hidden loads all its cells.
        hidden = book._sheet_visibility
        return [
            PlacedSheet(partial(_Workbook(book).grid, index), name)
            for index, name in enumerate(book.sheet_names())
            if not hidden[index]
        ]


def _open(stream: bytes) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=stream,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise locked() from None
        raise


def _with_strings_counted(stream: bytes) -> bytes:
    """Some programs announce more strings than they write, which xlrd does not forgive."""
    at = table = count = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _STRINGS:
            table = table or at
        elif kind == _STRING_CELL:
            count = max(count, struct.unpack_from("<I", stream, at + 10)[0] + 1)
        at += 4 + length
    if not table:
        raise ValueError("the fault is elsewhere")
    return stream[: table + 8] + struct.pack("<I", count) + stream[table + 12 :]


def _workbook_stream(file: Compound) -> bytes:
    if "encryptedpackage" in file.streams:  # an xlsx with a password
        raise locked()
    for name in ("workbook", "book"):
        if name in file.streams:
            return file.read(name)
    if file.streams.keys() & {"worddocument", "powerpoint document"}:
        raise InputError(NOT_A_WORKBOOK)
    raise ValueError("no workbook")


class _Workbook:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._zeros: dict[int, tuple[int, int] | None] = {}

    def grid(self, index: int) -> PlacedCells:
        with guarded():
            sheet = self._book.sheet_by_index(index)
            grid = PlacedCells(merged=[(a, c, b - 1, d - 1) for a, b, c, d in sheet.merged_cells])
            for row in range(sheet.nrows):
                for column, value in enumerate(sheet.row_values(row)):
                    if value != "":
                        grid.put(row, column, self._value(sheet, row, column))
            if self._book.on_demand:
                self._book.unload_sheet(index)
            return grid

    def _value(self, sheet: Any, row: int, column: int) -> str | float:
        value = sheet.cell_value(row, column)
        match sheet.cell_type(row, column):
            case xlrd.XL_CELL_NUMBER:
                return as_shown(value, self._zeros_of(sheet.cell_xf_index(row, column)))
            case xlrd.XL_CELL_DATE if 0 <= value < 2_900_000:
                moment = xlrd.xldate_as_datetime(value, self._book.datemode)
                return plain(moment if value >= 1 else time(*moment.timetuple()[3:6]))
            case xlrd.XL_CELL_BOOLEAN:
                return str(bool(value))
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(value, "#N/A")
        if runs := sheet.rich_text_runlist_map.get((row, column)):
            first_font = self._book.xf_list[sheet.cell_xf_index(row, column)].font_index
            return self._without_marks(value, [(0, first_font), *runs])
        return value

    def _zeros_of(self, style: int) -> tuple[int, int] | None:
        if style not in self._zeros:
            styles, formats = self._book.xf_list, self._book.format_map
            found = formats.get(styles[style].format_key) if style < len(styles) else None
            self._zeros[style] = zeros_of(found.format_str or "") if found else None
        return self._zeros[style]

    def _without_marks(self, text: str, runs: list[tuple[int, int]]) -> str:
        """Each run is where it starts and its font."""
        fonts = self._book.font_list
        kept = []
        for (start, font), (end, _) in pairwise([*runs, (len(text), 0)]):
            is_raised = font < len(fonts) and fonts[font].escapement == _SUPERSCRIPT
            if not (is_raised and is_footnote_mark(text[start:end])):
                kept.append(text[start:end])
        return "".join(kept)
