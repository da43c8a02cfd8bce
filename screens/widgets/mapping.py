"""A preview of an imported table, and which of its columns is which."""

from functools import partial
from itertools import islice

from datafiles.tables.cells import clean
from datafiles.tables.mapping import MappedTable
from screens.widgets.base import Command, Line, Screen, window

AREA = "área"
_PREVIEW_ROWS = 5
_WIDEST = 18


class MappingScreen(Screen):
    help = (
        "Arriba se ve la tabla como se leyó; sobre cada columna, el dato que se toma de ella. Si "
        "algo no corresponde, elija el dato con las flechas arriba y abajo, y cambie su columna "
        "con las flechas izquierda y derecha. Supr lo deja sin columna.\n\nLas filas de total se "
        "comprueban y no se suman. Lo que se deje fuera se avisa al aceptar."
    )

    def __init__(self, table: MappedTable, *, by_area: bool = False) -> None:
        self.table, self.selected, self._first = table, 0, 0
        self.keys = [*([AREA] if by_area else []), *(field.key for field in table.layout.fields)]
        taken = table.columns.values()
        free = (position for position in range(len(table.headings)) if position not in taken)
        self.area = next((p for p in free if table.headings[p]), None) if by_area else None
        filled = (row for row in table.cells.rows[table.first_row :][:100] if any(row))
        self._sample = [[clean(cell) for cell in row] for row in islice(filled, _PREVIEW_ROWS)]

    def _position(self, key: str) -> int | None:
        return self.area if key == AREA else self.table.columns.get(key)

    def _assign(self, position: int | None) -> None:
        key = self.keys[self.selected]
        if key == AREA:
            self.area = position
        else:
            self.table.rivals.pop(key, None)
            others = {k: p for k, p in self.table.columns.items() if k != key}
            self.table.columns = others if position is None else others | {key: position}

    def _turn(self, by: int) -> None:
        choices = [None, *range(len(self.table.headings))]
        now = choices.index(self._position(self.keys[self.selected]))
        self._assign(choices[(now + by) % len(choices)])

    def _move(self, by: int) -> None:
        self.selected = (self.selected + by) % len(self.keys)

    def _sharing(self, position: int) -> list[str]:
        return [key for key in self.keys if self._position(key) == position]

    def _accept(self) -> None:
        shared = (self._sharing(position) for position in range(len(self.table.headings)))
        if twice := next((keys for keys in shared if len(keys) > 1), None):
            self.notice = f"{' y '.join(twice)} usan la misma columna; cambie uno de ellos."
        elif AREA in self.keys and self.area is None:
            self.notice = "Elija la columna que nombra las áreas."
        else:
            self.finish(self.table)

    def own_commands(self) -> list[Command]:
        return [
            Command(("enter",), "Enter aceptar", self._accept),
            Command(("down", "tab"), "Arriba/Abajo: dato", partial(self._move, 1)),
            Command(("up", "s-tab"), "", partial(self._move, -1)),
            Command(("right",), "Izq./Der.: su columna", partial(self._turn, 1)),
            Command(("left",), "", partial(self._turn, -1)),
            Command(("delete", "backspace"), "", partial(self._assign, None)),
        ]

    def _preview(self, width: int, rows: int) -> list[Line]:
        count = len(self.table.headings)
        keys = [f"[{'+'.join(own)}]" if (own := self._sharing(p)) else "" for p in range(count)]
        texts = [
            [*row, *[""] * count][:count] for row in (keys, self.table.headings, *self._sample)
        ]
        widths = [min(_WIDEST, max(len(row[p]) for row in texts)) for p in range(count)]
        first, wanted = 0, self._position(self.keys[self.selected]) or 0
        while first < wanted and sum(w + 2 for w in widths[first : wanted + 1]) > width:
            first += 1
        return [
            [("bold" if number < 2 else "", " " + "  ".join(cells))]
            for number, row in enumerate(texts[: rows + 2])
            if (cells := [row[p][: widths[p]].rjust(widths[p]) for p in range(first, count)])
        ]

    def lines(self, width: int, height: int) -> list[Line]:
        sheet = f", hoja {self.table.cells.sheet}" if self.table.cells.sheet else ""
        lines = [
            [("bold", f" Vista previa{sheet}")],
            *self._preview(width, max(2, height - 13)),
            [],
        ]
        rows = window(self.selected, self._first, len(self.keys), height - len(lines))
        self._first = rows.start
        for row in rows:
            key, position = self.keys[row], self._position(self.keys[row])
            source = "(ninguna)" if position is None else f"columna {self.table.name(position)}"
            style, mark = ("reverse", ">") if row == self.selected else ("", " ")
            lines.append([("", " "), (style, f"{mark} {key:<27}{source} ")])
        return lines
