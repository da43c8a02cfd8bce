"""What a dialog sees of the document: typed values that may be missing or wrong."""

from typing import Any, NamedTuple

from routines.core.problems import Document, KeyPath, lookup, store
from routines.core.text import plain_choice

SHAPE = "_datos"
"""Starts the answers that describe [datos]; an imported table makes them obsolete."""


class Answers(NamedTuple):
    """A key that begins with "_" is an answer that only the dialog needs, and is not saved."""

    document: Document
    prefix: KeyPath = ()

    def path(self, *keys: str | int) -> KeyPath:
        return (*self.prefix, *keys)

    def at(self, *keys: str | int) -> "Answers":
        return Answers(self.document, self.path(*keys))

    def get(self, *keys: str | int) -> Any:
        return lookup(self.document, self.path(*keys))

    def put(self, key: str, value: object) -> None:
        store(self.document, self.path(key), value)

    def has(self, *keys: str | int) -> bool:
        return self.get(*keys) is not None

    def first_given(self, *keys: str) -> str:
        """The first key that has a value, or else the first key."""
        return next((key for key in keys if self.has(key)), keys[0])

    def recall(self, key: str, at_first: object) -> Any:
        """A dialog-only answer; until it is asked, what the stored data imply."""
        section = self.get()
        if not (isinstance(section, dict) and key in section):
            self.put(key, at_first)
        return self.get(key)

    def whole(self, key: str, at_first: int | None, valid: range) -> int:
        """As `recall`, but always a valid number, for the steps that follow to build on."""
        value = self.recall(key, at_first) if key.startswith("_") else self.get(key)
        usable = (v for v in (value, at_first) if isinstance(v, int) and v in valid)
        return next(usable, valid[0])

    def choice(self, key: str, default: str) -> str:
        value = self.get(key)
        return default if value is None else plain_choice(value)

    def items(self, *keys: str) -> list[Any]:
        value = self.get(*keys)
        return value if isinstance(value, list) else []

    def ages(self, section: str = "datos") -> list[int]:
        return [int(age) for age in self.items(section, "edad") if isinstance(age, int | float)]


def remove(document: Document, path: KeyPath) -> None:
    parent = lookup(document, path[:-1])
    if isinstance(parent, dict):
        parent.pop(path[-1], None)
    elif isinstance(parent, list) and isinstance(path[-1], int) and path[-1] < len(parent):
        parent[path[-1]] = None
        if all(value is None for value in parent):
            remove(document, path[:-1])
