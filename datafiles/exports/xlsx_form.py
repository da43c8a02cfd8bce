"""A workbook with a sheet for each kind of table, and one for options and notes."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from datafiles.exports import records
from datafiles.running import Outcome
from routines.core.text import printable

MOST_ROWS = 1_048_576
_NOTES = "opciones y avisos"


class Sheet:
    """Streams rows under a header, and goes on in a new sheet when Excel's rows run out."""

    def __init__(self, book: Workbook, name: str, header: Sequence[str]) -> None:
        self.book, self.name, self.header = book, name, header
        self._start()

    def _start(self) -> None:
        self.sheet = self.book.create_sheet(self.name[:28])
        self.sheet.freeze_panes = "A2"
        for position, key in enumerate(self.header, start=1):
            self.sheet.column_dimensions[get_column_letter(position)].width = max(12, len(key) + 3)
        cells = [self._cell(key) for key in self.header]
        for cell in cells:
            cell.font = Font(bold=True)
        self.sheet.append(cells)
        self.rows = 1

    def _cell(self, value: Any) -> Any:
        if isinstance(value, float):
            # openpyxl rounds numbers to 16 digits; given as text marked numeric, all 17 stay.
            text, kind = repr(value), "n"
        elif isinstance(value, str):
            text, kind = printable(value), "s"  # "s" keeps "=..." from becoming a formula
        else:
            return value
        cell = WriteOnlyCell(self.sheet, text)
        cell.data_type = kind
        return cell

    def append(self, values: Iterable[Any]) -> None:
        if self.rows == MOST_ROWS:
            self._start()
        self.sheet.append([self._cell(value) for value in values])
        self.rows += 1


def _note_rows(outcome: Outcome) -> Iterator[tuple[str, Any]]:
    for key, value in records.options(outcome).items():
        sections = isinstance(value, list) and any(isinstance(item, dict) for item in value)
        for item in value if sections else [value]:
            nested = isinstance(item, list | dict)
            yield key, json.dumps(item, ensure_ascii=False) if nested else item
    for key, lines in records.notes(outcome).items():
        yield from ((key, line) for line in lines)


def write(outcomes: Iterable[Outcome], stream: BinaryIO) -> None:
    book = Workbook(write_only=True)
    sheets: dict[tuple[str, ...], Sheet] = {}

    def sheet(name: str, header: list[str]) -> Sheet:
        if (name, *header) not in sheets:
            sheets[name, *header] = Sheet(book, name, header)
        return sheets[name, *header]

    try:
        for outcome in outcomes:
            labels = outcome.labels
            for table in records.exported_tables(outcome):
                rows = records.flat_rows(table)
                target = sheet(table.key, [*labels, *rows[0]])
                for row in rows:
                    target.append([*labels.values(), *row.values()])
            for note in _note_rows(outcome):
                sheet(_NOTES, [*labels, "clave", "valor"]).append([*labels.values(), *note])
    finally:
        book.save(stream)  # also on failure: only saving removes openpyxl's scratch files
