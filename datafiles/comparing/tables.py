"""The tables of several runs of one routine, paired by key and scope, and their options."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from datafiles.comparing.runs import IN_THAT_RUN, Run, clipped, letters, some
from datafiles.comparing.side_by_side import side_by_side
from datafiles.exports import records
from datafiles.exports.listing import NARROW
from routines.core.language import _
from routines.core.messages import Message
from routines.core.report import Column, Report, Table
from routines.core.spelling import spelled

_Place = tuple[str, tuple[tuple[str, Any], ...], int]
"""Key, scope, and which of the tables that have both alike."""


def _chosen_once(each: Sequence[Sequence[Table]], key: str, dimension: str) -> bool:
    """Each run has one value of it, and they differ, as when only the family was changed."""
    values = [{t.scope.get(dimension) for t in tables if t.key == key} for tables in each]
    return all(len(chosen) < 2 for chosen in values) and len(set().union(*values)) > 1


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
    scope = ", ".join(f"{spelled(name)} {value}" for name, value in place[1])
    return spelled(place[0]).upper() + (f" ({scope})" if scope else "")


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
            reading[0].above = [*reading[0].above, f"{spelled(name).capitalize()}: {said}."]
        report.tables += [*reading, whole]
    report.remarks += [
        Message("tablas-sueltas", "Tablas solo en {runs}: {names}.", runs=owners, names=some(names))
        for owners, names in partial.items()
    ]
    if same:
        report.remarks.append(
            Message(
                "tablas-iguales", "Tablas iguales, que no se listan: {names}.", names=some(same)
            )
        )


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
    for name in dict.fromkeys(name for entries in given for name in entries) if opened else ():
        if any(entries.get(name) != given[0].get(name) for entries in given):
            inner = [section.get(name) if section else None for section in sections]
            yield from _differing(f"{key}.{name}" if key else name, inner)


def options_table(runs: Sequence[Run]) -> list[Table]:
    differing = dict(_differing("", [records.options(run.outcome) for run in runs]))
    keys = list(differing)
    data = [records.plain(getattr(run.outcome.data, "datos", None)) for run in runs]
    said = [] if keys else ["Las opciones son las mismas."]
    if any(data):
        if all(given == data[0] for given in data):
            said.append(_("Los datos por edad son los mismos."))
        else:
            said.append(_("Los datos por edad son distintos."))
    title = f"OPCIONES QUE DIFIEREN ENTRE {letters(runs).replace(' y ', ' Y ')}"
    if not keys:
        return [Table("opciones_distintas", title, below=[" ".join(said)], use="listing")]
    room = max((NARROW - max(map(len, keys))) // len(runs) - 2, 10)
    columns = [
        Column("opcion", "Opción", keys, meaning=_("la opción que cambia entre los resultados."))
    ]
    for run, values in zip(runs, zip(*differing.values(), strict=True), strict=True):
        labels = [clipped(value, room) or "---" for value in values]
        key = f"valor_{run.letter.lower()}"
        columns.append(Column(key, run.letter, values, labels=labels, meaning=_(IN_THAT_RUN)))
    return [Table("opciones_distintas", title, columns, below=said)]
