"""An exported table with only its labels, its ages and the columns that are wanted."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from datafiles.tables.choices import AGE, Hints
from datafiles.tables.formats import Row, Sheet, clean
from datafiles.tables.formats.sheets import number_or_text
from datafiles.tables.series.own_exports.files import SEX, Area, Exported
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.books import Book
from datafiles.tables.shapes.grid import Grid
from datafiles.tables.words import label_words
from datafiles.tables.words.matching import gist
from routines.core.layouts import Layout


class PlainSheet(Sheet):
    """Cells keep their row and column, so that messages point to the user's file."""

    def __init__(
        self,
        table: Exported,
        labels: Sequence[str],
        figures: Collection[str],
        sexes: Mapping[Area, str],
        only_sex: str,
    ) -> None:
        self.name, self.has_lines = table.name, len(table.pieces) == 1
        self.labels = [label for label in labels if not (only_sex and label == SEX)]
        self.figures = figures
        self._table, self._only_sex = table, only_sex
        self._sexes = {} if only_sex or any(map(self._tells_sex, labels)) else sexes

    def _tells_sex(self, label: str) -> bool:
        at = self._table.keys.index(label)
        first = next(row for row in self._table.rows() if row)
        return gist(label) == (SEX,) or bool(label_words.sexes_named([clean(first[at])]))

    def highest(self, key: str) -> float:
        at = self._table.keys.index(key)
        return max((row[at] for row in self.rows() if row and type(row[at]) is float), default=0)

    def rows(self) -> Iterator[Row]:
        keys, first = self._table.keys, self._table.pieces[0]
        labels = [keys.index(key) for key in self.labels]
        numbers = [keys.index(key) for key in (AGE, *self.figures)]
        header = [key if n in (*labels, *numbers) else "" for n, key in enumerate(keys)]
        header = header[: max(*labels, *numbers) + 1]
        has_comma = first.sheet.separator == ";"
        depth = len(next(iter(self._sexes), ()))
        sex_at = keys.index(SEX) if self._only_sex and SEX in keys else None
        yield from [[]] * first.line
        yield header + [SEX] * bool(self._sexes)
        for row in self._table.rows():
            if not row or (sex_at is not None and row[sex_at] != self._only_sex):
                yield []
                continue
            cells: Row = [""] * len(header)
            for n in labels:
                cells[n] = row[n]
            for n in numbers:
                cells[n] = _number(row[n], has_comma)
            if self._sexes:
                cells.append(self._sexes.get(tuple(map(clean, row[:depth])), ""))
            yield cells


def _number(cell: str | float, has_comma: bool) -> str | float:
    """Exports never group thousands, so 1.234 is in no doubt."""
    if not isinstance(cell, str) or (has_comma and "." in cell):
        return cell
    value = number_or_text(cell.replace(",", ".") if has_comma else cell)
    return cell if isinstance(value, str) else value


class PlainBook(Book):
    """It knows which columns are labels, even where they are years or codes."""

    def __init__(self, sheet: PlainSheet, where: Sequence[tuple[str, str]]) -> None:
        super().__init__([sheet], where)
        self.sheet = sheet
        self._hints = Hints(tuple(sheet.labels), tuple(sheet.figures), AGE)

    def grid(self, sheet: Sheet, hints: Hints) -> Grid:
        return super().grid(sheet, self._hints)

    def blocks(self, sheet: Sheet, hints: Hints, layout: Layout | None = None) -> list[Block]:
        return super().blocks(sheet, self._hints, layout)
