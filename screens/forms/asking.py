"""Asking one step, with its neighbours' answers in view."""

from collections.abc import Sequence

from routines.core.problems import Problem
from screens.forms.filling import Filling, Step
from screens.forms.wording import locate, names_of
from screens.widgets.base import Flow
from screens.widgets.surroundings import AROUND, Row, Surroundings

MORE_OPTIONS = "Más opciones..."
MOST_EXTRAS = 3
"""More than these go under one item."""
_CELL_WIDTH = 14


def questions(steps: Sequence[Step]) -> list[Step]:
    return [step for step in steps if step.when and not step.is_silent]


def _surroundings(form: Filling, steps: Sequence[Step], step: Step) -> Surroundings:
    usual = [other for other in questions(steps) if not other.extra]
    extras = [other for other in questions(steps) if other.extra]
    folded = len(extras) > MOST_EXTRAS and not step.extra
    listed = usual if folded else usual + extras
    if not any(other is step for other in listed):
        listed = usual = [step]
    position = next(n for n, other in enumerate(listed) if other is step)
    rows = [
        Row(name, other.summary(form)) for other, name in zip(listed, names_of(listed), strict=True)
    ]
    first = next(iter(step.paths()), step.path)
    return Surroundings(
        locate(form.steps(), first)[0],
        rows + [Row(MORE_OPTIONS, "")] * folded,
        position,
        "Opción adicional" if step.extra else f"Paso {position + 1} de {len(usual)}",
        _CELL_WIDTH * (len(getattr(step, "columns", ())) + 1),
    )


def ask_among(
    form: Filling, steps: Sequence[Step], step: Step, problem: Problem | None = None
) -> Flow[bool]:
    """As `step.ask`. The screens of a walk inside it keep their own surroundings."""
    flow = step.ask(form, problem)
    try:
        screen = next(flow)
        while True:
            if screen not in AROUND:
                AROUND[screen] = _surroundings(form, steps, step)
            screen = flow.send((yield screen))
    except StopIteration as end:
        return bool(end.value)
