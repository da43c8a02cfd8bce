"""Each group's fertility, life tables and age structure."""

from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message
from routines.core.problems import InputError, Problem
from routines.models import group_model, group_schedules, mortality_shift, stable
from routines.models.coefficients import Floats
from routines.models.group_model import MORTALITY_KEYS, PRESENT_AGES
from routines.models.group_schedules import UnreachableError, nine_rates, part, refitted
from routines.models.life_tables import LifeTable
from routines.models.nuptiality import Schedule
from routines.projections.social_groups.inputs import Group, Input

template = N_("sin nacimientos no hay población estable; suba la fecundidad o dé las edades.")
_NO_BIRTHS = Message("sin-poblacion-estable", template)


class Built(NamedTuple):
    group: Group
    schedule: Schedule | None
    """By single ages, where the group has nuptiality."""
    rates: Floats
    """Five-year groups from 10-14."""
    level: float
    tables: tuple[LifeTable, LifeTable]
    """Male and female, as are the rows of `structure`."""
    extrapolated: bool
    net_reproduction: float
    growth_rate: float
    structure: Floats
    """Shares at the tables' ages."""

    @property
    def total_fertility(self) -> float:
        return float(self.schedule.fertility.sum() if self.schedule else 5 * self.rates.sum())

    @property
    def population(self) -> Floats:
        return self.structure * self.group.totals()[:, None]


def _given_structure(group: Group, tables: tuple[LifeTable, LifeTable]) -> Floats:
    counts = np.array([group.hombres_por_edad, group.mujeres_por_edad])
    if not group.splits_infants:
        lived = np.array([table.years_lived[:2] for table in tables])
        counts = np.hstack(
            [counts[:, :1] * lived / lived.sum(axis=1, keepdims=True), counts[:, 1:]]
        )
    counts = refitted(counts, np.array([table.years_lived for table in tables]))
    totals = counts.sum(axis=1, keepdims=True)
    return np.asarray(counts / np.where(totals > 0, totals, 1))


def _build(data: Input, position: int) -> Built:
    group = data.grupos[position]
    method = data.method_of(group)
    schedule, level = method.fertility({k: np.array([v]) for k, v in group.parameters().items()})
    if np.isnan(level[0]):
        message = group_model.no_marriages(group.tgf or 0)
        raise InputError(Problem(("grupos", position, "tgf"), message))
    (key,) = group.given(*MORTALITY_KEYS)
    male, female, extrapolated = method.mortality(key, np.array(getattr(group, key)))
    rates = schedule.five_year_rates[0]
    daughters = stable.net_maternity(rates, female.five_year_lived, data.masculinidad_nacer)
    rate = stable.intrinsic_rate(daughters)
    if group.hombres_por_edad:
        structure = _given_structure(group, (male, female))
    elif np.isnan(rate) and not method.original:
        raise InputError(Problem(("grupos", position), _NO_BIRTHS))
    else:
        growth = np.zeros(()) if method.original else rate
        structure = np.array([stable.stable_structure(table, growth) for table in (male, female)])
    return Built(
        group,
        schedule,
        rates,
        float(level[0]),
        (male, female),
        bool(extrapolated),
        float(daughters.sum()),
        float(rate),
        structure,
    )


def _build_present(data: Input, position: int) -> Built:
    group = data.grupos[position]
    method = data.method_of(group)
    given = {key: np.array([value]) for key, value in group.parameters().items()}
    pattern = np.array([nine_rates(group.tasas_fecundidad)]) if group.tasas_fecundidad else None
    try:
        rates, level, schedule = group_schedules.fertility(method, given, pattern)
        both = group_schedules.life_tables(group, method.family, given, 1)
    except UnreachableError as error:
        raise InputError(Problem(("grupos", position, error.key), error.message)) from None
    both = part(mortality_shift.opened_at(both, PRESENT_AGES[-1]), 0)
    tables = part(both, 0), part(both, 1)
    lived = tables[1].five_year_lived
    net, rate = group_schedules.reproduction(rates[0], lived, data.masculinidad_nacer)
    if group.hombres_por_edad:
        structure = _given_structure(group, tables)
    elif np.isnan(rate):
        raise InputError(Problem(("grupos", position), _NO_BIRTHS))
    else:
        structure = group_schedules.stable_shares(both, rate)
    return Built(group, schedule, rates[0], level, tables, False, net, rate, structure)


def compute(data: Input) -> list[Built]:
    build = _build_present if data.is_present else _build
    return [build(data, position) for position in range(len(data.grupos))]
