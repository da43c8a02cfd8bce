"""The tables that start a projection: a row for each group, or areas by age and sex."""

from collections.abc import Sequence

from routines.chains import projection_starts
from routines.core.language import N_
from routines.core.layouts import AGE, ColumnValues, Field, Layout
from routines.core.messages import Remedy, code_of
from routines.core.methods import ADVICE, PRESENT
from routines.core.options import plain_keys, with_options
from routines.core.problems import Document, InputError, refusal
from routines.core.routine import Gathering
from routines.core.text import plain_choice, shown
from routines.models.group_model import INFANT_KEYS, MOST_GROUPS, SEXES
from routines.projections.projection.groups import Group
from routines.projections.projection.inputs import Input
from routines.projections.projection.links import SHARED
from routines.projections.rows import records_of, row_per_group

_FEWER_AREAS = Remedy(
    "menos-areas",
    "Elija una parte con --donde, o proyecte cada una por separado con --por.",
    "Elija una parte con where, o proyecte cada una por separado con process_areas.",
    "Elija una parte, o proyecte cada una por separado al procesar varias áreas.",
)


def _with_shared(groups: list[Document], options: Document) -> Document:
    """A group's key, given as an option, goes to every group."""
    group_keys = set(Group.model_fields) - set(Input.model_fields)
    options = {
        f"{SHARED}.{key}" if key.split(".")[0] in group_keys else key: value
        for key, value in plain_keys(options).items()
    }
    return with_options({"grupos": groups}, options)


def rows() -> Layout:
    infants = (Field(key, heading=f"1q0 {s}") for key, s in zip(INFANT_KEYS, SEXES, strict=True))
    layout = row_per_group(Field("migracion_neta", "count"), *infants)
    return layout._replace(document=lambda found, options: _with_shared(records_of(found), options))


def _check_people(columns: ColumnValues) -> None:
    for sex in SEXES:
        if sex not in columns:
            raise refusal(
                "falta-un-sexo", "no hay {sex}; la proyección pide los dos sexos.", sex=sex
            )
        for age, count in zip(columns[AGE], columns[sex], strict=True):
            if not isinstance(count, int | float) or not count >= 0:
                template = (
                    N_("{sex} de edad {age}: falta el dato; escriba 0 o más personas.")
                    if count is None
                    else N_("{sex} de edad {age}: {count} no sirve; escriba 0 o más personas.")
                )
                raise refusal("poblacion-no-valida", template, sex=sex, age=age, count=shown(count))


def _people(name: str, columns: ColumnValues) -> Document:
    try:
        _check_people(columns)
        return projection_starts.five_year_people(columns[AGE], *(columns[sex] for sex in SEXES))
    except InputError as error:
        fault = error.problems[0].message
        raise refusal(code_of(fault), "{area}: {fault}", area=shown(name), fault=fault) from None


def _gathered(areas: Sequence[tuple[str, ColumnValues]], options: Document) -> Document:
    if len(areas) > MOST_GROUPS:
        raise refusal(
            "demasiadas-areas",
            "son {count} áreas y una proyección admite {most_groups} grupos.",
            _FEWER_AREAS,
            count=len(areas),
            most_groups=MOST_GROUPS,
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
