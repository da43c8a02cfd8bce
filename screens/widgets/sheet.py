"""The answer sheet as a menu: every answer, any of which is opened alone."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from screens.widgets.base import Command, Line, clickable, paragraph, window
from screens.widgets.menu import Menu, numbered
from screens.widgets.panel import panel
from screens.widgets.surroundings import Row, beside, help_lines

_HELP = (
    "Estas son las respuestas con que se calculó. Elija una por su número o letra, o con las "
    "flechas y Enter: al cambiarla vuelve el resultado, calculado de nuevo. Si el cambio pide "
    "otras respuestas, se preguntan solo esas.\n\nPara cambiar varias, ábralas con Espacio, que "
    "vuelve a esta hoja, y calcule al final con F2. F3 recorre todas las preguntas en orden."
)
_WIDE, _HELP_ROWS = 120, 4


class Item(NamedTuple):
    name: str
    answer: str
    help: str
    value: Any


class AnswerSheet(Menu):
    """Answers the value of an item."""

    def __init__(self, title: str, items: Sequence[Item], selected: int = 0) -> None:
        super().__init__(title, numbered((item.value, item.name) for item in items), _HELP)
        self.items, self.selected = items, min(selected, len(items) - 1)
        self.stays = False
        """Whether the user wants the sheet back after the change."""

    def _open_and_stay(self) -> None:
        self.stays = True
        self.finish(self.value)

    def own_commands(self) -> list[Command]:
        enter, *moves = super().own_commands()
        several = Command((" ",), "Espacio: cambiar varias", self._open_and_stay)
        return [enter._replace(shown="Número, letra o Enter: cambiar"), several, *moves]

    def lines(self, width: int, height: int) -> list[Line]:
        is_wide = width >= _WIDE
        taken = min(width * 3 // 5, 90) if is_wide else width - 1
        pairs = zip(self.items, self.options, strict=True)
        rows = tuple(Row(item.name, item.answer, option.key) for item, option in pairs)
        room = height - 2 - (0 if is_wide else _HELP_ROWS - 1)
        shown = window(self.selected, self._first, len(rows), room)
        self._first = shown.start
        top, *inside, bottom = panel(self.prompt, rows, shown, self.selected, taken)
        lines = [top]
        for row, line in zip(shown, inside, strict=True):
            lines.append([(clickable(style, f"click:{row}"), text) for style, text in line])
        lines.append(bottom)
        item = self.items[self.selected]
        if not is_wide:
            return lines + help_lines(item.help, width, min(height - len(lines), _HELP_ROWS))
        name = paragraph(item.name.strip(), width - taken, "bold")
        return beside(lines, taken, name + help_lines(item.help, width - taken, height - len(name)))
