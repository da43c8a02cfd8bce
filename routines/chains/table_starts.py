"""Chains that name a result as another routine's table of population, and copy no figure."""

from typing import Any

from routines.core.problems import Document
from routines.core.routine import Chain

TABLE = "poblacion"
"""Of the result that is followed."""


class TableChain(Chain[Any, Any]):
    """Its name is the target's key for the table. Whoever follows it says where the result is."""

    def pointing_at(self, source: str) -> Document:
        return {self.name: source}


def _chain(key: str, target: str, label: str) -> TableChain:
    return TableChain(key, target, label, lambda _data, _result: {"": {key: f"@{TABLE}"}})


TO_DERIVED = _chain("poblacion", "derivadas", "calcular activos, hogares y edades escolares")
TO_SMALL_AREAS = _chain("control", "areas-menores", "repartir esta proyección entre áreas menores")
