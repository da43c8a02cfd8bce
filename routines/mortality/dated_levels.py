"""How the indirect mortality routines report model levels and dates."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.remedies import USE_PRESENT
from routines.core.report import Column, Series
from routines.core.text import series
from routines.models.coefficients import Floats
from routines.models.model_tables import FAMILIES
from routines.mortality.columns import DATE

LAST_AGREEING_LEVEL = 21
"""Up to here the 1966 tables and the extended ones agree."""
MISLEADING_GAP = 0.10
"""Our bound on the relative difference between the two methods, past that level."""
CHANCE_ALONE = (
    "Los intervalos de 95% cubren solo el azar, con cada caso contado como una persona "
    "independiente: no los errores de declaración ni del modelo, ni el diseño de la muestra. "
    "No valen con cifras expandidas, en miles o en porcentajes."
)


class Interval(NamedTuple):
    """Probabilities by row, with their 95% limits where there are counts."""

    value: Floats
    low: Floats | None = None
    high: Floats | None = None

    def columns(self, key: str, heading: str, meaning: str, decimals: int) -> list[Column]:
        found = [Column(key, heading, self.value, decimals, meaning=meaning)]
        for side, limit in (("inferior", self.low), ("superior", self.high)):
            if limit is not None:
                says = f"el límite {side} del intervalo de 95% de {heading}; cubre solo el azar."
                name = side[:3]
                found.append(Column(f"{key}_{name}", f"{name}.", limit, decimals, meaning=says))
        return found

    def series(self, label: str, dates: Floats, names: Sequence[str], limits: bool) -> Series:
        """Per thousand."""
        low, high = (1000 * v if limits and v is not None else None for v in self[1:])
        return Series(label, dates, 1000 * self.value, "marked", low, high, names)


def most_misleading(
    levels: Floats, old: Floats, new: Floats, gap: float = MISLEADING_GAP
) -> int | None:
    """The row where the 1966 tables are furthest from the extended ones, if it matters.

    Past level 24, `old` holds that level's value.
    """
    gaps = np.abs(old / new - 1)
    matters = (levels == np.inf) | ((levels > LAST_AGREEING_LEVEL) & (gaps > gap))
    matters &= np.isfinite(gaps)
    return int(np.argmax(np.where(matters, gaps, -1))) if matters.any() else None


def edition_warning(
    index: str, group: str, family: str, level: float, old: float, new: float
) -> Message:
    template = N_(
        "Las tablas de 1966 no sirven con mortalidad tan baja: en {group} (modelo {model}) dan "
        "{index} = {old:.1f} por mil, y el método actual da {new:.1f}."
    )
    if level == np.inf:
        template = N_(
            "Las tablas de 1966 no sirven con mortalidad tan baja: en {group} (modelo {model}) no "
            "bajan de {index} = {old:.1f} por mil, y el método actual da {new:.1f}."
        )
    names = {"group": group, "model": FAMILIES[family], "index": index}
    return Message("tablas-de-1966", template, USE_PRESENT, **names, old=1000 * old, new=1000 * new)


def level_column(heading: str, levels: Floats, above: str = "99.00") -> Column:
    """Levels outside the model tables print as in the manual, and export as no value."""
    marks = {-np.inf: "0.00", np.inf: above}
    meaning = _("el nivel de las tablas modelo de Coale-Demeny que da esa estimación.")
    return Column("nivel", heading, levels, 2, [marks.get(x) for x in levels], meaning=meaning)


def date_column(dates: Floats, decimals: int) -> Column:
    return Column("anio", "Año", dates, decimals, meaning=_(DATE))


def rows_warning(
    labels: Sequence[str], wrong: object, code: str, template: str, **values: object
) -> list[str]:
    """One message for all the wrong rows, which the template names as {groups}; or none."""
    groups = [labels[row] for row in np.flatnonzero(np.asarray(wrong)).tolist()]
    return [Message(code, template, groups=series(groups), **values)] if groups else []


def level_warnings(labels: Sequence[str], levels: Floats, family: str) -> list[str]:
    """Of the levels that fall outside the tables of 1966."""
    below = N_(
        "En {groups} la mortalidad es mayor que la del nivel 1 del modelo {model}: el nivel se "
        "imprime como 0."
    )
    above = N_(
        "En {groups} la mortalidad es menor que la del nivel 24 del modelo {model}: el nivel se "
        "imprime como 99."
    )
    return [
        *rows_warning(labels, levels == -np.inf, "bajo-el-nivel-1", below, model=family.title()),
        *rows_warning(labels, levels == np.inf, "sobre-el-nivel-24", above, model=family.title()),
    ]
