"""An empty table for a user to fill in a spreadsheet."""

import csv
import io
from itertools import zip_longest
from pathlib import Path

from datafiles import disk
from datafiles.entries import extension
from routines.core.layouts import AGE, Layout
from routines.core.text import age_labels


def write_template(layout: Layout, path: Path) -> None:
    """xlsx if the name says so, else CSV."""
    columns = dict(layout.template or {})
    if AGE in columns and layout.by_age:
        # Excel would turn "5-9" into a date, but leaves "5 a 9" alone.
        open_ended = layout.closed_ages is None and layout.last_is_open
        columns[AGE] = age_labels(columns[AGE], open_ended=open_ended, joiner=" a ")
    rows = list(zip_longest(*columns.values()))
    with disk.replacing(path) as file:
        if extension(path) == "XLSX":
            from datafiles.exports.workbooks import StreamedTable, workbook

            with workbook(file) as book:
                sheet = StreamedTable(book, "datos", list(columns))
                for row in rows:
                    sheet.append(row)
        else:
            text = io.StringIO()
            csv.writer(text).writerows([list(columns), *rows])
            file.write(text.getvalue().encode("utf-8-sig"))
