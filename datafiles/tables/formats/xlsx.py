"""Finds and surveys the sheets of an xlsx or xlsm file."""

import html
import io
import re
from functools import cache, partial
from zipfile import ZipFile

from python_calamine import CalamineSheet, SheetTypeEnum, SheetVisibleEnum

from datafiles.tables.formats.appearance import as_shown, is_footnote_mark, zeros_of
from datafiles.tables.formats.sheets import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Sheet
from datafiles.tables.formats.workbooks import Survey, WorkbookSheet, is_sparse, open_book
from datafiles.tables.formats.xml_events import elements, local, new_parser

_UNUSUAL_CELL = re.compile(
    rb'<c(?=[\s>/])(?! r="[A-Z]{1,2}[1-9]\d{0,6}"(?: s="\d+"| t="(?:[snb]|str|inlineStr)")* ?/?>)'
)
_PREFIXED_CELL = re.compile(rb":c[\s>]")
_FORMULA_ALONE = re.compile(rb"<f\b[^>]*+(?:(?<=/)>|>[^<]*+</f>)(?!<v>[^<])")
_PLACE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")
_RUN = re.compile(rb"<((?:\w+:)?r)>[^<]*+(?:<(?!/?\1>)[^<]*+)*+</\1>")
_RAISED = re.compile(rb"""vertAlign\s+val\s*=\s*["']superscript""")
_BUILT_IN_FORMATS = {"2": "0.00"}

Zeros = dict[str, tuple[int, int]]
"""For each style that adds zeros to a number, the digits before and after the point."""


def read(archive: ZipFile, content: bytes) -> list[Sheet]:
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    if len(names) != len(archive.namelist()):
        raise ValueError("calamine might read the twin of a part that was surveyed")

    def part(name: str) -> bytes:
        return archive.read(names[name]) if name in names else b""

    strings = part("xl/sharedstrings.xml")
    _check_strings(strings)
    if _RAISED.search(strings):
        content = _without_marks(content, names["xl/sharedstrings.xml"], strings)
    paths = _sheet_paths(part("xl/workbook.xml"), part("xl/_rels/workbook.xml.rels"))
    zeros = _styles_with_zeros(part("xl/styles.xml"))
    book = open_book(content)
    if len(set(book.sheet_names)) != len(paths):
        raise ValueError("calamine finds sheets by name")

    def load(index: int) -> tuple[Survey, CalamineSheet]:
        name = names[paths[index]]
        xml = archive.read(name)
        survey = _searched(xml, zeros) or _Surveyor(zeros).survey(xml)
        source = open_book(_without_marks(content, name, xml)) if _RAISED.search(xml) else book
        return survey, source.get_sheet_by_index(index)

    return [
        WorkbookSheet(sheet.name, partial(load, index))
        for index, sheet in enumerate(book.sheets_metadata)
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]


def _without_marks(content: bytes, name: str, xml: bytes) -> bytes:
    """The workbook with no footnote marks in this part, since calamine joins all runs of text."""

    def kept(run: re.Match[bytes]) -> bytes:
        if not _RAISED.search(run[0]):
            return run[0]
        text = html.unescape(re.sub(rb"<[^>]*>", b"", run[0]).decode())
        return re.sub(rb">[^<]+<", b"><", run[0]) if is_footnote_mark(text) else run[0]

    copy = io.BytesIO(content)
    with ZipFile(copy, "a") as archive:
        # Unlisting the old part saves unpacking all the others.
        archive.filelist.remove(archive.NameToInfo.pop(name))
        archive.writestr(name, _RUN.sub(kept, xml))
    return copy.getvalue()


def _check_strings(xml: bytes) -> None:
    """Calamine reserves room for as many strings as are announced."""
    for stated in re.findall(rb"""uniqueCount\s*=\s*["']\+?(\d+)""", xml):
        if int(stated) > max(len(xml), MOST_ROWS):
            raise ValueError("more strings than bytes")


def _sheet_paths(workbook: bytes, links: bytes) -> list[str]:
    targets = {link["Id"]: link["Target"] for tag, link in elements(links) if tag == "Relationship"}
    paths = [
        targets.get(tab.get("id", ""), "") for tag, tab in elements(workbook) if tag == "sheet"
    ]
    return ["xl/" + path.lower().removeprefix("/").removeprefix("xl/") for path in paths]


