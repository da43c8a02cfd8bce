"""`pandem procesar`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from datafiles import disk
from datafiles.exports import area_summary, saving
from datafiles.jobs.inputs import files_read
from datafiles.jobs.job import Job
from datafiles.jobs.runner import Log, Run
from datafiles.running import Outcome
from datafiles.stored import documents
from datafiles.tables.choices import choices_of
from pandem import console, destinations
from pandem.catalogue import CATALOGUE
from pandem.delivery import deliver, progress_bar, tell
from routines.core.problems import InputError, refusal
from routines.core.text import shown


def _pairs(flag: str, form: str, given: Iterable[str]) -> list[tuple[str, str]]:
    for text in given:
        if not text.partition("=")[0].strip() or "=" not in text:
            raise refusal(
                "par-mal-escrito",
                "--{flag} {text}: escriba {form}.",
                flag=flag,
                text=shown(text),
                form=form,
            )
    return [text.partition("=")[::2] for text in given]


def jobs_of(options: Namespace) -> list[Job]:
    """One for each file named, all with the same flags."""
    entry = CATALOGUE.named(options.rutina) if options.rutina else None
    keys = documents.parse_options(options.opcion)
    choices = choices_of(
        where=_pairs("donde", "DIMENSIÓN=VALOR", options.donde),
        by=options.por,
        summed=options.sumar,
        sheet=options.hoja,
        columns=dict(choice.partition("=")[::2] for choice in options.columna),
        decimal=options.decimal,
        joined=dict(_pairs("con", "CLAVE=TABLA", options.con)),
        scales=dict(_pairs("escala", "CLAVE=N", options.escala)),
        grouped=dict(_pairs("agrupar", "DIMENSIÓN=N o DIMENSIÓN=TABLA", options.agrupar)),
        parameters=options.parametros,
    )
    only_summary = getattr(options, "resumen", False)
    return [Job(path, entry, choices, keys, only_summary) for path in _expanded(options.archivos)]


def short_names(jobs: list[Job]) -> list[str]:
    """With its folder only where another file has the same name."""
    paths = [job.path for job in jobs]
    uses = Counter(path.name for path in set(paths))
    return [str(path) if uses[path.name] > 1 else path.name for path in paths]


class _Batch:
    """Computes files one by one; a bad file or area is reported and the rest go on."""

    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.refused: list[tuple[str, InputError]] = []

    def outcomes(self, jobs: list[Job]) -> Iterator[Outcome]:
        for job, name in zip(jobs, short_names(jobs), strict=True):
            try:
                for outcome in self._areas(job) if job.choices.by else [self._whole(job)]:
                    if len(jobs) > 1:
                        outcome.labels = {"archivo": name, **outcome.labels}
                    yield outcome
            except InputError as error:
                self._fail(job, error)

    def _fail(self, job: Job, error: InputError) -> None:
        self.refused.append((job.path.name, error))
        console.complain(error, str(job.path))

    def _whole(self, job: Job) -> Outcome:
        with progress_bar() as progress:
            outcome = Run(job, CATALOGUE).whole(progress)
        for warning in outcome.report.warnings:
            console.complain(f"aviso: {warning}", str(job.path))
        try:
            self._side_files(outcome)
        except InputError as error:
            self._fail(job, error)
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
                    raise refusal(
                        "salida-de-otra-rutina",
                        "--{flag} solo sirve para {routine}.",
                        flag=flag.name,
                        routine=flag.only_for,
                    )
                with progress_bar() as progress:
                    saving.save_output(outcome, outputs[flag.name], Path(name), progress)

    def on_all_cores(self, job: Job, target: Path, form: str) -> bool:
        """False, and nothing is done, for a table too small to gain by it."""
        from datafiles.jobs import shared_csv

        if not shared_csv.is_worth_sharing(job):
            return False
        separator = saving.CSV_SEPARATORS[form]
        try:
            with progress_bar() as progress:
                log = shared_csv.save_on_all_cores(job, CATALOGUE, target, separator, progress)
            self._tell(job, log)
        except InputError as error:
            self._fail(job, error)
        return True

    def _tell(self, job: Job, log: Log) -> None:
        tell(log, str(job.path))
        self.refused += log.failed

    def _areas(self, job: Job) -> Iterator[Outcome]:
        log, summary = Log(), area_summary.AreaSummary()
        with progress_bar() as progress:
            outcomes = log.outcomes(Run(job, CATALOGUE), progress)
            yield from summary.watching(outcomes) if self.options.grafico else outcomes
        self._tell(job, log)
        if self.options.grafico and log.done:
            from datafiles.exports import pictures

            report = summary.report()
            charts = pictures.charts_of(report) if report else []
            pictures.save_picture(charts, [], Path(self.options.grafico))


def _expanded(names: Iterable[str]) -> list[Path]:
    """Windows leaves wildcards for the program to expand."""
    paths = []
    for path in map(Path, names):
        wild = not disk.exists(path) and any(c in path.name for c in "*?") and "**" not in path.name
        paths += (wild and sorted(path.parent.glob(path.name))) or [path]
    return paths


def _check_side_flags(options: Namespace, files: int) -> None:
    flags = ["grafico", *(flag.name for flag in CATALOGUE.flags)]
    side = [name for name in flags if getattr(options, name)]
    if options.resumen and not options.por:
        raise refusal("sin-resumen", "--resumen necesita --por, pues da una fila por área.")
    if options.grafico and files > 1:
        raise refusal("salida-de-uno", "--grafico sirve para un solo archivo.")
    if side and side[-1] != "grafico" and (options.por or files > 1):
        raise refusal(
            "salida-de-uno", "--{flag} sirve para un solo archivo, sin --por.", flag=side[-1]
        )


def _is_study(path: Path) -> bool:
    """A routine's data file is told without loading what studies need."""
    if (entry := CATALOGUE.by_extension(path)) and entry in CATALOGUE.entries:
        return False
    from datafiles.jobs.studies import is_study

    return is_study(path)


def process_files(options: Namespace) -> int:
    paths = _expanded(options.archivos)
    if any(map(_is_study, paths)):
        from pandem.study_command import process_study

        return process_study(options, paths)
    jobs = jobs_of(options)
    _check_side_flags(options, len(jobs))
    status = 0
    form, results = destinations.planned(options, jobs)
    is_plain_csv = form in saving.CSV_SEPARATORS and not options.grafico
    for target, given in results.items():
        batch = _Batch(options)
        may_share = options.por and is_plain_csv and len(given) == 1
        if not (target and may_share and batch.on_all_cores(given[0], target, form)):
            read = files_read(given, CATALOGUE) if form == saving.REPORT else []
            deliver(batch.outcomes(given), target, form, saving.Origin(read, batch.refused))
        status = console.BAD_INPUT if batch.refused else status
    return status
