"""`pandem comparar`."""

from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from datafiles import disk
from datafiles.comparing.comparison import MOST_RUNS, compare
from datafiles.exports import pictures
from datafiles.running import Outcome
from datafiles.tables.choices import Choices
from pandem import console, destinations, sources
from pandem.process_command import deliver, expand, progress_bar, request_of, short_names
from routines.core.problems import InputError


def _outcomes(path: Path, request: sources.Request, by_area: bool) -> Iterator[Outcome]:
    def refuse(area: str, error: InputError) -> None:
        raise InputError(f"{area}: {error}")

    with progress_bar() as progress:
        if by_area:
            yield from sources.areas_of(path, request).outcomes(refuse, progress)
        else:
            yield sources.outcome_of(path, request, progress)


def _named(paths: list[Path], options: Namespace) -> Iterator[tuple[str, Outcome]]:
    """Among tables and data files, the routine and the table flags are for the tables."""
    request = request_of(options)
    stored = [sources.is_data_file(disk.in_any_case(path)) for path in paths]
    for path, name, is_stored in zip(paths, short_names(paths), stored, strict=True):
        exempt = is_stored and not all(stored)
        own = request._replace(entry=None, choices=Choices()) if exempt else request
        try:
            for outcome in _outcomes(path, own, bool(options.por) and not exempt):
                area = " ".join(outcome.labels.values())
                yield (area if area and not paths[1:] else f"{name} {area}".strip()), outcome
        except InputError as error:
            raise InputError(f"{path}: {error}") from None


def compare_files(options: Namespace) -> int:
    """Writes nothing if any file is bad: the differences would be against another."""
    paths = expand(options.archivos)
    form, (target,) = destinations.planned(options, paths, request_of(options), "comparacion")
    outcome = compare(list(islice(_named(paths, options), MOST_RUNS + 1)))
    report = outcome.report
    for warning in report.warnings:
        console.complain(f"aviso: {warning}", "pandem")
    deliver(iter([outcome]), target, form)
    if options.grafico:
        pictures.save_picture(pictures.charts_of(report), report.titles, Path(options.grafico))
    return 0
