"""The base classes and value types of every routine's Input."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from routines.core.derivations import Derivation
from routines.core.problems import InputError, Problem
from routines.core.text import fold, plain_choice, series, shown

FORMAT_VERSION = 1
OLDEST_AGE = 130
YEARS = range(1500, 2501)


def _choice(value: object) -> object:
    """Choices match in any case, with or without accents; 1985 may lack its quotes."""
    if isinstance(value, str | int) and not isinstance(value, bool):
        return plain_choice(value)
    return value


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _as_text(value: object) -> object:
    return str(value) if isinstance(value, int | float) else value


def _as_list(value: object) -> object:
    return value if isinstance(value, list | dict) else [value]


AnyCase = BeforeValidator(_choice)
OneOrMany = BeforeValidator(_as_list)

Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
Count = Annotated[Number, Field(ge=0, le=1e15)]
Positive = Annotated[Number, Field(gt=0, le=1e15)]
Proportion = Annotated[Number, Field(ge=0, le=1)]
Year = Annotated[Number, Field(ge=YEARS[0], le=YEARS[-1])]
WholeYear = Annotated[Whole, Field(ge=YEARS[0], le=YEARS[-1])]
Ages = Annotated[list[Annotated[int, Field(ge=0, le=OLDEST_AGE)]], Field(min_length=1)]
Text = Annotated[str, Field(max_length=500), BeforeValidator(_as_text)]
Name = Annotated[str, Field(min_length=1, max_length=60), BeforeValidator(_as_text)]
Sex = Annotated[Literal["hombres", "mujeres", "ambos"], AnyCase]
Family = Annotated[Literal["norte", "sur", "este", "oeste"], AnyCase]
Families = Annotated[Literal["norte", "sur", "este", "oeste", "todos"], AnyCase]


class Section(BaseModel):
    """Part of a data file. What a field's type cannot say goes in `rules`."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    def rules(self) -> Iterator[Problem]:
        return iter(())

    def _problems(self) -> list[Problem]:
        return list(self.rules())

    @model_validator(mode="after")
    def _apply_rules(self) -> Self:
        if problems := self._problems():
            raise InputError(problems)
        return self

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def one_of(self, *keys: str, required: bool = True) -> Iterator[Problem]:
        """The rule that the keys are alternatives."""
        given = self.given(*keys)
        if len(given) > 1:
            yield Problem(
                (given[1],), f"hay {series(given)} a la vez; deje solo una de las claves."
            )
        elif required and not given:
            yield Problem((keys[0],), f"falta el dato; indique {series(keys, 'o')}.")

    def together(self, *keys: str) -> Iterator[Problem]:
        """The rule that the keys come all or none."""
        given = self.given(*keys)
        for key in keys:
            if given and key not in given:
                yield Problem((key,), f"falta el dato, que debe acompañar a {series(given)}.")


class Columns(Section):
    """A table kept as lists of equal length. The first list names the rows."""

    AT_MOST: ClassVar[tuple[tuple[str, str], ...]] = ()
    """Pairs of columns (part, whole): in no row may the part exceed the whole."""
    NOT_COLUMNS: ClassVar[tuple[str, ...]] = ()

    def columns(self) -> dict[str, list[Any]]:
        return {
            key: value
            for key, value in self.__dict__.items()
            if isinstance(value, list) and key not in self.NOT_COLUMNS
        }

    def row_rules(self) -> Iterator[Problem]:
        """Rules about the first list, checked before any other."""
        return iter(())

    @classmethod
    def excesses(cls, columns: Mapping[str, Any]) -> Iterator[Problem]:
        """Breaches of AT_MOST. Takes half-filled columns too, so a grid can ask while typing."""
        for part_key, whole_key in cls.AT_MOST:
            pairs = zip(columns.get(part_key) or (), columns.get(whole_key) or (), strict=False)
            for row, (part, whole) in enumerate(pairs):
                if isinstance(part, int | float) and isinstance(whole, int | float):
                    if part <= whole:
                        continue
                    yield Problem(
                        (part_key, row),
                        f"{shown(part)} supera a {whole_key} ({shown(whole)}); "
                        "corrija una de las dos cifras.",
                    )

    def _problems(self) -> list[Problem]:
        columns = self.columns()
        first = next(iter(columns))
        rows = len(columns[first])
        uneven = [
            Problem(
                (key,),
                f"tiene {len(values)} valores y {first} tiene {rows}; ponga un valor por fila.",
            )
            for key, values in columns.items()
            if len(values) != rows
        ]
        return uneven or list(self.row_rules()) or [*self.excesses(columns), *self.rules()]