def _styles_with_zeros(styles: bytes) -> Zeros:
    if not re.search(rb"""formatCode=["']0[0.]|numFmtId=["']2["']""", styles):
        return {}
    codes = dict(_BUILT_IN_FORMATS)
    formats: list[str] = []
    inside = False
    for tag, attributes in elements(styles):
        if tag == "numFmt" and not formats:
            codes[attributes["numFmtId"]] = attributes.get("formatCode", "")
        elif tag in ("cellXfs", "cellStyleXfs"):
            inside = tag == "cellXfs"
        elif tag == "xf" and inside:
            formats.append(attributes.get("numFmtId", "0"))
    found = (zeros_of(codes.get(number, "")) for number in formats)
    return {str(style): zeros for style, zeros in enumerate(found) if zeros}


def _searched(xml: bytes, zeros: Zeros) -> Survey | None:
    """The survey of an ordinary sheet, by a search that is far quicker than a parse."""
    if "0" in zeros or not _is_ordinary(xml):
        return None
    survey = Survey()
    used = {style: form for style, form in zeros.items() if f' s="{style}"'.encode() in xml}
    for form in set(used.values()):
        styles = "|".join(style for style in used if used[style] == form)
        styled = (
            rf'<c r="([A-Z]++)(\d++)"(?: t="n")? s="(?:{styles})"(?: t="n")? ?>\s*+'
            rf"(?:<f\b[^>]*+>(?:[^<]*+</f>)?\s*)?<v>{_unless_full(*form)}([^<]+)"
        )
        for cell in re.finditer(styled.encode(), xml):
            survey.show(int(cell[2]) - 1, _column(cell[1].decode()), _shown(cell[3], form))
    return survey


def _unless_full(digits: int, decimals: int) -> str:
    """A pattern that passes over most figures, to which a format such as 0.00 adds no zero."""
    if digits > 1 or decimals > 6:
        return ""
    short = rf"\d{{0,{decimals - 1}}}(?:000|999|0*<)"  # 300.1 is written as 300.10000000000002
    return rf"(?!\d++<|\d{{1,6}}\.(?!{short})\d++<)"


def _shown(value: str | bytes, zeros: tuple[int, int]) -> str | float:
    try:
        return as_shown(float(value), zeros)
    except ValueError:
        return 0.0  # like any plain number, it leaves the cell to calamine


def _is_ordinary(xml: bytes) -> bool:
    """Whether it is of a safe size, with no errors and no formulas that lack a value."""
    if b"\0" in xml[:4]:
        return False
    if any(pattern.search(xml) for pattern in (_UNUSUAL_CELL, _PREFIXED_CELL, _FORMULA_ALONE)):
        return False
    height = width = 0
    # In stretches, since a list of every cell would take more room than the sheet.
    for start in range(0, len(xml), 2**20):
        stretch = xml[start : start + 2**20 + 20]
        letters = set(re.findall(rb'<c r="([A-Z]+)', stretch))
        numbers = set(re.findall(rb'<c r="[A-Z]+(\d+)', stretch))
        width = max([width, *(_column(name.decode()) + 1 for name in letters)])
        height = max([height, *map(int, numbers)])
    if is_sparse(width * height, xml.count(b"</c>")):
        return False
    return width <= MOST_COLUMNS and height <= MOST_ROWS and width * height <= MOST_CELLS


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


class _Surveyor:
    def __init__(self, zeros: Zeros) -> None:
        self._zeros = zeros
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
        return self._found.checked()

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
        zeros = self._zeros.get(self._cell.get("s", "0"))
        found.reach(self._row, self._column)
        if kind == "e":
            found.show(self._row, self._column, value)
        elif not value:
            is_empty_text = "is" in self._children or (kind == "str" and "v" in self._children)
            if "f" in self._children and not is_empty_text:
                found.uncomputed.add(self._column)
        elif zeros and kind == "n":
            found.show(self._row, self._column, _shown(value, zeros))
