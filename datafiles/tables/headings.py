"""Which column is which, by its heading in Spanish, Portuguese or English."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from routines.core.text import fold

EXACT = 100
OF_LIFE_TABLE = "funcion_tabla_vida"
"""Any function of a finished life table that no routine takes: L, T, e, a or P."""
_USUAL = {
    "edad": "edades|grupo edad|grupos edad|grupo edades|grupos edades|grupo etario|grupos etarios"
    "|grupo quinquenal|grupos quinquenales|idade|faixa etaria|grupo idade|grupos idade|age|ages"
    "|age group|agegrp|x|edad simple|edades simples|edad quinquenal|edades quinquenales"
    "|idades|grupos etarios|idades exatas|edad exacta|edat|alder",
    "hombres": "hombre|varones|varon|masculino|masculina|masc|homens|homem|men|male|males"
    "|popmale|h",
    "mujeres": "mujer|femenino|femenina|fem|mulheres|mulher|feminino|feminina|women|female|females"
    "|popfemale|total mujeres",
    "ambos": "ambos sexos|total|poblacion|poblacion total|populacao|both|both sexes|population"
    "|poptotal|personas|casos|habitantes|valor|value",
    "poblacion": "pob|habitantes|personas|populacao|population|pop|exposure|expuestos|n x n|nx"
    "|poblacion media|pessoas|persons|exposures",
    "defunciones": "muertes|def|fallecidos|fallecimientos|decesos|obitos|mortes|deaths|d x n"
    "|dx|ndx|d x",
    "mx": "nmx|m x n|m x|5mx|tasa|tasas|tasa mortalidad|tasas mortalidad|tasa central"
    "|taxa mortalidade|taxas mortalidade|death rate|death rates|mortality rate|mortality rates"
    "|tasa central mortalidad",
    "qx": "nqx|q x n|q x|5qx|q0 x|qx inicial|probabilidad morir|probabilidad muerte"
    "|probabilidade morte|probability dying|probabilidades muerte|probabilidades morte"
    "|probabilidades morir|riesgo muerte|death probability|probability death",
    "lx": "l x|sobrevivientes|supervivientes|sobreviventes|survivors|number surviving",
    OF_LIFE_TABLE: "lxn|l x n|nlx|5lx|tx|t x|ex|e x|ax|nax|px|npx|poblacion estacionaria"
    "|anos vividos"
    "|person years lived|expectativa vida|esperanza vida|life expectancy|expectation life"
    "|esperanca vida|relaciones supervivencia|relaciones sobrevivencia",
    "qx_final": "qt x|qx limite",
    "hijos_tenidos": "hijos|hijos nacidos vivos|nacidos vivos|hnv|filhos tidos"
    "|filhos nascidos vivos|children ever born|ceb",
    "nacimientos": "nacimientos ultimo ano|nacidos ultimo ano|nacidos ult ano|hijos ultimo ano"
    "|hijos nacidos ultimo ano|hijos nacidos vivos ultimo ano|nacidos vivos ultimo ano"
    "|nacidos ultimos 12 meses|hijos nacidos vivos ultimos 12 meses|nascimentos|nascidos ultimo ano"
    "|filhos nascidos ultimo ano|filhos nascidos vivos ultimo ano|births|births last year",
    "madres": "mujeres con hijos|con hijos|maes|mulheres com filhos|mothers|women with children"
    "|mujeres con hijos nacidos vivos|mulheres que tiveram filhos"
    "|mulheres que tiveram filhos nascidos vivos",
    "primeros_nacimientos": "primeros hijos|nacimientos primer orden|primeiros nascimentos"
    "|primeiros filhos|first births|primeros nacimientos ultimo ano",
    "nacidos_vivos": "nac vivos|hijos nacidos vivos|hijos tenidos|hnv|nascidos vivos|filhos tidos"
    "|filhos nascidos vivos|children ever born|ceb",
    "sobrevivientes": "act vivos|hijos sobrevivientes|actualmente vivos|hijos vivos|hs"
    "|supervivientes|sobreviventes|filhos vivos|surviving|children surviving|children alive|cs",
    "hijos_fallecidos": "hijos muertos|fallecidos|muertos|filhos mortos|filhos falecidos"
    "|children dead|dead children|cd|hijos nacidos vivos fallecidos",
    "migrantes": "inmigrantes|emigrantes|imigrantes|immigrants|emigrants|migrants",
    "sin_hijos": "mujeres sin hijos|childless|sem filhos|nacidos muertos|nascidos mortos",
    "proporcion_fallecidos": "d i|proporcion hijos fallecidos|proporcao mortos|proportion dead",
    "no_huerfanos": "nhuer|madre viva|padre vivo|nao orfaos|mae viva|pai vivo|mother alive"
    "|father alive|not orphaned|non orphans",
    "huerfanos": "huer|madre muerta|madre fallecida|padre muerto|padre fallecido|orfaos|mae morta"
    "|pai morto|mother dead|father dead|orphans|orphaned",
    "no_viudas": "nao viuvas|not widowed|non widows|never widowed",
    "viudas": "viuvas|widowed|widows",
    "no_viudos": "nao viuvos|not widowed|non widowers|never widowed",
    "viudos": "viuvos|widowed|widowers",
    "solteras": "solteiras|single women",
    "no_solteras": "nao solteiras|ever married women",
    "solteros": "solteiros|single men",
    "no_solteros": "nao solteiros|ever married men",
    "tasas": "tasa|fx|nfx|5fx|tef|tasa fecundidad|tasas por mil|taxa|taxas|rate|rates|asfr"
    "|tasas fecundidad|taxas fecundidade|taxa fecundidade|fertility rate|fertility rates",
    "nombre": "grupo|grupo social|clase|nome|name|group",
    "masculinidad": "hombres por mujer|razao sexos|sex ratio",
    "mortalidad_infantil": "tmi|q0|1q0|mortalidade infantil|infant mortality|imr",
    "esperanza_vida": "e0|esperanca vida|life expectancy",
    "tgf": "tasa global fecundidad|tft|tfr|total fertility",
    "anios": "ano|anos|anio|year|fecha",
    "valores": "valor|value",
    "mes": "meses|month",
    "probabilidad": "probabilidade|probability|qx",
}
_SMALL_WORDS = frozenset(
    {"de", "del", "en", "el", "la", "los", "las", "do", "da", "of", "in", "the"}
)
_DERIVED = frozenset(
    {
        "pct",
        "porcentaje",
        "percent",
        "percentual",
        "acumulado",
        "indice",
        "razon",
        "promedio",
        "media",
        "porcentual",
        "percentage",
        "distribucion",
        "razao",
        "ratio",
        "relacion",
        "proporcion",
    }
)
"""Words that mark a column computed from the one that we want."""


@lru_cache(maxsize=4096)
def words(heading: str) -> tuple[str, ...]:
    text = fold(heading[:200]).replace("%", " pct ")
    return tuple(word for word in re.findall(r"[a-z0-9]+", text) if word not in _SMALL_WORDS)


@cache
def _names(key: str, also: str) -> list[tuple[str, ...]]:
    return [
        name
        for name in map(words, [key, *also.split("|"), *_USUAL.get(key, "").split("|")])
        if name
    ]


def likeness(heading: str, key: str, also: str = "") -> int:
    """EXACT or more for one of the key's names; else the length of the longest that it holds."""
    found, names = words(heading), _names(key, also)
    if found in names:
        return EXACT + (found == names[0])
    if _DERIVED & set(found):
        return 0
    if " - " in heading and words(heading.partition(" - ")[0]) in names:  # "nMx - death rate..."
        return EXACT
    held = [name for name in names if len("".join(name)) > 2 and _holds(found, name)]
    # "Población masculina" is about men, though it holds a name of the whole population.
    general = key in ("ambos", "edad", "poblacion")
    return max((2 * len(name) - general for name in held), default=0)


