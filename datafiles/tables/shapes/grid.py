"""A sheet held compactly: a code for each cell, and what is known of each distinct cell."""

import math
import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from datafiles.tables.formats import Row, Sheet, clean
from datafiles.tables.formats.appearance import Shown
from datafiles.tables.words import ages, numbers
from routines.core.inputs import OLDEST_AGE
from routines.core.problems import refusal

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
NumberedRows = Iterable[tuple[int, Row]]

EMPTY, NUMBER, NIL, MISSING, TEXT = range(5)
"""Kinds of cell. NIL is the dash that offices print for zero; MISSING, their mark for no data."""
NO_AGE, BARE, WORDED, TOTAL, OTHER_AGE = range(5)
"""What a cell would be in a column of ages."""
POINT, COMMA, DOUBTFUL = 1, 2, 4
"""Flags: the cell proves that decimal mark, or it is like 1.234."""

MOST_CELLS = 80_000_000
_MOST_REMEMBERED = 200_000
_ROWS_AT_ONCE = 2_000
_NIL = frozenset("-\u2013\u2014")
_MISSING = re.compile(r"\.{1,6}|…|:( \w)?|x|\*+|n/?[ad]\.?|n\.[ad]\.?|s/d|nan|null|#n/[ad]", re.I)
_WITH_POINT = re.compile(r"\d+\.(\d\d?|\d{4,})", re.ASCII)


class _Pool(dict[Any, int]):
    """Gives each cell a code. Past a size, a plain number keeps only its value and decimals."""

    def __init__(self) -> None:
        self.texts: list[str | int | None] = []
        """For a number, how many decimals give its text back, or None if it was never text."""
        self.figures = array("d")
        self.traits = bytearray()
        self[""] = self.add("", math.nan, EMPTY)

    def add(
        self, text: str | int | None, value: float, kind: int, role: int = 0, flags: int = 0
    ) -> int:
        self.texts.append(text)
        self.figures.append(value)
        self.traits.append(kind | role << 3 if not flags else kind | flags << 3 | 128)
        return len(self.texts) - 1

    def __missing__(self, cell: Any) -> int:
        text: str | int | None = cell
        typed = not isinstance(cell, str)
        whole = not typed and cell.isascii() and cell.isdigit() and len(cell) < 16
        if not (typed or whole or (len(cell) < 40 and _WITH_POINT.fullmatch(cell))):
            return self._other(cell)
        value = float(cell)
        if not math.isfinite(value):
            return self._text(str(cell))
        role = BARE if 0 <= value <= OLDEST_AGE and value.is_integer() else NO_AGE
        flags = 0 if typed or whole or role else POINT
        if typed:
            text = cell.text if isinstance(cell, Shown) else None
        if len(self) <= _MOST_REMEMBERED:
            code = self[cell] = self.add(text, value, NUMBER, role, flags)
            return code
        return self.add(text if typed else _compact(cell, value, whole), value, NUMBER, role, flags)

    def _other(self, cell: str) -> int:
        code = self._text(clean(cell))
        if len(self) <= _MOST_REMEMBERED or self.traits[code] & 7 != NUMBER:
            self[cell] = code
        return code

    def _text(self, text: str) -> int:
        if not text:
            return 0
        if (value := numbers.parse(text, ".")) is not None:
            if numbers.parse(text) is None:
                return self.add(text, math.nan, NUMBER, flags=DOUBTFUL)
            if 0 <= value <= OLDEST_AGE and ages.parse(text):
                return self.add(text, value, NUMBER, BARE)
            marks = numbers.marks_in(text)
            return self.add(text, value, NUMBER, 0, POINT * ("." in marks) | COMMA * ("," in marks))
        kind = NIL if text in _NIL else MISSING if _MISSING.fullmatch(text) else TEXT
        label = ages.parse(text)
        if isinstance(label, ages.Span):
            return self.add(text, math.nan, kind, WORDED)
        role = NO_AGE if label is None else TOTAL if label == "total" else OTHER_AGE
        return self.add(text, math.nan, kind, role)


