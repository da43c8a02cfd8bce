"""Keys that name a table, and the plain values that a routine gets for them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, WrapValidator

from routines.core.inputs import RoutineInput, Text
from routines.core.language import N_
from routines.core.options import plain_key
from routines.core.problems import InputError, problem
from routines.core.questions import Asked, marks_of
from routines.core.text import series

Floats = NDArray[np.float64]
SEXES = ("hombres", "mujeres")
BOTH = ("ambos",)
TABLE_EXTENSIONS = ("CSV", "XLSX", "XLS", "ODS", "TXT")
TABLE_KEYS = ("censo", "censo_1", "censo_2", "cambios", "control", "matriz", "poblacion")
"""Every key that names a table, so that a file's inputs are known without its routine."""
RESULT_EXTENSIONS = ("PGD", "AMD", "PBD", "EID")
"""Of the data files whose result may stand for a table of population."""


@dataclass(frozen=True, eq=False)
class Census:
    """The areas that a table lists in one year, in its order. No total is among them."""

    areas: Sequence[str]
    """A table with no areas has one, named ""."""
    counts: Floats
    """By area, sex and five-year group. A table with no ages has the one group "0 and over"."""
    sexes: Sequence[str] = SEXES
    """SEXES, one of them, or BOTH."""
    parents: Sequence[str] = ()
    """Each area's, as `superior` says; empty without that key."""
    single_years: Floats | None = None
    """By area, sex and each year of age from 0, as far as the table has them, if past 29."""

    @property
    def ages(self) -> list[int]:
        return list(range(0, 5 * self.counts.shape[-1], 5))

    @property
    def open_age(self) -> int:
        return 5 * (self.counts.shape[-1] - 1)

    @property
    def has_ages(self) -> bool:
        return self.open_age > 0

    @property
    def totals(self) -> Floats:
        totals: Floats = self.counts.sum(axis=(1, 2))
        return totals

    def closed_at(self, age: int) -> Self:
        """With the groups from that age on as one."""
        last = min(age, self.open_age) // 5
        rest = self.counts[..., last:].sum(axis=-1, keepdims=True)
        return replace(self, counts=np.concatenate([self.counts[..., :last], rest], axis=-1))


@dataclass(frozen=True, eq=False)
class Population:
    """A table of population. Its years share their sexes and their open age."""

    by_year: Mapping[int | None, Census]
    """In order. A table that gives no year has only None."""
    key: str = ""
    """The key that named it."""

    @property
    def years(self) -> list[int]:
        return [year for year in self.by_year if year is not None]

    @property
    def first(self) -> Census:
        return next(iter(self.by_year.values()))

    @cached_property
    def areas(self) -> list[str]:
        """Of any year."""
        return list(dict.fromkeys(a for census in self.by_year.values() for a in census.areas))

    @cached_property
    def counts(self) -> Floats:
        """By area, year, sex and age; NaN where a year does not list the area."""
        position = {area: n for n, area in enumerate(self.areas)}
        counts = np.full((len(position), len(self.by_year), *self.first.counts.shape[1:]), np.nan)
        for year, census in enumerate(self.by_year.values()):
            counts[[position[area] for area in census.areas], year] = census.counts
        return counts

    def at(self, date: float, date_key: str = "anio") -> Census:
        """The census of the date's whole part; the only one, if the table gives no year."""
        if census := self.by_year.get(None) or self.by_year.get(int(date)):
            return census
        text = "la tabla de {key:%s} no trae el año {year}; trae {years}." % self.key  # noqa: UP031
        years = series(map(str, self.years[:10]), "y") + ("…" if self.years[10:] else "")
        raise InputError(problem((date_key,), "anio-ausente", text, year=int(date), years=years))

    def closed_at(self, age: int) -> Self:
        return replace(self, by_year={y: c.closed_at(age) for y, c in self.by_year.items()})


class Rows(NamedTuple):
    """A plain table under its header, without empty rows or those that `donde` leaves out."""

    headings: Sequence[str]
    cells: Sequence[Sequence[str]]
    """Each row's text, as long as the header. Codes keep their zeros."""
    numbers: Sequence[Sequence[float | None]] = ()
    """The same cells; None for a blank or for text."""
    lines: Sequence[int] = ()
    """Each row's number in the file."""

    def column(self, *names: str) -> int | None:
        """The first whose heading is one of these plain keys."""
        return next((n for n, text in enumerate(self.headings) if plain_key(text) in names), None)


class TableName(str):
    """The value of a key whose table has been read. It is stored and exported as the name alone."""

    content: Population | Rows

    def __deepcopy__(self, memo: object) -> Self:
        return self


