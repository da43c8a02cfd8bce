"""Columns lined up with spaces, where an age label, a heading or a title may hold single ones."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from datafiles.tables.formats.separators import has_figures
from datafiles.tables.formats.sheets import Row, check_size
from datafiles.tables.words import ages

Span = tuple[int, int]

_LONGEST_HEADING = 4
"""In words; longer text that fits no column is a title or a note."""
_GAP = re.compile(r"\s{2,}|\t")
_DATUM = re.compile(r"[-+.,\d]+(?:[eE][-+]?\d+)?%?")


class Columns:
    """Learns from the first lines how many columns there are, and where."""

    def __init__(self, sample: list[str]) -> None:
        data = [(line, _cells(line)) for line in sample if has_figures(line)]
        counts = Counter(len(cells) for _, cells in data)
        self._width = max(counts, key=lambda count: (counts[count], count), default=0)
        full = [(line, cells) for line, cells in data if len(cells) == self._width]
        places = zip(*(_spans(line, cells) for line, cells in full), strict=True)
        spans = [(min(a for a, _ in column), max(b for _, b in column)) for column in places]
        lined_up = all(left[1] <= right[0] for left, right in pairwise(spans))
        self._spans = spans if lined_up else []
        self._margin = spans[0][1] if spans else 0
        """Where the first column ends."""
        self._learn_header(sample[: sample.index(full[0][0])] if full else [])

    def _learn_header(self, above: list[str]) -> None:
        worded = [line.strip() for line in above if re.search(r"\w", line)]
        fitting = [line for line in worded if len(_cells(line)) == self._width]
        shorter = [line for line in worded[-1:] if len(_cells(line)) == self._width - 1 > 1]
        self._header = (["", *worded[-1:], *fitting, *shorter])[-1]
        # A capital on every word marks one more line of headings.
        headings = {line for line in fitting if line.istitle() and not re.search(r"\d", line)}
        self._titles = set(worded) - headings - {self._header}

    def split(self, lines: Iterable[str]) -> Iterator[Row]:
        for line in lines:
            row = self._row(line)
            check_size(0, len(row))
            yield row

    def _row(self, line: str) -> Row:
        text = line.strip()
        if not text:
            return []
        cells = _cells(text)
        if not self._width or (len(cells) == self._width and text not in self._titles):
            return cells
        is_header = text == self._header
        lacks_first = len(cells) == self._width - 1 and not line[: self._margin].strip()
        if is_header and lacks_first:
            return ["", *cells]
        if _GAP.search(text):
            # Wide values leave a single space between two columns.
            words = _words(text)
            if len(words) == self._width and self._placed(line, words) == words:
                return words
            is_prose = any(len(cell.split()) > _LONGEST_HEADING for cell in cells)
            if is_prose and not is_header and not has_figures(text):
                return [text]
            return self._placed(line, cells) or cells
        if is_header and len(cells) == self._width - 1:
            return cells
        return cells if text not in self._titles and has_figures(text) else [text]

    def _placed(self, line: str, cells: Row) -> Row | None:
        """Each cell in the column that it stands over, if no two share one."""
        if not self._spans or len(cells) > self._width:
            return None
        columns = [self._nearest(span) for span in _spans(line, cells)]
        if any(left >= right for left, right in pairwise(columns)):
            return None
        placed = dict(zip(columns, cells, strict=True))
        return [placed.get(column, "") for column in range(columns[-1] + 1)]

    def _nearest(self, span: Span) -> int:
        overlaps = [min(span[1], end) - max(span[0], start) for start, end in self._spans]
        return overlaps.index(max(overlaps))


def _cells(line: str) -> Row:
    cells = _GAP.split(line.strip())
    return cells if len(cells) > 1 else _words(line)


def _words(line: str) -> Row:
    words = line.split()
    if all(word != "-" and _DATUM.fullmatch(word) for word in words[1:6]):
        return words
    for length in range(min(6, len(words) - 1), 1, -1):
        label = " ".join(words[:length])
        if not label.replace(" ", "").isdigit() and ages.parse(label, dates=False):
            return [label, *words[length:]]
    return words


def _spans(line: str, cells: Row) -> list[Span]:
    """Where each cell starts and ends."""
    words = re.finditer(r"\S+", line.expandtabs())
    spans = []
    for cell in cells:
        matches = [next(words) for _ in cell.split()]
        spans.append((matches[0].start(), matches[-1].end()))
    return spans
