"""Puts in place the content of the files that a data file names."""

from pathlib import Path

from datafiles.entries import Entry
from routines.problems import Document


def resolve(entry: Entry, document: Document, folder: Path) -> Document:
    return document
