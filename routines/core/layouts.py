"""What table each routine takes, and where its columns go in a data file."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args

from routines.core.derivations import ColumnValues as ColumnValues
from routines.core.derivations import Derivation
from routines.core.inputs import AgeColumns, Columns, FiveYearGroups, RoutineInput
from routines.core.methods import ADVICE, WithMethod
from routines.core.options import with_options
from routines.core.problems import Document, InputError, KeyPath, lookup, refusal
from routines.core.questions import marks_of, unwrapped
from routines.core.validation import section_at

AGE = "edad"
DATE = "anio"
YEARS_OF_EVENTS = "anios_registro"
"""Unlike `anios_defunciones`, it covers births too."""
_OF_UNKNOWN_AGE = {
    "poblacion": "poblacion_ignorada",
    "defunciones": "defunciones_ignoradas",
    "nacimientos": "nacimientos_ignorados",
}


class Field(NamedTuple):
    key: str
    kind: Literal["number", "count", "text", "age"] = "number"
    heading: str = ""
    """Another name for it, such as the one that a grid shows."""
    required: bool = False
    usual: Sequence[str] = ()
    """Headings that offices give it, besides those that the table reader knows."""

    per: int = 1
    """For a rate, how many people the routine takes it to be per."""

    @property
    def other_names(self) -> str:
        return "|".join([self.heading, *self.usual])


def _under_datos(columns: ColumnValues, options: Document) -> Document:
    return with_options({"datos": columns}, options)


class Aids(NamedTuple):
    """What a layout cannot reach by itself."""

    example: Callable[[str], Document]
    """The shipped data file of that name."""
    lower_bound: Callable[[Any], Any]
    """Of a cell that is an age label; any other cell as it is."""


class Layout(NamedTuple):
    fields: Sequence[Field]
    closed_ages: Sequence[int] | None = None
    """The only groups that it takes; None if it takes every age."""
    template: ColumnValues | None = None
    """The columns of an empty template, with the values that they come with."""
    document: Callable[[ColumnValues, Document], Document] = _under_datos
    unknown_age: Mapping[str, str] = {}
    """For a column, the option that takes its cases of unknown age: its own key, if a total."""
    last_is_open: bool = True
    abridged: Sequence[int] = ()
    """If single years make five-year groups, the finest bounds that it takes under age 5."""
    sources: Sequence[Sequence[str]] = ()
    """Sets of columns of which one is enough, the most basic first. The others are left out."""
    always_read: Collection[str] = ()
    """The columns of `sources` that are of use with any set."""
    is_strict: bool = True
    """False in a grid, which takes as few columns as the user has at hand."""
    settings: Collection[str] = ()
    """The options, such as `sexo` and `anio`, that the table's own labels may set."""
    aided_document: Callable[[ColumnValues, Document, Aids], Document] | None = None
    """In place of `document`, for a table that only amends a shipped example."""
    signed: Collection[str] = ()
    """The counts that may be negative, such as net migrants."""
    at_two_dates: str = ""
    """A measure whose two years make the columns KEY_1 and KEY_2, and set anio_1 and anio_2."""
    groups_rates: bool = True
    """False: single years of anything but counts stay single, even where `abridged` is set."""
    proposed: Document = {}  # noqa: RUF012 (never changed in place)
    """The options that the dialog proposes for an imported table."""
    derivation: Derivation = Derivation()
    years_option: str = ""
    """The option that says how many years of events were added up against one population."""
    rounded_yields: bool = False
    """Whether, of `sources`, a column of rates with too few digits gives way to the next."""
    of_mothers: Collection[str] = ()
    """The columns that are 0 beyond their table's ages, which end with those of childbearing.
    With any, the last group is open only if the ages start at 0."""
    headed_as: Mapping[str, str] = {}
    """For a column of another date, the column whose heading it has in a table of its own."""
    takes_totals: bool = False
    """Whether it also reads a table with no ages, as the single group "0 and over"."""
    by_date: bool = False
    """Whether it reads only totals, and those of each date make its rows."""

    @property
    def by_age(self) -> bool:
        return self.fields[0].kind == "age"

    @property
    def by_sex(self) -> bool:
        """Whether it has a column for each sex."""
        return self.by_age and "hombres" in self.kinds

    def option_of_unknown(self, key: str) -> str:
        """The option that takes a column's cases of unknown age, if any."""
        return self.unknown_age.get(key) or self.unknown_age.get(key.rstrip("_12"), "")

    @property
    def kinds(self) -> dict[str, str]:
        return {field.key: field.kind for field in self.fields}


