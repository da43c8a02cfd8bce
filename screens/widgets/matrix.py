"""Single ages as the manual lays them out: fifteen to a column, one sex at a time."""

from screens.widgets.base import Line, clickable, paragraph, window
from screens.widgets.grid import GridScreen

DEPTH = 15


class MatrixScreen(GridScreen):
    """The same cells as the plain grid, so pasting, importing and undoing work alike."""

    def _move(self, across: int, down: int) -> None:
        row = self.row + DEPTH * across
        if row < 0 and self.column > 0:
            self.go(self.column - 1, range(self.row, self.rows, DEPTH)[-1])
        elif row // DEPTH > (self.rows - 1) // DEPTH and self.column < len(self.shape.columns) - 1:
            self.go(self.column + 1, self.row % DEPTH)
        elif 0 <= row // DEPTH <= (self.rows - 1) // DEPTH:
            self.go(self.column, row + down)

    def _span(self, first: int) -> str:
        last = min(first + DEPTH, self.rows) - 1
        start, end = self._label(first).split()[0], self._label(last)
        return f"{start} y más" if end.endswith("y más") else f"{start}-{end}"

    def _tabs(self) -> Line:
        tabs: Line = []
        for position, column in enumerate(self.shape.columns):
            here = position == self.column
            style = clickable("bold" if here else "", f"click:{position},{self.row}")
            total = self._texts(position)[2]
            name = f"{column.heading}: {total}" if total else column.heading
            tabs.append((style, f" [{name}]" if here else f"  {name} "))
        return [*tabs, ("italic", "  (Tab cambia)" if len(tabs) > 1 else "")]

    def lines(self, width: int, height: int) -> list[Line]:
        texts = self._texts(self.column)[1]
        starts = range(0, self.rows, DEPTH)
        widths = [
            max(len(self._span(first)) + 2, 3 + min(12, max(6, *map(len, texts[first:][:DEPTH]))))
            for first in starts
        ]
        shown = self._visible(self.row // DEPTH, widths, width - 5)
        spans = "".join(f"{self._span(starts[n]):>{widths[n] - 1}} " for n in shown)
        more = ">" if shown.stop < len(starts) else ""
        lines = [self._tabs(), [("bold", f"    {spans}{more}")]]
        depth = min(DEPTH, self.rows)
        if height > depth + len(lines) + 1:
            lines = [*paragraph(self.shape.prompt, width, "bold"), *lines]
        offsets = window(self.row % DEPTH, self._top, depth, height - len(lines) - 1)
        self._top = offsets.start
        for offset in offsets:
            places = [(starts[n] + offset, widths[n]) for n in shown]
            cells = [self._cell(self.column, r, texts[r], w) for r, w in places if r < self.rows]
            lines.append([("", f" {offset:>2} "), *cells])
        hidden = f"filas {offsets.start}-{offsets.stop - 1}" if len(offsets) < depth else ""
        return [*lines, self._entry_line(width, hidden)]
