"""Settles a table's dimensions one question at a time, without reading it again."""

from collections.abc import Collection, Sequence
from copy import copy
from typing import NamedTuple

from datafiles.tables.choices import Choices
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.years import is_event
from datafiles.tables.series.axes import Series, values_of
from datafiles.tables.series.selection import Selection
from datafiles.tables.words.label_words import SEX, YEAR, ZONE


class Open(NamedTuple):
    """A dimension to ask about."""

    name: str
    values: list[str]
    totals: list[str]
    can_add: bool
    is_split: bool
    """Whether its values are sub-columns of one count, as sons and daughters are."""
    twins: list[str]
    """Itself and those that say the same, such as its code."""
    is_last: bool


def narrowed(reader: Reader, choices: Choices) -> Reader:
    """The same figures, under these `where`, `by` and `summed`."""
    narrower = copy(reader)
    vars(narrower).pop("areas", None)
    narrower.selection = reader.selection_by(choices)
    # A new selection has again the rows with no ages that the reader had set aside.
    kept = {series.labels for series in reader.selection.series}
    narrower.selection.series = [
        series for series in narrower.selection.series if series.labels in kept
    ]
    return narrower


def _open(selection: Selection, closed: Collection[int]) -> list[int]:
    groups: dict[tuple[str | None, ...], list[Series]] = {}
    for series in selection.series:
        groups.setdefault(tuple([series.key[n] for n in closed]), []).append(series)
    return sorted({n for group in groups.values() for n in selection.open_in(group)})


def _twins(series: Sequence[Series], position: int, among: Sequence[int]) -> list[int]:
    count = len({one.key[position] for one in series})
    return [
        n
        for n in among
        if len({(one.key[position], one.key[n]) for one in series}) == count
        and len({one.key[n] for one in series}) == count
    ]


def next_open(reader: Reader) -> Open | None:
    """The first dimension that still has several values."""
    selection, layout = reader.selection, reader.layout
    if not (positions := _open(selection, [*selection.by, *selection.summed])):
        return None
    every = selection.series
    twins = _twins(every, positions[0], positions)
    position = max(twins, key=lambda n: sum(not v.isdecimal() for v in values_of(every, n)))
    axis, values = selection.axes[position], values_of(every, position)
    keys = {selection.field_of(series) for series in every if series.key[position] is not None}
    counts = all(layout.kinds.get(key, "count") == "count" for key in keys)
    # Years add up only as events, for a routine that divides them by the number of years.
    averages = bool(layout.years_option) and all(is_event(key, layout) for key in keys)
    averages = averages or layout.takes_totals
    can_add = counts and layout.by_age and (axis.kind != YEAR or averages)
    return Open(
        axis.name,
        values,
        [value for value in values if selection.totals.is_total(position, value)],
        can_add,
        can_add and not axis.in_rows and axis.kind in (SEX, ZONE),
        [selection.axes[n].name for n in twins],
        len(twins) == len(positions),
    )
