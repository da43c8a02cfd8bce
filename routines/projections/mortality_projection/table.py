"""A table of q as one segment."""

from routines.core.language import N_
from routines.core.layouts import AGE, ColumnValues, Field, Layout
from routines.core.options import plain_key, with_options
from routines.core.problems import Document, refusal
from routines.models.life_tables import ABRIDGED_AGES

_SEGMENT_KEYS = ("sexo", "pais", "comentarios", "anio_inicial", "esperanzas", "mortalidad_infantil")


def _segment(columns: ColumnValues, options: Document) -> Document:
    """The table gives one segment's q; options give the rest of the segment."""
    if columns[AGE][:17] != ABRIDGED_AGES[:17]:
        template = N_("las edades deben ser 0, 1, 5, 10... hasta 75; corrija esa columna.")
        raise refusal("edades-no-abreviadas", template)
    segment: Document = {"inicial": {"qx": columns["qx"][:17]}}
    if "qx_final" in columns:
        segment["limite"] = {"qx": columns["qx_final"][:17]}
    segment_keys = {*_SEGMENT_KEYS, "inicial", "limite"}
    inner = {k: v for k, v in options.items() if plain_key(k).split(".")[0] in segment_keys}
    outer = {key: value for key, value in options.items() if key not in inner}
    return with_options({"tramos": [with_options(segment, inner)]}, outer)


def layout() -> Layout:
    fields = [Field(AGE, "age", required=True), Field("qx", required=True), Field("qx_final")]
    template: ColumnValues = {AGE: ABRIDGED_AGES[:17], "qx": [], "qx_final": []}
    return Layout(
        fields,
        template=template,
        document=_segment,
        last_is_open=False,
        abridged=(0, 1),
        settings=("sexo",),
    )
