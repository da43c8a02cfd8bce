"""What the user did, as the steps of a study, and the key that saves them."""

from copy import deepcopy
from itertools import count
from pathlib import Path

from datafiles import disk, running
from datafiles.entries import STUDY
from datafiles.jobs import studies
from datafiles.jobs.inputs import named_in
from datafiles.jobs.job import Job
from datafiles.running import Outcome
from routines.core.language import N_, _
from routines.core.problems import Document, InputError
from routines.core.text import fold, series, shown
from screens.choosing import files, recent
from screens.choosing.deciding import decision
from screens.context import Context
from screens.flows.opening import load_form
from screens.flows.trail import Done, Link
from screens.forms.form import Form
from screens.voice import SCREEN
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.question import Question

_HELP = N_(
    "Un estudio guarda cómo se llegó a este resultado: los archivos, las opciones y las rutinas "
    "anteriores, si vino de ellas con C. No guarda las cifras: se calcula de nuevo, con los datos "
    "corregidos, desde la opción 8 2 del menú principal. Un paso que ya está no se repite."
)


def _options_over(base: Document, form: Form, outcome: Outcome) -> Document | None:
    """The options that make the base give this result. None if options alone cannot."""
    options = {
        key: value
        for key, value in form.finished().items()
        if value != base.get(key) and key not in ("formato", "rutina")
        if key == "titulo" or not isinstance(base.get(key), dict | list)
    }
    try:
        data = running.checked(form.entry, base | options, form.path.parent)
    except InputError:
        return None
    head = {"formato", "rutina"}
    return (
        options if data.model_dump(exclude=head) == outcome.data.model_dump(exclude=head) else None
    )


def done_of(form: Form, outcome: Outcome, link: Link | None) -> Done | None:
    """As the chain that led to it, if only options were added; or else as its file, if any."""
    options = _options_over(link.start.document, form, outcome) if link else None
    if link and options is not None and not named_in(options, form.path.parent):
        return Done(form.entry, link, options)
    if form.source is None:
        return None
    try:
        stored = load_form(form.context, form.entry, form.source).finished()
    except InputError:
        return None
    options = {} if stored == form.finished() else _options_over(stored, form, outcome)
    return (
        None if options is None else Done(form.entry, Job(form.source, form.entry, options=options))
    )


def add_step(steps: list[Document], step: Document) -> str:
    """Its name there: that of an equal step, or else its own, numbered if that is taken."""
    for other in steps:
        if other | {"nombre": ""} == step | {"nombre": ""}:
            return str(other.get("nombre"))
    taken = {fold(str(other.get("nombre"))) for other in steps}
    names = (f"{step['nombre']}-{n}" if n > 1 else step["nombre"] for n in count(1))
    name: str = next(name for name in names if fold(name) not in taken)
    steps.append(step | {"nombre": name})
    return name


def add_done(steps: list[Document], done: Done, folder: Path) -> str:
    """Adds the run after those that it came from, and gives its step's name."""
    source, name = done.source, done.entry.name
    if isinstance(source, Link):
        origin = add_done(steps, source.origin, folder)
        return add_step(steps, source.start.step(origin, done.options))
    return add_step(steps, studies.step_of(source, name, folder))


def ask_title(document: Document) -> Flow[bool]:
    titles = document.get("titulo", [])
    first, *others = (titles if isinstance(titles, list) else [titles]) or [""]
    help = _("Encabeza el informe. Puede dejarlo vacío.")
    if (title := (yield Question(_("Título del estudio"), help, str(first)))) is BACK:
        return False
    document["titulo"] = [line for line in (title.strip(), *others) if line]
    return True


def write(context: Context, path: Path, document: Document, source: Path | None = None) -> None:
    studies.save(path, document, source)
    recent.remember(path)
    context.say(_("Se grabó {file}.").format(file=path.name))


def _destination(context: Context, proposal: str) -> Flow[tuple[Path, Document] | None]:
    options = numbered([(True, _("un estudio nuevo")), (False, _("un estudio que ya existe"))])
    while (is_new := (yield Menu(_("GUARDAR EN UN ESTUDIO"), options, _(_HELP)))) is not BACK:
        prompt = _("Estudio: {name}").format(name=files.NAME_PROMPT)
        if is_new:
            document: Document = {"titulo": []}
            path = yield from files.new_file(context, STUDY.extensions, prompt, proposal)
            if path and (yield from ask_title(document)):
                return path, document
            continue
        there = disk.files_in(context.folder, STUDY.extensions)
        only = there[0].stem if len(there) == 1 else ""
        if path := (yield from files.existing_file(context, STUDY.extensions, prompt, only)):
            try:
                return path, studies.load(path, context.catalogue).document
            except InputError as error:
                context.error = f"{path.name}: {SCREEN.error(error)}"
    return None


def save_in_study(context: Context, done: Done) -> Flow[None]:
    if (found := (yield from _destination(context, _("estudio")))) is None:
        return
    path, document = found[0], deepcopy(found[1])
    steps = document.setdefault(studies.STEP, [])
    before = len(steps)
    name = add_done(steps, done, path.parent)
    if not (added := [shown(step["nombre"]) for step in steps[before:]]):
        text = _("{file} ya tiene este cálculo, en el paso {name}.")
        context.say(text.format(file=path.name, name=shown(name)))
        return
    studies.study_of(document, path, context.catalogue)
    if context.in_burst:
        prompt = _("¿Grabar {file}?").format(file=path.name)
        if (yield decision(prompt, {True: _("grabarlo"), False: _("no")}, _(_HELP))) is not True:
            return
    write(context, path, document)
    text = _("Pasos nuevos: {names}. Se abre con 8 2, en el menú principal.")
    context.say(text.format(names=series(added)))
