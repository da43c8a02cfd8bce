"""Menu entry 4: the printed examples beside what the program computes."""

from datafiles import disk, shipped
from datafiles.verification import Check, summary, verify_all
from routines.core.problems import InputError
from screens.choosing import files
from screens.context import Context
from screens.flows import opening, routine
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.pager import Pager
from screens.widgets.printed_example import PrintedExample
from screens.widgets.working import wait_for

_TITLE = "Ejemplos históricos"
_HELP = (
    "Cada ejemplo impreso se recalcula desde sus datos, y se compara celda por celda. «Última "
    "cifra» es una diferencia de una unidad en ella. Debajo de cada cuadro se explican los "
    "márgenes, las erratas y lo que no se puede recalcular.\n\nDentro de un ejemplo, A copia su "
    "archivo a la carpeta de trabajo y lo abre, para probar cambios."
)


def _open_copy(context: Context, name: str) -> Flow[None]:
    original = shipped.example(name)
    content, copy = original.read_bytes(), disk.in_any_case(context.folder / name)
    if shipped.is_changed(copy, content):
        prompt = f"Ya hay un {copy.name} distinto. Para la copia, {files.NAME_PROMPT}"
        other = yield from files.new_file(context, [original.suffix[1:]], prompt, f"{copy.stem}-2")
        if other is None:
            return
        copy = other
    with disk.replacing(copy) as file:
        file.write(content)
    context.say(f"La copia es {copy.name}.")
    yield from routine.modify_or_process(opening.load_form(context, None, copy))


def _example(context: Context, check: Check) -> Flow[None]:
    viewer = PrintedExample(check, _HELP)
    viewer.offer("aA", "A abrir una copia", "copy")
    if (yield viewer) == "copy":
        try:
            yield from _open_copy(context, check.file)
        except InputError as error:
            context.error = str(error)


def examples_flow(context: Context) -> Flow[None]:
    context.title = _TITLE
    checks = yield from wait_for("RECALCULANDO", verify_all, context.catalogue)
    labels = [
        f"{check.title:<31}{check.file:<13}{len(check.cells):>4} celdas"
        + (f", {check.unexplained} sin explicar" if check.unexplained else "")
        for check in checks
    ]
    options = numbered([*enumerate(labels), (-1, "Resumen de todos")])
    answer = None
    while True:
        context.title, context.file_name, context.about = _TITLE, "", ""
        menu = Menu(_TITLE.upper(), options, _HELP, current=answer, heading="Para ver")
        if (answer := (yield menu)) is BACK:
            return
        if answer < 0:
            yield Pager(summary(checks, detailed=True), _HELP)
        else:
            yield from _example(context, checks[answer])
