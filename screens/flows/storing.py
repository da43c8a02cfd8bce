"""Saving a form as its data file."""

from datafiles import disk, running
from datafiles.stored import documents
from routines.core.problems import Document, InputError
from screens.choosing import files, recent
from screens.choosing.deciding import decision
from screens.forms.form import Form
from screens.voice import SCREEN
from screens.widgets.base import BACK, Flow


def _is_unchanged(form: Form, document: Document) -> bool:
    def content(version: Document) -> Document:
        data = running.checked(form.entry, version, form.path.parent)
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
    if context.in_burst and not asking:
        asking, prompt = True, f"¿Grabar {target.name}?"
        choices["replace"] = "reemplazarlo" if disk.exists(target) else "grabarlo"
    help = f"Si sigue sin grabar, los cambios quedan en un borrador. {files.PREVIOUS_HELP}"
    while True:
        answer = (yield decision(prompt, choices, help)) if asking else "replace"
        if answer in (BACK, "skip"):
            form.touch()
            return answer is not BACK
        asking = True
        if answer == "rename":
            other = yield from files.new_file(context, [form.entry.data_extension])
            if other is None:
                continue
            target = other
            if context.in_burst:
                prompt, choices["replace"] = f"¿Grabar {target.name}?", "grabarlo"
                continue
        try:
            documents.save(target, form.entry, document, form.source)
        except InputError as error:
            prompt, choices["replace"] = SCREEN.error(error), "intentarlo de nuevo"
            continue
        context.drafts.discard(form)
        form.path, form.source, form.may_replace = target, target, False
        context.file_name = target.name
        recent.remember(target)
        context.say(f"Se grabó {target.name}.")
        return True
