"""Reads the rows between runs of data: notes, titles, a header, and labels for what follows."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from datafiles.tables.shapes.axis import age_heading_fit
from datafiles.tables.shapes.grid import Grid, Ints
from datafiles.tables.words import label_words
from routines.core.text import fold

Cells = Mapping[int, str]
Gap = Mapping[int, Cells]
"""The filled cells of each row, in order."""

_SOURCE = re.compile(r"(fuentes?|fontes?|sources?|notas?|notes?|elaboracion)( ?[:.]|$)")
_NOTE = re.compile(
    r"[#*]|\(?\d[/)] |\w/ |\W*(continu|conclu)\w*\W*$"
    r"|tabla vacia|procesado con|special value|available flags|:$"
)
_SEX_LINE = re.compile(r"sexo?:? (fe)?males?|sexo?:? (hombres?|mujer(es)?|varones|total)")
_REDATAM_AREA = re.compile(r"[AÁ]REA\s*#\s*", re.I)


@dataclass
class Panel:
    start: int
    header: Sequence[int] = ()
    labels: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    brings_header: bool = False


def first_with_same_header(grid: Grid, panels: Sequence[Panel]) -> Ints:
    """For each panel, the position of the first whose header has the same cells."""
    firsts: dict[bytes, int] = {}
    headers = (grid.codes[list(panel.header)].tobytes() for panel in panels)
    return np.array([firsts.setdefault(cells, position) for position, cells in enumerate(headers)])


def is_source(cells: Cells) -> bool:
    return bool(_SOURCE.match(fold(next(iter(cells.values())))))


def is_note(cells: Cells) -> bool:
    return is_source(cells) or bool(_NOTE.match(fold(next(iter(cells.values())))))


def names_area(cells: Cells) -> bool:
    """Redatam's "AREA # 01", and the "RESUMEN" that adds its areas up."""
    first = next(iter(cells.values()))
    return bool(_REDATAM_AREA.match(first)) or (first == "RESUMEN" and len(cells) == 1)


def _as_label(cells: Cells) -> str:
    texts = list(dict.fromkeys(cells.values()))
    return " ".join(_REDATAM_AREA.sub("", " ".join(texts)).split())


