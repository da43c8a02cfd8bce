"""Writes a document as TOML that is easy to read and to edit by hand."""

import tomllib
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from routines.core.problems import Document

_LINE_WIDTH = 80


def render(document: Document, earlier: str = "") -> str:
    """Changes only what differs from the earlier text, so that its comments stay."""
    try:
        target = tomlkit.parse(earlier)
        _update(target, document)
        text = tomlkit.dumps(target)
        if not earlier or tomllib.loads(text) == document:
            return text
    except (TOMLKitError, ValueError):
        if not earlier:
            raise
    comments = [line for line in earlier.splitlines(True) if line.lstrip().startswith("#")]
    return "".join(comments) + render(document)


def _is_sections(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _is_section(value: object) -> bool:
    """Small tables, such as a path of dates and values, read better on one line."""
    return isinstance(value, dict) and not (set(value) & {"anios", "coeficientes"})


def _goes_on(old: Any, new: list[Document]) -> bool:
    """Whether each old section is still in its place, so that its comments belong to it."""
    return len(old) == len(new) or (isinstance(old, AoT) and old == new[: len(old)])


def _update(table: Any, content: Document) -> None:
    for key in [key for key in table if key not in content]:
        del table[key]
    for key in sorted(content, key=lambda k: _is_section(content[k]) or _is_sections(content[k])):
        value, old = content[key], table.get(key)
        if old == value:
            continue
        if _is_section(value) and isinstance(old, dict):
            _update(old, value)
        elif _is_sections(value) and _is_sections(old) and _goes_on(old, value):
            for old_entry, entry in zip(old, value, strict=False):
                _update(old_entry, entry)
            for entry in value[len(old) :]:
                old.append(_table(entry))
        else:
            table[key] = _item(value)


def _table(content: Document) -> Any:
    table = tomlkit.table()
    _update(table, content)
    return table


def _item(value: Any) -> Any:
    if _is_section(value):
        return _table(value)
    if _is_sections(value):
        sections = tomlkit.aot()
        for entry in value:
            sections.append(_table(entry))
        return sections
    return tomlkit.value(_inline(value, wrap=True))


def _inline(value: Any, *, wrap: bool = False) -> str:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(key).as_string()} = {_inline(item)}" for key, item in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, str):
        # tomlkit writes Escape as \e, which TOML 1.0 readers refuse.
        return (
            '"'
            + "\\u001b".join(tomlkit.item(s).as_string()[1:-1] for s in value.split("\x1b"))
            + '"'
        )
    if not isinstance(value, list):
        return str(tomlkit.item(value).as_string())
    items = [_inline(item) for item in value]
    if not wrap or len(", ".join(items)) <= _LINE_WIDTH:
        return f"[{', '.join(items)}]"
    lines = [" "]
    for item in items:
        if lines[-1].strip() and len(lines[-1]) + len(item) > _LINE_WIDTH:
            lines.append(" ")
        lines[-1] += f" {item},"
    return "[\n" + "\n".join(lines) + "\n]"
