"""What each column of a sheet's blocks means to a routine."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from datafiles.tables.series import breakdowns, mothers
from datafiles.tables.series.measures import (
    CHOSEN,
    DERIVED,
    EVERY_COLUMN,
    TOTAL,
    Meaning,
    Source,
    by_block,
    sources_called,
)
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.words import headings, label_words, naming
from datafiles.tables.words.headings import EXACT, PARTS_OF_TOTAL
from datafiles.tables.words.label_words import AREA, SEX
from datafiles.tables.words.naming import PEOPLE, SEXES, Match, Vocabulary
from routines.core.derivations import part_named
from routines.core.layouts import AGE
from routines.core.measures import OF_LIFE_TABLE, measure_of
from routines.core.messages import Keys, Message
from routines.core.remedies import choose_column
from routines.core.text import fold, series, shown

_BANNER = re.compile(r"(anos?|sexo|edad|year|sex|periodo) (de|del|of|en) \D*")


def meaning_of(
    blocks: Sequence[Block], vocabulary: Vocabulary, chosen: Mapping[str, str], usual: str = ""
) -> Meaning:
    """`usual` is the measure to suppose for columns that name none."""
    sources = [Source(block, heading) for block in blocks for heading in block.headings]
    meaning = Meaning(sources, [note for block in blocks for note in block.notes])
    if not vocabulary.layout.by_age:
        _of_entries(sources, vocabulary)
    elif sources:
        texts = label_words.of_each(vocabulary.plain(t) for s in sources for t in s.heading.path)
        for source in sources:
            _read_heading(source, vocabulary, texts)
        _unknown_sex(sources)
        _drop_banners(sources)
        meaning.notes += breakdowns.mark(sources, vocabulary, chosen, usual)
        mothers.tell_sexes(meaning, vocabulary, usual)
        _finished_life_table(sources)
        _nameless(meaning, vocabulary, usual)
    _as_chosen(sources, vocabulary, chosen)
    meaning.notes += _keep_best(sources)
    return meaning


def _of_entries(sources: Sequence[Source], vocabulary: Vocabulary) -> None:
    found = headings.candidates([s.heading.text for s in sources], vocabulary.taken.items())
    for key, positions in found.items():
        for position in positions:
            sources[position].measure = key
    _total_column(sources)


def _read_heading(
    source: Source, vocabulary: Vocabulary, texts: Mapping[str, label_words.Facets]
) -> None:
    path = [vocabulary.plain(text) for text in source.heading.path]
    match, named_by = vocabulary.in_path(path)
    is_exact = match and match.fit >= EXACT and named_by[-1] == len(path) - 1
    if naming.is_derived(path) and not is_exact:
        source.other = DERIVED
        return
    said = [
        _beside_measure(text, match, vocabulary) if level in named_by else texts[text]
        for level, text in enumerate(path)
    ]
    _read_levels(source, path, said, named_by)
    if match and match.is_taken:
        source.measure, source.fit = match.key, match.fit
    elif match:
        source.other = match.key
        source.levels += [path[level] for level in named_by if vocabulary.layout.by_sex]


def _read_levels(
    source: Source,
    path: Sequence[str],
    levels: Sequence[label_words.Facets],
    named_by: Sequence[int],
) -> None:
    for level, (text, facets) in enumerate(zip(path, levels, strict=True)):
        names_measure, is_last = level in named_by, level == len(path) - 1
        below = bool(source.values.get(SEX)) or bool(named_by and level >= named_by[0])
        source.values |= facets.named()
        said = set(facets.named().values())
        if not names_measure and _tells_apart(facets.rest, is_last):
            source.levels.append(facets.rest)
            said.add(facets.rest)
        elif source.levels and not is_last and headings.likeness(text, AGE) >= EXACT:
            source.levels.append(text)  # a way of declaring age, beside the date of birth
        source.under_measure |= said if below else set()


def _beside_measure(text: str, match: Match | None, vocabulary: Vocabulary) -> label_words.Facets:
    """What else is said by the level of a heading that names the measure."""
    if match and vocabulary.sex_counted(match.key):
        return label_words.split(text)._replace(sex="")
    if match and not vocabulary.layout.by_sex and match.fit >= EXACT:
        return label_words.Facets()
    return label_words.split(text)


def _tells_apart(text: str, is_last: bool) -> bool:
    is_total = label_words.is_total(text) and len(headings.words(text)) < 4
    is_banner = not is_last and bool(_BANNER.fullmatch(fold(text)))
    return not (is_total or is_banner or label_words.says_nothing(text))


def _unknown_sex(sources: Sequence[Source]) -> None:
    """ "No especificado" right after a column for each sex."""
    for before, source in pairwise(sources):
        is_unknown = bool(source.levels) and label_words.is_no_sex(source.levels[-1])
        # Over columns of its own, it is a value of another dimension.
        if is_unknown and SEX in before.values and not _heads_sexes(source, sources):
            source.values[SEX] = source.levels.pop()


def _heads_sexes(source: Source, sources: Sequence[Source]) -> bool:
    return any(other.levels == source.levels and SEX in other.values for other in sources)


def _drop_banners(sources: Sequence[Source]) -> None:
    """A level that stands over every column tells none apart."""
    measuring = [source for source in sources if source.other != DERIVED]
    shared = set.intersection(*(set(source.levels) for source in measuring)) if measuring else set()
    for source in measuring:
        source.levels = [text for text in source.levels if text not in shared]


def _finished_life_table(sources: Sequence[Source]) -> None:
    """Its d(x) are not registered deaths."""
    if any(measure_of(source.measure or source.other).marks_life_table for source in sources):
        for source in sources:
            pattern = measure_of(source.measure).in_life_table
            texts = (" ".join(headings.words(text)) for text in source.heading.path)
            if pattern and any(re.search(pattern, text) for text in texts):
                source.measure, source.other = "", OF_LIFE_TABLE


def _nameless(meaning: Meaning, vocabulary: Vocabulary, usual: str) -> None:
    """Columns that name no measure take it from the rows, the title or the routine."""
    sources = meaning.sources
    if vocabulary.layout.by_sex:
        _people(meaning, vocabulary)
        return
    nameless = [source for source in sources if source.is_nameless]
    named, women = meaning.measures, vocabulary.women
    if named and named != {women}:
        mothers.total_as_women(meaning, vocabulary)
        _total_column(sources)
        return
    for columns in map(_without_lone_label, by_block(nameless)):
        if _named_by_rows(columns[0].block, columns, vocabulary):
            continue
        titled = vocabulary.in_titles(columns[0].titles)
        measure = _measure_in_title(titled, women, usual)
        if named or (not measure and (titled or any(source.other for source in sources))):
            continue
        meaning.assumed |= not measure
        for source in columns:
            source.measure = measure or usual
            source.of_any_sex = source.measure == women


def _without_lone_label(columns: list[Source]) -> list[Source]:
    """One column with a name, among others with none, is something else."""
    bare = [source for source in columns if not source.levels]
    return bare if bare and len(columns) - len(bare) < 2 else columns


def _measure_in_title(titled: Match | None, women: str, usual: str) -> str:
    return (
        titled.key if titled and titled.is_taken and (titled.key != women or usual == women) else ""
    )


def _total_column(sources: Sequence[Source]) -> None:
    named = {source.measure for source in sources}
    if any(set(pair) <= named for pair in PARTS_OF_TOTAL):
        for source in sources:
            if not (source.measure or source.other or source.levels) and source.is_total:
                source.measure = TOTAL


def _named_by_rows(block: Block, sources: Sequence[Source], vocabulary: Vocabulary) -> bool:
    """A column of labels may say which measure each row holds."""
    for position, dimension in enumerate(block.dimensions):
        values = set(dict.fromkeys(line.values[position] for line in block.lines))
        if len(values) > 60 or dimension.kind != AREA:
            continue
        matches = {value: match for value in values if (match := vocabulary.match(value))}
        if 2 * len(matches) < len(values):
            continue
        best = Counter[str]()
        for match in matches.values():
            best[match.key] = max(best[match.key], match.fit)
        found = {v: m.key for v, m in matches.items() if m.is_taken and m.fit == best[m.key]}
        found |= mothers.women_among_rows(sources, position, matches, vocabulary)
        if found:
            for source in sources:
                source.by_line, source.naming_dimension = found, position
            return True
    return False


def _maybe_people(sources: Sequence[Source]) -> list[Source]:
    """Of the columns that have no measure yet."""
    rest = [s for s in sources if not s.measure and s.other not in (DERIVED, *headings.RATES)]
    if any(s.measure == PEOPLE or (SEX in s.values and not s.other) for s in sources):
        kin = {text for source in filter(_is_known, sources) for text in source.levels}
        return [s for s in rest if not s.other and (SEX in s.values or kin.issuperset(s.levels))]
    has_rates = not {source.other for source in sources}.isdisjoint(headings.RATES)
    return [] if has_rates and not any(source.other for source in rest) else rest


def _is_known(source: Source) -> bool:
    return bool(source.measure) or SEX in source.values


def _people(meaning: Meaning, vocabulary: Vocabulary) -> None:
    """Any count can be analysed by age and sex; a population, if there is one, comes first."""
    sources = meaning.sources
    counts = vocabulary.layout.kinds["hombres"] == "count"
    if any(source.heading.path and source.block.age_column is not None for source in sources):
        sources = [source for source in sources if source.heading.path]  # not a count of rows
    for source in _maybe_people(sources):
        titled = vocabulary.in_titles(source.titles)
        meaning.assumed |= bool(source.other or (titled and not titled.is_taken))
        in_title = any(headings.likeness(title, PEOPLE) > 1 for title in source.block.titles)
        if counts and titled and titled.key in headings.RATES and titled.fit > 2 and not in_title:
            continue
        source.measure = PEOPLE
        source.fit = EXACT * all(map(_is_plain, source.heading.path))


def _is_plain(text: str) -> bool:
    return not label_words.split(text).rest or label_words.says_nothing(text) or len(text) == 1


def _as_chosen(
    sources: Sequence[Source], vocabulary: Vocabulary, chosen: Mapping[str, str]
) -> None:
    by_sex = vocabulary.layout.by_sex
    wholes = [breakdown.whole for breakdown in vocabulary.layout.derivation.breakdowns]
    for key, name in chosen.items():
        if key == AGE and vocabulary.layout.by_age:
            continue
        for source in sources:
            taken_as = (
                source.values.get(SEX, "ambos") if by_sex and key in SEXES else source.measure
            )
            if taken_as == key and source.fit != CHOSEN and source.measure:
                source.measure, source.dismissed = "", True
        for source in sources_called(sources, name):
            if any(map(part_named, source.by_line.values())) and key in wholes:
                continue  # its lines were already told apart
            source.measure, source.fit, source.by_line = key, CHOSEN, {}
            if by_sex and key in SEXES:
                source.measure, source.values[SEX] = PEOPLE, key
            alone = len(sources_called(sources, name)) == 1
            if name != EVERY_COLUMN and (alone or source.levels == [source.heading.text]):
                source.levels = []
                source.values = {SEX: key} if source.measure != key else {}


def _keep_best(sources: Sequence[Source]) -> list[str]:
    """Of columns for the same thing, "Población" wins over "Población omitida".

    Returns a note for each choice between headings that both name it only in part.
    """
    for source in sources:
        for depth, text in enumerate(source.levels):
            source.values[AREA if not depth else f"{AREA} {depth + 1}"] = text

    def purpose(source: Source) -> tuple[object, ...]:
        values = {kind: value for kind, value in source.values.items() if value != "ambos"}
        return id(source.block), source.measure, *sorted(values.items())

    rivals: dict[object, list[Source]] = {}
    for source in sources:
        rivals.setdefault(purpose(source), []).append(source)
    notes: list[str] = []
    for columns in rivals.values():
        best = max(columns, key=lambda source: source.fit)
        beaten = [source for source in columns if source.fit < best.fit]
        if best.measure and best.fit < EXACT and any(source.fit for source in beaten):
            text = "Las columnas {names} podrían ser {name}; se tomó la primera."
            names, key = series(shown(s.name) for s in (best, *beaten)), best.measure
            notes.append(
                Message("columnas-rivales", text, choose_column(key), names=names, name=Keys(key))
            )
        for source in beaten:
            source.measure = ""
    return notes
