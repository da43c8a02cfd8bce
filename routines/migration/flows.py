"""The flows between areas that a long or a square table holds."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from routines.core.area_tables import SEXES, Floats, Rows
from routines.core.options import plain_key
from routines.core.problems import InputError, problem
from routines.core.remedies import CHOOSE_VALUE, give_option
from routines.core.text import fold, shown

MOST_AREAS = 6000
_TOTAL = re.compile(r"(\d+\W+)?((sub)?total(es)?\b.*|amb[oa]s\b.*|todas|todos|nacional)")
_ADDED = re.compile(r"edad|sexo|^(age|sex|idade)")
_COUNTS = ("personas", "poblacion", "migrantes", "casos", "total")
_NOT_AREAS = ("ano", "anio", "sexo", "edad", "codigo", "clave")
_ZEROS = ("", "-", "–", "—")


class Flows(NamedTuple):
    origins: list[str]
    """The destinations in their order, and then any others."""
    destinations: list[str]
    people: Floats
    """By origin and destination."""
    wrong_totals: list[str]
    """Where a total of the table is not the sum of its parts."""


class _Cell(NamedTuple):
    origin: str
    destination: str
    people: float


def _refused(code: str, text: str, remedy: Any = None, /, **values: Any) -> InputError:
    return InputError(problem(("matriz",), code, text, remedy, **values))


def _is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(label)))


def _line(rows: Rows, row: int) -> int:
    return rows.lines[row] if rows.lines else row + 2


def _count(rows: Rows, row: int, column: int) -> float:
    number, typed = rows.numbers[row][column], rows.cells[row][column].strip()
    if number is None and typed in _ZEROS:
        return 0
    if number is None or not 0 <= number <= 1e15:
        text = (
            "en la fila {line}, la columna {column} tiene {value}; escriba un número de personas, "
            "de cero en adelante."
        )
        said = {"column": shown(rows.headings[column]), "value": shown(typed)}
        raise _refused("cifra-invalida", text, line=_line(rows, row), **said)
    return number


def _twice(name: str) -> InputError:
    return _refused("area-repetida", "{name} aparece dos veces; deje una sola.", name=name)


def _added_columns(rows: Rows, ends: Sequence[int], counts: Sequence[int]) -> list[int]:
    """Those of age and sex. Any other must follow from the origin and the destination."""
    added = []
    for column, heading in enumerate(rows.headings):
        if column in (*ends, *counts) or plain_key(heading) in (*_COUNTS, *SEXES):
            continue
        pairs = {(row[ends[0]], row[ends[1]]) for row in rows.cells}
        if _ADDED.search(plain_key(heading)):
            added.append(column)
        elif len({(row[ends[0]], row[ends[1]], row[column]) for row in rows.cells}) > len(pairs):
            text = "la columna {name} tiene varios valores, y solo se suman las edades y los sexos."
            raise _refused("varios-valores", text, CHOOSE_VALUE, name=shown(heading))
    return added


def _long(rows: Rows, origin: int, destination: int, wrong: list[str]) -> Iterator[_Cell]:
    counts = [n for n in [rows.column(*_COUNTS)] if n is not None]
    counts = counts or [n for n in map(rows.column, SEXES) if n is not None]
    if not counts:
        raise _refused("falta-columna", "falta la columna «personas»; ponga ese encabezado.")
    added = _added_columns(rows, (origin, destination), counts)
    pairs: dict[tuple[str, str], dict[tuple[str, ...], float]] = {}
    for n, row in enumerate(rows.cells):
        if not (row[origin].strip() and row[destination].strip()):
            if any(rows.numbers[n][column] for column in counts):
                text = "en la fila {line} falta el origen o el destino; escríbalo."
                raise _refused("falta-area", text, line=_line(rows, n))
            continue
        parts = pairs.setdefault((row[origin], row[destination]), {})
        if (part := tuple(row[column] for column in added)) in parts:
            raise _twice(f"{shown(row[origin])} > {shown(row[destination])}")
        parts[part] = sum(_count(rows, n, column) for column in counts)
    for (start, end), parts in pairs.items():
        people, agrees = _added_up(parts, len(added))
        if not agrees:
            wrong.append(f"{start} > {end}")
        yield _Cell(start, end, people)


def _added_up(parts: dict[tuple[str, ...], float], dimensions: int) -> tuple[float, bool]:
    """The sum of a flow's finest ages and sexes, and whether any total of them all agrees."""
    depth = {part: sum(map(_is_total, part)) for part in parts}
    sums = [sum(parts[p] for p in parts if depth[p] == d) for d in sorted({*depth.values()})]
    return sums[0], max(depth.values()) < dimensions or abs(sums[-1] - sums[0]) <= len(parts) / 2


