"""Finds a routine's breakdowns, such as marital status or parity, across a table or down it."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from datafiles.tables.series import free_breakdowns
from datafiles.tables.series.measures import DERIVED, Source, by_block, sources_called
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import AREA, SEX
from datafiles.tables.words.naming import PEOPLE, Vocabulary
from routines.core.derivations import Breakdown, Part, added, part_named, total_of
from routines.core.measures import OTHER_COUNT
from routines.core.messages import Message
from routines.core.text import shown

_MOST_LABELS = 60
_SURELY_A_SUM = 100
"""A few small counts may add up to another by chance."""


def mark(
    sources: Sequence[Source], vocabulary: Vocabulary, chosen: Mapping[str, str], usual: str
) -> list[str]:
    """Gives each label a measure, and returns notes. `usual` is all that the table is for."""
    picked = {source for name in chosen.values() for source in sources_called(sources, name)}
    known = vocabulary.layout.derivation.breakdowns
    # Any heading could be a free label, so those are sought only in a table of their count.
    free = next((each for each in known if each.whole and usual in ("", each.whole)), None)
    notes = free_breakdowns.mark(sources, free, vocabulary, chosen) if free else []
    for columns in by_block([source for source in sources if source.other != DERIVED]):
        for breakdown in (each for each in known if not each.whole):
            if not _across(columns, breakdown, picked):
                _down([source for source in columns if source not in picked], breakdown, vocabulary)
    return notes


def _across(sources: Sequence[Source], breakdown: Breakdown, picked: set[Source]) -> bool:
    levels = {}
    for source in sources:
        path = source.heading.path
        level = next((n for n, text in enumerate(path) if breakdown.category(text)), None)
        if level is not None:
            levels[source] = level
    banners = {source: source.heading.path[:level] for source, level in levels.items()}
    found = {breakdown.category(source.heading.path[level]) for source, level in levels.items()}
    if not found.issuperset(breakdown.needs) or not picked.isdisjoint(levels):
        return False
    meant = [
        s for s in levels if breakdown.is_meant([*_over(s, banners, sources), *s.block.titles])
    ]
    for source in levels.keys() - meant:
        if not part_named(source.measure):
            source.measure, source.other = "", OTHER_COUNT
    totals = [
        s for s in sources if s not in levels and _is_their_total(s, meant, banners, breakdown)
    ]
    _mark_categories({source: levels[source] for source in meant}, breakdown)
    for source in totals:
        _mark_total(source, meant, breakdown)
    return True


def _mark_categories(levels: Mapping[Source, int], breakdown: Breakdown) -> None:
    """`levels` say where each heading names its category."""
    meant = list(levels)
    shared = set.intersection(*(set(source.levels) for source in meant)) if meant else set()
    for source in meant:
        first, *below = source.heading.path[levels[source] :]
        if breakdown.category(rest := label_words.split(first).rest):  # not so of "2 hijas/os"
            first = rest
        label = [first, *(text for text in below if text in source.levels)]
        banner = source.heading.path[: levels[source]]
        source.levels = [t for t in source.levels if t in banner and t not in shared]
        source.levels = [t for t in source.levels if not _is_banner(t, meant)]
        source.measure, source.other = Part(breakdown.name, " ".join(label)).measure, ""
        if not breakdown.tells_sex:
            source.values.pop(SEX, None)
        elif SEX not in source.values:
            source.values |= _sex_in_titles(source, [s.heading.path[levels[s]] for s in meant])


def _mark_total(source: Source, meant: Sequence[Source], breakdown: Breakdown) -> None:
    source.measure, source.other = Part(breakdown.name, label_words.ALL).measure, ""
    source.levels = [t for t in source.levels if not _is_banner(t, meant)]
    if not breakdown.tells_sex or SEX not in source.values:
        source.values.pop(SEX, None)
        source.values |= {SEX: meant[0].values[SEX]} if _all_of_one_sex(meant) else {}


def _all_of_one_sex(sources: Sequence[Source]) -> bool:
    return len(sexes := {source.values.get(SEX) for source in sources}) == 1 and None not in sexes


def _is_banner(text: str, labelled: Sequence[Source]) -> bool:
    """It stands over most of the categories, so it names the breakdown and no area."""
    return 2 * sum(text in source.heading.path[:-1] for source in labelled) > len(labelled)


def _over(
    source: Source, banners: Mapping[Source, tuple[str, ...]], sources: Sequence[Source]
) -> tuple[str, ...]:
    """A column such as "Ninguno" may stand just outside the banner of its fellows."""
    under = [other for other, banner in banners.items() if banner] or [source]
    nearest = min(under, key=lambda other: abs(sources.index(other) - sources.index(source)))
    return banners[nearest][::-1]


def _is_their_total(
    source: Source,
    labelled: Sequence[Source],
    banners: Mapping[Source, tuple[str, ...]],
    breakdown: Breakdown,
) -> bool:
    path = source.heading.path
    if not (labelled and path):
        return False
    if label_words.is_plain_total(path[-1]):
        above = path[:-1]
        return above in map(banners.get, labelled) or (not above and source.is_nameless)
    return breakdown.tells_sex and source.other == PEOPLE and not source.levels


def _sex_in_titles(source: Source, labels: Sequence[str]) -> dict[str, str]:
    """Where no label gives the sex, a title may; and "Casadas" and "Viudas" are women."""
    if any(dimension.kind == SEX for dimension in source.block.dimensions):
        return {}
    for label in set(labels).intersection(source.heading.path):  # "Viudos" beside "Viudas"
        for sex, ending, other in (("hombres", "o", "a"), ("mujeres", "a", "o")):
            twin = re.sub(rf"{ending}(?=s?\b)", other, label.lower(), count=1)
            if twin != label.lower() and twin in map(str.lower, labels):
                return {SEX: sex}
    said = {label_words.split(title).sex for title in source.block.titles} - {""}
    if len(said) == 1:
        return {SEX: said.pop()}
    are_women = 2 * sum(label.split()[0].lower().endswith("as") for label in labels) > len(labels)
    return {SEX: "mujeres"} if are_women and not said else {}


def _down(sources: Sequence[Source], breakdown: Breakdown, vocabulary: Vocabulary) -> None:
    people = ("", PEOPLE, vocabulary.women, OTHER_COUNT)
    counts = [s for s in sources if (s.measure or s.other) in people and not s.by_line]
    if not counts:
        return
    block = counts[0].block
    for position, dimension in enumerate(block.dimensions):
        labels = list(dict.fromkeys(line.values[position] for line in block.lines))
        if dimension.kind != AREA or len(labels) > _MOST_LABELS:
            continue
        categories = {label: breakdown.category(label) for label in labels}
        if not set(categories.values()).issuperset(breakdown.needs):
            continue
        if not _is_about(block, position, labels, breakdown):
            continue
        named = [label for label in labels if categories[label] or label_words.is_total(label)]
        for source in counts:
            source.measure = source.other = ""
            source.by_line = {label: Part(breakdown.name, label).measure for label in named}
            source.naming_dimension = position
            if breakdown.tells_sex and SEX not in source.values:
                source.values |= _sex_in_titles(source, named)
        return


def _is_about(block: Block, position: int, labels: Sequence[str], breakdown: Breakdown) -> bool:
    dimension = block.dimensions[position]
    heading = [dimension.name, *block.header.get(dimension.column or 0, ())]
    # Codes of areas are numbers too, so a title speaks only for a column with no heading.
    about = [*heading, *labels, *(block.titles if dimension.name.startswith(AREA) else ())]
    return any(map(breakdown.is_named, about)) and breakdown.is_meant(heading + block.titles)


def _counted(parts: dict[Part, list[Any]], account: list[str]) -> dict[Part, list[Any]]:
    text = "No se sumó {name}: sus casos ya están contados en otras filas o columnas."
    account += [Message("subtotal", text, name=shown(p.label)) for p in parts if not p.is_counted]
    return {part: cells for part, cells in parts.items() if part.is_counted}


def without_subtotals(
    parts: dict[Part, list[Any]], account: list[str], known: Sequence[Breakdown] = ()
) -> dict[Part, list[Any]]:
    """Leaves out a label whose figures are, at every age, the sum of the labels next to it.

    Free labels were judged over the whole sheet, so that every area has the same ones.
    """
    kept = _counted(parts, account)
    free = {breakdown.name for breakdown in known if breakdown.whole}
    parts = {part: cells for part, cells in kept.items() if part.breakdown not in free}
    for kin in dict.fromkeys((part.breakdown, part.sex) for part in parts):
        labels = [
            p for p in parts if (p.breakdown, p.sex) == kin and not label_words.is_total(p.label)
        ]
        for position, part in enumerate(labels):
            if total_of(parts[part]) < _SURELY_A_SUM:
                continue
            before = [other for other in labels[:position] if other in kept]
            runs = [labels[position + 1 : end] for end in range(position + 3, len(labels) + 1)]
            if len(set(parts[part])) > 1:  # the same figure at every age is one coincidence
                runs += [before[start:] for start in range(len(before) - 1)]
            if any(added(*(parts[other] for other in run)) == parts[part] for run in runs):
                text = "No se sumó {name}: es la suma de las que están a su lado."
                account.append(Message("subtotal", text, name=part.measure))
                del kept[part]
    return kept
