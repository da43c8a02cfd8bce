"""What the flags of `procesar` and `comparar` ask to be written, settled before any run."""

import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from datafiles import disk
from datafiles.entries import extension
from datafiles.exports import saving
from datafiles.jobs import outputs
from pandem import console, sources
from pandem.catalogue import CATALOGUE
from routines.core.problems import InputError


class Destinations(NamedTuple):
    form: str
    results: dict[Path | None, list[Path]]
    """Each file, or None for standard output, with the inputs whose results go there."""


def _form(options: Namespace, target: Path | None, usual: str) -> str:
    if target and not disk.is_folder(target):
        if extension(target) in ("PNG", "SVG"):
            raise InputError(f"--salida graba listados y tablas; use --grafico {options.salida}.")
        usual = saving.format_of(target)
    if options.formato == "xlsx" and target is None:
        raise InputError("--formato xlsx necesita --salida ARCHIVO.xlsx.")
    return str(options.formato or usual)


def _ending(form: str, listing: str = "LST") -> str:
    return {outputs.LISTING: listing, saving.SPANISH_CSV: "csv"}.get(form, form)


def _one_for_each(paths: list[Path], request: sources.Request, form: str) -> dict[Path, str]:
    endings = {}
    for path in outputs.distinct_files(paths):
        entry = sources.entry_of(path, request)
        endings[path] = _ending(form, entry.listing_extension) if entry else _ending(form)
    names = outputs.names_in_folder(endings, CATALOGUE)
    return {path: names[path] for path in endings}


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


def _tell_new_names(results: dict[Path | None, list[Path]]) -> None:
    for file, (path, *_) in results.items():
        if file and len(results) > 1 and not file.name.startswith(f"{path.stem}."):
            console.complain(f"otro archivo se llama igual; este resultado va a {file}.", str(path))


def planned(
    options: Namespace, paths: list[Path], request: sources.Request, joint_name: str = ""
) -> Destinations:
    """With a `joint_name`, all the inputs give one result, which has that name in a folder."""
    target = Path(options.salida) if options.salida else None
    if target:
        disk.check_target(options.salida)
    form = _form(options, target, "csv" if options.por and not joint_name else outputs.LISTING)
    results: dict[Path | None, list[Path]] = {target: paths}
    if target and disk.is_folder(target):
        if joint_name:
            results = {target / f"{joint_name}.{_ending(form)}": paths}
        else:
            names = _one_for_each(paths, request, form)
            results = {target / name: [path] for path, name in names.items()}
    plan = outputs.OutputPlan(CATALOGUE, sources.files_read(paths, request))
    for file, given in results.items():
        if file is None:
            with suppress(OSError, ValueError):  # a stream that is no file
                plan.add_open_file(sys.stdout.fileno(), "la salida redirigida")
        else:
            plan.add(file, form, f"el resultado de {given[0]}" if len(results) > 1 else "--salida")
    _add_side_files(plan, options)
    _tell_new_names(results)
    return Destinations(form, results)
