"""What a routine's dialog offers. Forms and flows know dialogs only through this."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, Generic

from datafiles.entries import Entry
from routines.core.problems import Document
from routines.core.report import Report
from routines.core.routine import Data
from screens.forms.answers import Answers
from screens.forms.declared import declared_steps
from screens.forms.filling import Step
from screens.widgets.base import Flow


@dataclass(frozen=True)
class ViewerKey(Generic[Data]):
    """A letter of the results viewer that opens screens of the routine's own."""

    letter: str
    label: str
    flow: Callable[[Data, Report], Flow[None]]


@dataclass(frozen=True)
class ChartKey(Generic[Data]):
    key: str
    label: str
    """As the bottom line says it; empty to leave it out."""
    change: Callable[[Data], Document]
    """The options that it changes; none if it can go no further."""


@dataclass(frozen=True)
class LiveChart(Generic[Data]):
    """Options that are chosen on the chart. Each key recomputes, and Enter adopts and saves."""

    keys: Sequence[ChartKey[Data]]
    chosen: Callable[[Data], Document]
    """Those options as they stand, defaults included."""
    adopt_label: str
    help: str


@dataclass(frozen=True)
class Dialog:
    """A dialog's module has one of these, named DIALOG."""

    help: str
    steps: Callable[[Answers], Sequence[Step]]
    _: KW_ONLY
    prepare: Callable[[Document, Path], None] | None = None
    """Readies a document, from that folder, to be edited."""
    viewer_keys: Sequence[ViewerKey[Any]] = ()
    screen_only_keys: Sequence[str] = ()
    """More keys for "solo en pantalla" in the destination menu."""
    live_chart: LiveChart[Any] | None = None


def dialog_of(entry: Entry) -> Dialog:
    """The routine's module in `screens.dialogs`, or else what the routine declares."""
    name = f"screens.dialogs.{entry.module_name}"
    try:
        found: Dialog = import_module(name).DIALOG
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):
            raise
        routine = entry.routine
        help = routine.about.text() if routine.about else entry.title
        return Dialog(help, partial(declared_steps, routine.input))
    return found
