"""Turns a CSV, text or xlsx file, or pasted text, into rows of cells."""

import csv
import io
import re
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from datafiles import disk
from datafiles.tables import ages
from routines.problems import InputError

LARGEST_FILE = 150 * disk.MEGABYTE
MOST_ROWS = 2_000_000
MOST_COLUMNS = 500
TABLE_EXTENSIONS = ("CSV", "TSV", "TAB", "TXT", "PRN", "XLSX", "XLSM")
SPACES = " "
_SAMPLE_LINES = 200
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"

Row = list[Any]
"""Text; from a workbook, also numbers."""


class Cells(NamedTuple):
    rows: list[Row]
    """Empty rows are kept, so that row i is line i + 1 of the file."""
    separator: str = ""
    """Empty for a workbook."""
    sheet: str = ""


def read(path: Path) -> list[Cells]:
    """One Cells for a text file; one for each sheet of a workbook."""
    content = disk.read_bytes(path, LARGEST_FILE)
    if content.startswith(b"PK"):
        from datafiles.tables.workbooks import read_workbook

        return read_workbook(content)
    if content.startswith(_OLD_EXCEL_MARK):
        raise InputError("es un libro de Excel antiguo o con clave; guárdelo como .xlsx o .csv.")
    check_size(max(content.count(b"\n"), content.count(b"\r")), 0)
    return [split(disk.decode(content))]


def check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"la tabla pasa del límite de {MOST_ROWS} filas; divídala.")
    if columns > MOST_COLUMNS:
        raise InputError(
            f"la tabla pasa del límite de {MOST_COLUMNS} columnas; quite las que sobran."
        )


def split(text: str) -> Cells:
    sample = [line[:20_000] for line in text.lstrip().split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]]
    separator = _separator(sample)
    if separator == SPACES:
        return Cells(_split_at_spaces(text.split("\n")), separator)
    check_size(0, max(line.rstrip(separator).count(separator) for line in sample))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        return Cells(list(reader), separator)
    except csv.Error:
        raise InputError(
            f"línea {reader.line_num}: hay comillas sin cerrar o una celda enorme; corríjala."
        ) from None


def _separator(sample: list[str]) -> str:
    unquoted = [re.sub(r'"[^"]*"', "x", line) for line in sample if line.strip()]
    with_figures = [line for line in unquoted if re.search(r"\d", line)] or unquoted
    for separator in ";\t|":
        share = sum(separator in line.strip(" ") for line in with_figures) / len(
            with_figures or [0]
        )
        if share > 0.5 or (share == 0.5 and sum(separator in line for line in unquoted) > 1):
            return separator
    counts = Counter(line.count(",") for line in with_figures)
    usual = counts.most_common(1)[0][0] if counts else 0
    # Commas that only ever stand between digits, in a single column or between spaces, are decimal.
    in_heading = any(re.search(r"[^\d\s],|,\s*[^\d\s]", line) for line in unquoted if "," in line)
    spaced = sum(bool(re.search(r"\d,\d+\s+\d|\s\s\d+,\d", line)) for line in with_figures)
    packed = usual > 1 and not any(" " in line.strip() for line in with_figures)
    if usual and any(
        line.count(",") == usual for line in unquoted if not re.search(r"\d|, ", line)
    ):
        return ","
    return "," if usual and (in_heading or packed) and spaced * 2 < len(with_figures) else SPACES


def _split_at_spaces(lines: list[str]) -> list[Row]:
    """Columns lined up with spaces, where an age label or a heading may hold single ones."""
    rows = []
    for line in lines:
        cells = re.split(r"\s{2,}|\t", line.strip())
        words = line.split()
        check_size(0, len(words))
        if len(cells) == 1:
            cells = words
            for length in range(min(6, len(words) - 1), 1, -1):
                label = " ".join(words[:length])
                if not label.replace(" ", "").isdigit() and ages.parse(label, dates=False):
                    cells = [label, *words[length:]]
                    break
        rows.append(cells)
    return rows


def clean(cell: Any) -> str:
    """A cell as text, without the wrappers that keep Excel from touching a code."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    text = cell.replace("\u200b", "").strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if re.match(r"'[\d=+@-]", text) else text
