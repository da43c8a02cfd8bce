"""The `pandem` command."""

import errno
import gc
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from datafiles import memory
from pandem import arguments, console
from pandem.catalogue import CATALOGUE
from routines.core.problems import InputError, refusal

INTERRUPTED = 130
_CLOSED = "La salida estándar está cerrada; diríjala a un archivo o a la pantalla."
_NOT_WRITTEN = "No se pudo escribir la salida; revise si el disco está lleno."


def run() -> NoReturn:
    """The entry point: `main` in a process that is ours to tune for a quick start."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are tiny
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # skips a scan of every package
    gc.set_threshold(500_000)
    console.tolerate_broken_streams()
    console.tolerate_any_encoding()
    try:
        try:
            status = main(sys.argv[1:])
        except SystemExit as stop:  # --help and --version
            if stop.code:
                raise
            status = 0
        console.finish_output()
    except OSError as error:
        status = console.BAD_INPUT
        console.complain(_CLOSED if error.errno == errno.EBADF else _NOT_WRITTEN)
    gc.freeze()
    sys.exit(status)


@memory.explained()
def _dispatch(options: Namespace) -> int:
    memory.check_room()
    if options.command == "procesar":
        from pandem.process_command import process_files

        return process_files(options)
    if options.command == "comparar":
        from pandem.compare_command import compare_files

        return compare_files(options)
    commands = {"": _screen, "ver": _look, "ejemplos": _examples, "verificar": _verify}
    return commands[options.command](options)


def main(argv: Sequence[str]) -> int:
    try:
        return _dispatch(arguments.parse(argv))
    except InputError as error:
        console.complain(error, "pandem")
        return console.BAD_INPUT
    except KeyboardInterrupt:
        console.complain("Interrumpido.")
        return INTERRUPTED


def _screen(options: Namespace) -> int:
    from datafiles import disk

    folder, path = Path(options.carpeta), None
    disk.check_name("abrir", options.carpeta)
    if disk.exists(folder) and not disk.is_folder(folder):
        raise refusal(
            "no-es-carpeta", "{path} es un archivo; --carpeta necesita una carpeta.", path=folder
        )
    if not disk.is_folder(folder):
        raise refusal(
            "sin-carpeta", "la carpeta {path} no existe; créela o indique otra.", path=folder
        )
    if options.archivo:
        disk.check_name("abrir", options.archivo)
        places = [disk.in_any_case(base / options.archivo) for base in (folder, Path())]
        path = next(filter(disk.exists, places), None)
        if path is None:
            raise refusal(
                "sin-archivo",
                "no existe el archivo {path}. Vea «pandem --help».",
                path=options.archivo,
            )
        if disk.is_folder(path):
            raise refusal(
                "es-carpeta",
                "{path} es una carpeta; para trabajar en ella, use --carpeta.",
                path=path,
            )
    if os.environ.get("TERM") == "dumb" or not (
        sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()
    ):
        raise refusal(
            "sin-terminal",
            "el programa a pantalla completa necesita una terminal. Para calcular sin ella, use "
            "«pandem procesar ARCHIVO».",
        )
    from screens.program import run_program

    parting, went_well = run_program(CATALOGUE, folder, path)
    if parting:
        console.complain(parting)
    return 0 if went_well else 1


def _look(options: Namespace) -> int:
    from datafiles.jobs import overview

    try:
        sheets = overview.overview(Path(options.tabla), CATALOGUE, options.hoja)
        lines = (
            overview.values_in(sheets, options.valores)
            if options.valores
            else overview.in_words(sheets)
        )
    except InputError as error:
        console.complain(error, options.tabla)
        return console.BAD_INPUT
    print("\n".join(lines))
    return 0


def _examples(options: Namespace) -> int:
    from datafiles import disk
    from datafiles.shipped import copy_examples, copy_workshops

    disk.check_name("crear la carpeta", options.carpeta)
    copied, kept = copy_examples(Path(options.carpeta))
    print(f"Hay {len(copied)} ejemplos en {options.carpeta}: {' '.join(p.name for p in copied)}")
    workshop = Path(options.carpeta) / "taller"
    tables, changed = copy_workshops(workshop)
    print(f"Las tablas de los talleres están en {workshop}: {' '.join(p.name for p in tables)}")
    for path in kept + changed:
        console.complain(f"Aviso: {path.name} ya existía con otro contenido y no se tocó.")
    return 0


def _verify(options: Namespace) -> int:
    from datafiles.verification import summary, verify_all

    checks = verify_all(CATALOGUE)
    print("\n".join(summary(checks, detailed=options.detalle)))
    return 1 if any(check.unexplained for check in checks) else 0
