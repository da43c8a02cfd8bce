"""Reads a mapped table's values, for the whole table or area by area."""

from collections.abc import Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

from datafiles.tables import age_rows, ages, headings, numbers
from datafiles.tables.cells import SPACES, clean
from datafiles.tables.layouts import AGE, PARTS_OF_TOTAL, ColumnValues, cell_of
from datafiles.tables.mapping import MappedTable, superseded
from datafiles.tables.numbers import Mark
from datafiles.tables.sexes import with_a_column_per_sex
from routines.problems import Document, InputError, Problem, describe
from routines.text import series, shown

_TOTAL = "total"
_NIL = frozenset("-\u2013\u2014")
"""How statistical offices print a zero."""
_UNKNOWN_KEYS = {"poblacion": "poblacion_ignorada", "defunciones": "defunciones_ignoradas"}


class Ambiguous(InputError):
    """A number needs the decimal mark to be stated."""

    text = ""


class Extract(NamedTuple):
    """A cell that is not a number stays as its text, for the Input to refuse."""

    columns: ColumnValues
    rows: list[int]
    """For each row of the columns, the reader's own row."""
    options: Document
    notes: list[str]


class Reader:
    def __init__(
        self,
        table: MappedTable,
        mark: Mark | None = None,
        by: Sequence[int] = (),
        *,
        guesses: bool = True,
    ) -> None:
        """Without `guesses`, grouped thousands that are only likely raise Ambiguous too."""
        self._guesses = guesses
        self.by = by
        """The columns that name areas."""
        self.table = table = with_a_column_per_sex(table, by)
        self.kinds = {field.key: field.kind for field in table.layout.fields}
        self.notes = list(table.notes)
        self._plans: dict[tuple[str, ...], age_rows.Plan] = {}
        positions = dict(table.columns)
        parts = next((pair for pair in PARTS_OF_TOTAL if set(pair) <= set(positions)), None)
        self._parts = parts
        if parts and (total := self._total_column(positions)) is not None:
            positions = {key: p for key, p in positions.items() if p != total} | {_TOTAL: total}
            self.kinds[_TOTAL] = "count"
        self.positions = positions
        self.lines, self._rows = self._data_rows()
        raw = {key: list(map(itemgetter(p), self._rows)) for key, p in positions.items()}
        filled = [key for key, cells in raw.items() if any(cell != "" for cell in cells)]
        required = {field.key for field in table.layout.fields if field.required}
        dropped = superseded(table, filled)
        self.notes += dropped.values()
        raw = {k: v for k, v in raw.items() if (k in filled or k in required) and k not in dropped}
        self.labels = self._texts(raw.pop(AGE)) if table.layout.by_age else []
        self.values = {k: self._texts(v) for k, v in raw.items() if self.kinds[k] == "text"}
        self.values |= self._numbers({k: v for k, v in raw.items() if k not in self.values}, mark)
        self._counts = [key for key in self.values if self.kinds[key] == "count"]

    def _total_column(self, positions: dict[str, int]) -> int | None:
        named = [
            p for p, text in enumerate(self.table.headings) if headings.words(text) == (_TOTAL,)
        ]
        free = [p for p in named if p not in self.by and p not in positions.values()]
        return positions.get("ambos", free[0] if free else None)

    @staticmethod
    def _texts(cells: list[Any]) -> list[Any]:
        cleaned = {cell: clean(cell) for cell in set(cells)}
        return [cleaned[cell] for cell in cells]

    def _data_rows(self) -> tuple[list[int], list[list[Any]]]:
        """Without empty rows, notes and repeated headers; each padded to the header's width."""
        table = self.table
        width = max([len(table.headings), *(p + 1 for p in self.positions.values())])
        numeric = [p for k, p in self.positions.items() if self.kinds[k] in ("number", "count")]
        named = max((p + 1 for p, text in enumerate(table.headings) if text), default=width)
        named = max([named, *(p + 1 for p in self.positions.values())])
        splits_numbers = table.cells.separator in (",", SPACES)
        lines, rows = [], []
        for line, row in enumerate(table.cells.rows[table.first_row :], table.first_row + 1):
            if len(row) < width:
                row = row + [""] * (width - len(row))
            first = row[numeric[0]] if numeric else ""
            if not ((isinstance(first, str) and first.isdigit()) or self._is_data(row, numeric)):
                continue
            if splits_numbers and len(row) > named and any(row[named:]):
                raise InputError(
                    f"línea {line}: tiene más celdas que el encabezado; si los números llevan coma "
                    "o espacios, póngalos entre comillas o separe las columnas con punto y coma."
                )
            lines.append(line)
            rows.append(row)
        if not rows:
            raise InputError("no hay filas de datos debajo del encabezado.")
        return lines, rows

    def _is_data(self, row: list[Any], numeric: list[int]) -> bool:
        figures = any(numbers.parse(clean(row[p]), ".") is not None for p in numeric)
        if not self.table.layout.by_age:
            return figures or self._is_entry(row, numeric)
        label = clean(row[self.positions[AGE]])
        if isinstance(ages.parse(label), ages.Span):
            return True
        # A source note split at its commas or spaces can leave a year under a column.
        is_note = headings.words(label)[:1] in (("fuente",), ("fonte",), ("source",), ("nota",))
        wordy = self.table.cells.separator == SPACES and any(c.isalpha() for c in row[1:])
        return figures and not (is_note or wordy or label.startswith("#"))

    def _is_entry(self, row: list[Any], numeric: list[int]) -> bool:
        """Whether a row without figures is a bad row of data rather than a note or a header."""
        texts = [clean(row[p]) for p in numeric]
        return all(texts) and texts != [self.table.headings[p] for p in numeric]

    def _numbers(self, raw: ColumnValues, stated: Mark | None) -> ColumnValues:
        texts = {key: numbers.as_lines(cells) for key, cells in raw.items()}
        marks = {key: numbers.marks_in(text) for key, text in texts.items()}
        in_table = set().union(*marks.values())
        guess = None if stated or in_table or not self._guesses else self._grouping_of_counts(texts)
        values = {}
        for key, cells in raw.items():
            evidence = marks[key] or in_table
            mark = stated or (next(iter(evidence)) if len(evidence) == 1 else guess)
            if texts[key].replace("\n", "").isdecimal() and all(map(str.strip, map(str, cells))):
                values[key] = list(map(float, cells))
                continue
            known = {cell: self._number(key, cell, mark, cells) for cell in dict.fromkeys(cells)}
            values[key] = [known[cell] for cell in cells]
        return values

    def _grouping_of_counts(self, texts: dict[str, str]) -> Mark | None:
        """People come whole: if every count past 999 has the mark, it groups thousands."""
        lines = "\n".join(text for key, text in texts.items() if self.kinds[key] == "count")
        found = numbers.AMBIGUOUS.findall(lines) if "." in lines or "," in lines else []
        if len(found) < 2 or len(set(found)) > 1:
            return None
        plain = [line for line in lines.split("\n") if line.isdecimal()]
        if any(len(line) > 3 for line in plain):
            return None
        decimal: Mark = "," if found[0] == "." else "."
        if not plain and self.table.cells.separator != {",": ";", ".": ","}[decimal]:
            return None
        example = numbers.AMBIGUOUS.search(lines)
        self.notes.append(
            f"Se leyó {shown(example[0] if example else '')} con separador de miles; si son "
            f"decimales, use --decimal {'punto' if found[0] == '.' else 'coma'}."
        )
        return decimal

    def _number(self, key: str, cell: Any, mark: Mark | None, cells: list[Any]) -> Any:
        if not isinstance(cell, str):
            return cell
        text = clean(cell)
        if text in _NIL and self.kinds[key] == "count":
            self.notes.append(f"En la columna {self._name(key)}, {shown(text)} se leyó como 0.")
            return 0.0
        value = numbers.parse(text, mark)
        if value is None and numbers.AMBIGUOUS.fullmatch(text):
            error = Ambiguous(
                f"{self.place(key, cells.index(cell))}: {shown(text)} es ambiguo, pues puede "
                "llevar decimales o separador de miles; indique --decimal punto o --decimal coma, "
                "o quite los separadores de miles."
            )
            error.text = text
            raise error
        return (text or None) if value is None else value

    def _name(self, key: str) -> str:
        return self.table.name(self.positions[key])

    def place(self, key: str, row: int) -> str:
        age = f" (edad {self.labels[row]})" if self.labels and key != AGE else ""
        return f"fila {self.lines[row]}{age}, columna {self._name(key)}"

    @cached_property
    def areas(self) -> dict[tuple[str, ...], list[int]]:
        """The rows of each area, in order of appearance. An empty name repeats the one above."""
        names = [self._texts(list(map(itemgetter(position), self._rows))) for position in self.by]
        found: dict[tuple[str, ...], list[int]] = {}
        last: tuple[str, ...] = ("",) * len(self.by)
        for row, area in enumerate(zip(*names, strict=True)):
            if "" in area:
                area = tuple(name or before for name, before in zip(area, last, strict=True))
            found.setdefault(area, []).append(row)
            last = area
        if self.labels and (
            grand := [a for a, rows in found.items() if self._is_grand_total(a, rows)]
        ):
            totals = [found.pop(area)[0] for area in grand]
            spans = [
                row
                for row, label in enumerate(self.labels)
                if ages.parse(label) not in (None, "total")
            ]
            if len(totals) == 1:
                self.notes = list(
                    dict.fromkeys(self.notes + self._check_total_row(totals[0], spans))
                )
        return found

    def _is_grand_total(self, area: tuple[str, ...], rows: list[int]) -> bool:
        """A lone row that adds up areas, rather than an area called Total with its own ages."""
        lone = len(rows) == 1 and ages.parse(self.labels[rows[0]]) in (None, "total")
        return lone and any(ages.parse(name, dates=False) == "total" for name in area)

    def extract(self, rows: Sequence[int] | None = None) -> Extract:
        rows = range(len(self.lines)) if rows is None else rows
        notes = list(self.notes)
        if not self.table.layout.by_age:
            return self._extract_entries(rows, notes)
        plan = self._plan(rows)
        kept = [rows[group[0]] for group in plan.groups]
        columns = {AGE: list(plan.ages)}
        for key, values in self.values.items():
            if not plan.adds_rows:
                columns[key] = [values[row] for row in kept]
            else:
                columns[key] = [self._sum(key, [rows[r] for r in group]) for group in plan.groups]
        notes += plan.notes
        for total, parts in plan.totals:
            notes += self._check_total_row(rows[total], [rows[part] for part in parts])
        options = self._unknown([rows[row] for row in plan.unknown], notes) if plan.unknown else {}
        notes += self._check_total_column(columns, kept)
        return Extract(columns, kept, options, notes)

    def _extract_entries(self, rows: Sequence[int], notes: list[str]) -> Extract:
        names = self.values.get("nombre")
        totals = [row for row in rows if names and headings.words(names[row]) == (_TOTAL,)]
        kept = [row for row in rows if row not in totals]
        for total in totals:
            notes += self._check_total_row(total, kept)
        columns = {key: [values[row] for row in kept] for key, values in self.values.items()}
        notes += self._check_total_column(columns, kept)
        return Extract(columns, kept, {}, notes)

    def _plan(self, rows: Sequence[int]) -> age_rows.Plan:
        labels = tuple([self.labels[row] for row in rows])
        if labels not in self._plans:
            can_add = len(self._counts) == len(self.values)
            try:
                self._plans[labels] = age_rows.plan(labels, self.table.layout, can_add)
            except age_rows.RowFault as fault:
                raise InputError(f"{self.place(AGE, rows[fault.row])}: {fault.message}") from None
        return self._plans[labels]

    def _sum(self, key: str, rows: list[int]) -> Any:
        """The sum, or the first cell that is not a count."""
        cells = [self.values[key][row] for row in rows]
        bad = [cell for cell in cells if not isinstance(cell, float) or cell < 0]
        return bad[0] if bad else sum(cells)

    def _check_total_row(self, total: int, parts: list[int]) -> list[str]:
        notes = []
        for key in self._counts:
            stated = self.values[key][total]
            found = sum(v for row in parts if isinstance(v := self.values[key][row], float))
            if isinstance(stated, float) and abs(stated - found) > 1e-9 * abs(stated):
                notes.append(
                    f"El total de la {self.place(key, total)} es {shown(stated)} y sus filas suman "
                    f"{shown(float(found))}; se usaron las filas."
                )
        return notes

    def _check_total_column(self, columns: ColumnValues, kept: list[int]) -> list[str]:
        totals = columns.pop(_TOTAL, None)
        if totals is None or not self._parts or not set(self._parts) <= set(columns):
            return []
        triples = zip(kept, totals, *(columns[key] for key in self._parts), strict=True)
        return [
            f"El total de la {self.place(_TOTAL, row)} es {shown(total)} y {series(self._parts)} "
            f"suman {shown(first + second)}; se usó la suma."
            for row, total, first, second in triples
            if all(isinstance(value, float) for value in (total, first, second))
            and abs(total - first - second) > 1e-9 * abs(total)
        ][:5]

    def _unknown(self, rows: list[int], notes: list[str]) -> Document:
        amounts = {
            key: sum(v for row in rows if isinstance(v := self.values[key][row], float))
            for key in self._counts
            if key != _TOTAL
        }
        listed = series(f"{key} {shown(float(amount))}" for key, amount in amounts.items())
        if not (self.table.layout.prorates_unknown and amounts):
            notes.append(f"La fila de edad ignorada quedó fuera del cálculo ({listed or 'tasas'}).")
            return {}
        notes.append(f"La fila de edad ignorada se prorrateó entre las edades ({listed}).")
        return {
            option: sum(amount for key, amount in amounts.items() if key.startswith(prefix))
            for prefix, option in _UNKNOWN_KEYS.items()
        }

    def in_table_terms(self, error: InputError, extract: Extract) -> InputError:
        """The Input's complaints, naming the file's rows and headings."""
        problems = []
        for problem in error.problems:
            cell = cell_of(problem.path)
            if cell and cell[0] in self.positions and cell[1] < len(extract.rows):
                text = f"{self.place(cell[0], extract.rows[cell[1]])}: {problem.message}"
            elif len(problem.path) == 1 and problem.message.startswith("falta este dato"):
                text = f"{problem.path[0]}: falta; indíquelo con --opcion {problem.path[0]}=VALOR."
            else:
                text = describe(problem, error.document)
            problems.append(Problem((), text))
        return InputError(problems)
