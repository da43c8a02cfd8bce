"""A series of figures by age, and the dimensions that tell series apart."""

from dataclasses import dataclass, field
from typing import NamedTuple

from datafiles.tables.series.measures import Source
from datafiles.tables.shapes.grid import Ints
from datafiles.tables.words import label_words

Key = tuple[str | None, ...]
"""None where the series holds for every value, as women do for their sons and daughters."""


class Series(NamedTuple):
    key: Key
    measure: str
    source: Source
    rows: int | Ints
    columns: int | Ints
    labels: tuple[str, ...]
    panel: int = 0

    @property
    def codes(self) -> Ints:
        codes = self.source.block.grid.codes
        if isinstance(self.columns, int):  # several times quicker
            return codes[:, self.columns][self.rows]
        return codes[self.rows, self.columns]


@dataclass
class Axis:
    """A dimension of the whole table."""

    name: str
    kind: str
    in_rows: bool
    aliases: set[tuple[str, ...]] = field(default_factory=set)
    sexes: dict[str, str] = field(default_factory=dict)
    """For a dimension of sex, the sex of each value."""
    spelling: dict[object, str] = field(default_factory=dict)
    gists: set[tuple[str, ...]] = field(default_factory=set)
    """Of its values in the first table, by which a second table's dimension is matched to it."""

    def is_total(self, value: str | None) -> bool:
        return value is None or label_words.is_total(value) or self.sexes.get(value) == "ambos"

    def sex_of(self, value: str | None) -> str:
        """Empty for people of unknown sex."""
        return "ambos" if self.is_total(value) else self.sexes.get(value or "", "")
