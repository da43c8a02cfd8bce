"""Each group's fertility, life tables and age structure."""

from typing import NamedTuple

import numpy as np

from routines.core.problems import InputError, Problem
from routines.core.text import shown
from routines.models import group_model, stable
from routines.models.coefficients import Floats
from routines.models.group_model import FIVE_YEAR_AGES, MORTALITY_KEYS
from routines.models.life_tables import LifeTable
from routines.models.nuptiality import Schedule
from routines.projections.social_groups.inputs import Group, Input


class Built(NamedTuple):
    group: Group
    schedule: Schedule
    level: float
    tables: tuple[LifeTable, LifeTable]
    """Male and female, as are the rows of `structure`."""
    extrapolated: bool
    net_reproduction: float
    growth_rate: float
    structure: Floats
    """Shares at ABRIDGED_AGES."""

    @property
    def population(self) -> Floats:
        return self.structure * self.group.totals()[:, None]


def _given_structure(group: Group, tables: tuple[LifeTable, LifeTable]) -> Floats:
    counts = np.array([group.hombres_por_edad, group.mujeres_por_edad])
    if counts.shape[1] == len(FIVE_YEAR_AGES):
        lived = np.array([table.years_lived[:2] for table in tables])
        counts = np.hstack(
            [counts[:, :1] * lived / lived.sum(axis=1, keepdims=True), counts[:, 1:]]
        )
    totals = counts.sum(axis=1, keepdims=True)
    return np.asarray(counts / np.where(totals > 0, totals, 1))


def _build(data: Input, position: int) -> Built:
    group = data.grupos[position]
    method = data.method_of(group)
    schedule, level = method.fertility({k: np.array([v]) for k, v in group.parameters().items()})
    if np.isnan(level[0]):
        message = f"{shown(group.tgf)} {group_model.NO_MARRIAGES}"
        raise InputError(Problem(("grupos", position, "tgf"), message))
    (key,) = group.given(*MORTALITY_KEYS)
    male, female, extrapolated = method.mortality(key, np.array(getattr(group, key)))
    rates = schedule.five_year_rates[0]
    daughters = stable.net_maternity(rates, female.five_year_lived, data.masculinidad_nacer)
    rate = stable.intrinsic_rate(daughters)
    if group.hombres_por_edad:
        structure = _given_structure(group, (male, female))
    elif np.isnan(rate) and not method.original:
        message = "sin nacimientos no hay población estable; suba la fecundidad o dé las edades."
        raise InputError(Problem(("grupos", position), message))
    else:
        growth = np.zeros(()) if method.original else rate
        structure = np.array([stable.stable_structure(table, growth) for table in (male, female)])
    return Built(
        group,
        schedule,
        float(level[0]),
        (male, female),
        bool(extrapolated),
        float(daughters.sum()),
        float(rate),
        structure,
    )


def compute(data: Input) -> list[Built]:
    return [_build(data, position) for position in range(len(data.grupos))]
