"""A table of cards, laid over the basic cohort."""

from routines.core.language import N_
from routines.core.layouts import AGE, Aids, ColumnValues, Field, Layout
from routines.core.options import with_options
from routines.core.problems import Document, refusal
from routines.core.text import shown
from routines.core.validation import section_at
from routines.projections.repsim.cards import Card, card_columns
from routines.projections.repsim.inputs import CARD_NAMES, Input, card_key
from routines.projections.rows import records_of


def _cards(columns: ColumnValues, options: Document, aids: Aids) -> Document:
    """The cards in the table replace those of the basic cohort, or of the one that plans."""
    options = dict(options)
    number = options.pop("tarjeta", None)
    by_card: dict[int, list[Document]] = {}
    for row in records_of(columns):
        number = row.pop("tarjeta", number)
        if not isinstance(number, int | float) or number not in CARD_NAMES:
            template = (
                N_("tarjeta: falta; ponga su número (400, 500...) en esa columna.")
                if number is None
                else N_(
                    "tarjeta: {number} no existe; ponga su número (400, 500...) en esa columna."
                )
            )
            raise refusal("tarjeta-desconocida", template, number=shown(number))
        by_card.setdefault(int(number), []).append(row)
    plans = max(by_card) > 3400
    document = aids.example("COHORTPF.RSD" if plans else "COHORTE.RSD")
    column_keys = _card_columns()
    for number, rows in by_card.items():
        key = card_key(number)
        settings = {k: v for k, v in document.get(key, {}).items() if k not in column_keys}
        keys = dict.fromkeys(key for row in rows for key in row)
        document[key] = settings | {k: [aids.lower_bound(row.get(k)) for row in rows] for k in keys}
    cohort = "DE PLANIFICACIÓN FAMILIAR" if plans else "BÁSICA"
    document["titulo"] = [f"COHORTE {cohort}, CON TARJETAS CAMBIADAS", " ".join(map(str, by_card))]
    return with_options(document, options)


def _card_columns() -> list[str]:
    sections = (section_at(Input, (card_key(n),)) for n in CARD_NAMES)
    cards = (section for section in sections if section and issubclass(section, Card))
    return list(dict.fromkeys(key for card in cards for key in card_columns(card)))


def layout() -> Layout:
    template: ColumnValues = {"tarjeta": [400] * 10, AGE: [*range(0, 50, 5)], "probabilidad": []}
    fields = [Field(key) for key in ("tarjeta", *_card_columns())]
    return Layout(fields, template=template, aided_document=_cards)
