"""Reads the sheets of an xlsx file."""

import io
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook

from datafiles.disk import MEGABYTE
from datafiles.tables.cells import Cells, Row, check_size
from routines.problems import InputError

LARGEST_UNPACKED = 100 * MEGABYTE
MOST_CELLS = 20_000_000
"""Empty ones included: a few bytes can place a value at the far end of every row."""


def read_workbook(content: bytes) -> list[Cells]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError(
                    f"el libro, descomprimido, pasa del límite de {LARGEST_UNPACKED // MEGABYTE} "
                    "MB; guarde la hoja como CSV."
                )
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return [Cells(_rows(sheet), sheet=sheet.title) for sheet in sheets] or [Cells([])]
    except InputError:
        raise
    except Exception:  # openpyxl lets any error of zip, XML or its own code through
        raise InputError(
            "no es un libro xlsx válido; guárdelo de nuevo como .xlsx o .csv."
        ) from None


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # the stated size is often wrong
    rows: list[Row] = []
    seen = 0
    for cells in sheet.iter_rows():
        seen += len(cells)
        if seen > MOST_CELLS:
            raise InputError(f"la hoja pasa del límite de {MOST_CELLS} celdas; guárdela como CSV.")
        row = ["" if cell.value is None else _value(cell) for cell in cells]
        while row and row[-1] == "":
            row.pop()
        rows.append(row)
        check_size(len(rows), len(row))
    return rows


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if isinstance(value, int) and cell.number_format.startswith("00"):
        return str(value).zfill(len(cell.number_format))  # a code shown with leading zeros
    return float(value)
