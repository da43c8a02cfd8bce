"""Chains that take a fertility estimate or a women's life table to `reproduccion`."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from routines.chains.projection_starts import Figures, fertility_chain
from routines.core.problems import Document, refusal
from routines.core.remedies import set_key
from routines.core.routine import Chain
from routines.models.life_tables import LifeTable

TARGET = "reproduccion"
_CHILDBEARING = range(15, 50)


def fertility_chains(rates_of: Callable[[Any, Any], tuple[int, Figures]]) -> list[Chain[Any, Any]]:
    """To a projection and to reproduction. `rates_of` is as for `fertility_chain`."""

    def starts(data: Any, result: Any) -> dict[str, Document]:
        first, rates = rates_of(data, result)
        if not all(0 <= rate <= 1 for rate in rates):
            raise refusal(
                "reproduccion-pide-tasas",
                "Algunas tasas faltan o son imposibles, y la reproducción las pide todas.",
            )
        ages = range(first, first + 5 * len(rates), 5)
        columns = {"edad": list(ages), "tasas": [float(rate) for rate in rates]}
        return {"": {"unidad": "por-mujer", "datos": columns}}

    label = "calcular la reproducción con esta fecundidad"
    return [fertility_chain(rates_of), Chain("reproduccion", TARGET, label, starts)]


def _five_year_columns(table: LifeTable) -> Document:
    """The rates are left to be typed at the ages of childbearing alone."""
    if table.ages[0] or table.ages[-1] < _CHILDBEARING.stop:
        raise refusal(
            "reproduccion-pide-tabla",
            "La reproducción pide una tabla desde la edad 0 hasta 50 y más, por lo menos.",
        )
    ages = [int(age) for age in table.ages if not age % 5]
    lived = np.add.reduceat(table.years_lived, [table.ages.index(age) for age in ages])
    rates = [None if age in _CHILDBEARING else 0 for age in ages]
    return {"edad": ages, "tasas": rates, "nlx": lived.round(3).tolist()}


def survival_chain(
    tables_of: Callable[[Any, Any], tuple[str, Mapping[str, LifeTable]]],
) -> Chain[Any, Any]:
    """`tables_of(data, result)` gives the sex, and the tables under their names."""

    def starts(data: Any, result: Any) -> dict[str, Document]:
        sex, tables = tables_of(data, result)
        if sex != "mujeres":
            raise refusal(
                "reproduccion-pide-mujeres",
                "La reproducción pide la tabla de las mujeres, y esta no dice serlo.",
                set_key("sexo", "mujeres") if sex == "ambos" else None,
            )
        return {name: {"datos": _five_year_columns(table)} for name, table in tables.items()}

    return Chain("reproduccion", TARGET, "calcular la reproducción con esta tabla", starts)
