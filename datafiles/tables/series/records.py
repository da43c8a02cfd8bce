"""Series of figures by age, each with its measure and a value for every dimension."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from datafiles.tables.series import sexes
from datafiles.tables.series.axes import Axis, Key, Series
from datafiles.tables.series.measures import Source
from datafiles.tables.shapes.blocks import Block, Dimension, Run
from datafiles.tables.shapes.grid import Ints
from datafiles.tables.words import ages, label_words
from datafiles.tables.words.label_words import ALL, AREA, BLOCK, SEX, SHEET, YEAR, ZONE
from datafiles.tables.words.matching import gist
from datafiles.tables.words.naming import Vocabulary


class Part(NamedTuple):
    """The columns that are taken from one sheet."""

    sources: Sequence[Source]
    values: dict[str, str]
    """What the sheet's name adds."""
    is_second: bool = False


class Records:
    def __init__(self, parts: Sequence[Part], vocabulary: Vocabulary) -> None:
        self.axes: list[Axis] = []
        self._are_joined = any(part.is_second for part in parts)
        self._gists: dict[tuple[int, int], set[tuple[str, ...]]] = {}
        planned = [(p, s, self._positions(p, s)) for p in parts for s in p.sources if s.measures]
        self.series: list[Series] = []
        values: dict[tuple[int, int], list[tuple[str, ...]]] = {}
        for part, source, positions in planned:
            block = id(source.block), source.naming_dimension
            if block not in values:
                values[block] = self._line_values(
                    source, positions[len(part.values) :], part.is_second
                )
            self._add(part, source, positions, values[block])
        self.notes: list[str] = []
        self.series = sexes.settled(self.series, self.axes, vocabulary, self.notes)
        self._free_constants()
        self._join_pieces()

    def _axis(
        self,
        dimension: Dimension,
        in_rows: bool,
        taken: Sequence[int],
        second: bool,
        gists: set[tuple[str, ...]],
    ) -> int:
        """`gists` are of its values, where there are two tables."""
        free = [(n, axis) for n, axis in enumerate(self.axes) if n not in taken]
        called, unnamed = gist(dimension.name), dimension.name.split()[:1] == [AREA]
        names_of = {called} if dimension.column is None else {called, (str(dimension.column + 1),)}
        same = [
            n
            for n, axis in free
            if called in axis.aliases and (second or not unnamed or axis.in_rows == in_rows)
        ]
        alike = _with_same_values(free, dimension.kind, gists) if second else []
        same = [n for n in same if n in alike] or alike or same
        for position in same or [
            n for n, axis in free if _fits(axis, dimension, in_rows, second, gists)
        ]:
            self.axes[position].aliases |= names_of
            self.axes[position].gists |= set() if second else gists
            return position
        name = self._unused(dimension.name)
        self.axes.append(Axis(name, dimension.kind, in_rows, names_of, gists=set(gists)))
        return len(self.axes) - 1

    def _unused(self, name: str) -> str:
        names = chain([name], (f"{name} {n}" for n in count(2)))
        return next(name for name in names if all(axis.name != name for axis in self.axes))

    def _positions(self, part: Part, source: Source) -> list[int]:
        """The axis of each of the sheet's, the lines' and the heading's values."""
        found: list[int] = []
        named = [(Dimension(kind, kind), True, {gist(v)}) for kind, v in part.values.items()]
        named += [
            (dimension, True, self._gists_of(source.block, position))
            for position, dimension in enumerate(source.block.dimensions)
            if position != source.naming_dimension
        ]
        named += [
            (Dimension(kind, kind.split()[0]), False, {gist(value)})
            for kind, value in self._of_heading(part, source).items()
        ]
        for dimension, in_rows, gists in named:
            found.append(self._axis(dimension, in_rows, found, part.is_second, gists))
        return found

    def _gists_of(self, block: Block, position: int) -> set[tuple[str, ...]]:
        if self._are_joined and (id(block), position) not in self._gists:
            values = {line.values[position] for line in block.lines}
            self._gists[id(block), position] = {
                _name_of(value) for value in values if not label_words.is_total(value)
            }
        return self._gists.get((id(block), position), set())

    @staticmethod
    def _of_heading(part: Part, source: Source) -> dict[str, str]:
        """Where the rows or the sheet give the sex, "Población masculina" adds nothing."""
        given = {*part.values, *(dimension.kind for dimension in source.block.dimensions)}
        plain = source.values.get(SEX) == "ambos" or len(source.block.headings) == 1
        return {k: v for k, v in source.values.items() if not (k == SEX in given and plain)}

    def _spelt(self, position: int, values: Iterable[str], second: bool) -> dict[str, str]:
        """Each value as it was first written, where two places spell it differently."""
        axis, values = self.axes[position], list(dict.fromkeys(values))
        if axis.kind == SEX:
            named = label_words.sexes_named(values)
            spelt = {v: axis.spelling.setdefault(named.get(v, v), v) for v in values}
            axis.sexes |= {spelt[value]: sex for value, sex in named.items()}
            return spelt
        if not second:
            axis.spelling |= dict.fromkeys(values, "")
            return {value: value for value in values}
        if not any(isinstance(known, tuple) for known in axis.spelling):
            known = [str(value) for value in axis.spelling]
            names = Counter(map(_name_of, known))
            axis.spelling |= {_name_of(v): v for v in known if names[_name_of(v)] == 1}
            axis.spelling |= {gist(value): value for value in known}
            totals = list(filter(label_words.is_total, known))
            axis.spelling |= {gist(ALL): totals[0]} if len(totals) == 1 else {}

        def as_first_written(value: str) -> str:
            # Two codes that differ are two places, even with one name.
            match = axis.spelling.get(_name_of(value), "")
            bare = _name_of(value) if gist(match) == _name_of(value) else None
            spellings = gist(value), bare, gist(ALL) if label_words.is_total(value) else None
            return next((axis.spelling[s] for s in spellings if s in axis.spelling), value)

        return {v: v if v in axis.spelling else as_first_written(v) for v in values}

    def _line_values(
        self, source: Source, positions: list[int], second: bool
    ) -> list[tuple[str, ...]]:
        block = source.block
        columns = list(zip(*(line.values for line in block.lines), strict=True))
        columns = [column for n, column in enumerate(columns) if n != source.naming_dimension]
        spelt = []
        for position, column in zip(positions, columns, strict=False):
            spelling = self._spelt(position, column, second)
            spelt.append([spelling[value] for value in column])
        return list(zip(*spelt, strict=True)) if spelt else [()] * len(block.lines)

    def _add(
        self, part: Part, source: Source, positions: list[int], values: list[tuple[str, ...]]
    ) -> None:
        before, after = list(part.values.values()), list(self._of_heading(part, source).values())
        fixed = [
            *zip(positions, before, strict=False),
            *zip(positions[::-1], after[::-1], strict=False),
        ]
        key: list[str | None] = [self._whole(axis) for axis in self.axes]
        for position, value in fixed:
            key[position] = self._spelt(position, [value], part.is_second)[value]
        varying, where = positions[len(before) : len(positions) - len(after)], source.heading.where
        for line, labels_of_line in zip(source.block.lines, values, strict=True):
            measure = source.measure or source.by_line.get(line.values[source.naming_dimension])
            for position, value in zip(varying, labels_of_line, strict=True):
                key[position] = value
            if not measure:
                continue
            if isinstance(line.where, Run):
                assert isinstance(where, int)
                cells: tuple[int | Ints, int | Ints] = line.where.places, where
                labels = line.where.labels
            else:
                assert isinstance(where, Run)
                cells, labels = (line.where, where.places), where.labels
            self.series.append(Series(tuple(key), measure, source, *cells, labels, line.panel))

    @staticmethod
    def _whole(axis: Axis) -> str:
        return axis.spelling.setdefault("ambos", "ambos") if axis.kind == SEX else ALL

    def _free_constants(self) -> None:
        """A measure that one heading dates or names for all its columns goes with any other."""
        measures = {series.measure for series in self.series}
        for position, axis in enumerate(self.axes):
            if len(measures) < 2 or (axis.in_rows and axis.kind not in (SEX, YEAR)):
                continue
            seen: dict[str, set[str | None]] = {measure: set() for measure in measures}
            for series in self.series:
                seen[series.measure].add(series.key[position])
            free = {m for m in measures if len(seen[m]) == 1 and _is_free(axis, m, seen)}
            if free:
                self.series = [s.freed(position) if s.measure in free else s for s in self.series]

    def _join_pieces(self) -> None:
        """Series with one key are pieces of one run of ages, or else blocks with no name."""
        counts = Counter((series.key, series.measure) for series in self.series)
        if len(counts) == len(self.series):
            return
        joined: dict[tuple[Key, str], list[Series]] = {}
        for series in self.series:
            pieces = joined.setdefault((series.key, series.measure), [])
            if pieces and _continues(pieces[-1], series):
                pieces[-1] = _joined(pieces[-1], series)
            elif not any(_same_figures(series, other) for other in pieces[:3]):
                pieces.append(series)
        self.series = [series for pieces in joined.values() for series in pieces]
        if any(len({_place(series) for series in pieces}) > 1 for pieces in joined.values()):
            self.axes.append(Axis(BLOCK, BLOCK, True, {gist(BLOCK)}))
            self.series = []
            for pieces in joined.values():
                numbers: dict[object, int] = {}
                for series in pieces:
                    number = numbers.setdefault(_place(series), len(numbers) + 1)
                    self.series.append(series._replace(key=(*series.key, str(number))))


