"""Which row of one table is which of another: by their keys, never by position."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from datafiles.exports.records import plain
from routines.core.report import Column, Table

_WIDTH = "n"
"""Beside an age it gives the interval: 80-84 is not 80 and over."""

RowKey = tuple[tuple[Any, str | None], ...]
"""Value and label in each key column."""


class Matched(NamedTuple):
    keys: list[Column]
    """The key columns, with every row that any table has."""
    names: list[str]
    positions: list[list[int | None]]
    """For each table, where it has each of those rows."""


def _cells(column: Column) -> list[tuple[Any, str | None]]:
    """A number's label tells its interval; an asterisk only marks the row."""
    labels = column.labels or [None] * len(column.values)
    return [
        (value, label.rstrip("* ") if label else None)
        for value, label in zip(plain(list(column.values)), labels, strict=True)
    ]


def _row_keys(table: Table, keys: Sequence[str]) -> list[RowKey]:
    columns = {column.key: column for column in table.columns}
    return list(zip(*(_cells(columns[key]) for key in keys), strict=True))


def _key_names(tables: Sequence[Table]) -> list[str]:
    """The fewest leading columns that tell the rows apart in every table."""
    keys: list[str] = []
    for leading in zip(*(table.columns for table in tables), strict=False):
        if len({column.key for column in leading}) > 1:
            break
        keys.append(leading[0].key)
        if all(len(set(rows := _row_keys(table, keys))) == len(rows) for table in tables):
            following = {c.key for table in tables for c in table.columns[len(keys) :][:1]}
            return [*keys, _WIDTH] if following == {_WIDTH} else keys
    return []


def _identity(row: RowKey) -> RowKey:
    return tuple((value, None if isinstance(value, str) else label) for value, label in row)


def _text(value: Any, label: str | None) -> str:
    if value is None:
        return label or "+"
    return label or (value if isinstance(value, str) else f"{value:g}")


def _key_column(model: Column, cells: Sequence[tuple[Any, str | None]]) -> Column:
    heading = model.key.capitalize() if model.heading is None else model.heading
    values, labels = [value for value, _ in cells], [_text(*cell) for cell in cells]
    return Column(model.key, heading, values, labels=labels, meaning=model.meaning)


def match_rows(tables: Sequence[Table]) -> Matched | None:
    """None if the tables have no key in common."""
    if not (keys := _key_names(tables)):
        return None
    each = [_row_keys(table, keys) for table in tables]
    rows = list({_identity(row): row for row in chain(*each)}.values())
    if not any(isinstance(value, str) for value, _ in chain(*rows)):
        rows.sort(key=lambda row: [float("inf") if v is None else v for v, _ in row])
    places = [{_identity(row): place for place, row in enumerate(held)} for held in each]
    columns = [
        _key_column(model, [row[position] for row in rows])
        for position, model in enumerate(tables[0].columns[: len(keys)])
    ]
    names = [
        " ".join(
            f"(n = {_text(*cell)})" if key == _WIDTH else _text(*cell)
            for key, cell in zip(keys, row, strict=True)
        )
        for row in rows
    ]
    return Matched(columns, names, [[at.get(_identity(row)) for row in rows] for at in places])
