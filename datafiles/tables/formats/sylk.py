"""SYLK, which Redatam writes and names .xls."""

import re
import unicodedata
from collections.abc import Iterable

from datafiles.tables.formats.sheets import Grid, number_or_text
from routines.core.problems import InputError

_FIELD = re.compile(r';([A-Z])(".*?"(?=;[A-Z]|;?$)|(?:[^;]|;;)*)')
_ACCENTS = dict(zip("ABCDHJK", "\u0300\u0301\u0302\u0303\u0308\u030a\u0327", strict=True))


def is_sylk(start: str) -> bool:
    """A CSV may start with ID;P too, so the records that follow are checked."""
    return bool(re.match(r"ID;P.*\n\s*([A-Z]{1,2};[A-Z]|E\n)", start)) and bool(
        re.search(r"^(C;[XYK][\d\"]|F;[A-Z]+\d|P;PGeneral|E$)", start, re.MULTILINE)
    )


def read(lines: Iterable[str]) -> Grid:
    grid = Grid()
    place = {"Y": 0, "X": 0}  # a record names only what has changed
    for number, line in enumerate(lines, start=1):
        if line.rstrip("; \n") == "E":
            return grid
        if not line.startswith(("C;", "F;")):
            continue
        fields = dict(_FIELD.findall(line.rstrip()))
        for axis in place.keys() & fields.keys():
            if not re.fullmatch(r"0{0,9}[1-9][0-9]{0,9}", fields[axis]):
                raise InputError(
                    f"línea {number}: el archivo SYLK está dañado; expórtelo de nuevo."
                )
            place[axis] = int(fields[axis]) - 1
        if line[0] == "C" and "K" in fields:
            grid.put(place["Y"], place["X"], _value(fields["K"]))
        elif line[0] == "C" and "E" in fields:
            grid.uncomputed.add(place["X"])
    raise InputError("el archivo SYLK está incompleto; expórtelo de nuevo.")


def _value(field: str) -> str | float:
    if not field.startswith('"'):
        return number_or_text(field)
    text = field[1:].removesuffix('"').replace(";;", ";").replace("\x1b :", "\n")
    # Excel writes an accent as an escape, a letter that names it, and the letter that bears it.
    text = re.sub("\x1bN([ABCDHJK])(.)", lambda found: found[2] + _ACCENTS[found[1]], text)
    return unicodedata.normalize("NFC", text)
