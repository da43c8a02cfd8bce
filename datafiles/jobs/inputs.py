"""The files that a run reads besides those it was given, found without computing anything."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from datafiles import disk
from datafiles.entries import Catalogue, Entry, extension
from datafiles.jobs.job import Job
from datafiles.stored import documents
from datafiles.stored.held import is_held
from routines.core.area_tables import TABLE_KEYS
from routines.core.options import plain_key
from routines.core.problems import Document, InputError
from routines.core.text import fold

FILE_KEY = "archivo"
"""How every key that names a file begins, but for TABLE_KEYS."""


def is_data_file(path: Path, catalogue: Catalogue) -> bool:
    """By its extension or, for a name such as PF.FAD.txt that Notepad gives, by its start."""
    if is_held(path):
        return False
    disk.check_name("leer", path)
    if catalogue.by_extension(path) or extension(path) == "TOML":
        return True
    try:
        with path.open("rb") as file:
            start = file.read(2000) if path.is_file() else b""
    except OSError as error:
        raise disk.disk_error("leer", path, error) from None
    return b"formato=" in start.lower().replace(b"\0", b"").replace(b" ", b"")


def entry_of(job: Job, catalogue: Catalogue) -> Entry | None:
    """The routine that would run the job; None if the run will fail for want of one."""
    path = disk.in_any_case(job.path)
    if entry := job.entry or catalogue.by_extension(path):
        return entry
    with suppress(InputError):
        if disk.is_file(path) and is_data_file(path, catalogue):
            return documents.load(path, catalogue).entry
    return None


def files_read(jobs: Iterable[Job], catalogue: Catalogue) -> list[Path]:
    """Their sources, their second tables, and the files that those or the options name."""
    found = []
    for job in jobs:
        found += [job.path, *named_in(job.options, job.path.parent), *job.located().files]
    return with_linked(found, catalogue)


def leads_to_file(keys: Sequence[str | int]) -> bool:
    """Whether the value under those keys names a file. An option's key may be dotted."""
    parts = [part for key in keys for part in fold(str(key)).split(".")]
    is_table = len(parts) == 1 and plain_key(parts[0]) in TABLE_KEYS
    return is_table or any(part.startswith(FILE_KEY) for part in parts)


def _names(node: object, keys: tuple[str, ...] = ()) -> Iterator[str]:
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _names(value, (*keys, key))
    elif isinstance(node, list | tuple):
        for item in node:
            yield from _names(item, keys)
    elif isinstance(node, str) and node.isprintable() and leads_to_file(keys):
        yield node


def named_in(document: Document, folder: Path) -> list[Path]:
    """Even in a document that cannot be computed: its files are no less the user's."""
    return [folder / name.replace("\\", "/") for name in _names(document)]


def with_linked(paths: Iterable[Path], catalogue: Catalogue) -> list[Path]:
    """Those that exist, and the files that they name in turn, as absolute paths."""
    found: set[Path] = set()
    waiting = list(paths)
    while waiting:
        path = disk.in_any_case(waiting.pop())
        if not disk.is_file(path) or (place := path.parent.resolve() / path.name) in found:
            continue
        found.add(place)
        entry = catalogue.by_extension(path)
        with suppress(InputError):
            if entry.routine.names_files if entry else is_data_file(path, catalogue):
                waiting += named_in(documents.read(path)[0], path.parent)
    return sorted(found)
