"""What table each routine takes, and where its columns go in a data file."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, Literal, NamedTuple

from datafiles.entries import Entry
from datafiles.stored.documents import with_options
from datafiles.tables.choices import AGE as AGE
from routines.core.inputs import AgeColumns, FiveYearGroups
from routines.core.problems import Document, InputError, KeyPath, lookup
from routines.core.validation import section_at

ColumnValues = dict[str, list[Any]]


class Field(NamedTuple):
    key: str
    kind: Literal["number", "count", "text", "age"] = "number"
    heading: str = ""
    """Another name for it, such as the one that a grid shows."""
    required: bool = False


def _under_datos(columns: ColumnValues, options: Document) -> Document:
    return with_options({"datos": columns}, options)


class Layout(NamedTuple):
    fields: Sequence[Field]
    closed_ages: Sequence[int] | None = None
    """The only groups that it takes; None if it takes every age."""
    template: ColumnValues | None = None
    """The columns of an empty template, with the values that they come with."""
    document: Callable[[ColumnValues, Document], Document] = _under_datos
    prorates_unknown: bool = False
    last_is_open: bool = True
    abridged: Sequence[int] = ()
    """If single years make five-year groups, the finest bounds that it takes under age 5."""
    sources: Sequence[Sequence[str]] = ()
    """Sets of columns of which one is enough, the most basic first. The others are left out."""
    is_strict: bool = True
    """False in a grid, which takes as few columns as the user has at hand."""
    settings: Collection[str] = ()
    """The options, such as `sexo` and `anio`, that the table's own labels may set."""

    @property
    def by_age(self) -> bool:
        return self.fields[0].kind == "age"

    @property
    def by_sex(self) -> bool:
        """Whether it has a column for each sex."""
        return self.by_age and "hombres" in self.kinds

    @property
    def kinds(self) -> dict[str, str]:
        return {field.key: field.kind for field in self.fields}


PARTS_OF_TOTAL = (
    ("hombres", "mujeres"),
    ("no_huerfanos", "huerfanos"),
    ("no_viudas", "viudas"),
    ("no_viudos", "viudos"),
)
"""Columns that a Total column must be the sum of."""
_SOURCES = {
    "tabla-mortalidad": (("poblacion", "defunciones"), ("mx",), ("qx",)),
    "mortalidad-infantil": (("nacidos_vivos", "sobrevivientes"), ("proporcion_fallecidos",)),
}
_TEMPLATE_COLUMNS = {
    "sexo-edad": ("hombres", "mujeres"),
    "tabla-mortalidad": ("poblacion", "defunciones"),
    "mortalidad-infantil": ("mujeres", "nacidos_vivos", "sobrevivientes"),
}


def layout_of(entry: Entry) -> Layout:
    section = section_at(entry.routine.Input, ("datos",))
    if section is None or not issubclass(section, AgeColumns):
        from datafiles.tables.projection_layouts import LAYOUTS

        return LAYOUTS[entry.name]()
    fields = [
        Field(
            key,
            "age" if key == AGE else "count" if key in section.COUNTS else "number",
            required=info.is_required(),
        )
        for key, info in section.model_fields.items()
    ]
    closed = None
    if issubclass(section, FiveYearGroups):
        closed = range(section.FIRST, section.LAST + 1, 5)
    infants = [0, 1] if entry.name == "tabla-mortalidad" else [0]
    blank = _TEMPLATE_COLUMNS.get(entry.name) or [f.key for f in fields[1:] if f.required]
    template = {AGE: list(closed or [*infants, *range(5, 81, 5)]), **{key: [] for key in blank}}
    of_deaths = "defunciones" in section.model_fields
    return Layout(
        fields,
        closed,
        template,
        prorates_unknown=of_deaths,
        abridged=range(5) if of_deaths else (),
        sources=_SOURCES.get(entry.name, ()),
        settings={"sexo", "anio", "anios_defunciones"} & set(entry.routine.Input.model_fields),
    )


def check_ages(entry: Entry, document: Document) -> None:
    """Refuses groups that the routine does not take, which a grid would show under other labels."""
    section, ages = section_at(entry.routine.Input, ("datos",)), lookup(document, ("datos", AGE))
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
