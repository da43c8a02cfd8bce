"""The heading of each column, from header rows of any depth."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np

from datafiles.tables.formats import SPACES
from datafiles.tables.shapes.grid import Grid, Ints
from datafiles.tables.words import headings
from routines.core.problems import refusal

Paths = dict[int, tuple[str, ...]]
Merges = Mapping[int, Sequence[tuple[int, int]]]
"""For a line of the file, the first and last column of each merged cell that begins in it."""


def merges_of(grid: Grid) -> Merges:
    found: dict[int, list[tuple[int, int]]] = {}
    for row, first, _, last in grid.sheet.merged():
        found.setdefault(row + 1, []).append((first, last))
    return found


def levels_of(
    grid: Grid, rows: Sequence[int], figures: Sequence[int], labels: Collection[int], merges: Merges
) -> Paths:
    """One text for each header row. A blank takes the heading to its left, within one parent."""
    written = [grid.cells(row) for row in rows]
    filled: list[dict[int, str]] = []
    for depth, row in enumerate(rows):
        cells = {column: _tidied(text) for column, text in written[depth].items()}
        bounded = set()
        for first, last in merges.get(int(grid.lines[row]), ()):
            if first in cells and first not in labels:
                cells |= dict.fromkeys(range(first, min(last + 1, grid.width)), cells[first])
                bounded |= set(range(first, last + 1)) if last > first else set()
        if written[depth + 1 :]:
            _from_spacers(cells, figures, labels)
            if not _centred(cells, figures, written[-1]):
                _spread(cells, figures, filled, written[depth + 1 :], bounded)
        filled.append(cells)
    return {c: tuple(cells.get(c, "") for cells in filled) for c in (*labels, *figures)}


def _tidied(text: str) -> str:
    """With plain spaces, and none between the letters of "E D A D"."""
    if len(text) > 6 and all(len(word) == 1 for word in text.split()):
        gap = min(len(spaces) for spaces in re.findall(r"\s+", text))
        text = re.sub(rf"(?<=\w)\s{{{gap}}}(?=\w)", "", text)
    return " ".join(text.split())


def _from_spacers(cells: dict[int, str], figures: Sequence[int], labels: Collection[int]) -> None:
    """A heading over an empty column belongs to the figures that follow."""
    for column in figures:
        before = column - 1
        if column not in cells and before in cells and before not in (*figures, *labels):
            cells[column] = cells[before]


def _centred(cells: dict[int, str], figures: Sequence[int], lowest: Mapping[int, str]) -> bool:
    """Where the lowest headings repeat, one heading anywhere over each repeat covers it."""
    pattern = [lowest.get(column) for column in figures]
    if not pattern or None in pattern or pattern[0] not in pattern[1:]:
        return False
    period = pattern.index(pattern[0], 1)
    repeats = [figures[start : start + period] for start in range(0, len(figures), period)]
    above = [[cells[column] for column in repeat if column in cells] for repeat in repeats]
    if pattern != pattern[:period] * len(repeats) or any(len(texts) != 1 for texts in above):
        return False
    for repeat, texts in zip(repeats, above, strict=True):
        cells |= dict.fromkeys(repeat, texts[0])
    return True


def _spread(
    cells: dict[int, str],
    figures: Sequence[int],
    above: Sequence[Mapping[int, str]],
    below: Sequence[Mapping[int, str]],
    bounded: Collection[int],
) -> None:
    for left, column in pairwise(figures):
        if column in cells or left not in cells or left in bounded:
            continue
        same_parent = all(level.get(left) == level.get(column) for level in above)
        if same_parent and all(any(side in level for level in below) for side in (left, column)):
            cells[column] = cells[left]


def is_called(path: Sequence[str], position: int, name: str) -> bool:
    """By the whole heading, by any level of it, or by the column's number."""
    wanted = headings.words(name)
    texts = (" ".join(filter(None, path)), *path)
    return any(text == name or (wanted and headings.words(text) == wanted) for text in texts) or (
        name == str(position + 1)
    )


def check_width(grid: Grid, data: Ints, header: Sequence[int]) -> None:
    """A number that its own commas or spaces have split leaves cells under no heading."""
    if grid.sheet.separator not in (",", SPACES) or not header:
        return
    named = np.flatnonzero(grid.codes[list(header)].any(axis=0))[-1] + 1
    if len(longer := np.flatnonzero(grid.codes[data, named:].any(axis=1))):
        raise refusal(
            "celdas-de-mas",
            "línea {line}: tiene más celdas que el encabezado; si los números llevan coma o "
            "espacios, póngalos entre comillas o separe las columnas con punto y coma.",
            line=grid.lines[data[longer[0]]],
        )
