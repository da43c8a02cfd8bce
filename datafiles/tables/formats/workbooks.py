"""Cells through calamine, which is given a sheet only after it has been measured.

Calamine allocates the whole rectangle that a sheet's cells span, and a failed allocation ends the
process. It also gives errors as empty cells. So each format surveys a sheet first.
"""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, time
from functools import cached_property

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError

from datafiles.tables.formats.sheets import Merge, Row, Sheet, check_area, within
from routines.core.problems import InputError, refusal

_PLAIN = {str, float}
_MOST_SPARSE_CELLS = 3_000_000
"""Calamine takes 32 bytes for each, filled or not."""


@dataclass
class Survey:
    """A sheet's size, and what calamine does not tell."""

    height: int = 0
    width: int = 0
    filled: int = 0
    shown: dict[int, dict[int, str | float]] = field(default_factory=dict)
    """By row and column, the cells that are to be read as this instead."""
    merged: list[Merge] = field(default_factory=list)
    uncomputed: set[int] = field(default_factory=set)

    def reach(self, row: int, column: int, cells: int = 1) -> None:
        self.filled += cells
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            check_area(self.height, self.width)

    def show(self, row: int, column: int, cell: str | float) -> None:
        if type(cell) is not float:
            self.shown.setdefault(row, {})[column] = cell

    def checked(self) -> "Survey":
        if is_sparse(self.height * self.width, self.filled):
            from xlsxwriter.utility import xl_col_to_name

            raise refusal(
                "celdas-lejanas",
                "la hoja tiene celdas sueltas muy lejos de la tabla, hasta la fila {row} y la "
                "columna {column}; bórrelas, o copie la tabla a un libro nuevo.",
                row=self.height,
                column=xl_col_to_name(self.width - 1),
            )
        return self


def is_sparse(area: int, filled: int) -> bool:
    return area > max(_MOST_SPARSE_CELLS, 5 * filled)


class WorkbookSheet(Sheet):
    def __init__(self, name: str, load: Callable[[], tuple[Survey, CalamineSheet]]) -> None:
        self.name, self._load = name, load

    @cached_property
    def _loaded(self) -> tuple[Survey, CalamineSheet]:
        with guarded():
            return self._load()

    def rows(self) -> Iterator[Row]:
        survey, cells = self._loaded
        if cells.start is None:
            return
        margin = [""] * cells.start[1]  # calamine keeps the empty rows above, but not these
        with guarded():
            for number, values in enumerate(cells.iter_rows()):
                row: Row = margin + values
                if not _PLAIN.issuperset(map(type, row)):
                    row = [plain(value) for value in row]
                for column, cell in survey.shown.get(number, {}).items():
                    row.extend([""] * (column + 1 - len(row)))
                    row[column] = cell
                while row and row[-1] == "":
                    row.pop()
                yield row

    def merged(self) -> list[Merge]:
        survey, cells = self._loaded
        merges = [(*first, *last) for first, last in cells.merged_cell_ranges or []]
        bottom, right = cells.end or (-1, -1)
        return within(survey.merged + merges, bottom + 1, right + 1)

    def uncomputed(self) -> set[int]:
        return set(self._loaded[0].uncomputed)


def plain(value: object) -> str | float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def open_book(content: bytes) -> CalamineWorkbook:
    return CalamineWorkbook.from_filelike(io.BytesIO(content))


def locked() -> InputError:
    return refusal("libro-con-clave", "el libro tiene contraseña; ábralo y guárdelo sin ella.")


@contextmanager
def guarded() -> Iterator[None]:
    """Any failure of zip, XML, xlrd or calamine means a damaged file."""
    try:
        yield
    except InputError:
        raise
    except PasswordError:
        raise locked() from None
    except MemoryError:
        raise refusal(
            "sin-memoria", "el libro no cabe en la memoria; guarde la hoja como CSV."
        ) from None
    except BaseException as error:
        # A panic in Rust is no Exception, and its class cannot be imported.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise refusal(
            "libro-danado",
            "el libro está dañado o incompleto; descárguelo otra vez, o guárdelo de nuevo como "
            ".xlsx o .csv.",
        ) from None
