"""Making a form: from a document, a file or a draft."""

from copy import deepcopy
from pathlib import Path

from datafiles import disk, running
from datafiles.entries import Entry, extension
from datafiles.stored import documents
from routines.core.messages import code_of
from routines.core.problems import Document, InputError
from routines.core.validation import UNKNOWN_KEY
from screens.choosing.deciding import decision, discard_draft
from screens.context import Context
from screens.drafts import Draft
from screens.forms.dialog import dialog_of
from screens.forms.form import Form
from screens.widgets.base import BACK, Flow


def enter(context: Context, entry: Entry, path: Path | None = None) -> None:
    context.title, context.about = entry.title, dialog_of(entry).help
    context.file_name = path.name if path else ""


def new_form(
    context: Context, entry: Entry, path: Path, document: Document, source: Path | None = None
) -> Form:
    document = deepcopy(document)
    if not isinstance(document.get("titulo", []), list):
        document["titulo"] = [document["titulo"]]
    if prepare := dialog_of(entry).prepare:
        prepare(document, path.parent)
    return Form(context, entry, path, document, source)


def load_form(context: Context, entry: Entry | None, source: Path) -> Form:
    """A deck or a .VED opens as a data file of the routine's own extension."""
    loaded = documents.load(source, context.catalogue, entry)
    try:
        running.checked(loaded.entry, loaded.document, source.parent)
    except InputError as error:
        # The dialog can mend any value, but has no question for a key that it does not know.
        if any(code_of(problem.message) == UNKNOWN_KEY for problem in error.problems):
            raise
    path = source
    if extension(source) != loaded.entry.data_extension:
        path = disk.in_any_case(source.with_suffix(f".{loaded.entry.data_extension}"))
    return new_form(context, loaded.entry, path, loaded.document, source)


def from_draft(context: Context, draft: Draft) -> Form:
    entry = context.catalogue.named(draft.routine)
    context.drafts.adopt(draft)
    return Form(context, entry, draft.path, draft.document, draft.source)


def or_its_draft(form: Form) -> Flow[Form | None]:
    draft = form.context.drafts.of(form.path)
    if draft is None:
        return form
    prompt = f"Hay un borrador sin grabar de {form.path.name}."
    choices = {True: "seguir con el borrador", False: "descartarlo"}
    help = "El borrador guarda lo que usted escribió y no llegó a grabar."
    while (answer := (yield decision(prompt, choices, help))) is False:
        if (yield from discard_draft(form.context.drafts, draft)):
            return form
    return None if answer is BACK else from_draft(form.context, draft)
