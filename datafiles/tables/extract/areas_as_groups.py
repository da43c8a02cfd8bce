"""A table's areas as the parts of one run, such as the groups of a projection."""

from datafiles.entries import Entry
from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.pooling import without_total_areas
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.reselection import narrowed
from datafiles.tables.series.axes import listed, values_of
from datafiles.tables.series.selection import OpenDimension, in_doubt
from datafiles.tables.series.survey import Survey
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import YEAR
from routines.core.layouts import Layout
from routines.core.messages import Message, code_of
from routines.core.problems import Document, InputError, placed_error
from routines.core.routine import Gathering
from routines.core.text import shown

_MOST_AREAS_TOLD = 4
"""Of more, the account gives the rows and columns of the first and the last."""


def _measures(book: Book, layout: Layout, choices: Choices) -> list[str]:
    try:
        found = Survey(book, layout, choices).usable
    except InputError:
        return []
    return list(found[0].meaning.measures) if found else []


def layout_of_book(entry: Entry, usual: Layout, book: Book, choices: Choices) -> Layout:
    """The routine's layout for areas, if the table is by age and not of its usual kind."""
    if (areas := entry.routine.gathering) is None:
        return usual
    parameters = [k for k in _measures(book, usual, choices) if usual.kinds.get(k) == "number"]
    is_by_age = len(parameters) < 2 and _measures(book, areas.layout, choices)
    return areas.layout if is_by_age else usual


def survey_of_areas(book: Book, layout: Layout, choices: Choices) -> Survey:
    """Of every sheet, if the sheets are named as areas and not as years or numbered tables."""
    survey = Survey(book, layout, choices)
    names = [found.sheet.name for found in survey.usable]
    said = label_words.of_each(names).values()
    if len({facets.rest or facets.zone for facets in said}) < 2 or any(
        map(label_words.is_numbered_sheet, names)
    ):
        return survey
    return Survey(book, layout, choices._replace(by=[*choices.by, EVERY]))


def _each_area(reader: Reader) -> Reader:
    reader = narrowed(reader, reader.choices._replace(by=[*reader.choices.by, EVERY]))
    for position in reader.selection.by:
        axis, values = reader.selection.axes[position], values_of(reader.selection.series, position)
        if axis.kind == YEAR and len(values) > 1:
            raise OpenDimension(axis.name, values, can_add=False)
    return reader


def gathered(gathering: Gathering, reader: Reader, options: Document) -> tuple[Document, list[str]]:
    """The document, and what was left out or interpreted. No total stands beside its parts."""
    document, notes, _ = gathered_with_account(gathering, reader, options)
    return document, notes


def gathered_with_account(
    gathering: Gathering, reader: Reader, options: Document
) -> tuple[Document, list[str], Extract]:
    """Also the first area's extract, with the account of what was read for them all."""
    reader = _each_area(reader)
    extracts: list[Extract] = []
    names: dict[int, str] = {}
    for area in reader.areas:
        name = ", ".join(filter(None, area.labels.values()))
        try:
            extracts.append(reader.extract(area))
        except InputError as error:
            raise placed_error(shown(name), error) if name else error from None
        names[id(extracts[-1])] = name
    # Refuses bad figures by their area, before any are added up.
    for extract in extracts:
        gathering.document([(names[id(extract)], extract.columns)], {})
    parts, suspect = without_total_areas(reader, extracts) if extracts[1:] else (extracts, [])
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    kept = set(map(id, parts))
    if totals := [name for key, name in names.items() if key not in kept]:
        text = "No se usó {names}: es la suma de otras áreas."
        notes.append(Message("subtotal", text, names=listed(totals)))
    if suspect:
        notes.append(in_doubt([names[id(part)] for part in suspect]))
    areas = [(names[id(part)], part.columns) for part in extracts if id(part) in kept]
    account = _account([(names[id(part)], part) for part in parts])
    document = gathering.document(areas, extracts[0].options | options)
    return document, notes, extracts[0]._replace(account=account)


def _account(areas: list[tuple[str, Extract]]) -> list[str]:
    if len(areas) == 1:
        return areas[0][1].account
    told = areas if len(areas) <= _MOST_AREAS_TOLD else [areas[0], areas[-1]]
    lines = [f"Se leyeron {len(areas)} áreas: {listed([name for name, _ in areas], 30)}."]
    return lines + [
        Message(code_of(line), "{area}. {line}", area=shown(name), line=line)
        for name, area in told
        for line in area.account
    ]
