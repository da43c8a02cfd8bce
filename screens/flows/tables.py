"""Spreadsheets in the dialog: importing one, running its areas, and writing a template."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from datafiles import exports
from datafiles.entries import Entry
from datafiles.running import Outcome, Progress
from datafiles.tables import cells, mapping, numbers
from datafiles.tables.layouts import ColumnValues, Layout, check_ages, layout_of
from datafiles.tables.mapping import MappedTable
from datafiles.tables.processing import implied_options, run_areas
from datafiles.tables.reader import Ambiguous, Extract, Reader
from datafiles.tables.templates import write_template
from routines.problems import Document, InputError
from routines.text import shown
from screens.context import Context
from screens.flows import files
from screens.forms.answers import SHAPE
from screens.forms.form import Form
from screens.forms.steps import Step, walk
from screens.widgets.base import BACK, Flow
from screens.widgets.mapping import MappingScreen
from screens.widgets.menu import Menu, numbered
from screens.widgets.pager import Note
from screens.widgets.working import wait_for

_NOTES_HELP = "Es lo que el programa dejó fuera o interpretó al leer la tabla."


class Opened(NamedTuple):
    reader: Reader
    extract: Extract | None
    """None when the table goes by areas."""


def ask_mark(example: str) -> Flow[numbers.Mark | None]:
    choices = {
        ",": "la coma separa los decimales; el punto, los miles",
        ".": "el punto separa los decimales; la coma, los miles",
    }
    help = "Con tres cifras tras el signo, el número se puede leer de las dos maneras."
    prompt = f"{shown(example)} es ambiguo. ¿Cómo están escritos los números?"
    answer = yield Menu(prompt, numbered(choices.items()), help, heading="Si")
    return None if answer is BACK else answer


def _read(table: MappedTable, by: list[int]) -> Flow[Opened | None]:
    table.check_complete("elíjala con las flechas")
    try:
        reader = Reader(table, None, by, guesses=False)
    except Ambiguous as ambiguous:
        if (mark := (yield from ask_mark(ambiguous.text))) is None:
            return None
        reader = Reader(table, mark, by)
    return Opened(reader, None if by else reader.extract())


def confirm(
    sheets: Sequence[cells.Cells],
    table: MappedTable,
    *,
    by_area: bool = False,
    at_once: bool = False,
) -> Flow[Opened | None]:
    """Shows the preview until the table can be read; `at_once` tries without it first."""
    screen = None
    while True:
        if screen is None:
            screen = MappingScreen(table, by_area=by_area)
            if len(sheets) > 1:
                screen.offer(["f3"], "F3 otra hoja", "sheet")
        answer = table if at_once else (yield screen)
        at_once = False
        if answer is BACK:
            return None
        if answer == "sheet":
            following = sheets[
                ([s.sheet for s in sheets].index(table.cells.sheet) + 1) % len(sheets)
            ]
            table, screen = mapping.map_sheet(following, table.layout)[1], None
            continue
        try:
            if opened := (yield from _read(table, [] if screen.area is None else [screen.area])):
                return opened
        except InputError as error:
            screen.notice = str(error)


def from_file(
    context: Context, layout: Layout, *, by_area: bool = False
) -> Flow[tuple[Path, Opened] | None]:
    prompt, name = "Tabla que se importa (CSV, texto o xlsx): nombre de archivo", ""
    while path := (yield from files.existing_file(context, cells.TABLE_EXTENSIONS, prompt, name)):
        name = path.name if path.parent == context.folder else str(path)
        try:
            sheets = yield from wait_for("LEYENDO", cells.read, path)
            table = mapping.map_table(sheets, layout)
        except InputError as error:
            context.error = f"{path.name}: {error}"
            continue
        table.notes.clear()  # the preview names the sheet, and has a key to change it
        if opened := (yield from confirm(sheets, table, by_area=by_area)):
            return path, opened
    return None


def tell(notes: Sequence[str]) -> Flow[None]:
    if notes:
        yield Note("AL LEER LA TABLA\n\n" + "\n".join(f"- {note}" for note in notes), _NOTES_HELP)


def tidy(extract: Extract) -> ColumnValues:
    return {key: list(map(numbers.tidy, values)) for key, values in extract.columns.items()}


def import_flow(context: Context, entry: Entry) -> Flow[tuple[Document, str] | None]:
    """The table as a document, and a name for its data file."""
    layout = layout_of(entry)
    found = yield from from_file(context, layout)
    if found is None or (extract := found[1].extract) is None:
        return None
    document = layout.document(tidy(extract), extract.options)
    check_ages(entry, document)
    yield from tell(extract.notes)
    return document, found[0].stem


def template_flow(context: Context, entry: Entry, layout: Layout | None = None) -> Flow[None]:
    own = layout or layout_of(entry)
    what, name = "Plantilla (xlsx, o CSV si el nombre termina en .csv)", f"plantilla-{entry.name}"
    yield from files.write_file(
        context, ["XLSX", "CSV"], what, name, lambda path, _: write_template(own, path)
    )


class _Options(Form):
    """The answers that all areas share. They make no data file, and so no draft."""

    implied: Collection[str] = ()
    """Options that each area's own name sets."""

    def touch(self) -> None:
        self.forget_problems()

    def questions(self) -> list[Step]:
        own = ("datos", "poblacion_ignorada", "defunciones_ignoradas", *self.implied)
        return [
            s for s in self.steps() if s.path[0] not in own and not str(s.path[0]).startswith(SHAPE)
        ]

    def options(self) -> Document:
        asked = {step.path[0] for step in self.questions()}
        return {key: value for key, value in self.finished().items() if key in asked}


def _first_readable(reader: Reader) -> Extract:
    errors = []
    for rows in reader.areas.values():
        try:
            return reader.extract(rows)
        except InputError as error:
            errors.append(error)
    raise errors[0]


def areas_flow(context: Context, entry: Entry) -> Flow[None]:
    found = yield from from_file(context, layout_of(entry), by_area=True)
    if found is None:
        return
    source, reader = found[0], found[1].reader
    form = _Options(context, entry, source, {"datos": tidy(_first_readable(reader))}, None)
    names = [reader.table.headings[position] for position in reader.by]
    implied = implied_options(entry, names, list(reader.areas))
    form.implied = {key for own in implied.values() for key in own}
    if not (yield from walk(form, form.questions)):
        return
    lines: list[str] = []
    warned: list[bool] = []

    def outcomes(progress: Progress) -> Iterator[Outcome]:
        def failed(area: str, error: InputError) -> None:
            lines.append(f"- {area}: {' '.join(str(error).splitlines())}")

        for outcome in run_areas(entry, reader, form.options(), source.parent, failed, progress):
            warned.append(bool(outcome.report.warnings))
            yield outcome

    def write(path: Path, progress: Progress) -> None:
        lines.clear()
        warned.clear()
        if path == source:
            raise InputError(f"{path.name} es la tabla de datos y se perdería; use otro nombre.")
        rest = outcomes(progress)
        if (first := next(rest, None)) is None:
            raise InputError(f"Ninguna área se pudo calcular. {lines[0][2:]}")
        exports.save(chain([first], rest), path)

    what = "Resultados (CSV; xlsx o JSON si el nombre termina así)"
    name = f"{source.stem}-resultados"
    if (yield from files.write_file(context, ["CSV", "XLSX", "JSON"], what, name, write)):
        head = (
            f"Áreas calculadas: {len(warned)}. Con avisos: {sum(warned)}. Con error: {len(lines)}."
        )
        yield Note("\n".join([head, "", *lines]), "Los avisos van en el archivo, con cada área.")
