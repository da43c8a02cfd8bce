"""The one path that data takes: document, Input, computation, Report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from datafiles import memory
from datafiles.entries import Entry
from datafiles.stored.links import Folder, resolve
from datafiles.tables.choices import Choices
from routines.core.inputs import RoutineInput
from routines.core.problems import Document, InputError, refusal
from routines.core.report import Column, Report
from routines.core.routine import Progress as Progress
from routines.core.validation import validate

After = TypeVar("After")
_NO_CHOICES = Choices()


@dataclass(slots=True)
class Outcome:
    entry: Entry
    data: Any
    """The routine's Input."""
    result: Any
    report: Report
    labels: dict[str, str] = field(default_factory=dict)
    """What tells it from others in one output: its area or its file."""
    is_area: bool = False
    summary: Sequence[Column] = ()
    """Its row among the areas, if that has been worked out."""


def checked(entry: Entry, document: Document, folder: Path) -> RoutineInput:
    """The Input of a document. Files that it names are looked for in the folder."""
    model: type[RoutineInput] = entry.routine.input
    return validate(model, resolved(entry, document, folder))


def resolved(
    entry: Entry, document: Document, folder: Path, warnings: list[str] | None = None
) -> Document:
    """The document with what it takes from the files that it names."""
    return resolve(entry.routine, document, Folder(folder, entry.sources, warnings), _NO_CHOICES)[0]


class Calculation:
    """A valid document on its way to a report."""

    def __init__(
        self, entry: Entry, document: Document, folder: Path, choices: Choices = _NO_CHOICES
    ) -> None:
        """`choices` say how to read the main table, if the document names one."""
        self.entry, self.routine = entry, entry.routine
        self.of_named_files: list[str] = []
        links = Folder(folder, entry.sources, self.of_named_files)
        document, self._account = resolve(self.routine, document, links, choices)
        self.data = validate(self.routine.input, document)

    def _attempt(self, step: Callable[..., After], *arguments: Any) -> After:
        try:
            return step(self.data, *arguments)
        except InputError as error:
            raise InputError(error.problems, self.data.model_dump()) from None
        except ArithmeticError:
            raise refusal(
                "cifras-extremas", "hay cifras demasiado grandes o pequeñas; revise sus unidades."
            ) from None

    def computed(self, progress: Progress | None = None) -> "Calculation":
        if self.routine.compute_with_progress:
            from datafiles.jobs.workers import on_all_cores

            self.result = self._attempt(self.routine.compute_with_progress, progress, on_all_cores)
        else:
            self.result = self._attempt(self.routine.compute)
        return self

    def reported(self) -> Outcome:
        report = self._attempt(self.routine.report, self.result)
        report.warnings += dict.fromkeys(self.of_named_files)
        report.conventions = [*report.conventions, *self._account]
        return Outcome(self.entry, self.data, self.result, report)


@memory.explained()
def run(
    entry: Entry,
    document: Document,
    folder: Path,
    progress: Progress | None = None,
    choices: Choices = _NO_CHOICES,
) -> Outcome:
    valid = Calculation(entry, document, folder, choices)
    # What cannot be computed becomes NaN, which every output shows as no value.
    with np.errstate(all="ignore"):
        return valid.computed(progress).reported()
