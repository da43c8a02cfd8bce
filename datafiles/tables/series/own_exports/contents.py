"""Which exported columns hold counts or rates by age. Exported keys never change.

A column that is not here is read only if the user names it. Its key alone would mislead: the `qx`
of child mortality is no life table, and the `mujeres` of reverse survival go by the child's age.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

PEOPLE = "poblacion"
CENSUS = "censo"
"""People who are not those at risk of the deaths beside them."""
Versions = Mapping[str, Sequence[str]]
"""For each measure, the columns that could be it, with the routine's result first."""


class Content(NamedTuple):
    measures: Versions
    scope: Sequence[str] = ("escenario", "grupo", "variante", "sexo", "anio")
    """The columns that tell its series apart, besides those of the areas."""
    only_if_named: bool = False


def _as_named(*keys: str) -> Versions:
    return {key: (key,) for key in keys}


_BY_SEX = _as_named("ambos", "hombres", "mujeres")
_LIFE_TABLE = _as_named("mx", "qx", "lx")
_SMOOTHED = ("arriaga", "carrier_farrag", "karup_king_newton", "onu", "fuerte")
FITS = ("ajuste_1", "ajuste_2", "ajuste_3")

CONTENTS = {
    "estructura": Content(_BY_SEX),
    "poblacion": Content(_BY_SEX, scope=("superior", "area", *Content({}).scope)),
    "defunciones": Content(_BY_SEX, only_if_named=True),
    "grupos": Content({PEOPLE: (*_SMOOTHED, "declarada"), "tasas": ("tasa",)}),
    "fecundidad": Content({"tasas": ("tasa", "tasa_marital")}),
    "edades_simples": Content(
        {PEOPLE: (*_SMOOTHED, "sin_suavizar"), "tasas": ("tasa", "tasa_beers")}
    ),
    "mejores": Content({"tasas": ("observadas", *FITS)}),
    "nupcialidad": Content({"tasas": ("tasa", "natural")}),
    "tabla_mortalidad": Content(_LIFE_TABLE),
    "tabla_vida": Content(_LIFE_TABLE),
    "sobrevivencia": Content({"qx": ("qx",), CENSUS: ("poblacion",)}),
    "e0_implicita": Content(_as_named("qx")),
    "tasas": Content({"mx": ("mx_combinado", "mx_balance", "mx_extintas", "mx")}),
    "censos": Content(
        {
            **_as_named("poblacion_1", "poblacion_2", "defunciones", "migracion"),
            CENSUS: ("poblacion_2", "poblacion_1"),
        }
    ),
    "distribucion": Content(_as_named(PEOPLE, "defunciones")),
    "estimaciones": Content(
        {
            "tasas": ("tasa_corregida", "tasa_5fx", "tasa"),
            **_as_named("paridez", "proporcion_fallecidos", "huerfanos", "no_huerfanos"),
            **_as_named("viudas", "no_viudas", "viudos", "no_viudos"),
        },
        scope=("modelo",),
    ),
}
"""By table. Of several that serve a routine, the first is read."""

TELLING_COLUMNS = {
    "edad_mediana_ambos": "estructura",
    "edad_mediana_hombres": "estructura",
    "edad_mediana_mujeres": "estructura",
    "total_declarada": "grupos",
    "sin_suavizar": "edades_simples",
    "tasa_grupo": "edades_simples",
    "mejor_k": "mejores",
    "p_abierto": "tabla_mortalidad",
    "mx_extintas": "tasas",
    "r_parcial": "distribucion",
    "tgf_tasa_corregida": "estimaciones",
    "tgf_solo_f": "estimaciones",
}
"""Keys that no office uses. They give away a sheet that was saved or pasted by itself."""
