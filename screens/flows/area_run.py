"""A run of many areas: the options that they share, and then their browser."""

from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import replace
from pathlib import Path

from datafiles.entries import Entry
from datafiles.jobs.job import HeldTable, Job
from datafiles.jobs.runner import Run
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.reselection import narrowed
from datafiles.tables.formats import TABLE_EXTENSIONS
from datafiles.tables.series.survey import Survey
from datafiles.tables.words.label_words import SEX, YEAR
from routines.core.language import N_, _
from routines.core.layouts import Layout
from routines.core.problems import Document, InputError, refusal
from screens.choosing import files
from screens.choosing.table_questions import Opened, Questions
from screens.choosing.tables import DATES, tidy
from screens.context import Context
from screens.flows.area_browser import browse_source
from screens.flows.area_chains import area_keys
from screens.flows.area_results import computed_again
from screens.flows.trail import Done
from screens.forms.answers import SHAPE
from screens.forms.asking import ask_among, questions
from screens.forms.form import Form
from screens.forms.steps import Step, walk
from screens.forms.wording import FormVoice, names_of
from screens.voice import HeadingsVoice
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


class _Options(Form):
    """The answers that all areas share. They make no data file, and so no draft."""

    implied: Collection[str] = ()
    """Options that the table's own labels set."""
    dates: Collection[str] = ()
    """Those of them that all areas share: they are not asked, but can be made more exact."""
    parameters: Path | None = None
    """A table of options for each area, which prevail over these."""

    def __init__(
        self, context: Context, entry: Entry, source: Path, opened: Opened, names: Mapping[str, str]
    ) -> None:
        super().__init__(context, entry, source, {**opened.reader.layout.proposed}, None)
        self.headings_voice = HeadingsVoice(names)
        self.take(opened)

    def take(self, opened: Opened) -> None:
        """These areas instead of the earlier ones. The answers stay, but for the table's own."""
        self.opened, reader, taken = opened, opened.reader, opened.extract.options
        varying = {axis.kind for axis, values in reader.dimensions() if len(values) > 1}
        dates = {k: taken[k] for k in DATES if k in taken and (k != "anio" or YEAR not in varying)}
        for key in self.dates:
            self.document.pop(key, None)
        self.document.update(dates, datos=tidy(opened.extract))
        # The first area may be a total that names no sex; an answer would override the rest's.
        by_sex = any(reader.selection.axes[n].kind == SEX for n in reader.selection.by)
        self.implied = {*taken, *["sexo"] * by_sex} & set(reader.layout.settings)
        self.dates = dates.keys()
        self.touch()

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


def run_areas(
    context: Context, entry: Entry, source: Path, opened: Opened, names: Mapping[str, str]
) -> Flow[None]:
    form, is_return = _Options(context, entry, source, opened, names), False
    while (yield from _ask_options(form, is_return)):
        is_return = True
        try:
            run = yield from wait_for("LEYENDO", _run_of, form, form.options())
            yield from _browse(form, run)
        except InputError as error:
            context.error = FormVoice(form).error(error)


def _browse(form: _Options, run: Run) -> Flow[None]:
    job = run.job
    assert isinstance(job.source, HeldTable)
    source = computed_again(run, [area.labels for area in job.source.reader.areas])
    keys = area_keys(form.context, Done(form.entry, job))
    yield from browse_source(form, source, keys=keys, inputs=[job.path, *job.choices.files])


def _run_of(form: _Options, options: Document) -> Run:
    """With the table as the options need it: another method may take other ages or columns."""
    reader, answers = copy(form.opened.reader), form.opened.answers
    if (layout := form.entry.routine.layout_for(options)) != reader.layout:
        try:
            reader = narrowed(_read_again(reader, layout), answers)
        except InputError as error:
            fault = FormVoice(form).error(error)
            text = "Cambie las opciones; con estas, {fault}"
            raise refusal("opciones-sin-tabla", text, fault=fault) from None
    reader.choices = reader.choices._replace(
        where=answers.where,
        by=answers.by,
        summed=answers.summed,
        grouped=answers.grouped,
        parameters=form.parameters,
    )
    job = Job(HeldTable(form.path, reader), form.entry, reader.choices, options)
    return Run(job, form.context.catalogue)


def _read_again(reader: Reader, layout: Layout) -> Reader:
    choices = reader.choices
    dropped = reader.layout.kinds.keys() - layout.kinds.keys()
    choices = choices._replace(
        columns={key: name for key, name in choices.columns.items() if key not in dropped},
        joined={key: path for key, path in choices.joined.items() if key not in dropped},
        scales={key: factor for key, factor in choices.scales.items() if key not in dropped},
    )
    return Reader(Survey(reader.book, layout, choices))


def _ask_options(form: _Options, is_return: bool) -> Flow[bool]:
    """The manual's questions, and then the menu of options, to which a return goes straight."""
    from_end = False
    while is_return or (yield from walk(form, form.questions, from_end=from_end)):
        if (yield from _menu_of_options(form)):
            return True
        is_return, from_end, form.hurrying = False, True, False
    return False


def _choose_areas(form: _Options) -> Flow[None]:
    asking = Questions(form.context, "many", [], form.headings_voice)
    try:
        opened = yield from asking.ask(form.opened.whole, skips_the_obvious=False)
    except InputError as error:
        form.context.error = form.headings_voice.error(error)
        return
    if opened and opened.by_area:
        form.take(opened)
    elif opened:
        form.context.error = _("Eso deja un solo cálculo, y no se cambió nada; elija «Todos».")


def _choose_parameters(form: _Options) -> Flow[None]:
    asking = files.existing_file(form.context, TABLE_EXTENSIONS, _(_PARAMETERS))
    form.parameters = None if form.parameters else (yield from asking)


def _menu(form: _Options) -> Menu:
    """The options that were not asked come first."""
    steps = sorted(questions(form.questions()), key=lambda step: not step.extra)
    said = zip(names_of(steps), (step.summary(form) for step in steps), strict=True)
    labels = ["calcular", *(f"{name}: {value}" if value else name for name, value in said)]
    first, *others = numbered(zip([None, *steps], labels, strict=True))
    table = _("opciones de cada área, desde una tabla")
    if form.parameters:
        table = _("dejar de usar las opciones de {file}").format(file=form.parameters.name)
    areas = _("elegir o agrupar de nuevo las áreas y los años (son {count} cálculos)")
    options = [
        first,
        Option("s", areas.format(count=len(form.opened.reader.areas)), _choose_areas),
        Option("t", table, _choose_parameters),
        *(other._replace(key="") if other.key in ("s", "t") else other for other in others),
    ]
    return Menu("Opciones de todas las áreas", options, _EXTRAS)


def _menu_of_options(form: _Options) -> Flow[bool]:
    """False if the user goes back."""
    while (chosen := (yield _menu(form))) not in (None, BACK):
        form.hurrying = False
        if isinstance(chosen, Step):
            yield from ask_among(form, form.questions(), chosen)
        else:
            yield from chosen(form)
        # Another method, or other areas, may bring questions of their own.
        form.hurrying = True
        yield from walk(form, form.questions)
    return chosen is None
