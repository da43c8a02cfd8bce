"""What a routine offers. General code knows routines only through this."""

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Generic, Literal, NamedTuple, Protocol, TypeVar

from routines.core.area_tables import NamesTables, table_keys
from routines.core.headlines import Headline
from routines.core.inputs import RoutineInput
from routines.core.layouts import ColumnValues, Layout, layout_of_datos
from routines.core.options import plain_keys
from routines.core.problems import Document, KeyPath
from routines.core.questions import About
from routines.core.report import Chart, Column, Report, Table

Data = TypeVar("Data", bound=RoutineInput)
Result = TypeVar("Result")
Progress = Callable[[float], None]
"""Takes the share done. It may raise to cancel the work."""
BlockMap = Callable[[Callable[[Any], Any], Sequence[Any], Progress | None], list[Any]]
"""Gives a function's result for each block, in order. Other processes may do the work, so the
function, the blocks and the results must be fit to pickle."""


def one_by_one(
    function: Callable[[Any], Any], blocks: Sequence[Any], progress: Progress | None
) -> list[Any]:
    """The BlockMap for work that is not worth another process."""
    results = []
    for done, block in enumerate(blocks):
        if progress:
            progress(done / len(blocks))
        results.append(function(block))
    return results


class LinkedFile(Protocol):
    """A file that a data file names."""

    @property
    def extension(self) -> str: ...

    @property
    def folder(self) -> "Folder": ...

    def document(self, routine: str) -> Document:
        """Its content. It must be a data file or a deck of that routine."""

    def starts(self, target: str) -> list[Document]:
        """Runs it, and gives what its routine's chains can put into a group of that routine."""

    def sheets(self) -> Iterable[Iterable[Sequence[str | float]]]:
        """Its rows of cells, if it is a table."""

    def number(self, text: str, mark: Literal[".", ","]) -> float | None:
        """A cell's text as a number with that decimal mark, if it is one."""


class Folder(Protocol):
    """Where a data file's links lead. Routines reach files in no other way."""

    def find(self, name: str) -> str | None:
        """The name as the disk spells it, if the file exists."""

    def open(self, where: KeyPath, name: object) -> AbstractContextManager[LinkedFile]:
        """An InputError within is a problem of the key that names the file."""


@dataclass(frozen=True, eq=False, repr=False)
class Chain(Generic[Data, Result]):
    """A result as the start of another routine's data."""

    name: str
    """Tells it from the routine's other chains, for good."""
    target: str
    label: str
    starts: Callable[[Data, Result], dict[str, Document]]
    """The documents that it can start, each under the words that tell it apart."""
    into_group: Callable[[Document, int, Document], Document] | None = None
    """If a start may also go into a group of an existing file: (file, position, start)."""


@dataclass(frozen=True, eq=False, repr=False)
class Output(Generic[Data, Result]):
    """A file of its own, besides the exports that every routine has."""

    flag: str
    """Of `pandem procesar`, without its dashes."""
    label: str
    extension: str
    content: Callable[[Data, Result, Progress | None], Iterable[bytes]]
    suffix: str = ""
    """Added to the data file's name to propose its own."""
    with_listing: str = ""
    """If it is written beside a listing that is saved, how the news of that begins."""


@dataclass(frozen=True, eq=False, repr=False)
class Compared(Generic[Data, Result]):
    """One of the runs of a routine that are being compared."""

    name: str
    data: Data
    result: Result


@dataclass(frozen=True, eq=False, repr=False)
class Addition:
    """What a routine adds to the figures side by side that every comparison has."""

    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    warnings: Sequence[str] = ()
    conventions: Sequence[str] = ()


class Summed(NamedTuple):
    """An area's result when only its line in the summary is wanted."""

    data: Any
    """Its Input."""
    report: Report
    """Its titles, warnings, remarks and conventions. It needs no tables."""
    row: Sequence[Column]


