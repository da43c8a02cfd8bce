"""What the flags of `procesar` and `comparar` ask to be written, settled before any run."""

import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from datafiles import disk, file_names
from datafiles.entries import extension
from datafiles.exports import saving
from datafiles.jobs import inputs, outputs
from datafiles.jobs.job import Job
from pandem import console
from pandem.catalogue import CATALOGUE
from routines.core.language import _
from routines.core.problems import refusal
from routines.core.text import shown

if TYPE_CHECKING:
    from datafiles.jobs.studies import Study


class Destinations(NamedTuple):
    form: str
    results: dict[Path | None, list[Job]]
    """Each file, or None for standard output, with the jobs whose results go there."""


def _target(options: Namespace) -> Path | None:
    if not options.salida:
        return None
    disk.check_target(options.salida)
    return Path(options.salida)


def _form(options: Namespace, target: Path | None, usual: str) -> str:
    if target and not disk.is_folder(target):
        if extension(target) in ("PNG", "SVG"):
            raise refusal(
                "salida-de-imagen",
                "--salida graba listados y tablas; use --grafico {path}.",
                path=options.salida,
            )
        usual = saving.format_of(target)
    if options.formato == "xlsx" and target is None:
        raise refusal("libro-sin-salida", "--formato xlsx necesita --salida ARCHIVO.xlsx.")
    return str(options.formato or usual)


def _ending(form: str, listing: str = "LST") -> str:
    return {outputs.LISTING: listing, saving.SPANISH_CSV: "csv"}.get(form, form)


def _one_for_each(jobs: list[Job], form: str) -> dict[str, Job]:
    endings, by_path = {}, {job.path: job for job in jobs}
    for path in outputs.distinct_files(by_path):
        entry = inputs.entry_of(by_path[path], CATALOGUE)
        endings[path] = _ending(form, entry.listing_extension) if entry else _ending(form)
    names = outputs.names_in_folder(endings, CATALOGUE)
    return {names[path]: by_path[path] for path in endings}


def _add_result(plan: outputs.OutputPlan, file: Path | None, form: str, role: str) -> None:
    if file is None:
        with suppress(OSError, ValueError):  # a stream that is no file
            plan.add_open_file(sys.stdout.fileno(), "la salida redirigida")
    else:
        plan.add(file, form, role)


def _add_side_files(plan: outputs.OutputPlan, options: Namespace) -> None:
    if options.grafico:
        from datafiles.exports import pictures

        disk.check_target(options.grafico)
        pictures.check_picture_name(picture := Path(options.grafico))
        plan.add(picture, extension(picture), "--grafico")
    for entry in CATALOGUE.entries:
        for flag in entry.flags:
            if name := getattr(options, flag.name, None):
                disk.check_target(name)
                output = next(o for o in entry.routine.outputs if o.flag == flag.name)
                plan.add(Path(name), output.extension, f"--{flag.name}")


def _tell_new_names(results: dict[Path | None, list[Job]]) -> None:
    for file, jobs in results.items():
        path = jobs[0].path
        if file and len(results) > 1 and not file.name.startswith(f"{path.stem}."):
            console.complain(f"otro archivo se llama igual; este resultado va a {file}.", str(path))


def planned(options: Namespace, jobs: list[Job], joint_name: str = "") -> Destinations:
    """With a `joint_name`, all the inputs give one result, which has that name in a folder."""
    target = _target(options)
    form = _form(options, target, "csv" if options.por and not joint_name else outputs.LISTING)
    results: dict[Path | None, list[Job]] = {target: jobs}
    if target and disk.is_folder(target):
        if joint_name:
            results = {target / f"{joint_name}.{_ending(form)}": jobs}
        else:
            results = {target / name: [job] for name, job in _one_for_each(jobs, form).items()}
    plan = outputs.OutputPlan(CATALOGUE, inputs.files_read(jobs, CATALOGUE))
    for file, given in results.items():
        role = _("el resultado de {path}").format(path=given[0].path)
        _add_result(plan, file, form, role if len(results) > 1 else "--salida")
    _add_side_files(plan, options)
    _tell_new_names(results)
    return Destinations(form, results)


def of_study(options: Namespace, study: "Study") -> tuple[str, Path | dict[str, Path] | None]:
    """The format, and the one file or, in a folder, that of each step."""
    target = _target(options)
    form = _form(options, target, outputs.LISTING)
    plan, files = outputs.OutputPlan(CATALOGUE, study.files), {}
    if target and disk.is_folder(target):
        for step in study.steps:
            name = f"{file_names.safe_name(step.name)}.{_ending(form)}"
            role = _("el resultado del paso {name}").format(name=shown(step.name))
            files[step.name] = plan.add(target / name, form, role)
    else:
        _add_result(plan, target, form, "--salida")
    _add_side_files(plan, options)
    return form, files or target
