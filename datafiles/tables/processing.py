"""Runs a routine on a table: once, or for each of its areas."""

from collections.abc import Callable, Iterator
from pathlib import Path

from datafiles.entries import Entry
from datafiles.running import Outcome, Progress, run
from datafiles.tables.filling import document_of
from datafiles.tables.reader import Area, Reader, in_table_terms
from routines.core.problems import Document, InputError
from routines.core.text import shown

Failure = Callable[[str, InputError], None]


def run_table(
    entry: Entry,
    reader: Reader,
    options: Document,
    folder: Path,
    area: Area | None = None,
    progress: Progress | None = None,
) -> Outcome:
    extract = reader.extract(area)
    try:
        document = document_of(reader.layout, extract.columns, extract.options | options)
        outcome = run(entry, document, folder, progress)
    except InputError as error:
        raise in_table_terms(error, extract) from None
    taken = [
        f"Se tomó de la tabla {key} = {extract.options[key]}."
        for key in reader.layout.settings
        if key in extract.options and key not in options
    ]
    outcome.report.warnings[:0] = extract.notes
    outcome.report.conventions += [*extract.account, *taken]
    return outcome


def run_areas(
    entry: Entry,
    reader: Reader,
    options: Document,
    folder: Path,
    failed: Failure,
    progress: Progress,
) -> Iterator[Outcome]:
    """An area that fails goes to `failed`, and the rest go on."""
    for done, area in enumerate(reader.areas):
        progress(done / len(reader.areas))
        try:
            outcome = run_table(entry, reader, options, folder, area)
        except InputError as error:
            if not area.labels:
                raise
            failed(" ".join(f"{key} {shown(name)}" for key, name in area.labels.items()), error)
            continue
        outcome.labels = area.labels
        name = ", ".join([f"{key}: {value}" for key, value in area.labels.items()])
        outcome.report.titles = [*outcome.report.titles, name] if name else outcome.report.titles
        yield outcome
