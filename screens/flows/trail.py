"""What the user did to reach a result, and the keys that any screen of results offers for it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from datafiles.entries import Entry
from datafiles.jobs.job import Job
from routines.core.language import _
from routines.core.problems import Document
from routines.core.routine import AnyRoutine
from screens.widgets.base import Flow, Screen


class Link(NamedTuple):
    """A chain that was followed."""

    origin: "Done"
    chain: str
    start: str = ""
    """Which of the chain's starts, if it has several."""


@dataclass(eq=False)
class Done:
    """A run: a job, or a chain from an earlier run."""

    entry: Entry
    source: Job | Link
    options: Document = field(default_factory=dict)
    """What the user answered after a chain. A job holds its own."""
    names: dict[Path, str] = field(default_factory=dict)
    """Its step in each study that already has it."""


class ResultKey(NamedTuple):
    """A letter that a screen of results offers for its caller.

    The screen calls `key.offer(screen)`, and runs `yield from answer.flow()` when one answers."""

    letter: str
    label: str
    flow: Callable[[], Flow[None]]

    def offer(self, screen: Screen) -> None:
        screen.offer([self.letter.lower(), self.letter], f"{self.letter} {self.label}", self)


def chain_label(routine: AnyRoutine) -> str:
    return _("seguir en otra rutina") if routine.chains[1:] else routine.chains[0].label
