"""A column of figures, and what it means to a routine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from datafiles.tables.shapes.blocks import Block, Heading
from datafiles.tables.shapes.headers import is_called
from datafiles.tables.words import label_words

TOTAL = "total"
"""The measure of a column that adds up two others."""
DERIVED = "derived"
"""What a percentage or a ratio measures."""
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
    of_any_sex: bool = False
    """It counts people, and only its labels say which are the women that the routine wants."""

    @property
    def is_nameless(self) -> bool:
        return not (self.measure or self.other or self.by_line)

    @property
    def is_total(self) -> bool:
        return any(label_words.is_total(text) for text in self.heading.path)

    @property
    def titles(self) -> list[str]:
        block = self.block
        return [*block.titles, block.grid.sheet.name, *block.constants]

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
    only_both_sexes: bool = False
    """Whether it has a population from which the women cannot be told."""

    @property
    def measures(self) -> set[str]:
        return {measure for source in self.sources for measure in source.measures}


def by_block(sources: Sequence[Source]) -> list[list[Source]]:
    found: dict[int, list[Source]] = {}
    for source in sources:
        found.setdefault(id(source.block), []).append(source)
    return list(found.values())


def sources_called(sources: Sequence[Source], name: str) -> list[Source]:
    def fits(source: Source, path: Sequence[str]) -> bool:
        return any(is_called(path, column, name) for column in source.heading.columns)

    if name == EVERY_COLUMN:
        return [source for source in sources if source.other != DERIVED]
    whole = [source for source in sources if name and fits(source, [source.heading.text])]
    return whole or [source for source in sources if name and fits(source, source.heading.path)]
