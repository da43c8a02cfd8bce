"""A grid of parameter, base value and own value, of which only the last is typed."""

from collections.abc import Sequence

from screens.widgets.base import Command, Line, paragraph, window
from screens.widgets.grid import GridScreen

OPEN = "open"


def _cut(text: str, width: int) -> str:
    return (text if len(text) <= width else text[: width - 1] + "~").ljust(width)


class ChangesScreen(GridScreen):
    """Also answers OPEN, to edit in full the table on the cursor's row."""

    bases: Sequence[str] = ()
    hints: Sequence[str] = ()
    tables: Sequence[bool] = ()

    def own_commands(self) -> list[Command]:
        opening = Command(("f5",), "F5 abrir la tabla", lambda: self.finish(OPEN))
        leaving = Command(("f6",), "F6 continuar", self.accept)
        return [*super().own_commands(), *([opening] if self.tables[self.row] else []), leaving]

    def _enter(self) -> None:
        """No cell needs a value, so only the last row ends the grid."""
        if self.row < self.rows - 1:
            self.go(self.column, self.row + 1)
        else:
            super()._enter()

    def _name(self, column: int, row: int) -> str:
        return self._label(row)

    def lines(self, width: int, height: int) -> list[Line]:
        texts = self._texts(0)[1]
        first = min(width * 11 // 20, max(len(self._label(row)) for row in range(self.rows)))
        second = min((width - first - 6) // 2, max(8, *map(len, self.bases)))
        third = min(width - first - second - 4, max(20, 3 + max(map(len, texts))))
        lines = paragraph(self.shape.prompt, width, "bold")
        heading = f" {_cut('Parámetro', first)}  {_cut('Base', second)}{'Propio':>{third - 1}}"
        lines.append([("bold", heading)])
        rows = window(self.row, self._top, self.rows, height - len(lines) - 3)
        self._top = rows.start
        for row in rows:
            start = f" {_cut(self._label(row), first)}  {_cut(self.bases[row], second)}"
            lines.append(
                [("bold" if texts[row] else "", start), self._cell(0, row, texts[row], third)]
            )
        hidden = f"filas {rows.start + 1}-{rows.stop} de {self.rows}" * (len(rows) < self.rows)
        hint = [("italic", f" {_cut(self.hints[self.row], width - 2)}")]
        base = self.bases[self.row]
        whole = [("", _cut(f" Base: {base}", width - 1) if len(base) > second else "")]
        return [*lines, whole, hint, self._entry_line(width, hidden)]
