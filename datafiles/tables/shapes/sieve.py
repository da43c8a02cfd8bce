"""Drops, as a long table is read, the rows that --donde leaves out.

The rows that are left must read as they do in the whole table. So each row has to carry all its
labels, under one header; at the first sign that it is not so, the table is read whole.
"""

from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from datafiles.tables.formats import Row, clean
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.grid import COMMA, DOUBTFUL, POINT, Grid, NumberedRows
from datafiles.tables.words import ages
from datafiles.tables.words.label_words import SEX
from datafiles.tables.words.matching import Range, gist, means

_DROP, _KEEP, _DITTO, _ODD = 0, 1, 2, 4
"""Flags. _DITTO: a blank may repeat the label above it. _ODD: the label to choose by is blank."""
_FEW_LABELS = 50


class Irregular(Exception):
    """A row that would be dropped may bear on those that are kept."""


def _may_mean(label: str, typed: str) -> bool:
    return means(label, typed) or bool((span := Range.of(typed)) and span.holds(label))


class Sieve:
    def __init__(self, block: Block, wanted: dict[int, list[str]], named: Sequence[str]) -> None:
        """`block` is that of the first rows; `wanted`, the values to keep in each column."""
        grid, self._wanted = block.grid, wanted
        filled = grid.codes[block.rows].any(axis=0)
        labels = [each.column for each in block.dimensions if each.column is not None]
        self._columns = [*labels, *np.flatnonzero(~filled).tolist()]
        self._seen: dict[int, set[str]] = {column: set() for column in self._columns}
        self._width = grid.width
        gists = set(map(gist, named))
        self._named = {*wanted, *(d.column for d in block.dimensions if gist(d.name) in gists)}
        self._figure = block.headings[0].columns[-1]
        self._is_across = block.age_column is None
        self._age = self._figure if block.age_column is None else block.age_column
        self._heading = block.header[self._figure][-1:]

    @classmethod
    def of(
        cls, block: Block, where: Sequence[tuple[str, str]], named: Sequence[str] = ()
    ) -> "Sieve | None":
        """Of the dimensions that are `named`, a row of every label is kept."""
        labels = [each.column for each in block.dimensions if each.column is not None]
        labels += [] if block.age_column is None else [block.age_column]
        codes = block.grid.codes
        is_regular = len({line.panel for line in block.lines}) == 1 and block.headings
        if (
            not is_regular
            or not codes[block.rows][:, labels].all()
            or codes[block.rows[-1] + 1 :].any()
        ):
            return None
        wanted: dict[int, list[str]] = {}
        for name, value in where:
            for each in block.dimensions:
                # A sex goes by many names, and so is left to the selection.
                if each.column is not None and each.kind != SEX and gist(each.name) == gist(name):
                    wanted.setdefault(each.column, []).append(value)
        return cls(block, wanted, named) if wanted else None

    def kept(self, rows: NumberedRows) -> Iterator[tuple[int, Row]]:
        """Also enough of the others for each label, and each ditto, to mean what it did."""
        labels_of, width, age = itemgetter(*self._columns), self._width, self._age
        verdicts: dict[Any, int] = {}
        usual: set[Any] = set()
        has_ended, above, dropped = False, None, None
        for line, row in rows:
            # Most rows only go on with a run of ages that is being dropped.
            if dropped and len(row) >= width and labels_of(row) == above and row[age] in usual:
                continue
            cells = row if len(row) >= width else [*row, *[""] * (width - len(row))]
            labels, is_needed = labels_of(cells), False
            if (verdict := verdicts.get(labels)) is None:
                verdict = verdicts[labels] = self._verdict(cells)
                is_needed = self._has_new_label(cells)
            if verdict == _ODD or not (cells[age] in usual or self._is_data(cells, usual)):
                # Notes may end the table, as long as no figures follow them.
                if ages.parse(clean(cells[age])) or clean(cells[self._figure])[-1:].isdigit():
                    raise Irregular
                if any(map(clean, cells)):
                    has_ended, above = True, None
                continue
            if has_ended:
                raise Irregular
            if verdict & _DITTO and labels != above:
                is_needed = True
                yield from [dropped] if dropped else []
            above, dropped = labels, None
            if verdict & _KEEP or is_needed:
                yield line, row
            else:
                dropped = line, row

    def _verdict(self, cells: Row) -> int:
        blank = [column for column in self._columns if not clean(cells[column])]
        if not self._wanted.keys().isdisjoint(blank):
            return _ODD
        is_wanted = all(
            any(_may_mean(clean(cells[column]), value) for value in values)
            for column, values in self._wanted.items()
        )
        return (_KEEP if is_wanted else _DROP) | _DITTO * bool(blank)

    def _has_new_label(self, cells: Row) -> bool:
        """Among those that the user chooses from, or among a few, such as the sexes."""
        is_new = False
        for column, seen in self._seen.items():
            if column in self._named or len(seen) < _FEW_LABELS:
                is_new |= clean(cells[column]) not in seen
                seen.add(clean(cells[column]))
        return is_new

    def _is_data(self, cells: Row, usual: set[Any]) -> bool:
        """Whether it has an age or, where ages go across, a figure."""
        text = clean(cells[self._age])
        if self._is_across:
            return bool(text) and (text,) != self._heading and not text[0].isalpha()
        if ages.parse(text):
            usual.add(cells[self._age])
        return cells[self._age] in usual

    @staticmethod
    def checked(grid: Grid) -> Grid:
        """The only proof of what 1.234 means may be among the rows that were dropped."""
        flags = int(np.bitwise_or.reduce(grid.flags))
        if flags & DOUBTFUL and not flags & (POINT | COMMA):
            raise Irregular
        return grid
