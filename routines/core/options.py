"""Keys as users spell them, and options laid over a document."""

import re
from collections.abc import Mapping
from typing import Any

from routines.core.problems import Document, InputError, Problem, store
from routines.core.text import MOST_BITS, fold, shown

_KEY_SPELLINGS = {"ano": "anio", "anos": "anios"}
DEEPEST = 20
"""Levels of keys and lists; no routine has half as many."""
TOO_LONG = "hay un número de más de 300 cifras; corríjalo."
TOO_DEEP = f"hay más de {DEEPEST} niveles de claves o listas; quite los que sobran."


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
            raise InputError(f"la clave {shown(key)} está repetida; deje una sola.")
        if name.count(".") > DEEPEST:
            raise InputError(f"clave {shown(key)}: {TOO_DEEP}")
        plain[name] = plain_keys(value, (*path, name))
    return plain


def with_options(document: Document, options: Mapping[str, Any]) -> Document:
    """The document with top-level keys replaced. A dotted key reaches into a section."""
    changed = dict(document)
    for key, value in plain_keys(options).items():
        path = key.split(".")
        if len(path) > 1:
            if isinstance(changed.get(path[0]), list):
                raise InputError(Problem((path[0],), "es una lista; cámbiela en el archivo."))
            changed[path[0]] = plain_keys(changed.get(path[0]))
        store(changed, path, value)
    return changed
