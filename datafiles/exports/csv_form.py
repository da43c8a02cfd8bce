"""All the tables of all the results as one rectangular CSV; `tabla` tells them apart."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby, repeat
from tempfile import SpooledTemporaryFile
from typing import IO, Any, BinaryIO

from pydantic_core import to_json

from datafiles.exports import records
from datafiles.running import Outcome
from routines.core.cells import text_cell
from routines.core.report import Table

_NOTE_COLUMNS = ("opciones", "titulo", "avisos", "observaciones", "convenciones")
_SPANISH_MARKS = str.maketrans(",.", ";,")
_QUOTED = re.compile(r'("(?:[^"\\]|\\.)*")')
_ROOM = "\0"
"""Marks where a row gets empty cells for the columns that later tables bring."""
_LABEL_ROOM = "\1"
"""The same for the labels of later results, as a study's steps go by different dimensions."""
_IN_MEMORY = 4_000_000
_CHUNK = 1_000_000


def _number_rows(rows: Iterable[Sequence[Any]], separator: str) -> list[str]:
    """Shortest text that reads back exactly. pydantic's encoder is ten times faster than repr."""
    text = to_json(list(rows), inf_nan_mode="null", fallback=records.plain).decode()
    if separator == ";":
        pieces = _QUOTED.split(text)  # a word among the numbers stays as it is
        pieces[::2] = [piece.translate(_SPANISH_MARKS) for piece in pieces[::2]]
        text = "".join(pieces)
    return text.replace("null", "")[2:-2].split(f"]{separator}[")


_Plan = list[tuple[str, list[str]]]
"""The file's columns in runs of a kind, each of which is written at once."""


@lru_cache(maxsize=64)
def _plan(
    keys: tuple[str, ...],
    columns: tuple[tuple[str, bool], ...],
    single: tuple[tuple[str, bool], ...],
) -> _Plan:
    """Each column and single value comes with whether it is text."""
    kinds = {key: "text" if is_text else "numbers" for key, is_text in columns}
    kinds |= {key: "word" if is_text else "number" for key, is_text in single}
    return [(kind, list(run)) for kind, run in groupby(keys, lambda key: kinds.get(key, "empty"))]


def _rows(table: Table, first_cells: str, keys: dict[str, None], separator: str) -> Iterable[str]:
    """Adds the table's keys to those known."""
    columns = {column.key: records.as_list(column.values) for column in table.columns}
    single = {key: value for key, value in table.scope.items() if key not in columns}
    single |= (scalars := table.scalars())
    keys |= dict.fromkeys([*table.scope, *columns, *scalars])
    plan = _plan(
        tuple(keys),
        tuple([(key, isinstance(values[0], str)) for key, values in columns.items()]),
        tuple([(key, isinstance(value, str)) for key, value in single.items()]),
    )
    height = len(table.columns[0].values) if table.columns else 1
    parts: list[Iterable[str]] = [repeat(first_cells, height)]
    for kind, run in plan:
        if kind == "numbers":
            parts.append(_number_rows(zip(*map(columns.__getitem__, run), strict=False), separator))
        elif kind == "text":
            parts += [map(text_cell, columns[key]) for key in run]
        elif kind == "number":
            parts.append(repeat(_number_rows([[single[key] for key in run]], separator)[0]))
        elif kind == "word":
            parts += [repeat(text_cell(single[key])) for key in run]
        else:
            parts.append(repeat(separator * (len(run) - 1)))
    return map(separator.join, zip(*parts, strict=False))


class _Notes:
    """The last cells of a result's first row. Areas mostly repeat the same options."""

    def __init__(self, separator: str) -> None:
        self._separator = separator
        self._chosen: object = None
        self._options = ""

    def cells(self, outcome: Outcome) -> str:
        chosen = outcome.entry.name, records.given_options(outcome)
        if chosen != self._chosen:
            self._chosen, self._options = chosen, _options_cell(to_json(records.options(outcome)))
        notes = [text_cell(" | ".join(lines)) for lines in records.notes(outcome).values()]
        return self._separator.join(["", self._options, *notes]) + "\r\n"


@lru_cache(maxsize=16)
def _options_cell(as_json: bytes) -> str:
    pairs = json.loads(as_json).items()
    return text_cell("; ".join(f"{key}={json.dumps(v, ensure_ascii=False)}" for key, v in pairs))


@dataclass
class Body:
    """What is known of the rows in a spool. The header waits for the last of them."""

    separator: str = ","
    """With semicolons, numbers take a decimal comma."""
    keys: dict[str, None] = field(default_factory=dict)
    label_keys: dict[str, str] = field(default_factory=dict)
    """Each with an empty cell, for the results that lack it."""
    written: list[tuple[int, int, int]] = field(default_factory=list)
    """For each table, how many labels and keys there were by then, and its bytes."""

    def add(self, outcomes: Iterable[Outcome], spool: IO[bytes]) -> None:
        """Options and notes go in the last columns of each result's first row."""
        notes, separator = _Notes(self.separator), self.separator
        no_notes = separator * len(_NOTE_COLUMNS) + "\r\n"
        for outcome in outcomes:
            self.label_keys |= dict.fromkeys(outcome.labels, "")
            labels = [text_cell(label) for label in (self.label_keys | outcome.labels).values()]
            first_ending = notes.cells(outcome)
            for table in records.exported_tables(outcome):
                first, *rest = _rows(
                    table, separator.join([*labels, _LABEL_ROOM + table.key]), self.keys, separator
                )
                body = first + _ROOM + first_ending + (_ROOM + no_notes).join([*rest, ""])
                first_ending = no_notes
                self.written.append((len(labels), len(self.keys), spool.write(body.encode())))

    def joins(self, following: "Body") -> bool:
        """Whether the other's rows have their columns in the same places."""
        return all(key == other for key, other in zip(self.keys, following.keys, strict=False))


def assemble(parts: Sequence[tuple[Body, IO[bytes]]], stream: BinaryIO) -> None:
    """The header, and the rows of bodies that join."""
    fullest = max((body for body, _ in parts), key=lambda body: len(body.keys))
    if not fullest.written:
        return
    keys, separator = fullest.keys, fullest.separator
    taken = {"tabla", *keys, *_NOTE_COLUMNS}
    label_keys = [f"{key}_area" if key in taken else key for key in fullest.label_keys]
    header = map(text_cell, [*label_keys, "tabla", *keys, *_NOTE_COLUMNS])
    stream.write((separator.join(header) + "\r\n").encode())
    for body, spool in parts:
        spool.seek(0)
        for (labels, width), tables in groupby(body.written, key=lambda table: table[:2]):
            before = separator.encode() * (len(label_keys) - labels)
            after = separator.encode() * (len(keys) - width)
            left = sum(table[-1] for table in tables)
            while left:
                chunk = spool.read(min(left, _CHUNK))
                stream.write(
                    chunk.replace(_LABEL_ROOM.encode(), before).replace(_ROOM.encode(), after)
                )
                left -= len(chunk)


def write(outcomes: Iterable[Outcome], stream: BinaryIO, separator: str = ",") -> None:
    body = Body(separator)
    with SpooledTemporaryFile(_IN_MEMORY) as spool:
        body.add(outcomes, spool)
        assemble([(body, spool)], stream)
