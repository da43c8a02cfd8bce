"""The tables of several runs of one routine, paired by key and scope, and their options."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from datafiles.comparing.names import in_words
from datafiles.comparing.runs import Run, clipped, letters, some
from datafiles.comparing.side_by_side import side_by_side
from datafiles.exports import records
from datafiles.exports.listing import NARROW
from routines.core.report import Column, Report, Table

_Place = tuple[str, tuple[tuple[str, Any], ...], int]
"""Key, scope, and which of the tables that have both alike."""


def _chosen_once(each: Sequence[Sequence[Table]], key: str, dimension: str) -> bool:
    """Each run has one value of it, and they differ, as when only the family was changed."""
    values = [{t.scope.get(dimension) for t in tables if t.key == key} for tables in each]
    return all(len(own) < 2 for own in values) and len(set().union(*values)) > 1


def _paired(runs: Sequence[Run]) -> dict[_Place, list[tuple[Run, Table]]]:
    each = [records.exported_tables(run.outcome) for run in runs]
    dimensions = {(t.key, name) for tables in each for t in tables for name in t.scope}
    chosen = {pair for pair in dimensions if _chosen_once(each, *pair)}
    paired: dict[_Place, list[tuple[Run, Table]]] = {}
    for run, tables in zip(runs, each, strict=True):
        seen: Counter[object] = Counter()
        for table in tables:
            scope = tuple((k, v) for k, v in table.scope.items() if (table.key, k) not in chosen)
            seen[table.key, scope] += 1
            paired.setdefault((table.key, scope, seen[table.key, scope]), []).append((run, table))
    return paired


def _name(place: _Place) -> str:
    scope = ", ".join(f"{in_words(name)} {value}" for name, value in place[1])
    return in_words(place[0]).upper() + (f" ({scope})" if scope else "")


def add_tables(report: Report, runs: Sequence[Run]) -> None:
    same: list[str] = []
    partial: dict[str, list[str]] = {}
    for place, pairs in _paired(runs).items():
        owners, tables = [run for run, _ in pairs], [table for _, table in pairs]
        if len(owners) < len(runs):
            partial.setdefault(letters(owners), []).append(_name(place))
        if len(owners) < 2:
            continue
        alike = len({table.title for table in tables}) == 1
        title = tables[0].title if alike and tables[0].title else _name(place)
        reading, whole = side_by_side(owners, tables, title, dict(place[1]))
        if tables[0].use == "export":
            reading = []
        elif not reading:
            same.append(_name(place))
        for name in tables[0].scope.keys() - whole.scope.keys() if reading else ():
            said = "; ".join(f"{table.scope.get(name)} en {run.letter}" for run, table in pairs)
            reading[0].above = [*reading[0].above, f"{in_words(name).capitalize()}: {said}."]
        report.tables += [*reading, whole]
    report.remarks += [f"Tablas solo en {own}: {some(names)}." for own, names in partial.items()]
    if same:
        report.remarks.append(f"Tablas iguales, que no se listan: {some(same)}.")


def _section(value: Any) -> dict[Any, Any] | None:
    """Its keys, if it has any; those of a list of sections are their names."""
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        named = {item.get("nombre", place): item for place, item in enumerate(value, start=1)}
        return named if len(named) == len(value) else dict(enumerate(value, start=1))
    return value if isinstance(value, dict) else None


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "sí" if value else "no"
    if _section(value) is not None:
        return "(sección)"
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


def _differing(key: str, values: Sequence[Any]) -> Iterator[tuple[str, list[str]]]:
    """By dotted key. A section that only one run has takes one line."""
    if all(value == values[0] for value in values):
        return
    sections = [_section(value) for value in values]
    opened = sum(section is not None for section in sections) > 1
    if not opened or None in sections:
        yield key, [_text(value) for value in values]
    given = [section for section in sections if section is not None]
    for name in dict.fromkeys(name for own in given for name in own) if opened else ():
        if any(own.get(name) != given[0].get(name) for own in given):
            inner = [section.get(name) if section else None for section in sections]
            yield from _differing(f"{key}.{name}" if key else name, inner)


def options_table(runs: Sequence[Run]) -> list[Table]:
    differing = dict(_differing("", [records.options(run.outcome) for run in runs]))
    keys = list(differing)
    data = [records.plain(getattr(run.outcome.data, "datos", None)) for run in runs]
    said = [] if keys else ["Las opciones son las mismas."]
    if any(data):
        alike = all(own == data[0] for own in data)
        said.append("Los datos por edad son " + ("los mismos." if alike else "distintos."))
    title = f"OPCIONES QUE DIFIEREN ENTRE {letters(runs).replace(' y ', ' Y ')}"
    if not keys:
        return [Table("opciones_distintas", title, below=[" ".join(said)], use="listing")]
    room = max((NARROW - max(map(len, keys))) // len(runs) - 2, 10)
    columns = [Column("opcion", "Opción", keys)]
    for run, values in zip(runs, zip(*differing.values(), strict=True), strict=True):
        labels = [clipped(value, room) or "---" for value in values]
        columns.append(Column(f"valor_{run.letter.lower()}", run.letter, values, labels=labels))
    return [Table("opciones_distintas", title, columns, below=said)]
