"""Keys as users spell them, and options laid over a document."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from routines.core.messages import Message
from routines.core.problems import Document, InputError, Problem, problem, refusal, store
from routines.core.text import MOST_BITS, fold, shown

_KEY_SPELLINGS = {"ano": "anio", "anos": "anios"}
_NAMED_BY_USERS = re.compile(r"(?:opciones\.)?(?:causas(?:_\w+)?|escolar|omision|crecimiento)")
"""The sections whose keys are the user's own names, which are kept as written."""
DEEPEST = 20
"""Levels of keys and lists; no routine has half as many."""
TOO_LONG = Message("numero-largo", "hay un número de más de 300 cifras; corríjalo.")
TOO_DEEP = Message(
    "demasiados-niveles",
    "hay más de {most} niveles de claves o listas; quite los que sobran.",
    most=DEEPEST,
)


@lru_cache(maxsize=4096)
def plain_key(key: str) -> str:
    words = re.split(r"[\s_-]+", fold(key))
    return "_".join(_KEY_SPELLINGS.get(word, word) for word in words)


def key_in(section: Sequence[str | int], key: str) -> str:
    """As a document holds it under that path. A dotted key goes through its own section."""
    if _is_named_by_users(section):
        return key
    head, dot, name = key.partition(".")
    is_name = dot and _is_named_by_users((*section, plain_key(head)))
    return f"{plain_key(head)}.{name}" if is_name else plain_key(key)


def _is_named_by_users(section: Sequence[str | int]) -> bool:
    return bool(_NAMED_BY_USERS.fullmatch(".".join(map(str, section[-2:]))))


def plain_keys(node: Any, path: tuple[str | int, ...] = ()) -> Any:
    """A copy whose keys are in lower case and without accents. Refuses what no routine can hold."""
    if len(path) > DEEPEST:
        raise InputError(Problem(path[:1], TOO_DEEP))
    if isinstance(node, int) and node.bit_length() > MOST_BITS:
        raise InputError(Problem(path, TOO_LONG))
    if hasattr(node, "tolist"):  # numpy and pandas values, from the Python API
        node = node.tolist()
    if isinstance(node, list | tuple | range):
        return [
            item if type(item) is float else plain_keys(item, (*path, row))
            for row, item in enumerate(node)
        ]
    if not isinstance(node, Mapping):
        return node
    plain = {}
    for key, value in node.items():
        if (name := key_in(path, key if isinstance(key, str) else shown(key))) in plain:
            raise refusal(
                "clave-repetida", "la clave {name} está repetida; deje una sola.", name=shown(key)
            )
        if name.count(".") > DEEPEST:
            raise refusal(TOO_DEEP.code, "clave {name}: {fault}", name=shown(key), fault=TOO_DEEP)
        plain[name] = plain_keys(value, (*path, name))
    return plain


def with_options(document: Document, options: Mapping[str, Any]) -> Document:
    """The document with top-level keys replaced. A dotted key reaches into a section."""
    changed = dict(document)
    for key, value in plain_keys(options).items():
        path = key.split(".")
        if _is_named_by_users(path[:1]) and path[1:]:
            name, section = key.partition(".")[2], changed.get(path[0])
            known = section if isinstance(section, dict) else ()
            path[1:] = [next((k for k in known if plain_key(k) == plain_key(name)), name)]
        if len(path) > 1:
            if isinstance(changed.get(path[0]), list):
                raise InputError(
                    problem((path[0],), "es-lista", "es una lista; cámbiela en el archivo.")
                )
            changed[path[0]] = plain_keys(changed.get(path[0]), (path[0],))
        store(changed, path, value)
    return changed
