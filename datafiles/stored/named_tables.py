"""Reads the tables that a document's keys name, for a routine that takes many areas at once."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from datafiles.stored.held import Labelled
from datafiles.tables import formats
from datafiles.tables.choices import Choices
from datafiles.tables.extract.plain_rows import read_rows, with_values
from datafiles.tables.extract.populations import PopulationReader, Wanted
from datafiles.tables.extract.result_sheets import POPULATION_TABLES, ResultSheet
from datafiles.tables.series.axes import listed
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import numbers
from datafiles.tables.words.matching import gist
from routines.core.area_tables import (
    RESULT_EXTENSIONS,
    Holds,
    NamesTables,
    Population,
    Rows,
    TableName,
    named,
    table_keys,
)
from routines.core.language import _
from routines.core.messages import Keys, Message, code_of
from routines.core.options import plain_key
from routines.core.problems import Document, InputError, KeyPath, placed, problem, refusal
from routines.core.report import Report
from routines.core.text import series, shown

_WHERE, _AREA, _PARENT = "donde", "area", "superior"


class LinkedFile(Protocol):
    @property
    def path(self) -> Path: ...
    @property
    def extension(self) -> str: ...
    @property
    def results(self) -> Labelled: ...
    @property
    def is_data_file(self) -> bool: ...
    def report(self) -> Report: ...


class Folder(Protocol):
    """What is needed of `links`, which imports this module."""

    @property
    def warnings(self) -> list[str] | None: ...
    def open(self, where: KeyPath, name: object) -> AbstractContextManager[LinkedFile]: ...


def _text(value: object) -> str:
    """Any other value is left for the Input to refuse."""
    return str(numbers.tidy(value)).strip() if isinstance(value, str | int | float) else ""


def _pairs(section: object) -> list[tuple[str, str]]:
    items = section.items() if isinstance(section, dict) else ()
    return [(name, _text(v)) for name, of in items for v in (of if isinstance(of, list) else [of])]


def _sheets(file: LinkedFile, holds: Holds) -> Sequence[formats.Sheet]:
    tables = file.results
    if file.is_data_file:
        if holds.kind == "rows":
            raise refusal("no-es-tabla", "es un archivo de datos, y aquí va una tabla.")
        if file.extension not in RESULT_EXTENSIONS:
            kinds = series((f".{extension}" for extension in RESULT_EXTENSIONS), "o")
            text = "no da una población; use una tabla, o un archivo {kinds}."
            raise refusal("no-es-poblacion", text, kinds=kinds)
        tables = [({}, table) for table in file.report().tables if table.use in ("all", "export")]
    for key in POPULATION_TABLES if holds.kind != "rows" else ():
        if found := [(labels, table) for labels, table in tables if table.key == key]:
            return [ResultSheet(found)]
    return formats.read(file.path)


class _Spelling:
    """Labels as the first table wrote them, whatever another's case, accents or lost zeros."""

    def __init__(self) -> None:
        self._known: dict[str, None] = {}

    def of(self, labels: Iterable[str]) -> dict[str, str]:
        """Only for those that change. Two labels of one table stay two."""
        distinct = dict.fromkeys(labels)
        if not (new := [label for label in distinct if label not in self._known]):
            return {}
        alike: dict[tuple[str, ...], list[str]] = {}
        for known in self._known:
            if known not in distinct:
                alike.setdefault(gist(known), []).append(known)
        changed = {}
        for label in new if alike else ():
            if len(found := alike.pop(gist(label), [])) == 1:
                changed[label] = found[0]
        self._known |= dict.fromkeys(label for label in new if label not in changed)
        return changed

    def of_population(self, population: Population) -> Population:
        censuses = population.by_year
        new = self.of(label for c in censuses.values() for label in (*c.areas, *c.parents))
        by_year = {
            year: replace(
                census,
                areas=[new.get(label, label) for label in census.areas],
                parents=[new.get(label, label) for label in census.parents],
            )
            for year, census in censuses.items()
        }
        return Population(by_year)

    def of_rows(self, rows: Rows) -> Rows:
        new = self.of(cell for row in rows.cells for cell in row)
        return rows._replace(cells=[[new.get(cell, cell) for cell in row] for row in rows.cells])


