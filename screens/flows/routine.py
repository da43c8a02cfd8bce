"""The flow that every routine has: new, modify or process, then the dialog, saving and results."""

from copy import deepcopy
from pathlib import Path

from datafiles import disk, running
from datafiles.entries import Entry, extension
from datafiles.stored import documents
from datafiles.tables.layouts import check_ages
from routines.core.problems import Document, InputError, Problem
from routines.core.validation import UNKNOWN_KEY
from screens.context import Context
from screens.drafts import Draft
from screens.flows import files, outputs, results, tables
from screens.forms.form import Form, dialog_of
from screens.forms.steps import walk
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, Option, numbered
from screens.widgets.pager import Note
from screens.widgets.working import work

_NEW, _MODIFY, _PROCESS, _IMPORT, _TEMPLATE, _AREAS = "123456"
_START = {
    _NEW: "ingresar datos nuevos",
    _MODIFY: "modificar datos antiguos",
    _PROCESS: "procesar datos antiguos",
    _IMPORT: "importar una tabla (CSV, texto o xlsx)",
    _TEMPLATE: "grabar una plantilla vacía",
    _AREAS: "procesar una tabla de muchas áreas",
}
_START_HELP = (
    "«Modificar» recorre las preguntas con las respuestas guardadas; F2 salta al final. "
    "«Procesar» va directo a los resultados. «Importar» lee los datos de una hoja de cálculo."
)


def enter(context: Context, entry: Entry, path: Path | None = None) -> None:
    context.title, context.about = entry.title, dialog_of(entry).HELP
    context.file_name = path.name if path else ""


def new_form(
    context: Context, entry: Entry, path: Path, document: Document, source: Path | None = None
) -> Form:
    document = deepcopy(document)
    if not isinstance(document.get("titulo", []), list):
        document["titulo"] = [document["titulo"]]
    if prepare := getattr(dialog_of(entry), "prepare", None):
        prepare(document, path.parent)
    return Form(context, entry, path, document, source)


def load_form(context: Context, entry: Entry | None, source: Path) -> Form:
    """A deck or a .VED opens as a data file of the routine's own extension."""
    loaded = documents.load(source, context.catalogue, entry)
    try:
        running.checked(loaded.entry, loaded.document, source.parent)
    except InputError as error:
        # The dialog can mend any value, but has no question for a key that it does not know.
        if any(problem.message.startswith(UNKNOWN_KEY) for problem in error.problems):
            raise
    path = source
    if extension(source) != loaded.entry.data_extension:
        path = disk.in_any_case(source.with_suffix(f".{loaded.entry.data_extension}"))
    return new_form(context, loaded.entry, path, loaded.document, source)


def _is_unchanged(form: Form, document: Document) -> bool:
    def content(own: Document) -> Document:
        data = running.checked(form.entry, own, form.path.parent)
        return data.model_dump(exclude={"formato", "rutina"})

    try:
        return form.source == form.path and content(documents.read(form.path)[0]) == content(
            document
        )
    except InputError:
        return False


def save(form: Form, document: Document) -> Flow[bool]:
    """False if the user goes back. Until it is saved, the draft stays."""
    context, target = form.context, form.path
    if _is_unchanged(form, document):
        context.drafts.discard(form)
        return True
    choices = {
        "replace": "reemplazarlo",
        "rename": "grabar con otro nombre",
        "skip": "seguir sin grabar",
    }
    prompt = f"Ya existe {target.name}, con otros datos."
    asking = disk.exists(target) and not form.may_replace
    while True:
        help = "Si sigue sin grabar, los cambios quedan en un borrador."
        answer = (yield Menu(prompt, numbered(choices.items()), help)) if asking else "replace"
        if answer in (BACK, "skip"):
            form.touch()
            return answer is not BACK
        asking = True
        if answer == "rename":
            other = yield from files.new_file(context, [form.entry.data_extension])
            if other is None:
                continue
            target = other
        try:
            documents.save(target, form.entry, document, form.source)
        except InputError as error:
            prompt, choices["replace"] = str(error), "intentarlo de nuevo"
            continue
        context.drafts.discard(form)
        form.path, form.source, form.may_replace = target, target, False
        context.file_name = target.name
        context.say(f"Se grabó {target.name}.")
        return True


