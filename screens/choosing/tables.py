"""Reading a table from a file, and writing an empty one."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from datafiles.entries import Entry
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.templates import write_template
from datafiles.tables.formats import TABLE_EXTENSIONS
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import numbers
from routines.core.layouts import ColumnValues, Layout
from routines.core.problems import InputError
from screens.choosing import files
from screens.choosing.table_preview import Previewing
from screens.choosing.table_questions import Opened, Scope
from screens.context import Context
from screens.voice import HeadingsVoice
from screens.widgets.base import Flow
from screens.widgets.pager import Note
from screens.widgets.working import wait_for

DATES = ("anio", "anio_1", "anio_2")
"""Options that a table gives as whole years, and that a user may know to the day."""
_NOTES_HELP = "Es lo que el programa dejó fuera o interpretó al leer la tabla."


def from_file(
    context: Context,
    layout: Layout | Callable[[Book], tuple[Layout, Scope]],
    names: Mapping[str, str],
    scope: Scope = "one",
) -> Flow[tuple[Path, Opened] | None]:
    prompt, name = "Tabla que se importa (CSV, texto, Excel, ods o px): nombre de archivo", ""
    while path := (yield from files.existing_file(context, TABLE_EXTENSIONS, prompt, name)):
        name = path.name if path.parent == context.folder else str(path)
        try:
            book = yield from wait_for("LEYENDO", Book.open, path)
            reading = (layout, scope) if isinstance(layout, Layout) else layout(book)
            if opened := (yield from Previewing(context, book, *reading, names).of_file()):
                return path, opened
        except InputError as error:
            context.error = f"{path.name}: {HeadingsVoice(names).error(error)}"
    return None


def tell(notes: Sequence[str], names: Mapping[str, str]) -> Flow[None]:
    if notes:
        items = "\n".join(f"- {HeadingsVoice(names).say(note)}" for note in notes)
        yield Note(f"AL LEER LA TABLA\n\n{items}", _NOTES_HELP)


def tidy(extract: Extract) -> ColumnValues:
    return {key: list(map(numbers.tidy, values)) for key, values in extract.columns.items()}


def template_flow(context: Context, entry: Entry, layout: Layout | None = None) -> Flow[None]:
    layout = layout or entry.routine.layout
    what, name = "Plantilla (xlsx, o CSV si el nombre termina en .csv)", f"plantilla-{entry.name}"
    yield from files.write_file(
        context, ["XLSX", "CSV"], what, name, lambda path, _: write_template(layout, path)
    )
