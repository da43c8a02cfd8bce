"""`pandem procesar`."""

import sys
import time
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from datafiles import disk
from datafiles.exports import area_summary, saving
from datafiles.running import Outcome, Progress
from datafiles.stored import documents
from datafiles.tables.choices import choices_of
from pandem import console, destinations, many_areas, sources
from pandem.catalogue import CATALOGUE
from routines.core.problems import InputError
from routines.core.text import series, shown

_SECONDS_BEFORE_BAR = 0.3


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On a terminal only, and only once the work has taken a moment."""
    start = time.monotonic()
    bar = None

    def advance(done: float) -> None:
        nonlocal bar
        if bar is None and time.monotonic() - start > _SECONDS_BEFORE_BAR:
            from rich.console import Console
            from rich.progress import Progress as Bar

            bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
            bar.add_task("Calculando", total=1)
            bar.start()
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done)

    try:
        yield advance if sys.stderr.isatty() else lambda done: None
    finally:
        if bar is not None:
            bar.stop()


def _pairs(flag: str, form: str, given: Iterable[str]) -> list[tuple[str, str]]:
    for text in given:
        if not text.partition("=")[0].strip() or "=" not in text:
            raise InputError(f"--{flag} {shown(text)}: escriba {form}.")
    return [text.partition("=")[::2] for text in given]


def request_of(options: Namespace) -> sources.Request:
    return sources.Request(
        CATALOGUE.named(options.rutina) if options.rutina else None,
        documents.parse_options(options.opcion),
        choices_of(
            where=_pairs("donde", "DIMENSIÓN=VALOR", options.donde),
            by=options.por,
            summed=options.sumar,
            sheet=options.hoja,
            columns=dict(choice.partition("=")[::2] for choice in options.columna),
            decimal=options.decimal,
            joined=dict(_pairs("con", "CLAVE=TABLA", options.con)),
            scales=dict(_pairs("escala", "CLAVE=N", options.escala)),
        ),
    )


def short_names(paths: list[Path]) -> list[str]:
    """With its folder only where another file has the same name."""
    uses = Counter(path.name for path in set(paths))
    return [str(path) if uses[path.name] > 1 else path.name for path in paths]


class _Batch:
    """Computes files one by one; a bad file or area is reported and the rest go on."""

    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.failures = 0
        self.request = request_of(options)

    def outcomes(self, paths: list[Path]) -> Iterator[Outcome]:
        for path, name in zip(paths, short_names(paths), strict=True):
            try:
                for outcome in self._areas(path) if self.options.por else [self._whole(path)]:
                    if len(paths) > 1:
                        outcome.labels = {"archivo": name, **outcome.labels}
                    yield outcome
            except InputError as error:
                self._fail(str(path), error)

    def _fail(self, source: str, error: InputError) -> None:
        self.failures += 1
        console.complain(error, source)

    def _whole(self, path: Path) -> Outcome:
        with progress_bar() as progress:
            outcome = sources.outcome_of(path, self.request, progress)
        for warning in outcome.report.warnings:
            console.complain(f"aviso: {warning}", str(path))
        try:
            self._side_files(outcome)
        except InputError as error:
            self._fail(str(path), error)
        return outcome

    def _side_files(self, outcome: Outcome) -> None:
        options = self.options
        if options.grafico:
            from datafiles.exports import pictures

            charts = pictures.charts_of(outcome.report)
            pictures.save_picture(charts, outcome.report.titles, Path(options.grafico))
        outputs = {output.flag: output for output in outcome.entry.routine.outputs}
        for flag in CATALOGUE.flags:
            if name := getattr(options, flag.name):
                if flag.name not in outputs:
                    raise InputError(f"--{flag.name} solo sirve para {flag.only_for}.")
                with progress_bar() as progress:
                    saving.save_output(outcome, outputs[flag.name], Path(name), progress)

    def on_all_cores(self, path: Path, target: Path, separator: str) -> None:
        try:
            with progress_bar() as progress:
                log = many_areas.save_on_all_cores(path, self.request, target, separator, progress)
        except InputError as error:
            self._fail(str(path), error)
        else:
            self.failures += log.tell(path)

    def _areas(self, path: Path) -> Iterator[Outcome]:
        log, summary = many_areas.Log(), area_summary.AreaSummary()
        with progress_bar() as progress:
            outcomes = log.outcomes(sources.areas_of(path, self.request), progress)
            for outcome in summary.watching(outcomes) if self.options.grafico else outcomes:
                yield area_summary.alone(outcome) if self.options.resumen else outcome
        self.failures += log.tell(path)
        if self.options.grafico and log.done:
            from datafiles.exports import pictures

            report = summary.report()
            charts = pictures.charts_of(report) if report else []
            pictures.save_picture(charts, [], Path(self.options.grafico))


def expand(names: Iterable[str]) -> list[Path]:
    """Windows leaves wildcards for the program to expand."""
    paths = []
    for path in map(Path, names):
        wild = not disk.exists(path) and any(c in path.name for c in "*?") and "**" not in path.name
        paths += (wild and sorted(path.parent.glob(path.name))) or [path]
    return paths


def _check_side_flags(options: Namespace, paths: list[Path]) -> None:
    flags = ["grafico", *(flag.name for flag in CATALOGUE.flags)]
    side = [name for name in flags if getattr(options, name)]
    entry = CATALOGUE.named(options.rutina) if options.rutina and options.por else None
    has_summary = bool(entry and entry.routine.across_areas)
    if options.resumen and not has_summary:
        names = series((e.name for e in CATALOGUE.entries if e.routine.across_areas), "o")
        raise InputError(f"--resumen necesita --por y --rutina {names}.")
    is_ranking = side == ["grafico"] and has_summary and len(paths) == 1
    if side and not is_ranking and (options.por or len(paths) > 1):
        name = side[-1] if has_summary else side[0]
        raise InputError(f"--{name} sirve para un solo archivo, sin --por.")


def deliver(outcomes: Iterator[Outcome], target: Path | None, form: str) -> None:
    """Writes nothing if there is no result, so a failed run leaves an earlier file alone."""
    if (first := next(outcomes, None)) is None:
        return
    outcomes = chain([first], outcomes)
    if target:
        saving.save(outcomes, target, form)
    elif form == "listado":
        sys.stdout.writelines(saving.listings(outcomes))
    else:
        sys.stdout.flush()
        saving.write(outcomes, form, sys.stdout.buffer)


def process_files(options: Namespace) -> int:
    paths = expand(options.archivos)
    _check_side_flags(options, paths)
    batch = _Batch(options)
    form, results = destinations.planned(options, paths, batch.request)
    is_plain_csv = form in saving.CSV_SEPARATORS and not (options.grafico or options.resumen)
    for target, given in results.items():
        if target and options.por and is_plain_csv and many_areas.is_worth_sharing(given):
            batch.on_all_cores(given[0], target, saving.CSV_SEPARATORS[form])
        else:
            deliver(batch.outcomes(given), target, form)
    return console.BAD_INPUT if batch.failures else 0
