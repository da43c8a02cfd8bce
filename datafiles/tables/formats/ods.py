"""Finds and surveys the sheets of an OpenDocument spreadsheet.

Calamine loads every sheet of an ods at once, so it is given a copy with only the one asked for.
"""

import html
import io
import re
from functools import partial
from zipfile import ZipFile

from python_calamine import CalamineSheet

from datafiles.disk import MEGABYTE
from datafiles.tables.formats.appearance import as_shown, is_footnote_mark, zeros_of
from datafiles.tables.formats.sheets import Sheet
from datafiles.tables.formats.workbooks import Survey, WorkbookSheet, locked, open_book
from datafiles.tables.formats.xml_events import elements, new_parser
from routines.core.problems import refusal

MIMETYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_MANIFEST = "META-INF/manifest.xml"
_MOST_TEXT = 500 * MEGABYTE
_CELLS = ("table:table-cell", "table:covered-table-cell")
_TABLE_TAG = re.compile(rb"""<(/?)table:table(?:\s(?:"[^"]*"|'[^']*'|[^>"'])*+)?>""")
_STYLE = re.compile(rb"<style:style\s[^>]*+>\s*<style:table-properties\s[^>]*+>")
_TEXT_STYLE = re.compile(
    rb'<style:style\s[^>]*?style:name="([^"]*)"[^>]*+>\s*<style:text-properties\s([^>]*+)>'
)
_RAISED = re.compile(rb'text-position="(super|[1-9])')
_SPAN = re.compile(
    rb'<text:span text:style-name="([^"]*)">((?:[^<]|<text:s\b[^>]*+>)*+)</text:span>'
)
_WITH_ZEROS = re.compile(r"0\d+([.,]\d+)?|\d+[.,]\d+0")


def read(archive: ZipFile) -> list[Sheet]:
    if _MANIFEST in archive.namelist() and b"encryption-data" in archive.read(_MANIFEST):
        raise locked()
    xml = archive.read("content.xml")
    xml = _without_marks(xml)
    styles = (elements(found + b"</style:style>") for found in _hiding_styles(xml))
    hidden = {style[0][1]["name"] for style in styles}
    sheets: list[Sheet] = []
    depth = start = 0
    attributes: dict[str, str] = {}
    for tag in _TABLE_TAG.finditer(xml):
        if not tag[1] and not depth:
            start, attributes = tag.start(), elements(_closed(tag[0]))[0][1]
        depth += -1 if tag[1] else not tag[0].endswith(b"/>")
        if not depth and attributes.get("style-name") not in hidden:
            load = partial(_load, xml[start : tag.end()])
            sheets.append(WorkbookSheet(attributes.get("name", ""), load))
    if depth:
        raise ValueError("a table is left open")
    return sheets


def _without_marks(xml: bytes) -> bytes:
    raised = {name for name, look in _TEXT_STYLE.findall(xml) if _RAISED.search(look)}

    def kept(span: re.Match[bytes]) -> bytes:
        text = html.unescape(re.sub(rb"<[^>]*>", b"", span[2]).decode())
        return b"" if span[1] in raised and is_footnote_mark(text) else span[0]

    return _SPAN.sub(kept, xml) if raised else xml


def _hiding_styles(xml: bytes) -> list[bytes]:
    return [_closed(style) for style in _STYLE.findall(xml) if b'table:display="false"' in style]


def _closed(tag: bytes) -> bytes:
    return tag[:-1].removesuffix(b"/") + b"/>"


def _load(table: bytes) -> tuple[Survey, CalamineSheet]:
    survey = _Surveyor().survey(table)
    if table.count(b"<") == 1:
        table = b'<table:table table:name="empty"></table:table>'
    alone = io.BytesIO()
    with ZipFile(alone, "w") as archive:
        archive.writestr("mimetype", MIMETYPE)
        archive.writestr(_MANIFEST, "<manifest:manifest/>")
        archive.writestr("content.xml", table)
    return survey, open_book(alone.getvalue()).get_sheet_by_index(0)


def _count(attributes: dict[str, str], name: str) -> int:
    if (count := int(attributes.get(name, 1))) < 0:
        raise ValueError("a negative count")
    return count


def _shown(cell: dict[str, str], text: str) -> str | float | None:
    """An error, or a code with its zeros; None for a cell that calamine reads well."""
    if cell.get("calcext:value-type") == "error":
        return text
    if cell.get("office:value-type") != "float" or not _WITH_ZEROS.fullmatch(text):
        return None
    value, text = float(cell.get("office:value", "nan")), text.replace(",", ".")
    shown = as_shown(value, zeros_of(re.sub(r"\d", "0", text)))
    return shown if float(text) == value and type(shown) is not float else None


class _Surveyor:
    def __init__(self) -> None:
        self._found = Survey()
        self._row = self._column = self._characters = 0
        self._rows = self._columns = 1
        self._cell: dict[str, str] = {}
        self._text: list[str] = []

    def survey(self, xml: bytes) -> Survey:
        parser = new_parser()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.Parse(xml, True)
        return self._found.checked()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table-row":
            self._column, self._rows = 0, _count(attributes, "table:number-rows-repeated")
        elif tag in _CELLS:
            self._cell = attributes
            self._columns = _count(attributes, "table:number-columns-repeated")
            self._text.clear()
        elif tag == "text:s":
            self._spend(_count(attributes, "text:c"))

    def _end(self, tag: str) -> None:
        if tag == "table:table-row":
            self._row += self._rows
        elif tag in _CELLS:
            self._note_cell(self._row, self._column, self._cell)
            self._column += self._columns

    def _note_cell(self, row: int, column: int, cell: dict[str, str]) -> None:
        found, text = self._found, "".join(self._text).strip()
        down = _count(cell, "table:number-rows-spanned")
        across = _count(cell, "table:number-columns-spanned")
        if down * across > 1:
            found.merged.append((row, column, row + down - 1, column + across - 1))
        has_value = any(key.startswith("office:") for key in cell)
        if not has_value and "table:formula" not in cell:
            return  # empty cells are repeated to the sheet's edge, and cost nothing
        found.reach(row + self._rows - 1, column + self._columns - 1, self._rows * self._columns)
        self._spend(len(text) + len(cell.get("office:string-value", "")))
        columns = range(column, column + self._columns)
        if (shown := _shown(cell, text)) is not None:
            for repeated in range(row, row + self._rows):
                found.shown.setdefault(repeated, {}).update(dict.fromkeys(columns, shown))
        elif not has_value and not self._text:
            found.uncomputed.update(columns)

    def _spend(self, characters: int) -> None:
        self._characters += characters * max(self._rows, 1) * max(self._columns, 1)
        if self._characters > _MOST_TEXT:
            raise refusal("texto-repetido", "la hoja repite demasiado texto; guárdela como CSV.")
