"""The tables that start a projection: a row for each group, or areas by age and sex."""

from collections.abc import Sequence

from routines.chains import projection_starts
from routines.core.layouts import AGE, ColumnValues, Field, Layout
from routines.core.methods import ADVICE, PRESENT
from routines.core.options import plain_keys, with_options
from routines.core.problems import Document, InputError
from routines.core.routine import Gathering
from routines.core.text import plain_choice, shown
from routines.models.group_model import INFANT_KEYS, MOST_GROUPS, SEXES
from routines.projections.projection.inputs import Group, Input
from routines.projections.projection.links import SHARED
from routines.projections.rows import records_of, row_per_group


def _with_shared(groups: list[Document], options: Document) -> Document:
    """A group's key, given as an option, goes to every group."""
    own = set(Group.model_fields) - set(Input.model_fields)
    options = {
        f"{SHARED}.{key}" if key.split(".")[0] in own else key: value
        for key, value in plain_keys(options).items()
    }
    return with_options({"grupos": groups}, options)


def rows() -> Layout:
    infants = (Field(key, heading=f"1q0 {s}") for key, s in zip(INFANT_KEYS, SEXES, strict=True))
    layout = row_per_group(Field("migracion_neta", "count"), *infants)
    return layout._replace(document=lambda found, options: _with_shared(records_of(found), options))


def _people(name: str, columns: ColumnValues) -> Document:
    try:
        for sex in SEXES:
            if sex not in columns:
                raise InputError(f"no hay {sex}; la proyección pide los dos sexos.")
            for age, count in zip(columns[AGE], columns[sex], strict=True):
                if not isinstance(count, int | float) or not count >= 0:
                    what = "falta el dato" if count is None else f"{shown(count)} no sirve"
                    raise InputError(f"{sex} de edad {age}: {what}; escriba 0 o más personas.")
        return projection_starts.five_year_people(columns[AGE], *(columns[sex] for sex in SEXES))
    except InputError as error:
        raise InputError(f"{shown(name)}: {error}") from None


def _gathered(areas: Sequence[tuple[str, ColumnValues]], options: Document) -> Document:
    if len(areas) > MOST_GROUPS:
        raise InputError(
            f"son {len(areas)} áreas y una proyección admite {MOST_GROUPS} grupos; elija una parte "
            "con --donde, o proyecte cada una por separado con --por."
        )
    options = ADVICE | plain_keys(options)
    if isinstance(year := options.pop("anio", None), int):
        options.setdefault("anio_inicial", year)
    groups = []
    for name, columns in areas:
        people = _people(name, columns)
        if plain_choice(options["metodo"]) != PRESENT:
            people = projection_starts.for_older_methods(people)
        groups.append({"nombre": name or "Población", **people})
    return _with_shared(groups, options)


AREAS = Gathering(
    Layout(
        [Field(AGE, "age", required=True), *(Field(s, "count", required=True) for s in SEXES)],
        document=lambda columns, options: _gathered([("Población", columns)], options),
        settings=("anio",),
    ),
    _gathered,
)
