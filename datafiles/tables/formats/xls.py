"""Finds and surveys the sheets of an Excel 95 to 2003 workbook.

Calamine loads every sheet of an xls at once, so it is given a copy with only the one asked for.
"""

import struct
from collections.abc import Iterator
from functools import partial

from python_calamine import CalamineSheet, SheetTypeEnum, SheetVisibleEnum

from datafiles.tables.formats import compound
from datafiles.tables.formats.sheets import Sheet
from datafiles.tables.formats.workbooks import Survey, WorkbookSheet, guarded, locked, open_book
from routines.core.problems import InputError

_EOF, _PASSWORD, _SHEET, _STRINGS, _DIMENSIONS = 0x0A, 0x2F, 0x85, 0xFC, 0x200
_FORMULA, _NUMBERS, _FLAG_OR_ERROR = 0x06, 0xBD, 0x205
_CELLS = {_FORMULA, _NUMBERS, _FLAG_OR_ERROR, 0xD6, 0xFD, 0x203, 0x204, 0x27E}
_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
_HEAD = struct.Struct("<HH")
_END_RECORD = _HEAD.pack(_EOF, 0)


def read(content: bytes) -> list[Sheet]:
    with guarded():
        stream = _workbook_stream(compound.Compound(content))
        links, end = [], 0
        for kind, at, stop in _records(stream, 0):
            end = stop
            if kind == _PASSWORD:
                raise locked()
            if kind == _SHEET:
                links.append(at)
            if kind == _STRINGS and struct.unpack_from("<I", stream, at + 4)[0] > len(stream):
                raise ValueError("calamine would reserve room for more strings than bytes")
        # Each sheet is linked to an empty one, which follows the part that all sheets share.
        shared = bytearray(stream[:end] + _END_RECORD)
        for at in links:
            struct.pack_into("<I", shared, at, end)
        sheets = open_book(compound.wrap(bytes(shared))).sheets_metadata

    def load(index: int) -> tuple[Survey, CalamineSheet]:
        survey, records = _survey(stream, struct.unpack_from("<I", stream, links[index])[0])
        alone = shared + records
        struct.pack_into("<I", alone, links[index], len(shared))
        return survey, open_book(compound.wrap(bytes(alone))).get_sheet_by_index(index)

    return [
        WorkbookSheet(sheet.name, partial(load, index))
        for index, sheet in enumerate(sheets)
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


def _workbook_stream(file: compound.Compound) -> bytes:
    if "encryptedpackage" in file.streams:  # an xlsx with a password
        raise locked()
    for name in ("workbook", "book"):
        if name in file.streams:
            return file.read(name)
    if file.streams.keys() & {"worddocument", "powerpoint document"}:
        raise InputError("es un documento, no un libro; copie la tabla a una hoja de cálculo.")
    raise ValueError("no workbook")


def _records(stream: bytes, end: int) -> Iterator[tuple[int, int, int]]:
    """Each record's kind, and where its data start and end, up to the one that closes the part."""
    kind = None
    while kind != _EOF:
        kind, length = _HEAD.unpack_from(stream, end)
        start, end = end + 4, end + 4 + length
        yield kind, start, end


def _survey(stream: bytes, start: int) -> tuple[Survey, bytes]:
    """Also the sheet's records, without the stated size, which calamine would reserve."""
    survey = Survey()
    kept = []
    for kind, at, end in _records(stream, start):
        if kind in _CELLS:
            row, column = _HEAD.unpack_from(stream, at)
            survey.reach(row, column + (end - at - 12) // 6 if kind == _NUMBERS else column)
            if kind == _FLAG_OR_ERROR and stream[at + 7]:
                survey.show(row, column, _ERRORS.get(stream[at + 6], "#N/A"))
            elif (
                kind == _FORMULA
                and stream[at + 6] == 2
                and stream[at + 12 : at + 14] == b"\xff\xff"
            ):
                survey.show(row, column, _ERRORS.get(stream[at + 8], "#N/A"))
        elif kind == _DIMENSIONS:
            kept.append(stream[start : at - 4])
            start = end
    return survey, b"".join([*kept, stream[start:end]])
