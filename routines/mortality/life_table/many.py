"""The life tables of many areas at once, by the same model as one."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routines.core.language import _
from routines.core.methods import ADVICE
from routines.core.problems import Document, InputError, placed, refusal
from routines.core.validation import validate
from routines.models.by_age import split
from routines.models.coefficients import Floats
from routines.models.expectancy import standard_errors
from routines.mortality.life_table import present
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.computation import compute
from routines.mortality.life_table.figures import figures_of, limits_of
from routines.mortality.life_table.inputs import GROWTH_AGES, HIGHEST_RATE, Input
from routines.mortality.life_table.observed import Observed, merged, with_first_year

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]
_LARGEST_COUNT = 1e15
_ARGUMENTS = {"poblacion": "population", "defunciones": "deaths"}
_BLOCK, FEWEST_TOGETHER = 4096, 12
"""Areas at a time: more spill from the processor's cache, and fewer are quicker one by one."""


class Stack(NamedTuple):
    """The data of many areas, each an array of areas by ages: rates, or people and deaths."""

    ages: list[int]
    mx: Floats | None = None
    poblacion: Floats | None = None
    defunciones: Floats | None = None

    @property
    def columns(self) -> dict[str, Floats]:
        return {k: v for k, v in zip(self._fields[1:], self[1:], strict=True) if v is not None}

    def of(self, rows: Any) -> "Stack":
        return Stack(self.ages, **{key: values[rows] for key, values in self.columns.items()})

    def datos(self, row: int) -> Document:
        return {"edad": self.ages} | {k: values[row].tolist() for k, values in self.columns.items()}

    def is_valid(self) -> Mask:
        """Of each area, whether its figures pass the rules of `Input` for today's method."""
        if self.mx is not None:
            return ((self.mx >= 0) & (self.mx <= HIGHEST_RATE)).all(1) & (self.mx[:, -1] > 0)
        valid = [
            ((v >= 0) & (v <= _LARGEST_COUNT)).all(1) & v.any(1) for v in self.columns.values()
        ]
        return np.asarray(valid[0] & valid[1])


def present_tables(data: Input, stack: Stack, ages: list[int]) -> Built:
    """With the options of `data`, of areas whose groups join into the same `ages`."""
    factor, people = data.factor_correccion or 1, []
    if stack.mx is not None:
        found = Observed(ages, split(stack.mx * factor), None, [])
    else:
        assert stack.poblacion is not None and stack.defunciones is not None
        exposure = stack.poblacion * ((data.anios_defunciones or 1) / factor)
        deaths, people = stack.defunciones, split(stack.poblacion)
        if ages != stack.ages:
            starts = [stack.ages.index(age) for age in ages]
            exposure, deaths = (np.add.reduceat(v, starts, axis=-1) for v in (exposure, deaths))
        found = Observed(ages, split(deaths / exposure), split(deaths), [])
    found = with_first_year(data, data.modelo, found)
    table, growing = present.table_of(data, found.ages, found.rates), None
    if not np.all(table.survivors.T[-1] > present.FEWEST_SURVIVORS):
        raise present.nobody_arrives()
    errors = standard_errors(table, found.deaths) if found.deaths else None
    if found.deaths and ages[-1] in GROWTH_AGES:
        table, growing = present.grown(table, found.rates[-1], stack.ages, people)
    return Built(data.modelo, table, None, None, errors, growing=growing)


def columns_of(built: Built) -> dict[str, Floats]:
    """The routine's columns, but for `edad` and `n`."""
    columns = figures_of(built.table)
    if built.growing:
        columns["mx"].T[-1] = built.growing.open_rate
    if built.ex_se is not None:
        low, high = limits_of(columns["ex"], built.ex_margin)
        columns |= {"ex_ee": built.ex_se, "ex_inferior": low, "ex_superior": high}
    return columns


def alike(stack: Stack) -> Iterator[tuple[list[int], Rows]]:
    """The ages that are left once empty groups are joined, and the areas that have them."""
    people, deaths = stack.poblacion, stack.defunciones
    if people is None or deaths is None:
        yield stack.ages, np.arange(len(stack.columns["mx"]))
        return
    is_whole = people.all(1) & (deaths[:, -1] > 0)
    yield stack.ages, np.flatnonzero(is_whole)
    rest = np.flatnonzero(~is_whole)
    has_deaths_left = np.logical_or.accumulate(deaths[rest, ::-1] > 0, axis=1)
    patterns = np.packbits(np.hstack([people[rest] > 0, has_deaths_left]), axis=1)
    groups: dict[bytes, list[int]] = {}
    for row, pattern in zip(rest.tolist(), patterns, strict=True):
        groups.setdefault(pattern.tobytes(), []).append(row)
    for rows in groups.values():
        first = merged(stack.ages, people[rows[0]].tolist(), deaths[rows[0]].tolist())
        yield first.ages, np.array(rows)


def blocks(rows: Rows) -> Sequence[Any]:
    """Indexes into a Stack: a single row gives one table."""
    if len(rows) < FEWEST_TOGETHER:
        return list(rows.tolist())
    parts = [rows[start : start + _BLOCK] for start in range(0, len(rows), _BLOCK)]
    return [slice(p[0], p[-1] + 1) if p[-1] - p[0] == len(p) - 1 else p for p in parts]


