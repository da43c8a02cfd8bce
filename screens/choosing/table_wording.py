"""The table reader's messages, with the dialog's keys in place of the command's flags."""

import re
from collections.abc import Mapping

from routines.core.text import fold

_PREVIEW = "en la vista previa"
_BEFORE_A_KEY = "leyó|comprobó|columna|[Ee]n|Para|ponga a|no hay|podrían ser|tomó como|total de"
_REWORDED = [
    (
        r"Cambie el encabezado, o indique --columna [^;]+; si está en otra tabla, --con \S+",
        "Elíjala con las flechas, o pulse T si está en otra tabla.",
    ),
    (r"indique --columna edad=\w+", f"elija su columna con las flechas {_PREVIEW}"),
    (r"indique --columna \w+=\w+", f"elija una con las flechas {_PREVIEW}"),
    (r"use --escala (\w+)=1", rf"ponga a \1 la escala 1 (tecla E {_PREVIEW})"),
    (r"\(elíjala con --hoja[^)]*\)", f"(F3 {_PREVIEW})"),
    (r"\(--por COLUMNA\)", "y elíjala como área al procesar varias áreas"),
    (r"indique --decimal punto o --decimal coma", "diga cuál es el signo decimal"),
    (r"; si son decimales, use --decimal \w+", ""),
    (r"indíquelo con --opcion \w+=\w+", "responda su pregunta"),
    (r", o use --por|; use --por", ""),
    (r"--con \w+=", ""),
    (r"--(?:columna|con|donde|escala|sumar): ", ""),
    (r" con --(?:donde|sumar|por)\b", ""),
]


def in_dialog(message: str) -> str:
    for pattern, words in _REWORDED:
        message = re.sub(pattern, words, message)
    return message


def with_names(message: str, names: Mapping[str, str]) -> str:
    """With the screen's name for each key. One that is also a word is told by what precedes it."""
    keys = "|".join(re.escape(key) for key in names if not key.isdigit())
    if not keys:
        return message
    one = rf"\b(?:{keys})\b(?!\.\w)"
    listed = rf"\b(?:{_BEFORE_A_KEY}) {one}(?:(?:,| y| o) {one})*"

    def name(found: re.Match[str]) -> str:
        own = names[found[0]]
        return own.lower() if fold(own) == found[0] else f"«{own}»"

    def named(found: re.Match[str]) -> str:
        return found[0] if found[0].startswith("«") else re.sub(one, name, found[0])

    return re.sub(rf"«[^»]*»|{listed}|(?=\w+_){one}", named, message)
