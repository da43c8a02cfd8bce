"""The cells of a series as numbers: its decimal mark, its unit, and its blanks."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from datafiles.tables.series.axes import Series
from datafiles.tables.series.measures import Source, by_block
from datafiles.tables.shapes.grid import COMMA, DOUBTFUL, NIL, NUMBER, POINT, Grid, Ints
from datafiles.tables.words import naming, numbers
from datafiles.tables.words.naming import PEOPLE, Vocabulary
from datafiles.tables.words.numbers import Mark
from routines.core.measures import measure_of
from routines.core.messages import Keys, Message, Remedy
from routines.core.problems import InputError
from routines.core.remedies import STATE_DECIMAL, set_scale
from routines.core.text import shown

_MARKS: dict[int, Mark] = {POINT: ".", COMMA: ","}
_AS_DECIMALS = Remedy(
    "son-decimales",
    "Si son decimales, use --decimal {mark}.",
    "Si son decimales, use decimal='{mark}'.",
    "",
)


class Ambiguous(InputError):
    """A number needs the decimal mark to be stated."""

    text = ""


def place(series: Series, position: int, *, of_age: bool = False) -> str:
    """Where a cell is, in the file's terms."""
    block = series.source.block
    row, column = (np.broadcast_arrays(series.rows, series.columns)[n][position] for n in (0, 1))
    label = series.labels[position] if series.labels else ""
    if not block.grid.sheet.has_lines:
        return f"edad {shown(label)}"
    if of_age and block.age_column is not None:
        column = block.age_column
    heading = " ".join(block.header.get(column, ()))
    age = f" (edad {label})" if label and not of_age and block.age_column is not None else ""
    name = shown(heading) if heading else f"n.º {column + 1}"
    return f"fila {block.grid.lines[row]}{age}, columna {name}"


class Figures:
    def __init__(
        self,
        sources: Sequence[Source],
        vocabulary: Vocabulary,
        stated: Mark | None,
        scales: Mapping[str, float],
        guesses: bool,
    ) -> None:
        """Without `guesses`, grouped thousands that are only likely raise Ambiguous too."""
        self._vocabulary, self._scales, self._stated = vocabulary, scales, stated
        self._kinds = vocabulary.layout.kinds
        if vocabulary.layout.by_sex:
            self._kinds[PEOPLE] = self._kinds["hombres"]
        self._flags = {source: _flags_in(source) for source in sources}
        self._in_sheet: dict[Grid, int] = {}
        for source, flags in self._flags.items():
            self._in_sheet[source.block.grid] = self._in_sheet.get(source.block.grid, 0) | flags
        self._guesses = guesses
        self._guessed: dict[Grid, tuple[Mark | None, str]] = {}
        self._units: dict[object, tuple[float, str]] = {}
        labels = {v for b in by_block(sources) for line in b[0].block.lines for v in line.values}
        self._labels_with_unit = frozenset(filter(naming.is_label_with_unit, labels))

    def kind(self, measure: str) -> str:
        """What the routine does not name, such as children dead, is mostly a count."""
        return self._kinds.get(measure) or ("rate" if measure_of(measure).is_rate else "count")

    def cells(self, series: Series, key: str, notes: list[str]) -> tuple[list[Any], bool]:
        """Floats, None for blanks and text for the rest; and whether they are all floats."""
        grid, codes = series.source.block.grid, series.codes
        kind = self.kind(series.measure)
        if kind == "text":
            return [grid.text_of(code) for code in codes.tolist()], False
        labels = tuple(filter(self._labels_with_unit.__contains__, series.key))
        if (unit := self._units.get((series.source, key, labels))) is None:
            unit = self._units[series.source, key, labels] = self._unit(series, key)
        factor, note = unit
        if note:
            notes.append(note)
        found: list[Any] = grid.values.take(codes).tolist()
        total = sum(found)
        is_plain = total == total
        if not is_plain:
            found = [
                value if value == value else self._odd(series, position, code, notes)
                for position, (value, code) in enumerate(zip(found, codes.tolist(), strict=True))
            ]
        if factor != 1:
            found = [float(f"{v * factor:.15g}") if isinstance(v, float) else v for v in found]
        return found, is_plain or all(isinstance(value, float) for value in found)

    def _odd(self, series: Series, position: int, code: int, notes: list[str]) -> Any:
        source = series.source
        grid = source.block.grid
        text = grid.text_of(code)
        if grid.kinds[code] == NIL and self.kind(series.measure) == "count":
            notes.append(_read_as_zero(source.name, text))
            return 0.0
        if grid.kinds[code] != NUMBER:
            return text or None
        evidence = self._flags[source] & ~DOUBTFUL or self._in_sheet[grid] & ~DOUBTFUL
        mark = self._stated or _MARKS.get(evidence)
        if not mark and not evidence:
            mark, note = self._guess(series)
            notes += [note] * bool(note)
        if not mark:
            words = "{place}: {cell} es ambiguo, pues puede llevar decimales o separador de miles."
            where = {"place": place(series, position), "cell": shown(text)}
            error = Ambiguous(Message("numero-ambiguo", words, STATE_DECIMAL, **where))
            error.text = text
            raise error
        return numbers.parse(text, mark)

    def _guess(self, series: Series) -> tuple[Mark | None, str]:
        """People come whole: if every count past 999 has the mark, it groups thousands."""
        grid = series.source.block.grid
        if self._unit(series, "")[0] == 1000 or not self._guesses:
            return None, ""
        if grid not in self._guessed:
            counts = [
                source
                for source in self._flags
                if source.block.grid is grid and "count" in map(self.kind, source.measures)
            ]
            self._guessed[grid] = _grouping(grid, [_codes_of(source) for source in counts])
        return self._guessed[grid]

    def _unit(self, series: Series, key: str) -> tuple[float, str]:
        for name in (key, series.measure):
            if key and name in self._scales:
                return self._scales[name], ""
        source, block = series.source, series.source.block
        said = [source.heading.text, *(v for v, m in source.by_line.items() if m == series.measure)]
        said += [value for value in series.key if value in self._labels_with_unit and value]
        titles = [*block.titles, *block.constants, *block.header.get(block.age_column or 0, ())]
        name = key or series.measure
        if self.kind(series.measure) != "count":
            return self._unit_of_rate(series, name, said, titles)
        others = [text for text in titles if text not in said]
        if any(map(naming.says_thousands, said)) or naming.title_says_thousands(
            others, series.measure, self._vocabulary
        ):
            text = "La tabla dice que {name} está en miles, y se multiplicó por 1000."
            return 1000, Message("en-miles", text, set_scale(name, 1), name=Keys(name))
        return 1, ""

    def _unit_of_rate(
        self, series: Series, key: str, said: list[str], titles: list[str]
    ) -> tuple[float, str]:
        if (kind := measure_of(series.measure).kind) not in ("hazard", "probability", "mean"):
            return 1, ""
        per, values = max(map(naming.per_how_many, said)), series.source.block.grid.values
        most_per_person = 3 if kind == "hazard" else 1
        if per == 1 and np.nanmax(values[series.codes], initial=0) > most_per_person:
            per = max(map(naming.per_how_many, ["", *titles]))
        wanted = next((f.per for f in self._vocabulary.layout.fields if f.key == key), 1)
        if per in (1, wanted):
            return 1, ""
        text = "La tabla da {name} por {per}, y se dividió por esa cifra."
        if wanted != 1:
            text = "La tabla da {name} por {per}, y se pasaron a {name} por {wanted}."
        return wanted / per, Message("otra-unidad", text, name=Keys(key), per=per, wanted=wanted)


