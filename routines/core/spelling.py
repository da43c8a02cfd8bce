"""A file's keys as words, for where nothing gives them a label."""

import re

_SPELLINGS = {
    r"^tabla (?=mortalidad|vida)": "tabla de ",
    r"^(edades|defunciones|poblacion|relaciones|qx) (?=hombres|mujeres)": r"\1 de ",
    r"([cs])ion\b": r"\1ión",
    r"\bunion\b": "unión",
    r"\banio": "año",
    r"\bindice": "índice",
    r"\bdigito": "dígito",
    r"\bdesvio": "desvío",
    r"\bimplicit": "implícit",
    r"\bmetodo": "método",
    r"\bultim": "últim",
    r"\bnumero": "número",
    r"\bsegun\b": "según",
    r"\btitulo": "título",
    r"\blimite": "límite",
    r"\bestandar(?!iz)": "estándar",
    r"\bninos\b": "niños",
    r"\bpatron\b": "patrón",
    r"\bpais\b": "país",
    r"\btgf\b": "TGF",
    r"\bsmam\b": "SMAM",
}


def spelled(key: str) -> str:
    """'anio_inicial' as 'año inicial'."""
    text = key.replace("_", " ").strip()
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    return text