class AgeColumns(Columns):
    """A table by age; `edad` holds lower bounds."""

    COUNTS: ClassVar[tuple[str, ...]] = ()
    """The columns that count people or events, and so can be added up."""
    HEADINGS: ClassVar[Mapping[str, Sequence[str]]] = {}
    """A column's usual headings, besides those that the table reader knows."""
    PER: ClassVar[Mapping[str, int]] = {}
    """The rates that are taken per so many people, rather than per person."""
    DERIVATION: ClassVar[Derivation] = Derivation()
    """How the columns follow from other figures that a table may have instead."""

    edad: Ages

    def expected_ages(self) -> tuple[Sequence[int], str]:
        """The ages that would be right given how `edad` starts, and the same in words."""
        raise NotImplementedError

    def row_rules(self) -> Iterator[Problem]:
        expected, in_words = self.expected_ages()
        if self.edad == list(expected[: len(self.edad)]):
            return
        for row, (before, age) in enumerate(pairwise(self.edad), start=1):
            if age <= before:
                yield Problem(
                    ("edad", row),
                    f"{age} viene después de {before}; ordene las edades de menor a mayor, "
                    "sin repetir.",
                )
                return
        row = next(i for i, age in enumerate(self.edad) if i >= len(expected) or age != expected[i])
        wanted = f"se esperaba {expected[row]}" if row < len(expected) else "sobra"
        yield Problem(("edad", row), f"dice {self.edad[row]} y {wanted}; {in_words}.")


class FiveYearGroups(AgeColumns):
    """Closed five-year groups from FIRST to LAST: all of them, or any run if PARTIAL."""

    FIRST: ClassVar[int] = 15
    LAST: ClassVar[int] = 45
    PARTIAL: ClassVar[bool] = False

    def expected_ages(self) -> tuple[Sequence[int], str]:
        every = range(self.FIRST, self.LAST + 1, 5)
        start = self.edad[0] if self.PARTIAL and self.edad[0] in every else self.FIRST
        return (
            range(start, self.LAST + 1, 5),
            f"use grupos quinquenales seguidos, de {self.FIRST}-{self.FIRST + 4} "
            f"a {self.LAST}-{self.LAST + 4}",
        )

    def row_rules(self) -> Iterator[Problem]:
        yield from super().row_rules()
        if not self.PARTIAL and self.edad[-1] < self.LAST:
            yield Problem(
                ("edad",),
                f"termina en {self.edad[-1]}; agregue los grupos que faltan hasta "
                f"{self.LAST}-{self.LAST + 4}.",
            )


def five_year_ages(ages: Sequence[int]) -> list[int]:
    """Five-year groups from 0, with under-fives split the way that `ages` starts."""
    second_and_third = list(ages[1:3])
    infants = [0, 1, 2, 3, 4] if second_and_third == [1, 2] else [0, 1] if 1 in ages[:2] else [0]
    return [*infants, *range(5, OLDEST_AGE + 1, 5)]


def repeated_names(key: str, names: Sequence[str]) -> Iterator[Problem]:
    seen = set()
    for position, name in enumerate(names):
        if fold(name) in seen:
            yield Problem((key, position, "nombre"), f"{shown(name)} está repetido; use otro.")
        seen.add(fold(name))


class RoutineInput(Section):
    """The keys that every data file has."""

    formato: Whole = FORMAT_VERSION
    rutina: str = ""
    titulo: Annotated[list[Text], Field(max_length=3), OneOrMany] = Field(default_factory=list)
