"""The series that the user's choices keep, and the dimensions that they add up or go by."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property

from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.series.axes import Axis, Key, Series, listed, values_of
from datafiles.tables.series.records import Records
from datafiles.tables.series.totals import Totals
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import AREA, SEX, YEAR, ZONE
from datafiles.tables.words.matching import gist, means
from datafiles.tables.words.naming import PEOPLE
from routines.core.messages import Remedy
from routines.core.problems import refusal
from routines.core.text import series as in_words
from routines.core.text import shown

_ONE_OF_TWO = Remedy(
    "dejar-uno",
    "Está en --por y en --sumar; deje uno de los dos.",
    "Está en by y en sum_over; deje uno de los dos.",
    "",
)
_SYNONYMS = {"anio": YEAR, "year": YEAR, "sex": SEX, "sheet": label_words.SHEET}


def _freed(records: Records) -> list[Series]:
    """A dimension that only one of two tables has does not bind the other's figures."""
    every = records.series
    grids: dict[str, set[int]] = {}
    for measure, source in {(series.measure, series.source) for series in every}:
        grids.setdefault(measure, set()).add(id(source.block.grid))
    if len(grids) < 2 or set.intersection(*grids.values()):
        return every
    for n, axis in enumerate(records.axes):
        having = {series.measure for series in every if series.key[n] != label_words.ALL}
        # A table that names no sex is of both, and does not go with the figures of one.
        if axis.kind != SEX and 0 < len(having) < len(grids):
            every = [s if s.measure in having else s.freed(n) for s in every]
    return every