@dataclass(frozen=True, eq=False, repr=False)
class AcrossAreas:
    """What a routine does with the areas of a table taken together."""

    row: Callable[[Report], Sequence[Column]]
    """An area's line in the summary: columns of one value."""
    charts: Callable[[Sequence[str], Table], list[Chart]]
    """From the areas' names and the summary."""
    conventions: Sequence[str] = ()
    wants_sum: Callable[[Document], bool] = lambda options: False
    """Whether, with these options, each area needs the sum of them all."""
    from_sum: Callable[[ColumnValues, int, Document], Document] = lambda *_: {}
    """The options that each area gets, from (summed columns, how many areas, their options)."""
    summaries: Callable[[Sequence[Document]], Sequence[Summed | None]] | None = None
    """For a run that wants only the summary: many areas' documents at once, yet unchecked.
    None for one leaves it to the usual path, which alone refuses bad data."""
    to_sum: Callable[[ColumnValues, Document], ColumnValues] | None = None
    """The counts that an area adds to the sum, from its columns and options, which may be rates.
    Empty if it adds none. By default its columns, if all are counts."""


@dataclass(frozen=True, eq=False, repr=False)
class AgainstBase(Generic[Data]):
    """For a routine that takes a reference population: in a comparison, that is result A."""

    document: Callable[[Data, Data], Document | None]
    """From a run's data and A's, the run's document with A as its reference. A gets one too.
    Each keeps its own reference if any gets None or, with a warning, if any is refused."""
    tables: Collection[str]
    """The keys of the tables that only measure a run against its reference. They are listed
    whole for each run but A, and not side by side."""


@dataclass(frozen=True, eq=False, repr=False)
class Gathering:
    """A second kind of table, whose areas are the parts of a single run."""

    layout: Layout
    document: Callable[[Sequence[tuple[str, ColumnValues]], Document], Document]
    """From each area's name and columns, and the options."""


@dataclass(frozen=True, eq=False, repr=False)
class Routine(Generic[Data, Result]):
    """A routine's module has one of these, named ROUTINE."""

    input: type[Data]
    compute: Callable[[Data], Result]
    report: Callable[[Data, Result], Report]
    _: KW_ONLY
    about: About | None = None
    """Its help on screen, and its method and reference in the report."""
    compute_with_progress: Callable[[Data, Progress | None, BlockMap], Result] | None = None
    """For long work, which is also handed a way to use every core."""
    table: Callable[[], Layout] | None = None
    """The table that it reads. By default, the columns of `datos`."""
    table_for: Callable[[Document], Layout] | None = None
    """The same, where it depends on the options. They come unchecked, with plain keys."""
    tables: Sequence[str] = ()
    """The keys of all that it may export, so that a study can be checked before it runs."""
    headlines: Sequence[Headline] = ()
    """The figures that sum up a result, the chief one first."""
    across_areas: AcrossAreas | None = None
    gathering: Gathering | None = None
    link: Callable[[Document, Folder], None] | None = None
    """Puts in the document the content of the files that it names."""
    link_keys: Collection[str] = ()
    """Sections that `link` takes out of the document, and the Input does not have."""
    chains: Sequence[Chain[Data, Result]] = ()
    outputs: Sequence[Output[Data, Result]] = ()
    compare: Callable[[Sequence[Compared[Data, Result]]], Addition] | None = None
    """Takes two or more of its runs; the first is the base."""
    against_base: AgainstBase[Data] | None = None
    compares_with: str = ""
    """Another routine, whose tables of the same keys hold the same things."""

    @property
    def names_files(self) -> bool:
        return bool(self.link or table_keys(self.input))

    @property
    def main_table(self) -> str:
        """The key that names a table given in place of a data file, if one does."""
        return self.input.MAIN_TABLE if issubclass(self.input, NamesTables) else ""

    @cached_property
    def layout(self) -> Layout:
        if self.table:
            return self.table()
        return self.table_for({}) if self.table_for else layout_of_datos(self.input)

    def layout_for(self, options: Document) -> Layout:
        return self.table_for(plain_keys(options)) if self.table_for else self.layout


AnyRoutine = Routine[Any, Any]