def _columns_of_people(rows: Rows, names: int) -> Iterator[int]:
    """An area's is always one. Others before the names are codes, and those of text are notes."""
    down = {fold(row[names]) for row in rows.cells} - {""}
    for n, heading in enumerate(rows.headings):
        is_other = n > names and heading.strip() and plain_key(heading) not in _NOT_AREAS
        if n != names and (fold(heading) in down or (is_other and any(r[n] for r in rows.numbers))):
            yield n


def _square(rows: Rows, down: str | None) -> Iterator[_Cell]:
    across = {fold(heading) for heading in rows.headings if not _is_total(heading)} - {""}
    shared = [len(across & set(map(fold, column))) for column in zip(*rows.cells, strict=True)]
    if max(shared, default=0) < 2:
        text = (
            "la tabla no es una matriz; déle las columnas origen, destino y personas, o los mismos "
            "nombres de áreas en las filas y en las columnas."
        )
        raise _refused("no-es-matriz", text)
    if down is None:
        text = "una matriz cuadrada no dice si sus filas son el «origen» o el «destino»."
        raise InputError(problem(("filas",), "faltan-filas", text, give_option("filas")))
    names = shared.index(max(shared))
    columns = list(_columns_of_people(rows, names))
    for n, row in enumerate(rows.cells):
        if fold(row[names]) not in across and not any(row[c].strip() for c in columns):
            continue  # a note under the table
        if not row[names].strip():
            text = "en la fila {line} falta el nombre del área; escríbalo."
            raise _refused("falta-area", text, line=_line(rows, n))
        for column in columns:
            ends = (row[names], rows.headings[column])[:: 1 if down == "origen" else -1]
            if row[column].strip() or not any(map(_is_total, ends)):
                yield _Cell(ends[0], ends[1], _count(rows, n, column))


def _spellings(labels: Sequence[str]) -> dict[str, str]:
    """Each label's first spelling, by its plain one. Totals are left out."""
    found: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        if not _is_total(label):
            found.setdefault(fold(label), label.strip())
    return found


def _wrong_totals(totals: Sequence[_Cell], people: Floats, places: dict[str, int]) -> Iterator[str]:
    """Rounded parts may each be half a person off."""
    for origin, destination, total in totals:
        if not _is_total(origin):
            name, parts = origin, people[places[fold(origin)]]
        elif not _is_total(destination):
            name, parts = destination, people[:, places[fold(destination)]]
        else:
            name, parts = origin, people
        if abs(parts.sum() - total) > parts.size / 2:
            yield name


def _check_no_sum(people: Floats, destinations: Sequence[str]) -> None:
    """The country, under its own name, would count everyone twice."""
    arrivals = people.sum(axis=1)
    for n, name in enumerate(destinations if destinations[2:] else ()):
        if np.count_nonzero(arrivals) > 2 and np.allclose(2 * people[:, n], arrivals, rtol=1e-4):
            text = "{name} es la suma de las demás áreas; quítela, o llámela «Total»."
            raise _refused("area-total", text, name=shown(name))


def flows_of(rows: Rows, down: str | None) -> Flows:
    """`down` says what the rows of a square table are."""
    origin, destination, wrong = rows.column("origen"), rows.column("destino"), list[str]()
    if origin is None or destination is None:
        cells = list(_square(rows, down))
    else:
        cells = list(_long(rows, origin, destination, wrong))
    areas = _spellings([cell.destination for cell in cells])
    origins = areas | {
        k: v for k, v in _spellings([c.origin for c in cells]).items() if k not in areas
    }
    if not (len(areas) >= 2 and len(origins) <= MOST_AREAS):
        text = "hacen falta de 2 a {most} áreas, y la tabla tiene {count}."
        count = len(areas) if len(areas) < 2 else len(origins)
        raise _refused("numero-de-areas", text, most=MOST_AREAS, count=count)
    places, totals = {name: n for n, name in enumerate(origins)}, []
    people = np.full((len(origins), len(areas)), np.nan)
    for cell in cells:
        start, end = places.get(fold(cell.origin)), places.get(fold(cell.destination))
        if start is None or end is None:
            totals.append(cell)
        elif np.isnan(people[start, end]):
            people[start, end] = cell.people
        else:
            raise _twice(f"{shown(cell.origin)} > {shown(cell.destination)}")
    people = np.nan_to_num(people, copy=False)
    _check_no_sum(people, list(areas.values()))
    wrong += dict.fromkeys(_wrong_totals(totals, people, places))
    return Flows(list(origins.values()), list(areas.values()), people, wrong)
