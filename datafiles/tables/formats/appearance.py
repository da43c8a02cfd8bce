"""What the look of a cell says: that part of it is a footnote mark, or that a number is a code."""

import re
from functools import lru_cache

_MEANINGFUL = re.compile(r"[+%]|[.,]\d+|[^\[]*[^\W\d]{4}.*|")
_SUPERSCRIPTS = re.compile(r"(?<!km)[⁽¹²³⁴-⁹⁰ᵃᵇᶜᵈᵉ][⁽⁾¹²³⁴-⁹⁰ᵃᵇᶜᵈᵉ]*/?")
_ZEROS = re.compile(r"(0{1,30})(?:\.(0{1,15}))?(?:_.| )*(?:;.*)?")


def is_footnote_mark(raised: str) -> bool:
    """All raised text is, but for words, decimals and the sign of "80+"."""
    return not _MEANINGFUL.fullmatch(raised.strip())


def without_superscripts(text: str) -> str:
    return text if text.isascii() else _SUPERSCRIPTS.sub("", text)


class Shown(float):
    """A number that may be a code, so that as a key 300.10 is not 300.1."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shown) and self.text == other.text

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.text)


@lru_cache(maxsize=256)
def zeros_of(number_format: str) -> tuple[int, int] | None:
    """The digits before and after the point, in a format such as 000.00 that adds zeros."""
    found = _ZEROS.fullmatch(number_format)
    if not found or (found[1] == "0" and len(found[2] or "") < 2):
        return None
    return len(found[1]), len(found[2] or "")


def as_shown(value: float, zeros: tuple[int, int] | None) -> str | float:
    """With the zeros that its format adds. Nothing is rounded, and a year stays whole."""
    if not zeros or not 0 <= value < 1e15:
        return value
    digits, decimals = zeros
    if not decimals:
        return f"{value:0{digits}.0f}" if value.is_integer() else value
    text = f"{value:0{digits + 1 + decimals}.{decimals}f}"
    has_zeros = text[-1] == "0" or (text[0] == "0" and digits > 1)
    return Shown(text) if has_zeros and not value.is_integer() and float(text) == value else value
