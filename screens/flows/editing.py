"""The round of a form: the dialog, saving, computing and the results."""

from datafiles import running
from datafiles.entries import Entry
from datafiles.stored import documents
from routines.core.layouts import check_ages
from routines.core.problems import Document, InputError, Problem
from screens.choosing import files
from screens.context import Context
from screens.flows import outputs, results
from screens.flows.opening import enter, new_form, or_its_draft
from screens.flows.revising import compute
from screens.flows.storing import save
from screens.flows.trail import Link
from screens.forms.form import Form
from screens.forms.steps import walk
from screens.forms.wording import FormVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.pager import Note

START_HELP = (
    "«Modificar» recorre las preguntas con las respuestas guardadas; F2 salta al final. "
    "«Procesar» va directo a los resultados. «Importar» lee los datos de una hoja de cálculo."
)


def _view(viewing: results.Viewing) -> Flow[None]:
    """A chain comes back to the same result."""
    form = viewing.form
    while following := (yield from viewing.show()):
        try:
            yield from (
                fill(following)
                if isinstance(following, Form)
                else start_new(form.context, *following)
            )
        except InputError as error:
            form.context.error = FormVoice(form).error(error)
        enter(form.context, form.entry, form.path)


def _to_results(form: Form, link: Link | None = None, *, edited: bool) -> Flow[bool]:
    """False if the user goes back before there is a result. Raises InputError."""
    document = form.finished() if edited else documents.read(form.source or form.path)[0]
    running.checked(form.entry, document, form.path.parent)
    if edited and not (yield from save(form, document)):
        return False
    while destination := (yield from outputs.choose(form, asked_already=edited)):
        if outcome := (yield from compute(form, document)):
            yield from outputs.deliver(form, outcome, destination)
            yield from _view(results.Viewing(form, outcome, destination.path, link))
            return True
        if edited and outputs.destination_question(form):
            break
    return False


def fill(form: Form, problem: Problem | None = None, link: Link | None = None) -> Flow[bool]:
    """The dialog and all that follows. False if the user backs out of its first question."""
    from_end = False
    while True:
        enter(form.context, form.entry, form.path)
        form.hurrying = False
        if not (yield from walk(form, form.steps, problem, from_end=from_end)):
            return False
        form.hurrying, problem = False, None
        try:
            if (yield from _to_results(form, link, edited=True)):
                return True
        except InputError as error:
            problem = error.problems[0]
        from_end = problem is None


def _explained(form: Form, error: InputError) -> str:
    """By a deck's lines and columns, or else by the dialog's headings."""
    loaded = documents.load(form.source or form.path, form.context.catalogue)
    return FormVoice(form).error(loaded.in_its_terms(error) if loaded.places else error)


def process(form: Form) -> Flow[None]:
    enter(form.context, form.entry, form.source)
    try:
        yield from _to_results(form, edited=False)
        return
    except InputError as error:
        problem = error.problems[0]
        text = _explained(form, error)
        note = Note(f"No se puede procesar {form.context.file_name}:\n\n{text}", START_HELP)
        note.offer("mM", "M modificar los datos", "modify")
        if (yield note) is BACK:
            return
    yield from modify(form, problem)


def start_new(
    context: Context, entry: Entry, document: Document, proposal: str = "", link: Link | None = None
) -> Flow[None]:
    """Going back from the first question comes to the name again, with the answers kept."""
    form = None
    while True:
        enter(context, entry)
        path = yield from files.new_file(context, [entry.data_extension], proposal=proposal)
        if path is None:
            return
        if form is None:
            form = yield from or_its_draft(new_form(context, entry, path, document))
        elif path != form.path:
            context.drafts.discard(form)
            form.path = path
            form.touch()
        proposal = path.stem
        if form:
            form.may_replace = True
            if (yield from fill(form, link=link)):
                return


def modify(form: Form, problem: Problem | None = None) -> Flow[None]:
    try:
        check_ages(form.entry.routine.input, form.document)
    except InputError as error:
        form.context.error = "" if problem else f"{FormVoice(form).error(error)} Revise la grilla."
    if chosen := (yield from or_its_draft(form)):
        yield from fill(chosen, problem if chosen is form else None)
