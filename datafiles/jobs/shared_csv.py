"""A large table's areas, computed and written as CSV by several processes."""

import codecs
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from datafiles import disk, memory, scratch
from datafiles.entries import Catalogue
from datafiles.exports.csv_form import Body, assemble
from datafiles.jobs import workers
from datafiles.jobs.job import Job
from datafiles.jobs.runner import Log, Run
from datafiles.running import Progress

_WORTH_SHARING = 2 * disk.MEGABYTE
_TABLES_IN_MEMORY = 50 * disk.MEGABYTE
"""Each process holds the whole table, so a large one goes to two processes only."""
_STRETCHES = 100


def is_worth_sharing(job: Job) -> bool:
    """Not through a link: /dev/stdin is another file in each process."""
    is_plain = disk.exists(job.path) and not job.path.is_symlink()
    return is_plain and job.path.stat().st_size > _WORTH_SHARING


class _Piece(NamedTuple):
    body: Body
    spool: Path
    log: Log


@dataclass
class _Writer:
    """Writes the rows of one stretch of the areas. Each process reads the table once."""

    job: Job
    catalogue: Catalogue
    separator: str
    folder: Path
    run: Run | None = None

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.job, self.catalogue, self.separator, self.folder)

    @memory.explained()
    def __call__(self, stretch: int, keys: Iterable[str] = ()) -> _Piece:
        self.run = self.run or Run(self.job, self.catalogue)
        piece = _Piece(Body(self.separator, dict.fromkeys(keys)), self.folder / str(stretch), Log())
        share = stretch / _STRETCHES, (stretch + 1) / _STRETCHES
        with piece.spool.open("wb", disk.MEGABYTE) as spool:
            piece.body.add(piece.log.outcomes(self.run, None, share), spool)
        return piece


def save_on_all_cores(
    job: Job, catalogue: Catalogue, target: Path, separator: str, progress: Progress
) -> Log:
    """The same CSV as one process writes. With no result, an earlier file is left alone."""
    most = max(2, _TABLES_IN_MEMORY // job.path.stat().st_size)
    log, parts, fullest = Log(), [], Body(separator)
    try:
        with scratch.folder() as folder, ExitStack() as spools:
            write = _Writer(job, catalogue, separator, folder)
            pieces = workers.on_all_cores(write, range(_STRETCHES), progress, most)
            for stretch, piece in enumerate(pieces):
                if not fullest.joins(piece.body):
                    piece = write(stretch, fullest.keys)
                fullest = max(fullest, piece.body, key=lambda body: len(body.keys))
                parts.append((piece.body, spools.enter_context(piece.spool.open("rb"))))
                log.extend(piece.log)
            if log.done:
                with disk.replacing(target) as file:
                    file.write(codecs.BOM_UTF8)
                    assemble(parts, file)
    except OSError as error:
        raise disk.disk_error("grabar", target, error) from None
    return log
