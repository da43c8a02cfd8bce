"""Tells the parts of a sum from the totals and subtotals that are listed with them."""

import math
from collections.abc import Callable, Sequence

from datafiles.tables.records import Axis, Key, Series

Vector = dict[int, float]
"""Counts by the first age of each group; -1 is unknown age."""


def without_totals(
    every: Sequence[Series], axes: Sequence[Axis], vector: Callable[[Series], Vector]
) -> tuple[list[Series], list[Series], list[Series]]:
    """The parts; the totals of them all; and totals that only their figures give away."""
    varying = [n for n in range(len(axes)) if len({series.key[n] for series in every}) > 1]

    def named(key: Key) -> tuple[int, ...]:
        return tuple(n for n in varying if not axes[n].is_total(key[n]))

    patterns = {series.key: named(series.key) for series in every}
    covered = {
        (pattern, *(key[n] for n in pattern))
        for pattern in set(patterns.values())
        for key, own in patterns.items()
        if set(own) > set(pattern)
    }
    parts, totals = [], []
    for series in every:
        pattern = patterns[series.key]
        if (pattern, *(series.key[n] for n in pattern)) not in covered:
            parts.append(series)
        elif not pattern:
            totals.append(series)
    totals = totals if len(totals) == 1 else []
    vectors = [vector(series) for series in parts]
    found = max((_sums_of_neighbours(vectors, step) for step in (1, -1)), key=len)
    kept = [series for position, series in enumerate(parts) if position not in found]
    return kept, totals, [parts[position] for position in sorted(found)]


def _sums_of_neighbours(vectors: Sequence[Vector], step: int) -> set[int]:
    """Those that equal the next few, going forwards or backwards, at any depth of nesting."""
    tops: list[int] = []
    running = [0.0]
    places = {0: 0}
    found: set[int] = set()
    twins: set[int] = set()
    for position in range(len(vectors))[::step]:
        size = sum(vectors[position].values())
        rest = round(running[-1] - size)
        first = next((places[own] for own in (rest, rest - 1, rest + 1) if own in places), None)
        parts = [vectors[top] for top in tops[first:]] if size and first is not None else []
        if first is not None and parts and _is_sum(vectors[position], parts):
            (found if len(tops) - first > 1 else twins).add(position)
            for total in running[first + 1 :]:
                if places.get(round(total), 0) > first:
                    del places[round(total)]
            del tops[first:], running[first + 1 :]
        tops.append(position)
        running.append(running[-1] + size)
        places.setdefault(round(running[-1]), len(tops))
    # An area with one part is only believed where there are clear subtotals too.
    return found | twins if found else set()


def _is_sum(total: Vector, parts: Sequence[Vector]) -> bool:
    ages = set(total).union(*parts)
    return all(
        math.isclose(total.get(age, 0), sum(part.get(age, 0) for part in parts), rel_tol=1e-4)
        for age in ages
    )
