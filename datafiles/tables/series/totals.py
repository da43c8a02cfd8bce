"""Which of a table's values are totals, by their names and their figures together."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from datafiles.tables.series import summing
from datafiles.tables.series.axes import Axis, Key, Series
from datafiles.tables.series.summing import Vector
from datafiles.tables.words import label_words


class Parts(NamedTuple):
    """What is added up for each column, and what is not."""

    kept: dict[str, list[Series]]
    totals: dict[str, Series]
    """The stated total of all that is kept."""
    sums: list[Series]
    """Subtotals that only their figures give away."""
    suspect: list[Series]
    """Kept, though they may be totals."""


class Totals:
    def __init__(
        self,
        axes: Sequence[Axis],
        series: Sequence[Series],
        is_count: Callable[[str], bool],
        vector: Callable[[Series], Vector],
    ) -> None:
        self._axes, self._series, self._is_count, self._vector = axes, series, is_count, vector
        self._judged: dict[tuple[int, str], bool] = {}
        self._largest: set[tuple[int, str | None]] = set()
        """Named like a total, and taken as a part although no part is larger."""

    def is_total(self, position: int, value: str | None) -> bool:
        if not self._axes[position].is_total(value):
            return False
        if (
            value is None
            or self._axes[position].kind == label_words.SEX
            or label_words.is_sure_total(value)
        ):
            return True
        if (position, value) not in self._judged:
            self._judged[position, value] = self._is_borne_out(position, value)
        return self._judged[position, value]

    def _is_borne_out(self, position: int, value: str) -> bool:
        axis = self._axes[position]
        counts = [series for series in self._series if self._is_count(series.measure)]
        if not counts:
            return not label_words.is_also_a_place(value)
        named = [series for series in counts if series.key[position] == value]
        others = [series for series in counts if not axis.is_total(series.key[position])]
        # Like is compared with like: the same measure, year and province, where both have them.
        for n in range(len(self._axes) + 1):
            first, second = ({(s.measure, *s.key)[n] for s in side} for side in (named, others))
            if shared := first & second:
                named, others = (
                    [s for s in side if (s.measure, *s.key)[n] in shared]
                    for side in (named, others)
                )
        size, sizes = sum(self._sizes(named, position)), self._sizes(others, position)
        is_total = summing.could_be_total(value, size, sizes)
        if not is_total and size > max(sizes, default=size):
            self._largest.add((position, value))
        return is_total

    def _sizes(self, every: Sequence[Series], position: int) -> list[float]:
        """Of each value of a dimension, without the subtotals."""
        sizes: dict[str | None, float] = {}
        for measure in {series.measure for series in every}:
            for part in summing.without_totals(
                [series for series in every if series.measure == measure],
                lambda n, value: self._axes[n].is_total(value),
                self._vector,
            ):
                value = part.key[position]
                sizes[value] = sizes.get(value, 0) + sum(self._vector(part).values())
        return list(sizes.values())

    def without(self, every: Sequence[Series], whole: Series | None = None) -> list[Series]:
        return summing.without_totals(every, self.is_total, self._vector, whole)

    def are_in_doubt(self, series: Series) -> bool:
        return bool(self._largest) and not self._largest.isdisjoint(enumerate(series.key))

    def parts(self, fields: Mapping[str, Sequence[Series]], summed: Sequence[int]) -> Parts:
        """All the columns of an area are kept, or left out, together."""
        areas: dict[str, dict[Key, Series]] = {}
        totals: dict[str, Series] = {}
        for key, every in fields.items():
            named, total = summing.named_totals(every, self.is_total)
            areas[key] = {tuple(series.key[n] for n in summed): series for series in named}
            totals |= {key: total} if total else {}
        whole = {key: self._vector(total) for key, total in totals.items()}
        is_sum: dict[Key, bool] = {}
        sums, suspect = [], []
        # A second table may list other areas than the first, and is then looked at in its turn.
        for by_area in sorted(areas.values(), key=len, reverse=True):
            if by_area.keys() <= is_sum.keys():
                continue
            found = self._sums_among(by_area, areas, whole)
            for n, (area, series) in enumerate(by_area.items()):
                if area in is_sum:
                    continue
                is_sum[area] = n in found.found
                if is_sum[area]:
                    sums.append(series)
                elif n in found.suspect or self.are_in_doubt(series):
                    suspect.append(series)
        kept = {
            key: [series for area, series in by_area.items() if not is_sum[area]]
            or list(by_area.values())
            for key, by_area in areas.items()
        }
        return Parts(kept, totals, sums, suspect)

    def _sums_among(
        self, by_area: dict[Key, Series], areas: dict[str, dict[Key, Series]], whole: summing.Counts
    ) -> summing.Sums:
        alike = {key: other for key, other in areas.items() if other.keys() <= by_area.keys()}
        counts = [
            {key: self._vector(other[area]) for key, other in alike.items() if area in other}
            for area in by_area
        ]
        return summing.sums_among(counts, {k: v for k, v in whole.items() if k in alike})
