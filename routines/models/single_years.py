"""An abridged life table in single years of age. Every l(x) that it has is kept."""

from math import exp, log, log1p

import numpy as np

from routines.core.messages import Message, Remedy
from routines.core.text import series
from routines.models.coefficients import Floats
from routines.models.life_tables import LifeTable
from routines.models.roots import bisect
from routines.models.under_five import split_probability

_USE_TOPALS = Remedy(
    "usar-topals",
    'Con población y defunciones, use suavizar = "topals".',
    'Con población y defunciones, use suavizar = "topals".',
    "Con población y defunciones, elija TOPALS en «Suavizado».",
)
_START = (log(0.135), log(0.15))
_NUDGE = 1e-6
_STEEPEST, _FLATTEST, _DEEPEST_DROP = -4.5, 40.0, 45.0
"""Past these the curve no longer changes, in floating point."""


def _child_hazards(q0: float, log_u: float, log_v: float) -> list[float]:
    """At ages 1 to 9, on the UN's curve ln q(x) = ln q(0) · ((x + u)/u)^v."""
    u, v, log_q0 = exp(log_u), exp(log_v), log(q0)
    return [-log1p(-exp(log_q0 * (1 + x / u) ** v)) for x in range(1, 10)]


def _fitted_hazards(l0: float, l1: float, l5: float, l10: float) -> list[float] | None:
    """At ages 1 to 4; None if no falling curve gives both 4q1 and 5q5."""
    if not l0 > l1 > l5 > l10 > 0:
        return None
    targets = 1 - l1 / l0, log(l1 / l5), log(l5 / l10)
    return _by_newton(*targets) or _by_bisection(*targets)


def _by_newton(q0: float, early: float, late: float) -> list[float] | None:
    """Quick, but it gives up on a root far from the start. The hazards are of 1-4 and 5-9."""

    def misses(log_u: float, log_v: float) -> tuple[float, float]:
        hazards = _child_hazards(q0, log_u, log_v)
        return log(sum(hazards[:4]) / early), log(sum(hazards[4:]) / late)

    u, v = _START
    try:
        for _ in range(60):
            f, g = misses(u, v)
            if abs(f) + abs(g) < 1e-11:
                return _child_hazards(q0, u, v)[:4]
            (fu, gu), (fv, gv) = misses(u + _NUDGE, v), misses(u, v + _NUDGE)
            fu, gu, fv, gv = fu - f, gu - g, fv - f, gv - g
            scale = _NUDGE / (fu * gv - fv * gu)
            du, dv = (fv * g - gv * f) * scale, (gu * f - fu * g) * scale
            damping = max(1, abs(du), 2 * abs(dv))
            u, v = u + du / damping, v + dv / damping
    except (ArithmeticError, ValueError):
        return None
    return None


def _by_bisection(q0: float, early: float, late: float) -> list[float] | None:
    """Each u has one v that gives 4q1, and with it 5q5 rises as u falls.

    As the curve flattens, ln u runs to minus infinity, so the search is on asinh(-ln u).
    """
    if q0 >= 1 or early >= -4 * log1p(-q0) or late >= 1.25 * early:
        return None
    log_q0, log_ages = log(q0), np.log(np.arange(1, 10))

    def hazards(flatness: Floats | float) -> list[float]:
        logs = np.logaddexp(0, log_ages + np.sinh(flatness))
        shape = (logs / logs[0]).tolist()

        def at(drop: float, ages: int) -> list[float]:
            """`drop` is v · ln(1 + 1/u)."""
            return [-log1p(-exp(log_q0 * exp(drop * step))) for step in shape[:ages]]

        drop = bisect(lambda d: np.asarray(-sum(at(float(d), 4))), -early, 0, _DEEPEST_DROP)
        return at(float(drop), 9)

    def late_hazard(flatness: Floats | float) -> Floats:
        return np.asarray(sum(hazards(flatness)[4:]))

    if late < late_hazard(_STEEPEST):
        return None
    return hazards(bisect(late_hazard, late, _STEEPEST, _FLATTEST))[:4]


