"""One table of several runs: each figure beside the others, and its difference from the first."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress
from typing import Any, NamedTuple

from datafiles.comparing.names import as_heading, full_heading
from datafiles.comparing.rows import Matched, match_rows
from datafiles.comparing.runs import IN_THAT_RUN, Run, clipped, letters, some
from datafiles.exports.listing import NARROW, needed_decimals, number_text
from datafiles.exports.records import plain
from routines.core.language import _
from routines.core.report import Column, Figure, Summary, Table
from routines.core.spelling import spelled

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


def _keys(key: str, runs: Sequence[Run]) -> list[str]:
    ends = [run.letter.lower() for run in runs]
    return [f"{key}_{end}" for end in ends] + [f"{key}_dif_{end}" for end in ends[1:]]


def _columns(key: str, runs: Sequence[Run], values: Iterable[Sequence[Any]]) -> list[Column]:
    """One for each run, then one for each difference, if `values` has them."""
    headings = [(run.letter, _(IN_THAT_RUN)) for run in runs]
    difference = _("la cifra del primer resultado nombrado menos la del segundo.")
    headings += [(f"{run.letter}-{runs[0].letter}", difference) for run in runs[1:]]
    each = zip(_keys(key, runs), headings, values, strict=False)
    return [Column(name, head, cells, meaning=meaning) for name, (head, meaning), cells in each]


def _one_line(heading: str | None) -> str:
    return " ".join((heading or "").replace("-\n", "").split())


def _aligned(column: Column | None, places: Sequence[int | None]) -> list[Any]:
    values = plain(list(column.values)) if column else []
    return [values[place] if values and place is not None else None for place in places]


def _with_differences(values: list[list[Any]]) -> list[list[Any]]:
    """Text has none."""
    if any(isinstance(value, str) for value in chain(*values)):
        return [["" if value is None else str(value) for value in cells] for cells in values]
    return list(map(list, zip(*map(_spread, zip(*values, strict=True)), strict=True)))


def _totals(key: str, tables: Sequence[Table]) -> dict[str, list[Any]]:
    """By the summary's label, each table's cell."""
    return {
        label: [
            plain(next((s.cells.get(key) for s in table.summaries if s.label == label), None))
            for table in tables
        ]
        for label in dict.fromkeys(s.label for table in tables for s in table.summaries)
    }


def _measure(key: str, runs: Sequence[Run], tables: Sequence[Table], rows: Matched) -> _Measure:
    found = [next((c for c in table.columns if c.key == key), None) for table in tables]
    held = [(run, table, c) for run, table, c in zip(runs, tables, found, strict=True) if c]
    values = list(map(_aligned, found, rows.positions))
    names = {run.letter: _one_line(full_heading(table, c)) for run, table, c in held}
    heading, decimals, note = full_heading(*held[0][1:]), held[0][2].decimals, ""
    if len(set(names.values())) > 1:
        heading = None if heading is None else as_heading(key)
        said = "; ".join(f"en {letter}, «{name}»" for letter, name in names.items())
        note = _("La columna «{name}» no mide lo mismo: {each}.")
        note = note.format(name=_one_line(heading), each=said)
    if decimals is None:
        decimals = needed_decimals(list(chain(*values)))
    columns = []
    for position, column in enumerate(_columns(key, runs, _with_differences(values))):
        lines = heading and f"{heading if position < len(runs) else ''}\n{column.heading}"
        columns.append(column._replace(heading=lines, decimals=decimals))
    cells, keys = _totals(key, tables), _keys(key, runs)
    totals = {label: dict(zip(keys, _spread(row), strict=True)) for label, row in cells.items()}
    differs = any(map(_differ, [values, *cells.values()]))
    return _Measure(_one_line(heading), columns, totals, differs, note)


def _differ(values: Sequence[Any]) -> bool:
    return any(value != values[0] for value in values)


def _summaries(tables: Sequence[Table], measures: Sequence[_Measure]) -> list[Summary]:
    summaries = []
    for label, summary in {s.label: s for table in tables for s in table.summaries}.items():
        cells = {k: v for m in measures for k, v in m.totals[label].items() if v is not None}
        if cells:
            summaries.append(summary._replace(key="", cells=cells))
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

    def panel(shown: Sequence[_Measure]) -> tuple[list[Column], list[Summary]]:
        return [*rows.keys, *(c for m in shown for c in m.columns)], _summaries(tables, shown)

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
    rows = [_spread([scalars.get(key) for scalars in each]) for key in listed]
    if not any(_differ(row[: len(runs)]) for row in rows):
        return []
    decimals = [
        needed_decimals(row) if figure.decimals is None else figure.decimals
        for figure, row in zip(listed.values(), rows, strict=True)
    ]
    columns = [
        column._replace(labels=list(map(number_text, column.values, decimals)))
        for column in _columns("valor", runs, zip(*rows, strict=True))
    ]
    used = sum(max(len(str(text)) for text in [c.heading, *(c.labels or ())]) for c in columns)
    room = max(NARROW - used - _GAP * len(columns), _LEAST_LABEL)
    names = []
    for key, figure in listed.items():
        labels = {f.label for table in tables for f in table.figures if f.key == key} - {None}
        name = str(figure.label).rstrip(" :=") if len(labels) == 1 else spelled(key)
        names.append(clipped(name, room))
    return [Column("indicador", "", names, meaning=_("lo que mide la fila.")), *columns]


def _unshared(runs: Sequence[Run], note: str, owners: Mapping[str, Sequence[bool]]) -> list[str]:
    by_owners: dict[str, list[str]] = {}
    for name, has in owners.items():
        if not all(has):
            by_owners.setdefault(letters(compress(runs, has)), []).append(name)
    return [note.format(runs=having, names=some(names)) for having, names in by_owners.items()]


def _measures(runs: Sequence[Run], tables: Sequence[Table], rows: Matched) -> list[_Measure]:
    """The columns that more than one run has."""
    counts = Counter(c.key for table in tables for c in table.columns[len(rows.keys) :])
    return [_measure(key, runs, tables, rows) for key in counts if counts[key] > 1 and rows.names]


def _unmatched(runs: Sequence[Run], tables: Sequence[Table], rows: Matched | None) -> list[str]:
    """Notes on the rows and columns that some run lacks."""
    if not rows:
        has_rows = any(table.columns for table in tables)
        return [_("Sus filas no tienen una clave común: no se comparan.")] * has_rows
    present = ([p is not None for p in row] for row in zip(*rows.positions, strict=True))
    columns = {
        f"«{_one_line(full_heading(table, c)) or spelled(c.key)}»": has
        for table in tables
        for c in table.columns[len(rows.keys) :]
        if not all(has := [any(o.key == c.key for o in t.columns) for t in tables])
    }
    by_name = dict(zip(rows.names, present, strict=True))
    notes = _unshared(runs, _("Filas solo en {runs}: {names}."), by_name)
    return notes + _unshared(runs, _("Columnas solo en {runs}: {names}."), columns)


def _scalars(runs: Sequence[Run], tables: Sequence[Table]) -> list[Figure]:
    each = [plain(table.scalars()) for table in tables]
    return [
        Figure(key, None, value)
        for name in dict.fromkeys(chain(*each))
        for key, value in zip(_keys(name, runs), _spread([s.get(name) for s in each]), strict=True)
    ]


def side_by_side(
    runs: Sequence[Run], tables: Sequence[Table], title: str, scope: Mapping[str, Any]
) -> tuple[list[Table], Table]:
    """What differs, laid out for reading; and everything, as one table to export."""
    key, rows = tables[0].key, match_rows(tables)
    measures = _measures(runs, tables, rows) if rows else []
    listed = [measure for measure in measures if measure.name]
    notes = [*_unmatched(runs, tables, rows), *filter(None, (m.note for m in listed))]
    panels = list(_panels(tables, rows, [m for m in listed if m.differs])) if rows else []
    if figures := _figures(runs, tables):
        panels.insert(0, (figures, []))
    if panels and (same := [measure.name for measure in listed if not measure.differs]):
        notes.append(_("Columnas iguales, que no se listan: {names}.").format(names=some(same)))
    reading = [
        Table(key, f"{title} (sigue)" if position else title, *panel, use="listing")
        for position, panel in enumerate(panels)
    ]
    if notes:
        reading = reading or [Table(key, title, use="listing")]
        reading[-1].below = notes
    whole = _exported(rows, measures)
    return reading, Table(key, title, whole, (), _scalars(runs, tables), scope, use="export")


def _exported(rows: Matched | None, measures: Sequence[_Measure]) -> list[Column]:
    """With the rows' names where the keys repeat, as 80 does for 80-84 and for 80 and over."""
    if rows is None or not measures:
        return []
    repeated = len(set(zip(*(c.values for c in rows.keys), strict=True))) < len(rows.names)
    names = [Column("fila", None, rows.names)] * repeated
    return [*rows.keys, *names, *(column for measure in measures for column in measure.columns)]
