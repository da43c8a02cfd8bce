"""Starts the portable PANDEM, keeping what it writes out of its own folder."""

import os
import sys
from pathlib import Path

from platformdirs import user_cache_path, user_documents_path

from datafiles import disk
from pandem import cli, console
from routines.core.problems import InputError

OWN_FOLDER = Path(__file__).resolve().parent.parent


def ignore_other_pythons() -> None:
    for name in list(os.environ):
        if name.startswith(("PYTHON", "MPL", "MATPLOTLIB")):
            del os.environ[name]
    os.environ["MPLCONFIGDIR"] = str(user_cache_path("pandem", appauthor=False) / "matplotlib")


def is_for_work(folder: Path) -> bool:
    """A double click starts in our folder, or in Windows' own if ours is on a network share."""
    system = os.environ.get("SYSTEMROOT")
    taken = [OWN_FOLDER, Path(system).resolve()] if system else [OWN_FOLDER]
    return not any(folder.resolve().is_relative_to(place) for place in taken)


def move_to_documents() -> None:
    folder = user_documents_path() / "Datos de PANDEM"
    try:
        if not folder.exists():
            from datafiles.shipped import copy_examples, copy_workshops

            copy_examples(folder / "ejemplos")
            copy_workshops(folder / "ejemplos" / "taller")
        os.chdir(folder)
    except OSError as error:
        raise disk.disk_error("abrir la carpeta", folder, error) from None
    if sys.argv[1:]:
        console.complain(f"Carpeta de trabajo: {folder}")


def start() -> None:
    ignore_other_pythons()
    if not is_for_work(Path.cwd()):
        try:
            move_to_documents()
        except InputError as error:
            console.complain(error, "pandem")
            console.complain("Abra PANDEM.cmd desde una terminal, en una carpeta suya.")
            sys.exit(console.BAD_INPUT)
    cli.run()


if __name__ == "__main__":
    start()
