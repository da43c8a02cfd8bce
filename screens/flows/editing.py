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
from screens.flows.storing import save
from screens.forms.form import Form
from screens.forms.steps import walk
from screens.widgets.base import BACK, Flow
from screens.widgets.pager import Note
from screens.widgets.working import work

START_HELP = (
    "«Modificar» recorre las preguntas con las respuestas guardadas; F2 salta al final. "
    "«Procesar» va directo a los resultados. «Importar» lee los datos de una hoja de cálculo."
)


def _compute(form: Form, document: Document) -> Flow[running.Outcome | None]:
    outcome = yield from work(
        "CALCULANDO", lambda progress: running.run(form.entry, document, form.path.parent, progress)
    )
    if outcome is BACK:
        form.context.say("Se canceló el cálculo.")
        return None
    return outcome


def _view(form: Form, outcome: running.Outcome) -> Flow[bool]:
    """True if the user wants to modify the data. A chain comes back to the same result."""
    viewing = results.Viewing(form, outcome)
    while not isinstance(following := (yield from viewing.show()), bool):
        try:
            yield from (
                fill(following)
                if isinstance(following, Form)
                else start_new(form.context, *following)
            )
        except InputError as error:
            form.context.error = str(error)
        enter(form.context, form.entry, form.path)
    return following


def _to_results(form: Form, *, edited: bool) -> Flow[str]:
    """Says where to go next: "done", "back" or "modify". Raises InputError."""
    document = form.finished() if edited else documents.read(form.source or form.path)[0]
    running.checked(form.entry, document, form.path.parent)
    if edited and not (yield from save(form, document)):
        return "back"
    destination = yield from outputs.choose(form, asked_already=edited)
    if destination is None:
        return "back"
    outcome = yield from _compute(form, document)
    if outcome is None:
        return "back"
    yield from outputs.deliver(form, outcome, destination)
    return "modify" if (yield from _view(form, outcome)) else "done"


def fill(form: Form, problem: Problem | None = None) -> Flow[bool]:
    """The dialog and all that follows. False if the user backs out of its first question."""
    from_end = False
    while True:
        enter(form.context, form.entry, form.path)
        form.hurrying = False
        if not (yield from walk(form, form.steps, problem, from_end=from_end)):
            return False
        form.hurrying, problem = False, None
        try:
            following = yield from _to_results(form, edited=True)
        except InputError as error:
            problem, following = error.problems[0], "modify"
        if following == "done":
            return True
        from_end = following == "back"


def process(form: Form) -> Flow[None]:
    enter(form.context, form.entry, form.source)
    problem = None
    try:
        if (yield from _to_results(form, edited=False)) != "modify":
            return
    except InputError as error:
        problem = error.problems[0]
        text = documents.load(form.source or form.path, form.context.catalogue).in_its_terms(error)
        note = Note(f"No se puede procesar {form.context.file_name}:\n\n{text}", START_HELP)
        note.offer("mM", "M modificar los datos", "modify")
        if (yield note) is BACK:
            return
    yield from modify(form, problem)


def start_new(context: Context, entry: Entry, document: Document, proposal: str = "") -> Flow[None]:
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
            if (yield from fill(form)):
                return


def modify(form: Form, problem: Problem | None = None) -> Flow[None]:
    try:
        check_ages(form.entry.routine.input, form.document)
    except InputError as error:
        form.context.error = "" if problem else f"{error} Revise la grilla."
    if chosen := (yield from or_its_draft(form)):
        yield from fill(chosen, problem if chosen is form else None)
