"""Finds a breakdown whose labels may be any text, such as causes of death, across or down."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from datafiles.tables.series.measures import DERIVED, Source, by_block, sources_called
from datafiles.tables.series.nesting import Label, counted_elsewhere, without_codes
from datafiles.tables.series.omitted_rows import with_every_age
from datafiles.tables.shapes.blocks import Block, Line, Run
from datafiles.tables.shapes.grid import NUMBER, Grid, Ints
from datafiles.tables.words import headings, label_words
from datafiles.tables.words.headings import EXACT
from datafiles.tables.words.label_words import AREA, SEX, YEAR, ZONE
from datafiles.tables.words.naming import PEOPLE, Vocabulary
from routines.core.derivations import Breakdown, Part
from routines.core.measures import measure_of
from routines.core.messages import Message
from routines.core.text import shown

_ANY_GROUP = frozenset(
    "grupo grupos gran grandes basica basicas lista todas todos all toutes as general muerte"  # noqa: SIM905
    " morte death defuncion mortalidad registradas".split()
)
"""Words that, beside those of the breakdown and its count, name no category."""


class _Found:
    """The labels of a sheet, and the lines of figures that each has."""

    def __init__(self, breakdown: Breakdown, vocabulary: Vocabulary) -> None:
        self.breakdown, self.vocabulary = breakdown, vocabulary
        self.cells: dict[Label, list[tuple[Source, Line]]] = {}
        self.across: dict[Source, Label] = {}
        self.notes: list[str] = []
        self.picked: set[Source] = set()
        """The columns that the user named."""
        self.down: dict[Source, Mapping[str, Label]] = {}

    def named_measure(self, text: str) -> str:
        match = self.vocabulary.match(text)
        return match.key if match and match.fit >= EXACT else ""

    def says_nothing(self, text: str) -> bool:
        """As do "Total", "Grupo de causas" and "Todas las causas"."""
        words = headings.words(without_codes(text))
        is_coded = len("".join(words)) < 3 and bool(text.strip())
        return not is_coded and (
            bool(self.named_measure(text))
            or all(
                word in _ANY_GROUP
                or self.breakdown.is_named(word)
                or label_words.says_nothing(word)
                or self.named_measure(word)
                for word in words
            )
        )


def mark(
    sources: Sequence[Source],
    breakdown: Breakdown,
    vocabulary: Vocabulary,
    chosen: Mapping[str, str],
) -> list[str]:
    """Gives each label a measure, and returns notes. One that others count is set apart."""
    found = _Found(breakdown, vocabulary)
    for key, name in chosen.items():
        for source in sources_called(sources, name):
            source.measure, source.other = key, ""
            found.picked.add(source)
    for columns in by_block([source for source in sources if source.other != DERIVED]):
        block = columns[0].block
        positions = _named_dimensions(block, breakdown)
        if not positions and not _across(columns, found):
            positions = _titled_dimension(block, breakdown)
        if positions:
            _down(columns, positions, found)
    labels = [label for label in found.cells if label]
    apart = counted_elsewhere(labels, _figures([found.cells[label] for label in labels]))
    measures: dict[Label, str] = {(): breakdown.total.measure}
    for label, name in _names(labels).items():
        measures[label] = Part(breakdown.name, name, is_counted=label not in apart).measure
    for source, label in found.across.items():
        source.measure, source.other, source.fit = measures[label], "", 0
    for source, by_value in found.down.items():
        source.measure = source.other = ""
        source.by_line = {
            value: PEOPLE if label == (PEOPLE,) else measures[label]
            for value, label in by_value.items()
        }
    return found.notes


def _names(labels: Sequence[Label]) -> dict[Label, str]:
    """Each as it was written; after its chapter, if two chapters have an "Otras"."""
    times = Counter(headings.words(label[-1]) for label in labels)
    return {
        label: label[-1] if times[headings.words(label[-1])] == 1 else ": ".join(label)
        for label in labels
    }


def _is_count(source: Source) -> bool:
    """Of the events, by its heading, or else of nothing that is known."""
    key = source.measure or source.other
    return key != PEOPLE and not key.startswith(f"{PEOPLE}_") and not measure_of(key).is_rate


def _labels_across(sources: Sequence[Source], found: _Found) -> dict[Source, Label]:
    labels = _headed([source for source in sources if _is_count(source)], found)
    if any(labels.values()):
        return labels
    # The categories may be rates, beside the rate of them all.
    rates = [s for s in sources if measure_of(s.measure or s.other).kind == "hazard"]
    return {source: label for source, label in _headed(rates, found).items() if label}


def _across(sources: Sequence[Source], found: _Found) -> bool:
    labels = _labels_across([source for source in sources if source not in found.picked], found)
    if not (distinct := {label for label in labels.values() if label}):
        return False
    banners = _banners_of_areas(distinct)
    for source, label in labels.items():
        if not label and source.measure not in ("", "defunciones", found.breakdown.whole):
            continue
        depth = (len(label) if label in banners else len(label) - 1) if banners else 0
        source.levels, label = list(label[:depth]), label[depth:]
        if source.values.get(ZONE) in label:  # "Resto"
            del source.values[ZONE]
        found.across[source] = label
        found.cells.setdefault(label, []).extend((source, line) for line in source.block.lines)
    return True


def _banners_of_areas(labels: set[Label]) -> set[Label]:
    """Where the same categories come under each banner, the banners are areas."""
    under = {label for label in labels if label[1:]}
    banners = {label[:-1] for label in under}
    repeat = 2 * len({label[-1] for label in under}) <= len(under) and len(under) > len(banners)
    return banners if repeat else set()


def _headed(sources: Sequence[Source], found: _Found) -> dict[Source, Label]:
    """What each heading says besides the sex, the year and the name of the count."""
    said = label_words.of_each(text for source in sources for text in source.heading.path)
    has_zones = len({facets.zone for facets in said.values()} - {""}) > 1

    def rest(text: str) -> str:
        facets = said[text]
        kept = text if facets.zone and not has_zones and not facets.rest else facets.rest
        kept = text if len(text) == 1 and not facets.sex else kept
        return "" if found.says_nothing(kept) else kept

    labels = {source: tuple(filter(None, map(rest, source.heading.path))) for source in sources}
    named = [label for label in labels.values() if label[1:]]
    if named and len(named) == sum(map(bool, labels.values())) and len({n[0] for n in named}) == 1:
        return {source: label[1:] for source, label in labels.items()}  # a banner over them all
    return labels


def _named_dimensions(block: Block, breakdown: Breakdown) -> list[int]:
    """Those headed as the breakdown, and its codes or chapters, from the broadest."""
    free = [n for n, each in enumerate(block.dimensions) if each.kind not in (SEX, YEAR)]
    named = [n for n in free if breakdown.is_named(block.dimensions[n].name)]
    if not named:
        return []
    values = {n: [line.values[n] for line in block.lines] for n in free}
    sizes = {n: len(set(values[n])) for n in free}
    finest = max(named, key=sizes.__getitem__)
    follow = [
        n
        for n in free
        if n in named
        or 1 < sizes[n] <= sizes[finest] == len(set(zip(values[finest], values[n], strict=True)))
    ]
    return sorted(follow, key=lambda n: (sizes[n], len(without_codes(" ".join(set(values[n]))))))


def _titled_dimension(block: Block, breakdown: Breakdown) -> list[int]:
    """A title speaks for the only dimension that has no heading."""
    unnamed = [n for n, each in enumerate(block.dimensions) if each.name.startswith(AREA)]
    over = [*block.titles, *block.header.get(block.age_column or 0, ())]
    is_titled = len(unnamed) == 1 and any(map(breakdown.is_named, over))
    return (
        unnamed if is_titled and len({line.values[unnamed[0]] for line in block.lines}) > 1 else []
    )


def _down(sources: Sequence[Source], positions: Sequence[int], found: _Found) -> None:
    block = sources[0].block
    others = [n for n in range(len(block.dimensions)) if n not in positions]
    dimensions = [block.dimensions[n] for n in others]
    labels: dict[str, Label] = {}
    lines = []
    for line in block.lines:
        texts = [line.values[n] for n in positions]
        if (value := " ".join(texts)) not in labels:
            labels[value] = _label_of(texts, found)
        lines.append(Line((*[line.values[n] for n in others], value), line.where, line.panel))
    sparse = replace(block, dimensions=[*dimensions, block.dimensions[positions[-1]]], lines=lines)
    if (joined := with_every_age(sparse)) is not sparse:
        text = (
            "A algunos valores de {name} les faltan las filas de ciertas edades; se tomaron como 0."
        )
        found.notes.append(Message("edades-omitidas", text, name=shown(sparse.dimensions[-1].name)))
    for source in sources:
        if not _is_count(source):
            once = _once_each(lines, labels, is_rate=source.measure != PEOPLE)
            source.block = replace(block, dimensions=dimensions, lines=once)
            source.measure = source.measure if once else ""
        elif source.is_nameless or source.measure in ("defunciones", found.breakdown.whole):
            source.block, source.naming_dimension = joined, len(others)
            found.down[source] = labels
            for line in joined.lines:
                if (label := labels[line.values[-1]]) != (PEOPLE,):
                    found.cells.setdefault(label, []).append((source, line))


def _label_of(texts: Sequence[str], found: _Found) -> Label:
    if found.named_measure(texts[-1]) == PEOPLE:
        return (PEOPLE,)
    label = tuple(dict.fromkeys(text for text in texts if not found.says_nothing(text)))
    is_only_code = len(label) < len(texts) and not without_codes(" ".join(label)).strip()
    return () if is_only_code and found.says_nothing(texts[-1]) and texts[-1] else label


def _once_each(lines: Sequence[Line], labels: Mapping[str, Label], is_rate: bool) -> list[Line]:
    """A population is repeated beside every category. A rate is everybody's beside the total."""
    alike: dict[tuple[str, ...], list[Line]] = {}
    for line in sorted(lines, key=lambda line: bool(labels[line.values[-1]])):
        if not (is_rate and labels[line.values[-1]]):
            alike.setdefault(line.values[:-1], []).append(line)
    return [Line(values, _every_age(each), each[0].panel) for values, each in alike.items()]


