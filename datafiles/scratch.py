"""Temporary files and folders, and the clearing of those that a killed process left.

Their owner holds a file open and locked. The system lets go of it however the owner ends.
"""

import os
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

_FILE = re.compile(r"\.pandem-[0-9a-f]{12}\.tmp")
_PREFIX = "pandem-"
_MARK = ".pandem-en-uso"
"""Tells our folders from a user's that are named alike."""
_GRACE_SECONDS = 3600
"""For a program that was handed a file, and for shared drives whose locks are not shared."""


def _lock(file: BinaryIO) -> None:
    """Windows needs none: it does not delete an open file."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def held(path: Path) -> BinaryIO:
    """A new file, which no process clears while it is open."""
    file = path.open("wb")
    with suppress(OSError):  # where there are no locks, nothing is cleared either
        _lock(file)
    return file


def _remove_if_abandoned(path: Path) -> bool:
    with suppress(OSError):
        is_plain = path.is_file() and not path.is_symlink()
        if is_plain and time.time() - path.stat().st_mtime > _GRACE_SECONDS:
            with path.open("r+b") as file:
                _lock(file)
            path.unlink()
            return True
    return False


@lru_cache(maxsize=64)
def _clear_once(folder: Path) -> None:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if _FILE.fullmatch(entry.name):
                _remove_if_abandoned(folder / entry.name)
            elif (
                entry.name.startswith(_PREFIX)
                and entry.is_dir(follow_symlinks=False)
                and _remove_if_abandoned(folder / entry.name / _MARK)
            ):
                shutil.rmtree(entry.path, ignore_errors=True)


def name_beside(target: Path) -> Path:
    _clear_once(target.parent)
    return target.with_name(f".pandem-{os.urandom(6).hex()}.tmp")


def lasting_folder() -> tuple[Path, BinaryIO]:
    """A folder that stays until a later run clears it, and the open file that prevents that."""
    import tempfile

    _clear_once(Path(tempfile.gettempdir()))
    path = Path(tempfile.mkdtemp(prefix=_PREFIX))
    return path, held(path / _MARK)


@contextmanager
def folder() -> Iterator[Path]:
    path, mark = lasting_folder()
    try:
        with mark:
            yield path
    finally:
        shutil.rmtree(path, ignore_errors=True)
