"""A first look at a table: a sample of its cells, which column is which, and what would be read."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from datafiles.tables.choices import AGE, Choices
from datafiles.tables.extract import reselection
from datafiles.tables.extract.reader import Reader
from datafiles.tables.series.measures import Source
from datafiles.tables.series.needs import lacking
from datafiles.tables.series.selection import OpenDimension
from datafiles.tables.series.survey import Found, Survey
from datafiles.tables.shapes.books import Book
from datafiles.tables.shapes.grid import Grid
from datafiles.tables.words.label_words import SEX
from datafiles.tables.words.naming import PEOPLE
from routines.core.layouts import Layout
from routines.core.problems import InputError
from routines.core.text import series, shown

_SAMPLE_ROWS = 5
_QUICK_CELLS = 20_000


class Preview(NamedTuple):
    """Columns go by their position in the sheet, from 0."""

    sheet: str
    headings: list[str]
    sample: list[list[str]]
    columns: dict[str, list[int]]
    ages_across: bool
    dimensions: list[int]
    figures: list[int]
    is_headed: bool
    """Whether a heading names something that the routine takes."""
    missing: list[str]
    sheets: list[str]
    """The usable ones, if there is a choice to make among them."""
    is_quick: bool
    """Whether it can be read again at each key."""
    reader: Reader | None = None
    account: tuple[str, ...] = ()
    error: InputError | None = None
    has_areas: bool = False
    """Whether any dimension has several values."""
    unused: Collection[str] = ()
    """The keys of `columns` that are not read, because others say the same."""
    elsewhere: Mapping[str, Source] = {}
    """The keys that come from another sheet."""
    derived: Collection[str] = ()
    """The keys that have no column, and follow from others."""


def look(book: Book, layout: Layout, choices: Choices) -> Preview:
    """What stops the reading goes in `error`, so that the user can see the table and mend it."""
    survey = Survey(book, layout, choices)
    preview = _of_sheet(survey)
    try:
        usable = len(survey.usable)
        # A sheet for each sex is one table, and leaves nothing to choose.
        if usable > 1 and len(Survey(book, layout, choices).parts()) < usable:
            preview = preview._replace(sheets=[found.sheet.name for found in survey.usable])
        reader = Reader(survey, guesses=False)
    except InputError as error:
        return preview._replace(error=error)
    has_areas = bool(reader.selection.open_in(reader.selection.series))
    preview = _as_read(preview, reader)._replace(reader=reader, has_areas=has_areas)
    try:
        return preview._replace(account=_account(reader))
    except InputError as error:
        return preview._replace(error=error)


def _as_read(preview: Preview, reader: Reader) -> Preview:
    """The reader leaves out some of a sheet's columns, and may take those of other sheets."""
    selection, joined = reader.selection, reader.choices.joined
    read = dict.fromkeys((selection.field_of(s), s.source) for s in selection.series)
    here: dict[str, set[int]] = {}
    elsewhere: dict[str, Source] = {}
    for key, source in read:
        if not key or key in joined:
            continue
        if source.block.grid.sheet.name == preview.sheet:
            here.setdefault(key, set()).update(source.heading.columns)
        else:
            elsewhere.setdefault(key, source)
    taken = {column for places in here.values() for column in places}
    rest = {
        k: places for k, places in preview.columns.items() if k == AGE or taken.isdisjoint(places)
    }
    keys = {key for key, _ in read}
    return preview._replace(
        columns=rest | {key: sorted(places) for key, places in here.items()},
        unused=rest.keys() - {AGE, *keys},
        elsewhere=elsewhere,
        derived=reader.layout.derivation.derivable(keys) - keys,
    )


def _in_other_sheets(survey: Survey) -> dict[str, Source]:
    """What they bring to a book that has a sheet for each measure, even if one is lacking."""
    keys = set() if survey.usable else survey.at_hand - survey.first.meaning.measures
    sources = (
        s for found in survey.found if not found.meaning.assumed for s in found.meaning.sources
    )
    return {key: source for source in sources for key in source.measures & keys}


def _account(reader: Reader) -> tuple[str, ...]:
    """Of the first value of each dimension that the table does not settle by itself."""
    where: list[tuple[str, str]] = []
    while True:
        try:
            account = reselection.narrowed(reader, Choices(where)).extract().account
        except OpenDimension as open:
            if open.name in dict(where):
                raise
            where.append((open.name, open.values[0]))
            continue
        sample = series(f"{name} {shown(value)}" for name, value in where)
        return (*([f"Con {sample} (se elige después):"] if where else []), *account)


def _keys(source: Source, layout: Layout) -> set[str]:
    if not layout.by_sex or PEOPLE not in source.measures:
        return source.measures
    others = source.measures - {PEOPLE}
    if SEX in source.values:
        return {source.values[SEX], *others}
    in_rows = any(dimension.kind == SEX for dimension in source.block.dimensions)
    return {*(("hombres", "mujeres") if in_rows else ("ambos",)), *others}


def _columns(found: Found, layout: Layout) -> dict[str, list[int]]:
    columns: dict[str, set[int]] = {}
    for block in found.blocks:
        if block.age_column is not None:
            columns.setdefault(AGE, set()).add(block.age_column)
    for source in found.meaning.sources:
        for key in _keys(source, layout):
            columns.setdefault(key, set()).update(source.heading.columns)
    return {key: sorted(places) for key, places in columns.items()}


def _headings(grid: Grid, found: Found) -> list[str]:
    """Without a level that stands over all of them, which would leave no room for the rest."""
    paths = {c: path for block in found.blocks[::-1] for c, path in block.header.items() if path}
    while len({path[0] for path in paths.values()}) == 1 and min(map(len, paths.values())) > 1:
        paths = {column: path[1:] for column, path in paths.items()}
    return [" ".join(paths.get(column, ())) for column in range(grid.width)]


def _sample(grid: Grid, found: Found) -> list[list[str]]:
    filled = found.blocks[0].rows if found.blocks else np.flatnonzero(grid.codes.any(axis=1))
    return [[grid.text(row, c) for c in range(grid.width)] for row in filled[:_SAMPLE_ROWS]]


def _of_sheet(survey: Survey) -> Preview:
    found, layout, choices = survey.first, survey.layout, survey.choices
    grids = [survey.book.grid(other.sheet, choices.hints) for other in survey.found]
    grid, sources = survey.book.grid(found.sheet, choices.hints), found.meaning.sources
    varying = {
        dimension.column
        for block in found.blocks
        for n, dimension in enumerate(block.dimensions)
        if dimension.column is not None and len({line.values[n] for line in block.lines}) > 1
    }
    return Preview(
        found.sheet.name,
        _headings(grid, found),
        _sample(grid, found),
        _columns(found, layout),
        layout.by_age and any(b.has_ages and b.age_column is None for b in found.blocks),
        sorted(varying),
        sorted({source.heading.columns[0] for source in sources}),
        not found.meaning.assumed and any(s.measures and s.heading.text for s in sources),
        [] if survey.usable else lacking(layout, {*survey.at_hand, *choices.joined}),
        [],
        not choices.joined and sum(grid.codes.size for grid in grids) < _QUICK_CELLS,
        elsewhere=_in_other_sheets(survey),
    )
