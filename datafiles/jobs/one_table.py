"""Reads a table for a routine, and runs the routine once on it."""

from pathlib import Path

from datafiles.entries import Entry
from datafiles.jobs.parameters import Parameters
from datafiles.running import Outcome, Progress, run
from datafiles.tables.choices import Choices
from datafiles.tables.extract.areas_as_groups import (
    gathered_with_account,
    layout_of_book,
    survey_of_areas,
)
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.filling import document_of
from datafiles.tables.extract.reader import Reader, in_table_terms
from datafiles.tables.extract.years import OF_PERIOD
from datafiles.tables.series.survey import Survey
from datafiles.tables.shapes.books import Book
from routines.core.language import N_
from routines.core.messages import Keys, Message, Remedy, code_of
from routines.core.options import plain_keys
from routines.core.problems import Document, InputError, problem, refusal
from routines.core.text import shown

_PRORATED = "edad-ignorada-prorrateada"
_CHOOSE_SEX = Remedy(
    "elegir-sexo",
    "Para leer las de ese sexo, use --donde sexo={sex}.",
    "Para leer las de ese sexo, use where={{'sexo': '{sex}'}}.",
    "Para leer las de ese sexo, elíjalo al importar la tabla.",
)
_GIVE_TO_ALL = Remedy(
    "dar-opcion-comun",
    "Con --opcion CLAVE=VALOR se da un dato para todas las áreas.",
    "Con options={{CLAVE: VALOR}} se da un dato para todas las áreas.",
    "",
)
_EACH_APART = Remedy(
    "calcular-aparte",
    "Calcule cada una con --por.",
    "Calcule cada una con by.",
    "Calcule cada una por separado.",
)


def read_table(entry: Entry, path: Path, choices: Choices, options: Document) -> Reader:
    book = Book.open(path, choices.sifted)
    layout = layout_of_book(entry, entry.routine.layout_for(options), book, choices)
    gathering = entry.routine.gathering
    if gathering and layout is gathering.layout and not choices.by:
        return Reader(survey_of_areas(book, layout, choices))
    return Reader(Survey(book, layout, choices))


def parameters_of(entry: Entry, reader: Reader) -> Parameters | None:
    path = reader.choices.parameters
    return Parameters(path, entry.routine.input, reader) if path else None


def run_table(
    entry: Entry, reader: Reader, options: Document, folder: Path, progress: Progress | None
) -> Outcome:
    gathering = entry.routine.gathering
    if not gathering or reader.layout is not gathering.layout:
        extract = reader.extract()
        if parameters := parameters_of(entry, reader):
            parameters.tell({}, extract, options)
            options = plain_keys(options) | parameters({})
        try:
            outcome = run(entry, document_from(reader, extract, options), folder, progress)
        except InputError as error:
            raise in_table_terms(error, extract) from None
        return with_account(outcome, reader, extract, options)
    if reader.choices.parameters:
        text = "aquí las áreas son los grupos de un solo cálculo, y no toman opciones de una tabla."
        raise refusal("parametros-de-grupos", text, _EACH_APART)
    document, notes, first = gathered_with_account(gathering, reader, options)
    try:
        outcome = run(entry, document, folder, progress)
    except InputError as error:
        # What one area lacks, all of them do: it is said once.
        firsts = {fault.message: fault for fault in reversed(error.problems)}
        shared = problem((), "areas-como-grupos", "Cada área es un grupo.", _GIVE_TO_ALL)
        raise InputError([*reversed(firsts.values()), shared], error.document) from None
    return with_account(outcome, reader, first._replace(notes=notes), options)


def document_from(reader: Reader, extract: Extract, options: Document) -> Document:
    return document_of(reader.layout, extract.columns, extract.options | options)


def with_account(outcome: Outcome, reader: Reader, extract: Extract, options: Document) -> Outcome:
    """Adds to the report what was read of the table, and the doubts about it."""
    taken = [
        Message(
            "dato-de-tabla",
            "Se tomó de la tabla {name} = {value}.",
            name=Keys(key),
            value=extract.options[key],
        )
        for key in reader.layout.settings
        if key in extract.options and key not in options
    ]
    joined = [
        Message("otra-tabla", "Se tomó {name} de {file}.", name=Keys(key), file=shown(path.name))
        for key, path in reader.choices.joined.items()
    ]
    settled = [OF_PERIOD] if reader.layout.years_option in options else []
    if _PRORATED in map(code_of, outcome.report.warnings):  # the routine has said it
        settled.append(_PRORATED)
    outcome.report.warnings[:0] = [note for note in extract.notes if code_of(note) not in settled]
    read, used = extract.options.get("sexo"), getattr(outcome.data, "sexo", None)
    if read and used and read != used:
        template = N_("Las cifras que se leyeron son de {read}, pero se calcularon como de {used}.")
        warning = Message("sexo-distinto", template, _CHOOSE_SEX(sex=used), read=read, used=used)
        outcome.report.warnings.insert(0, warning)
    outcome.report.conventions += [*extract.account, *joined, *taken]
    return outcome
