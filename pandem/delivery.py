"""What a command shows of a run: its progress, its results and what became of its areas."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from datafiles.exports import folding, saving
from datafiles.jobs.runner import Log
from datafiles.running import Outcome, Progress
from pandem import console
from routines.core.language import _

_SECONDS_BEFORE_BAR = 0.3
_MOST_REPEATS = 3


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On a terminal only, and only once the work has taken a moment."""
    start = time.monotonic()
    bar = None

    def advance(done: float) -> None:
        nonlocal bar
        if bar is None and time.monotonic() - start > _SECONDS_BEFORE_BAR:
            from rich.console import Console
            from rich.progress import Progress as Bar

            bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
            bar.add_task("Calculando", total=1)
            bar.start()
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done)

    try:
        yield advance if sys.stderr.isatty() else lambda done: None
    finally:
        if bar is not None:
            bar.stop()


def deliver(
    outcomes: Iterator[Outcome], target: Path | None, form: str, origin: saving.Origin
) -> None:
    """Writes nothing if there is no result, so a failed run leaves an earlier file alone."""
    if (first := next(outcomes, None)) is None:
        return
    outcomes = chain([first], outcomes)
    if target:
        saving.save(outcomes, target, form, origin)
    elif form == "listado":
        sys.stdout.writelines(saving.listings(outcomes))
    else:
        sys.stdout.flush()
        saving.write(outcomes, form, sys.stdout.buffer, origin)


def tell(log: Log, source: str, step: str = "") -> None:
    """The warnings, folded, and the refusals. Those of a study already name their step."""
    place = f"{source}: {step}" if step else source
    for kind in folding.of_log(log.warned):
        console.complain(kind.line(), place)
    refused: dict[str, list[str]] = {}
    for area, error in log.failed:
        refused.setdefault(str(error), []).append(area)
    for text, areas in refused.items():
        if not log.done and len(areas) > _MOST_REPEATS:  # as when an option is bad
            many = _("{count} áreas ({first} y las demás)")
            areas = [many.format(count=len(areas), first="; ".join(areas[:3]))]
        for area in areas:
            console.complain(text, f"{source}: {area}")
    if log.failed and not (step and log.done == 0 and len(log.failed) == 1):
        count = _("áreas calculadas: {done}; con error: {failed}.")
        console.complain(count.format(done=log.done, failed=len(log.failed)), place)
