"""Standard output and error, on a console of any encoding."""

import codecs
import io
import os
import stat
import sys
from contextlib import suppress

from routines.core.text import encodable, printable

BAD_INPUT = 2


def _without_accents(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return encodable(error.object[error.start : error.end], "ascii"), error.end


def _encoding_for(stream: io.TextIOWrapper) -> str | None:
    """None leaves Python's choice: on a terminal, or where the user has made one."""
    if stream.isatty() or (os.environ.get("PYTHONIOENCODING") and not sys.flags.ignore_environment):
        return None
    try:
        kind = os.fstat(stream.fileno()).st_mode
    except OSError:
        return None
    if stat.S_ISREG(kind):
        return "utf-8"
    if sys.platform == "win32":
        from ctypes import windll

        # PowerShell, `more` and `findstr` read a pipe in the console's code page.
        # With no console there is none, and programs read the system's, which is Python's choice.
        if page := windll.kernel32.GetConsoleOutputCP():
            with suppress(LookupError):
                return codecs.lookup(f"cp{page}").name
    return None


def tolerate_any_encoding() -> None:
    codecs.register_error("without_accents", _without_accents)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_encoding_for(stream), errors="without_accents")


def complain(message: object, source: str = "") -> None:
    """Each line of the message on standard error, after the file that it is about."""
    for line in str(message).split("\n"):
        print(printable(f"{source}: {line}" if source else line), file=sys.stderr)
