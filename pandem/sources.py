"""Takes a file, of whichever kind, to its results."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from datafiles import disk, memory
from datafiles.entries import Entry
from datafiles.jobs import inputs
from datafiles.running import Outcome, Progress, run
from datafiles.stored import documents
from datafiles.tables.choices import Choices
from datafiles.tables.words.matching import quoted
from pandem.catalogue import CATALOGUE
from routines.core.options import with_options
from routines.core.problems import Document, InputError, Problem

if TYPE_CHECKING:
    from datafiles.jobs.areas import Areas
    from datafiles.tables.extract.reader import Reader


class Request(NamedTuple):
    entry: Entry | None
    options: Document
    choices: Choices = Choices()


def is_data_file(path: Path) -> bool:
    return inputs.is_data_file(path, CATALOGUE)


def files_read(paths: Iterable[Path], request: Request) -> list[Path]:
    """Those given, their second tables, and the files that they or the options name."""
    found = []
    for path in paths:
        found += [path, *inputs.named_in(request.options, path.parent)]
        found += [_beside(path, second) for second in request.choices.joined.values()]
    return inputs.with_linked(found, CATALOGUE)


def entry_of(path: Path, request: Request) -> Entry | None:
    """The routine that would run the file; None if the run will fail for want of one."""
    path = disk.in_any_case(path)
    if entry := request.entry or CATALOGUE.by_extension(path):
        return entry
    with suppress(InputError):
        if disk.is_file(path) and is_data_file(path):
            return documents.load(path, CATALOGUE).entry
    return None


@memory.explained()
def outcome_of(path: Path, request: Request, progress: Progress | None = None) -> Outcome:
    path = disk.in_any_case(path)
    if is_data_file(path):
        _refuse_table_flags(request.choices)
        loaded = documents.load(path, CATALOGUE, request.entry)
        document = with_options(loaded.document, request.options)
        entry = documents.identify(document, CATALOGUE, loaded.entry)
        try:
            return run(entry, document, path.parent, progress)
        except InputError as error:
            raise loaded.in_its_terms(error) from None
    from datafiles.jobs.processing import run_table
    from datafiles.tables.series.selection import OpenDimension

    entry, reader = _open_table(path, request)
    try:
        return run_table(entry, reader, request.options, path.parent, progress=progress)
    except OpenDimension as error:
        raise InputError(_with_command(error, path, request, reader.settled())) from None


@memory.explained()
def areas_of(path: Path, request: Request) -> "Areas":
    from datafiles.jobs.areas import Areas
    from datafiles.tables.series.selection import OpenDimension

    path = disk.in_any_case(path)
    if is_data_file(path):
        raise InputError("--por sirve para tablas (CSV, texto o xlsx), no para archivos de datos.")
    entry, reader = _open_table(path, request)
    try:  # a dimension that is open in the first area is told once, not for each
        reader.selection.settle(reader.areas[0].series)
    except OpenDimension as error:
        if reader.is_open_in_all():
            raise InputError(_with_command(error, path, request, reader.settled())) from None
    except InputError:
        pass
    return Areas(entry, reader, request.options, path.parent)


def _refuse_table_flags(choices: Choices) -> None:
    if flags := choices._replace(sheet=None, columns={}, mark=None).flags():
        raise InputError(f"{flags[0].split()[0]} sirve para tablas, no para archivos de datos.")


def _with_command(
    error: InputError, path: Path, request: Request, choices: Choices
) -> list[Problem]:
    assert request.entry
    options = [
        "--opcion " + quoted(f"{key}={v if isinstance(v, str) else json.dumps(v, default=str)}")
        for key, v in request.options.items()
    ]
    words = [processing_command(path), "--rutina", request.entry.name, *options, *choices.flags()]
    return [Problem((), f"{error} Por ejemplo:"), Problem((), " ".join(words))]


def processing_command(path: Path) -> str:
    name = str(path)
    return f"pandem procesar {quoted(f'./{name}' if name.startswith('-') else name)}"


@memory.explained()
def overview_of(path: Path, sheet: str | None) -> list[dict[str, Any]]:
    from datafiles.jobs.overview import overview
    from datafiles.tables.shapes.books import Book

    path = disk.in_any_case(path)
    if is_data_file(path):
        raise InputError(f"es un archivo de datos, no una tabla; use «{processing_command(path)}».")
    return overview(Book.open(path), CATALOGUE.entries, processing_command(path), sheet)


def _open_table(path: Path, request: Request) -> tuple[Entry, "Reader"]:
    from datafiles.tables.extract.areas_as_groups import layout_of_book
    from datafiles.tables.extract.reader import Reader
    from datafiles.tables.series.survey import Survey
    from datafiles.tables.shapes.books import Book

    if request.entry is None:
        names = ", ".join(entry.name for entry in CATALOGUE.entries)
        raise InputError(
            f"no es un archivo de datos; si es una tabla, indique --rutina: {names}. "
            "«pandem ver TABLA» dice cuáles le sirven."
        )
    choices = request.choices
    joined = {key: _beside(path, own) for key, own in choices.joined.items()}
    choices = choices._replace(joined=joined)
    book = Book.open(path, choices.where)
    layout = request.entry.routine.layout_for(request.options)
    layout = layout_of_book(request.entry, layout, book, choices)
    return request.entry, Reader(Survey(book, layout, choices))


def _beside(table: Path, second: Path) -> Path:
    """A second table is looked for in the current folder, and then in the first one's."""
    places = [disk.in_any_case(base / second) for base in (Path(), table.parent)]
    return next(filter(disk.exists, places), second)
