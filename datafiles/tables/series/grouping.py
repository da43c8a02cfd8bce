"""Gives each series the group of its area, and sets aside the totals that would count twice."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from datafiles.tables.series.axes import Series, listed, values_of
from datafiles.tables.series.correspondence import Correspondence, by_first_characters
from datafiles.tables.series.records import spans_in
from datafiles.tables.series.summing import IsTotal, Vector, sums_among
from routines.core.messages import Message

_Counts = dict[str, dict[str, Counter[int]]]
"""For each value of a dimension, its counts by measure and age."""


class Groups(NamedTuple):
    of_value: dict[str, dict[str, str]]
    """For each measure, the group of each value. Totals of other values have none."""
    totals: list[str]
    """Those that were set aside."""
    doubtful: list[str]
    """They may be totals, and are in a group."""
    notes: list[tuple[str | None, str]]
    """Each warning after the group that it is about, or None if it is about all."""


def with_ages(every: Sequence[Series]) -> list[Series]:
    """Without the rows that have no ages under them, such as a grand total."""
    by_age = {labels for labels in {series.labels for series in every} if spans_in(labels)}
    return [series for series in every if series.labels in by_age] or list(every)


class Grouper:
    def __init__(
        self,
        position: int,
        rule: int | Correspondence,
        is_total: IsTotal,
        vector: Callable[[Series], Vector],
    ) -> None:
        self._position, self._rule, self._is_total, self._vector = position, rule, is_total, vector

    def groups(self, chosen: Sequence[Series], unchosen: Sequence[Series]) -> Groups:
        """Totals are looked for among all the areas, since a group may have only some parts."""
        found = Groups({}, [], [], [])
        for measures, every in self._tables(
            [s for s in chosen if s.key[self._position] is not None]
        ):
            counts = self._counts(every)
            totals, doubtful = _sums(counts)
            totals |= self._named_totals(every)
            if isinstance(self._rule, int):
                known = values_of((s for s in unchosen if s.measure in measures), self._position)
                groups, notes = by_first_characters(list(counts), totals, self._rule, known)
                heads = _heads(groups, counts, totals)
                found.notes.extend((None, note) for note in notes)
                found.notes.extend((groups[head], _of_head(head)) for head in heads)
                totals.update(heads)
            else:
                groups = self._rule.groups(list(counts), totals)
            # A total that is all its group has, as the country's is, stands for the group.
            with_parts = {group for value, group in groups.items() if value not in totals}
            kept = {v: g for v, g in groups.items() if v not in totals or g not in with_parts}
            found.of_value.update(dict.fromkeys(measures, kept))
            found.totals.extend(value for value in counts if value not in kept)
            found.doubtful.extend(value for value in kept if value in doubtful - totals)
        return found

    def _tables(self, every: Sequence[Series]) -> Iterator[tuple[list[str], list[Series]]]:
        """The measures that list the same areas, with their series."""
        areas: dict[str, set[str | None]] = {}
        for series in every:
            areas.setdefault(series.measure, set()).add(series.key[self._position])
        for values in dict.fromkeys(map(frozenset, areas.values())):
            measures = [measure for measure in areas if areas[measure] == values]
            yield measures, [series for series in every if series.measure in measures]

    def _counts(self, every: Sequence[Series]) -> _Counts:
        counts: _Counts = {}
        for series in every:
            of_area = counts.setdefault(series.key[self._position] or "", {})
            of_area.setdefault(series.measure, Counter()).update(self._vector(series))
        return counts

    def _named_totals(self, every: Sequence[Series]) -> set[str]:
        """By their own label, or by one that goes with it, as a name goes with a code."""
        keys, at = {series.key for series in every}, self._position
        values = {key[at] or "" for key in keys}
        totals = {value for value in values if self._is_total(at, value)}
        for n in range(len(every[0].key)):
            if len(pairs := {(key[at] or "", key[n]) for key in keys}) == len(values):
                named = {value for value, label in pairs if label and self._is_total(n, label)}
                totals |= named if named != values else set()
        return totals if totals != values else set()


def _sums(counts: _Counts) -> tuple[set[str], set[str]]:
    """Those that add up their neighbours, in the table's order or in that of the codes."""
    found, suspect = set[str](), set[str]()
    for order in {tuple(counts), tuple(sorted(counts))}:
        sums = sums_among([{m: dict(c) for m, c in counts[v].items()} for v in order], {})
        found |= {order[n] for n in sums.found}
        suspect |= {order[n] for n in sums.suspect}
    return found, suspect


def _heads(groups: dict[str, str], counts: _Counts, totals: set[str]) -> list[str]:
    """Codes such as 01 or 01000 that are about as large as the rest of group 01, or larger."""
    sizes = {v: sum(c.total() for c in counts[v].values()) for v in groups if v not in totals}
    of_group = Counter[str]()
    for value, size in sizes.items():
        of_group[groups[value]] += size
    return [
        value
        for value, size in sizes.items()
        if value.partition(" ")[0].strip("0") == groups[value].strip("0")
        and size >= 0.9 * (of_group[groups[value]] - size) > 0
    ]


def _of_head(value: str) -> Message:
    text = (
        "No se sumó {values}: por su código y su tamaño es el total de su grupo, aunque no "
        "coincide con la suma de las partes. Se usaron las partes."
    )
    return Message("total-de-grupo", text, values=listed([value]))
