"""How what a user types picks a value, and how a value is put in a command for her to copy."""

import math
import os
import re
import shlex
from collections.abc import Sequence
from typing import NamedTuple

from routines.core.text import fold

BLANK = "(vacío)"
"""What stands for a label that the table leaves blank."""
_PLAIN = re.compile(r"[\w./:=-]+")
_NUMBER = r"-?[0-9]{1,30}(?:[.,][0-9]{1,30})?"
_RANGE = re.compile(rf"\s*({_NUMBER})?\s*\.\.\.?\s*({_NUMBER})?\s*")
_NUMBERED = re.compile(rf"({_NUMBER})(?: ?[-/\u2013] ?([0-9]{{1,30}}))?(?![\w.,/-])")
_MOST_COMPARED = 20_000


class Range(NamedTuple):
    """What A..B stands for. Either end may be left out."""

    low: float
    high: float

    @classmethod
    def of(cls, typed: str) -> "Range | None":
        if not (found := _RANGE.fullmatch(typed)) or not any(found.groups()):
            return None
        return cls(_number(found[1] or -math.inf), _number(found[2] or math.inf))

    def holds(self, value: str) -> bool:
        """A number, the code of "15 Pará", or a period that lies wholly within."""
        if not (found := _NUMBERED.match(value)):
            return False
        first, last = found[1], found[2] or found[1]
        last = first[: -len(last)] + last  # as in 2010-15
        return all(self.low <= _number(end) <= self.high for end in (first, last))


def _number(text: str | float) -> float:
    return float(str(text).replace(",", "."))


def nearest(typed: str, names: Sequence[str]) -> str | None:
    """The name that was most likely meant, if any is like it."""
    from difflib import get_close_matches

    folded = {fold(name): name for name in names[:_MOST_COMPARED]}
    return next((folded[near] for near in get_close_matches(fold(typed), folded, 1)), None)


def gist(value: str) -> tuple[str, ...]:
    """Its words, whatever their case, accents and punctuation, and numbers without their zeros."""
    words = re.findall(r"[^\W_]+", fold(value or BLANK))
    return tuple(word.lstrip("0") or "0" if word.isdecimal() else word for word in words)


def means(value: str, typed: str) -> bool:
    """The whole value or, as in "15 Pará", its code alone or its name alone."""
    words, wanted = gist(value), gist(typed)
    coded = len(words) > 1 and words[0].isdecimal()
    return words == wanted or (coded and wanted in (words[:1], words[1:]))


def assignment(name: str, value: str | None = None) -> str:
    """NAME or NAME=VALUE for any shell. Punctuation is not compared, so the risky kind goes."""
    parts = [name.replace("=", " "), *([] if value is None else [value or BLANK])]
    text = "=".join(" ".join(re.sub(r"[^\w .,:()/-]", " ", part).split()) for part in parts)
    text = text.lstrip("- ")
    return text if _PLAIN.fullmatch(text) else f'"{text}"'


def quoted(word: str) -> str:
    """A path or an option that the user typed, quoted for this system's shell."""
    if _PLAIN.fullmatch(word):
        return word
    return f'"{word}"' if os.name == "nt" else shlex.quote(word)
