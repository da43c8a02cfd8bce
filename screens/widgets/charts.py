"""The screen that shows charts, one at a time."""

from collections.abc import Sequence
from functools import partial

from datafiles.exports.chart_data import drawable, row_names
from routines.core.report import Chart
from screens.widgets import plots
from screens.widgets.base import Command, Line, Screen, paragraph
from screens.widgets.canvas import has_braille

KEYS_HELP = (
    "E graba el gráfico que está en pantalla en una imagen PNG, y T los graba todos juntos; si "
    "escribe un nombre terminado en .svg, en SVG. Si ve cuadros vacíos en vez de líneas, P dibuja "
    "con caracteres simples."
)


class ChartScreen(Screen):
    def __init__(self, charts: Sequence[Chart], help: str) -> None:
        self.charts: Sequence[Chart] = drawable(charts)
        self.help, self.position, self.fine = help, 0, has_braille()
        self._first_row, self._page = 0, 1
        self._alone: int | None = None

    def _turn(self, by: int) -> None:
        self.position, self._first_row = (self.position + by) % len(self.charts), 0
        self._alone = None

    def _single_out(self, count: int) -> None:
        following = 0 if self._alone is None else self._alone + 1
        self._alone = following if following < min(count, plots.MOST_SERIES) else None

    def _scroll(self, by: int) -> None:
        last = len(row_names(self.charts[self.position])) - self._page
        self._first_row = max(0, min(self._first_row + by, last))

    def own_commands(self) -> list[Command]:
        commands, arrows = [], "Flechas"
        if self.charts and (chart := self.charts[self.position]).shape == "ranked":
            rows, arrows = len(row_names(chart)), "Izq./Der."
            moves = {"down": 1, "up": -1, "end": rows, "home": -rows}
            moves |= {"pagedown": self._page, " ": self._page, "pageup": -self._page}
            for key, by in moves.items():
                shown = "Arriba/Abajo, Espacio: recorrer" if key == "down" else ""
                commands.append(Command((key,), shown, partial(self._scroll, by)))
        elif self.charts and (count := len(chart.series)) > 3:
            commands.append(
                Command(("s", "S"), "S serie por serie", partial(self._single_out, count))
            )
        onward = ("right", "down", "tab", "g", "G", " ")
        return commands + self.turning(arrows, onward, ("left", "up", "s-tab"))

    def turning(self, name: str, onward: tuple[str, ...], back: tuple[str, ...]) -> list[Command]:
        """The keys that lead to the other charts, if there are any."""
        if len(self.charts) < 2:
            return []
        shown = f"{name}: otro gráfico ({self.position + 1} de {len(self.charts)})"
        return [
            Command(onward, shown, partial(self._turn, 1)),
            Command(back, "", partial(self._turn, -1)),
        ]

    def other_key(self, key: str) -> None:
        if key in ("p", "P"):  # no program can ask a terminal what its font has
            self.fine = not self.fine

    def lines(self, width: int, height: int) -> list[Line]:
        if not self.charts:
            return paragraph("No hay puntos que graficar.", width)
        chart = self.charts[self.position]
        if chart.shape == "ranked":
            self._page = plots.ranked_room(chart, width, height - 1)
            self._scroll(0)
            body = plots.ranked(chart, width, height - 1, self.fine, self._first_row)
        elif chart.shape == "pyramid":
            body = plots.pyramid(chart, width, height - 1, self.fine)
        else:
            body = plots.plot(chart, width, height - 1, self.fine, self._alone)
        return [[("bold", chart.title.center(width))], *body]
