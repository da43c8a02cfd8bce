"""A workbook with a sheet for each kind of table, one for options and notes, and the report."""

import json
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from datafiles.exports import records
from datafiles.exports.report_sheet import MOST_RESULTS, write_report_sheet
from datafiles.exports.workbooks import StreamedTable, workbook
from datafiles.running import Outcome
from routines.core.report import Report

_NOTES = "opciones y avisos"


def _note_rows(outcome: Outcome) -> Iterator[tuple[str, Any]]:
    for key, value in records.options(outcome).items():
        sections = isinstance(value, list) and any(isinstance(item, dict) for item in value)
        for item in value if sections else [value]:
            nested = isinstance(item, list | dict)
            yield key, json.dumps(item, ensure_ascii=False) if nested else item
    for key, lines in records.notes(outcome).items():
        yield from ((key, line) for line in lines)


def write(outcomes: Iterable[Outcome], stream: BinaryIO) -> None:
    reports: list[Report] = []
    count = 0
    sheets: dict[tuple[str, ...], StreamedTable] = {}

    def sheet(name: str, header: list[str]) -> StreamedTable:
        if (name, *header) not in sheets:
            sheets[name, *header] = StreamedTable(book, name, header)
        return sheets[name, *header]

    with workbook(stream) as book:
        for count, outcome in enumerate(outcomes, start=1):
            if count <= MOST_RESULTS:
                reports.append(outcome.report)
            labels = outcome.labels
            for table in records.exported_tables(outcome):
                rows = records.flat_rows(table)
                target = sheet(table.key, [*labels, *rows[0]])
                for row in rows:
                    target.append([*labels.values(), *row.values()])
            for note in _note_rows(outcome):
                sheet(_NOTES, [*labels, "clave", "valor"]).append([*labels.values(), *note])
        write_report_sheet(book, reports, count)
