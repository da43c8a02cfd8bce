"""Tells when a list of base death rates seems to start with an undivided 0-4."""

from collections.abc import Sequence

from routines.core.messages import Keys, Message
from routines.core.text import series, shown
from routines.models.group_model import BASE_KEYS, GroupPopulation

_TO_100 = 22
_UNDIVIDED_TO_80_OR_100 = (17, 21)


def _seems_undivided(rates: Sequence[float]) -> bool:
    """Shifted by one place, ages 15-19 stand at 10-14, and 5-9 at 1-4.

    In WPP 2019's tables of 2015-20, 10-14 exceeds 1-4 in 8% as they are and in 88% once shifted;
    by 30% or more, in 3% and 70%.
    """
    if not 3 < len(rates) < _TO_100:
        return False
    return rates[3] > rates[1] * (1 if len(rates) in _UNDIVIDED_TO_80_OR_100 else 1.3)


def warnings(groups: Sequence[GroupPopulation]) -> list[str]:
    found: list[str] = []
    for key in BASE_KEYS:
        names = [g.nombre for g in groups if _seems_undivided(getattr(g, key) or ())]
        if names:
            warning = Message(
                "tasas-corridas",
                "En {rates} de {groups} la tasa de 10-14 supera la de 1-4. La lista se lee como "
                "0, 1-4, 5-9...: si empieza con 0-4 sin dividir, todas las edades quedan "
                "corridas; dé 0 y 1-4 por separado.",
                rates=Keys(key),
                groups=series(map(shown, dict.fromkeys(names))),
            )
            found.append(warning)
    return found
