"""Spreadsheets in the dialog: importing one, and running its areas."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from datafiles import memory
from datafiles.entries import Entry
from datafiles.jobs.job import HeldTable, Job
from datafiles.jobs.runner import Run
from datafiles.tables.choices import Choices
from datafiles.tables.extract.areas_as_groups import gathered, layout_of_book
from datafiles.tables.extract.filling import document_of
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.reselection import narrowed
from datafiles.tables.formats import TABLE_EXTENSIONS
from datafiles.tables.series.axes import values_of
from datafiles.tables.series.survey import Survey
from datafiles.tables.shapes.books import Book
from datafiles.tables.words.label_words import SEX, YEAR
from routines.core.language import N_, _
from routines.core.layouts import AGE, Layout, check_ages
from routines.core.problems import Document, InputError
from screens.choosing import files
from screens.choosing.table_questions import Opened, Scope
from screens.choosing.tables import DATES, from_file, tell, tidy
from screens.context import Context
from screens.flows.area_browser import browse_source
from screens.flows.area_results import computed_again
from screens.forms.answers import SHAPE
from screens.forms.asking import ask_among, questions
from screens.forms.form import Form
from screens.forms.grid_tables import column_names
from screens.forms.steps import Step, walk
from screens.forms.wording import FormVoice, names_of
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, Option, numbered
from screens.widgets.working import wait_for

_EXTRAS = (
    "Elija una opción para cambiarla; vale para todas las áreas. Esc vuelve a las preguntas.\n\n"
    "Con T, cada área toma sus propias opciones de una tabla, y esas prevalecen. La tabla lleva la "
    "columna que nombra las áreas, y una columna por opción, encabezada con su clave del archivo "
    "de datos."
)
_PARAMETERS = N_("Tabla de opciones por área, con una columna de áreas y una por cada opción")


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
        yield from _run_areas(context, entry, *found)
        return None
    extract = found[1].extract
    document = document_of(layout, tidy(extract), layout.proposed | extract.options)
    check_ages(entry.routine.input, document)
    yield from tell(found[1].notes, names)
    return document, found[0].stem


class _Options(Form):
    """The answers that all areas share. They make no data file, and so no draft."""

    implied: Collection[str] = ()
    """Options that the table's own labels set."""
    dates: Collection[str] = ()
    """Those of them that all areas share: they are not asked, but can be made more exact."""
    parameters: Path | None = None
    """A table of options for each area, which prevail over these."""

    def touch(self) -> None:
        self.forget_problems()

    def questions(self) -> list[Step]:
        of_table = ("datos", "poblacion_ignorada", "defunciones_ignoradas", *self.implied)
        steps = [s for s in self.steps() if not str(s.path[0]).startswith(SHAPE)]
        return [
            *(step for step in steps if step.path[0] not in of_table),
            *(replace(step, extra=True) for step in steps if step.path[0] in self.dates),
        ]

    def options(self) -> Document:
        asked = {step.path[0] for step in self.questions()}
        return {key: value for key, value in self.finished().items() if key in asked}


def areas_flow(context: Context, entry: Entry) -> Flow[None]:
    layout, names = _proposed_layout(entry), _names(context, entry)
    with memory.explained():
        if found := (yield from from_file(context, layout, names, "many")):
            yield from _run_areas(context, entry, *found)


def _run_areas(context: Context, entry: Entry, source: Path, opened: Opened) -> Flow[None]:
    reader = opened.reader
    varying = {axis.kind for axis, values in reader.dimensions() if len(values) > 1}
    taken = opened.extract.options
    dates = {k: taken[k] for k in DATES if k in taken and (k != "anio" or YEAR not in varying)}
    document = {**reader.layout.proposed, **dates, "datos": tidy(opened.extract)}
    form = _Options(context, entry, source, document, None)
    # The first area may be a total that names no sex; an answer would override that of the rest.
    by_sex = any(reader.selection.axes[n].kind == SEX for n in reader.selection.by)
    form.implied = {*taken, *["sexo"] * by_sex} & set(reader.layout.settings)
    form.dates = dates.keys()
    is_return = False
    while ready := (yield from _ready_to_run(form, reader, is_return)):
        choices = _answered(ready[0])._replace(parameters=form.parameters)
        job = Job(HeldTable(source, ready[0]), entry, choices, ready[1])
        try:
            yield from _browse(form, job, ready[0])
        except InputError as error:
            context.error = FormVoice(form).error(error)
        is_return = True


