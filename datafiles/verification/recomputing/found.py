"""What a recipe takes and gives."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from datafiles.running import Outcome
from routines.core.problems import Document
from routines.models.coefficients import Floats

SEXES = {"male": "hombres", "female": "mujeres"}


class Found(NamedTuple):
    name: str
    values: Any
    rows: Sequence[object] = ()
    """The labels of a series."""


Run = Callable[..., Outcome]
"""Takes a routine's name, its `datos` and its options."""
Answers = dict[str, Found]
"""By the example's own keys."""
Recipe = Callable[[Document, Run], Answers]


def column(outcome: Outcome, table: str, key: str) -> Floats:
    listed = next(listed for listed in outcome.report.tables if listed.key == table)
    return np.array(next(c.values for c in listed.columns if c.key == key), dtype=float)


def figures(outcome: Outcome, table: str) -> dict[str, Any]:
    return next(listed for listed in outcome.report.tables if listed.key == table).scalars()
