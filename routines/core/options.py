"""Keys as users spell them, and options laid over a document."""

import re
from collections.abc import Mapping
from typing import Any

from routines.core.messages import Message
from routines.core.problems import Document, InputError, Problem, problem, refusal, store
from routines.core.text import MOST_BITS, fold, shown

_KEY_SPELLINGS = {"ano": "anio", "anos": "anios"}
DEEPEST = 20
"""Levels of keys and lists; no routine has half as many."""
TOO_LONG = Message("numero-largo", "hay un número de más de 300 cifras; corríjalo.")
TOO_DEEP = Message(
    "demasiados-niveles",
    "hay más de {most} niveles de claves o listas; quite los que sobran.",
    most=DEEPEST,
)


def plain_key(key: str) -> str:
    words = re.split(r"[\s_-]+", fold(key))
    return "_".join(_KEY_SPELLINGS.get(word, word) for word in words)


def plain_keys(node: Any, path: tuple[str | int, ...] = ()) -> Any:
    """A copy whose keys are in lower case and without accents. Refuses what no routine can hold."""
    if len(path) > DEEPEST:
        raise InputError(Problem(path[:1], TOO_DEEP))
    if isinstance(node, int) and node.bit_length() > MOST_BITS:
        raise InputError(Problem(path, TOO_LONG))
    if hasattr(node, "tolist"):  # numpy and pandas values, from the Python API
        node = node.tolist()
    if isinstance(node, list | tuple | range):
        return [plain_keys(item, (*path, row)) for row, item in enumerate(node)]
    if not isinstance(node, Mapping):
        return node
    plain = {}
    for key, value in node.items():
        if (name := plain_key(key if isinstance(key, str) else shown(key))) in plain:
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
        if len(path) > 1:
            if isinstance(changed.get(path[0]), list):
                raise InputError(
                    problem((path[0],), "es-lista", "es una lista; cámbiela en el archivo.")
                )
            changed[path[0]] = plain_keys(changed.get(path[0]))
        store(changed, path, value)
    return changed
