"""A rectangle of cells to draw on, in braille dots or in plain characters."""

import os
from itertools import groupby

from prompt_toolkit.application import get_app_or_none
from prompt_toolkit.utils import get_cwidth

from routines.core.text import encodable
from screens.widgets.base import Line

_BRAILLE = 0x2800
_DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def has_braille() -> bool:
    """The fonts of the classic Windows console and of Linux's own lack it."""
    app = get_app_or_none()
    encoding = (app.output.encoding() if app else None) or "utf-8"
    if encodable("⣿", encoding) != "⣿" or os.environ.get("TERM") == "linux":
        return False
    return os.name != "nt" or bool(os.environ.keys() & {"WT_SESSION", "TERM_PROGRAM"})


def fitted(text: str, width: int) -> str:
    """Cut or padded to that many cells."""
    text = text[:width]
    while get_cwidth(text) > width:
        text = text[:-1]
    return text + " " * (width - get_cwidth(text))


class Canvas:
    """Places are fractions of its width and height, from the bottom left."""

    def __init__(self, width: int, height: int, *, braille: bool) -> None:
        self.width, self.height, self.braille = width, height, braille
        self._dots: dict[tuple[int, int], tuple[str, int]] = {}
        self._shades: dict[tuple[int, int], tuple[str, str]] = {}
        self._marks: dict[tuple[int, int], tuple[str, str]] = {}

    def _dot_at(self, x: float, y: float) -> tuple[int, int]:
        return round((1 - y) * (4 * self.height - 1)), round(x * (2 * self.width - 1))

    def cell(self, x: float, y: float) -> tuple[int, int]:
        down, across = self._dot_at(x, y)
        return down // 4, across // 2

    def line(self, x0: float, y0: float, x1: float, y1: float, style: str) -> None:
        (top, left), (bottom, right) = self._dot_at(x0, y0), self._dot_at(x1, y1)
        steps = max(abs(bottom - top), abs(right - left), 1)
        for step in range(steps + 1):
            down = round(top + (bottom - top) * step / steps)
            across = round(left + (right - left) * step / steps)
            cell = down // 4, across // 2
            bits = self._dots.get(cell, ("", 0))[1]
            self._dots[cell] = style, bits | _DOT_BITS[down % 4][across % 2]

    def column(self, x: float, y0: float, y1: float, style: str, character: str) -> None:
        """A vertical run, behind lines and marks."""
        (one, across), (other, _) = self.cell(x, y0), self.cell(x, y1)
        for row in range(min(one, other), max(one, other) + 1):
            self._shades[row, across] = style, character

    def is_free(self, x: float, y: float) -> bool:
        return self.cell(x, y) not in self._marks

    def mark(self, x: float, y: float, style: str, character: str) -> None:
        self._marks[self.cell(x, y)] = style, character

    def label(self, x: float, y: float, text: str) -> bool:
        """Writes beside a point, if some side has room."""
        row, column = self.cell(x, y)
        middle, size = column - len(text) // 2, len(text)
        sides = ((row - 1, middle), (row + 1, middle), (row, column + 2), (row, column - size - 1))
        for down, start in sides if get_cwidth(text) == size else ():
            inside = 0 <= down < self.height and 0 <= start <= self.width - size
            if inside and not any((down, start + n) in self._marks for n in range(-1, size + 1)):
                self._marks.update({(down, start + n): ("", c) for n, c in enumerate(text)})
                return True
        return False

    def _piece(self, cell: tuple[int, int]) -> tuple[str, str]:
        if cell in self._marks:
            return self._marks[cell]
        if cell not in self._dots:
            return self._shades.get(cell, ("", " "))
        style, bits = self._dots[cell]
        if self.braille:
            return style, chr(_BRAILLE + bits)
        upper, lower = bits & 0x1B, bits & 0xE4
        return style, "-" if upper and lower else "'" if upper else "."

    def row(self, row: int) -> Line:
        pieces = (self._piece((row, column)) for column in range(self.width))
        runs = groupby(pieces, key=lambda piece: piece[0])
        return [(style, "".join(text for _, text in run)) for style, run in runs]
