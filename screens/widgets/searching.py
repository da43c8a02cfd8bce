"""Finds text whatever its case or accents, and marks it."""

from collections.abc import Sequence
from functools import cache
from itertools import groupby

from routines.core.text import fold
from screens.widgets.base import Line


@cache
def _folded_letter(letter: str) -> str:
    return fold(letter)[:1] or " "


def folded(text: str) -> str:
    """Letter for letter, so that positions hold."""
    return text.lower() if text.isascii() else "".join(map(_folded_letter, text))


def edited(text: str, key: str) -> str:
    if key == "backspace":
        return text[:-1]
    return text + key if len(key) == 1 and key.isprintable() else text


def _starts(text: str, wanted: str) -> list[int]:
    found = []
    start = text.find(wanted)
    while wanted and start >= 0:
        found.append(start)
        start = text.find(wanted, start + len(wanted))
    return found


def matches(folded_texts: Sequence[str], query: str) -> list[tuple[int, int]]:
    """Line and position of each."""
    wanted = folded(query)
    holding = ((row, text) for row, text in enumerate(folded_texts) if wanted in text)
    return [(row, start) for row, text in holding for start in _starts(text, wanted)]


def marked(line: Line, query: str, is_current: bool) -> Line:
    starts = _starts(folded("".join(text for _, text in line)), folded(query))
    if not starts:
        return line
    mark = "reverse bold underline" if is_current else "reverse"
    hits = {start + offset for start in starts for offset in range(len(query))}
    letters = [(style, letter) for style, text in line for letter in text]
    styled = ((mark if n in hits else style, letter) for n, (style, letter) in enumerate(letters))
    runs = groupby(styled, key=lambda pair: pair[0])
    return [(style, "".join(letter for _, letter in run)) for style, run in runs]
