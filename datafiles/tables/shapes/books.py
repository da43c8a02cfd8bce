"""A table's sheets, each looked into once, and only when it is needed."""

from collections.abc import Sequence
from pathlib import Path

from datafiles.tables import formats
from datafiles.tables.choices import Hints
from datafiles.tables.formats import Sheet
from datafiles.tables.shapes.ageless import blocks_of_totals, has_real_ages
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.finding import blocks_by_age, grid_of
from datafiles.tables.shapes.grid import Grid
from datafiles.tables.shapes.lists import block_of_entries
from routines.core.layouts import Layout
from routines.core.problems import InputError


class Book:
    def __init__(self, sheets: Sequence[Sheet], where: Sequence[tuple[str, str]] = ()) -> None:
        """Rows that `where` leaves out may be dropped as they are read."""
        self.sheets, self._where = sheets, where
        self._grids: dict[int, Grid] = {}
        self._blocks: dict[tuple[int, Hints], list[Block]] = {}
        self._totals: dict[tuple[int, Hints, bool], list[Block]] = {}

    @classmethod
    def open(cls, path: Path, where: Sequence[tuple[str, str]] = ()) -> "Book":
        return cls(formats.read(path), where)

    def grid(self, sheet: Sheet, hints: Hints) -> Grid:
        if id(sheet) not in self._grids:
            self._grids[id(sheet)] = grid_of(sheet, hints, self._where)
        return self._grids[id(sheet)]

    def blocks(self, sheet: Sheet, hints: Hints, layout: Layout | None = None) -> list[Block]:
        grid = self.grid(sheet, hints)
        if layout and not layout.by_age:
            names = [(field.key, field.other_names) for field in layout.fields]
            return block_of_entries(grid, names, hints) if grid.codes.any() else []
        if layout and layout.takes_totals and (layout.by_date or not self.has_ages(sheet, hints)):
            if (key := (id(sheet), hints, layout.by_date)) not in self._totals:
                self._totals[key] = blocks_of_totals(grid, hints, layout.by_date)
            return self._totals[key]
        if (id(sheet), hints) not in self._blocks:
            self._blocks[id(sheet), hints] = blocks_by_age(grid, hints)
        return self._blocks[id(sheet), hints]

    def has_ages(self, sheet: Sheet, hints: Hints) -> bool:
        try:
            return bool(hints.age) or has_real_ages(self.blocks(sheet, hints))
        except InputError:
            return True  # they are there, and reading them will say what is wrong
