"""How a study names an earlier step's results, and how a wrong name is refused."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from datafiles.tables.words.matching import nearest
from routines.core.language import N_
from routines.core.messages import Message
from routines.core.problems import InputError, refusal
from routines.core.text import series, shown

MARK = "@"
_MOST_LISTED = 25
_UNKNOWN = {
    "paso-desconocido": N_("no hay un paso anterior que se llame {name}."),
    "clave-desconocida": N_("la clave {name} no existe."),
    "tabla-desconocida": N_("ese paso no da la tabla {name}."),
    "cifra-desconocida": N_("esa tabla no trae {name}."),
    "archivo-desconocido": N_("no existe el archivo {name}."),
    "rutina-desconocida": N_("la rutina {name} no existe."),
    "eleccion-desconocida": N_("ese paso no ofrece {name}."),
}


class Reference(NamedTuple):
    """@PASO.TABLA, or @PASO.TABLA.CLAVE."""

    step: str
    table: str
    key: str = ""

    def __str__(self) -> str:
        return MARK + ".".join(filter(None, self))


def is_reference(value: object) -> bool:
    return isinstance(value, str) and value.strip().startswith(MARK)


def replaced(node: Any, change: Callable[[Any, tuple[str, ...]], Any], keys: Any = ()) -> Any:
    """A copy with each single value changed, given the keys that lead to it."""
    if isinstance(node, dict):
        return {key: replaced(item, change, (*keys, key)) for key, item in node.items()}
    if isinstance(node, list):
        return [replaced(item, change, keys) for item in node]
    return change(node, keys)


def unknown(code: str, name: object, valid: Iterable[str]) -> InputError:
    """Names the nearest valid name, or else all of them if they are few."""
    known = list(dict.fromkeys(valid))
    fault = Message(code, _UNKNOWN[code], name=shown(name))
    if near := nearest(str(name)[:200], known):
        return refusal(code, "{fault} ¿Quiso decir {near}?", fault=fault, near=shown(near))
    if 0 < len(known) <= _MOST_LISTED:
        names = series(map(shown, known), "o")
        return refusal(code, "{fault} Use {names}.", fault=fault, names=names)
    return refusal(code, "{fault} Revise el nombre.", fault=fault)
