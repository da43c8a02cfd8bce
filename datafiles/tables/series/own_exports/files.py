"""Recognises an export, and finds its tables by age."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice
from unicodedata import normalize

from datafiles.tables.choices import AGE
from datafiles.tables.formats import Row, Sheet, clean
from datafiles.tables.series.own_exports.contents import CONTENTS, FITS, TELLING_COLUMNS, Content
from routines.core.problems import InputError
from routines.core.text import fold

TABLE = "tabla"
SEX = "sexo"
_GROUP = "grupo"
_OPTIONS = "opciones"
_NOTE_COLUMNS = frozenset({_OPTIONS, "titulo", "avisos", "observaciones", "convenciones"})
_NOTES = "opciones y avisos"
_NOTE_SHEETS = frozenset({_NOTES, "informe"})
_SEX_OPTION = re.compile(r'(?:^|; )sexo="(\w+)"')
_ROWS_ABOVE_HEADER = 3
Area = tuple[str, ...]


@dataclass(eq=False)
class Headed:
    """A sheet and the row of its keys."""

    sheet: Sheet
    line: int
    keys: list[str]
    is_mixed: bool = False
    """Whether its column `tabla` tells several tables apart."""

    def body(self) -> Iterator[Row]:
        """Each row has at least a cell for each key."""
        at = self.keys.index(TABLE) if self.is_mixed else None
        for row in islice(self.sheet.rows(), self.line + 1, None):
            cells = row + [""] * (len(self.keys) - len(row))
            if at is not None:
                cells[at] = _as_key(cells[at])
            yield cells


@lru_cache(maxsize=256)
def _as_key(cell: str | float) -> str:
    """A table's name, though a spreadsheet or its user has touched it up."""
    return fold(normalize("NFKC", clean(cell))).strip(" .")


def _headed(sheet: Sheet) -> Headed:
    rows = enumerate(islice(sheet.rows(), _ROWS_ABOVE_HEADER + 1))
    line, row = next(((n, row) for n, row in rows if len(row) - row.count("") > 1), (0, []))
    keys = [clean(cell) for cell in row]
    if AGE not in keys:
        keys = [key.lower() for key in keys]
    # In a workbook, an area's label may have the name of one of the table's own columns.
    keys = [f"{key}_area" if key and key in keys[n + 1 :] else key for n, key in enumerate(keys)]
    return Headed(sheet, line, keys)


@dataclass(eq=False)
class Exported:
    """A table by age. A workbook goes on in a new sheet where an area has other columns."""

    name: str
    pieces: list[Headed] = field(default_factory=list)
    filled: set[str] = field(default_factory=set)

    @property
    def is_mixed(self) -> bool:
        return self.pieces[0].is_mixed

    @property
    def content(self) -> Content:
        return CONTENTS.get(self.name, Content({}))

    @cached_property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(key for piece in self.pieces for key in piece.keys))

    @cached_property
    def labels(self) -> list[str]:
        if not self.is_mixed:
            return self.keys[: self.keys.index(AGE)]
        scope = [key for key in self.content.scope if key in self.filled]
        return [*self.keys[: self.keys.index(TABLE)], *scope]

    def rows(self) -> Iterator[Row]:
        """Below the header, by `keys`. Other tables' rows come empty, to keep the numbering."""
        for piece in self.pieces:
            rows = piece.body()
            if piece.keys != self.keys:
                places = [piece.keys.index(key) if key in piece.keys else None for key in self.keys]
                rows = _rearranged(rows, places)
            if self.is_mixed:
                at = self.keys.index(TABLE)
                rows = (row if row[at] == self.name else [] for row in rows)
            yield from rows

    @cached_property
    def versions(self) -> dict[str, list[str]]:
        """For each measure that it holds, its columns, with the routine's result first."""
        found = {
            measure: [key for key in keys if key in self.filled and key not in self.labels]
            for measure, keys in self.content.measures.items()
        }
        if "mejor_k" in self.filled and len(best := self._best_fits()) == 1:
            found["tasas"].sort(key=lambda key: key not in best)
        return {measure: keys for measure, keys in found.items() if keys}

    def _best_fits(self) -> set[str]:
        rows = (dict(zip(self.keys, row, strict=False)) for row in self.rows() if row)
        return {
            fit
            for row in rows
            for number, fit in enumerate(FITS, 1)
            if row.get(f"k_{number}") == row["mejor_k"] != ""
        }


