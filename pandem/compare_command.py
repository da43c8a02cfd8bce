"""`pandem comparar`."""

from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from datafiles import disk
from datafiles.comparing.comparison import MOST_RUNS, compare
from datafiles.exports import pictures
from datafiles.exports.saving import Origin
from datafiles.jobs.inputs import files_read, is_data_file
from datafiles.jobs.job import Job
from datafiles.jobs.runner import Run, raise_at
from datafiles.running import Outcome
from pandem import console, destinations
from pandem.catalogue import CATALOGUE
from pandem.delivery import deliver, progress_bar
from pandem.process_command import jobs_of, short_names
from routines.core.problems import InputError


def _named(jobs: list[Job]) -> Iterator[tuple[str, Outcome]]:
    """Among tables and data files, the routine and the table flags are for the tables."""
    stored = [is_data_file(disk.in_any_case(job.path), CATALOGUE) for job in jobs]
    for job, name, is_stored in zip(jobs, short_names(jobs), stored, strict=True):
        fitted = Job(job.source, options=job.options) if is_stored and not all(stored) else job
        try:
            with progress_bar() as progress:
                for outcome in Run(fitted, CATALOGUE).outcomes(progress):
                    area = " ".join(outcome.labels.values())
                    yield (area if area and not jobs[1:] else f"{name} {area}".strip()), outcome
        except InputError as error:
            raise_at(str(job.path), error)


def compare_files(options: Namespace) -> int:
    """Writes nothing if any file is bad: the differences would be against another."""
    jobs = jobs_of(options)
    form, (target,) = destinations.planned(options, jobs, "comparacion")
    outcome = compare(list(islice(_named(jobs), MOST_RUNS + 1)))
    report = outcome.report
    for warning in report.warnings:
        console.complain(f"aviso: {warning}", "pandem")
    deliver(iter([outcome]), target, form, Origin(files_read(jobs, CATALOGUE)))
    if options.grafico:
        pictures.save_picture(pictures.charts_of(report), report.titles, Path(options.grafico))
    return 0
