"""What is found in a sheet, before any routine says what it wants."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from datafiles.tables.shapes.grid import Grid, Ints


class Dimension(NamedTuple):
    name: str
    kind: str
    """One of the kinds in `facets`, by its values."""
    column: int | None = None


class Run(NamedTuple):
    """Consecutive ages: their rows or, where ages go across, their columns."""

    places: Ints
    labels: tuple[str, ...]


class Line(NamedTuple):
    """A row of the table, or a run of rows by age, with a value for each dimension."""

    values: tuple[str, ...]
    where: int | Run
    panel: int = 0


class Heading(NamedTuple):
    """A column of figures, or a run of columns by age, with its heading from the top down."""

    path: tuple[str, ...]
    where: int | Run

    @property
    def text(self) -> str:
        return " ".join(self.path)

    @property
    def columns(self) -> list[int]:
        return [self.where] if isinstance(self.where, int) else self.where.places.tolist()


@dataclass
class Block:
    """Rows that share a header. Each line crosses each heading in a series of figures."""

    grid: Grid
    rows: Ints
    dimensions: list[Dimension]
    lines: list[Line]
    headings: list[Heading]
    header: Mapping[int, tuple[str, ...]]
    """The heading of every column, whether of figures or of labels."""
    age_column: int | None = None
    titles: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    has_ages: bool = True

    @cached_property
    def constants(self) -> list[str]:
        """The labels that every line has, which may say what a title would."""
        columns = zip(*(line.values for line in self.lines), strict=True)
        return [column[0] for column in columns if len(set(column)) == 1]
