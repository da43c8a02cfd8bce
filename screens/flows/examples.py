"""Menu entry 4: the printed examples beside what the program computes."""

from datafiles import disk, shipped
from datafiles.verification import ORIGINS, Check, summary, verify_all
from routines.core.problems import InputError
from screens.choosing import files
from screens.context import Context
from screens.flows import opening, routine
from screens.voice import SCREEN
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
_WORKED = "Ejemplos de los métodos actuales"
_WORKED_HELP = (
    "Cada ejemplo se recalcula desde sus datos, y se compara con cifras publicadas o con la salida "
    "de otro programa. Al abrirlo se ve su fuente. «Margen» es una diferencia que cabe en la "
    "tolerancia indicada debajo de cada cuadro."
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
            context.error = SCREEN.error(error)


def _label(check: Check) -> str:
    where = f"{ORIGINS[check.origin]:<14}" if check.origin else f"{check.file:<13}"
    failed = f", {check.unexplained} sin explicar" if check.unexplained else ""
    count = len(check.cells)
    return f"{check.title:<30} {where}{count:>4} celda{'s' * (count != 1)}{failed}"


def _worked_examples(checks: list[Check]) -> Flow[None]:
    options, answer = numbered(enumerate(map(_label, checks))), None
    while True:
        menu = Menu(_WORKED.upper(), options, _WORKED_HELP, current=answer, heading="Para ver")
        if (answer := (yield menu)) is BACK:
            return
        yield PrintedExample(checks[answer], _WORKED_HELP)


def examples_flow(context: Context) -> Flow[None]:
    context.title = _TITLE
    checks = yield from wait_for("RECALCULANDO", verify_all, context.catalogue)
    printed = [check for check in checks if not check.origin]
    others = [("summary", "Resumen de todos"), ("worked", _WORKED)]
    options = numbered([*enumerate(map(_label, printed)), *others])
    answer = None
    while True:
        context.title, context.file_name, context.about = _TITLE, "", ""
        menu = Menu(_TITLE.upper(), options, _HELP, current=answer, heading="Para ver")
        if (answer := (yield menu)) is BACK:
            return
        if answer == "summary":
            yield Pager(summary(checks, detailed=True), _HELP)
        elif answer == "worked":
            yield from _worked_examples([check for check in checks if check.origin])
        else:
            yield from _example(context, printed[answer])
