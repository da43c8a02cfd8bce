"""Reaches, for a routine, the files that its data file names."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from datafiles import disk
from datafiles.entries import Catalogue, extension
from datafiles.stored import documents
from datafiles.stored.held import HeldName, Labelled
from datafiles.tables.choices import Choices
from datafiles.tables.words import numbers
from routines.core.area_tables import NamesTables, table_keys
from routines.core.language import _
from routines.core.problems import (
    Document,
    InputError,
    KeyPath,
    Problem,
    place,
    placed,
    refusal,
)
from routines.core.report import Report
from routines.core.routine import AnyRoutine
from routines.core.text import plain_choice, shown
from routines.core.validation import validate

Sources = Callable[[], Catalogue] | None


class Folder(NamedTuple):
    path: Path
    sources: Sources = None
    warnings: list[str] | None = None
    """Gathers those of the named files that are computed."""
    trail: tuple[Path, ...] = ()
    """The data files whose links led here."""

    def find(self, name: str) -> str | None:
        found = disk.in_any_case(self.path / name)
        return found.name if disk.exists(found) else None

    @contextmanager
    def open(self, where: KeyPath, name: object) -> Iterator["LinkedFile"]:
        try:
            if not isinstance(name, str) or not name.isprintable():
                raise refusal(
                    "nombre-sin-comillas", "escriba el nombre del archivo entre comillas."
                )
            if isinstance(name, HeldName):
                yield LinkedFile(name.file, self.sources, self.warnings, name, self.trail)
            else:
                path = disk.in_any_case(self.path / name.replace("\\", "/"))
                yield LinkedFile(path, self.sources, self.warnings, None, self.trail)
        except InputError as error:
            problems = []
            for path_inside, message in error.problems:
                places = filter(None, [shown(name), place(path_inside, error.document)])
                problems.append(Problem(where, placed(": ".join(places), message)))
            raise InputError(problems) from None


class LinkedFile(NamedTuple):
    path: Path
    sources: Sources = None
    warnings: list[str] | None = None
    held: HeldName | None = None
    trail: tuple[Path, ...] = ()

    @property
    def results(self) -> Labelled:
        return self.held.file.results if self.held else ()

    @property
    def is_data_file(self) -> bool:
        return bool(not self.held and self.sources and self.sources().by_extension(self.path))

    @property
    def extension(self) -> str:
        return extension(self.path)

    @property
    def folder(self) -> Folder:
        if (place := self.path.resolve()) in self.trail:
            text = "necesita su propio resultado; nombre otro archivo, o una tabla."
            raise refusal("enlace-circular", text)
        return Folder(self.path.parent, self.sources, self.warnings, (*self.trail, place))

    def document(self, routine: str) -> Document:
        if self.held:
            text = "aquí va un archivo de datos de «{expected}», y no una tabla; use desde."
            raise refusal("otra-rutina", text, expected=routine)
        document, _ = documents.read(self.path)
        documents.check_version(document)
        if plain_choice(document.get("rutina", routine)) != routine:
            raise refusal(
                "otra-rutina",
                "es de {found}; use un archivo de «{expected}».",
                found=shown(document["rutina"]),
                expected=routine,
            )
        return document

    def starts(self, target: str) -> list[Document]:
        if self.held:
            return self.held.starts(target)
        if self.sources is None:
            return []
        loaded = documents.load(self.path, self.sources())
        routine = loaded.entry.routine
        chains = [chain for chain in routine.chains if chain.target == target and chain.into_group]
        if not chains:
            return []
        data, result, _report = self._run(loaded)
        return [start for chain in chains for start in chain.starts(data, result).values()]

    def report(self) -> Report:
        """Of a data file, which is run."""
        assert self.sources
        return self._run(documents.load(self.path, self.sources()))[2]

    def _run(self, loaded: documents.Loaded) -> tuple[Any, Any, Report]:
        routine = loaded.entry.routine
        document, _account = resolve(routine, loaded.document, self.folder, Choices())
        data = validate(routine.input, document)
        try:
            result = routine.compute(data)
            report = routine.report(data, result)
        except ArithmeticError:
            raise refusal(
                "cifras-extremas", "hay cifras demasiado grandes o pequeñas; revíselo."
            ) from None
        if self.warnings is not None:
            where = _("En {file}").format(file=shown(self.path.name))
            self.warnings.extend(placed(where, warning) for warning in report.warnings)
        return data, result, report

    def sheets(self) -> Iterator[Iterator[list[str | float]]]:
        from datafiles.tables import formats  # slow to load, and few runs need it

        for sheet in formats.read(self.path):
            yield (
                [float(cell) if isinstance(cell, float) else formats.clean(cell) for cell in row]
                for row in sheet.rows()
            )

    def number(self, text: str, mark: Literal[".", ","]) -> float | None:
        return numbers.parse(text, mark)


def resolve(
    routine: AnyRoutine, document: Document, folder: Folder, choices: Choices
) -> tuple[Document, list[str]]:
    """A copy with the content of the files that it names, and the account of their reading."""
    if not routine.names_files:
        return document, []
    document, account = deepcopy(document), list[str]()
    try:
        with np.errstate(all="ignore"):
            # First, since a routine's link may check the whole document.
            if issubclass(routine.input, NamesTables) and document.keys() & table_keys(
                routine.input
            ):
                from datafiles.stored.named_tables import NamedTables  # slow to load

                account = NamedTables(routine.input, document, folder, choices).embed()
            if routine.link:
                routine.link(document, folder)
    except InputError as error:
        raise InputError(error.problems, document) from None
    return document, account
