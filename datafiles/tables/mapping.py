"""Finds a table's header among the rows above it, and maps its columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise, zip_longest

from datafiles.tables import ages, headings, numbers
from datafiles.tables.cells import Cells, Row, clean
from datafiles.tables.layouts import AGE, PREFERRED, Layout
from routines.problems import InputError
from routines.text import series, shown

_ROWS_SEARCHED = 60


@dataclass
class MappedTable:
    cells: Cells
    layout: Layout
    headings: list[str]
    first_row: int
    """Where the data begin."""
    columns: dict[str, int] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    """Keys that several columns fit equally well."""
    notes: list[str] = field(default_factory=list)

    def name(self, position: int) -> str:
        heading = self.headings[position] if position < len(self.headings) else ""
        return shown(heading) if heading else f"n.º {position + 1}"

    def position(self, heading: str) -> int:
        """Of the column with this heading, or this number."""
        for position, own in enumerate(self.headings):
            if own == heading or (headings.words(own) or None) == headings.words(heading):
                return position
        if heading.isdecimal() and 1 <= int(heading[:9]) <= len(self.headings):
            return int(heading) - 1
        raise InputError(f"no hay una columna {shown(heading)}; {self._found()}.")

    def assign(self, key: str, position: int | None) -> None:
        self.rivals.pop(key, None)
        self.columns = {k: p for k, p in self.columns.items() if k != key and p != position}
        if position is not None:
            self.columns[key] = position

    def set_aside(self, positions: Sequence[int]) -> None:
        """Frees the columns that name areas, whatever their headings looked like."""
        self.columns = {key: p for key, p in self.columns.items() if p not in positions}
        for key, rivals in list(self.rivals.items()):
            if len(left := [p for p in rivals if p not in positions]) < 2:
                self.assign(key, left[0] if left else None)

    def assign_by_name(self, choices: Mapping[str, str]) -> None:
        keys = [f.key for f in self.layout.fields]
        for key, heading in choices.items():
            if key not in keys:
                raise InputError(f"--columna: {shown(key)} no existe; use {series(keys, 'o')}.")
            self.assign(key, self.position(heading) if heading else None)

    def _found(self) -> str:
        named = [shown(heading) for heading in self.headings if heading][:12]
        return f"los encabezados son {series(named)}" if named else "no se halló un encabezado"

    def check_complete(self, mend: str) -> None:
        for key, positions in self.rivals.items():
            names = series(map(self.name, positions))
            raise InputError(f"las columnas {names} podrían ser {key}; {mend}.")
        fields = self.layout.fields
        missing = [f.key for f in fields if f.required and f.key not in self.columns]
        if missing or not set(self.columns) - {AGE}:
            wanted = series(missing) or series((f.key for f in fields if f.key != AGE), "o")
            raise InputError(
                f"falta la columna {wanted}: {self._found()}. Cambie el encabezado, o {mend}."
            )


def _has_figures(row: Row) -> bool:
    return any(numbers.parse(clean(cell), ".") is not None for cell in row)


def _header_rows(rows: list[Row]) -> Iterator[tuple[list[str], int]]:
    """Each row that could be the header, alone or with the one above, as merged cells leave it."""
    above: list[str] = []
    filled = ((number, row) for number, row in enumerate(rows) if any(row))
    for number, row in islice(filled, _ROWS_SEARCHED):
        texts = [clean(cell) for cell in row]
        figures = sum(numbers.parse(text, ".") is not None for text in texts)
        if figures * 2 >= sum(map(bool, texts)):
            above = []
            continue
        yield texts, number + 1
        if sum(map(bool, above)) > 1:
            pairs = list(zip_longest(above, texts, fillvalue=""))
            yield [low or high for high, low in pairs], number + 1
            spread = ""
            yield [f"{(spread := high or spread)} {low}".strip() for high, low in pairs], number + 1
        above = texts


def map_sheet(cells: Cells, layout: Layout) -> tuple[int, MappedTable]:
    names = {f.key: f.heading for f in layout.fields}
    best_score, best, fits = 0, None, {}
    for texts, first_row in _header_rows(cells.rows):
        found = headings.candidates(texts, names.items())
        exact = sum(
            headings.likeness(texts[p[0]], k, names[k]) >= headings.EXACT for k, p in found.items()
        )
        score = 10 * len(found) + exact - 5 * sum(len(p) > 1 for p in found.values())
        if score > best_score and (exact or sum(map(bool, texts)) > 1):
            best_score, best, fits = score, (texts, first_row), found
    if best is None:
        first_row = next((n for n, row in enumerate(cells.rows[:1000]) if _has_figures(row)), 0)
        above = [row for row in cells.rows[:first_row] if any(row)]
        best = [clean(cell) for cell in above[-1]] if above else [], first_row
    table = MappedTable(cells, layout, *best)
    width = max(map(len, cells.rows[table.first_row :][:_ROWS_SEARCHED]), default=0)
    table.headings += [""] * (width - len(table.headings))
    table.columns = {key: positions[0] for key, positions in fits.items() if len(positions) == 1}
    table.rivals = {key: positions for key, positions in fits.items() if len(positions) > 1}
    if layout.by_age and AGE not in fits:
        table.assign(AGE, _column_of_ages(table))
    return best_score, table


def _column_of_ages(table: MappedTable) -> int | None:
    """The first column with anything in it, if it reads as ages."""
    sample = [row for row in table.cells.rows[table.first_row :][:20] if _has_figures(row)]
    for position in range(len(table.headings)):
        labels = [
            clean(row[position]) for row in sample if position < len(row) and row[position] != ""
        ]
        if labels:
            spans = [s for s in map(ages.parse, labels) if isinstance(s, ages.Span)]
            steps = {b.first - a.first for a, b in pairwise(spans)}
            regular = bool(steps) and steps <= {1, 4, 5}
            worded = any(span.last is not None for span in spans)
            free = position not in table.columns.values()
            return position if free and (regular or worded) else None
    return None


def map_table(sheets: Sequence[Cells], layout: Layout, sheet: str | None = None) -> MappedTable:
    """The named sheet, or else the first of those whose headings fit best."""
    if sheet is not None:
        chosen = [cells for cells in sheets if headings.words(cells.sheet) == headings.words(sheet)]
        if not chosen:
            names = series(shown(cells.sheet) for cells in sheets if cells.sheet) or "ninguna"
            raise InputError(f"no hay una hoja {shown(sheet)}; las hojas son: {names}.")
        sheets = chosen
    if not any(any(row) for cells in sheets for row in cells.rows):
        raise InputError("la tabla está vacía.")
    scored = [map_sheet(cells, layout) for cells in sheets]
    top, table = max(scored, key=lambda pair: pair[0])
    if others := [shown(t.cells.sheet) for score, t in scored if score == top and t is not table]:
        table.notes.append(
            f"Se leyó la hoja {shown(table.cells.sheet)}; también sirve {series(others)} "
            "(elíjala con --hoja)."
        )
    return table


def superseded(table: MappedTable, filled: Sequence[str]) -> dict[str, str]:
    """Columns to leave out because a more basic one is there, each with a note."""
    return {
        second: f"No se usó la columna {table.name(table.columns[second])}: se usó {first}."
        for first, second in PREFERRED
        if first in filled and second in filled
    }
