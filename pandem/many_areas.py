"""`procesar --por`: what is told of the areas, and a second process for half of a large table."""

import codecs
import os
import signal
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, TYPE_CHECKING

from datafiles import disk, scratch
from datafiles.running import Outcome, Progress
from pandem import console, sources
from routines.core.problems import InputError
from routines.core.text import series, shown

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_MOST_WARNINGS = 20
_WORTH_HALVING = 2 * disk.MEGABYTE
_FIRST_HALF, _SECOND_HALF = (0, 0.53), (0.53, 1)
"""The second process starts later."""


@dataclass
class Log:
    done: int = 0
    warned: dict[str, list[str]] = field(default_factory=dict)
    failed: list[tuple[str, str]] = field(default_factory=list)

    def outcomes(
        self,
        path: Path,
        request: sources.Request,
        progress: Progress,
        share: tuple[float, float] = (0, 1),
    ) -> Iterator[Outcome]:
        def failed(area: str, error: InputError) -> None:
            self.failed.append((area, str(error)))

        for outcome in sources.outcomes_by_area(path, request, failed, progress, share):
            self.done += 1
            for warning in outcome.report.warnings:
                self.warned.setdefault(warning, []).append(" ".join(outcome.labels.values()))
            yield outcome

    def extend(self, other: "Log") -> None:
        self.done += other.done
        self.failed += other.failed
        for warning, areas in other.warned.items():
            self.warned.setdefault(warning, []).extend(areas)

    def tell(self, path: Path) -> int:
        """Returns how many areas failed."""
        for warning, areas in list(self.warned.items())[:_MOST_WARNINGS]:
            where = series(map(shown, areas)) if len(areas) < 4 else f"{len(areas)} áreas"
            console.complain(f"aviso en {where}: {warning}", str(path))
        if len(self.warned) > _MOST_WARNINGS:
            console.complain("hay más avisos; todos van con el resultado de su área.", str(path))
        for area, error in self.failed:
            console.complain(error, f"{path}: {area}")
        if self.failed:
            count = f"áreas calculadas: {self.done}; con error: {len(self.failed)}."
            console.complain(count, str(path))
        return len(self.failed)


def is_worth_halving(paths: Sequence[Path]) -> bool:
    """Only two processes, since each holds the whole table."""
    is_large = disk.exists(paths[0]) and paths[0].stat().st_size > _WORTH_HALVING
    return len(paths) == 1 and is_large and (os.cpu_count() or 1) > 1


def _second_half(
    path: Path, request: sources.Request, rows: Path, separator: str, pipe: "Connection"
) -> None:
    from multiprocessing import parent_process

    from datafiles.exports.csv_form import Body

    def stop_if_orphaned(done: float) -> None:
        if int(done * 1e6) % 64 == 0 and parent and not parent.is_alive():
            raise SystemExit

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process stops this one
    body, log, parent = Body(separator), Log(), parent_process()
    # Whatever goes wrong here, the first process meets it again and tells it.
    with suppress(Exception):
        with rows.open("wb") as spool:
            body.add(log.outcomes(path, request, stop_if_orphaned, _SECOND_HALF), spool)
        pipe.send((body, log))


def save_in_halves(
    path: Path, request: sources.Request, target: Path, separator: str, progress: Progress
) -> Log:
    """The same CSV as one process writes. With no result, an earlier file is left alone."""
    import multiprocessing

    from datafiles.exports.csv_form import Body, assemble

    body, log, context = Body(separator), Log(), multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    try:
        with scratch.folder() as folder:
            first, second = Path(folder, "1"), Path(folder, "2")
            second.touch()
            worker = context.Process(
                target=_second_half, args=(path, request, second, separator, sender)
            )
            with first.open("w+b") as spool, second.open("rb") as other_spool:
                parts: list[tuple[Body, IO[bytes]]] = [(body, spool)]
                worker.start()
                try:
                    sender.close()
                    body.add(log.outcomes(path, request, progress, _FIRST_HALF), spool)
                    with suppress(EOFError):
                        other, other_log = receiver.recv()
                        if body.joins(other):
                            parts.append((other, other_spool))
                            log.extend(other_log)
                finally:
                    worker.terminate()
                    worker.join()
                if len(parts) == 1:
                    body.add(log.outcomes(path, request, progress, _SECOND_HALF), spool)
                if log.done:
                    with disk.replacing(target) as file:
                        file.write(codecs.BOM_UTF8)
                        assemble(parts, file)
    except OSError as error:
        raise disk.disk_error("grabar", target, error) from None
    return log
