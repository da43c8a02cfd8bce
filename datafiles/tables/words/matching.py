"""How what a user types picks a value, and how a value is put in a command for her to copy."""

import os
import re
import shlex

from routines.core.text import fold

BLANK = "(vacío)"
"""What stands for a label that the table leaves blank."""
_PLAIN = re.compile(r"[\w./:=-]+")


def gist(value: str) -> tuple[str, ...]:
    """Its words, whatever their case, accents and punctuation, and numbers without their zeros."""
    words = re.findall(r"[^\W_]+", fold(value or BLANK))
    return tuple(word.lstrip("0") or "0" if word.isdecimal() else word for word in words)


def means(value: str, typed: str) -> bool:
    """The whole value or, as in "15 Pará", its code alone or its name alone."""
    words, wanted = gist(value), gist(typed)
    coded = len(words) > 1 and words[0].isdecimal()
    return words == wanted or (coded and wanted in (words[:1], words[1:]))


def assignment(name: str, value: str | None = None) -> str:
    """NAME or NAME=VALUE for any shell. Punctuation is not compared, so the risky kind goes."""
    parts = [name.replace("=", " "), *([] if value is None else [value or BLANK])]
    text = "=".join(" ".join(re.sub(r"[^\w .,:()/-]", " ", part).split()) for part in parts)
    text = text.lstrip("- ")
    return text if _PLAIN.fullmatch(text) else f'"{text}"'


def quoted(word: str) -> str:
    """A path or an option that the user typed, quoted for this system's shell."""
    if _PLAIN.fullmatch(word):
        return word
    return f'"{word}"' if os.name == "nt" else shlex.quote(word)
