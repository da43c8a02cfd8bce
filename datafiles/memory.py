"""Running out of memory, told as any other problem with the data."""

import mmap
from collections.abc import Iterator
from contextlib import contextmanager

from routines.core.messages import Message
from routines.core.problems import InputError

EXHAUSTED = Message(
    "sin-memoria", "no alcanza la memoria; cierre otros programas, o divida los datos."
)
_LIBRARY_DID_NOT_FIT = ("failed to map segment", "cannot allocate memory", "cannot map zero-fill")
_ROOM_TO_START = 170 * 2**20


def check_room() -> None:
    """numpy's OpenBLAS ends the process, in English, if its buffers do not fit. No page is used."""
    try:
        mmap.mmap(-1, _ROOM_TO_START).close()
    except OSError:
        raise InputError(EXHAUSTED) from None


@contextmanager
def explained() -> Iterator[None]:
    """Also a decorator."""
    try:
        yield
    except MemoryError:
        raise InputError(EXHAUSTED) from None
    except ImportError as error:
        if any(words in str(error).lower() for words in _LIBRARY_DID_NOT_FIT):
            raise InputError(EXHAUSTED) from None
        raise
