"""Where the arithmetic of 1985, or an older closure, departs from today's on these data."""

import math

from routines.core.language import N_
from routines.core.messages import Message, Remedy, Setting
from routines.core.methods import PRESENT
from routines.core.problems import InputError
from routines.core.remedies import USE_PRESENT, set_key
from routines.models import growing_open_group
from routines.models.life_tables import LifeTable
from routines.mortality.life_table import present
from routines.mortality.life_table.built import Built, Notes
from routines.mortality.life_table.inputs import Input

MISLEADING_YEARS, MISLEADING_SHARE = 0.5, 0.1
STRAINING_Q = -math.expm1(-5 * 0.25)
"""Under a rate of 0.25, trapezoids and Reed-Merrell hold."""
_REGRESSIONS = ("ortega", "coale-demeny")
_USE_BOTH = Remedy(
    "usar-metodo-y-cierre",
    "Use {setting} y {closure}.",
    "Use {setting} y {closure}.",
    "Elija {setting} y {closure}.",
)


def misleading(data: Input, built: Built) -> Notes:
    old, closure = built.table, data.closure
    strained = (
        len(old.q) > 1 and old.q[-2] > STRAINING_Q and data.datos.has_rates and not data.is_present
    )
    if not (strained or closure in _REGRESSIONS or _growth_may_matter(data, closure, old)):
        return Notes()
    options = _present_options(data)
    try:
        new = present.build(data.model_copy(update=options), built.family).table
    except InputError:
        return Notes()
    if abs(new.e0 - old.e0) >= MISLEADING_YEARS:
        warning = Message(
            *_cause(data),
            _remedy(data, options),
            closure=str(data.closure).title(),
            change=_change(old.ages[0], float(old.e0), float(new.e0)),
        )
        return Notes([warning], advice=options)
    return Notes(remarks=_last_closed_group(old, new) if strained else [])


def _ignores_growth(data: Input, closure: str | None) -> bool:
    return closure == "tasa" and data.datos.suits_growth and not data.suavizar


def _growth_may_matter(data: Input, closure: str | None, old: LifeTable) -> bool:
    """A glance at the open group, which spares most areas a second table."""
    if not _ignores_growth(data, closure):
        return False
    alive, lived = float(old.survivors[-1]), float(old.years_lived[-1])
    growth = growing_open_group.growth_rate(old, data.datos.edad, data.datos.poblacion or [])
    if growth is None or not (alive and lived):
        return True
    taken = lived - alive * growing_open_group.expectancy(alive / lived, growth)
    return bool(taken / old.survivors[0] > MISLEADING_YEARS / 3)


def _change(age: int, was: float, now: float) -> Message:
    template = N_("e({age}) = {was:.2f}, y el método actual da {now:.2f} ({gap:+.2f} años)")
    return Message("cambio-de-metodo", template, age=age, was=was, now=now, gap=now - was)


def _last_closed_group(old: LifeTable, new: LifeTable) -> list[str]:
    age = old.ages[-2]
    if not (old.survivors[-2] and age in new.ages):
        return []
    row = new.ages.index(age)
    was, now = old.years_left[-2] / old.survivors[-2], new.years_left[row] / new.survivors[row]
    if abs(was / now - 1) < MISLEADING_SHARE:
        return []
    return [
        Message(
            "vejez-de-1985",
            "Las fórmulas de 1985 fallan con las tasas altas de la vejez: {change}. En e({first}) "
            "la diferencia no llega a medio año: solo importa si le interesan esas edades.",
            USE_PRESENT,
            change=_change(age, was, now),
            first=old.ages[0],
        )
    ]


def _cause(data: Input) -> tuple[str, str]:
    """The warning's code and template."""
    if data.closure in _REGRESSIONS:
        return "cierre-antiguo", N_(
            "El cierre de {closure} se ajustó a la mortalidad de otra época: {change}."
        )
    if _ignores_growth(data, data.closure):
        return "cierre-sin-crecimiento", N_(
            "El cierre l/m supone que el grupo abierto no crece: {change}."
        )
    return "formulas-de-1985", N_(
        "Las fórmulas de 1985 fallan con las tasas altas de la vejez: {change}."
    )


def _remedy(data: Input, options: dict[str, str]) -> Remedy:
    if "cierre" not in options:
        return USE_PRESENT
    if data.is_present:
        return set_key("cierre", options["cierre"])
    return _USE_BOTH(**USE_PRESENT.values, closure=Setting("cierre", options["cierre"]))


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
