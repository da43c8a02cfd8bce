"""The XML spreadsheet of Excel 2003."""

import re
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from datafiles.tables.formats.sheets import Grid, GridSheet, Sheet, number_or_text
from routines.core.problems import InputError

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"


def is_spreadsheetml(start: str) -> bool:
    """Excel's web pages name the same namespace, and hold no Workbook."""
    return _NAMESPACE in start and bool(re.search(r"<(\w+:)?Workbook\s", start))


def read(text: str) -> list[Sheet]:
    try:
        book = fromstring(text.lstrip())
    except (ParseError, ValueError):
        raise _damaged() from None
    return [
        GridSheet(partial(_grid, sheet), _attribute(sheet, "Name"))
        for sheet in book.iterfind("{*}Worksheet")
        if "Hidden" not in sheet.findtext("{*}WorksheetOptions/{*}Visible", "")
    ]


def _grid(sheet: Element) -> Grid:
    grid = Grid()
    row = 0
    for cells in sheet.iterfind("{*}Table/{*}Row"):
        row, column = max(_number(cells, "Index") - 1, row), 0
        for cell in cells.iterfind("{*}Cell"):
            column = max(_number(cell, "Index") - 1, column)
            down, across = _number(cell, "MergeDown"), _number(cell, "MergeAcross")
            if down or across:
                grid.merged.append((row, column, row + down, column + across))
            if (data := cell.find("{*}Data")) is not None:
                grid.put(row, column, _value(data))
            elif _attribute(cell, "Formula"):
                grid.uncomputed.add(column)
            column += across + 1
        row += _number(cells, "Span") + 1
    return grid


def _value(data: Element) -> str | float:
    text = "".join(data.itertext())
    match _attribute(data, "Type"):
        case "Number":
            return number_or_text(text.strip())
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
    return InputError(
        "el libro XML está dañado o incompleto; descárguelo otra vez, o guárdelo como .xlsx o .csv."
    )
