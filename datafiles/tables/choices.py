"""What a user may say about a table, by flags, by arguments or in the dialog."""

import re
from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from datafiles.tables.words import numbers
from datafiles.tables.words.matching import assignment, gist, quoted
from datafiles.tables.words.numbers import DECIMAL_MARKS, Mark
from routines.core.messages import Remedy
from routines.core.options import plain_key
from routines.core.problems import refusal
from routines.core.text import fold, shown

AGE = "edad"
EVERY = "todo"
_MEND_SCALE = Remedy("corregir-escala", "Corrija --escala {name}.", "Corrija scale['{name}'].", "")


class Hints(NamedTuple):
    """What the user has said of the columns, each by its heading or its number."""

    dimensions: tuple[str, ...] = ()
    figures: tuple[str, ...] = ()
    age: str = ""


class Choices(NamedTuple):
    where: Sequence[tuple[str, str]] = ()
    by: Sequence[str] = ()
    summed: Sequence[str] = ()
    sheet: str | None = None
    columns: Mapping[str, str] = {}
    """A heading or a number for a key; empty to leave the key out."""
    mark: Mark | None = None
    joined: Mapping[str, Path] = {}
    """The table that a key comes from, if it is another."""
    scales: Mapping[str, float] = {}
    grouped: Mapping[str, int | Path] = {}
    """For a dimension, how many characters of its codes make a group, or a table of the groups."""
    parameters: Path | None = None
    """A table of options for each area."""

    @property
    def files(self) -> list[Path]:
        """Every table that the choices name."""
        groups = [rule for rule in self.grouped.values() if isinstance(rule, Path)]
        return [*self.joined.values(), *groups, *filter(None, [self.parameters])]

    def with_files(self, found: Callable[[Path], Path]) -> "Choices":
        """With each of `files` where `found` says that it is."""
        return self._replace(
            joined={key: found(path) for key, path in self.joined.items()},
            grouped={n: found(r) if isinstance(r, Path) else r for n, r in self.grouped.items()},
            parameters=self.parameters and found(self.parameters),
        )

    @property
    def dimensions(self) -> list[str]:
        return [*(name for name, _ in self.where), *self.by, *self.summed, *self.grouped]

    @property
    def sifted(self) -> list[tuple[str, str]]:
        """Those of `where` by which rows may be dropped as they are read."""
        # A value may be a group's, and years that are added up may meet a census of another.
        late = set(map(gist, [*self.grouped, *(self.summed if self.joined else ())]))
        return [(name, value) for name, value in self.where if gist(name) not in late]

    @property
    def hints(self) -> Hints:
        figures = [heading for key, heading in self.columns.items() if heading and key != AGE]
        return Hints(tuple(self.dimensions), tuple(figures), self.columns.get(AGE, ""))

    def only_for_tables(self) -> list[tuple[str, str]]:
        """The flag and the API's argument of each choice made that a data file cannot take."""
        names = {
            ("--por", "by"): self.by,
            ("--con", "with_tables"): self.joined,
            ("--escala", "scale"): self.scales,
            ("--donde", "where"): self.where,
            ("--sumar", "sum_over"): self.summed,
            ("--agrupar", "group"): self.grouped,
            ("--parametros", "parameters"): self.parameters,
        }
        return [name for name, chosen in names.items() if chosen]

    def flags(self) -> list[str]:
        """As they are typed after `pandem procesar`."""
        marks = [name for name, mark in DECIMAL_MARKS.items() if mark == self.mark]
        return [
            *([f"--hoja {assignment(self.sheet)}"] if self.sheet else []),
            *(f"--columna {quoted(f'{key}={name}')}" for key, name in self.columns.items()),
            *(f"--decimal {name}" for name in marks),
            *(f"--con {quoted(f'{key}={path}')}" for key, path in self.joined.items()),
            *(f"--escala {key}={factor:.12g}" for key, factor in self.scales.items()),
            *(f"--donde {assignment(name, value)}" for name, value in self.where),
            *(f"--agrupar {quoted(f'{name}={rule}')}" for name, rule in self.grouped.items()),
            *(f"--sumar {assignment(name)}" for name in self.summed),
            *(f"--por {assignment(name)}" for name in self.by),
            *([f"--parametros {quoted(str(self.parameters))}"] if self.parameters else []),
        ]


def choices_of(
    *,
    where: Sequence[tuple[str, object]] = (),
    by: Sequence[str] = (),
    summed: Sequence[str] = (),
    sheet: str | None = None,
    columns: Mapping[str, object] | None = None,
    decimal: str | None = None,
    joined: Mapping[str, str | PathLike[str]] | None = None,
    scales: Mapping[str, object] | None = None,
    grouped: Mapping[str, object] | None = None,
    parameters: str | PathLike[str] | None = None,
) -> Choices:
    """From what was typed, or given to the Python API."""
    return Choices(
        [(name, str(numbers.tidy(value))) for name, value in where],
        [by] if isinstance(by, str) else list(by),
        [summed] if isinstance(summed, str) else list(summed),
        sheet,
        {plain_key(key): str(name) for key, name in (columns or {}).items()},
        None if decimal is None else decimal_mark(decimal),
        {plain_key(key): Path(path) for key, path in (joined or {}).items()},
        {plain_key(key): _factor(key, value) for key, value in (scales or {}).items()},
        {name: _grouping(name, rule) for name, rule in (grouped or {}).items()},
        None if parameters is None else Path(parameters),
    )


def _grouping(name: str, rule: object) -> int | Path:
    text = str(numbers.tidy(rule)).strip()
    if re.fullmatch(r"0*[1-9][0-9]?", text):
        return int(text)
    if isinstance(rule, PathLike) or (isinstance(rule, str) and re.search(r"[^\d.,+-]", text)):
        return Path(rule)
    raise refusal(
        "agrupacion-invalida",
        "{value} no sirve para agrupar {name}; indique cuántos caracteres del código forman el "
        "grupo, como 2, o una tabla de dos columnas.",
        value=shown(rule),
        name=shown(name),
    )


def decimal_mark(name: str) -> Mark:
    if fold(name) not in DECIMAL_MARKS:
        raise refusal(
            "decimal-invalido",
            "decimal: {name} no es una opción; elija punto o coma.",
            name=shown(name),
        )
    return DECIMAL_MARKS[fold(name)]


def scale_factor(value: object) -> float | None:
    """As in --opcion, a lone point or comma is the decimal mark: 1.045 adds 4.5%."""
    text = str(value)
    if isinstance(value, str) and re.fullmatch(r"\s*10{0,2}[.,]000\s*", text):
        return None  # a thousand may well be meant
    factor = numbers.parse(text, "," if "," in text else ".")
    return factor if factor is not None and 1e-9 <= factor <= 1e9 else None


def _factor(key: str, value: object) -> float:
    if (factor := scale_factor(value)) is None:
        raise refusal(
            "escala-invalida",
            "{value} no sirve; escriba un número positivo y sin separador "
            "de miles, como 1000 o 0.001.",
            _MEND_SCALE(name=key),
            value=shown(value),
        )
    return factor
