"""The grid and the settings of each REPSIM-B card, drawn from the card's own class."""

from routines.core.problems import lookup
from routines.core.validation import section_at
from routines.projections.repsim import cards
from routines.projections.repsim.cards import card_columns
from routines.projections.repsim.inputs import ALLOWED_BY_PATTERN, CARD_NAMES, Input, card_key
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.grid_step import as_list
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER, NUMBERS, WHOLE

_FIVE_YEARS = "Probabilidad en cinco años, desde la edad de la fila."
_CUMULATIVE = "Probabilidad acumulada hasta cada mes: no baja, y termina en 1."
_STEPS = (
    "Cada fila vale desde su valor hasta el de la siguiente; la primera y la última son abiertas."
)
_BY_UNION = f"{_FIVE_YEARS} Una columna por orden de la unión; la última sirve para las siguientes."
_POINTS = "Puntos de 15 a 50 años, unidos por rectas."
_HELP = {
    400: _FIVE_YEARS,
    500: f"{_FIVE_YEARS} La última fila sigue valiendo en las edades mayores.",
    600: "Probabilidad de que una soltera se una en cada año de edad.",
    700: f"Meses que el esposo le lleva, según la edad de ella al unirse. {_STEPS}",
    800: "Probabilidad de que una mujer fértil quede estéril en cada año de edad.",
    900: f"Probabilidad mensual de toda mujer, aun sin unión o embarazada. {_STEPS}",
    1000: _BY_UNION,
    1400: _FIVE_YEARS,
    1500: _BY_UNION,
    2200: f"Probabilidad de que un embarazo se pierda. {_POINTS}",
    2300: f"Probabilidad de que se intente interrumpir un embarazo. {_STEPS}",
    2600: (
        "Tabla de vida de ambos sexos: probabilidad de morir desde las edades 0, 1, 5, 10... "
        "Basta la de 0: las que falten salen de las tarjetas 400 y 500; en una variante, 4q1 "
        "queda como en la base."
    ),
    2800: f"Probabilidad mensual de concebir, de hasta cinco grupos de mujeres. {_POINTS}",
    3300: (
        "Factor que multiplica la fecundabilidad, según los meses que faltan para la esterilidad."
    ),
    3400: "Porcentaje de mujeres que desea cada número de hijos vivos; suman 100.",
    3600: (
        "Probabilidad de empezar: mensual en desarrollo; en cada unión o nacimiento, si no. "
        f"{_STEPS}"
    ),
    3800: f"Parte de la fecundabilidad que el método evita. {_STEPS}",
    3900: (
        f"{_CUMULATIVE} Una columna por clase de mujeres. El mes 0 es la pérdida inmediata, sin "
        "protección. Para toda la vida, ponga el mes 420."
    ),
    4000: f"Probabilidad mensual de volver a usar, en el patrón en desarrollo. {_STEPS}",
    4100: f"Probabilidad de dejar el método cuando muere un hijo, según el nuevo GAP. {_STEPS}",
    4200: "Porcentaje de mujeres que prefiere cada intervalo entre nacimientos; suman 100.",
}
_DEPENDENCES = {
    "edad": "la edad",
    "paridez": "la paridez",
    "gap": "el GAP (hijos deseados menos hijos vivos)",
    "intervalo": "los meses desde el último nacimiento, o desde la unión",
    "meses": "los meses desde que hay anticonceptivos",
}
_ALLOWED = {4000: ("gap", "intervalo"), 4100: ("gap",)}


def is_refused(number: int, pattern: Answers) -> bool:
    return number == 4000 and pattern.choice("patron", "en-desarrollo") == "desarrollado"


def _refusals(number: int, pattern: Answers) -> dict[str, str]:
    """What the family planning pattern does not let this card depend on."""
    name = pattern.choice("patron", "en-desarrollo")
    allowed = ALLOWED_BY_PATTERN.get(name, {}).get(number, tuple(_DEPENDENCES))
    return {
        key: "El patrón de la tarjeta 3500 no lo admite."
        for key in _DEPENDENCES
        if key not in allowed
    }


def value_keys(card: object, number: int) -> list[str]:
    """The columns that the card has, besides the one that names its rows."""
    shape = section_at(Input, (card_key(number),))
    if shape is None or not issubclass(shape, cards.Card):
        return []
    return [k for k in card_columns(shape) if k not in shape.ROW_KEYS and lookup(card, (k,))]