def _compute(form: Form, document: Document) -> Flow[running.Outcome | None]:
    outcome = yield from work(
        "CALCULANDO", lambda progress: running.run(form.entry, document, form.path.parent, progress)
    )
    if outcome is BACK:
        form.context.say("Se canceló el cálculo.")
        return None
    return outcome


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
    return "modify" if (yield from results.view(form, outcome)) else "done"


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
        note = Note(f"No se puede procesar {form.context.file_name}:\n\n{text}", _START_HELP)
        note.offer("mM", "M modificar los datos", "modify")
        if (yield note) is BACK:
            return
    yield from modify(form, problem)


def _from_draft(context: Context, draft: Draft) -> Form:
    entry = context.catalogue.named(draft.routine)
    return Form(context, entry, draft.path, draft.document, draft.source)


def _or_its_draft(form: Form) -> Flow[Form | None]:
    draft = form.context.drafts.of(form.path)
    if draft is None:
        return form
    options = numbered([(True, "seguir con el borrador"), (False, "descartarlo")])
    help = "El borrador guarda lo que usted escribió y no llegó a grabar."
    answer = yield Menu(f"Hay un borrador sin grabar de {form.path.name}.", options, help)
    if answer is False:
        form.context.drafts.delete(draft.file)
    return None if answer is BACK else _from_draft(form.context, draft) if answer else form


def start_new(context: Context, entry: Entry, document: Document, proposal: str = "") -> Flow[None]:
    """Going back from the first question comes to the name again, with the answers kept."""
    form = None
    while True:
        enter(context, entry)
        path = yield from files.new_file(context, [entry.data_extension], proposal=proposal)
        if path is None:
            return
        if form is None:
            form = yield from _or_its_draft(new_form(context, entry, path, document))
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
        check_ages(form.entry, form.document)
    except InputError as error:
        form.context.error = "" if problem else f"{error} Revise la grilla."
    if chosen := (yield from _or_its_draft(form)):
        yield from fill(chosen, problem if chosen is form else None)


def _start(context: Context, entry: Entry, choice: str) -> Flow[None]:
    if choice == _NEW:
        yield from start_new(context, entry, {})
    elif choice == _TEMPLATE:
        yield from tables.template_flow(context, entry)
    elif choice == _AREAS:
        yield from tables.areas_flow(context, entry)
    elif choice == _IMPORT:
        if imported := (yield from tables.import_flow(context, entry)):
            yield from start_new(context, entry, *imported)
    elif path := (yield from files.existing_file(context, entry.extensions)):
        try:
            form = load_form(context, entry, path)
        except InputError as error:
            yield Note(f"No se puede abrir {path.name}:\n\n{error}", _START_HELP)
        else:
            yield from (modify(form) if choice == _MODIFY else process(form))


def routine_flow(context: Context, entry: Entry) -> Flow[None]:
    offered = [
        key for key in _START if key != _AREAS or "datos" in entry.routine.Input.model_fields
    ]
    options = [Option("0", "retornar al menú principal", BACK)]
    options += [Option(key, _START[key], key) for key in offered]
    while True:
        enter(context, entry)
        if (choice := (yield Menu(entry.title.upper(), options, _START_HELP))) is BACK:
            return
        try:
            yield from _start(context, entry, choice)
        except InputError as error:
            context.error = str(error)


def resume(context: Context, draft: Draft) -> Flow[None]:
    form = _from_draft(context, draft)
    yield from fill(form)
    yield from routine_flow(context, form.entry)


def modify_or_process(form: Form) -> Flow[None]:
    enter(form.context, form.entry, form.source)
    options = [Option(key, _START[key], key) for key in (_MODIFY, _PROCESS)]
    prompt = f"{form.entry.title.upper()}: {form.context.file_name}"
    choice = yield Menu(prompt, options, _START_HELP, current=_PROCESS)
    if choice is not BACK:
        yield from (modify(form) if choice == _MODIFY else process(form))


def open_file(context: Context, path: Path) -> Flow[None]:
    form = load_form(context, None, path)
    yield from modify_or_process(form)
    yield from routine_flow(context, form.entry)