def _rearranged(rows: Iterator[Row], places: Sequence[int | None]) -> Iterator[Row]:
    return (["" if place is None else row[place] for place in places] for row in rows)


@dataclass
class Export:
    tables: dict[str, Exported]
    """Those by age."""
    of_groups: list[str] = field(default_factory=list)
    """Those with a row for each social group, and no ages."""
    sexes: Mapping[Area, str] = field(default_factory=dict)
    """The option `sexo` of each area's run, by the first cells of its rows."""


def export_in(sheets: Sequence[Sheet]) -> Export | None:
    """Of any other table, it reads no more than the first rows of a lone sheet."""
    if len(sheets) > 1:
        names = {sheet.name for sheet in sheets}
        is_export = _NOTES in names or (names & _NOTE_SHEETS and names & CONTENTS.keys())
        return _of_workbook(sheets) if is_export else None
    if not sheets or not sheets[0].has_lines:
        return None
    with suppress(InputError):  # the general reader explains it
        first = _headed(sheets[0])
        if TABLE in first.keys and len(_NOTE_COLUMNS.intersection(first.keys)) > 1:
            return _of_rectangle(first)
        if AGE in first.keys and (telling := TELLING_COLUMNS.keys() & first.keys):
            if TABLE in first.keys:
                return _of_rectangle(first)
            name = TELLING_COLUMNS[min(telling)]
            return Export({name: _with_filled(Exported(name, [first]))})
    return None


def _with_filled(table: Exported) -> Exported:
    blank = list(range(len(table.keys)))
    for row in table.rows():
        if not (blank := [n for n in blank if row[n] == ""]):
            break
    table.filled = {key for n, key in enumerate(table.keys) if n not in blank}
    return table


def _of_workbook(sheets: Sequence[Sheet]) -> Export:
    export = Export({})
    for sheet in sheets:
        if sheet.name == _NOTES:
            rows = ([clean(cell) for cell in row] for row in sheet.rows())
            export.sexes = {tuple(row[:-2]): row[-1] for row in rows if row[-2:-1] == [SEX]}
        elif sheet.name in _NOTE_SHEETS:
            continue
        elif AGE in (piece := _headed(sheet)).keys:
            first = sheet.name.rstrip("0123456789")
            name = first if first in export.tables else sheet.name
            export.tables.setdefault(name, Exported(name)).pieces.append(piece)
        elif _GROUP in piece.keys:
            export.of_groups.append(sheet.name)
    for table in export.tables.values():
        _with_filled(table)
    return export


def _of_rectangle(whole: Headed) -> Export:
    whole.is_mixed = True
    keys, at = whole.keys, whole.keys.index(TABLE)
    options = keys.index(_OPTIONS) if _OPTIONS in keys else at
    columns = [n for n, key in enumerate(keys) if key not in _NOTE_COLUMNS]
    blank: dict[str, list[int]] = {}
    sexes = {}
    for row in whole.body():
        blank[row[at]] = [n for n in blank.get(row[at], columns) if row[n] == ""]
        if row[options] and (said := _SEX_OPTION.search(str(row[options]))):
            sexes[tuple(map(clean, row[:at]))] = said[1]
    export = Export({}, sexes=sexes)
    for name, unused in blank.items():
        filled = {keys[n] for n in columns if n not in unused}
        if name and AGE in filled:
            export.tables[name] = Exported(name, [whole], filled)
        elif name and _GROUP in filled:
            export.of_groups.append(name)
    return export
