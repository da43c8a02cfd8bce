"""Delimited or aligned text, read a piece at a time."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, islice

from datafiles.disk import MEGABYTE
from datafiles.tables.formats import separators
from datafiles.tables.formats.aligned import Columns
from datafiles.tables.formats.sheets import MOST_COLUMNS, SPACES, Row, Sheet, check_size
from routines.core.problems import InputError, refusal

Pieces = Iterator[str]
"""Text in pieces of whole lines."""

_SAMPLE_LINES = 200
_LONGEST_PIECE = 5 * MEGABYTE
_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[;,\t ]*\n', re.IGNORECASE)


def from_text(text: str) -> Sheet:
    whole = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n") + "\n"
    return TextSheet(lambda: iter(re.findall(r"(?:.*\n){1,100}", whole)))


def lines(pieces: Pieces) -> Iterator[str]:
    return chain.from_iterable(map(io.StringIO, pieces))


class TextSheet(Sheet):
    def __init__(self, pieces: Callable[[], Pieces]) -> None:
        self._pieces = pieces
        declared = _DECLARED.match(next(pieces()))
        self._declares = declared is not None
        filled = (line[:20_000].rstrip("\n") for line in lines(pieces()))
        self._sample = list(islice(filter(str.strip, filled), _SAMPLE_LINES))
        self.separator = declared[1] if declared else separators.detect(self._sample)

    @cached_property
    def _size(self) -> tuple[int, int]:
        """The number of lines and the longest piece, known before any row is built."""
        sizes = [(piece.count("\n"), len(piece)) for piece in self._pieces()]
        return sum(count for count, _ in sizes), max(length for _, length in sizes)

    def rows(self) -> Iterator[Row]:
        height, longest = self._size
        check_size(height, 0)
        if longest > _LONGEST_PIECE:
            check_size(0, max((line.count(self.separator) for line in self._sample), default=0))
            raise refusal(
                "linea-enorme", "tiene una línea enorme; guárdelo como CSV, con una fila por línea."
            )
        source = lines(self._pieces())
        if self.separator == SPACES:
            return Columns(self._sample).split(source)
        if self._declares:
            source = chain(["\n"], islice(source, 1, None))
        return _delimited(source, self.separator)


def _delimited(source: Iterator[str], separator: str) -> Iterator[Row]:
    # The added line comes back as an empty row, unless an open quote has swallowed it.
    reader = csv.reader(chain(source, ["\n"]), delimiter=separator, skipinitialspace=True)
    try:
        row = next(reader)
        for following in reader:
            yield row if len(row) <= MOST_COLUMNS else _trimmed(row)
            row = following
    except csv.Error:
        raise _open_quote(reader.line_num) from None
    if row:
        swallowed = row[-1].split("\n")[1:-1]
        if any(separator in line and separators.has_figures(line) for line in swallowed):
            raise _open_quote(reader.line_num - len(swallowed))
        if re.fullmatch(r"[-+\d., ]+", row[-1].rstrip("\n")):
            raise refusal(
                "archivo-incompleto",
                "línea {line}: el archivo está incompleto, pues termina en una "
                "cifra con las comillas sin cerrar; descárguelo de nuevo.",
                line=reader.line_num - 1,
            )
        yield _trimmed([*row[:-1], row[-1].rstrip("\n")])


def _trimmed(row: Row) -> Row:
    while row and not row[-1]:
        row.pop()
    check_size(0, len(row))
    return row


def _open_quote(line: int) -> InputError:
    return refusal(
        "comillas-abiertas",
        "línea {line}: hay comillas sin cerrar o una celda enorme; corríjala.",
        line=line,
    )