def _fits(
    axis: Axis, dimension: Dimension, in_rows: bool, second: bool, gists: set[tuple[str, ...]]
) -> bool:
    """Whether they are one dimension by their kind, whatever their names."""
    by_kind = axis.kind == SEX or (axis.kind in (YEAR, ZONE) and in_rows != axis.in_rows)
    if second and axis.kind == YEAR and gists.isdisjoint(axis.gists):
        # Periods and single years are two dimensions, each with its own choice.
        return dimension.kind == YEAR and min(len(gists), len(axis.gists)) < 2
    return axis.kind == dimension.kind and (by_kind or (second and axis.kind != AREA))


def _name_of(value: str) -> tuple[str, ...]:
    """Without the code of "15 Pará"."""
    words = gist(value)
    is_coded = len(words) > 1 and words[0].isdecimal() and not label_words.is_year(value)
    return words[1:] if is_coded else words


def _with_same_values(
    axes: Sequence[tuple[int, Axis]], kind: str, gists: set[tuple[str, ...]]
) -> list[int]:
    """The dimensions that share most of their values, or of these; those that share more first."""
    shared = {
        position: len(axis.gists & gists)
        for position, axis in axes
        if kind not in (SEX, YEAR) and axis.kind not in (SEX, YEAR)
        if 2 * len(axis.gists & gists) > min(len(axis.gists), len(gists)) > 0
        # Small codes are alike in any two dimensions.
        if axis.gists == gists
        or not all("".join(g).isdecimal() and len("".join(g)) < 3 for g in gists)
    }
    return sorted(shared, key=lambda position: -shared[position])


