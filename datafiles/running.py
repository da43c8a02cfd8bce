"""The one path that data takes: document, Input, computation, Report."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from datafiles import memory
from datafiles.entries import Entry
from datafiles.stored.links import resolve
from routines.core.inputs import RoutineInput
from routines.core.problems import Document, InputError
from routines.core.report import Column, Report
from routines.core.routine import Progress as Progress
from routines.core.validation import validate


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
    link = entry.routine.link
    return resolve(link, document, folder, entry.sources, warnings) if link else document


@memory.explained()
def run(
    entry: Entry, document: Document, folder: Path, progress: Progress | None = None
) -> Outcome:
    routine = entry.routine
    of_named_files: list[str] = []
    data = validate(routine.input, resolved(entry, document, folder, of_named_files))
    try:
        # What cannot be computed becomes NaN, which every output shows as no value.
        with np.errstate(all="ignore"):
            if routine.compute_with_progress:
                from datafiles.workers import on_all_cores

                result = routine.compute_with_progress(data, progress, on_all_cores)
            else:
                result = routine.compute(data)
            report = routine.report(data, result)
        report.warnings += dict.fromkeys(of_named_files)
        return Outcome(entry, data, result, report)
    except InputError as error:
        raise InputError(error.problems, data.model_dump()) from None
    except ArithmeticError:
        raise InputError("hay cifras demasiado grandes o pequeñas; revise sus unidades.") from None
