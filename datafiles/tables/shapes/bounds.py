"""Ages that come as two columns: a start and a span, or a start and an end."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from datafiles.tables.shapes.grid import BARE, Grid, Ints
from datafiles.tables.words import ages, headings
from routines.core.inputs import OLDEST_AGE

START, END, SPAN = "start", "end", "span"
_AGE = r"(?:(?:grupo|group|limite)?(?:age|edad|idade)(?:grp|group)?|limite)"
_WORDS = {
    START: "start|from|begin|min|minima|lower|low|inicial|inicio|ini|desde|inferior|inf|debut",
    END: "end|to|max|maxima|upper|high|final|fin|fim|hasta|ate|superior|sup",
    SPAN: "span|width|int|interval|length|amplitud|amplitude|ancho",
}
_ALONE = {
    START: "start|from|desde",
    END: "end|to|hasta|ate",
    SPAN: "span|width|amplitude?(?:grupo|intervalo)?",
}
_HEADINGS = {
    bound: re.compile(rf"{_AGE}(?:{words}){_AGE}?|(?:{words}){_AGE}|{_ALONE[bound]}")
    for bound, words in _WORDS.items()
}
_NO_END = re.compile(r"inf\w*|∞|w|ω|\+", re.I)


class Second(NamedTuple):
    """The column that says where each group ends."""

    position: int
    bound: str


@lru_cache(maxsize=1024)
def named_by(heading: str) -> str:
    """START, END, SPAN or nothing."""
    text = "".join(headings.words(heading))
    return next((bound for bound, pattern in _HEADINGS.items() if pattern.fullmatch(text)), "")


def second_column(
    grid: Grid, rows: Ints, start: int, levels: Mapping[int, Sequence[str]]
) -> Second | None:
    """By its heading or, under the ages' own heading, by ending just before the next start."""
    sample = rows[:400][grid.roles[grid.codes[rows[:400], start]] == BARE]
    starts = grid.values[grid.codes[sample, start]]
    found = []
    for position in (p for p in range(start - 1, start + 4) if p in levels and p != start):
        texts = [text for text in levels[position] if text]
        values = grid.values[grid.codes[sample, position]]
        bound = named_by(texts[-1]) if texts else ""
        if bound in (END, SPAN) and 2 * (values <= OLDEST_AGE).sum() > len(sample):
            found.append(Second(position, bound))
        elif not texts and any(levels[start]) and len(sample) > 4:
            ends_before_next = values[:-1] + 1 == starts[1:]
            found += [Second(position, END)] * bool(ends_before_next.mean() > 0.7)
    # A span is never in doubt, while an end may or may not be inside its group.
    return max(found, key=lambda second: second.bound == SPAN, default=None)


def joined(
    grid: Grid, rows: Ints, age: Ints, labels: list[str], second: Second
) -> tuple[Ints, list[str]]:
    """Each row's number among labels such as 15-19 and 85+, made from both columns."""
    other, texts = grid.named(grid.codes[rows, second.position])
    pairs, where = np.unique(age * len(texts) + other, return_inverse=True)
    written = [(labels[n // len(texts)], texts[n % len(texts)]) for n in pairs.tolist()]
    excess = 1 if second.bound == SPAN else _excess(written)
    names = {"": 0}
    numbers = [
        names.setdefault(_label(start, text, second.bound, excess), len(names))
        for start, text in written
    ]
    return np.array(numbers)[where], list(names)


def _age(text: str) -> int | None:
    label = ages.parse(text, dates=False)
    return label.first if isinstance(label, ages.Span) and label.last is None else None


def _excess(written: Sequence[tuple[str, str]]) -> int:
    """1 if each group ends at the age at which the next begins, and 0 if just before."""
    pairs = [(_age(start), _age(end)) for start, end in written]
    starts = {start for start, _ in pairs}
    ends = [end for _, end in pairs if end is not None]
    if any(start == end is not None for start, end in pairs):
        return 0
    return int(sum(end in starts for end in ends) >= sum(end + 1 in starts for end in ends))


def _label(start: str, text: str, bound: str, excess: int) -> str:
    first, value = _age(start), _age(text)
    if first is None or not text:
        return start
    if bound == SPAN and text == "-99":  # the Human Fertility Collection's "and under"
        return f"{first} y menos"
    longest = OLDEST_AGE if bound == END else 98
    is_code = re.fullmatch(r"(-1|9{3,4})([.,]0+)?", text) or (value or 0) > longest
    is_worded = value is None and ages.parse(f"{first} {text}") == (first, ages.OPEN)
    if is_code or is_worded or _NO_END.fullmatch(text):
        return f"{first}+"
    if value is None:
        return start
    last = value - excess + (first if bound == SPAN else 0)
    return start if last == first else f"{first}-{last}"
