"""An earlier step's results, as the tables and figures that later steps take."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from datafiles.exports import area_summary, csv_form, records
from datafiles.jobs.studies.names import Reference, unknown
from datafiles.running import Outcome
from datafiles.stored.held import Labelled
from datafiles.tables.choices import AGE
from datafiles.tables.words.matching import gist
from routines.core.options import plain_key
from routines.core.problems import Document, InputError, refusal
from routines.core.report import Table
from routines.core.text import shown

Labels = Mapping[str, str]
Row = dict[str, Any]
_AREA = "area"
"""The column of a routine that takes all the areas at once."""


def comparable(labels: Labels) -> dict[str, tuple[str, ...]]:
    return {plain_key(dimension): gist(value) for dimension, value in labels.items()}


def _tables(outcome: Outcome, name: str) -> list[Table]:
    """Any result has the table `resumen`, of its headline figures, unless it has its own."""
    found = [table for table in records.exported_tables(outcome) if table.key == name]
    if not found and name == area_summary.KEY:
        return [Table(name, columns=area_summary.row_of(outcome))]
    return found


def _rows(outcome: Outcome, name: str, key: str = "", *, is_headline: bool = False) -> list[Row]:
    rows = [row for table in _tables(outcome, name) for row in records.flat_rows(table)]
    if key and name == area_summary.KEY and (is_headline or not any(key in row for row in rows)):
        rows = records.flat_rows(Table(name, columns=area_summary.row_of(outcome)))
    labels = {plain_key(dimension): value for dimension, value in outcome.labels.items()}
    return [row | labels for row in rows]


def _csv(headings: Mapping[str, str], rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([headings.values(), *rows])
    return text.getvalue().encode()


@dataclass
class Results:
    outcomes: list[Outcome] = field(default_factory=list)
    lost: list[Labels] = field(default_factory=list)
    """The areas that failed, here or in a step that this one needs."""

    def check(self, reference: Reference) -> None:
        _step, name, key = reference
        if not any(_tables(outcome, name) for outcome in self.outcomes):
            names = [table.key for each in self.outcomes for table in records.exported_tables(each)]
            raise unknown("tabla-desconocida", name, [*names, area_summary.KEY])
        if key and not any(key in row for o in self.outcomes for row in _rows(o, name, key)):
            raise unknown("cifra-desconocida", key, self.keys(name))

    def keys(self, name: str) -> list[str]:
        return list(dict.fromkeys(key for row in self.rows(name) for key in row))

    def rows(self, name: str, key: str = "") -> list[Row]:
        return [row for outcome in self.outcomes for row in _rows(outcome, name, key)]

    @property
    def dimensions(self) -> dict[str, str]:
        """As they are spelt, by their plain keys."""
        return {plain_key(dimension): dimension for dimension in self.outcomes[0].labels}

    def is_by_age(self, name: str) -> bool:
        tables = (table for outcome in self.outcomes for table in _tables(outcome, name))
        return any(column.key == AGE for table in tables for column in table.columns)

    def exported(self, name: str) -> bytes:
        """That table alone, as `--salida` writes it, so that the reader knows what it holds."""
        stream = io.BytesIO()
        cut = (
            replace(outcome, report=replace(outcome.report, tables=tables))
            for outcome in self.outcomes
            if (tables := _tables(outcome, name))
        )
        csv_form.write(cut, stream)
        return stream.getvalue()

    def tables(self, name: str) -> Labelled:
        return [(each.labels, table) for each in self.outcomes for table in _tables(each, name)]

    def plain(self, name: str) -> bytes:
        """The areas' labels and the table's columns, and nothing else."""
        headings = {key: key for key in [*self.dimensions, *self.keys(name)]} | self.dimensions
        return _csv(headings, ([row.get(key) for key in headings] for row in self.rows(name)))

    def correspondence(self, reference: Reference, dimension: str) -> bytes:
        """Two columns: the dimension, and the reference's key or else the only other label."""
        keys = self.keys(reference.table)
        first = plain_key(dimension) if plain_key(dimension) in keys else _AREA
        others = [key for key in self.dimensions or keys if key != first]
        if first not in keys or not (reference.key or len(others) == 1):
            text = (
                "{name} no es una correspondencia de {dimension}; use una tabla con esa columna, y "
                "nombre la de los grupos con @PASO.TABLA.CLAVE."
            )
            said = {"name": shown(str(reference)), "dimension": shown(dimension)}
            raise refusal("no-es-correspondencia", text, **said)
        second = reference.key or others[0]
        pairs = ((row.get(first), row.get(second)) for row in self.rows(reference.table, second))
        headings = {first: dimension, second: self.dimensions.get(second, second)}
        return _csv(headings, dict.fromkeys(pairs))

    def starts(self, target: str) -> list[Document]:
        """For a key that takes a data file and runs it."""
        first, *others = self.outcomes
        if others:
            text = "ese paso tiene varias áreas, y aquí va una sola; elíjala en él con donde."
            raise refusal("varias-areas", text)
        chains = [c for c in first.entry.routine.chains if c.target == target and c.into_group]
        return [s for chain in chains for s in chain.starts(first.data, first.result).values()]


class Figures:
    """The value of @PASO.TABLA.CLAVE for each area of a step with these dimensions."""

    def __init__(self, results: Results, reference: Reference, dimensions: Iterable[str]) -> None:
        self._name, key = shown(str(reference)), reference.key
        wanted = list(map(plain_key, dimensions))
        # A routine's own `resumen` may have a row for each method: then its headline is meant.
        for is_headline in (False, True):
            every = (
                _rows(o, reference.table, key, is_headline=is_headline) for o in results.outcomes
            )
            if rows := [row for each in every for row in each if key in row]:
                self._index(rows, key, wanted)
                if any(len(values) == 1 for values in self._values.values()):
                    return
        raise self._several()

    def _index(self, rows: Sequence[Row], key: str, wanted: Sequence[str]) -> None:
        columns = rows[0].keys()
        self._shared = [dimension for dimension in wanted if dimension in columns]
        has_area = _AREA in columns and _AREA not in wanted
        self._in_area = [each for each in wanted if has_area and each not in columns]
        self._values: dict[object, set[Any]] = {}
        for row in rows:
            labels = [row.get(each) for each in [*self._shared, *[_AREA] * bool(self._in_area)]]
            area = tuple(gist(f"{v:.15g}" if isinstance(v, float) else str(v)) for v in labels)
            self._values.setdefault(area, set()).add(row[key])

    def _several(self) -> InputError:
        text = (
            "{name} no es una sola cifra por área: cambia de una fila a otra, o ese paso tiene "
            "otras áreas. Use una cifra suelta, como las de la tabla resumen, y el mismo por."
        )
        return refusal("varias-cifras", text, name=self._name)

    def of(self, labels: Labels) -> Any:
        words = comparable(labels)
        area = [words[dimension] for dimension in self._shared]
        area += [sum((words[each] for each in self._in_area), ())] * bool(self._in_area)
        values = self._values.get(tuple(area), {None})
        if len(values) > 1:
            raise self._several()
        if None in values:
            text = "{name} no tiene valor para esta área; revise las áreas de ese paso."
            raise refusal("area-sin-cifra", text, name=self._name)
        return next(iter(values))
