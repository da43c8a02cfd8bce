"""Takes a file, of whichever kind, to its results."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from datafiles import disk, documents
from datafiles.entries import Entry, extension
from datafiles.running import Outcome, Progress, run
from pandem.catalogue import CATALOGUE
from routines.problems import Document, InputError

if TYPE_CHECKING:
    from datafiles.tables.processing import Failure
    from datafiles.tables.reader import Reader


class Request(NamedTuple):
    entry: Entry | None
    options: Document
    columns: Mapping[str, str] = {}
    sheet: str | None = None
    decimal: str | None = None
    by: Sequence[str] = ()


def is_data_file(path: Path) -> bool:
    """By its extension or, for a name such as PF.FAD.txt that Notepad gives, by its start."""
    if CATALOGUE.by_extension(path) or extension(path) == "TOML":
        return True
    try:
        with path.open("rb") as file:
            start = file.read(2000) if path.is_file() else b""
    except OSError as error:
        raise disk.disk_error("leer", path, error) from None
    return b"formato=" in start.lower().replace(b"\0", b"").replace(b" ", b"")


def outcome_of(path: Path, request: Request, progress: Progress | None = None) -> Outcome:
    path = disk.in_any_case(path)
    if is_data_file(path):
        loaded = documents.load(path, CATALOGUE, request.entry)
        document = documents.with_options(loaded.document, request.options)
        entry = documents.identify(document, CATALOGUE, loaded.entry)
        try:
            return run(entry, document, path.parent, progress)
        except InputError as error:
            raise loaded.in_its_terms(error) from None
    from datafiles.tables.processing import run_table

    entry, reader = _open_table(path, request)
    return run_table(entry, reader, request.options, path.parent, progress=progress)


def outcomes_by_area(
    path: Path, request: Request, failed: "Failure", progress: Progress
) -> Iterator[Outcome]:
    from datafiles.tables.processing import run_areas

    path = disk.in_any_case(path)
    if is_data_file(path):
        raise InputError("--por sirve para tablas (CSV, texto o xlsx), no para archivos de datos.")
    entry, reader = _open_table(path, request)
    return run_areas(entry, reader, request.options, path.parent, failed, progress)


def _open_table(path: Path, request: Request) -> tuple[Entry, "Reader"]:
    from datafiles.tables import cells, layouts, mapping, numbers
    from datafiles.tables.reader import Reader

    if request.entry is None:
        names = ", ".join(entry.name for entry in CATALOGUE.entries)
        raise InputError(f"no es un archivo de datos; si es una tabla, indique --rutina: {names}.")
    table = mapping.map_table(cells.read(path), layouts.layout_of(request.entry), request.sheet)
    by = [table.position(heading) for heading in request.by]
    table.set_aside(by)
    table.assign_by_name(request.columns)
    table.check_complete("indique --columna CLAVE=ENCABEZADO")
    return request.entry, Reader(table, numbers.DECIMAL_MARKS.get(request.decimal or ""), by)
