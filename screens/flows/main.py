"""The menu tree. Nothing heavy is imported until a routine is chosen."""

from pathlib import Path

from datafiles.entries import STUDY
from routines.core.language import N_, _
from routines.core.problems import InputError
from screens.choosing.deciding import decision, discard_draft
from screens.context import Context
from screens.voice import SCREEN
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, Option

_EXAMPLES, _FOLDER = "4", "9"
_HELP = N_(
    "PANDEM reúne rutinas de análisis demográfico: unas están hechas a partir de trabajos del "
    "CELADE, y otras son métodos actuales. No es un producto del CELADE.\n\nEn un menú, pulse el "
    "número de la opción, o elíjala con las flechas y Enter. 0 y Esc vuelven atrás. F1 explica "
    "cada pantalla, y la última línea muestra las teclas. Ctrl-C sale: lo escrito queda en un "
    "borrador.\n\nPara empezar, la opción 4 abre los ejemplos de los manuales. Los archivos se "
    "graban en la carpeta de trabajo; la opción 9 elige otra.\n\nUn clic elige y la rueda "
    "desplaza. Para seleccionar texto, arrastre con Mayús pulsada, o pulse F9, que suelta el ratón "
    "hasta el siguiente F9."
)


class _RoutineMenu(Menu):
    def explanation(self) -> str:
        if self.value is BACK:
            return self.help
        if self.value is STUDY:
            from screens.flows.study import ABOUT

            return _(ABOUT)
        from screens.forms.dialog import dialog_of

        return f"{self.value.title.upper()}\n\n{dialog_of(self.value).help}"


def _offer_drafts(context: Context) -> Flow[None]:
    for draft in context.drafts.found():
        context.title = "Borrador"
        choices = {"open": "recuperarlo", "delete": "descartarlo", BACK: "dejarlo para después"}
        prompt = f"Quedó sin grabar un borrador de {draft.path.name}."
        help = "El borrador guarda lo que usted escribió antes de que el programa se cerrara."
        while (answer := (yield decision(prompt, choices, help))) == "delete":
            if (yield from discard_draft(context.drafts, draft)):
                break
        if answer == "open":
            from screens.flows.routine import resume

            yield from resume(context, draft)
            return


def _change_folder(context: Context) -> Flow[None]:
    from screens.choosing.browser import FolderBrowser

    context.title = "Carpeta de trabajo"
    prompt = "Entre en la carpeta que quiere usar, y pulse Enter sin marcar ni escribir nada."
    help = "En la carpeta de trabajo se buscan y se graban los archivos, hasta que usted salga."
    if (folder := (yield FolderBrowser(prompt, help, context.folder))) in (BACK, context.folder):
        return
    context.drafts.flush()
    context.folder = context.drafts.folder = folder
    try:
        yield from _offer_drafts(context)
    except InputError as error:
        context.error = f"Borrador: {SCREEN.error(error)}"


def _section(context: Context, key: str) -> Flow[None]:
    entries = context.catalogue.in_menu(key)
    options = [Option("0", "Retorno al menú principal", BACK)]
    options += [Option(entry.keys[1], entry.title, entry) for entry in entries]
    menu = _RoutineMenu(
        context.catalogue.sections[key].upper(),
        options,
        "Lleve la marca a una rutina con las flechas, y F1 explica su método.",
        heading="Para programa de",
    )
    context.title = context.catalogue.sections[key]
    if (entry := (yield menu)) is STUDY:
        from screens.flows.study import studies_flow

        yield from studies_flow(context)
    elif entry is not BACK:
        from screens.flows.routine import routine_flow

        yield from routine_flow(context, entry)


def main_flow(context: Context, path: Path | None) -> Flow[None]:
    try:
        if path:
            from screens.flows.routine import open_file

            yield from open_file(context, path)
        else:
            yield from _offer_drafts(context)
    except InputError as error:
        context.error = f"{path.name if path else 'Borrador'}: {SCREEN.error(error)}"
    sections = {**context.catalogue.sections, _EXAMPLES: "Ejemplos históricos"}
    sections[_FOLDER] = "Cambiar la carpeta de trabajo"
    options = [Option("0", "FIN", "end"), *(Option(k, sections[k], k) for k in sorted(sections))]
    answer = "1"
    while True:
        context.title, context.file_name, context.about = "Análisis demográfico", "", ""
        prompt = f"MENÚ PRINCIPAL\nCarpeta de trabajo: {context.folder.absolute()}"
        menu = Menu(prompt, options, _(_HELP), current=answer)
        menu.offer(["escape"], "0 salir", None)
        answer = yield menu
        if answer == "end":
            return
        if answer == _EXAMPLES:
            from screens.flows.examples import examples_flow

            yield from examples_flow(context)
        elif answer == _FOLDER:
            yield from _change_folder(context)
        elif answer:
            yield from _section(context, answer)
        answer = answer or "1"
