"""The fit through the chosen points, and through the F points alone."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.core.messages import Message
from routines.core.problems import InputError, Problem, problem
from routines.fertility.gompertz.inputs import USUAL_F, Input
from routines.fertility.parities import Parities, mean_parities
from routines.models import gompertz
from routines.models.coefficients import Floats
from routines.models.gompertz import POINT_AGES, Fit, Points

FEWEST_POINTS = 3
_HIGHEST_TOTAL = 100


class Chosen(NamedTuple):
    points: Points
    rows: list[int]
    """Those that were chosen and have a value."""


class Result(NamedTuple):
    reported: Floats
    parities: Parities | None
    series: dict[str, Chosen]
    """F, and P if there are parities."""
    fit: Fit
    f_only: Fit | None

    @property
    def corrects_level(self) -> bool:
        return "P" in self.series and bool(self.series["P"].rows)


def _chosen(points: Points, ages: Sequence[int]) -> Chosen:
    rows = sorted(POINT_AGES.index(age) for age in ages)
    return Chosen(points, [row for row in rows if np.isfinite(points.z_minus_e[row])])


def _fit(*series: Chosen) -> Fit | None:
    if sum(len(chosen.rows) for chosen in series) < FEWEST_POINTS:
        return None
    fit = gompertz.fit(*series)
    return fit if fit.beta > 0 and fit.level < _HIGHEST_TOTAL and fit.total > 0 else None


def _parities(data: Input) -> Parities | None:
    given = data.datos
    if not (given.mujeres and given.hijos_tenidos):
        return Parities(np.array(given.paridez)) if given.paridez else None
    return mean_parities(
        given.mujeres,
        given.hijos_tenidos,
        given.sin_hijos,
        given.paridez_ignorada,
        data.grupos_el_badry,
    )


def compute(data: Input) -> Result:
    given = data.datos
    rates = np.array(
        given.tasas or np.array(given.nacimientos) / np.array(given.mujeres) / data.years
    )
    f_points = gompertz.rate_points(rates, data.shift)
    series = {"F": _chosen(f_points, data.puntos_f)}
    if parities := _parities(data):
        series["P"] = _chosen(gompertz.parity_points(parities.means), data.puntos_p)
    if (fit := _fit(*series.values())) is None:
        count = sum(len(chosen.rows) for chosen in series.values())
        if count < FEWEST_POINTS:
            raise InputError(
                problem(
                    ("puntos_f",),
                    "pocos-puntos",
                    "el ajuste pide {fewest_points} puntos con valor y hay {count}; elija más, o "
                    "revise los datos.",
                    fewest_points=FEWEST_POINTS,
                    count=count,
                )
            )
        message = Message(
            "ajuste-imposible",
            "los puntos elegidos no dan una curva de fecundidad; elija otros, o revise los datos.",
        )
        raise InputError(Problem(("puntos_f",), message))
    f_only = _fit(series["F"]) or _fit(_chosen(f_points, USUAL_F))
    return Result(rates, parities, series, fit, f_only)