def _compact(cell: str, value: float, whole: bool) -> str | int:
    """How many decimals give the text back; or the text, if none do."""
    if cell[0] == "0" and cell[1:2] != ".":
        return cell
    decimals = 0 if whole else len(cell) - 1 - cell.index(".")
    return decimals if len(cell) < 17 or f"{value:.{decimals}f}" == cell else cell


class Grid:
    """`codes` has a row for each row that was kept; `lines` gives its number in the file."""

    def __init__(self, sheet: Sheet, rows: NumberedRows) -> None:
        self.sheet = sheet
        pool = _Pool()
        self.lines, self.codes = _encoded(rows, pool.__getitem__)
        self._texts = pool.texts
        self.values = np.frombuffer(pool.figures)
        traits = np.frombuffer(pool.traits, np.uint8)
        flagged, rest = traits >= 128, traits >> 3 & 15
        self.kinds = traits & 7
        self.roles = np.where(flagged, 0, rest).astype(np.uint8)
        self.flags = np.where(flagged, rest, 0).astype(np.uint8)

    @property
    def width(self) -> int:
        return int(self.codes.shape[1])

    def text_of(self, code: int) -> str:
        text = self._texts[code]
        if isinstance(text, str):
            return text
        return f"{self.values[code]:.15g}" if text is None else f"{self.values[code]:.{text}f}"

    def text(self, row: int, column: int) -> str:
        return self.text_of(self.codes[row, column])

    def cells(self, row: int, columns: range | None = None) -> dict[int, str]:
        """The filled cells of a row, by column."""
        codes = self.codes[row].tolist()
        wanted = range(len(codes)) if columns is None else columns
        return {column: self.text_of(codes[column]) for column in wanted if codes[column]}

    def named(self, codes: Ints) -> tuple[Ints, list[str]]:
        """Small numbers for the cells, equal where their texts are; 0 is the empty text."""
        distinct, where = np.unique(codes, return_inverse=True)
        names = {"": 0}
        numbered = [names.setdefault(self.text_of(code), len(names)) for code in distinct.tolist()]
        return np.array(numbered, int)[where], list(names)


def _encoded(rows: NumberedRows, code: Callable[[Any], int]) -> tuple[Ints, Ints]:
    lines = array("i")
    parts = []
    width = 1
    for batch in _batches(rows):
        lines.extend([line for line, _ in batch])
        lengths = np.array([len(row) for _, row in batch])
        part = np.zeros((len(batch), lengths.max()), np.int32)
        cells = map(code, chain.from_iterable([row for _, row in batch]))
        part[np.arange(part.shape[1]) < lengths[:, None]] = np.fromiter(cells, np.int32)
        used = np.flatnonzero(part.any(axis=0))
        parts.append(part[:, : used[-1] + 1 if len(used) else 0].copy())
        width = max(width, parts[-1].shape[1])
        if len(lines) * width > MOST_CELLS:
            raise refusal(
                "demasiadas-celdas",
                "la tabla pasa del límite de {most} celdas; divídala.",
                most=MOST_CELLS,
            )
    codes = np.zeros((len(lines), width), np.int32)
    end = len(lines)
    while parts:
        part = parts.pop()
        codes[end - len(part) : end, : part.shape[1]] = part
        end -= len(part)
    return np.array(lines), codes


def _batches(rows: NumberedRows) -> Iterator[list[tuple[int, Row]]]:
    """A long gap is cut short, since one stray cell may lie a million rows below the table."""
    rest, was_empty = iter(rows), False
    while batch := list(islice(rest, _ROWS_AT_ONCE)):
        is_empty = not any(row.count("") < len(row) for _, row in batch)
        if not (is_empty and was_empty):
            yield batch
        was_empty = is_empty