def is_empty(card: object, number: int) -> bool:
    """Card 3500 has no grid, and every answer of its own has a default."""
    columns = (as_list(lookup(card, (key,))) for key in value_keys(card, number))
    return number != 3500 and all(value is None for column in columns for value in column)


def _availability(card: Answers) -> Step:
    help = "El mes 1 es el de los 15 años; en una cohorte de matrimonios, el de la unión."
    return Ask(
        card.path("mes_disponible"),
        "Mes de disponibilidad",
        help,
        WHOLE,
        default=1,
        label="Disponible desde",
    )


def _pattern(card: Answers) -> list[Step]:
    developed = card.choice("patron", "en-desarrollo") == "desarrollado"
    methods = {
        1: "espaciamiento contado desde la primera unión",
        2: "espaciamiento contado desde el último nacimiento",
        3: "la duración de la tarjeta 3900",
    }
    if not developed:
        methods = {1: methods[3], 2: "la menor entre esa y el espaciamiento preferido"}
    return [
        BriefChoice(
            card.path("patron"),
            "Patrón de planificación familiar",
            {"desarrollado": "países desarrollados", "en-desarrollo": "países en desarrollo"},
            "En el patrón desarrollado se decide al unirse y tras cada nacimiento, y quien empezó "
            "sigue planificando. En el otro se puede entrar, salir y volver en cualquier mes.",
            default="en-desarrollo",
            label="Patrón",
            brief=("desarrollado", "en desarrollo"),
        ),
        Choice(
            card.path("metodo"),
            "Duración de la práctica",
            methods,
            "Los métodos con espaciamiento piden la tarjeta 4200.",
            default=1,
            label="Duración",
        ),
        _availability(card),
    ]


def _settings(card: Answers, shape: type[cards.Card], pattern: Answers) -> list[Step]:
    if shape is cards.Sterility:
        return [
            Ask(
                card.path("antes_de_15"),
                "Proporción estéril antes de los 15 años",
                "De 0 a 1.",
                default=0,
                label="Estériles a los 15",
            )
        ]
    if shape is cards.Fecundability:
        prompt = "Porcentaje de mujeres en cada grupo, separados por espacios"
        return [
            Ask(
                card.path("porcentajes"),
                prompt,
                "Uno por columna; suman 100.",
                NUMBERS,
                default=[100],
                label="Porcentajes",
            )
        ]
    if shape is cards.Practice:
        help = "Con la edad, 15 25 30 35 son cuatro clases: menos de 25, 25-29, 30-34, y 35 y más."
        options = {key: _DEPENDENCES[key] for key in ("edad", "gap", "paridez")}
        return [
            Choice(
                card.path("segun"),
                "Las columnas van según",
                options,
                help,
                default="edad",
                refusals=_refusals(3900, pattern),
                label="Columnas según",
            ),
            Ask(
                card.path("clases"),
                "Valor en que empieza cada clase, separados por espacios",
                help,
                NUMBERS,
                default=[0],
                label="Clases",
            ),
        ]
    return [_availability(card)] if shape in (cards.Control, cards.Sterilisation) else []


def card_steps(card: Answers, number: int, pattern: Answers) -> list[Step]:
    shape = section_at(Input, (card_key(number),))
    if shape is None or not issubclass(shape, cards.Card):
        return _pattern(card)
    title, help = f"TARJETA {number}: {CARD_NAMES[number]}", _HELP.get(number, _CUMULATIVE)
    row_keys = _ALLOWED.get(number, shape.ROW_KEYS)
    refused = _refusals(number, pattern)
    by = card.recall("_segun", card.first_given(*sorted(row_keys, key=refused.__contains__)))
    columns = [
        GridColumn(
            key,
            key.replace("_", " ").capitalize().replace("Gap", "GAP").replace("Union", "Unión"),
            WHOLE if key == by else NUMBER,
            optional=key != by and not shape.model_fields[key].is_required(),
        )
        for key in card_columns(shape)
        if key == by or key not in shape.ROW_KEYS
    ]

    def keep_rows(chosen: str) -> None:
        card.put(chosen, card.get(by))

    return [
        Choice(
            card.path("_segun"),
            title,
            {key: _DEPENDENCES.get(key, key) for key in row_keys},
            help,
            heading="Si depende de",
            refusals=refused,
            then=keep_rows,
            when=len(row_keys) > 1,
            label="Depende de",
        ),
        ColumnGrid(
            card.prefix,
            title,
            columns,
            help,
            alone=True,
            keeps=shape.NOT_COLUMNS,
            label=f"Tarjeta {number}",
        ),
        *_settings(card, shape, pattern),
    ]
