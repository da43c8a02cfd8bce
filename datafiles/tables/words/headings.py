"""Which column is which, by its heading in Spanish, Portuguese, English or French."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from routines.core.measures import MEASURES, measure_of
from routines.core.text import fold

EXACT = 100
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
        "pourcentage",
        "moyen",
        "average",
    }
)
"""Words that mark a column computed from the one that we want."""
_A_MEAN = re.compile(
    r"\b(promedio|average|moyen|mean(?= (number|no|children|ceb|parity))|(numero|n|no) medio"
    r"|(por|per|par) (cada )?(mujer|mulher|woman|femme))\b"
)


@lru_cache(maxsize=4096)
def words(heading: str) -> tuple[str, ...]:
    text = fold(heading[:200]).replace("%", " pct ")
    return tuple(word for word in re.findall(r"[a-z0-9]+", text) if word not in _SMALL_WORDS)


@cache
def _names(key: str, also: str) -> list[tuple[str, ...]]:
    return [
        name
        for name in map(words, [key, *also.split("|"), *measure_of(key).names.split("|")])
        if name
    ]


@cache
def _words_of_names(key: str, also: str) -> frozenset[str]:
    return frozenset(word for name in _names(key, also) for word in name)


def likeness(heading: str, key: str, also: str = "") -> int:
    """EXACT or more for one of the key's names; else the length of the longest that it holds."""
    found, names = words(heading), _names(key, also)
    if found in names:
        return EXACT + (found == names[0])
    if _words_of_names(key, also).isdisjoint(found) or _is_computed(found):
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


@lru_cache(maxsize=4096)
def _is_computed(found: tuple[str, ...]) -> bool:
    return bool(_DERIVED & set(found) or _A_MEAN.search(" ".join(found)))


def without_mean(heading: str) -> str:
    """What it gives the mean of; empty if it gives none."""
    rest, count = _A_MEAN.subn(" ", " ".join(words(heading)))
    return rest if count else ""


def is_derived(heading: str) -> bool:
    """Whether it heads figures computed from others."""
    found = words(heading)
    return _is_computed(found) and found != ("poblacion", "media")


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


COUNTS = tuple(key for key, measure in MEASURES.items() if measure.kind == "count")
CHILDREN = tuple(key for key, measure in MEASURES.items() if measure.by_mother)
RATES = tuple(key for key, measure in MEASURES.items() if measure.is_rate)
PARTS_OF_TOTAL = tuple((key, m.complement) for key, m in MEASURES.items() if m.complement)
"""Columns that a Total column must be the sum of."""


@lru_cache(maxsize=4096)
def names_a_measure(heading: str) -> bool:
    return any(likeness(heading, key) for key in (*COUNTS, *RATES, "hombres", "mujeres", "ambos"))
