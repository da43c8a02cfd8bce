"""Tells the parts of a sum from the totals and subtotals that are listed with them."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from datafiles.tables.series.axes import Key, Series
from datafiles.tables.words import label_words

Vector = dict[int, float]
"""Counts by the first age of each group; -1 is unknown age."""
Counts = Mapping[str, Vector]
"""All that a table counts of one area, by column."""
IsTotal = Callable[[int, str | None], bool]
"""Whether a value of the dimension at that position is its total."""

# Minus the logarithm of the chance that counts add up by accident.
_CLEAR, _SUSPECT = math.log(10_000), math.log(100)
_NEAR = 0.1


class Sums(NamedTuple):
    """Positions among the areas."""

    found: set[int]
    suspect: set[int]
    """They add up too, but with too few cases to tell a total from an accident."""


def named_totals(every: Sequence[Series], is_total: IsTotal) -> tuple[list[Series], Series | None]:
    """Those that no name makes a total of others, and the total of them all."""
    positions = range(len(every[0].key) if every else 0)
    varying = [n for n in positions if len({series.key[n] for series in every}) > 1]

    def named(key: Key) -> tuple[int, ...]:
        return tuple(n for n in varying if not is_total(n, key[n]))

    patterns = {series.key: named(series.key) for series in every}
    covered = {
        (pattern, *(key[n] for n in pattern))
        for pattern in set(patterns.values())
        for key, finer in patterns.items()
        if set(finer) > set(pattern)
    }
    parts, totals = [], []
    for series in every:
        pattern = patterns[series.key]
        if (pattern, *(series.key[n] for n in pattern)) not in covered:
            parts.append(series)
        elif not pattern:
            totals.append(series)
    return parts, totals[0] if len(totals) == 1 else None


def without_totals(
    every: Sequence[Series],
    is_total: IsTotal,
    vector: Callable[[Series], Vector],
    whole: Series | None = None,
) -> list[Series]:
    """The series of one column that are totals neither by their names nor by their figures."""
    parts, total = named_totals(every, is_total)
    total = whole or total
    sums = sums_among([{"": vector(part)} for part in parts], {"": vector(total)} if total else {})
    return [part for position, part in enumerate(parts) if position not in sums.found]


def could_be_total(name: str, size: float, others: Sequence[float]) -> bool:
    """Whether the figures bear out a name such as "Nacional" or "Suma"."""
    if not size or not any(others):
        return not label_words.is_also_a_place(name) or size == sum(others)
    times = sum(others) / size
    if times < 1 - _NEAR:  # the table may list only some of the parts
        return not label_words.is_also_a_place(name)
    # Regions and their provinces, listed apart, count everybody twice.
    in_levels = size >= max(others) and abs(times - round(times)) < 0.02 and round(times) < 5
    return times < 1 + _NEAR or in_levels


def sums_among(areas: Sequence[Counts], whole: Counts) -> Sums:
    """The areas that are the sum of those next to them. `whole` is their stated total, if any."""
    sizes, present = Counter[str](), Counter[str]()
    for area in areas:
        present.update(area.keys())
        for key, vector in area.items():
            sizes[key] += round(sum(vector.values()))
    if not present:
        return Sums(set(), set())
    leader = max(present, key=lambda key: (present[key], sizes[key]))
    every, order = [*areas, whole], range(len(areas))
    scans = [_Scan(every, leader, [*order[::step], len(areas)], _CLEAR) for step in (1, -1)]
    if any(scan.unclear for scan in scans):
        # A few cases do make a subtotal if a clear total only adds up without them.
        scans += [_Scan(every, leader, scan.order, 0) for scan in scans]
    best = max(scans, key=lambda scan: (scan.clear, scan.least, len(scan.found)))
    # An area with one part is only believed where there are clear subtotals too.
    found = (best.found | best.twins if best.clear else set()) - {len(areas)}
    suspect = {n for scan in scans[:2] for n, odds in scan.unclear.items() if odds > _SUSPECT}
    return Sums(found, set() if len(areas) in best.found else suspect - found - {len(areas)})


class _Scan:
    """Finds the areas that equal the last few before them, at any depth of nesting."""

    def __init__(
        self, areas: Sequence[Counts], leader: str, order: Sequence[int], least: float
    ) -> None:
        self.order, self.least = order, least
        self.clear = 0
        """How many areas the clear totals stand over."""
        self.found: set[int] = set()
        self.twins: set[int] = set()
        self.unclear: dict[int, float] = {}
        tops: list[Counts] = []
        running, places, starts = [0.0], {0: 0}, []
        for seen, position in enumerate(order):
            size = sum(areas[position].get(leader, {}).values())
            rest = round(running[-1] - size)
            first = next((places[n] for n in (rest, rest - 1, rest + 1) if n in places), len(tops))
            parts = tops[first:] if size else []
            evidence = _evidence(areas[position], parts, leader) if parts else 0
            starts.append(seen)
            if evidence > least:
                (self.found if parts[1:] else self.twins).add(position)
                self.clear += (seen - starts[first]) * (evidence > _CLEAR and len(parts) > 1)
                for total in running[first + 1 :]:
                    if places.get(round(total), 0) > first:
                        del places[round(total)]
                del tops[first:], running[first + 1 :], starts[first + 1 :]
            elif evidence:
                self.unclear[position] = evidence if parts[1:] else 0
            tops.append(areas[position])
            running.append(running[-1] + size)
            places.setdefault(round(running[-1]), len(tops))


def _evidence(total: Counts, parts: Sequence[Counts], leader: str) -> float:
    """Zero unless the leading column adds up at every age, and the others at least roughly."""
    evidence = 0.0
    for key, stated in total.items():
        vectors = [part.get(key, {}) for part in parts]
        if _is_sum(stated, vectors):
            repeats = key in ("ambos", "total") and len(total) > 2
            evidence += 0 if repeats else sum(map(_surprise, stated.values()))
            continue
        size, found = sum(stated.values()), sum(sum(vector.values()) for vector in vectors)
        if key == leader or abs(size - found) > _NEAR * size + 2:
            return 0
    return evidence


def _surprise(count: float) -> float:
    """Of a Poisson count that falls just on its mean. Decimals agree by accident far less."""
    cases = abs(count) if count == round(count) else max(abs(count), 100)
    return math.log(2 * math.pi * cases) / 2 if cases else 0


def _is_sum(total: Vector, parts: Sequence[Vector]) -> bool:
    ages = set(total).union(*parts)
    return all(
        math.isclose(total.get(age, 0), sum(part.get(age, 0) for part in parts), rel_tol=1e-4)
        for age in ages
    )
