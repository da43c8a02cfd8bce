"""The data as rates by age, whichever way they were given."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from operator import truediv
from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message
from routines.core.problems import InputError, problem
from routines.core.text import series
from routines.models import model_tables
from routines.models.by_age import AtAge, arithmetic_of, interpolated
from routines.models.coefficients import Floats
from routines.models.life_tables import RADIX
from routines.models.un_life_tables import rates_from_probabilities
from routines.mortality.life_table.inputs import SUM_OR_SMOOTH, Input

DEFAULT_A0 = "andreev-kingkade"
FEW_LEFT_AGE = 90
"""From that age, joining groups hardly moves e0, and small populations always need it."""


class Observed(NamedTuple):
    ages: list[int]
    rates: list[AtAge]
    """The open group's is NaN if the data have none."""
    deaths: list[AtAge] | None
    """As recorded, before any correction."""
    warnings: list[str]
    remarks: Sequence[str] = ()


def counts(data: Input) -> tuple[list[float], list[float]]:
    """Person-years and deaths. A correction shrinks the former, so deaths stay as recorded."""
    people, deaths = data.datos.poblacion or [], data.datos.defunciones or []
    scale = (data.anios_defunciones or 1) / (data.factor_correccion or 1)
    scale *= 1 + data.poblacion_ignorada / (sum(people) or 1)
    more = 1 + data.defunciones_ignoradas / (sum(deaths) or 1)
    if scale == more == 1:
        return list(people), list(deaths)
    return [count * scale for count in people], [count * more for count in deaths]


def probabilities(data: Input) -> list[float]:
    """Of the closed groups."""
    columns = data.datos
    if columns.lx is not None:
        return [1 - after / before if before else 1 for before, after in pairwise(columns.lx)]
    q = (columns.qx or [])[:-1]
    if data.peso is None:
        return q
    pairs = zip(q, columns.qx_final or [], strict=False)
    return [data.peso * first + (1 - data.peso) * last for first, last in pairs]


def observed(data: Input, family: str) -> Observed:
    columns = data.datos
    if not columns.has_rates:
        return _from_probabilities(data, family)
    if columns.mx is not None:
        factor = data.factor_correccion or 1
        found = Observed(columns.edad, [rate * factor for rate in columns.mx], None, [])
    else:
        found = merged(columns.edad, *counts(data))
    return with_first_year(data, family, found)


def with_first_year(data: Input, family: str, found: Observed) -> Observed:
    """With the under-fives that were given, or with the group 0-4 split by the model."""
    if data.menores:
        return _with_under_fives(data, found, data.menores.qx)
    if found.ages[:2] == [0, 5]:
        model_m5, model_q5, _ = _model_children(family, data.sexo)
        q5 = found.rates[0] * interpolated(found.rates[0], model_m5, model_q5 / model_m5)
        q0, q1 = _split(q5, family, data.sexo)
        share = q0 / arithmetic_of(q5).where(q5 > 0, q5, 1.0)
        deaths = found.deaths[0] if found.deaths else 0
        return _with_under_fives(data, found, [q0, q1], [share * deaths, (1 - share) * deaths])
    return found


def merged(ages: list[int], exposure: list[float], deaths: list[float]) -> Observed:
    """Without empty groups, and with deaths in the open one."""
    warnings, remarks = list[str](), list[str]()
    ages, open_age = list(ages), ages[-1]
    empty = [] if all(exposure) else [age for row, age in enumerate(ages) if not exposure[row]]

    def join_to_previous(row: int) -> None:
        exposure[row - 1] += exposure[row]
        deaths[row - 1] += deaths[row]
        del ages[row], exposure[row], deaths[row]

    if empty:
        for row in range(len(ages) - 1, 0, -1):
            if not exposure[row]:
                join_to_previous(row)
        if not exposure[0]:
            join_to_previous(1)
        notes = remarks if empty[0] >= FEW_LEFT_AGE else warnings
        notes.append(
            Message(
                "edad-sin-poblacion",
                "No hay población en la edad {ages}: se unió al grupo vecino.",
                ages=series(empty),
            )
        )
    while not deaths[-1] and len(ages) > 1:
        join_to_previous(len(ages) - 1)
    if ages[-1] != open_age:
        notes = remarks if ages[-1] >= FEW_LEFT_AGE else warnings
        notes.append(
            Message(
                "grupo-abierto-bajado",
                "El grupo abierto se bajó de {was} a {now} años, para que tenga población y "
                "defunciones.",
                SUM_OR_SMOOTH if notes is warnings else None,
                was=open_age,
                now=ages[-1],
            )
        )
    rates = list(map(truediv, deaths, exposure))
    return Observed(ages, rates, deaths, warnings, remarks)


def _rates_of(data: Input, ages: list[int], q: list[float]) -> list[float]:
    rule = data.a0 or DEFAULT_A0
    return rates_from_probabilities(ages, q, data.sexo, a0_rule=rule, a0=data.f0, a1=data.k1)


def _from_probabilities(data: Input, family: str) -> Observed:
    ages, q, warnings = data.datos.edad, probabilities(data), list[str]()
    if 1 in q:
        last = q.index(1)
        if last < 2 or data.closure not in ("modelo", "kannisto"):
            path = ("datos", "qx" if data.datos.lx is None else "lx", last)
            template = N_("nadie llega a los {age} años; corrija el dato, o termine allí.")
            raise InputError(problem(path, "nadie-llega", template, age=ages[last + 1]))
        template = N_("Nadie llega a los {age} años: se abrió en {last}.")
        warnings.append(Message("abierta-antes", template, age=ages[last + 1], last=ages[last]))
        ages, q = ages[: last + 1], q[:last]
    if ages[:2] == [0, 5]:
        ages, q = [0, 1, *ages[1:]], [*_split(q[0], family, data.sexo), *q[1:]]
    return Observed(ages, [*_rates_of(data, ages, q), np.nan], None, warnings)


def _with_under_fives(
    data: Input, found: Observed, q: list[float], deaths: list[float] | None = None
) -> Observed:
    if np.max(q) >= 1 or 5 not in found.ages:
        raise InputError(
            problem(
                ("menores",) if data.menores else ("datos",),
                "nadie-llega-a-5",
                "nadie llega a los 5 años, o no hay datos a esa edad; revise los menores de 5.",
            )
        )
    five, young = found.ages.index(5), list(range(len(q)))
    return Observed(
        [*young, *found.ages[five:]],
        [*_rates_of(data, [*young, 5], q), *found.rates[five:]],
        found.deaths and [*(deaths or [0.0] * len(q)), *found.deaths[five:]],
        found.warnings,
        found.remarks,
    )


@cache
def _model_children(family: str, sex: str) -> tuple[Floats, Floats, Floats]:
    """5m0, 5q0 and 1q0/5q0 along the family, with mortality rising."""
    rows = []
    for e0 in np.arange(97.5, 22, -2.5).tolist():
        table = model_tables.by_index(family, sex, "e0", e0)
        dead = RADIX - table.survivors[2]
        rows.append((dead / table.years_lived[:2].sum(), dead / RADIX, table.q[0] * RADIX / dead))
    m5, q5, share = np.array(rows).T
    return m5, q5, share


def _split(q5: AtAge, family: str, sex: str) -> list[AtAge]:
    """1q0 and 4q1, in the proportion of the model table that has this 5q0."""
    _, model_q5, share = _model_children(family, sex)
    q0 = q5 * interpolated(q5, model_q5, share)
    return [q0, (q5 - q0) / (1 - q0)]
