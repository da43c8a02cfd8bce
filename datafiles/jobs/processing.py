"""Runs a routine once on a table."""

from pathlib import Path

from datafiles.entries import Entry
from datafiles.running import Outcome, Progress, run
from datafiles.tables.extract.areas_as_groups import gathered_with_account
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.filling import document_of
from datafiles.tables.extract.reader import Reader, in_table_terms
from routines.core.problems import Document, InputError, Problem
from routines.core.text import shown

_FOR_EVERY_PART = "Con --opcion CLAVE=VALOR se da un dato para todas las áreas."


def run_table(
    entry: Entry,
    reader: Reader,
    options: Document,
    folder: Path,
    progress: Progress | None = None,
) -> Outcome:
    gathering = entry.routine.gathering
    if not gathering or reader.layout is not gathering.layout:
        extract = reader.extract()
        try:
            outcome = run(entry, document_from(reader, extract, options), folder, progress)
        except InputError as error:
            raise in_table_terms(error, extract) from None
        return with_account(outcome, reader, extract, options)
    document, notes, first = gathered_with_account(gathering, reader, options)
    try:
        outcome = run(entry, document, folder, progress)
    except InputError as error:
        # What one area lacks, all of them do: it is said once.
        firsts = {problem.message: problem for problem in reversed(error.problems)}
        problems = [*reversed(firsts.values()), Problem((), _FOR_EVERY_PART)]
        raise InputError(problems, error.document) from None
    return with_account(outcome, reader, first._replace(notes=notes), options)


def document_from(reader: Reader, extract: Extract, options: Document) -> Document:
    return document_of(reader.layout, extract.columns, extract.options | options)


def with_account(outcome: Outcome, reader: Reader, extract: Extract, options: Document) -> Outcome:
    taken = [
        f"Se tomó de la tabla {key} = {extract.options[key]}."
        for key in reader.layout.settings
        if key in extract.options and key not in options
    ]
    joined = [
        f"Se tomó {key} de {shown(path.name)}." for key, path in reader.choices.joined.items()
    ]
    outcome.report.warnings[:0] = extract.notes
    outcome.report.conventions += [*extract.account, *joined, *taken]
    return outcome
