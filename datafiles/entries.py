"""What the program knows of a routine before it loads it. Imports nothing heavy."""

import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from routines.core.messages import Remedy
from routines.core.problems import refusal
from routines.core.text import plain_choice, series, shown

if TYPE_CHECKING:
    from routines.core.routine import AnyRoutine

DECK_EXTENSION = "DAT"
_RUN_STUDY = Remedy(
    "abrir-estudio",
    "ejecútelo con «pandem procesar ESTUDIO.EST», sin --rutina.",
    "ejecútelo con pandem.process_study.",
    "ábralo con 8 2 desde el menú principal.",
)


class Flag(NamedTuple):
    """Asks `pandem procesar` for the routine's Output of the same flag."""

    name: str
    help: str
    only_for: str
    """The routine, as the refusal for any other names it."""


class Entry(NamedTuple):
    keys: str
    """The digits that reach it from the main menu."""
    name: str
    """The value of `rutina`."""
    title: str
    data_extension: str
    listing_extension: str
    module_name: str
    """Of its module in `routines` and of its dialog in `screens.dialogs`."""
    other_extensions: tuple[str, ...] = ()
    """Opened, but never written."""
    flags: tuple[Flag, ...] = ()
    sources: Callable[[], "Catalogue"] | None = None
    """The routines whose data files its own may name, to take their results."""

    @property
    def extensions(self) -> tuple[str, ...]:
        return (self.data_extension, *self.other_extensions)

    @property
    def routine(self) -> "AnyRoutine":
        name = f"routines.{self.module_name}"
        found: AnyRoutine = (sys.modules.get(name) or import_module(name)).ROUTINE
        return found


STUDY = Entry("82", "estudio", "Estudios", "EST", "LST", "")
"""In the menus like a routine, but it has none: its steps name them."""


class Catalogue(NamedTuple):
    sections: dict[str, str]
    entries: tuple[Entry, ...]
    """The routines."""
    others: tuple[Entry, ...] = ()
    """What the menus offer besides, with no `routine` and a screen of its own."""

    def in_menu(self, section: str) -> list[Entry]:
        found = [entry for entry in (*self.entries, *self.others) if entry.keys[0] == section]
        return sorted(found, key=lambda entry: entry.keys)

    @property
    def flags(self) -> list[Flag]:
        return [flag for entry in self.entries for flag in entry.flags]

    def named(self, name: object) -> Entry:
        wanted = plain_choice(name)
        for entry in self.entries:
            if entry.name == wanted:
                return entry
        if wanted == STUDY.name:
            text = "es un estudio, y aquí va una sola rutina;"
            raise refusal("es-estudio", text, _RUN_STUDY)
        names = series((entry.name for entry in self.entries), "o")
        raise refusal(
            "rutina-desconocida",
            "rutina: {name} no existe; elija {names}.",
            name=shown(name),
            names=names,
        )

    def by_extension(self, path: Path) -> Entry | None:
        return next((e for e in self.entries if extension(path) in e.extensions), None)


def extension(path: Path) -> str:
    return path.suffix[1:].upper()
