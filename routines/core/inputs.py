"""The base classes and value types of every routine's Input."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from operator import eq
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from routines.core.derivations import Derivation
from routines.core.language import N_, _
from routines.core.messages import Keys
from routines.core.problems import InputError, Problem, problem
from routines.core.questions import Asked, declared
from routines.core.text import fold, plain_choice, shown

FORMAT_VERSION = 1
OLDEST_AGE = 130
YEARS = range(1500, 2501)

Groupings = dict[str, Sequence[int]]
"""Ways to group ages, each under its words, with every lower bound. Join them with |."""
FIVE_YEARS: Groupings = {N_("grupos quinquenales"): range(0, OLDEST_AGE + 1, 5)}
ABRIDGED: Groupings = {N_("0, 1-4 y grupos quinquenales"): (0, 1, *range(5, OLDEST_AGE + 1, 5))}
SINGLE_YEARS: Groupings = {N_("edades simples"): range(OLDEST_AGE + 1)}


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


def missing_beside(key: str, given: str | Sequence[str]) -> Problem:
    """The key is missing, and those given are of no use without it."""
    return problem(
        (key,), "falta-dato", "falta el dato, que debe acompañar a {keys}.", keys=Keys(given)
    )


def _uneven(columns: Mapping[str, Sequence[Any]], first: str, rows: int) -> list[Problem]:
    return [
        problem(
            (key,),
            "columnas-desiguales",
            "tiene {count} valores y {first} tiene {rows}; ponga un valor por fila.",
            count=len(values),
            first=Keys(first),
            rows=rows,
        )
        for key, values in columns.items()
        if len(values) != rows
    ]


class Section(BaseModel):
    """Part of a data file. What a field's type cannot say goes in `rules`."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    ONE_OF: ClassVar[Mapping[tuple[str, ...], Asked]] = {}
    """Keys of which exactly one is given, and the question that picks it."""
    NOT_ASKED: ClassVar[tuple[str, ...]] = ()

    def rules(self) -> Iterator[Problem]:
        return iter(())

    def _problems(self) -> list[Problem]:
        alternatives = (found for keys in self.ONE_OF for found in self.one_of(*keys))
        return list(self._uneven_free_columns()) or [*alternatives, *self.rules()]

    def _uneven_free_columns(self) -> Iterator[Problem]:
        for key, columns in self.__dict__.items():
            if isinstance(columns, dict) and (table := declared(type(self), key).rows_of):
                if (by_age := getattr(self, table)) is None:
                    yield missing_beside(table, key)
                else:
                    yield from (p.under(key) for p in _uneven(columns, table, len(by_age.edad)))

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
            yield problem(
                (given[1],),
                "claves-excluyentes",
                "hay {keys} a la vez; deje solo una de las claves.",
                keys=Keys(given),
            )
        elif required and not given:
            yield problem(
                (keys[0],), "falta-dato", "falta el dato; indique {keys}.", keys=Keys(keys, "o")
            )

    def together(self, *keys: str) -> Iterator[Problem]:
        """The rule that the keys come all or none."""
        given = self.given(*keys)
        for key in keys:
            if given and key not in given:
                yield missing_beside(key, given)


class Columns(Section):
    """A table kept as lists of equal length. The first list names the rows."""

    AT_MOST: ClassVar[tuple[tuple[str, str], ...]] = ()
    """Pairs of columns (part, whole): in no row may the part exceed the whole."""
    NOT_COLUMNS: ClassVar[tuple[str, ...]] = ()
    SOURCES: ClassVar[Sequence[Sequence[str]]] = ()
    """Sets of columns of which one is needed, the most basic first."""
    OPTIONAL_SOURCES: ClassVar[Mapping[tuple[str, ...], Asked]] = {}
    """Columns of which at most one is given, and the question that picks it. Its `when` gets the
    chosen set of SOURCES."""
    NUMBERED: ClassVar[Mapping[str, Asked]] = {}
    """For each run of columns PREFIX_0, PREFIX_1..., its name and the question of where it ends."""
    COUNTS: ClassVar[tuple[str, ...]] = ()
    """The columns that can be added up. Like HEADINGS and PER, it gains what the fields say."""
    HEADINGS: ClassVar[Mapping[str, Sequence[str]]] = {}
    PER: ClassVar[Mapping[str, int]] = {}
    DERIVATION: ClassVar[Derivation] = Derivation()
    """How the columns follow from other figures that a table may have instead."""

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        fields = {key: declared(cls, key) for key in cls.model_fields}
        cls.COUNTS += tuple(
            k for k, asked in fields.items() if asked.counts and k not in cls.COUNTS
        )
        cls.HEADINGS = {**cls.HEADINGS, **{k: a.known_as for k, a in fields.items() if a.known_as}}
        cls.PER = {**cls.PER, **{k: asked.per for k, asked in fields.items() if asked.per != 1}}

    @classmethod
    def column_keys(cls) -> list[str]:
        return [key for key in cls.model_fields if key not in cls.NOT_COLUMNS]

    @classmethod
    def numbered(cls, prefix: str) -> list[str]:
        return [key for key in cls.model_fields if key.rpartition("_")[0] == prefix]

    def _missing_columns(self) -> list[Problem]:
        lacks = [[key for key in keys if getattr(self, key) is None] for keys in self.SOURCES]
        if not (fewest := min(lacks, key=len, default=[])):
            return []
        any_one = dict.fromkeys(keys[0] for keys in lacks if len(keys) == 1)
        wanted = Keys(any_one, "o") if any_one else Keys(fewest)
        return [
            problem((fewest[0],), "faltan-columnas", "faltan datos; agregue {keys}.", keys=wanted)
        ]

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
                    yield problem(
                        (part_key, row),
                        "parte-mayor",
                        "{part} supera a {column} ({whole}); corrija una de las dos cifras.",
                        part=shown(part),
                        column=Keys(whole_key),
                        whole=shown(whole),
                    )

    def _problems(self) -> list[Problem]:
        columns = self.columns()
        first = next(iter(columns))
        uneven = _uneven(columns, first, len(columns[first]))
        unusable = uneven or list(self.row_rules()) or self._missing_columns()
        rivals = (p for keys in self.OPTIONAL_SOURCES for p in self.one_of(*keys, required=False))
        return unusable or [*rivals, *self.excesses(columns), *super()._problems()]


