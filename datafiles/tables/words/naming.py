"""Which measure a heading, a label or a title names, and in what unit."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from datafiles.tables.words import headings, label_words
from datafiles.tables.words.headings import EXACT
from routines.core.derivations import Breakdown, part_named
from routines.core.layouts import AGE, Layout
from routines.core.measures import (
    NO_TOTAL,
    OF_LIFE_TABLE,
    ONLY_MOTHERS,
    OTHER_COUNT,
    PHRASES,
    measure_of,
)
from routines.core.measures import PEOPLE as PEOPLE
from routines.core.text import fold

SEXES = ("hombres", "mujeres", "ambos")
PHRASE = EXACT // 2
"""The fit of a long heading that a pattern explains."""

_THOUSANDS = re.compile(
    r"\b(miles|millares|milhares|milliers|thousands|mil (personas|pessoas))\b|\('?000\)"
)
_PER = re.compile(
    r"(?:\bpor|\bper|\bpour|\bx|×|\*) ?(?:cada )?(mil|mille|thousand|cien|cem|10{0,2}[., ]?000|100)"
    r"\b(?: (?:mujeres|mulheres|women|femmes|females|habitantes|personas|population))?"
    r"|(‰)|1000 ?[qm]"
)
_PER_WOMEN = re.compile(r"(00|\bmil) (?:mujeres|mulheres|women|femmes|females)\b", re.I)
_YEARS_LIVED = re.compile(r"(?<![A-Za-z])n?L ?[(_]? ?x(?![a-z])")
"""Only its capital tells L(x) from l(x)."""
_BOYS_AND_GIRLS = re.compile(
    r"\b(hij|filh)(?:[oa]s? (?:e|y|y/o|o|u|ou) \1[oa]s?|[oa]s? ?(?:/|\() ?[oa]s?\)?)(?!\w)", re.I
)
_OF_MOTHERS = re.compile(
    r"(?<=\w) (?:de|del|por|pel[ao]s?|das?|to|of|by|des|par) (?:las? |the |les )?"
    r"(?:poblaci.n femenina|popula..o feminina|female population|population f.minine|mujeres"
    r"|mulheres|women|femmes)\b",
    re.I,
)
_WOMEN_FIRST = re.compile(r"(total|n.mero|number|nombre|cantidad|effectifs?|n[oº°]?\.?)$", re.I)
_TABLE_NUMBER = re.compile(
    r"^(?:(?:cuadro|tabla|tabela|table|tableau|quadro|variavel)(?: n[o ]*)? ?)?(?:\d+\w? )*"
)
_A_RATE = re.compile(r"\b(tasas?|taxas?|taux|rates?)\b")
_NOT_A_BANNER = 6


class Match(NamedTuple):
    key: str
    fit: int
    is_taken: bool
    """Whether the routine takes it."""


class Vocabulary:
    def __init__(self, layout: Layout, unwanted: Collection[str] = ()) -> None:
        """`unwanted` are the routine's measures that another table brings."""
        self.layout, self._unwanted = layout, unwanted
        skipped = (AGE, *SEXES) if layout.by_sex else (AGE,) * layout.by_age
        self.taken = {f.key: f.other_names for f in layout.fields if f.key not in skipped}
        if layout.by_sex:
            self.taken.setdefault(PEOPLE, "")
        if layout.at_two_dates:
            self.taken[layout.at_two_dates] = "censo|census"
        for key in layout.derivation.measures:
            self.taken.setdefault(key, "")
        of_one_sex = (key for key in self.taken if layout.by_age and measure_of(key).whole)
        self.women = next(of_one_sex, "")
        """The measure that is one sex's part of the population, if the routine takes one."""
        known = (*headings.COUNTS, *headings.RATES)
        self._others = [key for key in known if key not in self.taken]
        self._matches: dict[str, Match | None] = {}

    def breakdown_of(self, measure: str) -> Breakdown | None:
        part = part_named(measure)
        known = self.layout.derivation.breakdowns
        return next((each for each in known if part and each.name == part.breakdown), None)

    def sex_counted(self, measure: str) -> str:
        """The only sex that a measure counts, or EACH_SEX; empty if the user chooses."""
        if breakdown := self.breakdown_of(measure):
            return breakdown.sex
        return measure_of(measure).sex if self.women else ""

    def plain(self, text: str) -> str:
        """Without the words for sex that tell no sex of what is counted."""
        if _A_RATE.search(fold(text[:300])):
            return _PER_WOMEN.sub(r"\1", text)
        if not self.women:
            return text
        text = _BOYS_AND_GIRLS.sub(r"\1os", text[:500])
        found = _OF_MOTHERS.search(text)
        if found and not _WOMEN_FIRST.search(text[: found.start()]):
            return _OF_MOTHERS.sub(" ", text)
        return text

    def match(self, text: str) -> Match | None:
        if text not in self._matches:
            plain = self.plain(text)
            self._matches[text] = self._per_women(self._best(plain), plain)
        return self._matches[text]

    def _per_women(self, match: Match | None, text: str) -> Match | None:
        """ "Nacimientos por mil mujeres" are rates, and no count of children."""
        if not (match and _PER_WOMEN.search(text) and per_how_many(text) > 1):
            return match
        if not (measure := measure_of(match.key)).by_mother:
            return match
        key = measure.per_woman or OTHER_COUNT
        return Match(key, EXACT, key in self.taken)

    def _best(self, text: str) -> Match | None:
        if _YEARS_LIVED.search(text[:200]):
            is_taken = "nlx" in self.taken
            return Match("nlx" if is_taken else OF_LIFE_TABLE, EXACT, is_taken)
        plain = _PER.sub(" ", _THOUSANDS.sub(" ", fold(text[:200])))
        if self.layout.takes_totals and _is_no_total(text):
            return Match(NO_TOTAL, EXACT, False)
        fits = {key: headings.likeness(plain, key, also) for key, also in self.taken.items()}
        best = max(fits, key=fits.__getitem__)
        is_exact = fits[best] >= EXACT and best not in self._unwanted
        phrase = self._phrase(plain) if self.women and not is_exact else None
        if phrase and not (fits[best] >= EXACT and phrase.key == best):
            return phrase
        other = max(self._others, key=lambda key: headings.likeness(plain, key), default=best)
        if min(other_fit := headings.likeness(plain, other), EXACT) > fits[best]:
            return Match(other, other_fit, False)
        tied = fits[best] < EXACT and list(fits.values()).count(fits[best]) > 1
        return Match(best, fits[best], True) if fits[best] and not tied else None

    def _phrase(self, text: str) -> Match | None:
        words = _in_words(text)
        if _A_RATE.search(words) or headings.is_derived(text):
            return None
        for pattern, keys in PHRASES:
            if re.search(pattern, words):
                ours = [key for key in keys if key in self.taken]
                key = next((k for k in ours if k not in self._unwanted), (ours or keys)[0])
                return Match(key, PHRASE - keys.index(key), bool(ours))
        return None

    def in_path(self, path: Sequence[str]) -> tuple[Match | None, Sequence[int]]:
        """The measure of a heading of several levels, and the levels that name it."""
        levels = range(len(path))
        parts = [levels[first:end] for first in levels for end in range(first + 1, len(path) + 1)]
        found = [
            (match, part)
            for part in parts
            if (match := self.match(" ".join(path[level] for level in part)))
            and (len(part) == 1 or not any(map(_is_facet, self._joined(path, part))))
        ]
        # Under "Hijos nacidos vivos", "Mujeres" are daughters.
        found = [(m, p) for m, p in found if m.key not in SEXES or not _is_sex(path, p, found)]
        if not found:
            return None, ()

        def rank(pair: tuple[Match, range]) -> tuple[int, ...]:
            match, part = pair
            if match.fit >= EXACT:
                return 2, part[-1], len(part)
            return 1 + (part[-1] == levels[-1] and len(part) == 1), part[-1] * (len(part) == 1), 0

        best, part = max(found, key=lambda pair: (rank(pair), pair[0].fit))
        # "En el último año" narrows down the "Hijos nacidos vivos" above it.
        least = best.fit if part[-1] == levels[-1] else min(best.fit, PHRASE - 1)
        wider = [
            (m, p)
            for m, p in found
            if set(p) > set(part) and m.fit > (best.fit if m.key == best.key else least)
        ]
        return max(wider, key=lambda pair: pair[0].fit, default=(best, part))

    def _joined(self, path: Sequence[str], part: range) -> list[str]:
        """ "Mujeres" over "Con fecundidad declarada" begins a phrase, and is no mere sex."""
        first = self.match(path[part[0]])
        return [path[level] for level in part[bool(first and first.key == self.women) :]]

    def in_titles(self, titles: Iterable[str]) -> Match | None:
        cleaned = (re.sub(r"(?i)\b(media|porcentual|distribuci.n)\b", " ", t) for t in titles)
        if self.layout.by_date:  # as in "Población y tasa de crecimiento"
            cleaned = (clause for title in cleaned for clause in re.split(" [ye] | and |,", title))
            return next((m for text in cleaned if (m := self.match(text)) and m.is_taken), None)
        found = [match for title in cleaned if (match := self.match(title))]
        return max(found, key=lambda match: (match.fit, match.is_taken), default=None)


