"""How a field's type is typed on screen, and what its help says of its range."""

import re
from collections.abc import Sequence
from typing import Any, get_args, get_origin

from routines.core.language import _
from routines.core.questions import unwrapped
from routines.core.text import shown
from screens.widgets.values import COUNT, NUMBER, NUMBERS, TEXT, WHOLE, WHOLE_COUNT, Kind

_NO_LIMIT = 1e9


class _Several(Kind):
    """Names, or lists of numbers, with semicolons between them."""

    def __init__(self, each: Kind) -> None:
        self.each = each

    def read(self, text: str) -> Any:
        return [self.each.read(part) for part in re.split("[;\t]", text) if part.strip()] or None

    def show(self, value: Any) -> str:
        nested = isinstance(value, list) and not any(isinstance(v, int | float) for v in value)
        return "; ".join(map(self.each.show, value)) if nested else self.each.show(value)


class _NumberOrText(Kind):
    def read(self, text: str) -> Any:
        return NUMBER.read(text)


NAMES, _LISTS, _NUMBER_OR_TEXT = _Several(TEXT), _Several(NUMBERS), _NumberOrText()


def held(marks: Sequence[Any], container: type) -> list[Any]:
    """The marks of what a list or a dict holds; none if the field is not one."""
    containers = (mark for mark in marks if get_origin(mark) is container)
    return [mark for each in containers for mark in unwrapped(get_args(each)[-1])]


def kind_of(marks: Sequence[Any], counts: bool = False) -> Kind:
    if items := held(marks, list):
        return _LISTS if held(items, list) else NAMES if kind_of(items) is TEXT else NUMBERS
    if float not in marks and int not in marks:
        return TEXT
    if str in marks:
        return _NUMBER_OR_TEXT
    if float in marks:
        return COUNT if counts else NUMBER
    return WHOLE_COUNT if counts else WHOLE


def how_to_type(marks: Sequence[Any], kind: Kind) -> str:
    """A sentence for the help, on the separators or the range."""
    if kind is NUMBERS:
        return _("Separe los números con espacios.")
    if kind is NAMES:
        return _("Separe los nombres con punto y coma.")
    if kind is _LISTS:
        return _("Separe los números con espacios, y las listas con punto y coma.")
    limits = {n: getattr(mark, n) for mark in marks for n in ("ge", "le") if hasattr(mark, n)}
    if len(limits) < 2 or limits["le"] >= _NO_LIMIT:
        return ""
    return _("Admite de {low} a {high}.").format(low=shown(limits["ge"]), high=shown(limits["le"]))
