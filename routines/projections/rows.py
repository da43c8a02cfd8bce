"""Tables with a row for each entry, such as a social group."""

from routines.core.layouts import ColumnValues, Field, Layout
from routines.core.options import with_options
from routines.core.problems import Document
from routines.models.group_model import (
    E0_KEYS,
    FERTILITY_KEYS,
    MEAN_AGE_KEY,
    MORTALITY_KEYS,
    NUPTIALITY_KEYS,
    SEXES,
)


def records_of(columns: ColumnValues) -> list[Document]:
    rows = (zip(columns, row, strict=True) for row in zip(*columns.values(), strict=True))
    return [{key: value for key, value in row if value not in (None, "")} for row in rows]


def _groups(columns: ColumnValues, options: Document) -> Document:
    return with_options({"grupos": records_of(columns)}, options)


def row_per_group(*more: Field) -> Layout:
    fields = [
        Field("nombre", "text", required=True),
        *(Field(key, "count") for key in ("poblacion", "hombres", "mujeres")),
        *(Field(key) for key in ("masculinidad", *FERTILITY_KEYS, *MORTALITY_KEYS)),
        *(Field(key, heading=f"e0 {sex}") for key, sex in zip(E0_KEYS, SEXES, strict=True)),
        Field(MEAN_AGE_KEY, heading="Edad media fecund."),
        Field("modelo", "text"),
        *more,
    ]
    blank = ("hombres", "mujeres", *NUPTIALITY_KEYS, "control_natal", "mortalidad_infantil")
    template: ColumnValues = {"nombre": ["Grupo 1", "Grupo 2"], **{key: [] for key in blank}}
    return Layout(fields, template=template, document=_groups)
