"""What a job says of tables, as the keys of a routine that names its own."""

import os
from pathlib import Path

from datafiles.entries import Entry, extension
from datafiles.stored.held import HeldFile, HeldName, is_held
from datafiles.tables.choices import Choices
from routines.core.area_tables import RESULT_EXTENSIONS, table_keys
from routines.core.messages import Keys, Remedy
from routines.core.options import plain_key
from routines.core.problems import Document, refusal
from routines.core.text import shown

_DROP = Remedy("quitar-eleccion", "Quite {flag}.", "Quite {argument}.", "")
_APART = ("--por", "--agrupar", "--parametros")


def name_from(folder: Path, path: Path) -> str:
    """As a document in that folder names it."""
    if isinstance(path, HeldFile) and is_held(path):
        name = HeldName(path.name)
        name.file = path
        return name
    try:
        relative = os.path.relpath(path, folder)
    except ValueError:  # on another drive
        return path.absolute().as_posix()
    # From a folder that is a link, ".." leads elsewhere.
    is_same = os.path.realpath(folder / relative) == os.path.realpath(path)
    return Path(relative).as_posix() if is_same else path.absolute().as_posix()


def stands_for_table(path: Path, entry: Entry) -> bool:
    """Whether it is another routine's data file, whose result is this one's main table."""
    is_result = extension(path) in set(RESULT_EXTENSIONS) - set(entry.extensions)
    return is_result and bool(entry.routine.main_table)


def joined_keys(entry: Entry, choices: Choices, folder: Path) -> Document:
    keys = table_keys(entry.routine.input)
    return {key: name_from(folder, path) for key, path in choices.joined.items() if key in keys}


def with_choices(entry: Entry, document: Document, choices: Choices) -> Document:
    """The document with the dimensions chosen. Refuses what does not go with named tables."""
    for flag, argument in choices.only_for_tables():
        if flag in _APART:
            text = "esta rutina calcula todas las áreas de una vez, y con las mismas opciones."
            raise refusal("areas-de-una-vez", text, _DROP(flag=flag, argument=argument))
    keys = table_keys(entry.routine.input)
    for key in choices.joined.keys() - keys.keys():
        text = "{name} no es una tabla de esta rutina; use {keys}."
        raise refusal("clave-desconocida", text, name=shown(key), keys=Keys(keys, "o"))
    chosen: dict[str, list[str]] = {}
    for name, value in choices.where:
        chosen.setdefault(plain_key(name), []).append(value)
    if not chosen or not isinstance(stored := document.get("donde", {}), dict):
        return document
    where = {name: values if values[1:] else values[0] for name, values in chosen.items()}
    return document | {"donde": stored | where}
