"""Numbers with either decimal mark and any thousands separator."""

import math
import re
from collections.abc import Sequence
from typing import Any, Literal

Mark = Literal[".", ","]
DECIMAL_MARKS: dict[str, Mark] = {"punto": ".", "coma": ","}

AMBIGUOUS = re.compile(r"^[-+]?[1-9]\d{0,2}([.,])\d{3}$", re.MULTILINE)
"""1.234 or 1,234: a thousand and more, or one and a bit."""
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}(?P<group>[., '])\d{3}(?:(?P=group)\d{3})*)([.,]\d+)?")
_TIDY = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u2019": "'"})


def _evidence(decimal: str, group: str) -> re.Pattern[str]:
    """Matches a line that can only be read with this decimal mark."""
    d, g = re.escape(decimal), re.escape(group)
    shapes = (
        rf"\d*{d}(\d\d?|\d{{4,}})",
        rf"(0?|\d{{4,}}){d}\d+",
        rf"\d+([{g} ]\d{{3}})+{d}\d+",
        rf"\d+({g}\d{{3}}){{2,}}",
    )
    return re.compile(rf"^[-+]?({'|'.join(shapes)})([eE][-+]?\d+| ?%)?$", re.MULTILINE)


_EVIDENCE: dict[Mark, re.Pattern[str]] = {".": _evidence(".", ","), ",": _evidence(",", ".")}


def as_lines(cells: Sequence[Any]) -> str:
    """The cells that are text, one a line, for the patterns here to search at once."""
    return "\n".join([cell.strip() for cell in cells if isinstance(cell, str)])


def marks_in(lines: str) -> set[Mark]:
    """The decimal marks that the text proves to be in use."""
    if "." not in lines and "," not in lines:
        return set()
    return {mark for mark, pattern in _EVIDENCE.items() if pattern.search(lines)}


def parse(text: str, mark: Mark | None = None) -> float | None:
    """None if it is not a number, or if it is ambiguous and no mark is given."""
    text = text.translate(_TIDY).strip()
    if text.endswith("%"):
        value = parse(text.rstrip("%"), mark)
        return None if value is None else value / 100
    if found := AMBIGUOUS.fullmatch(text):
        if mark is None:
            return None
        return float(text.replace(found[1], "." if found[1] == mark else ""))
    if _PLAIN.fullmatch(text):
        value = float(text.replace(",", "."))
    elif (found := _GROUPED.fullmatch(text)) and not (found[3] or "").startswith(found["group"]):
        value = float(found[1].replace(found["group"], "") + (found[3] or "").replace(",", "."))
    else:
        return None
    return value if math.isfinite(value) else None


def tidy(value: Any) -> Any:
    """A whole float as an int, which is how a data file shows it."""
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if whole else value
