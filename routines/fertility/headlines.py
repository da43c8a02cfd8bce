"""The headline figures that fertility routines share."""

from routines.core.headlines import Headline
from routines.core.language import N_


def total_fertility(table: str, source: str = "tgf") -> Headline:
    meaning = N_("la tasa global de fecundidad: hijos por mujer.")
    return Headline("tgf", N_("TGF"), meaning, table, source, 3)


def reported_total(source: str) -> Headline:
    meaning = N_("la tasa global de fecundidad, antes de corregirla.")
    return Headline("tgf_declarada", N_("TGF declarada"), meaning, "estimaciones", source, 3)


def mean_age(table: str, source: str = "edad_media") -> Headline:
    meaning = N_("la edad media de la fecundidad.")
    return Headline("edad_media", N_("Edad media"), meaning, table, source)
