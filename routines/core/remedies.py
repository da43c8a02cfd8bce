"""The remedies that several messages share, worded for the command, the API and the screens."""

from routines.core.messages import Keys, Remedy, Setting

_SET = Remedy("usar-valor", "Use {setting}.", "Use {setting}.", "Elija {setting}.")
_GIVE = Remedy(
    "dar-opcion",
    "Indíquelo con --opcion {name}=VALOR.",
    "Indíquelo con options={{'{name}': VALOR}}.",
    "Responda la pregunta {keys}.",
)
_COLUMN = Remedy(
    "elegir-columna",
    "Indique --columna {name}=ENCABEZADO.",
    "Indique columns={{'{name}': ENCABEZADO}}.",
    "Elija la columna de {keys} con las flechas en la vista previa.",
)
_TABLE = Remedy(
    "otra-tabla",
    "Si está en otra tabla, indique --con {name}=TABLA.",
    "Si está en otra tabla, indique with_tables={{'{name}': TABLA}}.",
    "Si está en otra tabla, pulse T en la vista previa.",
)
_SCALE = Remedy(
    "dar-escala",
    "Si no es así, use --escala {name}={factor}.",
    "Si no es así, use scale={{'{name}': {factor}}}.",
    "Si no es así, ponga a {keys} la escala {factor} con la tecla E de la vista previa.",
)
CHOOSE_VALUE = Remedy(
    "elegir-valor", "Elija un valor con --donde.", "Elija un valor con where.", "Elija un valor."
)
CHOOSE_SHEET = Remedy(
    "elegir-hoja",
    "Elija la hoja con --hoja.",
    "Elija la hoja con sheet.",
    "Elija la hoja con F3 en la vista previa.",
)
STATE_DECIMAL = Remedy(
    "dar-decimal",
    "Indique --decimal punto o --decimal coma.",
    "Indique decimal='punto' o decimal='coma'.",
    "Diga cuál es el signo decimal.",
)


def set_key(key: str, value: object) -> Remedy:
    """If `Report.advice` has the same, the viewer names the key that applies it."""
    return _SET(setting=Setting(key, value))


def give_option(key: str) -> Remedy:
    return _GIVE(name=key, keys=Keys(key))


def choose_column(key: str) -> Remedy:
    return _COLUMN(name=key, keys=Keys(key))


def join_table(key: str) -> Remedy:
    return _TABLE(name=key, keys=Keys(key))


def set_scale(key: str, factor: float) -> Remedy:
    return _SCALE(name=key, keys=Keys(key), factor=factor)


USE_PRESENT = set_key("metodo", "actual")
