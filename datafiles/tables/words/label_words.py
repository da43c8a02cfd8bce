"""What a label or a heading says of sex, year and zone, and whether it names a total."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from datafiles.tables.words import ages, headings
from routines.core.text import fold

SEX, YEAR, ZONE, AREA, SHEET, BLOCK = "sexo", "año", "zona", "area", "hoja", "bloque"
"""Kinds of dimension, which also name those that have no heading."""
ALL = "Total"
"""The value of a dimension that a figure is not broken down by."""

_SEX_WORDS = {
    "hombres": r"hombres?|varon(es)?|masculin[oae]?s?|masc|homens|homem|men|(pop)?males?"
    r"|hijos varones|homes|hommes?|garcons?|ninos|meninos|boys|sons",
    "mujeres": r"mujer(es)?|fem[ei]nin[oae]?s?|fem|mulher(es)?|women|(pop)?females?|hijas|filhas"
    r"|dones|femmes?|filles?|ninas|meninas|girls|daughters",
    "ambos": r"ambos( los| os)?( sexos)?|both( sexes)?|hombres y mujeres|poptotal|btsx"
    r"|(ensemble )?((les|des) )?(deux|2) sexes( reunis)?|sexes reunis|tous sexes( confondus)?"
    r"|hommes et femmes",
}
_SEXES = [(sex, re.compile(rf"\b({words})\b")) for sex, words in reversed(_SEX_WORDS.items())]
_YEAR = re.compile(r"(?<![\d.,/-])(1[89]|2[01])\d\d( ?[-/] ?((1[89]|2[01]))?\d\d)?(?![\d/-])")
_ZONE = re.compile(r"\b(urban[oa]?s?|urbaine?s?|rurale?s?|rurais|ruraux|cabecera|resto)\b")
_TOTAL = re.compile(
    r"(gran |sub)?tota(l|les|is)\b.*|.* total|ambos( sexos)?|ambas( areas| zonas)?|both( sexes)?"
    r"|tod[ao]s( l[ao]s .*| [ao]s .*)?|all( \w+)?|pais|nacional|resumen|suma|soma"
    r"|totaux|ensemble( (du|des|de) .*)?|(les )?deux sexes|sexes reunis|tou(te)?s( les .*| \w+)?"
)
_SAY_NOTHING = frozenset(
    "total totales tot sexo sex sexos ano anos anio year area areas zona zonas residencia situacao"  # noqa: SIM905
    " domicilio x y e por segun edad edades idade age ages grupo grupos group quinquenales etaria"
    " faixa valor value casos numero number n cantidad absoluto absolutos cifras obs p miles en"
    " thousands milhares sexe sexes annee annees ans ensemble effectif effectifs nombre milieu"
    " residence groupe groupes valeur par selon et milliers".split()
)


class Facets(NamedTuple):
    sex: str = ""
    year: str = ""
    zone: str = ""
    rest: str = ""
    """Whatever else it says; the whole text if it has none of the three."""

    def named(self) -> dict[str, str]:
        found = {SEX: self.sex, YEAR: self.year, ZONE: self.zone}
        return {kind: value for kind, value in found.items() if value}


@lru_cache(maxsize=4096)
def is_total(value: str) -> bool:
    words = re.findall(r"[a-z0-9]+", fold(value[:200]))
    coded = len(words) > 1 and words[0].isdecimal()
    return bool(_TOTAL.fullmatch(" ".join(words[coded:])))


@lru_cache(maxsize=4096)
def is_sure_total(value: str) -> bool:
    """Of the names of a total, those that can mean nothing else."""
    return bool(re.search(r"\b((sub)?tota(l|les|is|ux)|amb[ao]s|both|sexes)\b", fold(value[:200])))


def is_also_a_place(value: str) -> bool:
    """Of the names of a total, those that towns bear, as Suma and Todos los Santos do."""
    return bool(re.search(r"\b(suma|soma|tous|santos|saints)$", fold(value[:200]).strip(" .")))


def is_plain_total(value: str) -> bool:
    return headings.words(value) in (("total",), ("ensemble",))


def is_unknown(value: str) -> bool:
    return ages.parse(value) == "unknown"


def is_year(value: str) -> bool:
    return bool(_YEAR.fullmatch(value))


def is_numbered_sheet(name: str) -> bool:
    """Such as "Hoja1" or "Cuadro 2", which names no area."""
    return bool(
        re.match(r"(hoja|sheet|feuil|plan|[cq]uadro|tab)(ilha|l[ae]|ela|leau)?[\W_]*\d", fold(name))
    )


def years_in(periods: Sequence[str]) -> int:
    """2010-2015 is five years if another period begins in 2015, and otherwise six."""
    found = (re.findall(r"\d+", period) or ["0"] for period in periods)
    spans = [(int(years[0]), int(years[0][: -len(years[-1])] + years[-1])) for years in found]
    share_ends = any(first < last == other for first, last in spans for other, _ in spans)
    return sum(max(last - first + (not share_ends), 1) for first, last in spans)


def says_nothing(text: str) -> bool:
    """Whether it has only words such as "Total" or "Sexo", which tell no columns apart."""
    return _SAY_NOTHING.issuperset(headings.words(text))


@lru_cache(maxsize=4096)
def split(text: str) -> Facets:
    """Takes every such word at face value, even in "Isla Mujeres"."""
    plain = " ".join(re.sub(r"(?<=[a-z])(?=\d{4}\b)|_", " ", fold(text[:300])).split())
    sexes, years, zones = [], _YEAR.findall(plain), set(_ZONE.findall(plain))
    rest = plain
    for sex, pattern in _SEXES:
        rest, count = pattern.subn(" ", rest)
        sexes += [sex] * bool(count)
    if len(sexes) != 1:
        sexes, rest = [""], plain
    year = zone = ""
    if len(years) == 1 and (found := _YEAR.search(rest)):
        year, rest = found[0], _YEAR.sub(" ", rest)
    if len(zones) == 1 and (found := _ZONE.search(rest)):
        zone = "Urbana" if found[0].startswith("urb") else found[0].capitalize()
        zone, rest = "Rural" if zone.startswith("Rura") else zone, _ZONE.sub(" ", rest)
    rest = _as_written(rest, text) if sexes[0] or year or zone else text
    return Facets(sexes[0], year, zone, "" if says_nothing(rest) else rest)


def _as_written(rest: str, text: str) -> str:
    kept = re.findall(r"[^\W_]+|[%‰]", rest)
    written = {fold(word): word for word in re.findall(r"[^\W_]+", text)}
    return " ".join(written.get(word, word) for word in kept)


def _letters(texts: Sequence[str]) -> dict[str, Facets]:
    """Sex by its initial. "M" is read by what stands beside it; numeric codes are not guessed."""
    by_rest: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for text in texts:
        words = re.findall(r"[^\W_]+", text[:80])
        for end in (0, -1)[: len(words)]:
            if len(letter := words[end].lower()) == 1:
                by_rest[tuple(words[1:] if end == 0 else words[:-1])][text] = letter
    found: dict[str, Facets] = {}
    for rest, marks in by_rest.items():
        seen = set(marks.values())
        men = next((letter for letter in "hv" if letter in seen), "m")
        women = "m" if men != "m" and "f" not in seen else "f"
        meaning = {men: "hombres", women: "mujeres", "t": "ambos"}
        if seen <= set(meaning) and ({men, women} <= seen or (seen & set("hf") and not rest)):
            others = split(" ".join(rest))
            found |= {text: others._replace(sex=meaning[letter]) for text, letter in marks.items()}
    return found


def of_each(texts: Iterable[str]) -> dict[str, Facets]:
    """A word counts if nothing else is said, or if another text differs only in such words."""
    found = {text: split(text) for text in texts}
    found |= _letters(list(found))
    twins: dict[tuple[str, ...], set[Facets]] = defaultdict(set)
    for said in found.values():
        twins[_gist(said.rest)].add(said._replace(rest=""))
    return {
        text: said
        if not _gist(said.rest) or len(twins[_gist(said.rest)]) > 1
        else Facets(rest=text)
        for text, said in found.items()
    }


def _gist(rest: str) -> tuple[str, ...]:
    if headings.likeness(rest, "poblacion") >= headings.EXACT:
        return ()
    return tuple(word for word in headings.words(rest) if word not in _SAY_NOTHING)


def sexes_named(values: Iterable[str]) -> dict[str, str]:
    """The sex of each value, if together they are a dimension of sex; else nothing."""
    values = list(values)
    if len(values) > 6:
        return {}
    found = of_each(values)
    sexes = {value: facets.sex for value, facets in found.items() if facets.sex}
    others = [value for value in values if value not in sexes]
    if len({_gist(found[value].rest) for value in sexes}) != 1 or not all(
        is_total(value) or not value or is_no_sex(value) for value in others
    ):
        return {}
    if any(facets.year or facets.zone for facets in found.values()):
        return {}
    return sexes | {value: "ambos" for value in others if is_total(value)}


def is_no_sex(value: str) -> bool:
    others = ("indeterminado", "indefinido", "intersexual", "otro", "x", "other", "autre")
    return is_unknown(value) or fold(value) in others
