"""Reads the program's own CSV and xlsx exports back as tables."""

from datafiles.tables.series.own_exports.choosing import as_plain_table

__all__ = ["as_plain_table"]
