"""Settles a table's dimensions: by the user's choices, by a lone value, or by a total."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from datafiles.tables import facets
from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.facets import AREA, SEX, YEAR, ZONE
from datafiles.tables.matching import BLANK, gist, means
from datafiles.tables.naming import PEOPLE
from datafiles.tables.records import Axis, Key, Records, Series
from datafiles.tables.summing import without_totals
from routines.core.problems import InputError
from routines.core.text import series as in_words
from routines.core.text import shown

_MOST_VALUES_SHOWN = 8
_SYNONYMS = {"anio": YEAR, "year": YEAR, "sex": SEX, "sheet": facets.SHEET}


class OpenDimension(InputError):
    """The table has several values of a dimension, and nothing says which is wanted."""

    def __init__(self, name: str, values: list[str], can_add: bool) -> None:
        self.name, self.values, self.can_add = name, values, can_add
        adding = ", súmelos con --sumar" * can_add
        super().__init__(
            f"la tabla trae {len(values)} valores de {shown(name)}: {listed(values)}. Elija uno "
            f"con --donde{adding} o calcúlelos todos con --por."
        )


class Check(NamedTuple):
    total: Series
    parts: list[Series]
    axis: Axis


@dataclass(slots=True)
class Pick:
    """What one run of a routine takes."""

    fields: dict[str, list[Series]]
    """For each column of the routine, the series that add up to it."""
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    no_sex: list[Series] = field(default_factory=list)


def listed(values: Sequence[str], most: int = _MOST_VALUES_SHOWN) -> str:
    names = [shown(value or BLANK) for value in (*values[: most - 1], *values[most - 1 :][-1:])]
    return in_words(names) if len(values) <= most else f"{', '.join(names[:-1])}... {names[-1]}"


def values_of(series: Iterable[Series], position: int) -> list[str]:
    found = dict.fromkeys(own.key[position] for own in series)
    return [value for value in found if value is not None]


class Selection:
    def __init__(
        self,
        records: Records,
        choices: Choices,
        by_sex: bool,
        is_count: Callable[[str], bool],
        vector: Callable[[Series], dict[int, float]],
    ) -> None:
        self.axes, self.series = records.axes, records.series
        self._is_count, self._vector = is_count, vector
        self.chosen: list[int] = []
        wanted: dict[int, list[str]] = {}
        for name, value in choices.where:
            wanted.setdefault(self.position(name), []).append(value)
        for position, typed in wanted.items():
            kept = {self._value(position, value) for value in typed}
            self.series = [own for own in self.series if own.key[position] in (None, *kept)]
            self.chosen.append(position)
        self.summed = [self.position(name) for name in choices.summed]
        named = [name for name in choices.by if not self._is_every(name)]
        self.by = list(dict.fromkeys(map(self.position, named)))
        if both := set(self.by) & set(self.summed):
            name = shown(self.axes[both.pop()].name)
            raise InputError(f"{name} está en --por y en --sumar; deje uno de los dos.")
        sex = next((n for n, axis in enumerate(self.axes) if axis.kind == SEX), None)
        self._sex = sex if by_sex and sex not in self.summed else None
        self._by_sex = by_sex
        if sex in self.by and self.axes[sex].in_rows:
            self._sex = None
        if len(named) < len(choices.by):
            closed = {*self.by, *self.summed, *self._companions(self.series, self.summed)}
            self.by += [n for n in self.open_in(self.series) if n not in closed]

    @cached_property
    def _of_sex(self) -> list[int]:
        """The dimension that gives the routine its columns, and any code that goes with it."""
        return [] if self._sex is None else [self._sex, *self._companions(self.series, [self._sex])]

    def _is_every(self, name: str) -> bool:
        return gist(name) == (EVERY,) and not any(gist(a.name) == (EVERY,) for a in self.axes)

    def position(self, name: str) -> int:
        wanted = gist(name)
        kind = gist(_SYNONYMS.get(" ".join(wanted), name))
        tests: list[Callable[[Axis], bool]] = [
            lambda axis: axis.name == name != AREA,
            lambda axis: gist(axis.name) == wanted != (AREA,),
            lambda axis: wanted in axis.aliases,
            lambda axis: gist(axis.kind) == kind,
            lambda axis: kind == (AREA,) and axis.kind in (ZONE, facets.SHEET),
        ]
        for test in tests:
            found = [position for position, axis in enumerate(self.axes) if test(axis)]
            if found:  # of several, the finest
                return max(found[::-1], key=lambda n: len(values_of(self.series, n)))
        names = in_words(shown(axis.name) for axis in self.axes)
        known = f"las de la tabla son {names}" if names else "la tabla no tiene más que la edad"
        raise InputError(f"no hay una columna o dimensión {shown(name)}; {known}.")

    def _value(self, position: int, typed: str) -> str:
        axis, values = self.axes[position], values_of(self.series, position)
        sex = facets.split(typed).sex or "ambos" * facets.is_total(typed)
        tests: list[Callable[[str], bool]] = [
            lambda value: value == typed,
            lambda value: gist(value) == gist(typed),
            lambda value: means(value, typed),
            lambda value: axis.kind == SEX and bool(sex) and axis.sex_of(value) == sex,
            lambda value: axis.kind == ZONE and facets.split(value)[2:] == facets.split(typed)[2:],
        ]
        for test in tests:
            if len(found := list(filter(test, values))) == 1:
                return found[0]
            if found:
                raise InputError(f"--donde: {shown(typed)} puede ser {listed(found)}; precíselo.")
        from difflib import get_close_matches

        near = get_close_matches(typed, values[:20_000], 3) if len(values) > 8 else []
        within = " con lo ya elegido" if self.chosen else ""
        raise InputError(
            f"--donde: {shown(axis.name)} no tiene el valor {shown(typed)}{within}; elija entre "
            f"{listed(near + [value for value in values if value not in near])}."
        )

    def field_of(self, series: Series) -> str:
        """Empty for people of unknown sex."""
        if not self._by_sex or series.measure != PEOPLE:
            return series.measure
        return "ambos" if self._sex is None else self.axes[self._sex].sex_of(series.key[self._sex])

    def _fields(self, series: Iterable[Series]) -> dict[str, list[Series]]:
        found: dict[str, list[Series]] = {}
        for own in series:
            found.setdefault(self.field_of(own), []).append(own)
        return found

    def open_in(self, series: Iterable[Series]) -> list[int]:
        """The dimensions in which some column of the routine has several values."""
        fields = [own for key, own in self._fields(series).items() if key]
        return [
            position
            for position in range(len(self.axes))
            if any(len(values_of(own, position)) > 1 for own in fields)
        ]

    def _companions(self, series: Sequence[Series], positions: Collection[int]) -> list[int]:
        """Dimensions that go with these, as a province and a code go with a town."""
        if not positions:
            return []
        keys = {own.key for own in series}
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
        for own in self.series:
            values = tuple([own.key[position] for position in self.by])
            if None in values:
                shared.setdefault(values, []).append(own)
            else:
                found.setdefault(values, []).append(own)
        if not found:
            for values in shared:
                found.setdefault(values, [])
        for free in {tuple(value is None for value in values) for values in shared}:
            for values, group in found.items():
                pairs = zip(values, free, strict=True)
                group += shared.get(tuple(None if is_free else v for v, is_free in pairs), [])
        return found

    def settle(self, series: Sequence[Series]) -> Pick:
        pick = Pick(self._fields(series))
        no_sex = pick.fields.pop("", [])
        if len({own.key for own in series}) == 1 and len(pick.fields) == len(series):
            return pick
        for key, own in pick.fields.items():
            pick.fields[key] = self._settled(key, own, pick)
        self._check_agreement(pick)
        if no_sex and self._sex is not None:
            others = [n for n in range(len(self.axes)) if n not in self._of_sex]
            taken = {tuple(s.key[n] for n in others) for own in pick.fields.values() for s in own}
            pick.no_sex = [s for s in no_sex if tuple(s.key[n] for n in others) in taken]
        return pick

    def _settled(self, key: str, every: list[Series], pick: Pick) -> list[Series]:
        own, summed, totalled = every, list(self.summed), []
        is_count = self._is_count(every[0].measure)
        while len(own) > 1:
            free = {*summed, *self._companions(own, summed)}
            varying = {n: values_of(own, n) for n in range(len(self.axes)) if n not in free}
            varying = {n: values for n, values in varying.items() if len(values) > 1}
            if not varying:
                break
            if found := self._with_total(varying):
                own = [series for series in own if series.key[found[0]] == found[1]]
                totalled.append(found[0])
            elif is_count and (parts := self._sub_columns(own, varying)) is not None:
                summed.append(parts)
                pick.notes.append(f"Para {key} se sumaron las columnas {listed(varying[parts])}.")
            else:
                position = self._to_ask(own, varying)
                can_add = is_count and (self.axes[position].kind != YEAR or key == "defunciones")
                raise OpenDimension(self.axes[position].name, varying[position], can_add)
        if len(own) > 1:
            own = self._added(key, own, summed, pick)
        elif is_count:
            for position in totalled:
                self._check_parts(own[0], every, position, totalled, pick)
        return own

    def _with_total(self, varying: dict[int, list[str]]) -> tuple[int, str] | None:
        for position, values in varying.items():
            totals = [value for value in values if self.axes[position].is_total(value)]
            plain = [value for value in totals if len(gist(value)) == 1]
            if len(totals) == 1 or len(totals := plain) == 1:
                return position, totals[0]
        return None

    def _sub_columns(self, own: Sequence[Series], varying: dict[int, list[str]]) -> int | None:
        """Parts under one heading. Several of one size are more likely versions of one figure."""
        for position, values in varying.items():
            axis = self.axes[position]
            if axis.in_rows or axis.kind == YEAR:
                continue
            if axis.kind in (SEX, ZONE):
                return position
            if all(series.key[position] in series.source.under_measure for series in own):
                sums = [sum(self._vector(series).values()) for series in own[: len(values)]]
                if len(varying) > 1 or min(sums) < 0.9 * max(sums):
                    return position if len(varying) == 1 else None
        return None

    def _to_ask(self, own: Sequence[Series], varying: dict[int, list[str]]) -> int:
        """The first dimension or, if it is a code, the name that goes with it."""
        first = next(iter(varying))
        twins = [
            n
            for n in self._companions(own, [first])
            if len(varying.get(n, ())) == len(varying[first])
        ]
        is_code = (
            all(value.isdecimal() for value in varying[first]) and self.axes[first].kind == AREA
        )
        return twins[0] if is_code and twins else first

    def _added(self, key: str, own: list[Series], summed: list[int], pick: Pick) -> list[Series]:
        if len({series.key for series in own}) < len(own):
            twins = [series for series in own if series.key == own[0].key][:6]
            names = in_words(shown(series.source.name) for series in twins)
            raise InputError(f"las columnas {names} podrían ser {key}; {USE_COLUMN}.")
        if not self._is_count(own[0].measure):
            raise InputError(
                f"--sumar: {key} no es un recuento y no se puede sumar; elija un valor con "
                "--donde, o use --por."
            )
        parts, totals, hidden = without_totals(own, self.axes, self._vector)
        axis = self.axes[summed[0]]
        pick.checks += [Check(total, parts, axis) for total in totals]
        if hidden:
            values = values_of(hidden, summed[0])
            pick.notes.append(f"No se sumó {listed(values)}: es la suma de otros valores.")
        return parts

    def sum_of(self, every: Sequence[Series]) -> float:
        parts = without_totals(every, self.axes, self._vector)[0]
        return sum(sum(self._vector(series).values()) for series in parts)

    def _check_parts(
        self, total: Series, every: Sequence[Series], position: int, totalled: list[int], pick: Pick
    ) -> None:
        others = [n for n in totalled if n != position]
        parts = [
            series
            for series in every
            if series.key[position] != total.key[position]
            and all(series.key[n] == total.key[n] for n in others)
        ]
        if parts:
            parts = without_totals(parts, self.axes, self._vector)[0]
            pick.checks.append(Check(total, parts, self.axes[position]))

    def _check_agreement(self, pick: Pick) -> None:
        """Deaths of both sexes must not meet a population of men."""
        for position, axis in enumerate(self.axes):
            if position in self._of_sex or not (axis.in_rows or axis.kind in (SEX, ZONE)):
                continue
            found = {}
            for key, own in pick.fields.items():
                if values := values_of(own, position):
                    whole = len(values) > 1 or axis.is_total(values[0])
                    found[key] = facets.ALL if whole else values[0]
            constant = axis.kind not in (SEX, ZONE) and facets.ALL in found.values()
            if len(set(found.values())) > 1 and not (constant and self._is_constant(position)):
                said = in_words(f"{key} es de {shown(value)}" for key, value in found.items())
                raise InputError(
                    f"en {shown(axis.name)}, {said}; elija con --donde un valor que tengan todas."
                )

    def _is_constant(self, position: int) -> bool:
        return len(set(values_of(self.series, position)) - {facets.ALL}) < 2


USE_COLUMN = "indique --columna CLAVE=ENCABEZADO"
