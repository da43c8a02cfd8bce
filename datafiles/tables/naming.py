"""Which measure a heading, a label or a title names, and in what unit."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from datafiles.tables import facets, headings
from datafiles.tables.headings import EXACT
from routines.core.layouts import AGE, Layout
from routines.core.text import fold

SEXES = ("hombres", "mujeres", "ambos")
PEOPLE = "poblacion"
"""The one measure of a routine that has a column for each sex."""
DEAD = "hijos_fallecidos"
WITH_CHILDREN = "mujeres con "
"""Followed by a number, with "+" if it is an open class, or by "?"."""

_THOUSANDS = re.compile(r"\b(miles|millares|milhares|thousands|mil (personas|pessoas))\b|\('?000\)")
_PER = re.compile(
    r"(?:\bpor|\bper|\bx|×|\*) ?(?:cada )?(mil|1[., ]?000|100[., ]?000)\b|(‰)|1000 ?[qm]"
)
_LIFE_TABLE_DEATHS = re.compile(r"n?d ?x( n)?")
_YEARS_LIVED = re.compile(r"(?<![A-Za-z])n?L ?[(_]? ?x(?![a-z])")
"""Only its capital tells L(x) from l(x)."""
_CHILDREN = re.compile(
    r"(?:con )?(\d\d?)(?: (?:hij|filh|child)\w*)?"
    r"( ?(?:\+|(?:y|o|e|ou|or|and) (?:mas|mais|more|\+)))?(?: (?:hij|filh|child).*)?"
)
_NO_CHILDREN = re.compile(r"ningun[oa]?|nenhum|none|(mujeres )?sin hijos|sem filhos|no children")
_SOME_CHILDREN = {
    "nacimientos": r"\bultim|\blast\b|12 meses",
    "sobrevivientes": r"sobreviv|actualmente|surviv",
    DEAD: r"fallecid|falecid|\bdead\b|murieron",
}
"""Words that narrow down "hijos nacidos vivos"."""
_NOT_A_BANNER = 6


class Match(NamedTuple):
    key: str
    fit: int
    is_own: bool
    """Whether the routine takes it."""


class Vocabulary:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        skipped = (AGE, *SEXES) if layout.by_sex else (AGE,) * layout.by_age
        self.own = {f.key: f.other_names for f in layout.fields if f.key not in skipped}
        if layout.by_sex:
            self.own.setdefault(PEOPLE, "")
        if layout.at_two_dates:
            self.own[layout.at_two_dates] = "censo|census"
        if "sobrevivientes" in self.own:
            self.own[DEAD] = ""
        known = (*headings.COUNTS, *headings.RATES)
        self._others = [key for key in known if key not in self.own]
        self._matches: dict[str, Match | None] = {}

    def match(self, text: str) -> Match | None:
        if text not in self._matches:
            self._matches[text] = self._best(text)
        return self._matches[text]

    def _best(self, text: str) -> Match | None:
        if _YEARS_LIVED.search(text[:200]):
            return Match(headings.OF_LIFE_TABLE, EXACT, False)
        plain = _PER.sub(" ", _THOUSANDS.sub(" ", fold(text[:200])))
        fits = {key: headings.likeness(plain, key, also) for key, also in self.own.items()}
        own = max(fits, key=fits.__getitem__)
        if 0 < fits[own] < EXACT and headings.likeness(plain, "nacidos_vivos") > 2:
            for key, pattern in _SOME_CHILDREN.items():
                if re.search(pattern, plain):
                    return Match(key, fits[own], key in self.own)
        other = max(self._others, key=lambda key: headings.likeness(plain, key), default=own)
        if min(other_fit := headings.likeness(plain, other), EXACT) > fits[own]:
            return Match(other, other_fit, other in self.own)
        tied = fits[own] < EXACT and list(fits.values()).count(fits[own]) > 1
        return Match(own, fits[own], True) if fits[own] and not tied else None

    def in_path(self, path: Sequence[str]) -> tuple[Match | None, Sequence[int]]:
        """The measure of a heading of several levels, and the levels that name it."""
        levels = range(len(path))
        parts = [levels[first:end] for first in levels for end in range(first + 1, len(path) + 1)]
        found = [
            (match, part)
            for part in parts
            if (match := self.match(" ".join(path[level] for level in part)))
            and (len(part) == 1 or not any(_is_facet(path[level]) for level in part))
        ]
        # Under "Hijos nacidos vivos", "Mujeres" are daughters.
        if any(match.key != "mujeres" and match.fit for match, _ in found):
            found = [(m, p) for m, p in found if m.key != "mujeres" or not _is_sex(path, p, found)]
        if not found:
            return None, ()

        def rank(pair: tuple[Match, range]) -> tuple[int, ...]:
            match, part = pair
            if match.fit >= EXACT:
                return 2, part[-1], len(part)
            return 1 + (part[-1] == levels[-1] and len(part) == 1), part[-1] * (len(part) == 1), 0

        best, part = max(found, key=lambda pair: (rank(pair), pair[0].fit))
        wider = [(m, p) for m, p in found if set(p) > set(part) and m.fit > best.fit]
        return max(wider, key=lambda pair: pair[0].fit, default=(best, part))

    def in_titles(self, titles: Iterable[str]) -> Match | None:
        cleaned = (re.sub(r"(?i)\b(media|porcentual|distribuci.n)\b", " ", t) for t in titles)
        found = [match for title in cleaned if (match := self.match(title))]
        return max(found, key=lambda match: (match.fit, match.is_own), default=None)

    @property
    def counts_children(self) -> bool:
        return "mujeres" in self.own and not self.own.keys().isdisjoint(_FROM_PARITY)


_FROM_PARITY = ("hijos_tenidos", "nacidos_vivos", "madres")


def _is_facet(text: str) -> bool:
    return not facets.split(text).rest or facets.says_nothing(text)


def _is_sex(path: Sequence[str], part: range, found: Sequence[tuple[Match, range]]) -> bool:
    others = [m for m, own in found if m.key != "mujeres" and (m.is_own or own[0] < part[0])]
    return bool(others) and len(part) == 1 and _is_facet(path[part[0]])


def is_derived(path: Sequence[str]) -> bool:
    """A percentage or a ratio. A long banner may name one beside the counts."""
    return any(
        headings.is_derived(text)
        and (
            level == len(path) - 1
            or not (len(headings.words(text)) > _NOT_A_BANNER or re.search(" [ye] ", text))
        )
        for level, text in enumerate(path)
    )


def is_life_table_deaths(path: Sequence[str]) -> bool:
    return any(_LIFE_TABLE_DEATHS.search(" ".join(headings.words(text))) for text in path)


def children_in(text: str) -> str | None:
    """The measure of the women who have had that many children."""
    plain = " ".join(fold(text[:60]).split())
    if _NO_CHILDREN.fullmatch(plain):
        return f"{WITH_CHILDREN}0"
    if found := _CHILDREN.fullmatch(plain):
        return f"{WITH_CHILDREN}{int(found[1])}{'+' * bool(found[2])}"
    return f"{WITH_CHILDREN}?" if facets.is_unknown(text) else None


def are_numbers_of_children(texts: Iterable[str]) -> bool:
    return {f"{WITH_CHILDREN}{n}" for n in (1, 2)} <= set(map(children_in, texts))


def says_thousands(text: str) -> bool:
    return bool(_THOUSANDS.search(fold(text[:500])))


def title_says_thousands(titles: Iterable[str], measure: str, vocabulary: Vocabulary) -> bool:
    """Not where the word goes with another measure, as in "Población (miles) y defunciones"."""
    for title in filter(says_thousands, titles):
        clauses = re.split(r" y | e | and |[,;]", title)
        marked = [m.key for c in clauses if says_thousands(c) and (m := vocabulary.match(c))]
        if not marked or measure in marked or vocabulary.layout.by_sex:
            return True
    return False


def per_how_many(text: str) -> int:
    """1000 for a rate "por mil"."""
    found = _PER.search(fold(text[:500]))
    if not found:
        return 1
    return 100_000 if re.sub(r"\D", "", found[1] or "") == "100000" else 1000
