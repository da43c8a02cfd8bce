"""What is wrong with a user's data, and where."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from routines.core.language import _
from routines.core.messages import COMMAND, Message, Plural, Remedy, Voice, code_of
from routines.core.text import printable, shown

KeyPath = tuple[str | int, ...]
Document = dict[str, Any]
"""A data file's content as plain dicts and lists."""

MOST_PROBLEMS_SHOWN = 8
_ROW_NAMERS = ("edad", "anios", "mes", "paridez", "gap", "hijos", "intervalo", "meses")


class Problem(NamedTuple):
    """A message that gives the value and the mend, and the keys that lead to the value."""

    path: KeyPath
    message: str

    def under(self, *prefix: str | int) -> "Problem":
        return Problem((*prefix, *self.path), self.message)


def problem(
    path: KeyPath, code: str, template: str | Plural, remedy: Remedy | None = None, /, **values: Any
) -> Problem:
    return Problem(path, Message(code, template, remedy, **values))


def refusal(
    code: str, template: str | Plural, remedy: Remedy | None = None, /, **values: Any
) -> "InputError":
    """For a fault that no key of a data file leads to."""
    return InputError(Message(code, template, remedy, **values))


class InputError(ValueError):
    """Bad input. Its text is a message in Spanish, ready to show."""

    voice: Voice = COMMAND
    """Of the front end that raises it."""

    def __init__(self, cause: str | Problem | Iterable[Problem], document: object = None) -> None:
        if isinstance(cause, str):
            cause = Problem((), cause)
        self.problems = [cause] if isinstance(cause, Problem) else list(cause)
        self.document = document
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [
            describe(p, self.document, self.voice) for p in self.problems[:MOST_PROBLEMS_SHOWN]
        ]
        if len(self.problems) > len(lines):
            lines.append(
                _("Hay {count} problemas más.").format(count=len(self.problems) - len(lines))
            )
        return "\n".join(lines)


def placed(where: str, message: str) -> Message:
    """The same message, after the place that it is about."""
    return Message(code_of(message), "{place}: {message}", place=where, message=message)


def placed_error(where: str, error: InputError) -> InputError:
    return InputError([Problem((), placed(where, fault.message)) for fault in error.problems])


def describe(problem: Problem, document: object, voice: Voice = COMMAND) -> str:
    where, text = place(problem.path, document), voice.say(problem.message)
    return printable(f"{where}: {text}" if where else text)


def place(path: KeyPath, document: object) -> str:
    """'datos.mujeres, fila 3 (edad 25)' or 'grupos n.º 2 («Rural»), tgf'."""
    text, joiner = "", ""
    parent: object = None
    node = document
    for key in path:
        child = lookup(node, (key,))
        if isinstance(key, str):
            text += joiner + key
            joiner = "."
        else:
            text += _entry_name(key, child) if isinstance(child, dict) else _row_name(key, parent)
            joiner = ", "
        parent, node = node, child
    return text


def _entry_name(position: int, entry: Document) -> str:
    name = entry.get("nombre")
    return f" n.º {position + 1}" + (f" ({shown(str(name))})" if name else "")


def _row_name(position: int, table: object) -> str:
    for key in _ROW_NAMERS:
        value = lookup(table, (key, position))
        if isinstance(value, int | float):
            return f", fila {position + 1} ({key.replace('anios', 'año')} {shown(value)})"
    return f", fila {position + 1}"


def lookup(node: object, path: Sequence[str | int]) -> Any:
    """The value at the path, or None."""
    for key in path:
        if isinstance(node, dict):
            node = node.get(key)
        elif isinstance(node, list) and isinstance(key, int) and key < len(node):
            node = node[key]
        else:
            return None
    return node


def store(document: Document, path: Sequence[str | int], value: object) -> None:
    """Put the value at the path, making the sections and rows that lead to it."""
    node: Any = document
    for key, following in zip(path, [*path[1:], None], strict=True):
        if isinstance(key, int):
            node.extend([None] * (key + 1 - len(node)))
        if following is None:
            node[key] = value
            return
        container = list if isinstance(following, int) else dict
        if not isinstance(lookup(node, (key,)), container):
            node[key] = container()
        node = node[key]
