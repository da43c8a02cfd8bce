"""SYLK, which Redatam writes and names .xls."""

import re
import unicodedata
from collections.abc import Iterable

from datafiles.tables.formats.appearance import as_shown, zeros_of
from datafiles.tables.formats.sheets import PlacedCells, number_or_text
from routines.core.problems import refusal

_FIELD = re.compile(r';([A-Z])(".*?"(?=;[A-Z]|;?$)|(?:[^;]|;;)*)')
_ACCENTS = dict(zip("ABCDHJK", "\u0300\u0301\u0302\u0303\u0308\u030a\u0327", strict=True))
_SIGNS = dict(zip("!?0ck{+;aqiy", "¡¿°ªºß«»ÆæØø", strict=True))
_ESCAPE = re.compile(r";;|\x1b(?:N([ABCDHJK])(.)|N(.)|([ -/])([0-?]))")


def is_sylk(start: str) -> bool:
    """A CSV may start with ID;P too, so the records that follow are checked."""
    return bool(re.match(r"ID;P.*\n\s*([A-Z]{1,2};[A-Z]|E\n)", start)) and bool(
        re.search(r"^(C;[XYK][\d\"]|F;[A-Z]+\d|P;PGeneral|E$)", start, re.MULTILINE)
    )


def read(lines: Iterable[str], encoding: str) -> PlacedCells:
    code_page = "cp1252" if encoding.startswith("utf") else encoding
    formats: list[str] = []
    zeros: dict[tuple[int, int], tuple[int, int] | None] = {}
    grid = PlacedCells()
    place = {"Y": 0, "X": 0}  # a record names only what has changed
    for number, line in enumerate(lines, start=1):
        if line.rstrip("; \n") == "E":
            return grid
        if line.startswith("P;P"):
            formats.append(line[3:].strip())
        if not line.startswith(("C;", "F;")):
            continue
        fields = dict(_FIELD.findall(line.rstrip()))
        for axis in place.keys() & fields.keys():
            if not re.fullmatch(r"0{0,9}[1-9][0-9]{0,9}", fields[axis]):
                raise refusal(
                    "sylk-danado",
                    "línea {line}: el archivo SYLK está dañado; expórtelo de nuevo.",
                    line=number,
                )
            place[axis] = int(fields[axis]) - 1
        at = place["Y"], place["X"]
        if line[0] == "F" and not fields.keys() & {"R", "C"}:
            style = fields.get("P", "")[:9]
            if style.isdecimal() and int(style) < len(formats):
                zeros[at] = zeros_of(formats[int(style)])
        elif line[0] == "C" and "K" in fields:
            value = _value(fields["K"], code_page)
            grid.put(*at, value if isinstance(value, str) else as_shown(value, zeros.pop(at, None)))
        elif line[0] == "C" and "E" in fields:
            grid.uncomputed.add(place["X"])
    raise refusal("archivo-incompleto", "el archivo SYLK está incompleto; expórtelo de nuevo.")


def _value(field: str, code_page: str) -> str | float:
    if not field.startswith('"'):
        return number_or_text(field)
    text = _ESCAPE.sub(lambda found: _character(found, code_page), field[1:].removesuffix('"'))
    return unicodedata.normalize("NFC", text)


def _character(escape: re.Match[str], code_page: str) -> str:
    accent, letter, sign, high, low = escape.groups()
    if accent:
        return letter + _ACCENTS[accent]
    if high:  # the two halves of a byte
        return bytes([(ord(high) - 0x20) << 4 | ord(low) - 0x30]).decode(code_page, "replace")
    return _SIGNS.get(sign, "\ufffd") if sign else ";"
