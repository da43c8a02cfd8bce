"""What each column of a sheet's blocks means to a routine."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from datafiles.tables import facets, headings, naming
from datafiles.tables.facets import AREA, SEX
from datafiles.tables.headings import EXACT, PARTS_OF_TOTAL
from datafiles.tables.naming import PEOPLE, SEXES, Match, Vocabulary
from datafiles.tables.shapes.blocks import Block, Heading
from datafiles.tables.shapes.headers import is_called
from routines.core.layouts import AGE
from routines.core.text import fold

TOTAL = "total"
"""The measure of a column that adds up two others."""
_BANNER = re.compile(r"(anos?|sexo|edad|year|sex|periodo) (de|del|of|en) \D*")
EVERY_COLUMN = "*"
CHOSEN = 1000
"""The fit of a column that the user named."""


@dataclass(eq=False)
class Source:
    """A column of figures, or a run of them."""

    block: Block
    heading: Heading
    measure: str = ""
    """Empty if it is not used, or if each line says which it is."""
    fit: int = 0
    values: dict[str, str] = field(default_factory=dict)
    """By the kind of dimension; levels of its heading are area, area 2..."""
    levels: list[str] = field(default_factory=list)
    under_measure: set[str] = field(default_factory=set)
    """Those of its values that stand below its measure or its sex: its sub-columns."""
    other: str = ""
    """What it measures, if that is nothing that the routine takes."""
    by_line: Mapping[str, str] = field(default_factory=dict)
    """The measure for each value of the block's dimension number `naming_dimension`."""
    naming_dimension: int = -1
    dismissed: bool = False
    """Left out by the user."""
    years: Mapping[str, int] = field(default_factory=dict)
    """The year of each measure that the routine takes at two dates."""

    @property
    def measures(self) -> set[str]:
        return {self.measure} if self.measure else set(self.by_line.values())

    @property
    def name(self) -> str:
        first = self.heading.columns[0]
        return self.heading.text or (
            f"n.º {first + 1}" if self.block.age_column is not None else ""
        )


@dataclass
class Meaning:
    """Of one sheet."""

    sources: list[Source]
    notes: list[str]
    assumed: bool = False
    """Whether nothing in it names what the routine wants."""

    @property
    def measures(self) -> set[str]:
        return {measure for source in self.sources for measure in source.measures}


def meaning_of(
    blocks: Sequence[Block], vocabulary: Vocabulary, chosen: Mapping[str, str], usual: str = ""
) -> Meaning:
    """`usual` is the measure to suppose for columns that name none."""
    sources = [Source(block, heading) for block in blocks for heading in block.headings]
    meaning = Meaning(sources, [note for block in blocks for note in block.notes])
    if not vocabulary.layout.by_age:
        _of_entries(sources, vocabulary)
    elif sources:
        texts = facets.of_each(text for source in sources for text in source.heading.path)
        for source in sources:
            _read_heading(source, vocabulary, texts)
        _unknown_sex(sources)
        _children(sources, vocabulary)
        _drop_banners(sources)
        _finished_life_table(sources)
        _nameless(meaning, vocabulary, usual)
    _as_chosen(sources, vocabulary, chosen)
    _keep_best(sources)
    return meaning


def _of_entries(sources: Sequence[Source], vocabulary: Vocabulary) -> None:
    found = headings.candidates([s.heading.text for s in sources], vocabulary.own.items())
    for key, positions in found.items():
        for position in positions:
            sources[position].measure = key
    _total_column(sources)


def _read_heading(
    source: Source, vocabulary: Vocabulary, texts: Mapping[str, facets.Facets]
) -> None:
    path = source.heading.path
    match, named_by = vocabulary.in_path(path)
    if naming.is_derived(path) and not (
        match and match.fit >= EXACT and named_by[-1] == len(path) - 1
    ):
        source.other = "derived"
        return
    for level, text in enumerate(path):
        own = facets.split(text) if level in named_by else texts[text]
        if level in named_by and match and match.key == "mujeres":
            own = own._replace(sex="")
        elif level in named_by and match and not vocabulary.layout.by_sex and match.fit >= EXACT:
            own = facets.Facets()
        below = bool(source.values.get(SEX)) or bool(named_by and level >= named_by[0])
        source.values |= own.named()
        source.under_measure |= set(own.named().values()) if below else set()
        is_total = facets.is_total(own.rest) and len(headings.words(own.rest)) < 4
        is_banner = level < len(path) - 1 and bool(_BANNER.fullmatch(fold(own.rest)))
        if level not in named_by and not (is_total or is_banner or facets.says_nothing(own.rest)):
            source.levels.append(own.rest)
            source.under_measure |= {own.rest} if below else set()
        elif source.levels and level < len(path) - 1 and headings.likeness(text, AGE) >= EXACT:
            source.levels.append(text)  # a way of declaring age, beside the date of birth
    if match and match.is_own:
        source.measure, source.fit = match.key, match.fit
    elif match:
        source.other = match.key
        source.levels += [path[level] for level in named_by if vocabulary.layout.by_sex]


