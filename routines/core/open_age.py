"""The key `edad_abierta`, which adds up a table's counts from an age."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import fsum
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, ValidationError, field_serializer, model_validator

from routines.core.inputs import OLDEST_AGE, AgeColumns, RoutineInput, Whole
from routines.core.messages import Keys, Message, Remedy
from routines.core.problems import Document, InputError, KeyPath, Problem, lookup, problem
from routines.core.text import series
from routines.core.validation import section_at

KEY = "edad_abierta"
OLD_AGE = 70
_ADD_UP = Remedy(
    "sumar-edades",
    "O sume desde los {age} años, con edad_abierta = {age}.",
    "O sume desde los {age} años, con edad_abierta = {age}.",
    "O sume desde los {age} años en «Sumar desde».",
)


def too_low(age: int, lowest: int) -> str:
    return Message(
        "edad-abierta-baja",
        "{age} es muy baja para esta rutina; use {lowest} o más.",
        age=age,
        lowest=lowest,
    )


def _last_peopled(ages: Sequence[int], columns: Sequence[Sequence[float]]) -> int:
    usable = []
    for counts in columns:
        peopled = {age // 5 * 5 for age, count in zip(ages, counts, strict=True) if count}
        empty = {age // 5 * 5 for age in ages} - peopled
        usable.append(min(empty | {max(peopled, default=0)}))
    return min(usable)


def empty_group(path: KeyPath, ages: Sequence[int], columns: Sequence[Sequence[float]]) -> Problem:
    """For a five-year group without people: proposes the key, if only old ones are empty."""
    age = _last_peopled(ages, columns)
    remedy = _ADD_UP(age=age) if age >= OLD_AGE else None
    return problem(
        path,
        "grupo-vacio",
        "vale 0, y cada grupo quinquenal necesita población; corrija la cifra.",
        remedy,
    )


def _are_ordered_ages(ages: object) -> bool:
    return (
        isinstance(ages, list)
        and bool(ages)
        and all(type(age) in (int, float) and age in range(OLDEST_AGE + 1) for age in ages)
        and all(younger < older for younger, older in pairwise(ages))
    )


def _can_be_added(values: object, rows: int, signed: bool) -> bool:
    lowest = -1e15 if signed else 0
    return (
        isinstance(values, list)
        and len(values) == rows
        and all(isinstance(v, int | float) and not isinstance(v, bool) for v in values)
        and all(lowest <= value <= 1e15 for value in values)
    )


class WithOpenAge(RoutineInput):
    """`datos` holds the sums, which every rule sees. A dump gives back the rows as they came."""

    LOWEST_OPEN_AGE: ClassVar[int] = 5
    SIGNED: ClassVar[tuple[str, ...]] = ()
    """The columns of counts that may be negative."""

    edad_abierta: Annotated[Whole, Field(ge=0, le=OLDEST_AGE)] | None = None
    _rows_given: Document = {}  # noqa: RUF012 - pydantic copies it

    def open_age_note(self) -> list[str]:
        if self.edad_abierta is None:
            return []
        return [
            Message(
                "edades-sumadas",
                "Los datos se sumaron desde los {age} años ({key:edad_abierta}).",
                age=self.edad_abierta,
            )
        ]

    def opened_at(self, age: int) -> Self | None:
        """The same input added up from another age, if that is valid."""
        try:
            return self.model_validate(self.model_dump(exclude_unset=True) | {KEY: age})
        except ValidationError:
            return None

    @classmethod
    def _refusal(cls, age: int, ages: Sequence[int], not_counts: Sequence[str]) -> str:
        if not_counts:
            return Message(
                "columna-no-sumable",
                "dice {age}, pero solo se suman personas o defunciones y los datos traen {keys}; "
                "quite la clave.",
                age=age,
                keys=Keys(not_counts),
            )
        lowest = max(cls.LOWEST_OPEN_AGE, int(ages[0]) // 5 * 5 + 5)
        if age < lowest:
            return too_low(age, lowest)
        if age not in ages:
            usable = [int(start) for start in ages if start >= lowest]
            nearest = [*[a for a in usable if a < age][-1:], *[a for a in usable if a > age][:1]]
            code = "edad-abierta-sin-grupo"
            if not nearest:
                return Message(code, "ningún grupo empieza en {age}; quite la clave.", age=age)
            return Message(
                code,
                "ningún grupo empieza en {age}; use {ages}.",
                age=age,
                ages=series(nearest, "o"),
            )
        return ""

    @classmethod
    def _added_up(cls, document: object) -> Document | None:
        """The new `datos`. None leaves faulty data whole, to be refused on their own rows."""
        age, ages = lookup(document, (KEY,)), lookup(document, ("datos", "edad"))
        if type(age) not in (int, float) or age not in range(OLDEST_AGE + 1):
            return None
        if not _are_ordered_ages(ages):
            return None
        section = section_at(cls, ("datos",))
        assert section and issubclass(section, AgeColumns)
        columns = {k: v for k, v in lookup(document, ("datos",)).items() if v is not None}
        del columns["edad"]
        not_counts = [k for k in columns if k in section.model_fields and k not in section.COUNTS]
        if refusal := cls._refusal(int(age), ages, not_counts):
            raise InputError(Problem((KEY,), refusal))
        if not all(_can_be_added(v, len(ages), k in cls.SIGNED) for k, v in columns.items()):
            return None
        row = ages.index(age)
        sums = {key: [*values[:row], fsum(values[row:])] for key, values in columns.items()}
        return {"edad": ages[: row + 1], **sums}

    @model_validator(mode="wrap")
    @classmethod
    def _add_up(cls, document: Any, check: Callable[[Any], Self]) -> Self:
        sums = cls._added_up(document)
        data = check(document | {"datos": sums} if sums else document)
        fields = data.__dict__
        if sums:
            data._rows_given = {key: list(document["datos"][key]) for key in sums}
        elif data.edad_abierta not in (None, fields["datos"].edad[-1]):
            raise InputError(
                problem(
                    ("datos", "edad"), "edades-con-comillas", "escriba las edades sin comillas."
                )
            )
        fields[KEY] = fields.pop(KEY)  # exports list it after the keys that they always had
        return data

    @field_serializer("datos", mode="wrap", check_fields=False)
    def _rows_as_given(self, columns: Any, dump: Callable[[Any], Document]) -> Document:
        return dump(columns) | self._rows_given
