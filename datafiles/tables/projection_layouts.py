"""The tables of the routines whose data file has no [datos]."""

from collections.abc import Callable
from typing import Any

from datafiles import shipped
from datafiles.stored import documents
from datafiles.tables import ages
from datafiles.tables.layouts import AGE, ColumnValues, Field, Layout
from routines.core.problems import Document, InputError
from routines.core.text import shown
from routines.core.validation import section_at
from routines.models.group_model import FERTILITY_KEYS, MORTALITY_KEYS, NUPTIALITY_KEYS
from routines.models.life_tables import ABRIDGED_AGES
from routines.projections.repsim import inputs as repsim
from routines.projections.repsim.cards import Card

_SEGMENT_KEYS = ("sexo", "pais", "comentarios", "anio_inicial", "esperanzas", "mortalidad_infantil")


def _records(columns: ColumnValues) -> list[Document]:
    rows = (zip(columns, row, strict=True) for row in zip(*columns.values(), strict=True))
    return [{key: value for key, value in row if value not in (None, "")} for row in rows]


def _groups(columns: ColumnValues, options: Document) -> Document:
    return documents.with_options({"grupos": _records(columns)}, options)


def _row_per_group(*more: Field) -> Layout:
    fields = [
        Field("nombre", "text", required=True),
        *(Field(key, "count") for key in ("poblacion", "hombres", "mujeres")),
        *(Field(key) for key in ("masculinidad", *FERTILITY_KEYS, *MORTALITY_KEYS)),
        Field("modelo", "text"),
        *more,
    ]
    blank = ("hombres", "mujeres", *NUPTIALITY_KEYS, "control_natal", "mortalidad_infantil")
    template: ColumnValues = {"nombre": ["Grupo 1", "Grupo 2"], **{key: [] for key in blank}}
    return Layout(fields, template=template, document=_groups)


def _segment(columns: ColumnValues, options: Document) -> Document:
    """The table gives one segment's q; options give the rest of the segment."""
    if columns[AGE][:17] != ABRIDGED_AGES[:17]:
        raise InputError("las edades deben ser 0, 1, 5, 10... hasta 75; corrija esa columna.")
    segment: Document = {"inicial": {"qx": columns["qx"][:17]}}
    if "qx_final" in columns:
        segment["limite"] = {"qx": columns["qx_final"][:17]}
    own = {*_SEGMENT_KEYS, "inicial", "limite"}
    inner = {k: v for k, v in options.items() if documents.plain_key(k).split(".")[0] in own}
    outer = {key: value for key, value in options.items() if key not in inner}
    return documents.with_options({"tramos": [documents.with_options(segment, inner)]}, outer)


def _probabilities() -> Layout:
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


def lower_bound(cell: Any) -> Any:
    """15 for "15-19" and 5 for "5 y más"; anything else as it is."""
    label = ages.parse(cell) if isinstance(cell, str) else None
    return label.first if isinstance(label, ages.Span) else cell


def _cards(columns: ColumnValues, options: Document) -> Document:
    """The cards in the table replace those of the basic cohort."""
    options = dict(options)
    number = options.pop("tarjeta", None)
    by_card: dict[int, list[Document]] = {}
    for row in _records(columns):
        number = row.pop("tarjeta", number)
        if not isinstance(number, int | float) or number not in repsim.CARD_NAMES:
            found = "falta" if number is None else f"{shown(number)} no existe"
            raise InputError(f"tarjeta: {found}; ponga su número (400, 500...) en esa columna.")
        by_card.setdefault(int(number), []).append(row)
    name = "COHORTPF.RSD" if max(by_card) > 3400 else "COHORTE.RSD"
    document, _ = documents.read(shipped.example(name))
    column_keys = _card_columns()
    for number, rows in by_card.items():
        key = repsim.card_key(number)
        settings = {k: v for k, v in document.get(key, {}).items() if k not in column_keys}
        keys = dict.fromkeys(key for row in rows for key in row)
        document[key] = settings | {k: [lower_bound(row.get(k)) for row in rows] for k in keys}
    document["titulo"] = ["COHORTE BÁSICA, CON TARJETAS CAMBIADAS", " ".join(map(str, by_card))]
    return documents.with_options(document, options)


def card_columns(card: type[Card]) -> list[str]:
    lists = (key for key, info in card.model_fields.items() if "list" in str(info.annotation))
    return [key for key in lists if key not in card.NOT_COLUMNS]


def _card_columns() -> list[str]:
    sections = (section_at(repsim.Input, (repsim.card_key(n),)) for n in repsim.CARD_NAMES)
    cards = (section for section in sections if section and issubclass(section, Card))
    return list(dict.fromkeys(key for card in cards for key in card_columns(card)))


def _card_rows() -> Layout:
    template: ColumnValues = {"tarjeta": [400] * 10, AGE: [*range(0, 50, 5)], "probabilidad": []}
    fields = [Field(key) for key in ("tarjeta", *_card_columns())]
    return Layout(fields, template=template, document=_cards)


LAYOUTS: dict[str, Callable[[], Layout]] = {
    "grupos-sociales": _row_per_group,
    "proyeccion": lambda: _row_per_group(Field("migracion_neta", "count")),
    "proyeccion-mortalidad": _probabilities,
    "repsim": _card_rows,
}
