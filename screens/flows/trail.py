"""What the user did to reach a result, and the keys that any screen of results offers for it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from datafiles.entries import Entry
from datafiles.jobs import studies
from datafiles.jobs.job import Job
from datafiles.running import Outcome
from routines.core.language import N_, _
from routines.core.problems import Document
from routines.core.routine import AnyRoutine, Chain
from screens.widgets.base import Flow, Screen

SAVE_LABEL = N_("guardar en estudio")


class Start(NamedTuple):
    """What a chain gives of a result."""

    outcome: Outcome
    chain: Chain[Any, Any]
    label: str
    document: Document

    def step(self, origin: str, options: Document) -> Document:
        """The study's step that follows it from the step of that name."""
        chain = self.chain
        return studies.chained_step(chain.target, origin, self.outcome, chain, self.label, options)


class Link(NamedTuple):
    """A chain that was followed."""

    origin: "Done"
    start: Start


class Done(NamedTuple):
    """A run: a job, or a chain from an earlier run."""

    entry: Entry
    source: Job | Link
    options: Document = {}  # noqa: RUF012
    """What the user answered after a chain. A job holds its own."""


class ResultKey(NamedTuple):
    """A letter that a screen of results offers for its caller.

    The screen calls `key.offer(screen)`, and runs `yield from answer.flow()` when one answers."""

    letter: str
    label: str
    flow: Callable[[], Flow[object]]

    def offer(self, screen: Screen) -> None:
        screen.offer([self.letter.lower(), self.letter], f"{self.letter} {self.label}", self)


def chain_label(routine: AnyRoutine) -> str:
    return _("seguir en otra rutina") if routine.chains[1:] else routine.chains[0].label
