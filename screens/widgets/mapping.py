"""A preview of an imported table, and which of its columns is which."""

from collections.abc import Mapping
from functools import partial

from datafiles.tables.choices import AGE, Choices
from datafiles.tables.extract.preview import Preview
from routines.core.text import printable, shown
from screens.widgets.base import Command, Line, Screen, paragraph, window

AREA = "área"
ACCEPTED, CHANGED = "accepted", "changed"
_WIDEST = 18
_FEWEST_KEYS = 4


class MappingScreen(Screen):
    help = (
        "Arriba se ve la tabla como se leyó; sobre cada columna, el dato que se toma de ella. Si "
        "algo no corresponde, elija el dato con las flechas arriba y abajo, y cambie su columna "
        "con las flechas izquierda y derecha. Supr lo deja sin columna. Una columna que «no se "
        "usa» sobra porque otra dice lo mismo; para usarla, quite esa otra con Supr."
        "\n\nE multiplica el dato "
        "por una escala (1000 si viene en miles). T lo toma de otra tabla. F3 pasa a otra hoja."
        "\n\nLas filas de total se comprueban y no se suman. Si la tabla trae varias áreas o "
        "años, se eligen después. Lo que se deje fuera se avisa al aceptar."
    )

    def __init__(self, names: Mapping[str, str], preview: Preview, choices: Choices) -> None:
        """`names` has each key that can be given a column, and what the screen calls it."""
        self.names, self.keys = names, list(names)
        self.preview, self.choices = preview, choices
        self.selected, self._first = 0, 0
        self.summary = ""
        self._read_with = choices
        self._unchanged = {key: self._found(key) for key in names if key not in choices.columns}

    def show(self, preview: Preview) -> None:
        self.preview, self._read_with = preview, self.choices

    @property
    def key(self) -> str:
        return self.keys[self.selected]

    def _found(self, key: str) -> list[int]:
        return self.preview.dimensions if key == AREA else self.preview.columns.get(key, [])

    def _stated(self, key: str) -> str | None:
        if key != AREA:
            return self.choices.columns.get(key)
        named = [str(n + 1) for n in range(self._width) if self._name(n) in self.choices.by]
        return named[0] if named else None

    @property
    def _width(self) -> int:
        return len(self.preview.headings)

    def _name(self, position: int) -> str:
        return self.preview.headings[position] or str(position + 1)

    def _positions(self, key: str) -> list[int]:
        if (stated := self._stated(key)) is None:
            return [] if key in self.choices.joined else self._found(key)
        return [int(stated) - 1] if stated else []

    def _is_unused(self, key: str) -> bool:
        is_as_read = self.choices.columns.get(key) == self._read_with.columns.get(key)
        return is_as_read and key in self.preview.unused

    def _label(self, key: str) -> str:
        return self.names.get(key) or key.replace("_", " ")

    def _assign(self, number: str | None) -> None:
        """None goes back to what the reader finds by itself."""
        key, choices = self.key, self.choices
        if key == AREA:
            others = [
                name for name in choices.by if name not in map(self._name, range(self._width))
            ]
            chosen = [self._name(int(number) - 1)] if number else []
            self.choices = choices._replace(by=[*others, *chosen])
        else:
            columns = {k: name for k, name in choices.columns.items() if k != key}
            self.choices = choices._replace(
                columns=columns if number is None else columns | {key: number},
                joined={k: path for k, path in choices.joined.items() if k != key},
            )
        if self.preview.is_quick:
            self.finish(CHANGED)

    def _options(self) -> list[str | None]:
        """In the order that the arrows go through them."""
        across = self.preview.ages_across and self.key not in (AGE, AREA)
        numbers = [str(n + 1) for n in (self.preview.figures if across else range(self._width))]
        found = self._unchanged.get(self.key)
        if found is None:
            return ["", *numbers]
        if len(found) == 1 and str(found[0] + 1) in numbers:
            options = [None if n == str(found[0] + 1) else n for n in numbers]
            return options if self.key in (AGE, AREA) else ["", *options]
        return [None, *([""] if found and self.key not in (AGE, AREA) else []), *numbers]

    def _turn(self, by: int) -> None:
        options, stated = self._options(), self._stated(self.key)
        now = options.index(stated) if stated in options else 0
        self._assign(options[(now + by) % len(options)])

    def _clear(self) -> None:
        self._assign("" if "" in self._options() else None)

    def _move(self, by: int) -> None:
        self.selected = (self.selected + by) % len(self.keys)

    def _accept(self) -> None:
        stated = [
            [k for k in self.keys if self._stated(k) == str(n + 1)] for n in range(self._width)
        ]
        if twice := next((keys for keys in stated if len(keys) > 1), None):
            both = " y ".join(shown(self._label(key)) for key in twice)
            self.notice = f"{both} usan la misma columna; cambie uno de ellos."
        else:
            self.finish(ACCEPTED if self.choices == self._read_with else CHANGED)

    def own_commands(self) -> list[Command]:
        return [
            Command(("enter",), "Enter seguir", self._accept),
            Command(("down", "tab"), "Flechas: columnas", partial(self._move, 1)),
            Command(("up", "s-tab"), "", partial(self._move, -1)),
            Command(("right",), "", partial(self._turn, 1)),
            Command(("left",), "", partial(self._turn, -1)),
            Command(("delete", "backspace"), "", self._clear),
        ]

    def _tags(self) -> list[str]:
        """For each column, what is taken from it."""
        used = (key for key in (*self.keys, *self.preview.columns) if not self._is_unused(key))
        taken = {self._label(key): set(self._positions(key)) for key in used}
        labels = ("+".join(k for k in taken if n in taken[k]) for n in range(self._width))
        return [label and f"[{label}]" for label in labels]

    def _sample(self, width: int, rows: int) -> list[Line]:
        texts = [
            [" ".join(printable(cell).split()) for cell in row]
            for row in (self._tags(), self.preview.headings, *self.preview.sample[:rows])
        ]
        widths = {n: min(_WIDEST, max(len(row[n]) for row in texts)) for n in range(self._width)}
        wanted = next(iter(self._positions(self.key)), 0)
        columns = [n for n in widths if widths[n] or n == wanted]
        while columns and sum(widths[n] + 2 for n in columns if n <= wanted) > max(width, 20):
            del columns[0]
        lines = ("  ".join(_cut(row[n], widths[n]) for n in columns[:width]) for row in texts)
        return [[("bold" if number < 2 else "", f" {line}")] for number, line in enumerate(lines)]

    def _source(self, key: str) -> str:
        positions = self._positions(key)
        names = [
            shown(heading) if (heading := self.preview.headings[n]) else f"n.º {n + 1}"
            for n in positions[:1]
        ]
        if key in self.choices.joined:
            text = f"de la tabla {self.choices.joined[key].name}"
        elif len(positions) > 1:
            text = f"{len(positions)} columnas, desde {names[0]}"
        elif positions:
            text = f"columna {names[0]}"
        elif source := self.preview.elsewhere.get(key):
            text = f"hoja {shown(source.block.grid.sheet.name)}"
            text += f", columna {shown(source.name)}" * bool(source.name)
        elif key in self.preview.derived:
            text = "se calcula con otras columnas"
        elif key == AGE and self.preview.ages_across:
            text = "en los encabezados, a lo ancho"
        elif key == AREA and self.preview.has_areas:
            text = "según los rótulos de la tabla"
        else:
            text = "(ninguna)"
        if positions and self._is_unused(key):
            text += ", que no se usan" if positions[1:] else ", que no se usa"
        return f"× {self.choices.scales[key]:g}, {text}" if key in self.choices.scales else text

    def lines(self, width: int, height: int) -> list[Line]:
        sheet = f", hoja {printable(self.preview.sheet)}" if self.preview.sheet else ""
        is_current = self.choices == self._read_with
        text = self.summary if is_current else "Enter vuelve a leer la tabla con estos cambios."
        text = "" if self.notice and self.notice in text else text
        fewest = min(len(self.keys), _FEWEST_KEYS)
        summary, room = paragraph(text, width), max(height - fewest - 7, 1)
        if len(summary) > room:
            summary = [*summary[: room - 1], [("", " ... (F1 muestra el resto)")]]
        lines = [
            [("bold", f" Vista previa{sheet}")],
            *self._sample(width, max(2, height - len(summary) - len(self.keys) - 5)),
            [],
        ]
        rows = window(
            self.selected, self._first, len(self.keys), height - len(lines) - len(summary) - 1
        )
        self._first, longest = rows.start, max(map(len, self.names.values()))
        for row in rows:
            key = self.keys[row]
            style, mark = ("reverse", ">") if row == self.selected else ("", " ")
            name = self.names[key].ljust(longest)
            lines.append([("", " "), (style, f"{mark} {name}  {self._source(key)} ")])
        return [*lines, [], *summary]

    def explanation(self) -> str:
        return f"{self.help}\n\n{self.summary}"


def _cut(text: str, width: int) -> str:
    """In the middle, because the headings of one table often differ only at their end."""
    tail = (width - 2) // 2
    return (
        text.rjust(width) if len(text) <= width else f"{text[: width - 2 - tail]}..{text[-tail:]}"
    )