@lru_cache(maxsize=256)
def _read_as_zero(column: str, cell: str) -> Message:
    text = (
        "En la columna {column}, {cell} se leyó como 0."
        if column
        else "En la tabla, {cell} se leyó como 0."
    )
    return Message("signo-como-cero", text, column=shown(column), cell=shown(cell))


def _codes_of(source: Source) -> Ints:
    block = source.block
    return np.concatenate([block.grid.codes[block.rows, c] for c in source.heading.columns])


def is_too_rounded(sources: Sequence[Source]) -> bool:
    """Whether a quarter of some rates have one significant digit, or none."""
    values = np.concatenate([s.block.grid.values[_codes_of(s)] for s in sources])
    values = values[values < 1]
    decimals = next((n for n in range(1, 6) if np.allclose(values, values.round(n), 0, 1e-12)), 0)
    return bool(decimals) and 4 * int((values < 9.5 * 10**-decimals).sum()) > len(values)


def figures_in(
    grid: Grid, codes: Sequence[int], stated: Mark | None, notes: list[str]
) -> dict[int, float | None]:
    """The counts among the cells of a table that has no series, by their codes."""
    found: dict[int, float | None] = {c: 0.0 for c in codes if grid.kinds[c] == NIL}
    figures = [code for code in codes if grid.kinds[code] == NUMBER]
    evidence = int(np.bitwise_or.reduce(grid.flags[figures], initial=0)) & ~DOUBTFUL
    mark = stated or _MARKS.get(evidence)
    if not mark and not evidence:
        mark, note = _grouping(grid, [np.array(figures, int)])
        notes += [note] * bool(note)
    for code in figures:
        if not np.isnan(value := float(grid.values[code])):
            found[code] = value
        elif mark:
            found[code] = numbers.parse(grid.text_of(code), mark)
        else:
            text = "{cell} es ambiguo, pues puede llevar decimales o separador de miles."
            cell = shown(grid.text_of(code))
            raise Ambiguous(Message("numero-ambiguo", text, STATE_DECIMAL, cell=cell))
    return found


def _flags_in(source: Source) -> int:
    return int(np.bitwise_or.reduce(source.block.grid.flags[_codes_of(source)]))


def _grouping(grid: Grid, columns: Iterable[Ints]) -> tuple[Mark | None, str]:
    codes = np.concatenate([np.zeros(0, int), *columns])
    doubtful = codes[grid.flags[codes] == DOUBTFUL]
    texts = [grid.text_of(code) for code in np.unique(doubtful).tolist()]
    plain = grid.values[codes][~np.isnan(grid.values[codes])]
    if len(doubtful) < 2 or len({text[-4] for text in texts}) > 1 or (plain > 999).any():
        return None, ""
    decimal: Mark = "," if texts[0][-4] == "." else "."
    # In a workbook a decimal would be a number, not text; between commas, a comma is no decimal.
    telling = {",": (";", ""), ".": (",", "")}[decimal]
    if not len(plain) and grid.sheet.separator not in telling:
        return None, ""
    text = "Se leyó {cell} con separador de miles."
    remedy = _AS_DECIMALS(mark="punto" if decimal == "," else "coma")
    return decimal, Message("separador-de-miles", text, remedy, cell=shown(texts[0]))
