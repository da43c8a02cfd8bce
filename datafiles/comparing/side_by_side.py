"""One table of several runs: each figure beside the others, and its difference from the first."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from datafiles.comparing.names import as_heading, full_heading, in_words
from datafiles.comparing.rows import Matched, match_rows
from datafiles.comparing.runs import Run, clipped, letters, some
from datafiles.exports.listing import NARROW, needed_decimals, number_text
from datafiles.exports.records import plain
from routines.core.report import Column, Figure, Summary, Table

_GAP = 2
_LEAST_LABEL = 24


class _Measure(NamedTuple):
    """A column of the original, as a column for each run and for each difference."""

    name: str
    columns: list[Column]
    totals: dict[str, dict[str, Any]]
    """By the summary's label and the column's key."""
    differs: bool
    note: str


def _difference(value: Any, first: Any) -> Any:
    numbers = all(isinstance(v, int | float) and not isinstance(v, bool) for v in (value, first))
    return value - first if numbers else None


def _spread(values: Sequence[Any]) -> list[Any]:
    return [*values, *(_difference(value, values[0]) for value in values[1:])]


def _headings(runs: Sequence[Run]) -> list[str]:
    return [run.letter for run in runs] + [f"{run.letter}-{runs[0].letter}" for run in runs[1:]]


def _keys(key: str, runs: Sequence[Run]) -> list[str]:
    ends = [run.letter.lower() for run in runs]
    return [f"{key}_{end}" for end in ends] + [f"{key}_dif_{end}" for end in ends[1:]]


def _one_line(heading: str | None) -> str:
    return " ".join((heading or "").replace("-\n", "").split())


def _measure(key: str, runs: Sequence[Run], tables: Sequence[Table], rows: Matched) -> _Measure:
    found = [next((c for c in table.columns if c.key == key), None) for table in tables]
    model, owner = next((c, t) for c, t in zip(found, tables, strict=True) if c)
    values = []
    for column, places in zip(found, rows.positions, strict=True):
        own = plain(list(column.values)) if column else []
        values.append([own[place] if own and place is not None else None for place in places])
    each = zip(runs, tables, found, strict=True)
    names = {run.letter: _one_line(full_heading(table, c)) for run, table, c in each if c}
    renamed = len(set(names.values())) > 1
    heading = full_heading(owner, model)
    if heading is not None and renamed:
        heading = as_heading(key)
    everything = [value for own in values for value in own]
    decimals = needed_decimals(everything) if model.decimals is None else model.decimals
    spread = [list(own) for own in zip(*map(_spread, zip(*values, strict=True)), strict=True)]
    if any(isinstance(value, str) for value in everything):
        spread = [["" if value is None else str(value) for value in own] for own in values]
    keys = _keys(key, runs)
    columns = [
        Column(keys[i], heading and f"{heading if i < len(runs) else ''}\n{end}", own, decimals)
        for i, (end, own) in enumerate(zip(_headings(runs), spread, strict=False))
    ]
    differs = any(own != values[0] for own in values)
    totals = {}
    for label in dict.fromkeys(s.label for table in tables for s in table.summaries):
        cells = [
            plain(next((s.cells.get(key) for s in table.summaries if s.label == label), None))
            for table in tables
        ]
        differs |= any(cell != cells[0] for cell in cells)
        totals[label] = dict(zip(keys, _spread(cells), strict=True))
    name = _one_line(heading)
    said = "; ".join(f"en {letter}, «{own}»" for letter, own in names.items())
    note = f"La columna «{name}» no mide lo mismo: {said}." if renamed else ""
    return _Measure(name, columns, totals, differs, note)


def _summaries(tables: Sequence[Table], measures: Sequence[_Measure]) -> list[Summary]:
    summaries = []
    for label, own in {s.label: s for table in tables for s in table.summaries}.items():
        cells = {k: v for m in measures for k, v in m.totals[label].items() if v is not None}
        if cells:
            summaries.append(own._replace(key="", cells=cells))
    return summaries


def _width(columns: Sequence[Column], summaries: Sequence[Summary]) -> int:
    width = 0
    for position, column in enumerate(columns):
        texts = [*str(column.heading).split("\n"), *filter(None, column.labels or ())]
        texts += [number_text(value, column.decimals) for value in column.values]
        for summary in summaries:
            decimals = column.decimals if summary.decimals is None else summary.decimals
            cell = number_text(summary.cells.get(column.key), decimals)
            texts.append(cell if position else summary.label)
        width += max(map(len, texts)) + _GAP
    return width - _GAP


def _panels(
    tables: Sequence[Table], rows: Matched, measures: Sequence[_Measure]
) -> Iterator[tuple[list[Column], list[Summary]]]:
    """As many measures together as fit the screen; a measure is never split."""

    def panel(own: Sequence[_Measure]) -> tuple[list[Column], list[Summary]]:
        return [*rows.keys, *(c for m in own for c in m.columns)], _summaries(tables, own)

    together: list[_Measure] = []
    for measure in measures:
        if together and _width(*panel([*together, measure])) > NARROW:
            yield panel(together)
            together = []
        together.append(measure)
    if together:
        yield panel(together)


def _figures(runs: Sequence[Run], tables: Sequence[Table]) -> list[Column]:
    """The listed figures, a row each; no columns if they are the same in every run."""
    listed = {f.key: f for table in reversed(tables) for f in table.figures if f.label}
    each = [plain(table.scalars()) for table in tables]
    rows = [_spread([own.get(key) for own in each]) for key in listed]
    if all(value == row[0] for row in rows for value in row[: len(runs)]):
        return []
    decimals = [
        needed_decimals(row) if figure.decimals is None else figure.decimals
        for figure, row in zip(listed.values(), rows, strict=True)
    ]
    columns = [
        Column(key, heading, own, labels=list(map(number_text, own, decimals)))
        for key, heading, own in zip(
            _keys("valor", runs), _headings(runs), zip(*rows, strict=True), strict=True
        )
    ]
    used = sum(max(len(str(text)) for text in [c.heading, *(c.labels or ())]) for c in columns)
    room = max(NARROW - used - _GAP * len(columns), _LEAST_LABEL)
    names = []
    for key, figure in listed.items():
        labels = {f.label for table in tables for f in table.figures if f.key == key}
        name = str(figure.label).rstrip(" :=") if len(labels) == 1 else in_words(key)
        names.append(clipped(name, room))
    return [Column("indicador", "", names), *columns]


def _unshared(runs: Sequence[Run], what: str, owners: Mapping[str, Sequence[bool]]) -> list[str]:
    by_owners: dict[str, list[str]] = {}
    for name, has in owners.items():
        if not all(has):
            own = letters(run for run, yes in zip(runs, has, strict=True) if yes)
            by_owners.setdefault(own, []).append(name)
    return [f"{what} solo en {own}: {some(names)}." for own, names in by_owners.items()]


def side_by_side(
    runs: Sequence[Run], tables: Sequence[Table], title: str, scope: Mapping[str, Any]
) -> tuple[list[Table], Table]:
    """What differs, laid out for reading; and everything, as one table to export."""
    key = tables[0].key
    notes: list[str] = []
    measures: list[_Measure] = []
    if rows := match_rows(tables):
        taken = {column.key for column in rows.keys}
        every = [c for table in tables for c in table.columns if c.key not in taken]
        counts = Counter(column.key for column in every)
        if rows.names:
            measures = [_measure(own, runs, tables, rows) for own in counts if counts[own] > 1]
        present = ([p is not None for p in row] for row in zip(*rows.positions, strict=True))
        notes += _unshared(runs, "Filas", dict(zip(rows.names, present, strict=True)))
        columns = {
            f"«{_one_line(full_heading(table, c)) or in_words(c.key)}»": has
            for table in tables
            for c in table.columns
            if c.key not in taken
            and not all(has := [any(o.key == c.key for o in t.columns) for t in tables])
        }
        notes += _unshared(runs, "Columnas", columns)
    elif any(table.columns for table in tables):
        notes.append("Sus filas no tienen una clave común: no se comparan.")
    listed = [measure for measure in measures if measure.name]
    notes += [measure.note for measure in listed if measure.note]
    panels = list(_panels(tables, rows, [m for m in listed if m.differs])) if rows else []
    if figures := _figures(runs, tables):
        panels.insert(0, (figures, []))
    if panels and (same := [measure.name for measure in listed if not measure.differs]):
        notes.append(f"Columnas iguales, que no se listan: {some(same)}.")
    reading = [
        Table(key, f"{title} (sigue)" if position else title, *panel, use="listing")
        for position, panel in enumerate(panels)
    ]
    if notes:
        reading = reading or [Table(key, title, use="listing")]
        reading[-1].below = notes
    each = [plain(table.scalars()) for table in tables]
    scalars = [
        Figure(own_key, None, value)
        for name in dict.fromkeys(name for own in each for name in own)
        for own_key, value in zip(
            _keys(name, runs), _spread([o.get(name) for o in each]), strict=True
        )
    ]
    whole = [*_exported_keys(rows), *(c for m in measures for c in m.columns)] if measures else []
    return reading, Table(key, title, whole, (), scalars, scope, use="export")


def _exported_keys(rows: Matched | None) -> list[Column]:
    """With the rows' names where the keys repeat, as 80 does for 80-84 and for 80 and over."""
    if rows is None:
        return []
    repeated = len(set(zip(*(c.values for c in rows.keys), strict=True))) < len(rows.names)
    return [*rows.keys, Column("fila", None, rows.names)] if repeated else rows.keys