def _early(alive: dict[int, float]) -> tuple[Floats, bool]:
    """l(0..5), and whether the curve could be fitted."""
    if all(age in alive for age in range(6)):
        return np.array([alive[age] for age in range(6)]), True
    l0, l1, l5 = alive[0], alive[1], alive[5]
    if hazards := _fitted_hazards(l0, l1, l5, alive.get(10, 0)):
        shares = np.cumsum(hazards[:3]) / sum(hazards)
    else:
        shares = np.array([0.25, 0.5, 0.75])
    return np.array([l0, l1, *(l1 * (l5 / l1) ** shares), l5]), hazards is not None


def early_survivors(table: LifeTable) -> Floats:
    """l(0) to l(5), of a table that has the ages 0, 1 and 5."""
    return _early(dict(zip(table.ages, table.survivors.tolist(), strict=True)))[0]


def _smooth_hazards(bounds: list[int], totals: Floats, before: float) -> Floats:
    """Log-linear between the groups' middles. `before` is the hazard of the age before, or 0."""
    widths = np.diff(bounds)
    ages, group = np.arange(bounds[0], bounds[-1]), np.repeat(np.arange(len(widths)), widths)
    hazards = np.repeat(totals / widths, widths)
    usable = (totals > 0) & np.isfinite(totals)
    if usable.sum() < 2:
        return hazards
    middles = (bounds[:-1] + (widths - 1) / 2)[usable]
    nodes = np.log(totals[usable] / widths[usable])
    first_x, first_y = ([bounds[0] - 1], [log(before)]) if before > 0 else ([], [])
    gap = middles[-1] - middles[-2]
    x = np.concatenate([first_x, middles, [middles[-1] + max(gap, widths[-1])]])
    for _ in range(300):
        beyond = nodes[-1] + (nodes[-1] - nodes[-2]) * (x[-1] - x[-2]) / gap
        curve = np.exp(np.interp(ages, x, np.concatenate([first_y, nodes, [beyond]])))
        ratios = totals / np.bincount(group, curve)
        changes = np.log(ratios[usable])
        nodes += changes
        if np.abs(changes).max() < 1e-12:
            break
    return np.asarray(curve * ratios[group])


def expand(table: LifeTable, sex: str) -> tuple[LifeTable, list[str]]:
    """The table by single years, with the same open group, and its warnings."""
    ages = list(table.ages)
    if ages[-1] - ages[0] == len(ages) - 1:
        return table, []
    alive = dict(zip(ages, table.survivors.tolist(), strict=True))
    warnings: list[str] = []
    if ages[:2] == [0, 5]:
        q0 = split_probability(float(table.q[0]), "oeste", sex)[0]
        alive[1] = alive[0] * (1 - q0)
        warnings.append(
            Message(
                "primer-grupo-dividido", "El grupo 0-4 se dividió en 0 y 1-4 según el modelo Oeste."
            )
        )
    young, start = np.empty(0), 0
    if {0, 1, 5} <= alive.keys():
        early, is_fitted = _early(alive)
        young, start = np.log(early[:-1] / early[1:]), ages.index(5)
        if not is_fitted:
            warnings.append(
                Message(
                    "ninez-sin-curva",
                    "La mortalidad de la niñez no sigue la curva usual: de 1 a 4 años se repartió "
                    "con un riesgo constante.",
                )
            )
    with np.errstate(divide="ignore"):
        totals = -np.log1p(-table.q[start:-1])
    if none := [age for age, total in zip(ages[start:-1], totals, strict=True) if total == 0]:
        warnings.append(
            Message(
                "grupo-sin-defunciones",
                "Sin defunciones en el grupo de {ages}, sus edades simples quedan con q = 0.",
                _USE_TOPALS,
                ages=series(none),
            )
        )
    older = _smooth_hazards(ages[start:], totals, young[-1] if start else 0)
    hazards = np.concatenate([young, older])
    survivors = table.survivors[0] * np.exp(-np.concatenate([[0], hazards.cumsum()]))
    lived = np.append((survivors[:-1] + survivors[1:]) / 2, table.years_lived[-1])
    if ages[:2] == [0, 1]:
        lived[0] = table.years_lived[0]
    elif ages[:2] == [0, 5]:
        lived[0] = np.clip(table.years_lived[0] - lived[1:5].sum(), survivors[1], lived[0])
    q = np.append(-np.expm1(-hazards), 1)
    return LifeTable(list(range(ages[0], ages[-1] + 1)), q, survivors, lived), warnings
