"""How a routine says that its columns follow from other figures of a table."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from routines.core.problems import Document

ColumnValues = dict[str, list[Any]]
EACH_SEX = "cada sexo"
WHOLE = "total"
"""The category of a column or row that adds up the others."""
_MEASURE = re.compile(r"([^:(]+?)(?: \((\w+)\))?( aparte)?: (.*)", re.S)


class Breakdown(NamedTuple):
    """A count split into categories, such as marital status, whether across or down."""

    name: str
    category: Callable[[str], str]
    """Of a label; empty if it is none."""
    needs: Collection[str]
    """The categories without which some labels are not this breakdown."""
    sex: str = ""
    """The only sex that it counts, or EACH_SEX to get every sex apart."""
    is_meant: Callable[[Sequence[str]], bool] = lambda texts: True
    """By the headings and titles over the labels, the nearest first."""
    is_named: Callable[[str], bool] = lambda text: True
    """Whether a heading, a title or a label shows that a column of labels is this breakdown."""
    tells_sex: bool = False
    """Whether its headings, its titles or labels such as "Viudas" give the people's sex."""
    whole: str = ""
    """If any text may be a label, as with causes of death, the column that the labels split."""

    @property
    def total(self) -> "Part":
        return Part(self.name, "Total")


class Part(NamedTuple):
    """One label of a breakdown."""

    breakdown: str
    label: str
    sex: str = ""
    is_counted: bool = True
    """False if other labels already count its cases."""

    @property
    def measure(self) -> str:
        """Its name among a table's measures, which the account of what was read shows."""
        sex, apart = f" ({self.sex})" if self.sex else "", "" if self.is_counted else " aparte"
        return f"{self.breakdown}{sex}{apart}: {self.label}"


@lru_cache(maxsize=4096)
def part_named(measure: str) -> Part | None:
    """The Part whose `measure` this is, if any."""
    found = _MEASURE.fullmatch(measure)
    return Part(found[1], found[4], found[2] or "", not found[3]) if found else None


@dataclass
class Tabulated:
    """What was read for one run. A cell that is not a number stays as its text."""

    columns: ColumnValues
    parts: dict[Part, list[Any]]
    keys: Collection[str]
    """The columns that the routine takes. Any other is dropped afterwards."""
    options: Document = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    account: list[str] = field(default_factory=list)
    unknown: dict[str, float] = field(default_factory=dict)
    """The cases of unknown age, by column or by a part's measure."""

    def by_category(self, breakdown: Breakdown, sex: str = "") -> ColumnValues:
        """Labels of one category are added up."""
        found: dict[str, list[list[Any]]] = {}
        for part, cells in self.parts.items():
            if (part.breakdown, part.sex) == (breakdown.name, sex):
                found.setdefault(breakdown.category(part.label) or WHOLE, []).append(cells)
        return {category: added(*columns) for category, columns in found.items()}


class Derivation(NamedTuple):
    measures: Sequence[str] = ()
    """Those that it reads besides the routine's columns."""
    breakdowns: Sequence[Breakdown] = ()
    gives: Callable[[set[str], dict[str, set[str]]], Collection[str]] = lambda *_: ()
    """The columns that follow from some measures, and from each breakdown's categories."""
    apply: Callable[[Tabulated], None] = lambda table: None

    def derivable(self, measures: Collection[str]) -> set[str]:
        """The measures, and those that follow from them."""
        known = {breakdown.name: breakdown for breakdown in self.breakdowns}
        categories: dict[str, set[str]] = {}
        for part in filter(None, map(part_named, measures) if known else ()):
            category = known[part.breakdown].category(part.label) or WHOLE
            categories.setdefault(part.breakdown, set()).add(category)
        return {*measures, *self.gives(set(measures), categories)}


def by_row(formula: Callable[..., float], *columns: Sequence[Any]) -> list[Any]:
    """A cell that is not a number passes through, for the Input to refuse."""
    return [
        next((cell for cell in row if not isinstance(cell, float)), 0.0) or formula(*row)
        if None not in row
        else None
        for row in zip(*columns, strict=True)
    ]


def added(*columns: Sequence[Any]) -> list[Any]:
    return by_row(lambda *row: float(sum(row)), *columns)


def total_of(cells: Sequence[Any]) -> float:
    return float(sum(cell for cell in cells if isinstance(cell, float)))
