"""Where the arithmetic of 1985, or an older closure, departs from today's on these data."""

import math

from routines.core.methods import PRESENT, TRY_PRESENT
from routines.core.problems import InputError
from routines.models import growing_open_group
from routines.models.life_tables import LifeTable
from routines.mortality.life_table import present
from routines.mortality.life_table.built import Built, Notes
from routines.mortality.life_table.inputs import TRY_MODEL, Input

MISLEADING_YEARS, MISLEADING_SHARE = 0.5, 0.1
STRAINING_RATE = 0.25
"""Under this rate, trapezoids and Reed-Merrell hold."""
_REGRESSIONS = ("ortega", "coale-demeny")
_STRAINED = "Las fórmulas de 1985 fallan con las tasas altas de la vejez"
_TRY_GROWTH = 'elija el cierre por crecimiento (cierre = "crecimiento", en el archivo)'


def misleading(data: Input, built: Built) -> Notes:
    old = built.table
    strained = (
        len(old.q) > 1
        and old.q[-2] > -math.expm1(-5 * STRAINING_RATE)
        and data.datos.has_rates
        and not data.is_present
    )
    if not (strained or data.closure in _REGRESSIONS or _growth_may_matter(data, old)):
        return Notes()
    options = _present_options(data)
    try:
        new = present.build(data.model_copy(update=options), built.family).table
    except InputError:
        return Notes()
    if abs(new.e0 - old.e0) >= MISLEADING_YEARS:
        change = _change(old.ages[0], float(old.e0), float(new.e0))
        return Notes([f"{_cause(data)}: {change}; {_mend(data)}."], advice=options)
    return Notes(remarks=_last_closed_group(old, new) if strained else [])


def _ignores_growth(data: Input) -> bool:
    return data.datos.suits_growth and not data.suavizar and data.closure == "tasa"


def _growth_may_matter(data: Input, old: LifeTable) -> bool:
    """A glance at the open group, which spares most areas a second table."""
    if not _ignores_growth(data):
        return False
    alive, lived = float(old.survivors[-1]), float(old.years_lived[-1])
    growth = growing_open_group.growth_rate(old, data.datos.edad, data.datos.poblacion or [])
    if growth is None or not (alive and lived):
        return True
    taken = lived - alive * growing_open_group.expectancy(alive / lived, growth)
    return bool(taken / old.survivors[0] > MISLEADING_YEARS / 3)


def _change(age: int, was: float, now: float) -> str:
    return f"e({age}) = {was:.2f}, y el método actual da {now:.2f} ({now - was:+.2f} años)"


def _last_closed_group(old: LifeTable, new: LifeTable) -> list[str]:
    age = old.ages[-2]
    if not (old.survivors[-2] and age in new.ages):
        return []
    row = new.ages.index(age)
    was, now = old.years_left[-2] / old.survivors[-2], new.years_left[row] / new.survivors[row]
    if abs(was / now - 1) < MISLEADING_SHARE:
        return []
    return [
        f"{_STRAINED}: {_change(age, was, now)}. En e({old.ages[0]}) la diferencia no llega a "
        f"medio año; si le interesan esas edades, {TRY_PRESENT}."
    ]


def _cause(data: Input) -> str:
    if data.closure in _REGRESSIONS:
        return f"El cierre de {str(data.closure).title()} se ajustó a la mortalidad de otra época"
    if _ignores_growth(data):
        return "El cierre l/m supone que el grupo abierto no crece"
    return _STRAINED


def _mend(data: Input) -> str:
    by_regression = data.closure in _REGRESSIONS
    if by_regression and data.datos.has_rates and not _has_open_rate(data):
        return TRY_MODEL
    if data.is_present:
        return "quite el cierre" if by_regression else _TRY_GROWTH
    if data.cierre and _ignores_growth(data):
        return f"{TRY_PRESENT}, con el cierre «crecimiento»"
    return TRY_PRESENT + (" y quite el cierre" if by_regression and data.cierre else "")


def _present_options(data: Input) -> dict[str, str]:
    """What recomputes these data by today's method: an older closure gives way too."""
    if data.cierre in (*_REGRESSIONS, "tasa") and data.datos.suits_growth:
        return {"metodo": PRESENT, "cierre": "crecimiento"}
    if data.cierre in _REGRESSIONS:
        return {"metodo": PRESENT, "cierre": "tasa" if _has_open_rate(data) else "modelo"}
    return {"metodo": PRESENT}


def _has_open_rate(data: Input) -> bool:
    """Counts have one if anybody died, since the open age is lowered until it has deaths."""
    columns = data.datos
    return columns.mx[-1] > 0 if columns.mx else any(columns.defunciones or ())
