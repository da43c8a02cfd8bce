"""A series of figures by age, and the dimensions that tell series apart."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from datafiles.tables.series.measures import Source
from datafiles.tables.shapes.grid import Ints
from datafiles.tables.words import label_words
from datafiles.tables.words.matching import BLANK
from routines.core.text import series as in_words
from routines.core.text import shown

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

    def freed(self, position: int) -> "Series":
        """The same figures, holding for every value of that dimension."""
        return self._replace(key=(*self.key[:position], None, *self.key[position + 1 :]))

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


def values_of(every: Iterable[Series], position: int) -> list[str]:
    """Those of one dimension, in order of appearance."""
    found = dict.fromkeys([series.key[position] for series in every])
    return [value for value in found if value is not None]


def listed(values: Sequence[str], most: int = 8) -> str:
    """Users' values as a message quotes them: of too many, the first few and the last."""
    names = [shown(value or BLANK) for value in (*values[: most - 1], *values[most - 1 :][-1:])]
    return in_words(names) if len(values) <= most else f"{', '.join(names[:-1])}... {names[-1]}"
