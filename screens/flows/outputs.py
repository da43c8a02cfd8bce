"""Where the listing goes: printer, disk or only the screen."""

from pathlib import Path
from typing import NamedTuple

from datafiles import disk, file_names
from datafiles.exports import listing, printer, saving
from datafiles.jobs.inputs import named_in
from datafiles.jobs.outputs import LISTING
from datafiles.running import Outcome
from routines.core.problems import InputError
from screens.choosing import files
from screens.forms.form import Form
from screens.forms.steps import Choice
from screens.forms.wording import FormVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, Option, numbered
from screens.widgets.working import wait_for

KEY = "_salida"
"""A dialog that asks for the destination in its own words stores it under this key."""
PRINTER, DISK, SCREEN, OPERATOR = "impresora", "disco", "pantalla", "operador"
_OPTIONS = [
    Option("1", "listar resultados en impresora", PRINTER),
    Option("2", "grabar resultados en disco", DISK),
    Option("9", "solo en pantalla", SCREEN),
]
_HELP = (
    "Los resultados siempre aparecen en pantalla. Con 1, el listado se agrega al final del "
    "archivo .LST del mismo nombre, y se ofrece la impresora del sistema. Con 2, se graba en su "
    "propio archivo. Desde la pantalla de resultados puede exportar a CSV, xlsx o JSON."
)


class Destination(NamedTuple):
    kind: str
    path: Path | None = None


def destination_question(form: Form) -> Choice | None:
    return next((s for s in form.steps() if s.key == KEY and isinstance(s, Choice)), None)


def _ask_kind(form: Form, asked_already: bool) -> Flow[object]:
    question = destination_question(form)
    if question and asked_already:
        return form.document.get(KEY, SCREEN)
    if question:
        return (yield Menu(question.prompt, question.listed(), question.help))
    menu = Menu("RESULTADOS", _OPTIONS, _HELP, current=SCREEN)
    menu.offer(form.dialog.screen_only_keys, "", SCREEN)
    return (yield menu)


def choose(form: Form, *, asked_already: bool) -> Flow[Destination | None]:
    while (kind := (yield from _ask_kind(form, asked_already))) == DISK:
        prompt = f"Listado: {files.NAME_PROMPT}"
        ending = [form.entry.listing_extension]
        name, read = proposal(form), inputs_of(form)
        if path := (yield from files.output_file(form.context, ending, prompt, name, read)):
            return Destination(DISK, path)
    return None if kind is BACK else Destination(str(kind))


def proposal(form: Form) -> str:
    """The data file's name, with its folder if that is not the working one."""
    here = form.path.parent.absolute() == form.context.folder.absolute()
    return form.path.stem if here else str(form.path.absolute().with_suffix(""))


def inputs_of(form: Form) -> list[Path]:
    return [form.path, form.source or form.path, *named_in(form.document, form.path.parent)]


def _append(form: Form, text: str, name: str) -> None:
    path = disk.in_any_case(form.path.with_name(f"{name}.LST"))
    files.output_plan(form.context, inputs_of(form)).add(path, LISTING)
    disk.append_page(path, text)
    form.context.say(f"El listado se agregó a {path.name}.")


def to_printer(form: Form, outcome: Outcome) -> Flow[None]:
    text = listing.text(outcome.report)
    _append(form, text, form.path.stem)
    if not printer.available():
        return
    options = numbered([(True, "enviarlo a la impresora del sistema"), (False, "no imprimir")])
    menu = Menu("IMPRESORA", options, _HELP)
    menu.is_decisive = True
    if (yield menu) is True:
        yield from wait_for("IMPRIMIENDO", printer.print_text, text)
        form.context.say("Se envió a la impresora. Si no sale, imprima el archivo .LST.")


def _to_disk(form: Form, outcome: Outcome, listing_path: Path) -> Flow[None]:
    plan, beside = files.output_plan(form.context, inputs_of(form)), []
    plan.add(listing_path, LISTING, "el listado")
    for output in (output for output in form.entry.routine.outputs if output.with_listing):
        path = disk.in_any_case(listing_path.with_suffix(f".{output.extension}"))
        beside.append((output, plan.add(path, output.extension, f"el archivo .{output.extension}")))
    saving.save([outcome], listing_path, LISTING)
    form.context.say(f"Se grabó {listing_path.name}.")
    for output, path in beside:
        if (yield from files.may_replace(path)):
            saving.save_output(outcome, output, path)
            form.context.say(f"{output.with_listing} {path.name}.")


def deliver(form: Form, outcome: Outcome, destination: Destination) -> Flow[None]:
    """A failure is only reported: the results still show, and can be exported from there."""
    try:
        if destination.kind == PRINTER:
            yield from to_printer(form, outcome)
        elif destination.kind == OPERATOR:
            name = file_names.safe_name(outcome.data.operador or form.path.stem)
            _append(form, listing.text(outcome.report), name)
        elif destination.path:
            yield from _to_disk(form, outcome, destination.path)
    except InputError as error:
        form.context.error = FormVoice(form).error(error)
