"""From the series that were picked to a routine's columns."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from datafiles.tables.extract import dated
from datafiles.tables.series import breakdowns, what_was_read
from datafiles.tables.series.axes import Series, listed
from datafiles.tables.series.figures import Figures, place
from datafiles.tables.series.picks import Pick
from datafiles.tables.series.records import spans_in
from datafiles.tables.series.selection import not_addable
from datafiles.tables.series.summing import Vector
from datafiles.tables.shapes.grid import EMPTY, MISSING
from datafiles.tables.words import age_groups, ages, label_words
from datafiles.tables.words.age_groups import AgeFault, Grouping, Piece, Reading
from datafiles.tables.words.ages import OPEN, Span
from routines.core.dates import decimal_year
from routines.core.derivations import Tabulated, part_named
from routines.core.language import N_, _
from routines.core.layouts import AGE, DATE, ColumnValues, Layout
from routines.core.measures import measure_of
from routines.core.messages import Keys, Message
from routines.core.problems import Document, InputError, placed, refusal
from routines.core.text import series as in_words
from routines.core.text import shown

_LAST_AGE_WITH_DEATHS = 100
Origins = dict[str, tuple[Series, Sequence[Sequence[Piece]]]]
"""For each column, its first series and the rows that make each of its values."""


class Extract(NamedTuple):
    """A cell that is not a number stays as its text, for the Input to refuse."""

    columns: ColumnValues
    options: Document
    notes: list[str]
    account: list[str]
    """What was read, from where, and its totals."""
    origins: Origins

    def place(self, key: str, row: int) -> str | None:
        """Where in the file a value of a column came from."""
        # A section of freely named columns knows a part by its label.
        labelled = (k for k in self.origins if (part := part_named(k)) and part.label == key)
        key = key if key in self.origins else next(labelled, key)
        series, pieces = self.origins.get(key) or next(iter(self.origins.values()))
        if row >= len(pieces) or (key != AGE and key not in self.origins):
            return None
        rows = [line for piece in pieces[row] for line in piece.rows]
        if not rows:
            return f"edad {pieces[row][0].first}, que la tabla omite, {key}"
        return place(series, rows[0], of_age=key == AGE)


class _Read(NamedTuple):
    key: str
    series: Series
    cells: list[Any]
    are_floats: bool
    reading: Reading


class Extractor:
    def __init__(self, layout: Layout, figures: Figures) -> None:
        self.layout, self.figures = layout, figures
        self._kinds = layout.kinds
        self._needs_people = layout.by_sex and layout.is_strict
        self._readings: dict[object, Reading] = {}
        self._narrowed: dict[int, Reading] = {}
        self._groupings: dict[tuple[int, ...], tuple[Grouping, list[list[int] | None]]] = {}

    def _read(self, key: str, series: Series, notes: list[str]) -> _Read:
        cells, are_floats = self.figures.cells(series, key, notes)
        missing: tuple[int, ...] = ()
        if not are_floats or (measure_of(key).kind == "hazard" and not cells[-1]):
            missing = self._missing(series, cells)
        if (reading := self._readings.get((series.labels, missing, ()))) is None:
            known = series.labels, missing, _twins(series.labels, cells)
            try:
                reading = self._readings.get(known) or age_groups.read(*known)
            except AgeFault as fault:
                raise _refusal(series, fault, missing) from None
            self._readings[known] = reading
        return _Read(key, series, cells, are_floats, reading)

    def _missing(self, series: Series, cells: list[Any]) -> tuple[int, ...]:
        """Marks for no data. Among rates, so are blanks, and zeros where nobody is left."""
        marked = (series.source.block.grid.kinds[series.codes] == MISSING).tolist()
        if self.layout.closed_ages is not None:
            return ()
        if self.figures.kind(series.measure) != "count":
            for row in reversed(range(len(cells))):
                oldest = _first_age(series.labels[row]) >= _LAST_AGE_WITH_DEATHS
                if not (marked[row] or cells[row] in (None, "-") or (oldest and cells[row] == 0)):
                    break
                marked[row] = True
        else:  # a count that is withheld, or mistyped, is not the end of the table
            marked = [
                is_mark and cell[0] not in "xX*"
                for is_mark, cell in zip(marked, cells, strict=True)
            ]
        return tuple(row for row, is_mark in enumerate(marked) if is_mark)

    def vector(self, series: Series) -> Vector:
        """Counts by five-year groups, as far as they can be read."""
        if self.layout.by_date:
            by_date = dated.cells_by_date(series, self.figures, []).items()
            return {hash(date): cell for date, cell in by_date if isinstance(cell, float)}
        try:
            read = self._read(series.measure, series, [])
        except InputError:
            return {}
        cells, reading = read.cells, read.reading
        found = {-1: what_was_read.sum_of(cells, reading.unknown)}
        for piece in reading.pieces:
            age = piece.first // 5 * 5
            found[age] = found.get(age, 0) + what_was_read.sum_of(cells, piece.rows)
        return found

    def extract(self, pick: Pick) -> Extract:
        notes = list(pick.notes)
        if not self.layout.by_age:
            return self._entries(pick, notes)
        if self.layout.by_date:
            return self._by_date(pick, notes)
        if self.layout.takes_totals:
            _drop_blank_totals(pick, notes)
        read = [self._read(key, one, notes) for key, every in pick.fields.items() for one in every]
        read = self._within_childbearing(read)
        grouping, simple = self._grouped(read)
        columns: ColumnValues = {AGE: list(grouping.ages)}
        origins: Origins = {}
        unknown: dict[str, float] = {}
        notes += grouping.notes
        for column, pieces, rows in zip(read, grouping.pieces, simple, strict=True):
            key, series, cells, are_floats, reading = column
            is_count = self.figures.kind(series.measure) == "count"
            plus = _net if key in self.layout.signed else _plus
            if rows is not None and are_floats:
                values = [cells[row] for row in rows]
            else:
                values = self._values(column, pieces, notes, plus)
            columns[key] = list(map(plus, columns[key], values)) if key in columns else values
            origins.setdefault(key, (series, pieces))
            notes += reading.notes
            if reading.totals or reading.strays:
                notes += what_was_read.of_other_rows(series, cells, reading, is_count)
            if reading.unknown:
                amount = what_was_read.sum_of(cells, reading.unknown) if is_count else math.nan
                unknown[key] = unknown.get(key, 0) + amount
        options = self._unknown(unknown, notes)
        if self._needs_people:
            notes += what_was_read.of_fractions(columns)
        if pick.checks or pick.no_sex:
            notes += what_was_read.of_checks(pick, self.vector)
        account = what_was_read.of_fields(pick, columns, self.figures.kind)
        notes += what_was_read.of_total_column(pick, columns, origins)
        table = Tabulated(columns, {}, self._kinds, options, notes, account, unknown)
        columns = self._derived(table)
        return Extract(columns, options, what_was_read.abridged(notes), account, origins)

    def _values(
        self,
        column: _Read,
        pieces: Sequence[Sequence[Piece]],
        notes: list[str],
        plus: Callable[[Any, Any], Any],
    ) -> list[Any]:
        is_partial = column.key in self.layout.of_mothers
        given = _with_figures(pieces) if is_partial else range(len(pieces))
        groups = pieces[given.start : given.stop]
        if self.figures.kind(column.series.measure) == "count":
            values = _counts(column, groups, notes, self.layout.is_strict, plus)
        else:
            values = [_rate(column, group, group is pieces[-1]) for group in groups]
        return [0.0] * given.start + values + [0.0] * (len(pieces) - given.stop)

    def _within_childbearing(self, read: list[_Read]) -> list[_Read]:
        """Women who share their rows with the births share those ages too."""
        for key, series, _cells, _floats, reading in read:
            if key in self.layout.of_mothers and id(reading) not in self._narrowed:
                are_counts = self.figures.kind(series.measure) == "count"
                self._narrowed[id(reading)] = age_groups.within_childbearing(reading, are_counts)
        if not self._narrowed:
            return read
        return [c._replace(reading=self._narrowed.get(id(c.reading), c.reading)) for c in read]

    def _derived(self, table: Tabulated) -> ColumnValues:
        if self.layout.derivation.breakdowns:
            labelled = [(part, key) for key in table.columns if (part := part_named(key))]
            parts = {part: table.columns.pop(key) for part, key in labelled}
            known = self.layout.derivation.breakdowns
            table.parts = breakdowns.without_subtotals(parts, table.account, known)
        self.layout.derivation.apply(table)
        return {key: cells for key, cells in table.columns.items() if key in table.keys}

    def _grouped(self, read: Sequence[_Read]) -> tuple[Grouping, list[list[int] | None]]:
        """With, for each reading, its rows in order where each is a group by itself."""
        key = tuple([id(column.reading) for column in read])
        if key not in self._groupings:
            distinct = {id(column.reading): column for column in read}
            layout = self.layout
            if not layout.groups_rates and self.figures.kind(read[0].series.measure) != "count":
                layout = layout._replace(abridged=())
            try:
                found = age_groups.grouped([column.reading for column in distinct.values()], layout)
            except AgeFault as fault:
                raise _refusal(list(distinct.values())[fault.reading].series, fault) from None
            pieces = dict(zip(distinct, found.pieces, strict=True))
            rows = {
                name: [group[0].rows[0] for group in groups]
                for name, groups in pieces.items()
                if all(len(group) == len(group[0].rows) == 1 for group in groups)
            }
            grouping = found._replace(pieces=[pieces[name] for name in key])
            self._groupings[key] = grouping, [rows.get(name) for name in key]
        return self._groupings[key]

    def _unknown(self, amounts: dict[str, float], notes: list[str]) -> Document:
        counts = {key: amount for key, amount in amounts.items() if amount == amount}
        counts.pop("total", None)
        if not amounts or (len(counts) == len(amounts) and not any(counts.values())):
            return {}
        taking = {key: self.layout.option_of_unknown(key) for key in counts}
        taken = {key: amount for key, amount in counts.items() if taking[key]}
        notes += _of_unknown_age(taken, {k: n for k, n in counts.items() if k not in taken})
        if not taken:
            return {}
        return {
            option: sum(counts[key] for key in taken if taking[key] == option)
            for column, option in self.layout.unknown_age.items()
            if option != column or column in counts
        }

    def _by_date(self, pick: Pick, notes: list[str]) -> Extract:
        read = {k: dated.totals_by_date(v, self.figures, notes) for k, v in pick.fields.items()}
        dates = list(next(iter(read.values())))
        columns = {key: [cells.get(date) for date in dates] for key, cells in read.items()}
        origins: Origins = {}
        for key, (series, *_others) in pick.fields.items():
            rows = {date: (row,) for row, date in enumerate(series.labels)}
            origins[key] = series, [[Piece(0, 0, rows.get(date, (0,)))] for date in dates]
        notes += what_was_read.of_checks(pick, self.vector)
        account = what_was_read.of_fields(pick, columns, lambda measure: "number")
        years = [date if "/" in date or "-" in date else decimal_year(date) for date in dates]
        return Extract(
            {DATE: years, **columns}, {}, what_was_read.abridged(notes), account, origins
        )

    def _entries(self, pick: Pick, notes: list[str]) -> Extract:
        if several := next((key for key, every in pick.fields.items() if len(every) > 1), None):
            raise not_addable(several)
        cells = {k: self.figures.cells(every[0], k, notes)[0] for k, every in pick.fields.items()}
        names = cells.get("nombre") or [""] * len(next(iter(cells.values())))
        totals = [row for row, name in enumerate(names) if label_words.is_plain_total(name)]
        kept = [row for row in range(len(names)) if row not in totals]
        columns = {key: [column[row] for row in kept] for key, column in cells.items()}
        pieces = [[Piece(0, 0, (row,))] for row in kept]
        origins: Origins = {}
        for key, (series,) in pick.fields.items():
            origins[key] = series, pieces
            if self.figures.kind(key) == "count":
                notes += what_was_read.of_totals(
                    series, cells[key], [(row, kept) for row in totals]
                )
        account = what_was_read.of_fields(pick, columns, self.figures.kind)
        notes += what_was_read.of_total_column(pick, columns, origins)
        return Extract(columns, {}, what_was_read.abridged(notes), account, origins)


def _drop_blank_totals(pick: Pick, notes: list[str]) -> None:
    """A total that is not printed is not known, and neither is a sum that it is part of."""
    for key, every in list(pick.fields.items()):
        for series in (series for series in every if not series.source.block.has_ages):
            if series.source.block.grid.kinds[series.codes[0]] in (EMPTY, MISSING):
                text = "{place}: no hay cifra, y {name} quedó sin dato; si es 0, escríbalo."
                note = Message("total-sin-cifra", text, place=place(series, 0), name=Keys(key))
                if len(pick.fields) == 1:
                    raise InputError(note)
                notes.append(note)
                del pick.fields[key]
                break


def _of_unknown_age(prorated: dict[str, float], left_out: dict[str, float]) -> list[str]:
    def said(amounts: dict[str, float]) -> str:
        return in_words(f"{key} {shown(float(amount))}" for key, amount in amounts.items())

    notes: list[str] = []
    if not prorated or any(left_out.values()):
        text = N_("La fila de edad ignorada quedó fuera del cálculo ({amounts}).")
        notes.append(Message("edad-ignorada-fuera", text, amounts=said(left_out) or _("tasas")))
    if any(prorated.values()):
        text = N_("La fila de edad ignorada se prorrateó entre las edades ({amounts}).")
        notes.append(Message("edad-ignorada-prorrateada", text, amounts=said(prorated)))
    return notes


def _twins(labels: Sequence[str], cells: Sequence[Any]) -> tuple[int, ...]:
    """A few groups may be listed again among the broad ones, with the same figures."""
    firsts: dict[object, int] = {}
    rows = enumerate(zip(map(ages.parse, labels), cells, strict=True))
    twins = [n for n, row in rows if isinstance(row[0], Span) and firsts.setdefault(row, n) < n - 1]
    return tuple(twins) if 4 * len(twins) < len(labels) else ()


def _with_figures(groups: Sequence[Sequence[Piece]]) -> range:
    """From the first group that has rows in the table to the last."""
    found = [n for n, group in enumerate(groups) if any(piece.rows for piece in group)]
    return range(found[0], found[-1] + 1) if found else range(len(groups))


def _first_age(label: str) -> int:
    return max((span.first for span in spans_in([label])), default=0)


def _refusal(series: Series, fault: AgeFault, missing: Sequence[int] = ()) -> InputError:
    if len(missing) == len(series.labels):
        text = "{place}: no hay datos en ninguna edad; elija otro valor."
        return refusal("serie-vacia", text, place=place(series, 0))
    return InputError(placed(place(series, fault.row, of_age=True), fault.message))


def _is_count(cell: Any) -> bool:
    return isinstance(cell, float) and cell >= 0


def _plus(first: Any, second: Any) -> Any:
    """The sum, or the first that is not a count."""
    return first if not _is_count(first) else first + second if _is_count(second) else second


def _net(first: Any, second: Any) -> Any:
    """The sum, or the first that is not a number."""
    if not isinstance(first, float):
        return first
    return first + second if isinstance(second, float) else second


def _counts(
    column: _Read,
    groups: Sequence[Sequence[Piece]],
    notes: list[str],
    fills: bool,
    plus: Callable[[Any, Any], Any],
) -> list[Any]:
    """Offices leave out the rows and cells that are zero. In a grid, a blank is yet to be typed."""
    values, omitted, blank = [], [], []
    for group in groups:
        value = 0.0
        for piece in group:
            if not piece.rows:
                end = f"-{piece.last}" if piece.first < piece.last < OPEN else ""
                omitted.append(f"{piece.first}{' y más' if piece.last == OPEN else end}")
            for row in piece.rows:
                if column.cells[row] is None and fills:
                    blank.append(column.series.labels[row])
                else:
                    value = plus(value, column.cells[row])
        values.append(value)
    if omitted:
        text = "La tabla omite las edades {ages}; se tomaron como 0."
        notes.append(Message("edades-omitidas", text, ages=listed(omitted)))
    if blank:
        text = "En {name}, las celdas vacías de {ages} se tomaron como 0."
        notes.append(Message("celdas-vacias", text, name=Keys(column.key), ages=listed(blank)))
    return values


def _rate(column: _Read, group: Sequence[Piece], is_last: bool) -> Any:
    """One figure for a group, from those of its single years."""
    for piece in group:
        if len(piece.rows) != 1:
            near = next((p.rows[0] for p in column.reading.pieces if p.rows and p >= piece), 0)
            text = "{place}: en {name}, la edad {age} falta y deja un hueco; agregue su fila."
            if piece.rows:
                text = "{place}: en {name}, la edad {age} viene en meses; agregue su fila."
            where = place(column.series, near, of_age=True)
            raise refusal("falta-tasa", text, place=where, name=Keys(column.key), age=piece.first)
    cells = [column.cells[piece.rows[0]] for piece in group]
    if len(cells) == 1 or not all(map(_is_count, cells)):
        return next((cell for cell in cells if not _is_count(cell)), cells[0])
    widths = [piece.last - piece.first + 1 for piece in group]
    return _grouped_rate(column.key, cells, widths, is_last and group[-1].last == OPEN)


def _grouped_rate(key: str, rates: Sequence[float], widths: Sequence[int], is_open: bool) -> float:
    kind = measure_of(key).kind
    if kind == "probability":
        return 1 - math.prod(1 - q for q in rates) if max(rates) <= 1 else max(rates)
    if kind == "survivors":
        return rates[0]
    if kind != "hazard":
        return sum(rate * width for rate, width in zip(rates, widths, strict=True)) / sum(widths)
    # Deaths over the time lived by a cohort that meets each rate in turn.
    alive, lived = 1.0, 0.0
    for position, (rate, width) in enumerate(zip(rates, widths, strict=True)):
        endless = is_open and position == len(rates) - 1
        dying = 1.0 if endless and rate else -math.expm1(-rate * min(width, 100))
        lived += alive * (dying / rate if rate else width * (not endless))
        alive *= 1 - dying
    return (1 - alive) / lived