class NamedTables:
    def __init__(
        self, model: type[NamesTables], document: Document, folder: Folder, choices: Choices
    ) -> None:
        """`choices` are those of the main table."""
        self._model, self._document, self._folder, self._choices = model, document, folder, choices
        self._where = _pairs(document.get(_WHERE))
        self._area, parent = _text(document.get(_AREA)), _text(document.get(_PARENT))
        is_length = parent.isdecimal() and 0 < len(parent) < 3 and int(parent) > 0
        self._parent = int(parent) if is_length else parent
        self._spelling = _Spelling()
        self._found: set[str] = set()
        self._dimensions: dict[str, None] = {}
        self.account: list[str] = []

    def embed(self) -> list[str]:
        """Gives each name its content, reading each table once. Returns the account."""
        document, read = self._document, dict[object, TableName]()
        keys = {k: holds for k, holds in table_keys(self._model).items() if k in document}
        for key in sorted(
            keys, key=lambda k: (k != self._model.MAIN_TABLE, keys[k].kind == "rows")
        ):
            name, holds = document[key], keys[key]
            if name is None or name == "" or isinstance(name, TableName):
                continue
            with self._folder.open((key,), name) as file:
                if (file.path, holds) not in read:
                    read[file.path, holds] = named(self._content(key, file, holds), name)
            document[key] = named(read[file.path, holds].content, name)
        if read:
            self._check_names()
        return self.account

    def _content(self, key: str, file: LinkedFile, holds: Holds) -> Population | Rows:
        choices, notes = self._choices, list[str]()
        if key != self._model.MAIN_TABLE:
            choices = Choices(summed=choices.summed, mark=choices.mark)
        choices, sheets = choices._replace(where=self._where, joined={}), _sheets(file, holds)
        if is_result := any(isinstance(sheet, ResultSheet) for sheet in sheets):
            choices = choices._replace(sheet=None)
        content: Population | Rows
        if holds.kind == "rows":
            content = self._filtered(read_rows(sheets, holds.columns, choices, notes))
            content = self._spelling.of_rows(content) if holds.columns else content
            account = [_("Filas leídas: {count}.").format(count=len(content.cells))]
        else:
            reader = PopulationReader(
                Book(sheets), Wanted(holds, choices, self._area, self._parent)
            )
            self._found |= reader.dimensions
            self._dimensions |= dict.fromkeys(reader.names)
            if holds.kind == "areas":
                self._check_parent(reader)
            content = self._spelling.of_population(reader.population())
            notes, account = reader.notes, reader.account
            if is_result:
                account = [line for line in account if code_of(line) not in ("", "lectura")]
        name = shown(file.path.name)
        self.account.append(
            Message("otra-tabla", "Se tomó {name} de {file}.", name=Keys(key), file=name)
        )
        self.account += [placed(name, line) for line in account]
        if self._folder.warnings is not None:
            where = _("En {file}").format(file=name)
            self._folder.warnings.extend(placed(where, note) for note in notes)
        return content

    def _filtered(self, rows: Rows) -> Rows:
        self._dimensions |= dict.fromkeys(rows.headings[:4])
        for name in dict.fromkeys(name for name, _value in self._where):
            if (column := rows.column(plain_key(name))) is not None:
                self._found.add(name)
                rows = with_values(rows, column, [v for n, v in self._where if n == name])
        return rows

    def _check_parent(self, reader: PopulationReader) -> None:
        if self._parent and isinstance(self._parent, str) and self._parent not in reader.dimensions:
            text = "no trae la columna {name}, que pide {key:superior}; las suyas son {known}."
            said = {"name": shown(self._parent), "known": listed(reader.names)}
            raise refusal("dimension-desconocida", text, **said)

    def _check_names(self) -> None:
        """A name that no table has would otherwise do nothing, in silence."""
        asked = [(_WHERE, name) for name, _value in self._where] + [(_AREA, self._area)]
        for key, name in asked + [("", name) for name in self._choices.summed]:
            if name and name not in self._found:
                text = "ninguna tabla tiene una columna o dimensión {name}; tienen {known}."
                said = {"name": shown(name), "known": listed([*self._dimensions])}
                path = (key,) if key else ()
                raise InputError(problem(path, "dimension-desconocida", text, **said))
