"""Carries a grid's figures over to other age groups, so that none stands for the wrong one."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

Span = tuple[int, float]
"""From an age to just before another."""


def spans_of(ages: Sequence[int], open_ended: bool) -> list[Span]:
    if not ages:
        return []
    return [*pairwise(ages), (ages[-1], math.inf if open_ended else ages[-1] // 5 * 5 + 5)]


def name_of(span: Span) -> str:
    return f"{span[0]}-{span[1]}"


def merged(rows: dict[Span, Any], wanted: Span, adds: bool) -> Any:
    """The figure of a group that several rows make up; None if it has to be typed."""
    start, end = wanted
    parts = [span for span in rows if start <= span[0] and span[1] <= end]
    if len(parts) < 2 or (parts[0][0], parts[-1][1]) != wanted:
        return None
    values = [rows[span] for span in parts]
    if all(value is None for value in values[1:]):  # typed before the group was widened
        return values[0]
    while end == math.inf and values[-1] is None:
        values.pop()
    return sum(values) if adds and all(isinstance(v, int | float) for v in values) else None
