"""Spreadsheets in the dialog: importing one, and running its areas."""

from pathlib import Path

from datafiles import memory
from datafiles.entries import Entry
from datafiles.jobs.named_tables import name_from
from datafiles.tables.choices import Choices
from datafiles.tables.extract.areas_as_groups import gathered, layout_of_book
from datafiles.tables.extract.filling import document_of
from datafiles.tables.formats import TABLE_EXTENSIONS
from datafiles.tables.shapes.books import Book
from routines.core.language import _
from routines.core.layouts import AGE, Layout, check_ages
from routines.core.problems import Document
from screens.choosing import files
from screens.choosing.table_questions import Scope
from screens.choosing.tables import from_file, tell, tidy
from screens.context import Context
from screens.flows.area_run import run_areas
from screens.forms.form import Form
from screens.forms.grid_tables import column_names
from screens.forms.steps import Step
from screens.widgets.base import Flow
from screens.widgets.working import wait_for


def _proposed_layout(entry: Entry) -> Layout:
    return entry.routine.layout_for(entry.routine.layout.proposed)


def _names(context: Context, entry: Entry) -> dict[str, str]:
    """The headings that the dialog's grid would give each column, were it in the table."""
    layout, gathering = _proposed_layout(entry), entry.routine.gathering
    grids: list[Step] = []
    if layout.by_age:
        ages = (layout.template or {}).get(AGE, [])
        keys = [key for key in layout.kinds if key != AGE]
        for some in (*([key] for key in keys), keys):
            columns = {AGE: ages, **{key: [1] * len(ages) for key in some}}
            form = Form(context, entry, Path(), {**layout.proposed, "datos": columns}, None)
            grids += (step for step in form.steps() if step.path == ("datos",) and step.when)
    return (column_names(gathering.layout, []) if gathering else {}) | column_names(layout, grids)


def import_flow(context: Context, entry: Entry) -> Flow[tuple[Document, str] | None]:
    """The table as a document, and a name for its data file."""
    if key := entry.routine.main_table:  # it stays in its file, and is read when the routine runs
        prompt = _("Ingrese el nombre de la tabla")
        path = yield from files.existing_file(context, TABLE_EXTENSIONS, prompt)
        return ({key: name_from(context.folder, path)}, path.stem) if path else None
    layout, names = _proposed_layout(entry), _names(context, entry)

    def how_to_read(book: Book) -> tuple[Layout, Scope]:
        fitting = layout_of_book(entry, layout, book, Choices())
        return fitting, "any" if fitting is layout else "parts"

    with memory.explained():
        found = yield from from_file(context, how_to_read, names)
    if found is None:
        return None
    gathering, reader = entry.routine.gathering, found[1].reader
    if gathering and reader.layout is gathering.layout:
        document, notes = yield from wait_for("LEYENDO", gathered, gathering, reader, {})
        yield from tell(notes, names)
        return document, found[0].stem
    if found[1].by_area:
        yield from run_areas(context, entry, *found, names)
        return None
    extract = found[1].extract
    document = document_of(layout, tidy(extract), layout.proposed | extract.options)
    check_ages(entry.routine.input, document)
    yield from tell(found[1].notes, names)
    return document, found[0].stem


def areas_flow(context: Context, entry: Entry) -> Flow[None]:
    layout, names = _proposed_layout(entry), _names(context, entry)
    with memory.explained():
        if found := (yield from from_file(context, layout, names, "many")):
            yield from run_areas(context, entry, *found, names)