def _field_of(section: type[Columns], key: str) -> Field:
    info = section.model_fields[key]
    cells = [cell for mark in marks_of(info) for item in get_args(mark) for cell in unwrapped(item)]
    is_text = str in cells and float not in cells
    return Field(
        key,
        "age"
        if key == AGE
        else "count"
        if key in section.COUNTS
        else "text"
        if is_text
        else "number",
        required=info.is_required(),
        usual=section.HEADINGS.get(key, ()),
        per=section.PER.get(key, 1),
    )


def _usual_ages(section: type[AgeColumns]) -> Sequence[int]:
    first, last = section.USUAL_AGES
    every = next(iter(section.GROUPINGS.values()))
    return section.ROWS or [age for age in every if (section.FIRST_AGE or first) <= age <= last]


def layout_of_datos(
    model: type[RoutineInput], *, template: Sequence[str] = (), ages: Sequence[int] = ()
) -> Layout:
    """`template` and `ages` are the columns and rows of an empty table, if not the usual ones."""
    section = section_at(model, ("datos",))
    if not (section and issubclass(section, Columns)):
        raise refusal(
            "rutina-sin-tabla", "Esta rutina no lee una tabla suelta; use un archivo de datos."
        )
    fields = [_field_of(section, key) for key in section.model_fields]
    blank: ColumnValues = {key: [] for key in template or _needed(section, fields) if key != AGE}
    closed = None
    if issubclass(section, FiveYearGroups):
        closed = range(section.FIRST, section.LAST + 1, 5)
    if issubclass(section, AgeColumns):
        blank = {AGE: list(ages or closed or _usual_ages(section)), **blank}
    keys = model.model_fields
    years = next((key for key in ("anios_defunciones", YEARS_OF_EVENTS) if key in keys), "")
    return Layout(
        fields,
        closed,
        blank,
        last_is_open=bool(closed) or getattr(section, "IS_OPEN", True),
        sources=section.SOURCES,
        unknown_age={column: key for column, key in _OF_UNKNOWN_AGE.items() if key in keys},
        settings=[key for key in ("sexo", "anio", years) if key in keys],
        derivation=section.DERIVATION,
        years_option=years,
        proposed=dict(ADVICE) if issubclass(model, WithMethod) else {},
    )


def layout_by_date(*counts: str) -> Layout:
    """For a `datos` whose rows are the dates in `anio`, with these columns of totals."""
    return Layout(
        [Field(AGE, "age", required=True), *(Field(key, "count", required=True) for key in counts)],
        template={key: [] for key in (DATE, *counts)},
        takes_totals=True,
        by_date=True,
    )


def _needed(section: type[Columns], fields: Sequence[Field]) -> list[str]:
    basic = section.SOURCES[0] if section.SOURCES else ()
    return [field.key for field in fields if field.required or field.key in basic]


def check_ages(model: type[RoutineInput], document: Document) -> None:
    """Refuses groups that the routine does not take, which a grid would show under other labels."""
    section, ages = section_at(model, ("datos",)), lookup(document, ("datos", AGE))
    if not (section and issubclass(section, AgeColumns) and isinstance(ages, list) and ages):
        return
    if all(isinstance(age, int) for age in ages):
        problems = section.model_construct(edad=ages).row_rules()
        if of_a_row := [problem.under("datos") for problem in problems if cell_of(problem.path)]:
            raise InputError(of_a_row, document)


def cell_of(path: KeyPath) -> tuple[str, int] | None:
    """The column and row that a problem's path points to, if it points to a cell."""
    for first, second in zip(path[-2:], path[-1:-3:-1], strict=True):
        if isinstance(first, str) and isinstance(second, int):
            return first, second
    return None
