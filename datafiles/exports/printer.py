"""The system's printer."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from routines.core.problems import InputError

_SECONDS = 60


def _program() -> str | None:
    names = ("notepad",) if sys.platform == "win32" else ("lp", "lpr")
    return next(filter(None, map(shutil.which, names)), None)


def available() -> bool:
    return _program() is not None


def print_text(text: str) -> None:
    flags = ["/p"] if sys.platform == "win32" else []
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "pandem.txt"
            path.write_text(text, encoding="utf-8")
            command = [str(_program()), *flags, str(path)]
            subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=_SECONDS
            )
    except (OSError, subprocess.SubprocessError):
        raise InputError("La impresora no respondió; imprima el archivo .LST.") from None