def _is_free(axis: Axis, measure: str, seen: dict[str, set[str | None]]) -> bool:
    (value,) = seen[measure]
    others = [values for other, values in seen.items() if other != measure]
    if all(values == {value} for values in others) or axis.kind in (SEX, ZONE, SHEET):
        return False
    if axis.kind == YEAR:
        return not axis.in_rows or all(len(values) == 1 for values in others)
    return value != ALL and not any(value in values for values in others)


def _place(series: Series) -> tuple[int, ...]:
    row = series.rows if isinstance(series.rows, int) else -1
    return id(series.source.block), series.panel, row


def spans_in(labels: Iterable[str]) -> set[ages.Span]:
    """The age groups among these labels."""
    return {label for label in map(ages.parse, labels) if isinstance(label, ages.Span)}


def _continues(first: Series, second: Series) -> bool:
    same_sheet = first.source.block.grid is second.source.block.grid
    by_age = bool(first.labels and second.labels)
    return same_sheet and by_age and spans_in(first.labels).isdisjoint(spans_in(second.labels))


def _same_figures(first: Series, second: Series) -> bool:
    """A column that is printed twice, as totals are on each page."""
    alike = first.source.block.grid is second.source.block.grid and first.labels == second.labels
    same_rows = alike and np.array_equal(first.rows, second.rows)
    return same_rows and np.array_equal(first.codes, second.codes)


def _joined(first: Series, second: Series) -> Series:
    def both(one: int | Ints, other: int | Ints) -> Ints:
        sizes = len(first.labels), len(second.labels)
        return np.concatenate([np.broadcast_to(one, sizes[0]), np.broadcast_to(other, sizes[1])])

    return first._replace(
        rows=both(first.rows, second.rows),
        columns=both(first.columns, second.columns),
        labels=first.labels + second.labels,
    )
