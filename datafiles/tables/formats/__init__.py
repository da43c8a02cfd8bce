"""Turns a file of any table format, or pasted text, into sheets of cells."""

from datafiles.tables.formats.detection import TABLE_EXTENSIONS, read
from datafiles.tables.formats.sheets import (
    MOST_COLUMNS,
    MOST_ROWS,
    SPACES,
    Row,
    Sheet,
    check_size,
    clean,
)
from datafiles.tables.formats.text import from_text

__all__ = [
    "MOST_COLUMNS",
    "MOST_ROWS",
    "SPACES",
    "TABLE_EXTENSIONS",
    "Row",
    "Sheet",
    "check_size",
    "clean",
    "from_text",
    "read",
]
