"""Asking for file names, and before anything is overwritten."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from datafiles import disk
from datafiles.entries import extension
from routines.core.problems import InputError
from routines.core.text import shown
from screens.context import Context
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.question import Question
from screens.widgets.working import work

NAME_PROMPT = "nombre de archivo (sin extensión)"
_FORBIDDEN = re.compile(r'[<>:"|?*\\]')


def _written(ending: str) -> str:
    """The original extensions keep their capitals."""
    return ending.lower() if ending in ("CSV", "XLSX", "JSON", "PNG", "SVG") else ending


def _path_of(folder: Path, text: str, extensions: Sequence[str]) -> Path:
    """With the extension typed; else the first that exists; else the first."""
    text = text.strip().strip("\"'")
    path = folder / (str(Path.home()) + text[1:] if text.startswith(("~/", "~\\")) else text)
    if extension(path) in extensions:
        return disk.in_any_case(path)
    names = [disk.in_any_case(Path(f"{path}.{_written(ending)}")) for ending in extensions]
    return next(filter(disk.exists, names), names[0])


def _ask(
    context: Context,
    prompt: str,
    extensions: Sequence[str],
    proposal: str,
    complaint: Callable[[Path], str],
) -> Flow[Path | None]:
    def check(text: str) -> str:
        if not text.strip(" .\"'/"):
            return "Escriba un nombre."
        return complaint(_path_of(context.folder, text, extensions))

    files = disk.files_in(context.folder, extensions)
    names = [path.stem if extension(path) == extensions[0] else path.name for path in files]
    help = (
        f"Si no escribe la extensión, se agrega .{_written(extensions[0])}. Puede escribir una "
        "ruta, o elegir con las flechas un archivo de la carpeta de trabajo."
    )
    answer = yield Question(prompt, help, proposal, complaint=check, suggestions=names)
    return None if answer is BACK else _path_of(context.folder, answer, extensions)


def existing_file(
    context: Context, extensions: Sequence[str], prompt: str = NAME_PROMPT, proposal: str = ""
) -> Flow[Path | None]:
    def complaint(path: Path) -> str:
        if disk.exists(path):
            return ""
        listed = disk.files_in(context.folder, extensions)
        mend = "elija uno de la lista" if listed else "escriba la ruta, o vuelva con Esc"
        return f"No existe {shown(path.name)}; {mend}."

    return (yield from _ask(context, prompt, extensions, proposal, complaint))


def any_file(
    context: Context, extensions: Sequence[str], prompt: str = NAME_PROMPT, proposal: str = ""
) -> Flow[Path | None]:
    def complaint(path: Path) -> str:
        if found := _FORBIDDEN.search(path.name):
            return f"El nombre no puede llevar {shown(found[0])}; quítelo."
        if len(path.name.encode(errors="replace")) > 200 or disk.is_device_name(path.stem):
            return f"{shown(path.stem)} no sirve como nombre de archivo; use otro."
        if not disk.is_folder(path.parent):
            return f"No existe la carpeta {shown(str(path.parent))}; corrija la ruta."
        return ""

    return (yield from _ask(context, prompt, extensions, proposal, complaint))


def may_replace(path: Path) -> Flow[bool]:
    if not disk.exists(path):
        return True
    options = numbered([(True, "reemplazarlo"), (False, "elegir otro nombre")])
    help = "Si lo reemplaza, se pierde lo que el archivo tiene ahora."
    return (yield Menu(f"Ya existe {path.name}.", options, help, current=False)) is True


def new_file(
    context: Context, extensions: Sequence[str], prompt: str = NAME_PROMPT, proposal: str = ""
) -> Flow[Path | None]:
    while path := (yield from any_file(context, extensions, prompt, proposal)):
        if (yield from may_replace(path)):
            break
        proposal = path.stem
    return path


def write_file(
    context: Context,
    extensions: Sequence[str],
    what: str,
    proposal: str,
    write: Callable[[Path, Callable[[float], None]], object],
) -> Flow[Path | None]:
    """Asks for a name until the file is written, or the user goes back."""
    prompt = f"{what}: {NAME_PROMPT}"
    while path := (yield from new_file(context, extensions, prompt, proposal)):
        try:
            if (yield from work("CALCULANDO Y GRABANDO", partial(write, path))) is BACK:
                context.say("Se canceló; no se grabó nada.")
                return None
        except InputError as error:
            context.error = str(error)
        else:
            context.say(f"Se grabó {path.name}.")
            break
    return path
