"""Finds and surveys the sheets of an xlsx or xlsm file."""

import re
from functools import cache, partial
from zipfile import ZipFile

from python_calamine import CalamineSheet, SheetTypeEnum, SheetVisibleEnum

from datafiles.tables.formats.sheets import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Sheet
from datafiles.tables.formats.workbooks import Survey, WorkbookSheet, open_book
from datafiles.tables.formats.xml_events import elements, local, new_parser

_UNUSUAL_CELL = re.compile(
    rb'<c(?=[\s>/])(?! r="[A-Z]{1,2}[1-9]\d{0,6}"(?: s="\d+"| t="(?:[snb]|str|inlineStr)")* ?/?>)'
)
_PREFIXED_CELL = re.compile(rb":c[\s>]")
_FORMULA_ALONE = re.compile(rb"<f\b[^>]*+(?:(?<=/)>|>[^<]*+</f>)(?!<v>[^<])")
_PLACE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


def read(archive: ZipFile, content: bytes) -> list[Sheet]:
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    if len(names) != len(archive.namelist()):
        raise ValueError("calamine might read the twin of a part that was surveyed")

    def part(name: str) -> bytes:
        return archive.read(names[name]) if name in names else b""

    _check_strings(part("xl/sharedstrings.xml"))
    paths = _sheet_paths(part("xl/workbook.xml"), part("xl/_rels/workbook.xml.rels"))
    padded = _padded_styles(part("xl/styles.xml"))
    book = open_book(content)
    if len(set(book.sheet_names)) != len(paths):
        raise ValueError("calamine finds sheets by name")

    def load(index: int) -> tuple[Survey, CalamineSheet]:
        xml = archive.read(names[paths[index]])
        survey = Survey() if _is_plain(xml, padded) else _Surveyor(padded).survey(xml)
        return survey, book.get_sheet_by_index(index)

    return [
        WorkbookSheet(sheet.name, partial(load, index))
        for index, sheet in enumerate(book.sheets_metadata)
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


def _check_strings(xml: bytes) -> None:
    """Calamine reserves room for as many strings as are announced."""
    for stated in re.findall(rb"""uniqueCount\s*=\s*["']\+?(\d+)""", xml):
        if int(stated) > max(len(xml), MOST_ROWS):
            raise ValueError("more strings than bytes")


def _sheet_paths(workbook: bytes, links: bytes) -> list[str]:
    targets = {own["Id"]: own["Target"] for tag, own in elements(links) if tag == "Relationship"}
    paths = [
        targets.get(own.get("id", ""), "") for tag, own in elements(workbook) if tag == "sheet"
    ]
    return ["xl/" + path.lower().removeprefix("/").removeprefix("xl/") for path in paths]


def _padded_styles(styles: bytes) -> dict[str, int]:
    """The digits shown by each style that pads a code with zeros."""
    if not re.search(rb"""formatCode=["']00+["']""", styles):
        return {}
    digits: dict[str, int] = {}
    formats: list[str] = []
    inside = False
    for tag, own in elements(styles):
        if tag == "numFmt" and not formats and re.fullmatch("0{2,30}", own.get("formatCode", "")):
            digits[own["numFmtId"]] = len(own["formatCode"])
        elif tag in ("cellXfs", "cellStyleXfs"):
            inside = tag == "cellXfs"
        elif tag == "xf" and inside:
            formats.append(own.get("numFmtId", "0"))
    return {str(style): digits[own] for style, own in enumerate(formats) if own in digits}


def _is_plain(xml: bytes, padded: dict[str, int]) -> bool:
    """Whether a search, far quicker than a parse, shows that a survey would find nothing."""
    if b"\0" in xml[:4] or any(f' s="{style}"'.encode() in xml for style in padded):
        return False
    if any(own.search(xml) for own in (_UNUSUAL_CELL, _PREFIXED_CELL, _FORMULA_ALONE)):
        return False
    height = width = 0
    # In stretches, since a list of every cell would take more room than the sheet.
    for start in range(0, len(xml), 2**20):
        stretch = xml[start : start + 2**20 + 20]
        letters = set(re.findall(rb'<c r="([A-Z]+)', stretch))
        numbers = set(re.findall(rb'<c r="[A-Z]+(\d+)', stretch))
        width = max([width, *(_column(own.decode()) + 1 for own in letters)])
        height = max([height, *map(int, numbers)])
    return width <= MOST_COLUMNS and height <= MOST_ROWS and width * height <= MOST_CELLS


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


class _Surveyor:
    def __init__(self, padded: dict[str, int]) -> None:
        self._padded = padded
        self._found = Survey()
        self._row = self._next_row = 0
        self._column = -1
        self._cell: dict[str, str] = {}
        self._children: set[str] = set()
        self._value = self._open = ""

    def survey(self, xml: bytes) -> Survey:
        parser = new_parser()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        return self._found

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open = tag = local(tag)
        if tag == "c":
            self._cell, self._children, self._value = attributes, set(), ""
            self._row, self._column = self._next_row, self._column + 1
            if "r" in attributes:
                if not (place := _PLACE.fullmatch(attributes["r"].replace("$", ""))):
                    raise ValueError("not a cell's place")
                self._row, self._column = int(place[2]) - 1, _column(place[1])
        elif tag == "row" and "r" in attributes:
            self._next_row = int(attributes["r"]) - 1
        else:
            self._children.add(tag)

    def _text(self, text: str) -> None:
        if self._open == "v":
            self._value += text

    def _end(self, tag: str) -> None:
        self._open, tag = "", local(tag)
        if tag == "row":
            self._next_row, self._column = self._next_row + 1, -1
        elif tag == "c" and self._children:
            self._note_cell()

    def _note_cell(self) -> None:
        kind, value, found = self._cell.get("t", "n"), self._value.strip(), self._found
        digits = self._padded.get(self._cell.get("s", "0"))
        found.reach(self._row, self._column)
        if kind == "e":
            found.show(self._row, self._column, value)
        elif not value:
            is_empty_text = "is" in self._children or (kind == "str" and "v" in self._children)
            if "f" in self._children and not is_empty_text:
                found.uncomputed.add(self._column)
        elif digits and kind == "n" and (whole := re.fullmatch(r"(\d+)(\.0*)?", value)):
            found.show(self._row, self._column, whole[1].zfill(digits))