def _unknown_sex(sources: Sequence[Source]) -> None:
    """ "No especificado" right after a column for each sex."""
    for before, source in pairwise(sources):
        is_unknown = bool(source.levels) and facets.is_no_sex(source.levels[-1])
        if is_unknown and SEX in before.values and SEX not in source.values:
            source.values[SEX] = source.levels.pop()


def _children(sources: Sequence[Source], vocabulary: Vocabulary) -> None:
    """Columns of women by their number of children."""
    leaves = {source: (source.heading.path or ("",))[-1] for source in sources}
    if not (vocabulary.counts_children and naming.are_numbers_of_children(leaves.values())):
        return
    counted = [source for source in sources if naming.children_in(leaves[source])]
    for source in counted:
        above, _ = vocabulary.in_path(source.heading.path[:-1])
        if above and above.key in ("sobrevivientes", naming.DEAD):
            source.measure, source.other = "", above.key
        else:
            source.measure, source.other = naming.children_in(leaves[source]) or "", ""
            source.fit, source.levels = EXACT, []
    banners = {source.heading.path[:-1] for source in counted if source.measure}
    for source in sources:
        if source.heading.path[:-1] in banners and facets.is_plain_total(leaves[source]):
            source.measure, source.fit, source.levels = "mujeres", EXACT, []


def _drop_banners(sources: Sequence[Source]) -> None:
    """A level that stands over every column tells none apart."""
    own = [source for source in sources if source.other != "derived"]
    shared = set.intersection(*(set(source.levels) for source in own)) if own else set()
    for source in own:
        source.levels = [text for text in source.levels if text not in shared]


def _finished_life_table(sources: Sequence[Source]) -> None:
    """Its d(x) are not registered deaths."""
    if any({"lx", headings.OF_LIFE_TABLE} & {source.other, source.measure} for source in sources):
        for source in sources:
            if source.measure == "defunciones" and naming.is_life_table_deaths(source.heading.path):
                source.measure, source.other = "", headings.OF_LIFE_TABLE


def _nameless(meaning: Meaning, vocabulary: Vocabulary, usual: str) -> None:
    """Columns that name no measure take it from the rows, the title or the routine."""
    sources = meaning.sources
    if vocabulary.layout.by_sex:
        _people(meaning, vocabulary)
        return
    nameless = [source for source in sources if not source.measure and not source.other]
    named = {source.measure for source in sources if source.measure}
    if named and named != {"mujeres"}:
        totals = [s for s in nameless if not s.levels and _is_total(s) and SEX not in s.values]
        best = max((s.fit for s in sources if s.measure == "mujeres"), default=0)
        if "mujeres" in vocabulary.own and best < EXACT and totals:
            meaning.notes.append("La columna «Total» se tomó como el total de mujeres.")
            for source in totals:
                source.measure, source.fit = "mujeres", EXACT
        _total_column(sources)
        return
    for block in {id(source.block): source.block for source in nameless}.values():
        own = [source for source in nameless if source.block is block]
        if any(not source.levels for source in own) and sum(bool(s.levels) for s in own) < 2:
            own = [source for source in own if not source.levels]
        if _named_by_rows(block, own, vocabulary):
            continue
        titled = _titled(block, vocabulary)
        measure = titled.key if titled and titled.is_own and titled.key != "mujeres" else ""
        if named or (not measure and (titled or any(source.other for source in sources))):
            continue
        meaning.assumed |= not measure
        for source in own:
            source.measure = measure or usual


def _is_total(source: Source) -> bool:
    return any(facets.is_total(text) for text in source.heading.path)


def _total_column(sources: Sequence[Source]) -> None:
    named = {source.measure for source in sources}
    if any(set(pair) <= named for pair in PARTS_OF_TOTAL):
        for source in sources:
            if not (source.measure or source.other or source.levels) and _is_total(source):
                source.measure = TOTAL


def _titled(block: Block, vocabulary: Vocabulary) -> Match | None:
    return vocabulary.in_titles([*block.titles, block.grid.sheet.name, *block.constants])


