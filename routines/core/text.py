"""Small helpers for Spanish text and for text that users wrote."""

import unicodedata
from collections.abc import Iterable, Sequence

_STAND_INS = str.maketrans("«»¿¡─│┌┐└┘┤├┬┴┼", '""?!-|+++++++++')
_HIDDEN_CATEGORIES = frozenset({"Cc", "Cf", "Cs", "Zl", "Zp"})
_NOT_IN_XML = "\ufffe\uffff"
MOST_BITS = 1023
"""Of a whole number that a float can hold."""


def fold(text: str) -> str:
    """Lower case without accents or outer spaces, for comparing names."""
    if text.isascii():
        return text.strip().lower()
    letters = unicodedata.normalize("NFKD", text)
    return "".join(c for c in letters if not unicodedata.combining(c)).strip().lower()


def plain_choice(value: object) -> str:
    """A choice as the program spells it: "San José" and "san_jose" are both "san-jose"."""
    return fold(str(value)).replace("_", "-").replace(" ", "-")


def printable(text: str) -> str:
    """The text with a space for each character that a terminal would obey, or XML refuse."""
    if text.isprintable():
        return text
    return "".join(
        " " if unicodedata.category(c) in _HIDDEN_CATEGORIES or c in _NOT_IN_XML else c
        for c in text
    )


def encodable(text: str, encoding: str) -> str:
    """The text with a plain stand-in for each character that the encoding lacks."""
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        if len(text) > 1:
            return "".join(encodable(character, encoding) for character in text)
        plain = unicodedata.normalize("NFKD", text.translate(_STAND_INS))[0]
        return plain if plain.isascii() else "?"
    return text


def shown(value: object) -> str:
    """A user's value as a message quotes it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, dict):
        return "una sección con claves"
    if isinstance(value, int) and value.bit_length() > MOST_BITS:
        return "un número de más de 300 cifras"
    text = printable(str(value))
    text = text if len(text) <= 60 else text[:57] + "..."
    return f"«{text}»" if isinstance(value, str) else text


def series(items: Iterable[object], conjunction: str = "y") -> str:
    """'a, b y c'."""
    words = [str(item) for item in items]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def age_labels(ages: Sequence[int], *, open_ended: bool, joiner: str = "-") -> list[str]:
    """Labels for groups given by their lower bounds; a closed last group is five years wide."""
    ends = [*ages[1:], ages[-1] + 5]
    labels = [
        str(age) if end - age == 1 else f"{age}{joiner}{end - 1}"
        for age, end in zip(ages, ends, strict=True)
    ]
    if open_ended:
        labels[-1] = f"{ages[-1]} y más"
    return labels


def period_label(first_year: float) -> str:
    return f"{first_year:g}-{first_year + 5:g}"