def _every_age(lines: Sequence[Line]) -> int | Run:
    """Offices leave out the rows in which a category has no cases."""
    runs = [line.where for line in lines if isinstance(line.where, Run)]
    if not runs:
        return lines[0].where
    longest = max(runs, key=lambda run: len(run.labels))
    rows: dict[str, int] = {}
    for run in {run.labels: run for run in (*runs, longest)}.values():
        rows |= zip(run.labels, run.places.tolist(), strict=True)
    if rows.keys() == set(longest.labels):
        return longest
    return Run(np.array(list(rows.values())), tuple(rows))


def _figures(cells: Sequence[Iterable[tuple[Source, Line]]]) -> np.ndarray:
    """Labels by ages, added over the whole sheet, so that a small area hides no subtotal."""
    values: dict[Grid, np.ndarray] = {}
    sums: list[dict[tuple[str, ...], np.ndarray]] = [{} for _ in cells]
    for of_label, lines in zip(sums, cells, strict=True):
        for source, line in lines:
            if (grid := source.block.grid) not in values:
                values[grid] = _whole_numbers(grid)
            ages, codes = _codes(source, line)
            of_label[ages] = of_label.get(ages, 0) + values[grid][codes]
    every = dict.fromkeys(age for of_label in sums for ages in of_label for age in ages)
    columns = {age: column for column, age in enumerate(every)}
    figures = np.zeros((len(sums), len(columns)))
    for row, of_label in enumerate(sums):
        for ages, amounts in of_label.items():
            np.add.at(figures[row], [columns[age] for age in ages], amounts)
    return figures


def _codes(source: Source, line: Line) -> tuple[tuple[str, ...], Ints]:
    codes, where = source.block.grid.codes, source.heading.where
    if isinstance(line.where, Run):
        assert isinstance(where, int)
        return line.where.labels, codes[:, where][line.where.places]
    assert isinstance(where, Run)
    return where.labels, codes[line.where, where.places]


def _whole_numbers(grid: Grid) -> np.ndarray:
    """Each cell's value, taking a doubtful mark to group thousands; 0 if it has none."""
    values = np.nan_to_num(grid.values)
    for code in np.flatnonzero(np.isnan(grid.values) & (grid.kinds == NUMBER)).tolist():
        values[code] = float(re.sub(r"\D", "", grid.text_of(code)) or 0)
    return values
