"""The UN's extended model life tables: nine families, e0 from 20 to 100, ages to 130.

A position is a continuous row number, from 0 (e0 = 20) to LAST_POSITION (e0 = 100).
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike

from routines.core.inputs import AnyCase
from routines.core.problems import refusal
from routines.core.text import shown
from routines.models.coefficients import Floats, coefficients
from routines.models.life_tables import LifeTable, both_sexes
from routines.models.single_years import expand
from routines.models.un_life_tables import from_rates

FAMILIES = {
    "norte": "Norte",
    "sur": "Sur",
    "este": "Este",
    "oeste": "Oeste",
    "latinoamericano": "Latinoamericano",
    "chileno": "Chileno",
    "surasiatico": "Surasiático",
    "lejano-oriente": "Lejano Oriente",
    "general": "General",
}
FamilyKey = Literal[
    "norte", "sur", "este", "oeste",
    "latinoamericano", "chileno", "surasiatico", "lejano-oriente", "general",
]  # fmt: skip
AnyFamily = Annotated[FamilyKey, AnyCase]
AnyFamilies = Annotated[Literal[FamilyKey, "todos"], AnyCase]
EDITION = "tablas modelo extendidas de las Naciones Unidas (2011, revisadas en 2021)"
AGES = [0, 1, *range(5, 131, 5)]
INDICES = {"e0": "e(0)", "q1": "1q0", "q5": "5q0", "q45_15": "45q15", "q35_15": "35q15"}
"""Each with its usual symbol."""
LAST_POSITION = 32

Measure = Callable[[LifeTable], float]

_FILE_NAMES = {
    "norte": "north",
    "sur": "south",
    "este": "east",
    "oeste": "west",
    "latinoamericano": "latin_american",
    "chileno": "chilean",
    "surasiatico": "south_asian",
    "lejano-oriente": "far_eastern",
    "general": "general",
    "hombres": "male",
    "mujeres": "female",
}
_SPANS = {"q1": (0, 1), "q5": (0, 5), "q45_15": (15, 60), "q35_15": (15, 50)}


@cache
def _rows(family: str, sex: str) -> Floats:
    """a0, a1 and ln m."""
    rows = coefficients("model_life_tables", _FILE_NAMES[family], _FILE_NAMES[sex])
    return np.hstack([rows[:, 1:3], np.log(rows[:, 3:])])


def _between_rows(family: str, sex: str, position: float) -> Floats:
    rows, row = _rows(family, sex), min(max(int(position), 0), LAST_POSITION - 1)
    return np.asarray(rows[row] + (position - row) * (rows[row + 1] - rows[row]))


def mixed(male: LifeTable, female: LifeTable) -> LifeTable:
    """The table of both sexes, born in the usual ratio."""
    alive = both_sexes(male.survivors, female.survivors)
    deaths = both_sexes(male.survivors * male.q, female.survivors * female.q)
    lived = both_sexes(male.years_lived, female.years_lived)
    return LifeTable(male.ages, deaths / alive, alive, lived)


def table_at(family: str, sex: str, position: float) -> LifeTable:
    if sex == "ambos":
        return mixed(table_at(family, "hombres", position), table_at(family, "mujeres", position))
    row = _between_rows(family, sex, position)
    return from_rates(AGES, np.exp(row[2:]), sex, a0=float(row[0]), a1=float(row[1]))


def rates_at(family: str, sex: str, position: float) -> Floats:
    """m at AGES."""
    if sex != "ambos":
        return np.exp(_between_rows(family, sex, position)[2:])
    table = table_at(family, sex, position)
    return table.survivors * table.q / table.years_lived


@cache
def row_table(family: str, sex: str, row: int) -> LifeTable:
    """A published row. It is shared, and so cannot be written to."""
    table = table_at(family, sex, row)
    for column in (table.q, table.survivors, table.years_lived):
        column.flags.writeable = False
    return table


def index_of(table: LifeTable, index: str) -> float:
    if index == "e0":
        return float(table.years_lived.sum() / table.survivors[0])
    start, end = (table.survivors[table.ages.index(age)] for age in _SPANS[index])
    return float(1 - end / start)


def solve(family: str, sex: str, measure: Measure, value: float) -> float | None:
    """The position where a monotonic measure has the value; None outside the tables."""

    def miss(row: int) -> float:
        return measure(row_table(family, sex, row)) - value

    low, high = 0, LAST_POSITION
    at_low, at_high = miss(low), miss(high)
    if not at_low * at_high <= 0:
        return None
    while high - low > 1:
        middle = (low + high) // 2
        if (at_middle := miss(middle)) * at_low > 0:
            low, at_low = middle, at_middle
        else:
            high, at_high = middle, at_middle
    if at_low == 0 or at_high == 0:
        return float(low if at_low == 0 else high)
    # Anderson and Björck's false position: nearly straight curves take three or four tables.
    kept, last, at_kept, at_last = float(low), float(high), at_low, at_high
    close_enough = 1e-10 * abs(at_high - at_low)
    for _ in range(60):
        guess = last - at_last * (last - kept) / (at_last - at_kept)
        at_guess = measure(table_at(family, sex, guess)) - value
        if abs(at_guess) <= close_enough:
            break
        if at_guess * at_last < 0:
            kept, at_kept = last, at_last
        else:
            shrink = 1 - at_guess / at_last
            at_kept *= shrink if shrink > 0 else 0.5
        last, at_last = guess, at_guess
    return guess


@cache
def index_range(family: str, sex: str, index: str) -> tuple[float, float]:
    low, high = sorted(index_of(row_table(family, sex, row), index) for row in (0, LAST_POSITION))
    return low, high


def position_of(family: str, sex: str, index: str, value: float) -> float:
    """Where in the family's tables the index has that value; refused if nowhere."""
    position = solve(family, sex, lambda table: index_of(table, index), value)
    if position is not None:
        return position
    if index == "e0" and 20 <= value <= 100:
        # Rebuilt from its rates, an end row misses its nominal e0 by up to 0.01.
        return 0.0 if value < 60 else float(LAST_POSITION)
    low, high = index_range(family, sex, index)
    span = ("20", "100") if index == "e0" else (f"{low + 5e-7:.6f}", f"{high - 5e-7:.6f}")
    raise refusal(
        "fuera-del-modelo",
        "{index} = {value} queda fuera del modelo {family} (sexo: {sex}); use un valor de {low} a "
        "{high}.",
        index=INDICES[index],
        value=shown(value),
        family=FAMILIES[family],
        sex=sex,
        low=span[0],
        high=span[1],
    )