def _holds(found: tuple[str, ...], name: tuple[str, ...]) -> bool:
    """The letters of a symbol such as q(x,n) must stand together."""
    if max(map(len, name)) > 2:
        return set(name) <= set(found)
    return f" {' '.join(name)} " in f" {' '.join(found)} "


def is_derived(heading: str) -> bool:
    found = words(heading)
    return bool(_DERIVED & set(found)) and found != ("poblacion", "media")


def candidates(headings: Sequence[str], keys: Iterable[tuple[str, str]]) -> dict[str, list[int]]:
    """For each (key, other name), the columns that fit it best; several if they tie."""
    keys = list(keys)
    best: dict[str, tuple[int, list[int]]] = {}
    for position, heading in enumerate(headings):
        scores = {key: likeness(heading, key, also) for key, also in keys}
        key = max(scores, key=scores.__getitem__)
        score = scores[key]
        if not score or (score < EXACT and list(scores.values()).count(score) > 1):
            continue
        if score > best.get(key, (0,))[0]:
            best[key] = score, [position]
        elif score == best[key][0]:
            best[key][1].append(position)
    return {key: positions for key, (_, positions) in best.items()}


COUNTS = (
    "poblacion",
    "defunciones",
    "hijos_tenidos",
    "nacidos_vivos",
    "nacimientos",
    "madres",
    "primeros_nacimientos",
    "sobrevivientes",
    "hijos_fallecidos",
    "sin_hijos",
    "migrantes",
    "no_huerfanos",
    "huerfanos",
    "no_viudas",
    "viudas",
    "no_viudos",
    "viudos",
)
PARTS_OF_TOTAL = (
    ("hombres", "mujeres"),
    ("no_huerfanos", "huerfanos"),
    ("no_viudas", "viudas"),
    ("no_viudos", "viudos"),
)
"""Columns that a Total column must be the sum of."""
RATES = ("mx", "qx", "lx", OF_LIFE_TABLE, "tasas", "proporcion_fallecidos")
"""With COUNTS, every measure known by name."""


@lru_cache(maxsize=4096)
def names_a_measure(heading: str) -> bool:
    return any(likeness(heading, key) for key in (*COUNTS, *RATES, "hombres", "mujeres", "ambos"))
