"""A table's columns as a data file's document."""

from datafiles import shipped
from datafiles.stored import documents
from datafiles.tables.words.ages import lower_bound
from routines.core.layouts import Aids, ColumnValues, Layout
from routines.core.problems import Document

_AIDS = Aids(lambda name: documents.read(shipped.example(name))[0], lower_bound)


def document_of(layout: Layout, columns: ColumnValues, options: Document) -> Document:
    if layout.aided_document:
        return layout.aided_document(columns, options, _AIDS)
    return layout.document(columns, options)
