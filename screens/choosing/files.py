"""Asking for file names, and before anything is overwritten."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from datafiles import disk, file_names
from datafiles.entries import extension
from datafiles.jobs import outputs
from datafiles.jobs.inputs import with_linked
from routines.core.problems import InputError
from routines.core.text import series, shown
from screens.choosing import recent
from screens.choosing.browser import Browser
from screens.choosing.deciding import decision
from screens.context import Context
from screens.voice import SCREEN
from screens.widgets.base import BACK, Command, Flow
from screens.widgets.working import work

NAME_PROMPT = "nombre de archivo (sin extensión)"
PREVIOUS_HELP = (
    "Al reemplazar un archivo de datos se conserva su versión anterior. Para recuperarla, marque "
    "el archivo en «modificar» o «procesar datos antiguos» y pulse F5."
)
_RESTORE = "restore"
_MOST_RECENT = 4
_NOT_DATA = ("CSV", "XLSX", "JSON", "HTML", "PNG", "SVG")
_FORBIDDEN = re.compile(r'[<>:"|?*\\]')


def _written(ending: str) -> str:
    """The original extensions keep their capitals."""
    return ending.lower() if ending in _NOT_DATA else ending


def _with_extension(extensions: Sequence[str], path: Path) -> Path:
    """With the extension typed; else the first that exists; else the first."""
    if extension(path) in extensions:
        return disk.in_any_case(path)
    names = [disk.in_any_case(Path(f"{path}.{_written(ending)}")) for ending in extensions]
    return next(filter(disk.exists, names), names[0])


def _as_output(context: Context, extensions: Sequence[str], path: Path) -> Path:
    """A name such as informe.pdf stays as typed, to be refused rather than lengthened."""
    is_foreign = outputs.promised_format(path, context.catalogue) not in ("", *extensions)
    return path if is_foreign else _with_extension(extensions, path)


def output_plan(context: Context, inputs: Iterable[Path] = ()) -> outputs.OutputPlan:
    read = [*inputs, *context.opened.get(context.title, ())]
    return outputs.OutputPlan(context.catalogue, with_linked(read, context.catalogue))


class _Opener(Browser):
    def own_commands(self) -> list[Command]:
        path, commands = self.path, super().own_commands()
        if path and path.name and disk.exists(disk.previous_version(path)):
            commands.append(Command(("f5",), "F5 versión anterior", partial(self.finish, _RESTORE)))
        return commands


def _browser(
    context: Context,
    prompt: str,
    extensions: Sequence[str],
    proposal: str,
    complaint: Callable[[Path], str],
    *,
    opening: bool,
    path_of: Callable[[Sequence[str], Path], Path] = _with_extension,
) -> Browser:
    help = f"Si no escribe la extensión, se agrega .{_written(extensions[0])}."
    if opening and extensions[0] in _NOT_DATA:
        help = "No hace falta escribir la extensión."
    elif opening:
        help = f"{help} {PREVIOUS_HELP}"
    known = [path for path in recent.files() if extension(path) in extensions and disk.exists(path)]
    return (_Opener if opening else Browser)(
        prompt,
        help,
        context.folder,
        extensions,
        proposal,
        path_of=partial(path_of, extensions),
        complaint=complaint,
        recent=known[:_MOST_RECENT],
        is_for_opening=opening,
    )


def _restore(context: Context, path: Path) -> Flow[bool]:
    prompt = f"¿Volver a la versión anterior de {path.name}?"
    choices = {True: "sí, recuperarla", False: "no, dejarlo como está"}
    help = "La versión de ahora pasa a ser la anterior: otro F5 la trae de vuelta."
    if (yield decision(prompt, choices, help, current=False)) is not True:
        return False
    try:
        disk.restore_previous(path)
    except InputError as error:
        context.error = SCREEN.error(error)
        return False
    context.say(f"Se recuperó la versión anterior de {path.name}.")
    return True


def existing_file(
    context: Context, extensions: Sequence[str], prompt: str = NAME_PROMPT, proposal: str = ""
) -> Flow[Path | None]:
    def complaint(path: Path) -> str:
        if fault := file_names.fault_in(path):
            return f"No se puede abrir {shown(path.name)}: {fault}."
        if disk.exists(path):
            return ""
        listed = disk.files_in(path.parent, extensions)
        mend = "elija uno de la lista" if listed else "escriba la ruta, o vuelva con Esc"
        return f"No existe {shown(path.name)}; {mend}."

    browser = _browser(context, prompt, extensions, proposal, complaint, opening=True)
    while (answer := (yield browser)) is not BACK:
        path = browser.path if answer == _RESTORE else answer
        if path and (answer != _RESTORE or (yield from _restore(context, path))):
            recent.remember(path)
            context.opened.setdefault(context.title, set()).add(path.absolute())
            return path
    return None


def _name_complaint(path: Path) -> str:
    if found := _FORBIDDEN.search(path.name):
        return f"El nombre no puede llevar {shown(found[0])}; quítelo."
    if len(path.name.encode(errors="replace")) > 200 or file_names.is_device_name(path.name):
        return f"{shown(path.stem)} no sirve como nombre de archivo; use otro."
    if disk.is_folder(path):
        return f"{shown(path.name)} es una carpeta; use otro nombre."
    if not disk.is_folder(path.parent):
        return f"No existe la carpeta {shown(str(path.parent))}; corrija la ruta."
    return ""


def may_replace(path: Path) -> Flow[bool]:
    if not disk.exists(path):
        return True
    choices = {True: "reemplazarlo", False: "elegir otro nombre"}
    help = f"{PREVIOUS_HELP} De listados, tablas e imágenes no queda copia."
    return (yield decision(f"Ya existe {path.name}.", choices, help, current=False)) is True


def _confirmed(
    context: Context, browser: Callable[[str], Browser], proposal: str
) -> Flow[Path | None]:
    while (path := (yield browser(proposal))) is not BACK:
        if (yield from may_replace(path)):
            return Path(path)
        proposal = path.stem if path.parent == context.folder else str(path.with_suffix(""))
    return None


def new_file(
    context: Context, extensions: Sequence[str], prompt: str = NAME_PROMPT, proposal: str = ""
) -> Flow[Path | None]:
    """The name of a data file, which keeps its previous version if it is replaced."""
    browser = partial(
        _browser, context, prompt, extensions, complaint=_name_complaint, opening=False
    )
    return (yield from _confirmed(context, browser, proposal))


def output_file(
    context: Context, extensions: Sequence[str], prompt: str, proposal: str, inputs: Sequence[Path]
) -> Flow[Path | None]:
    """The name of a listing, an export or a picture, which is never that of an input."""

    def complaint(path: Path) -> str:
        if fault := _name_complaint(path):
            return fault
        if (ending := extension(path)) not in extensions:
            offered = series((f".{_written(known)}" for known in extensions), "o")
            return f"Aquí se graba un archivo {offered}, no {path.suffix}; quite esa extensión."
        try:
            output_plan(context, inputs).add(path, ending)
        except InputError as error:
            return SCREEN.error(error)
        return ""

    browser = partial(
        _browser,
        context,
        prompt,
        extensions,
        complaint=complaint,
        opening=False,
        path_of=partial(_as_output, context),
    )
    return (yield from _confirmed(context, browser, proposal))


def write_file(
    context: Context,
    extensions: Sequence[str],
    what: str,
    proposal: str,
    write: Callable[[Path, Callable[[float], None]], object],
    confirm: Callable[[Path], Flow[bool]] | None = None,
    inputs: Sequence[Path] = (),
) -> Flow[Path | None]:
    """Asks for a name until the file is written, or the user goes back."""
    prompt = f"{what[:1].upper()}{what[1:]}: {NAME_PROMPT}"
    while path := (yield from output_file(context, extensions, prompt, proposal, inputs)):
        if confirm and not (yield from confirm(path)):
            continue
        try:
            if (yield from work("CALCULANDO Y GRABANDO", partial(write, path))) is BACK:
                context.say("Se canceló; no se grabó nada.")
                return None
        except InputError as error:
            context.error = SCREEN.error(error)
        else:
            recent.remember(path)
            context.say(f"Se grabó {path.name if path.parent == context.folder else path}.")
            break
    return path
