"""The system's printer."""

import shutil
import subprocess
import sys
import threading

from datafiles import file_names, scratch
from routines.core.messages import Message
from routines.core.problems import InputError

_PATIENCE_SECONDS = 2.0
_FAILED = Message("sin-impresora", "La impresora no respondió; imprima el archivo .LST.")


def _program() -> str | None:
    names = ("notepad",) if sys.platform == "win32" else ("lp", "lpr")
    return next(filter(None, map(shutil.which, names)), None)


def available() -> bool:
    return _program() is not None


def print_text(text: str) -> None:
    """Tells a prompt failure. A slow printer goes on by itself, and keeps its file."""
    flags = ["/p"] if file_names.ON_WINDOWS else []
    silent = subprocess.DEVNULL
    try:
        folder, mark = scratch.lasting_folder()
    except OSError:
        raise InputError(_FAILED) from None
    failed = threading.Event()

    def send() -> None:
        path = folder / "pandem.txt"
        with mark:
            try:
                path.write_text(text, encoding="utf-8-sig" if file_names.ON_WINDOWS else "utf-8")
                command = [str(_program()), *flags, str(path)]
                subprocess.run(command, stdin=silent, stdout=silent, stderr=silent, check=True)
            except (OSError, subprocess.SubprocessError):
                failed.set()
        # Notepad may hand the file to another process and end: a later run clears it.
        if failed.is_set() or not file_names.ON_WINDOWS:
            shutil.rmtree(folder, ignore_errors=True)

    sender = threading.Thread(target=send, daemon=True)
    sender.start()
    sender.join(_PATIENCE_SECONDS)
    if failed.is_set():
        raise InputError(_FAILED)