def _browse(form: _Options, job: Job, reader: Reader) -> Flow[None]:
    run = yield from wait_for("LEYENDO", Run, job, form.context.catalogue)
    source = computed_again(run, [area.labels for area in reader.areas])
    yield from browse_source(form, source, inputs=[job.path, *job.choices.files])


def _answered(reader: Reader) -> Choices:
    """The reader's choices, with the answers about its dimensions that only its selection holds."""
    selection = reader.selection
    names = [axis.name for axis in selection.axes]
    return reader.choices._replace(
        where=[(names[n], v) for n in selection.chosen for v in values_of(selection.series, n)],
        by=[names[n] for n in selection.by],
        summed=[names[n] for n in selection.summed],
    )


def _read_again(reader: Reader, layout: Layout) -> Reader:
    choices = reader.choices
    dropped = reader.layout.kinds.keys() - layout.kinds.keys()
    choices = choices._replace(
        columns={key: name for key, name in choices.columns.items() if key not in dropped},
        joined={key: path for key, path in choices.joined.items() if key not in dropped},
        scales={key: factor for key, factor in choices.scales.items() if key not in dropped},
    )
    return narrowed(Reader(Survey(reader.book, layout, choices)), _answered(reader))


def _ready_to_run(
    form: _Options, reader: Reader, is_return: bool
) -> Flow[tuple[Reader, Document] | None]:
    """The options, and the table as they need it: another method may take other ages or columns."""
    while (yield from _ask_options(form, is_return)):
        options = form.options()
        if (layout := form.entry.routine.layout_for(options)) == reader.layout:
            return reader, options
        try:
            return (yield from wait_for("LEYENDO", _read_again, reader, layout)), options
        except InputError as error:
            fault = FormVoice(form).error(error)
            form.context.error = _("Cambie las opciones; con estas, {fault}").format(fault=fault)
            is_return = True
    return None


def _ask_options(form: _Options, is_return: bool) -> Flow[bool]:
    """The manual's questions, and then the menu of options, to which a return goes straight."""
    from_end = False
    while is_return or (yield from walk(form, form.questions, from_end=from_end)):
        if (yield from _menu_of_options(form)):
            return True
        is_return, from_end, form.hurrying = False, True, False
    return False


def _menu_of_options(form: _Options) -> Flow[bool]:
    """The options that were not asked come first. False if the user goes back."""
    while True:
        steps = sorted(questions(form.questions()), key=lambda step: not step.extra)
        said = zip(names_of(steps), (step.summary(form) for step in steps), strict=True)
        items = ["calcular", *(f"{name}: {value}" if value else name for name, value in said)]
        label = _("opciones de cada área, desde una tabla")
        if form.parameters:
            label = _("dejar de usar las opciones de {file}").format(file=form.parameters.name)
        options = [o._replace(key="") if o.key == "t" else o for o in numbered(enumerate(items))]
        options.insert(1, Option("t", label, _PARAMETERS))
        chosen = yield Menu("Opciones de todas las áreas", options, _EXTRAS)
        if chosen is BACK or not chosen:
            return chosen is not BACK
        if chosen == _PARAMETERS:
            asking = files.existing_file(form.context, TABLE_EXTENSIONS, _(_PARAMETERS))
            form.parameters = None if form.parameters else (yield from asking)
            continue
        form.hurrying = False
        yield from ask_among(form, form.questions(), steps[chosen - 1])
        # Another method may bring questions of its own.
        form.hurrying = True
        yield from walk(form, form.questions)
