"""What a typed path means, and what a folder has to offer."""

import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from datafiles import disk
from datafiles.entries import extension
from routines.core.text import fold

_LAST_NAME = re.compile(r"[^/\\:]*$" if sys.platform == "win32" else r"[^/]*$")


class Item(NamedTuple):
    name: str
    path: Path
    is_folder: bool
    remark: str = ""


def located(folder: Path, text: str) -> Path:
    """Takes quotes, ~, .. and a bare Windows drive."""
    text = text.strip().strip("\"'")
    if text == "~" or text.startswith(("~/", "~\\")):
        text = os.path.expanduser("~") + text[1:]  # noqa: PTH111 (Path's own may raise)
    if sys.platform == "win32" and re.fullmatch(r"[A-Za-z]:", text):
        text += "\\"
    path = folder / text
    return Path(os.path.normpath(path.absolute())) if ".." in path.parts else path


def split(text: str) -> tuple[str, str]:
    """The folders typed so far, and the name begun after them."""
    head = _LAST_NAME.sub("", text, count=1)
    return head, text[len(head) :]


def _above(folder: Path) -> list[Item]:
    if (parent := located(folder, "..")) != folder.absolute():
        return [Item("..", parent, True, "carpeta superior")]
    letters = ascii_uppercase if sys.platform == "win32" else ""
    drives = [Item(f"{letter}:", Path(f"{letter}:\\"), True, "unidad") for letter in letters]
    return [drive for drive in drives if disk.exists(drive.path)]


def items_in(folder: Path, extensions: Sequence[str]) -> list[Item]:
    """The way up, then folders, then the files of these kinds."""
    items = []
    with suppress(OSError, ValueError), os.scandir(folder) as entries:
        for entry in entries:
            path = folder / entry.name
            with suppress(OSError):
                if entry.name[0] != "." and (entry.is_dir() or extension(path) in extensions):
                    items.append(Item(entry.name, path, entry.is_dir()))
    items.sort(key=lambda item: (not item.is_folder, fold(item.name)))
    return [*_above(folder), *items] if disk.is_folder(folder) else []