def _is_no_total(text: str) -> bool:
    """A rate or a density holds the name of its count, as "Defunciones fetales" does."""
    is_rate = _A_RATE.search(fold(text[:200])) or per_how_many(text) > 1
    return bool(is_rate or headings.likeness(text, NO_TOTAL))


def _in_words(text: str) -> str:
    return _TABLE_NUMBER.sub("", " ".join(re.findall(r"[a-z0-9]+", fold(text[:300]))))


def says_only_mothers(title: str) -> bool:
    return bool(re.search(ONLY_MOTHERS, _in_words(title)))


def _is_facet(text: str) -> bool:
    return not label_words.split(text).rest or label_words.says_nothing(text)


def _is_sex(path: Sequence[str], part: range, found: Sequence[tuple[Match, range]]) -> bool:
    others = [m for m, where in found if m.key not in SEXES and (m.is_taken or where[0] < part[0])]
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


def says_thousands(text: str) -> bool:
    return bool(_THOUSANDS.search(fold(text[:500])))


def is_label_with_unit(label: str) -> bool:
    """As in "Norte (miles)". A place may be called Miles."""
    return label.endswith(")") and says_thousands(label[label.rfind("(") :])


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
    said = found[1] or "mil"
    return int(re.sub(r"\D", "", said) or (100 if said in ("cien", "cem") else 1000))
