"""The choice of a range of ages, on the answer sheet and on a live chart."""

from collections.abc import Callable
from functools import partial

from routines.core.problems import Document
from routines.core.routine import Data
from screens.forms.answers import Answers
from screens.forms.dialog import ChartKey
from screens.forms.steps import Ask, Implied, Step
from screens.widgets.values import WHOLE

KEY = "ajuste_edades"


def steps(a: Answers, help: str, usual: tuple[int, int], valid: tuple[range, range]) -> list[Step]:
    return [
        *(
            Ask(
                (KEY, position),
                f"{which} edad del ajuste",
                help,
                WHOLE,
                default=usual[position],
                valid=valid[position],
                extra=True,
                label=f"{which} edad",
            )
            for position, which in enumerate(("Primera", "Última"))
        ),
        # The usual ages stay out of the file, so that they follow a change of the open group.
        Implied(KEY, None, shared=True, when=not any(a.items(KEY))),
    ]


def chart_keys(shifted: Callable[[int, int, Data], Document]) -> list[ChartKey[Data]]:
    """`shifted` takes the years to add to the first age and to the last."""
    return [
        ChartKey("right", "Izq./Der.: última edad", partial(shifted, 0, 5)),
        ChartKey("left", "", partial(shifted, 0, -5)),
        ChartKey("up", "Arriba/Abajo: primera edad", partial(shifted, 5, 0)),
        ChartKey("down", "", partial(shifted, -5, 0)),
    ]
