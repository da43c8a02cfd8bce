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
    return f"{span[0]}-{span[1]:g}"


def by_span(named: dict[str, Any]) -> dict[Span, Any]:
    """The figures among those that are kept under `name_of`."""
    bounds = ((name.partition("-"), value) for name, value in named.items() if value is not None)
    return {(int(start), float(end)): value for (start, _, end), value in bounds if end}


def is_within(span: Span, whole: Span) -> bool:
    return whole[0] <= span[0] and span[1] <= whole[1]


def _total(rows: dict[Span, Any], spare: dict[Span, Any], wanted: Span) -> Any:
    """The sum of figures that cover the group with no gap. Rows in sight are the newest."""
    parts = [*rows.items(), *sorted(spare.items())]
    from_age: dict[float, Any] = {wanted[1]: 0}
    for (start, end), value in sorted(parts, key=lambda part: -part[0][0]):
        if end in from_age and isinstance(value, int | float):
            from_age.setdefault(start, value + from_age[end])
    return from_age.get(wanted[0])


def merged(rows: dict[Span, Any], spare: dict[Span, Any], wanted: Span, adds: bool) -> Any:
    """The figure of a group that several rows make up; None if it has to be typed."""
    if adds and (total := _total(rows, spare, wanted)) is not None:
        return total
    parts = [span for span in rows if is_within(span, wanted)]
    if len(parts) < 2 or (parts[0][0], parts[-1][1]) != wanted:
        return None
    if any(is_within(span, wanted) for span in spare):  # the blank rows do have people
        return None
    values = [rows[span] for span in parts]
    if all(value is None for value in values[1:]):  # typed before the group was widened
        return values[0]
    while wanted[1] == math.inf and values[-1] is None:
        values.pop()
    return sum(values) if adds and all(isinstance(v, int | float) for v in values) else None