class AgeColumns(Columns):
    """A table by age; `edad` holds lower bounds."""

    GROUPINGS: ClassVar[Groupings] = FIVE_YEARS | ABRIDGED | SINGLE_YEARS
    ANY_GROUPS: ClassVar[bool] = False
    """Whether it also takes groups of any other width."""
    FIRST_AGE: ClassVar[int | None] = 0
    """None if the table may start anywhere."""
    LOWEST_OPEN_AGE: ClassVar[int] = 0
    IS_OPEN: ClassVar[bool] = True
    """Whether the last group is open."""
    USUAL_AGES: ClassVar[tuple[int, int]] = (0, 80)
    """Where the first and last groups of an empty table start."""
    ROWS: ClassVar[Sequence[int]] = ()
    """The ages, if they are always the same."""

    edad: Ages

    @classmethod
    def ends_open(cls, first_age: int) -> bool:
        """Whether the last group of a table that starts there is open."""
        return cls.IS_OPEN

    @classmethod
    def grouping_of(cls, ages: Sequence[int]) -> str | None:
        """The first of GROUPINGS of which the ages are a run."""
        first = ages[0] if ages and cls.FIRST_AGE is None else cls.FIRST_AGE or 0
        for name, every in cls.GROUPINGS.items():
            if [age for age in every if age >= first][: len(ages)] == list(ages):
                return name
        return None

    def expected_ages(self) -> tuple[Sequence[int], str]:
        """The ages that would be right given how `edad` starts, and the same in words."""
        if self.ROWS:
            return self.ROWS, _("use las edades de {} a {}").format(self.ROWS[0], self.ROWS[-1])
        first = self.edad[0] if self.FIRST_AGE is None else self.FIRST_AGE
        if self.ANY_GROUPS:
            return sorted({first, *(a for a in self.edad if a > first)}), _(
                "use edades de menor a mayor"
            )
        runs = [[age for age in every if age >= first] for every in self.GROUPINGS.values()]
        closest = max(runs, key=lambda run: sum(map(eq, run, self.edad)))
        return closest, _("use {}").format("; o ".join(map(_, self.GROUPINGS)))

    def row_rules(self) -> Iterator[Problem]:
        expected, advice = self.expected_ages()
        last = self.edad[-1]
        if self.edad != list(expected[: len(self.edad)]):
            yield self._stray_age(expected, advice)
        elif last < self.LOWEST_OPEN_AGE:
            yield problem(
                ("edad",),
                "grupo-abierto-bajo",
                "el grupo abierto empieza en {age}; use {lowest} o más.",
                age=last,
                lowest=self.LOWEST_OPEN_AGE,
            )
        elif self.ROWS and last < self.ROWS[-1]:
            yield problem(
                ("edad",),
                "faltan-edades",
                "termina en {age}; agregue las edades hasta {last}.",
                age=last,
                last=self.ROWS[-1],
            )

    def _stray_age(self, expected: Sequence[int], advice: str) -> Problem:
        for row, (before, age) in enumerate(pairwise(self.edad), start=1):
            if age <= before:
                return problem(
                    ("edad", row),
                    "edades-desordenadas",
                    "{age} viene después de {before}; ordene las edades de menor a mayor, "
                    "sin repetir.",
                    age=age,
                    before=before,
                )
        row = next(i for i, age in enumerate(self.edad) if i >= len(expected) or age != expected[i])
        where, age = ("edad", row), self.edad[row]
        if row >= len(expected):
            return problem(
                where, "edad-sobrante", "dice {age} y sobra; {advice}.", age=age, advice=advice
            )
        return problem(
            where,
            "edad-inesperada",
            "dice {age} y se esperaba {wanted}; {advice}.",
            age=age,
            wanted=expected[row],
            advice=advice,
        )


class FiveYearGroups(AgeColumns):
    """Closed five-year groups from FIRST to LAST: all of them, or any run if PARTIAL."""

    FIRST: ClassVar[int] = 15
    LAST: ClassVar[int] = 45
    PARTIAL: ClassVar[bool] = False
    IS_OPEN = False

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
            yield problem(
                ("edad",),
                "faltan-edades",
                "termina en {age}; agregue los grupos que faltan hasta {last}-{end}.",
                age=self.edad[-1],
                last=self.LAST,
                end=self.LAST + 4,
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
            yield problem(
                (key, position, "nombre"),
                "nombre-repetido",
                "{name} está repetido; use otro.",
                name=shown(name),
            )
        seen.add(fold(name))


class RoutineInput(Section):
    """The keys that every data file has."""

    formato: Whole = FORMAT_VERSION
    rutina: str = ""
    titulo: Annotated[list[Text], Field(max_length=3), OneOrMany] = Field(default_factory=list)
