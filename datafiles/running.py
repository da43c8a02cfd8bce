"""The one path that data takes: document, Input, computation, Report."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from datafiles.entries import Entry
from routines.core.inputs import RoutineInput
from routines.core.problems import Document, InputError
from routines.core.report import Report
from routines.core.validation import validate

Progress = Callable[[float], None]
"""Takes the share done. It may raise to cancel the work."""
_NAMING_FILES = ("proyeccion", "proyeccion-mortalidad")


@dataclass(slots=True)
class Outcome:
    entry: Entry
    data: Any
    """The routine's Input."""
    result: Any
    report: Report
    labels: dict[str, str] = field(default_factory=dict)
    """What tells it from others in one output: its area or its file."""


def checked(entry: Entry, document: Document, folder: Path) -> RoutineInput:
    """The Input of a document. Files that it names are looked for in the folder."""
    model: type[RoutineInput] = entry.routine.Input
    return validate(model, resolved(entry, document, folder))


def resolved(entry: Entry, document: Document, folder: Path) -> Document:
    if entry.name not in _NAMING_FILES:
        return document
    from datafiles.stored.links import resolve

    return resolve(entry, document, folder)


def run(
    entry: Entry, document: Document, folder: Path, progress: Progress | None = None
) -> Outcome:
    routine = entry.routine
    data = checked(entry, document, folder)
    extra = {"progress": progress} if getattr(routine, "REPORTS_PROGRESS", False) else {}
    try:
        # What cannot be computed becomes NaN, which every output shows as no value.
        with np.errstate(all="ignore"):
            result = routine.compute(data, **extra)
            return Outcome(entry, data, result, routine.report(data, result))
    except InputError as error:
        raise InputError(error.problems, data.model_dump()) from None
    except ArithmeticError:
        raise InputError("hay cifras demasiado grandes o pequeñas; revise sus unidades.") from None