def _named_by_rows(block: Block, sources: Sequence[Source], vocabulary: Vocabulary) -> bool:
    """A column of labels may say which measure each row holds."""
    for position, dimension in enumerate(block.dimensions):
        values = set(dict.fromkeys(line.values[position] for line in block.lines))
        if len(values) > 60 or dimension.kind != AREA:
            continue
        if vocabulary.counts_children and naming.are_numbers_of_children(values):
            found = {v: naming.children_in(v) or "mujeres" * facets.is_total(v) for v in values}
        else:
            matches = {value: own for value in values if (own := vocabulary.match(value))}
            best = Counter[str]()
            for match in matches.values():
                best[match.key] = max(best[match.key], match.fit)
            found = {v: m.key for v, m in matches.items() if m.is_own and m.fit == best[m.key]}
            if 2 * len(matches) < len(values):
                continue
        if found := {value: measure for value, measure in found.items() if measure}:
            for source in sources:
                source.by_line, source.naming_dimension = found, position
            return True
    return False


def _people(meaning: Meaning, vocabulary: Vocabulary) -> None:
    """Any count can be analysed by age and sex; a population, if there is one, comes first."""
    sources = meaning.sources
    counts = vocabulary.layout.kinds["hombres"] == "count"
    if any(source.heading.path and source.block.age_column is not None for source in sources):
        sources = [source for source in sources if source.heading.path]  # not a count of rows
    rest = [s for s in sources if not s.measure and s.other not in ("derived", *headings.RATES)]
    if any(s.measure == PEOPLE or (SEX in s.values and not s.other) for s in sources):
        kin = {text for s in sources if s.measure or SEX in s.values for text in s.levels}
        rest = [s for s in rest if not s.other and (SEX in s.values or kin.issuperset(s.levels))]
    elif any(s.other in headings.RATES for s in sources) and not any(s.other for s in rest):
        rest = []
    for source in rest:
        titled = _titled(source.block, vocabulary)
        meaning.assumed |= bool(source.other or (titled and not titled.is_own))
        in_title = any(headings.likeness(title, PEOPLE) > 1 for title in source.block.titles)
        if counts and titled and titled.key in headings.RATES and titled.fit > 2 and not in_title:
            continue
        source.measure = PEOPLE
        source.fit = EXACT * all(map(_is_plain, source.heading.path))


def _is_plain(text: str) -> bool:
    return not facets.split(text).rest or facets.says_nothing(text) or len(text) == 1


def _as_chosen(
    sources: Sequence[Source], vocabulary: Vocabulary, chosen: Mapping[str, str]
) -> None:
    by_sex = vocabulary.layout.by_sex
    for key, name in chosen.items():
        if key == AGE and vocabulary.layout.by_age:
            continue
        for source in sources:
            own = source.values.get(SEX, "ambos") if by_sex and key in SEXES else source.measure
            if own == key and source.fit != CHOSEN and source.measure:
                source.measure, source.dismissed = "", True
        for source in sources_called(sources, name):
            source.measure, source.fit, source.by_line = key, CHOSEN, {}
            if by_sex and key in SEXES:
                source.measure, source.values[SEX] = PEOPLE, key
            alone = len(sources_called(sources, name)) == 1
            if name != EVERY_COLUMN and (alone or source.levels == [source.heading.text]):
                source.levels = []
                source.values = {SEX: key} if source.measure != key else {}


def sources_called(sources: Sequence[Source], name: str) -> list[Source]:
    def fits(source: Source, path: Sequence[str]) -> bool:
        return any(is_called(path, column, name) for column in source.heading.columns)

    if name == EVERY_COLUMN:
        return [source for source in sources if source.other != "derived"]
    whole = [source for source in sources if name and fits(source, [source.heading.text])]
    return whole or [source for source in sources if name and fits(source, source.heading.path)]


def _keep_best(sources: Sequence[Source]) -> None:
    """Of columns for the same thing, "Población" wins over "Población omitida"."""
    for source in sources:
        for depth, text in enumerate(source.levels):
            source.values[AREA if not depth else f"{AREA} {depth + 1}"] = text

    def purpose(source: Source) -> tuple[object, ...]:
        values = {kind: value for kind, value in source.values.items() if value != "ambos"}
        return id(source.block), source.measure, *sorted(values.items())

    best: dict[object, int] = {}
    for source in sources:
        best[purpose(source)] = max(best.get(purpose(source), 0), source.fit)
    for source in sources:
        if source.fit < best[purpose(source)]:
            source.measure = ""
