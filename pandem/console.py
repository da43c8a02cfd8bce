"""Standard output and error, on a console of any encoding."""

import codecs
import io
import sys

from routines.core.text import encodable, printable

BAD_INPUT = 2


def _without_accents(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return encodable(error.object[error.start : error.end], "ascii"), error.end


def tolerate_any_encoding() -> None:
    codecs.register_error("without_accents", _without_accents)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="without_accents")


def complain(message: object, source: str = "") -> None:
    """Each line of the message on standard error, after the file that it is about."""
    for line in str(message).split("\n"):
        print(printable(f"{source}: {line}" if source else line), file=sys.stderr)