class Chosen:
    def __init__(
        self,
        records: Records,
        choices: Choices,
        by_sex: bool,
        is_count: Callable[[str], bool],
        vector: Callable[[Series], dict[int, float]],
    ) -> None:
        self.axes, self.series = records.axes, _freed(records)
        self.unchosen = self.series
        self.totals = Totals(self.axes, self.series, is_count, vector)
        self.is_count, self.vector = is_count, vector
        self.chosen: list[int] = []
        wanted: dict[int, list[str]] = {}
        for name, value in choices.where:
            wanted.setdefault(self.position(name), []).append(value)
        self.summed = [self.position(name) for name in choices.summed]
        for position, typed in wanted.items():
            kept = {self._value(position, value) for value in typed}
            self.series = self._with_values(position, kept)
            self.chosen.append(position)
        named = [name for name in choices.by if not self._is_every(name)]
        self.by = list(dict.fromkeys(map(self.position, named)))
        if both := set(self.by) & set(self.summed):
            name = shown(self.axes[both.pop()].name)
            raise refusal(
                "sumada-y-separada",
                "{name} no se puede sumar y calcular por separado a la vez.",
                _ONE_OF_TWO,
                name=name,
            )
        sex = next((n for n, axis in enumerate(self.axes) if axis.kind == SEX), None)
        self.sex = sex if by_sex and sex not in self.summed else None
        self._by_sex = by_sex
        if sex in self.by and self.axes[sex].in_rows:
            self.sex = None
        if len(named) < len(choices.by):
            closed = {*self.by, *self.summed, *self.companions(self.series, self.summed)}
            self.by += [n for n in self.open_in(self.series) if n not in closed]

    @cached_property
    def of_sex(self) -> list[int]:
        """The dimension that gives the routine its columns, and any code that goes with it."""
        return [] if self.sex is None else [self.sex, *self.companions(self.series, [self.sex])]

    def _with_values(self, position: int, kept: set[str]) -> list[Series]:
        """One table may print the total that the other has to add up."""
        found = [series for series in self.series if series.key[position] in (None, *kept)]
        if position in self.summed and all(map(self.axes[position].is_total, kept)):
            having = {series.measure for series in found}
            found += [series for series in self.series if series.measure not in having]
        return found

    def _is_every(self, name: str) -> bool:
        return gist(name) == (EVERY,) and not any(gist(a.name) == (EVERY,) for a in self.axes)

    def position(self, name: str) -> int:
        """Of the dimension that a user calls so."""
        wanted = gist(name)
        kind = gist(_SYNONYMS.get(" ".join(wanted), name))
        tests: list[Callable[[Axis], bool]] = [
            lambda axis: axis.name == name != AREA,
            lambda axis: gist(axis.name) == wanted != (AREA,),
            lambda axis: wanted in axis.aliases,
            lambda axis: gist(axis.kind) == kind,
            lambda axis: kind == (AREA,) and axis.kind in (ZONE, label_words.SHEET),
        ]
        for test in tests:
            found = [position for position, axis in enumerate(self.axes) if test(axis)]
            if found:  # of several, the finest
                return max(found[::-1], key=lambda n: len(values_of(self.series, n)))
        raise refusal(
            "dimension-desconocida",
            "no hay una columna o dimensión {name}; las de la tabla son {known}."
            if self.axes
            else "no hay una columna o dimensión {name}; la tabla no tiene más que la edad.",
            name=shown(name),
            known=in_words(shown(axis.name) for axis in self.axes),
        )

    def _value(self, position: int, typed: str) -> str:
        axis, values = self.axes[position], values_of(self.series, position)
        sex = label_words.split(typed).sex or "ambos" * label_words.is_total(typed)
        tests: list[Callable[[str], bool]] = [
            lambda value: value == typed,
            lambda value: gist(value) == gist(typed),
            lambda value: means(value, typed),
            lambda value: axis.kind == SEX and bool(sex) and axis.sex_of(value) == sex,
            lambda value: (
                axis.kind == ZONE and label_words.split(value)[2:] == label_words.split(typed)[2:]
            ),
        ]
        for test in tests:
            if len(found := list(filter(test, values))) == 1:
                return found[0]
            if found:
                raise refusal(
                    "valor-ambiguo",
                    "{typed} puede ser {values}; precíselo.",
                    typed=shown(typed),
                    values=listed(found),
                )
        from difflib import get_close_matches

        near = get_close_matches(typed, values[:20_000], 3) if len(values) > 8 else []
        raise refusal(
            "valor-desconocido",
            "{name} no tiene el valor {typed} con lo ya elegido; elija entre {values}."
            if self.chosen
            else "{name} no tiene el valor {typed}; elija entre {values}.",
            name=shown(axis.name),
            typed=shown(typed),
            values=listed(near + [value for value in values if value not in near]),
        )

    def field_of(self, series: Series) -> str:
        """Empty for people of unknown sex."""
        if not self._by_sex or series.measure != PEOPLE:
            return series.measure
        return "ambos" if self.sex is None else self.axes[self.sex].sex_of(series.key[self.sex])

    def fields(self, series: Iterable[Series]) -> dict[str, list[Series]]:
        """By the routine's column that they belong to."""
        found: dict[str, list[Series]] = {}
        for one in series:
            found.setdefault(self.field_of(one), []).append(one)
        return found

    def open_in(self, series: Iterable[Series]) -> list[int]:
        """The dimensions in which some column of the routine has several values."""
        fields = [column for key, column in self.fields(series).items() if key]
        return [
            position
            for position in range(len(self.axes))
            if any(len(values_of(column, position)) > 1 for column in fields)
        ]

    def companions(self, series: Sequence[Series], positions: Collection[int]) -> list[int]:
        """Dimensions that go with these, as a province and a code go with a town."""
        if not positions:
            return []
        keys = {one.key for one in series}
        count = len({tuple(key[n] for n in positions) for key in keys})
        return [
            other
            for other in range(len(self.axes))
            if other not in positions
            and len({tuple(key[n] for n in (*positions, other)) for key in keys}) == count
        ]

    def groups(self) -> dict[Key, list[Series]]:
        """The series of each combination of the `by` dimensions, in order of appearance."""
        found: dict[Key, list[Series]] = {}
        shared: dict[Key, list[Series]] = {}
        for one in self.series:
            values = tuple([one.key[position] for position in self.by])
            if None in values:
                shared.setdefault(values, []).append(one)
            else:
                found.setdefault(values, []).append(one)
        if not found:
            for values in shared:
                found.setdefault(values, [])
        for free in {tuple(value is None for value in values) for values in shared}:
            for values, group in found.items():
                pairs = zip(values, free, strict=True)
                group += shared.get(tuple(None if is_free else v for v, is_free in pairs), [])
        return found
