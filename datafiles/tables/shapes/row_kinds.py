"""Where ages go down a column: which rows are data, and in which panel each one is."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from datafiles.tables.formats import SPACES
from datafiles.tables.shapes import stubs
from datafiles.tables.shapes.axis import age_heading_fit
from datafiles.tables.shapes.grid import BARE, NIL, NO_AGE, NUMBER, TEXT, WORDED, Grid, Ints, Mask
from datafiles.tables.shapes.panels import Gap, GapReader, Panel, is_note, names_area
from datafiles.tables.shapes.stubs import YEARS
from datafiles.tables.words import ages, numbers
from datafiles.tables.words.ages import Span


class Strip(NamedTuple):
    """A column of ages and the columns that go with it. Tables may stand side by side."""

    columns: range
    age: int
    other_ages: Sequence[int] = ()


class Rows:
    def __init__(self, grid: Grid, strip: Strip) -> None:
        self.grid, self.strip = grid, strip
        self.age = grid.codes[:, strip.age].copy()
        """The code of each row's age label."""
        for other in strip.other_ages:
            codes = grid.codes[:, other]
            self.age = np.where((self.age == 0) & (grid.roles[codes] != NO_AGE), codes, self.age)
        roles = grid.roles[self.age]
        self.spans = (roles == BARE) | (roles == WORDED)
        self._sort_columns(roles != NO_AGE)
        self.data = self._sure_rows(roles)
        self.totals = np.zeros_like(self.data)
        """Rows whose label says something else, but whose figures are totals."""
        self.details = self._details()
        """Rows such as "Hombres" under each age, which break down the row above."""
        self.panels = self._panels()
        self.data |= self.details

    def _sort_columns(self, aged: Mask) -> None:
        grid, strip = self.grid, self.strip
        self.texts: list[int] = []
        self.figures: list[int] = []
        self.years: list[int] = []
        """Those of the `figures` that hold years, by their values alone."""
        self.filled = self.age != 0
        self.numbers = np.zeros(len(self.age), np.int16)
        self.words = np.zeros(len(self.age), np.int16)
        self.labelled = np.zeros(len(self.age), bool)
        for column in strip.columns:
            kinds = grid.kinds[grid.codes[:, column]]
            self.filled |= kinds != 0
            if column == strip.age or column in strip.other_ages:
                continue
            at_ages = kinds[self.spans]
            if not at_ages.any() and column < strip.age:
                at_ages = kinds[aged & (np.arange(len(aged)) >= self.spans.argmax() - 3)]
            if not at_ages.any() and column > strip.age:
                at_ages = kinds[self.spans.argmax() : len(kinds) - self.spans[::-1].argmax()]
                at_ages = at_ages if (at_ages == NUMBER).any() else at_ages[:0]
            if 2 * (at_ages == TEXT).sum() > (at_ages != 0).sum():
                self.texts.append(column)
                self.labelled |= kinds != 0
            elif at_ages.any():
                self.figures.append(column)
                self.numbers += (kinds == NUMBER) | (kinds == NIL)
                self.words += (kinds == TEXT) & ~self._totals_of_years(column)

    def _totals_of_years(self, column: int) -> Mask:
        """Notes a column of years, in which "Total" is a value and no heading."""
        grid, codes = self.grid, self.grid.codes[:, column]
        at_ages = codes[self.spans]
        if stubs.repeats_years(grid, at_ages) or stubs.are_years_of_birth(
            grid, at_ages, self.age[self.spans]
        ):
            self.years.append(column)
            return np.asarray((grid.roles[codes] != NO_AGE) & (grid.roles[self.age] != NO_AGE))
        return np.zeros(len(codes), bool)

    def _sure_rows(self, roles: Ints) -> Mask:
        with_numbers = self.numbers > 0
        counted = np.flatnonzero(self.spans & with_numbers)
        if len(counted):
            outside = np.ones_like(self.spans)
            outside[counted[0] : counted[-1] + 1] = False
            self.spans &= ~(outside & (roles == BARE) & ((self.words > 0) | self.labelled))
            self.spans[counted[0]] &= not self._numbers_the_columns(counted[0])
        data = self.spans | ((roles != NO_AGE) & (roles != BARE) & with_numbers)
        for row in np.flatnonzero(data[: self.spans.argmax()]).tolist():
            data[row] = not self.words[row : self.spans.argmax()].any()
        blank = (self.age == 0) & with_numbers & (self.words == 0)
        above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
        following = blank & data[above]
        self.sparse = 2 * following.sum() >= max(self.spans.sum(), 1)
        """Whether an age is written once for several rows."""
        return data | following if self.sparse else data

    def _numbers_the_columns(self, row: int) -> bool:
        texts = list(self.grid.cells(row, self.strip.columns).values())
        return len(texts) > 2 and texts == [str(n) for n in range(1, len(texts) + 1)]

    def _is_odd_data(self, row: int) -> bool:
        """Whether a row with figures and no known age is data, rather than a header or a note."""
        if not self.numbers[row] or self.words[row] >= self.numbers[row]:
            return False
        cells = self.grid.cells(row, self.strip.columns)
        if is_note(cells) or names_area(cells) or self._numbers_the_columns(row):
            return False
        label = self.grid.text_of(self.age[row])
        if self.grid.sheet.separator == SPACES and self.words[row]:
            return False
        if ages.parse(label):
            return True
        values = self._values(row)
        values = values[~np.isnan(values)]
        years = ((values >= YEARS[0]) & (values <= YEARS[1]) & (values % 1 == 0)).all()
        counts_up = len(values) > 2 and values[:3].tolist() in ([0, 1, 2], [1, 2, 3])
        looks_like_header = len(values) and (years or counts_up)
        if looks_like_header and not self.data[max(row - 1, 0)]:
            return False
        if looks_like_header and len(values) > 1 and not self.labelled[row]:
            return False
        return not (age_heading_fit(label) and (looks_like_header or self.words[row]))

    def _values(self, row: int) -> np.ndarray:
        return self.grid.values[self.grid.codes[row, self.figures]]

    def _between(self) -> list[tuple[list[int], bool]]:
        """Each stretch of other rows, and whether the ages simply go on after it."""
        others = np.flatnonzero(self.filled & ~self.data)
        if not len(others):
            return []
        after = np.searchsorted(np.flatnonzero(self.data), others)
        stretches = np.split(others, np.flatnonzero(np.diff(after)) + 1)
        spans = np.flatnonzero(self.spans)
        nexts = np.searchsorted(spans, [rows[0] for rows in stretches]).tolist()
        return [
            (rows.tolist(), 0 < n < len(spans) and self._goes_on(spans[n - 1], spans[n]))
            for rows, n in zip(stretches, nexts, strict=True)
        ]

    def _goes_on(self, before: int, after: int) -> bool:
        first, second = (ages.parse(self.grid.text_of(self.age[row])) for row in (before, after))
        if not (isinstance(first, Span) and isinstance(second, Span)):
            return False
        if first.last is None:
            return 0 < second.first - first.first <= 10
        return first.first <= second.first <= first.last + 6 and first != second != (0, 0)

    def _details(self) -> Mask:
        inside = [row for rows, goes_on in self._between() if goes_on for row in rows]
        counts = Counter(int(self.age[row]) for row in inside if self.numbers[row])
        usual = [code for code, n in counts.items() if code and n >= max(3, self.spans.sum() / 2)]
        found = np.isin(self.age, usual) & (self.numbers > 0)
        self.filled &= ~found
        return found

    def _adds_up(self, row: int) -> bool:
        """Whether the row is large enough to be the total of the rows that follow."""
        following = row + 1 + np.flatnonzero(self.numbers[row + 1 : row + 40])[:1]
        size, first = self._sizes(row), self._sizes(following[0]) if len(following) else np.inf
        return bool(size >= first)

    def _sizes(self, row: int) -> float:
        texts = (self.grid.text(row, column) for column in self.figures)
        found = (numbers.parse(text, "," if "." in text[-4:-3] else ".") for text in texts)
        return max((value for value in found if value is not None), default=0)

    def _panels(self) -> list[Panel]:
        gaps: list[tuple[Gap, bool]] = []
        last = len(self.spans) - self.spans[::-1].argmax()
        for rows, goes_on in self._between():
            odd = [row for row in rows if self._is_odd_data(row)]
            heads = [row for row in rows if self.words[row] and row not in odd]
            ends_run = not goes_on and rows[0] < last
            labels = self._labels_with_totals(rows, odd, heads) if ends_run else []
            if rows[0] < self.spans.argmax() and heads:
                odd = [row for row in odd if row > heads[-1]]
            self.data[[row for row in odd if row not in labels[1:]]] = True
            self.totals[labels[:1]] = True
            gap = {r: self._cells(r, r in labels) for r in rows if r in labels or r not in odd}
            if gap and rows[0] < last:
                gaps.append((gap, goes_on))
        return self._read(gaps)

    def _cells(self, row: int, is_label: bool) -> dict[int, str]:
        if is_label:
            return {self.strip.age: self.grid.text_of(self.age[row])}
        return self.grid.cells(row, self.strip.columns)

    def _labels_with_totals(self, rows: list[int], odd: list[int], heads: list[int]) -> list[int]:
        """From the bottom up, the rows that name what follows and give its total."""
        labels = []
        for row in reversed(rows):
            if row in odd:
                is_text = self.grid.kinds[self.age[row]] == TEXT
                if self.labelled[row] or not is_text or not self._adds_up(row):
                    break
                labels.append(row)
            elif row in heads:
                break
        return labels

    def _read(self, gaps: Sequence[tuple[Gap, bool]]) -> list[Panel]:
        first = self.spans.argmax()
        later = [gap for gap, goes_on in gaps if not goes_on and min(gap) > first]
        spare = [c for c in self.strip.columns if c < self.strip.age and c not in self.texts]
        after = [column for column in self.figures if column > self.strip.age]
        reader = GapReader(after or self.figures, later, set(spare) - set(self.figures))
        panels = [Panel(0)]
        for gap, goes_on in gaps:
            areas = any(map(names_area, gap.values()))
            if goes_on and not areas and not any(self.words[row] for row in gap):
                continue
            panel = reader.panel(gap)
            if goes_on and not areas:
                panel.labels, panel.titles = [], []
            if panel.brings_header or panel.labels or min(gap) < first:
                panels.append(panel)
        return panels
