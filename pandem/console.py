"""Standard output and error, on a console of any encoding, and when nobody reads them."""

import codecs
import errno
import io
import os
import stat
import sys
import time
from contextlib import suppress
from typing import Any, TextIO

from routines.core.text import encodable, printable

BAD_INPUT = 2
_READER_LEFT = (errno.EPIPE, errno.ECONNRESET, *([errno.EINVAL] if os.name == "nt" else []))


class _Outlet(io.FileIO):
    """Drops what cannot be written, so that the run still saves its files and has its status."""

    fault: OSError | None = None

    def write(self, content: Any) -> int:
        while self.fault is None:
            try:
                written: int | None = super().write(content)
                if written is not None:
                    return written
                time.sleep(0.01)  # a full pipe that was set not to wait
            except OSError as error:
                self.fault = error
        return len(content)


def _raw(stream: TextIO) -> object:
    return getattr(stream.buffer, "raw", stream.buffer)


def _forgiving(stream: TextIO | None, descriptor: int) -> TextIO:
    if stream is None:
        # Closed. Held for reading, its number goes to no other file, and writing to it fails.
        if (held := os.open(os.devnull, os.O_RDONLY)) != descriptor:
            os.dup2(held, descriptor)
            os.close(held)
    elif not isinstance(_raw(stream), io.FileIO) or (descriptor == 1 and stream.isatty()):
        return stream  # a Windows console, or the terminal of the full-screen program
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(descriptor, "w", closefd=False)),
        encoding=stream.encoding if stream else "utf-8",
        line_buffering=descriptor == 2 or getattr(stream, "write_through", False),
    )


def tolerate_broken_streams() -> None:
    sys.stdout, sys.stderr = _forgiving(sys.stdout, 1), _forgiving(sys.stderr, 2)


def finish_output() -> None:
    """Raises what kept the output from being written, unless its reader left, as `head` does."""
    sys.stdout.flush()
    outlet = _raw(sys.stdout)
    if isinstance(outlet, _Outlet) and outlet.fault and outlet.fault.errno not in _READER_LEFT:
        raise outlet.fault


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
