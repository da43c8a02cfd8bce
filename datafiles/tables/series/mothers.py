"""Tells women from girls, and from both sexes, in tables of women and their children."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from datafiles.tables.series.measures import DERIVED, Meaning, Source, by_block
from datafiles.tables.words import headings, label_words, naming
from datafiles.tables.words.headings import EXACT
from datafiles.tables.words.label_words import SEX
from datafiles.tables.words.naming import Match, Vocabulary
from routines.core.derivations import part_named
from routines.core.measures import MOTHERS, measure_of
from routines.core.messages import Message

_MOST_BOYS_PER_GIRL = 1.4


def tell_sexes(meaning: Meaning, vocabulary: Vocabulary, usual: str) -> None:
    """`usual` is the measure to suppose where the table names none."""
    if not vocabulary.women:
        return
    for sources in by_block(meaning.sources):
        named = {source.measure or source.other for source in sources}
        for men in [s for s in sources if s.values.get(SEX) == "hombres" and s.is_nameless]:
            _columns_by_sex(men, sources, vocabulary, usual, named)
        _sons_beside_daughters(sources)
        _women_of_population(sources, meaning, vocabulary)
        _only_mothers(sources, vocabulary)
        _means(sources, vocabulary)


def _means(sources: Sequence[Source], vocabulary: Vocabulary) -> None:
    """Children per woman are rounded, so they serve only where the table has no counts."""
    counted = {measure_of(source.measure).per_woman for source in sources}
    has_classes = any(source.by_line or part_named(source.measure) for source in sources)
    for source in sources:
        key = source.measure
        if source.other == DERIVED:
            rest = headings.without_mean(vocabulary.plain(source.heading.text))
            match = None if label_words.split(rest).named() else vocabulary.match(rest)
            key = measure_of(match.key).per_woman if match else ""
        if key in vocabulary.layout.derivation.measures and measure_of(key).is_rate:
            is_spare = has_classes or key in counted
            source.measure, source.other = ("", DERIVED) if is_spare else (key, "")


def _sons_beside_daughters(sources: Sequence[Source]) -> None:
    """ "Hijos" are of both sexes, unless about as many "Hijas" stand under a twin heading."""
    by_words = {headings.words(source.heading.text): source for source in sources}
    for words, girls in by_words.items():
        if {"hijas", "filhas"}.isdisjoint(words):
            continue
        boys = by_words.get(tuple(re.sub("as$", "os", word) for word in words))
        if not (boys and measure_of(boys.measure).by_mother) or SEX in boys.values:
            continue
        if np.nansum(_figures(boys)) < _MOST_BOYS_PER_GIRL * np.nansum(_figures(girls)):
            boys.values[SEX], girls.values[SEX] = "hombres", "mujeres"
            girls.measure, girls.levels = boys.measure, list(boys.levels)


def _columns_by_sex(
    men: Source, sources: Sequence[Source], vocabulary: Vocabulary, usual: str, named: set[str]
) -> None:
    """ "Total", "Hombres" and "Mujeres" side by side count one thing: children, or people."""
    position, women = sources.index(men), vocabulary.women
    near = sorted(range(len(sources)), key=lambda n: abs(n - position - 0.4))[:5]
    kin = [sources[n] for n in near if sources[n].heading.path[:-1] == men.heading.path[:-1]]
    girls = next((source for source in kin if source.measure == women), None)
    if girls is None:
        return
    before = [s for s in sources[: min(position, sources.index(girls))] if s in kin][::-1]
    total = next((s for s in [*before, *kin] if s.is_nameless and _is_of_both(s)), None)
    measure = _counted_by_sex((men, girls), before, sources, vocabulary, usual, named)
    if measure:
        girls.values[SEX], girls.fit = measure_of(women).sex, 0
    for source in filter(None, (men, total, girls if measure else None)):
        is_taken = measure in vocabulary.taken
        source.measure = measure if is_taken else ""
        source.other = "" if is_taken else measure or measure_of(women).whole
        if source is total:
            source.values[SEX] = "ambos"


def _is_of_both(source: Source) -> bool:
    is_total = any(
        label_words.is_total(text.replace("_", " ")) for text in source.heading.path[-1:]
    )
    return source.values.get(SEX, "ambos" * is_total) == "ambos"


def _counted_by_sex(
    pair: tuple[Source, Source],
    before: Sequence[Source],
    sources: Sequence[Source],
    vocabulary: Vocabulary,
    usual: str,
    named: set[str],
) -> str:
    """The measure of a pair of columns headed only by their sexes; empty for a population."""
    women = vocabulary.women
    last = next((source for source in before if not source.is_nameless), None)
    if last and measure_of(key := last.measure or last.other).by_mother:
        more_women = any(s.measure == women and s is not pair[1] for s in sources)
        if more_women or np.allclose(_figures(last), sum(map(_figures, pair))):
            return key
    titles = [vocabulary.plain(title) for title in pair[0].titles]
    titled, whole = vocabulary.in_titles(titles), measure_of(women).whole
    if any(headings.likeness(title, whole) for title in titles):
        return ""
    if titled and titled.key not in (women, whole, *named):
        return titled.key
    return usual if not titled and measure_of(usual).by_mother and usual not in named else ""


def _figures(source: Source) -> np.ndarray:
    grid = source.block.grid
    return grid.values[grid.codes[source.block.rows][:, source.heading.columns]]


def _labels_give_sex(source: Source) -> bool:
    in_rows = any(dimension.kind == SEX for dimension in source.block.dimensions)
    return in_rows or bool(label_words.of_each([name := source.block.grid.sheet.name])[name].sex)


def _women_of_population(
    sources: Sequence[Source], meaning: Meaning, vocabulary: Vocabulary
) -> None:
    """A population is the women if its heading, its labels or a title says so."""
    women = vocabulary.women
    sex, whole = measure_of(women).sex, measure_of(women).whole
    titled = vocabulary.in_titles(sources[0].titles)
    said = {label_words.split(title).sex for title in sources[0].block.titles} - {""}
    has_women = any(source.measure == women for source in sources)
    names_nothing = not any(source.measure or source.by_line for source in sources)
    for source in sources:
        of_both = source.values.get(SEX) == "ambos" and not titled
        if source.is_nameless and names_nothing and titled and titled.key == whole:
            source.other = whole
        if source.other != whole and not (source.is_nameless and of_both):
            continue
        stated = source.values.get(SEX)
        if stated == sex or (
            not (stated or has_women) and (_labels_give_sex(source) or said == {sex})
        ):
            source.measure, source.other, source.fit = women, "", naming.PHRASE - 1
            source.of_any_sex = _labels_give_sex(source)
            source.values.pop(SEX, None)
        elif stated != "hombres":
            meaning.only_both_sexes = True


def _only_mothers(sources: Sequence[Source], vocabulary: Vocabulary) -> None:
    """Under a title of "mujeres con algún hijo", the total of women leaves out the childless."""
    if any(map(naming.says_only_mothers, sources[0].block.titles)):
        for source in (source for source in sources if source.measure == vocabulary.women):
            is_taken = MOTHERS in vocabulary.taken
            source.measure, source.other = (MOTHERS, "") if is_taken else ("", MOTHERS)


def total_as_women(meaning: Meaning, vocabulary: Vocabulary) -> None:
    """Beside columns of mothers or children, a bare "Total" is all the women."""
    women, sources = vocabulary.women, meaning.sources
    totals = [
        s for s in sources if s.is_nameless and s.is_total and not (s.levels or SEX in s.values)
    ]
    if women and totals and not any(source.measure == women for source in sources):
        text = "La columna «Total» se tomó como el total de mujeres."
        meaning.notes.append(Message("total-como-mujeres", text))
        for source in totals:
            source.measure, source.fit, source.of_any_sex = women, EXACT, True
        _only_mothers(totals, vocabulary)


def women_among_rows(
    sources: Sequence[Source], position: int, matches: Mapping[str, Match], vocabulary: Vocabulary
) -> dict[str, str]:
    """The labels of a column of measures that stand for the women, as other labels show."""
    women, block = vocabulary.women, sources[0].block
    sexes = [n for n, dimension in enumerate(block.dimensions) if dimension.kind == SEX]
    if not (women and sexes) or any(match.key == women for match in matches.values()):
        return {}
    whole = [label for label, match in matches.items() if match.key == measure_of(women).whole]
    labels = whole or {line.values[position] for line in block.lines} & {label_words.ALL}
    for source in sources:
        source.of_any_sex = bool(labels)
    return dict.fromkeys(labels, women)
