"""The series that the user's choices keep, and the dimensions that they add up or go by."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property

from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.series.axes import Axis, Key, Series, listed, values_of
from datafiles.tables.series.by_date import along_dates, axis_of_dates
from datafiles.tables.series.correspondence import Correspondence
from datafiles.tables.series.grouping import Grouper, with_ages
from datafiles.tables.series.records import Records
from datafiles.tables.series.totals import Totals
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import AREA, SEX, YEAR, ZONE
from datafiles.tables.words.matching import Range, gist, means, nearest
from datafiles.tables.words.naming import PEOPLE
from routines.core.messages import Keys, Message, Remedy
from routines.core.problems import InputError, refusal
from routines.core.text import series as in_words
from routines.core.text import shown

_ONE_OF_TWO = Remedy(
    "dejar-uno",
    "Está en --por y en --sumar; deje uno de los dos.",
    "Está en by y en sum_over; deje uno de los dos.",
    "",
)
_PERIOD = "periodo"
"""The kind of a dimension whose values are groups of years."""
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
        by_date: bool = False,
    ) -> None:
        self.axes, self.series = records.axes, _freed(records)
        self.unchosen = self.series
        self.totals = Totals(self.axes, self.series, is_count, vector)
        self.is_count, self.vector = is_count, vector
        self.chosen: list[int] = []
        self.grouped: dict[int, int] = {}
        """For each dimension that is added up in groups, the dimension of its groups."""
        self.notes: dict[str | None, list[str]] = {}
        """The warnings of each group; under None, those of all."""
        self.account: list[str] = []
        self.doubtful: list[str] = []
        self._replaced: set[int] = set()
        """The dimensions whose groups took their name."""
        self._choose_and_group(choices)
        named = [name for name in choices.by if not self._is_every(name)]
        self.by = list(dict.fromkeys(map(self.position, named)))
        for position in self.grouped.keys() & self.by:
            raise refusal(
                "agrupada-y-separada",
                "{name} se agrupó, y sus grupos se llaman {groups}; use ese nombre.",
                name=shown(self.axes[position].name),
                groups=shown(self.axes[self.grouped[position]].name),
            )
        if both := set(self.by) & set(self.summed):
            name = shown(self.axes[both.pop()].name)
            raise refusal(
                "sumada-y-separada",
                "{name} no se puede sumar y calcular por separado a la vez.",
                _ONE_OF_TWO,
                name=name,
            )
        if by_date:
            self._join_dates()
        sex = next((n for n, axis in enumerate(self.axes) if axis.kind == SEX), None)
        self.sex = sex if by_sex and sex not in self.summed else None
        self._by_sex = by_sex
        if sex in self.by and self.axes[sex].in_rows:
            self.sex = None
        if len(named) < len(choices.by):
            closed = {*self.by, *self.summed, *self.companions(self.series, self.summed)}
            self.by += [n for n in self.open_in(self.series) if n not in closed]

    def _join_dates(self) -> None:
        position = axis_of_dates(self.axes, self.series)
        if position in (*self.by, *self.summed):
            text = "{name} da las fechas del cálculo, y no se puede separar, sumar ni agrupar."
            raise refusal("fechas-separadas", text, name=shown(self.axes[position].name))
        companions = set(self.companions(self.unchosen, [position])) - {*self.by, *self.summed}
        blocks = [n for n, axis in enumerate(self.axes) if axis.kind == label_words.BLOCK]
        self.series = along_dates(self.axes, self.series, position, [*companions, *blocks])

    def _choose_and_group(self, choices: Choices) -> None:
        """Areas are chosen before they are grouped, and groups afterwards."""
        rules = {
            self.position(name): rule
            if isinstance(rule, int)
            else Correspondence(
                rule, name, [*choices.by, *choices.summed, *(n for n, _ in choices.where)]
            )
            for name, rule in choices.grouped.items()
        }
        new = {gist(rule.name) for rule in rules.values() if not isinstance(rule, int)}
        self.summed = [self.position(name) for name in choices.summed if gist(name) not in new]
        late = [w for w in choices.where if gist(w[0]) in new or self._is_of_groups(*w, rules)]
        self._choose([pair for pair in choices.where if pair not in late])
        for position, rule in rules.items():
            self._group(position, rule)
        self.summed = list(dict.fromkeys([*map(self.position, choices.summed), *self.grouped]))
        self._choose(late)

    def _is_of_groups(self, name: str, typed: str, grouped: Mapping[int, object]) -> bool:
        if not grouped or (position := self.position(name)) not in grouped:
            return False
        rule = grouped[position]
        span, values = Range.of(typed), values_of(self.series, position)
        is_area = any(span.holds(v) if span else means(v, typed) for v in values)
        return isinstance(rule, int) and (not is_area or max(map(len, typed.split(".."))) == rule)

    def _choose(self, where: Sequence[tuple[str, str]]) -> None:
        wanted: dict[int, list[str]] = {}
        for name, value in where:
            wanted.setdefault(self.position(name), []).append(value)
        for position, typed in wanted.items():
            kept = {value for text in typed for value in self._values(position, text)}
            self.series = self._with_values(position, kept)
            self.chosen.append(position)

    def _group(self, position: int, rule: int | Correspondence) -> None:
        axis, by_age = self.axes[position], with_ages(self.series)
        for measure in {series.measure for series in by_age if series.key[position] is not None}:
            if not self.is_count(measure):
                text = (
                    "{name} no es un recuento, y no se puede sumar por grupos de {axis}; agrupe "
                    "una tabla con los casos y la población."
                )
                raise refusal("no-sumable", text, name=Keys(measure), axis=shown(axis.name))
        grouper = Grouper(position, rule, self.totals.is_total, self.vector)
        groups = grouper.groups(by_age, self.unchosen)
        target = self.grouped[position] = self._axis_of_groups(position, rule)
        spelt = {gist(v): v for s in self.series for v in s.key[target : target + 1] if v}
        names = {g: spelt.get(gist(g), g) for of in groups.of_value.values() for g in of.values()}

        def in_group(series: Series) -> Series:
            key = [*series.key, None][: len(self.axes)]
            value = key[position]
            group = None if value is None else groups.of_value.get(series.measure, {}).get(value)
            key[target] = key[target] if group is None else names[group]
            return Series(tuple(key), *series[1:])

        labels = {series.labels for series in by_age}
        self.series = [
            one
            for one in map(in_group, self.series)
            if one.key[target] is not None or one.key[position] is None or one.labels not in labels
        ]
        self.unchosen = list(map(in_group, self.unchosen))
        self.totals = Totals(self.axes, self.unchosen, self.is_count, self.vector)
        for name, note in groups.notes:
            self.notes.setdefault(name, []).append(note)
        self.doubtful += groups.doubtful
        if totals := list(dict.fromkeys(groups.totals)):
            text = "Al agrupar {name} quedaron fuera los totales: {values}."
            said = {"name": shown(axis.name), "values": listed(totals)}
            self.account.append(Message("totales-sin-agrupar", text, **said))

    def _axis_of_groups(self, position: int, rule: int | Correspondence) -> int:
        """A new one, unless a second table already goes by those groups."""
        axis = self.axes[position]
        name = axis.name if isinstance(rule, int) else rule.name
        aliases = axis.aliases if gist(name) == gist(axis.name) else {gist(name)}
        for n, other in enumerate(self.axes):
            if gist(other.name) != gist(name):
                continue
            if n == position:
                self._replaced.add(position)
            elif any(None not in (s.key[n], s.key[position]) for s in self.series):
                text = "la tabla ya tiene una columna {name}; dé otro encabezado a los grupos."
                raise refusal("grupos-con-nombre-usado", text, name=shown(name))
            else:
                return n
        kind = _PERIOD if axis.kind == YEAR else AREA
        self.axes = [*self.axes, Axis(name, kind, True, aliases)]
        return len(self.axes) - 1

    @property
    def names(self) -> list[str]:
        """Of the dimensions that a user can name."""
        return [axis.name for n, axis in enumerate(self.axes) if n not in self._replaced]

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
        elif position in self.summed and self.axes[position].kind == YEAR:
            # Years of deaths may meet a census of some other year.
            having = {series.measure for series in found}
            others = [s for s in self.series if s.measure not in having]
            is_census = {s.measure for s in others} == {PEOPLE}
            if is_census and len(values_of(others, position)) == 1:
                found += others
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
            found = [position for position in found if position not in self._replaced]
            if found:  # of several, the finest
                return max(found[::-1], key=lambda n: len(values_of(self.series, n)))
        said = Message(
            "dimension-desconocida",
            "no hay una columna o dimensión {name}; las de la tabla son {known}."
            if self.axes
            else "no hay una columna o dimensión {name}; la tabla no tiene más que la edad.",
            name=shown(name),
            known=in_words(map(shown, self.names)),
        )
        if len(self.axes) > 1 and (near := nearest(name, self.names)):
            said = Message(said.code, "{fault} ¿Quiso decir {near}?", fault=said, near=shown(near))
        raise InputError(said)

    def _values(self, position: int, typed: str) -> list[str]:
        span, values = Range.of(typed), values_of(self.series, position)
        if span is None or typed in values:
            return [self._value(position, typed)]
        if span.low > span.high:
            text = "el rango {typed} está al revés; escriba primero el menor."
            raise refusal("rango-al-reves", text, typed=shown(typed))
        if found := list(filter(span.holds, values)):
            return found
        raise refusal(
            "rango-vacio",
            "{name} no tiene ningún valor en el rango {typed}; sus valores son {values}.",
            name=shown(self.axes[position].name),
            typed=shown(typed),
            values=listed(values),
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
            if other not in (*positions, *self.grouped.values())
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