def named(content: Population | Rows, name: str = "tabla.csv") -> TableName:
    value = TableName(name)
    value.content = content
    return value


def population_of(
    by_year: Mapping[int | None, Mapping[str, ArrayLike]],
    sexes: Sequence[str] = SEXES,
    parents: Mapping[str, str] | None = None,
) -> TableName:
    """A key's value, from each year's areas: their counts by sex and age, or their totals."""
    censuses = {}
    for year, areas in by_year.items():
        counts = np.array(list(areas.values()), dtype=float)
        is_total = counts.ndim == 1
        censuses[year] = Census(
            list(areas),
            counts[:, None, None] if is_total else counts,
            BOTH if is_total else sexes,
            [parents[area] for area in areas] if parents else (),
        )
    return named(Population(censuses))


class Holds(NamedTuple):
    """Marks a key that names a table."""

    kind: Literal["areas", "parents", "whole", "rows"]
    takes_totals: bool = False
    """Whether it may have no ages, or no sexes."""
    takes_one_sex: bool = False
    columns: tuple[str, ...] = ()
    """For rows, the columns that it must have."""


_Name = Annotated[
    str,
    Field(min_length=1),
    WrapValidator(lambda value, check: value if isinstance(value, TableName) else check(value)),
]
_OfPopulation = Annotated[_Name, Asked(files=TABLE_EXTENSIONS + RESULT_EXTENSIONS)]
# The last Holds counts: Annotated[AreasTable, Holds("areas", takes_totals=True)].
AreasTable = Annotated[_OfPopulation, Holds("areas")]
ParentsTable = Annotated[_OfPopulation, Holds("parents", takes_totals=True)]
"""Its areas are those of `superior`."""
WholeTable = Annotated[_OfPopulation, Holds("whole")]
"""Its areas, if it has any, are added up into one."""
RowsTable = Annotated[_Name, Asked(files=TABLE_EXTENSIONS), Holds("rows")]
ChangesTable = Annotated[
    RowsTable,
    Holds("rows", columns=("anterior", "actual")),
    Asked(
        N_("Cambios de límites"),
        N_(
            "Una tabla con las columnas anterior y actual: un área del primer censo, y una del "
            "segundo que recibió su territorio o su código."
        ),
        blank=N_("no hubo cambios"),
    ),
]


class NamesTables(RoutineInput):
    """An Input with keys that name tables. They are read before it is validated."""

    MAIN_TABLE: ClassVar[str] = ""
    """The key of a table that is given in place of a data file."""

    area: Annotated[
        Text | None,
        Asked(
            N_("Columna de las áreas"),
            N_("Si la tabla tiene varias columnas de nombres, la que distingue las áreas."),
            blank=N_("la única que haya"),
            extra=True,
        ),
    ] = None
    donde: dict[str, Text | list[Text]] | None = None
    """Filters every table that has the dimension."""

    NOT_ASKED: ClassVar[tuple[str, ...]] = ("donde",)

    def _content(self, key: str) -> Any:
        if not isinstance(name := getattr(self, key), TableName):
            raise InputError(problem((key,), "falta-tabla", "falta la tabla; indique su archivo."))
        return name.content

    def population(self, key: str) -> Population:
        population: Population = self._content(key)
        return replace(population, key=key)

    def rows(self, key: str) -> Rows:
        rows: Rows = self._content(key)
        return rows

    def changes(self, key: str = "cambios") -> list[tuple[str, str]]:
        """Each row's `anterior` and `actual`; none if the key is left out."""
        if getattr(self, key) is None:
            return []
        rows = self.rows(key)
        old, new = rows.column("anterior"), rows.column("actual")
        assert old is not None and new is not None
        return [(row[old], row[new]) for row in rows.cells]

    def censuses(self, date_1: float, date_2: float) -> tuple[Census, Census]:
        """Of `censo_1`, which defaults to the table of `censo_2`, and of `censo_2`."""
        second = self.population("censo_2")
        first = self.population("censo_1") if self.given("censo_1") else second
        if not first.years and first.by_year is second.by_year:
            text = "falta la tabla: la de {key:censo_2} no distingue años, y es de un solo censo."
            raise InputError(problem(("censo_1",), "falta-tabla", text))
        return first.at(date_1, "anio_1"), second.at(date_2, "anio_2")


def _table_keys(model: type[RoutineInput]) -> dict[str, Holds]:
    return {
        key: mark
        for key, info in model.model_fields.items()
        for mark in marks_of(info)
        if isinstance(mark, Holds)
    }


table_keys: Callable[[type[RoutineInput]], dict[str, Holds]] = cache(_table_keys)
