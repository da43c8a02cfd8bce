"""Options that differ by area, from a user's table with a row for each."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from datafiles.stored.documents import parse_options
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.reader import Area, Reader
from datafiles.tables.formats import clean
from datafiles.tables.series.axes import listed, values_of
from datafiles.tables.shapes.lookups import AreaIndex, Lookup, read_lookup
from datafiles.tables.words import numbers
from datafiles.tables.words.matching import nearest
from routines.core.inputs import RoutineInput
from routines.core.messages import Keys, Message, Remedy
from routines.core.options import plain_key
from routines.core.problems import Document, InputError, placed_error, refusal
from routines.core.remedies import STATE_DECIMAL, give_option
from routines.core.text import series, shown
from routines.core.validation import section_at

_NOT_OPTIONS = ("formato", "rutina", "datos")
_FOR_ALL = "metodo"
_GO_BY = Remedy(
    "separar-por",
    "Calcule cada uno con --por, o elija uno con --donde.",
    "Calcule cada uno con by, o elija uno con where.",
    "Calcule cada uno por separado, o elija uno.",
)


class Parameters:
    """Called with an area's labels, gives its options. Every area is checked when it is made."""

    def __init__(self, path: Path, model: type[RoutineInput], reader: Reader) -> None:
        self._file, self._model, self._reader = path.name, model, reader
        self._keys: dict[int, str] = {}
        self._positions: dict[int, int] = {}
        try:
            table = read_lookup(path, lambda heading: self._position(heading) is not None)
            self._sort_headings(table.headings)
            self._options = self._of_each_area(table)
        except InputError as error:
            raise placed_error(self._file, error) from None

    def __call__(self, labels: dict[str, str]) -> Document:
        return self._options.get(tuple(labels.values()), {})

    def tell(self, labels: dict[str, str], extract: Extract, common: Document) -> None:
        """Adds them to the account. A blank is warned of, unless `common` has that option."""
        options, file = self(labels), shown(self._file)
        for key in self._keys.values():
            if key in options:
                text, value = "Se tomó de {file} {name} = {value}.", shown(options[key])
                said = Message("dato-del-area", text, file=file, name=Keys(key), value=value)
                extract.account.append(said)
            elif key not in map(plain_key, common):
                text = "En {file}, la celda de {name} está vacía, y se calculó sin ese dato."
                extract.notes.append(
                    Message("dato-del-area-vacio", text, file=file, name=Keys(key))
                )

    def _position(self, heading: str) -> int | None:
        try:
            return self._reader.selection.position(heading)
        except InputError:
            return None

    def _sort_headings(self, headings: Sequence[str]) -> None:
        for column, heading in enumerate(headings):
            if (position := self._position(heading)) is not None:
                self._positions[column] = position
            elif (key := self._key(heading)) in self._keys.values():
                text = "la columna {name} está repetida; deje una sola."
                raise refusal("columna-repetida", text, name=shown(heading))
            else:
                self._keys[column] = key
        if not self._positions:
            text = "ninguna columna dice de qué área es cada fila; agregue una: {names}."
            raise refusal(
                "parametros-sin-area", text, names=series(self._dimensions(), "o") or "area"
            )
        if not self._keys:
            text = "solo trae {names}; agregue una columna para cada opción de la rutina."
            raise refusal("parametros-sin-opciones", text, names=listed(headings))

    def _dimensions(self) -> list[str]:
        return self._reader.selection.names

    def _key(self, heading: str) -> str:
        key = plain_key(heading)
        *path, last = key.split(".")
        section = section_at(self._model, tuple(path))
        known = [k for k in (section.model_fields if section else ()) if k not in _NOT_OPTIONS]
        if key == _FOR_ALL and last in known:
            text = "{name} es uno solo para todas las áreas; quite su columna."
            raise refusal("metodo-por-area", text, give_option(key), name=Keys(key))
        if last in known and key.partition(".")[0] not in _NOT_OPTIONS:
            return key
        names = [*self._dimensions(), *(".".join([*path, k]) for k in known)]
        text = "la columna {name} no es una dimensión de la tabla ni una opción de la rutina. "
        if near := nearest(key, names):
            raise refusal(
                "parametro-desconocido",
                text + "¿Quiso decir {near}?",
                name=shown(heading),
                near=shown(near),
            )
        raise refusal(
            "parametro-desconocido",
            text + "Quítela, o use {names}.",
            name=shown(heading),
            names=series(names, "o"),
        )

    def _of_each_area(self, table: Lookup) -> dict[tuple[str, ...], Document]:
        cells = [row[column] for row in table.rows.values() for column in self._keys]
        marks = numbers.marks_in(numbers.as_lines(cells))
        index = AreaIndex(
            (line, [clean(row[n]) for n in self._positions], [row[n] for n in self._keys])
            for line, row in table.rows.items()
        )
        found, labels_of = {}, {}
        for area in self._reader.areas:
            if (labels := self._labels(area)) is not None:
                labels_of[tuple(area.labels.values())] = labels
        rows = {labels: index.find(labels) for labels in labels_of.values()}
        if missing := [labels for labels, row in rows.items() if row is None]:
            raise index.lacking(missing, rows)
        for name, labels in labels_of.items():
            found[name] = {
                key: self._value(cell, key, labels, marks, table.separator)
                for key, cell in zip(self._keys.values(), rows[labels] or (), strict=True)
                if clean(cell)
            }
        return found

    def _labels(self, area: Area) -> tuple[str, ...] | None:
        """In the dimensions that the table names. None if the area is to fail in its turn."""
        selection, every = self._reader.selection, area.series
        if any(values_of(every, position)[1:] for position in self._positions.values()):
            try:
                every = [
                    one for column in selection.settle(every).fields.values() for one in column
                ]
            except InputError:
                return None
        labels = []
        for position in self._positions.values():
            if len(values := values_of(every, position)) > 1:
                text = "da opciones por {name}, pero un mismo cálculo reúne {values}."
                said = {"name": shown(selection.axes[position].name), "values": listed(values)}
                raise refusal("parametros-mas-finos", text, _GO_BY, **said)
            labels.append(values[0] if values else "")
        return tuple(labels)

    def _value(
        self, cell: Any, key: str, labels: Sequence[str], marks: set[numbers.Mark], separator: str
    ) -> Any:
        if not isinstance(cell, str):
            return numbers.tidy(float(cell))
        text = clean(cell)
        if found := numbers.AMBIGUOUS.fullmatch(text):
            # Where commas part the cells the point is decimal; where semicolons do, the comma.
            usual = {(",", "."): ".", (";", ","): ","}.get((separator, found[1]))
            mark: Any = next(iter(marks)) if len(marks) == 1 else self._reader.choices.mark or usual
            if not mark:
                words = (
                    "{name} de {area}: {cell} es ambiguo, pues puede llevar decimales o separador "
                    "de miles."
                )
                said = {"name": Keys(key), "area": shown(" ".join(labels)), "cell": shown(text)}
                raise refusal("numero-ambiguo", words, STATE_DECIMAL, **said)
            return numbers.tidy(numbers.parse(text, mark))
        if (number := numbers.parse(text)) is not None:
            return numbers.tidy(number)
        return next(iter(parse_options([f"{key}={text}"]).values()))