class GapReader:
    def __init__(
        self,
        figures: Collection[int],
        gaps: Sequence[Gap],
        spare: Collection[int] = (),
        beside: Collection[int] = (),
    ) -> None:
        """`gaps` are those between runs, where a lone cell with no header can only be a label.

        `spare` are empty columns before the ages, where Redatam puts a label beside the header.
        `beside` are the other columns with data, whose headings may stand a row above the ages.
        """
        self._figures, self._spare, self._beside = frozenset(figures), spare, frozenset(beside)
        self._header: Sequence[int] = ()
        self._cells: list[Cells] = []
        self._label_columns = {
            column
            for gap in gaps
            if all(len(cells) == 1 and not self._heads(cells) for cells in gap.values())
            for cells in gap.values()
            for column in cells
        }

    def _heads(self, cells: Cells) -> bool:
        if names_area(cells):
            return False
        if self._names_age(cells):
            return True
        first = next(iter(cells.values()))
        is_pair = len(cells) == 2 and first.endswith(":")
        return len(cells) > 1 and not is_pair and not self._figures.isdisjoint(cells)

    def _names_age(self, cells: Cells) -> bool:
        return any(age_heading_fit(text) for c, text in cells.items() if c not in self._figures)

    def _is_lone_heading(self, cells: Cells) -> bool:
        return self._figures.issuperset(cells) and self._label_columns.isdisjoint(cells)

    def _heading_rows(self, gap: Gap, known: Collection[int]) -> list[int]:
        sure = [row for row, cells in gap.items() if row in known or self._heads(cells)]
        if not sure and not self._header:
            return [row for row, cells in gap.items() if self._is_lone_heading(cells)]
        return sure

    def _header_in(self, gap: Gap, known: Collection[int]) -> list[int]:
        if not (sure := self._heading_rows(gap, known)):
            return []
        bottom = sure[-1]
        if self._header and not (known or any(self._names_age(gap[row]) for row in sure)):
            covered = self._figures.intersection(gap[bottom])
            if len(sure) == 1 and len(covered) == 1 and len(self._figures) > 2:
                return []
        while bottom + 1 in gap and self._is_lone_heading(gap[bottom + 1]):
            bottom += 1
        corners = [r for r in sure if r in known or (self._names_age(gap[r]) and len(gap[r]) > 1)]
        top = self._top_of_header(gap, (corners or sure)[-1], bottom)
        return [row for row in gap if top <= row <= bottom]

    def _top_of_header(self, gap: Gap, top: int, bottom: int) -> int:
        for row in sorted((row for row in gap if row < top), reverse=True):
            cells, below = gap[row], [gap[r] for r in gap if top <= r <= bottom]
            if names_area(cells) or self._figures.isdisjoint(cells):
                if row == top - 1 and len(cells) == 1 and self._is_corner(cells):
                    top = row
                    continue
                break
            over_figures = row == top - 1 and self._is_lone_heading(cells)
            if not (over_figures or (row >= top - 2 and self._needs_more(below, cells))):
                break
            top = row
        return top

    def _is_corner(self, cells: Cells) -> bool:
        return self._names_age(cells) and label_words.says_nothing(next(iter(cells.values())))

    def _needs_more(self, header: Sequence[Cells], above: Cells) -> bool:
        """Whether the header so far leaves columns alike, or the row above names them too."""
        unheaded = self._beside.difference(*header)
        if len(above) > 2 and not unheaded.isdisjoint(above):
            return True
        paths = [tuple(cells.get(column) for cells in header) for column in self._figures]
        named = [path for path in paths if any(path)]
        if len(named) < len(paths) and len(above) > 1:
            return not named or any(
                not any(path) and column in above
                for column, path in zip(self._figures, paths, strict=True)
            )
        facets = [label_words.split(text) for text in self._over_figures(above)]
        return len(set(named)) < len(named) or all(f.named() and not f.rest for f in facets)

    def _repeats_lower_rows(self, header: Sequence[Cells]) -> bool:
        """Redatam repeats the categories for each block, but not their variable's name."""
        if not self._spare or len(header) >= len(self._cells):
            return False
        pairs = zip(header[::-1], self._cells[::-1], strict=False)
        same = all(new.get(c) == old.get(c) for new, old in pairs for c in self._figures)
        above = [text for old in self._cells[: -len(header)] for text in self._over_figures(old)]
        return same and len(above) == 1 and not label_words.split(above[0]).named()

    def _over_figures(self, cells: Cells) -> list[str]:
        return [text for column, text in cells.items() if column in self._figures]

    def panel(self, gap: Gap, age_rows: Collection[int] | None = None) -> Panel:
        """Where ages go across, only a gap with one of the `age_rows` has a header."""
        start, known = min(gap), age_rows or ()
        gap = {row: cells for row, cells in gap.items() if row in known or not is_note(cells)}
        header = self._header_in(gap, known) if known or age_rows is None else []
        if header and not self._repeats_lower_rows([gap[row] for row in header]):
            self._header, self._cells = header, [gap[row] for row in header]
        return self._labelled(start, gap, header)

    def _labelled(self, start: int, gap: Gap, header: Sequence[int]) -> Panel:
        panel = Panel(start, self._header, brings_header=bool(header))
        areas = [row for row, cells in gap.items() if names_area(cells)]
        for row, cells in gap.items():
            if areas and row < areas[-1]:
                panel.titles += [] if row in areas else [_as_label(cells)]
            elif row in areas or not header or row > header[-1]:
                (panel.labels if self._header or areas else panel.titles).append(_as_label(cells))
            elif row < header[0]:
                text = _as_label(cells)
                (panel.labels if _SEX_LINE.fullmatch(fold(text)) else panel.titles).append(text)
            elif row == header[-1]:
                panel.labels += [cells[column] for column in self._spare if column in cells]
        return panel
