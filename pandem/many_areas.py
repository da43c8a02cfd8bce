"""`procesar --por`: what is told of the areas, and several processes for a large table."""

import codecs
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from datafiles import disk, memory, scratch
from datafiles.running import Outcome, Progress
from datafiles.tables.choices import Choices
from pandem import console, sources
from pandem.catalogue import CATALOGUE
from routines.core.problems import Document, InputError
from routines.core.text import series, shown

if TYPE_CHECKING:
    from datafiles.exports.csv_form import Body
    from datafiles.jobs.areas import Areas

_MOST_WARNINGS = 20
_WORTH_SHARING = 2 * disk.MEGABYTE
_TABLES_IN_MEMORY = 50 * disk.MEGABYTE
"""Each process holds the whole table, so a large one goes to two processes only."""
_STRETCHES = 100


@dataclass
class Log:
    done: int = 0
    warned: dict[str, list[str]] = field(default_factory=dict)
    failed: list[tuple[str, str]] = field(default_factory=list)

    def outcomes(
        self, areas: "Areas", progress: Progress, share: tuple[float, float] = (0, 1)
    ) -> Iterator[Outcome]:
        def failed(area: str, error: InputError) -> None:
            self.failed.append((area, str(error)))

        for outcome in areas.outcomes(failed, progress, share):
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


def is_worth_sharing(paths: Sequence[Path]) -> bool:
    """Not through a link: /dev/stdin is another file in each process."""
    is_plain = len(paths) == 1 and disk.exists(paths[0]) and not paths[0].is_symlink()
    return is_plain and paths[0].stat().st_size > _WORTH_SHARING


class _Piece(NamedTuple):
    body: "Body"
    spool: Path
    log: Log


@dataclass
class _Writer:
    """Writes the rows of one stretch of the areas. Each process reads the table once."""

    path: Path
    routine: str
    options: Document
    choices: Choices
    separator: str
    folder: Path
    areas: "Areas | None" = field(default=None, init=False)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), tuple(getattr(self, own.name) for own in fields(self) if own.init)

    @memory.explained()
    def __call__(self, stretch: int, keys: Iterable[str] = ()) -> _Piece:
        from datafiles.exports.csv_form import Body

        if self.areas is None:
            request = sources.Request(CATALOGUE.named(self.routine), self.options, self.choices)
            self.areas = sources.areas_of(self.path, request)
        piece = _Piece(Body(self.separator, dict.fromkeys(keys)), self.folder / str(stretch), Log())
        share = stretch / _STRETCHES, (stretch + 1) / _STRETCHES
        with piece.spool.open("wb", disk.MEGABYTE) as spool:
            piece.body.add(piece.log.outcomes(self.areas, lambda done: None, share), spool)
        return piece


def save_on_all_cores(
    path: Path, request: sources.Request, target: Path, separator: str, progress: Progress
) -> Log:
    """The same CSV as one process writes. With no result, an earlier file is left alone."""
    from datafiles.exports.csv_form import Body, assemble
    from datafiles.jobs.workers import on_all_cores

    assert request.entry
    most = max(2, _TABLES_IN_MEMORY // path.stat().st_size)
    log, parts, fullest = Log(), [], Body(separator)
    try:
        with scratch.folder() as folder, ExitStack() as spools:
            write = _Writer(path, request.entry.name, *request[1:], separator, folder)
            for stretch, piece in enumerate(on_all_cores(write, range(_STRETCHES), progress, most)):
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
