"""The XML spreadsheet of Excel 2003."""

import re
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from datafiles.tables.formats.appearance import as_shown, is_footnote_mark, zeros_of
from datafiles.tables.formats.sheets import PlacedCells, PlacedSheet, Sheet, number_or_text
from routines.core.problems import InputError, refusal

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"


def is_spreadsheetml(start: str) -> bool:
    """Excel's web pages name the same namespace, and hold no Workbook."""
    return _NAMESPACE in start and bool(re.search(r"<(\w+:)?Workbook\s", start))


def read(text: str) -> list[Sheet]:
    try:
        book = fromstring(text.lstrip())
    except (ParseError, ValueError):
        raise _damaged() from None
    formats = {
        _attribute(style, "ID"): _attribute(number, "Format").replace("Fixed", "0.00")
        for style in book.iterfind("{*}Styles/{*}Style")
        for number in style.iterfind("{*}NumberFormat")
    }
    return [
        PlacedSheet(partial(_grid, sheet, formats), _attribute(sheet, "Name"))
        for sheet in book.iterfind("{*}Worksheet")
        if "Hidden" not in sheet.findtext("{*}WorksheetOptions/{*}Visible", "")
    ]


def _grid(sheet: Element, formats: dict[str, str]) -> PlacedCells:
    grid = PlacedCells()
    row = 0
    for cells in sheet.iterfind("{*}Table/{*}Row"):
        row, column = max(_number(cells, "Index") - 1, row), 0
        for cell in cells.iterfind("{*}Cell"):
            column = max(_number(cell, "Index") - 1, column)
            down, across = _number(cell, "MergeDown"), _number(cell, "MergeAcross")
            if down or across:
                grid.merged.append((row, column, row + down, column + across))
            if (data := cell.find("{*}Data")) is not None:
                grid.put(row, column, _value(data, formats.get(_attribute(cell, "StyleID"), "")))
            elif _attribute(cell, "Formula"):
                grid.uncomputed.add(column)
            column += across + 1
        row += _number(cells, "Span") + 1
    return grid


def _text(element: Element) -> str:
    text = (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
    is_raised = element.tag.rpartition("}")[2].lower() == "sup"
    return "" if is_raised and is_footnote_mark(text) else text


def _value(data: Element, number_format: str) -> str | float:
    try:
        text = _text(data)
    except RecursionError:
        raise _damaged() from None
    match _attribute(data, "Type"):
        case "Number":
            value = number_or_text(text.strip())
            return value if isinstance(value, str) else as_shown(value, zeros_of(number_format))
        case "Boolean":
            return str(text.strip() == "1")
        case "DateTime":
            return text.removesuffix(".000").removesuffix("T00:00:00").replace("T", " ")
    return text


def _attribute(element: Element, name: str) -> str:
    return element.get(f"{{{_NAMESPACE}}}{name}") or element.get(name, "")


def _number(element: Element, name: str) -> int:
    text = _attribute(element, name).strip() or "0"
    if not re.fullmatch("[0-9]{1,10}", text):
        raise _damaged()
    return int(text)


def _damaged() -> InputError:
    return refusal(
        "libro-danado",
        "el libro XML está dañado o incompleto; descárguelo otra vez, o guárdelo como "
        ".xlsx o .csv.",
    )