def life_tables(
    ages: ArrayLike,
    *,
    sex: str = "ambos",
    mx: ArrayLike | None = None,
    population: ArrayLike | None = None,
    deaths: ArrayLike | None = None,
) -> dict[str, Floats]:
    """The life tables of many areas, as `metodo = "actual"` gives them, without its warnings.

    Give `mx`, or `population` and `deaths`, with a row for each area and a column for each of
    `ages`. The result maps the routine's column keys to arrays of areas by ages. A first group
    0-4 is split in two, and an age that an area's table joins to the one before holds NaN.
    """
    stack = _stack_of(ages, {"mx": mx, "population": population, "deaths": deaths})
    is_valid = stack.is_valid()
    options = ADVICE | {"sexo": sex}
    ones = {key: [0.01] * len(stack.ages) for key in stack.columns}
    data = validate(Input, options | {"datos": {"edad": stack.ages, **ones}})
    stack = stack._replace(ages=data.datos.edad)
    with np.errstate(all="ignore"):
        _refuse_first(stack, options, np.flatnonzero(~is_valid))
        try:
            return _filled(data, stack, len(is_valid))
        except InputError:
            _refuse_first(stack, options, _first_refused(data, stack, len(is_valid)))
            raise


def _filled(data: Input, stack: Stack, count: int) -> dict[str, Floats]:
    every = [0, 1, *stack.ages[1:]] if stack.ages[:2] == [0, 5] else stack.ages
    by_age: dict[str, Floats] = {}
    for ages, rows in alike(stack):
        for block in blocks(rows):
            built = present_tables(data, stack.of(block), ages)
            kept = list(built.table.ages)
            widths = np.append(np.diff(kept), np.nan)
            for key, values in ({"n": widths} | columns_of(built)).items():
                if key not in by_age:
                    by_age[key] = np.full((len(every), count), np.nan)
                if kept == every:
                    by_age[key].T[block] = values
                else:
                    places = [every.index(age) for age in kept]
                    by_age[key].T[np.r_[block][:, None], places] = values
    return {"edad": np.tile(every, (count, 1))} | {key: v.T for key, v in by_age.items()}


def _first_refused(data: Input, stack: Stack, count: int) -> Rows:
    """By halves, which costs about as much as computing them all once."""
    start, end = 0, count
    while end - start > 1:
        middle = (start + end) // 2
        try:
            _filled(data, stack.of(slice(start, middle)), middle - start)
            start = middle
        except InputError:
            end = middle
    return np.array([start])


def _refuse_first(stack: Stack, options: Document, rows: Rows) -> None:
    """In the routine's own words."""
    for row in rows.tolist():
        try:
            compute(validate(Input, options | {"datos": stack.datos(row)}))
        except InputError as error:
            path, message = error.problems[0]
            where = _("Fila {number} (índice {row})").format(number=row + 1, row=row)
            if len(path) > 1:
                where += f", {_ARGUMENTS.get(str(path[1]), path[1])}"
            if len(path) > 2:
                where += _(", edad {age}").format(age=stack.ages[int(path[2])])
            raise InputError(placed(where, message)) from None


def _stack_of(ages: ArrayLike, arguments: dict[str, ArrayLike | None]) -> Stack:
    given = {name: values for name, values in arguments.items() if values is not None}
    if list(given) not in (["mx"], ["population", "deaths"]):
        raise refusal("datos-de-tablas", "indique mx, o bien population y deaths.")
    starts = np.asarray(ages, dtype=object)
    if starts.ndim != 1:
        raise refusal("edades-de-tablas", "ages debe ser la lista de las edades de cada grupo.")
    plain = [age.item() if isinstance(age, np.generic) else age for age in starts]
    arrays = {name: _matrix(name, values, len(plain)) for name, values in given.items()}
    if len({len(values) for values in arrays.values()}) > 1:
        raise refusal(
            "filas-dispares",
            "population tiene {people} filas y deaths tiene {deaths}; dé una por área en ambas.",
            people=len(arrays["population"]),
            deaths=len(arrays["deaths"]),
        )
    return Stack(plain, *map(arrays.get, arguments))


def _matrix(name: str, values: Any, width: int) -> Floats:
    """A single list is one area."""
    try:
        matrix = values.astype(float).filled(np.nan) if hasattr(values, "filled") else values
        matrix = np.atleast_2d(np.asarray(matrix, dtype=float))
        if matrix.shape[1:] == (width,) and len(matrix):
            return np.asfortranarray(matrix)
    except (TypeError, ValueError, OverflowError):
        for row, cells in enumerate(values if np.iterable(values) else ()):
            if not _is_row(cells, width):
                raise refusal(
                    "fila-de-tablas",
                    "Fila {number} (índice {row}), {name}: debe tener {width} números.",
                    number=row + 1,
                    row=row,
                    name=name,
                    width=width,
                ) from None
    raise refusal(
        "forma-de-tablas",
        "{name} tiene la forma {shape}; debe tener una fila por área y {width} columnas, una por "
        "edad.",
        name=name,
        shape=np.shape(values),
        width=width,
    )


def _is_row(cells: Any, width: int) -> bool:
    try:
        return np.asarray(cells, dtype=float).shape == (width,)
    except (TypeError, ValueError, OverflowError):
        return False
