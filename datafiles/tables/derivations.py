"""A routine's columns from others that say the same: children dead, or women by their children."""

import math
import operator
from collections.abc import Callable, Collection, Sequence
from typing import Any

from datafiles.tables.naming import DEAD, WITH_CHILDREN
from routines.core.layouts import AGE, ColumnValues, Layout
from routines.core.text import shown
from routines.models.el_badry import HIGHEST_PARITY

_BORN = ("hijos_tenidos", "nacidos_vivos")
_UNKNOWN = f"{WITH_CHILDREN}?"


def derivable(measures: Collection[str]) -> set[str]:
    """The measures, and those that follow from them."""
    found = set(measures)
    if any(measure.startswith(WITH_CHILDREN) for measure in found):
        found |= {*_BORN, "madres", *["mujeres"] * (f"{WITH_CHILDREN}0" in found)}
    if DEAD in found and not found.isdisjoint({"nacidos_vivos", "sobrevivientes"}):
        found |= {"nacidos_vivos", "sobrevivientes"}
    return found


def _each(formula: Callable[..., float], *columns: Sequence[Any]) -> list[Any]:
    """A cell that is not a number passes through, for the Input to refuse."""
    return [
        next((cell for cell in row if not isinstance(cell, float)), 0.0) or formula(*row)
        for row in zip(*columns, strict=True)
    ]


def derive(columns: ColumnValues, layout: Layout, notes: list[str]) -> None:
    if counted := [key for key in columns if key.startswith(WITH_CHILDREN)]:
        _from_children({key: columns.pop(key) for key in counted}, columns, layout, notes)
    if (dead := columns.pop(DEAD, None)) is None:
        return
    born, alive = columns.get("nacidos_vivos"), columns.get("sobrevivientes")
    if born and alive:
        if any(gap for gap in _each(lambda b, a, d: b - a - d, born, alive, dead)):
            notes.append(
                "Los hijos sobrevivientes y los fallecidos no suman los nacidos vivos; se usaron "
                "los sobrevivientes, y los que faltan cuentan como fallecidos."
            )
    elif born:
        columns["sobrevivientes"] = _each(lambda b, d: b - d, born, dead)
    elif alive:
        columns["nacidos_vivos"] = _each(lambda a, d: a + d, alive, dead)


def _recode_impossible(women: ColumnValues, ages: Sequence[int], notes: list[str]) -> None:
    """Moves to the unknown the women with more children than their age allows."""
    moved = 0.0
    unknown = women[_UNKNOWN] = list(women.get(_UNKNOWN) or [0.0] * len(ages))
    for key in women.keys() - {_UNKNOWN}:
        cells = women[key] = list(women[key])
        for row, age in enumerate(ages):
            are_numbers = isinstance(cells[row], float) and isinstance(unknown[row], float)
            if are_numbers and _children_of(key) > HIGHEST_PARITY.get(age, math.inf):
                moved += cells[row]
                unknown[row], cells[row] = unknown[row] + cells[row], 0.0
    if moved:
        notes.append(
            f"{shown(moved)} mujeres con más hijos de los posibles a su edad pasaron a la paridez "
            "ignorada."
        )


def _children_of(key: str) -> int:
    return int(key.removeprefix(WITH_CHILDREN).rstrip("+"))


def _from_children(
    women: ColumnValues, columns: ColumnValues, layout: Layout, notes: list[str]
) -> None:
    takes_unknown = "paridez_ignorada" in layout.kinds
    if takes_unknown and "hijos_tenidos" not in columns:
        _recode_impossible(women, columns[AGE], notes)
    unknown = women.pop(_UNKNOWN, None)
    counts = [_children_of(key) for key in women]

    def weighted(weights: Sequence[int]) -> list[Any]:
        return _each(lambda *row: sum(map(operator.mul, row, weights)), *women.values())

    known = weighted([1] * len(counts))
    every = _each(lambda a, b: a + b, known, unknown) if unknown else known
    if 0 not in counts:  # the childless are the rest of the total
        every = columns["mujeres"]
        known = _each(lambda a, b: a - b, every, unknown) if unknown else every
    elif columns.setdefault("mujeres", every) != every:
        notes.append("Las mujeres por número de hijos no suman el total de mujeres; revise ambos.")
        every = columns["mujeres"]
    if takes_unknown and unknown and any(unknown):
        mothers = weighted([int(count > 0) for count in counts])
        columns["sin_hijos"] = _each(operator.sub, known, mothers)
        columns["paridez_ignorada"] = unknown
        # The routine deals with them, so the children stay as they were declared.
        known, unknown = every, None
    wanted = dict.fromkeys(_BORN, counts) | {"madres": [int(count > 0) for count in counts]}
    made = [key for key in wanted if key in layout.kinds and key not in columns]
    for key in made:
        columns[key] = _each(
            lambda own, some, every: own * every / some if some else own,
            *(weighted(wanted[key]), known, every),
        )
    if made and unknown and any(unknown):
        amount = sum(cell for cell in unknown if isinstance(cell, float))
        notes.append(
            f"A {shown(amount)} mujeres sin dato de hijos se les dio el promedio de su edad."
        )
    if set(made) & set(_BORN) and any(key.endswith("+") for key in women):
        notes.append(
            f"Las mujeres con {max(counts)} hijos o más se contaron con {max(counts)}: la paridez "
            "queda por debajo de la real."
        )


def grouped_rate(key: str, rates: Sequence[float], widths: Sequence[int], is_open: bool) -> float:
    if key.startswith("qx"):
        return 1 - math.prod(1 - q for q in rates) if max(rates) <= 1 else max(rates)
    if key == "lx":
        return rates[0]
    if key != "mx":
        return sum(rate * width for rate, width in zip(rates, widths, strict=True)) / sum(widths)
    # Deaths over the time lived by a cohort that meets each rate in turn.
    alive, lived = 1.0, 0.0
    for position, (rate, width) in enumerate(zip(rates, widths, strict=True)):
        endless = is_open and position == len(rates) - 1
        dying = 1.0 if endless and rate else -math.expm1(-rate * min(width, 100))
        lived += alive * (dying / rate if rate else width * (not endless))
        alive *= 1 - dying
    return (1 - alive) / lived