def by_index(family: str, sex: str, index: str, value: float) -> LifeTable:
    """The family's table whose index, such as e0, has that value."""
    return table_at(family, sex, position_of(family, sex, index, value))


@cache
def close_tables(family: str, sex: str, single: bool = False) -> list[LifeTable]:
    """From the lowest mortality, close enough together to interpolate between them."""
    if single:
        return [expand(table, sex)[0] for table in close_tables(family, sex, False)[::2]]
    return [table_at(family, sex, step / 4) for step in range(4 * LAST_POSITION, -1, -1)]


@cache
def _closing_curve(family: str, sex: str, bounds: tuple[int, ...]) -> tuple[Floats, Floats]:
    """Mean ln m of the groups between the bounds, rising, and ln e at the last bound."""
    tables = close_tables(family, sex, not set(bounds) <= set(AGES))
    places = [tables[0].ages.index(age) for age in bounds]
    alive = np.array([table.survivors[places] for table in tables])
    left = np.array([table.years_left[places] for table in tables])
    levels = np.log(np.diff(alive) / np.diff(left)).mean(axis=1)
    # Past age 100 the rates of some families cross; only the first crossing counts.
    rising = levels >= np.maximum.accumulate(levels)
    return levels[rising], np.log(left[:, -1] / alive[:, -1])[rising]


def open_expectancy(family: str, sex: str, ages: Sequence[int], closed_rates: ArrayLike) -> float:
    """e at ages[-1], the open age, in the table with the last two closed groups' mean ln m.

    A group without deaths is pooled with its neighbour. Beyond the tables, the nearest serves.
    """
    rates = np.asarray(closed_rates, dtype=float)[: len(ages) - 1]
    first = max(len(rates) - 2, 0)
    while first > 0 and not rates[first:].any():
        first -= 1
    bounds, last = tuple(ages[first:]), rates[first:]
    if not last.all():
        pooled = np.average(last, weights=np.diff(bounds))
        bounds, last = (bounds[0], bounds[-1]), np.array([max(pooled, 1e-12)])
    levels, log_expectancies = _closing_curve(family, sex, bounds)
    return float(np.exp(np.interp(np.log(last).sum() / len(last), levels, log_expectancies)))
