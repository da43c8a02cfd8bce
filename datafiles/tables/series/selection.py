"""Settles a table's dimensions: by the user's choices, by a lone value, or by a total."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.series.records import Axis, Key, Records, Series
from datafiles.tables.series.totals import Totals
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import AREA, SEX, YEAR, ZONE
from datafiles.tables.words.matching import BLANK, gist, means
from datafiles.tables.words.naming import PEOPLE
from routines.core.measures import measure_of
from routines.core.problems import InputError
from routines.core.text import series as in_words
from routines.core.text import shown

_MOST_VALUES_SHOWN = 8
_SYNONYMS = {"anio": YEAR, "year": YEAR, "sex": SEX, "sheet": label_words.SHEET}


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
    account: list[str] = field(default_factory=list)
    """How each dimension was settled."""


def listed(values: Sequence[str], most: int = _MOST_VALUES_SHOWN) -> str:
    names = [shown(value or BLANK) for value in (*values[: most - 1], *values[most - 1 :][-1:])]
    return in_words(names) if len(values) <= most else f"{', '.join(names[:-1])}... {names[-1]}"


def values_of(series: Iterable[Series], position: int) -> list[str]:
    found = dict.fromkeys(own.key[position] for own in series)
    return [value for value in found if value is not None]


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
            every = [
                s if s.measure in having else s._replace(key=(*s.key[:n], None, *s.key[n + 1 :]))
                for s in every
            ]
    return every


def in_doubt(names: Sequence[str]) -> str:
    return (
        f"Se contó {listed(names)} como un valor más, aunque podría ser un total; si lo es, elija "
        "los demás con --donde."
    )


class Selection:
    def __init__(
        self,
        records: Records,
        choices: Choices,
        by_sex: bool,
        is_count: Callable[[str], bool],
        vector: Callable[[Series], dict[int, float]],
    ) -> None:
        self.axes, self.series = records.axes, _freed(records)
        self._unchosen = self.series
        self.totals = Totals(self.axes, self.series, is_count, vector)
        self._is_count, self._vector = is_count, vector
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
        names = in_words(shown(axis.name) for axis in self.axes)
        known = f"las de la tabla son {names}" if names else "la tabla no tiene más que la edad"
        raise InputError(f"no hay una columna o dimensión {shown(name)}; {known}.")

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
            return self._accounted(pick)
        summed = list(self.summed)
        for key, own in pick.fields.items():
            pick.fields[key] = self._settled(key, own, pick, summed)
        self._add(pick, list(dict.fromkeys(summed)))
        self._check_agreement(pick)
        if no_sex and self._sex is not None:
            others = [n for n in range(len(self.axes)) if n not in self._of_sex]
            taken = {tuple(s.key[n] for n in others) for own in pick.fields.values() for s in own}
            pick.no_sex = [s for s in no_sex if tuple(s.key[n] for n in others) in taken]
        return self._accounted(pick)

    def _accounted(self, pick: Pick) -> Pick:
        every = [series for column in pick.fields.values() for series in column]
        said = []
        for position in self._telling:
            name, values = self._names[position], values_of(every, position)
            if len(values) == 1:
                value = values[0]
                said.append(f"{name} = {shown(value or BLANK)}{self._reason(position, value)}")
                if position in self._unshared:
                    self._tell_of_shared(pick, position, value)
            elif any(len(values_of(column, position)) > 1 for column in pick.fields.values()):
                said.append(f"{name} = la suma de {len(values)} valores ({listed(values)})")
            elif values:
                each = ((key, values_of(column, position)) for key, column in pick.fields.items())
                said.append(f"{name} = {in_words(f'{listed(v)} en {k}' for k, v in each if v)}")
        if said:
            pick.account.insert(0, f"Selección: {'; '.join(said)}.")
        return pick

    @cached_property
    def _telling(self) -> dict[int, list[str]]:
        """The values of each dimension, but for those that the columns' headings already tell."""
        found = {n: values_of(self._unchosen, n) for n in range(len(self.axes))}
        return {
            n: values
            for n, values in found.items()
            if (self.axes[n].in_rows or values[1:] or n in self.chosen)
            and not (n in self._of_sex and (n == self._sex or values_of(self.series, n)[1:]))
        }

    @cached_property
    def _names(self) -> list[str]:
        return [shown(axis.name) for axis in self.axes]

    @cached_property
    def _unshared(self) -> set[int]:
        """The dimensions of several values that some column does not have."""
        several = [n for n, values in self._telling.items() if values[1:]]
        return {n for n in several if any(series.key[n] is None for series in self.series)}

    def _reason(self, position: int, value: str) -> str:
        if position in self.chosen or position in self.by:
            return ""
        if len(self._telling[position]) == 1:
            return " (su único valor)"
        return " (el total, por omisión)" if self.totals.is_total(position, value) else ""

    def _tell_of_shared(self, pick: Pick, position: int, value: str) -> None:
        """A population that is not broken down may be that of the whole, and not of this part."""
        shared = [key for key, column in pick.fields.items() if column[0].key[position] is None]
        if not shared or self.totals.is_total(position, value):
            return
        axis, grids = (
            self.axes[position],
            {id(c[0].source.block.grid) for c in pick.fields.values()},
        )
        if len(grids) == 1:
            return
        said = (
            f"La tabla de {in_words(shared)} no distingue {shown(axis.name)}; sus cifras se "
            f"tomaron como las de {listed([value])}."
        )
        is_part = axis.kind == ZONE or position in self.by
        is_part = is_part or any(map(axis.is_total, self._telling[position]))
        (pick.notes if is_part and axis.kind != YEAR else pick.account).append(said)

    def _settled(self, key: str, every: list[Series], pick: Pick, added: list[int]) -> list[Series]:
        """Dimensions that are added up without being asked for go to `added`."""
        own, summed, totalled = every, list(self.summed), []
        is_count = self._is_count(every[0].measure)
        is_yearly = measure_of(key).is_yearly
        while len(own) > 1:
            free = {*summed, *self._companions(own, summed)}
            varying = {n: values_of(own, n) for n in range(len(self.axes)) if n not in free}
            varying = {n: values for n, values in varying.items() if len(values) > 1}
            if not varying:
                break
            if found := self._with_total(varying):
                own = [series for series in own if series.key[found[0]] == found[1]]
                totalled.append(found[0])
            elif is_count and (found := self._with_sum(own, varying)):
                own = [series for series in own if series.key[found[0]] == found[1]]
                pick.account.append(
                    f"En {key}, {listed(found[1:])} es la suma de los demás valores."
                )
            elif is_count and (parts := self._sub_columns(own, varying)) is not None:
                summed.append(parts)
                pick.notes.append(f"Para {key} se sumaron las columnas {listed(varying[parts])}.")
            else:
                position = self._to_ask(own, varying)
                can_add = is_count and (self.axes[position].kind != YEAR or is_yearly)
                raise OpenDimension(self.axes[position].name, varying[position], can_add)
        if len(own) > 1:
            self._check_addable(key, own)
            added += summed
        elif is_count:
            for position in totalled:
                self._check_parts(own[0], every, position, totalled, pick)
        return own

    def _with_total(self, varying: dict[int, list[str]]) -> tuple[int, str] | None:
        for position, values in varying.items():
            totals = [value for value in values if self.totals.is_total(position, value)]
            plain = [value for value in totals if len(gist(value)) == 1]
            if len(totals) == 1 or len(totals := plain) == 1:
                return position, totals[0]
        return None

    def _with_sum(
        self, every: Sequence[Series], varying: dict[int, list[str]]
    ) -> tuple[int, str] | None:
        """A country that is listed by its own name, before or after its parts."""
        position, values = next(iter(varying.items()))
        if self.axes[position].kind != AREA or len(every) != len(values) or position in self.chosen:
            return None
        sums = self.totals.parts({"": every}, [position])
        parts = sum(sum(self._vector(series).values()) for series in sums.kept[""])
        for series in (every[0], every[-1]):
            is_a_sum = any(series is found for found in sums.sums)
            if is_a_sum and math.isclose(sum(self._vector(series).values()), parts, rel_tol=1e-4):
                return position, series.key[position] or ""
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

    def _check_addable(self, key: str, own: list[Series]) -> None:
        if len({series.key for series in own}) < len(own):
            twins = [series for series in own if series.key == own[0].key][:6]
            names = in_words(shown(series.source.name) for series in twins)
            raise InputError(f"las columnas {names} podrían ser {key}; {USE_COLUMN}.")
        if not self._is_count(own[0].measure):
            raise InputError(
                f"--sumar: {key} no es un recuento y no se puede sumar; elija un valor con "
                "--donde, o use --por."
            )

    def _add(self, pick: Pick, summed: list[int]) -> None:
        if not (several := {key: column for key, column in pick.fields.items() if column[1:]}):
            return
        kept, totals, sums, suspect = self.totals.parts(several, summed)
        pick.fields |= kept
        axis = self.axes[summed[0]]
        pick.checks += [Check(total, kept[key], axis) for key, total in totals.items()]
        if sums:
            values = values_of(sums, summed[0])
            pick.notes.append(f"No se sumó {listed(values)}: es la suma de otros valores.")
        if suspect:
            pick.notes.append(in_doubt(values_of(suspect, summed[0])))

    def sum_of(self, every: Sequence[Series]) -> float:
        parts = self.totals.without(every)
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
            parts = self.totals.without(parts, total)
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
                    found[key] = label_words.ALL if whole else values[0]
            constant = axis.kind not in (SEX, ZONE) and label_words.ALL in found.values()
            if len(set(found.values())) > 1 and not (constant and self._is_constant(position)):
                said = in_words(f"{key} es de {shown(value)}" for key, value in found.items())
                raise InputError(
                    f"en {shown(axis.name)}, {said}; elija con --donde un valor que tengan todas."
                )

    def _is_constant(self, position: int) -> bool:
        return len(set(values_of(self.series, position)) - {label_words.ALL}) < 2


USE_COLUMN = "indique --columna CLAVE=ENCABEZADO"
