"""What every format is turned into, and how large it may be."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from datafiles.tables.formats.appearance import Shown, without_superscripts
from routines.core.messages import Message
from routines.core.problems import refusal

MOST_ROWS = 2_000_000
MOST_COLUMNS = 500
MOST_CELLS = 20_000_000
"""Empty ones included: a few bytes can place a value at the far end of every row."""
SPACES = " "
COMPRESSED = Message(
    "comprimido", "es un archivo comprimido; descomprímalo e indique la tabla que trae."
)
NOT_A_WORKBOOK = Message(
    "no-es-libro", "es un documento, no un libro; copie la tabla a una hoja de cálculo."
)

Row = list[Any]
"""Text, which is "" for an empty cell; from a format with typed cells, also floats."""
Merge = tuple[int, int, int, int]
"""First row, first column, last row and last column, counted from 0."""


class Sheet(ABC):
    name: str = ""
    separator: str = ""
    """Empty when cells are typed."""
    has_lines: bool = True
    """Whether the user can find a row by its number."""

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """From the start at each call. Empty rows are kept, so row i is the file's row i + 1."""

    def merged(self) -> list[Merge]:
        return []

    def uncomputed(self) -> set[int]:
        """The columns that hold formulas with no stored value."""
        return set()

    def conversions(self) -> list[str]:
        """A warning for each change of unit that its rows have undergone."""
        return []


@dataclass
class PlacedCells:
    """Cells that a format gives one by one, each with its place."""

    rows: dict[int, Row] = field(default_factory=dict)
    merged: list[Merge] = field(default_factory=list)
    uncomputed: set[int] = field(default_factory=set)
    height: int = 0
    width: int = 0

    def put(self, row: int, column: int, value: str | float) -> None:
        if value == "":
            return
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            check_area(self.height, self.width)
        cells = self.rows.setdefault(row, [])
        if column == len(cells):
            cells.append(value)
        else:
            cells.extend([""] * (column + 1 - len(cells)))
            cells[column] = value


class PlacedSheet(Sheet):
    def __init__(
        self, load: Callable[[], PlacedCells], name: str = "", separator: str = ""
    ) -> None:
        self._load, self.name, self.separator = load, name, separator

    @cached_property
    def _grid(self) -> PlacedCells:
        return self._load()

    def rows(self) -> Iterator[Row]:
        grid = self._grid
        return (list(grid.rows.get(row, ())) for row in range(grid.height))

    def merged(self) -> list[Merge]:
        return within(self._grid.merged, self._grid.height, self._grid.width)

    def uncomputed(self) -> set[int]:
        return set(self._grid.uncomputed)


def within(merges: list[Merge], height: int, width: int) -> list[Merge]:
    """Cut to the cells in use, since a title may be merged across the whole sheet."""
    return sorted(
        (top, left, min(bottom, height - 1), min(right, width - 1))
        for top, left, bottom, right in merges
        if top <= min(bottom, height - 1) and left <= min(right, width - 1)
    )


def check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise refusal(
            "demasiadas-filas",
            "la tabla pasa del límite de {most} filas; divídala.",
            most=MOST_ROWS,
        )
    if columns > MOST_COLUMNS:
        raise refusal(
            "demasiadas-columnas",
            "la tabla pasa del límite de {most} columnas; quite las que sobran.",
            most=MOST_COLUMNS,
        )


def check_area(rows: int, columns: int) -> None:
    """For a sheet that is held whole."""
    check_size(rows, columns)
    if rows * columns > MOST_CELLS:
        raise refusal(
            "demasiadas-celdas",
            "la hoja pasa del límite de {most} celdas; guárdela como CSV.",
            most=MOST_CELLS,
        )


def number_or_text(text: str) -> str | float:
    """A number as programs write it. Not float() alone, which takes "nan" and "1_0"."""
    is_number = re.fullmatch(r"[+-]?(\d{1,99}(\.\d*)?|\.\d+)([eE][+-]?0*\d\d?)?", text)
    return float(text) if is_number else text


def clean(cell: Any) -> str:
    """A cell as text, without footnote marks or the wrappers that keep Excel off a code."""
    if not isinstance(cell, str):
        return cell.text if isinstance(cell, Shown) else f"{cell:.15g}"
    text = without_superscripts(cell).replace("\u200b", "").strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if text.startswith("'") and re.match(r"'[\d=+@-]", text) else text
