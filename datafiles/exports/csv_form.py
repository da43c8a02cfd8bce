"""All the tables of all the results as one rectangular CSV; `tabla` tells them apart."""

import json
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby, repeat
from tempfile import SpooledTemporaryFile
from typing import Any, BinaryIO

from pydantic_core import to_json

from datafiles.exports import records
from datafiles.running import Outcome
from routines.core.report import Table
from routines.core.text import printable

_NOTE_COLUMNS = ("opciones", "titulo", "avisos", "observaciones", "convenciones")
_NO_NOTES = "," * len(_NOTE_COLUMNS) + "\r\n"
_ROOM = "\0"
"""Marks where a row gets empty cells for the columns that later tables bring."""
_IN_MEMORY = 64_000_000
_CHUNK = 1_000_000


@lru_cache(maxsize=1024)
def text_cell(text: str) -> str:
    """Quoted if need be, and never something that a spreadsheet would run as a formula."""
    text = printable(text)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = "'" + text
    return (
        '"' + text.replace('"', '""') + '"' if "," in text or ";" in text or '"' in text else text
    )


def number_cells(columns: list[list[Any]]) -> list[list[str]]:
    """Shortest text that reads back exactly. pydantic's encoder is ten times faster than repr."""
    text = to_json(columns, inf_nan_mode="null", fallback=records.plain).decode()
    return [column.split(",") for column in text.replace("null", "")[2:-2].split("],[")]


def _cells_by_key(table: Table) -> tuple[dict[str, Iterable[str]], int]:
    scalars = table.scalars()
    named = {key: [value] for key, value in table.scope.items()}
    named |= {column.key: records.as_list(column.values) for column in table.columns}
    named |= {key: [value] for key, value in scalars.items()}
    numbers = iter(number_cells([v for v in named.values() if not isinstance(v[0], str)]))
    cells: dict[str, Iterable[str]] = {}
    for key, values in named.items():
        texts = list(map(text_cell, values)) if isinstance(values[0], str) else next(numbers)
        cells[key] = repeat(texts[0]) if len(texts) == 1 else texts
    return cells, len(table.columns[0].values) if table.columns else 1


@lru_cache(maxsize=16)
def _options_cell(as_json: bytes) -> str:
    pairs = json.loads(as_json).items()
    return text_cell("; ".join(f"{key}={json.dumps(v, ensure_ascii=False)}" for key, v in pairs))


def _notes_cells(outcome: Outcome) -> str:
    notes = [text_cell(" | ".join(lines)) for lines in records.notes(outcome).values()]
    return ",".join(["", _options_cell(to_json(records.options(outcome))), *notes]) + "\r\n"


def write(outcomes: Iterable[Outcome], stream: BinaryIO) -> None:
    """Options and notes go in the last columns of each result's first row."""
    keys: dict[str, None] = {}
    label_keys: list[str] = []
    written: list[tuple[int, int]] = []
    empty = repeat("")
    with SpooledTemporaryFile(_IN_MEMORY) as spool:
        for outcome in outcomes:
            label_keys = list(outcome.labels)
            labels = [repeat(text_cell(label)) for label in outcome.labels.values()]
            first_ending = _notes_cells(outcome)
            for table in records.exported_tables(outcome):
                cells, height = _cells_by_key(table)
                keys.update(dict.fromkeys(cells))
                columns = [cells.get(key, empty) for key in keys]
                rows = zip(*labels, repeat(table.key, height), *columns, strict=False)
                body = (_ROOM + _NO_NOTES).join(map(",".join, rows)) + _ROOM + _NO_NOTES
                body = body.replace(_ROOM + _NO_NOTES, _ROOM + first_ending, 1)
                first_ending = _NO_NOTES
                written.append((len(keys), spool.write(body.encode())))
        if not written:
            return
        taken = {"tabla", *keys, *_NOTE_COLUMNS}
        label_keys = [f"{key}_area" if key in taken else key for key in label_keys]
        header = map(text_cell, [*label_keys, "tabla", *keys, *_NOTE_COLUMNS])
        stream.write((",".join(header) + "\r\n").encode())
        spool.seek(0)
        for width, parts in groupby(written, key=lambda part: part[0]):
            padding, left = b"," * (len(keys) - width), sum(size for _, size in parts)
            while left:
                chunk = spool.read(min(left, _CHUNK))
                stream.write(chunk.replace(_ROOM.encode(), padding))
                left -= len(chunk)
