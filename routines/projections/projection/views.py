"""A projection's results for each group, and for their total."""

from typing import NamedTuple

import numpy as np

from routines.models.coefficients import Floats
from routines.models.group_model import PRESENT_AGES
from routines.models.life_tables import RADIX, LifeTable
from routines.projections.projection.assumptions import years_lived_from
from routines.projections.projection.engine import Projection, deaths_by_age
from routines.projections.projection.inputs import TOTAL_NAME, Input


class View(NamedTuple):
    """One group of one scenario, or their total, by date or period."""

    scenario: str
    group: str
    population: Floats
    share: Floats
    rates: Floats
    deaths_by_age: Floats
    life_tables: LifeTable | None
    e0: Floats
    births: Floats
    deaths: Floats
    arrivals: Floats
    departures: Floats
    migrants: Floats
    adjustment: Floats

    @property
    def ages(self) -> list[int]:
        return PRESENT_AGES[: self.population.shape[-1]]

    @property
    def total_fertility(self) -> Floats:
        return np.asarray(5 * self.rates.sum(axis=1))

    @property
    def size(self) -> Floats:
        return np.asarray(self.population.sum(axis=(1, 2)))

    @property
    def scope(self) -> dict[str, str]:
        return {"escenario": self.scenario, "grupo": self.group}


def _pooled(values: Floats, weights: Floats) -> Floats:
    """The mean over groups; a plain one where nobody is there to weigh it."""
    weights = np.where(weights.sum(axis=1, keepdims=True) > 0, weights, 1)
    return np.asarray((values * weights).sum(axis=1) / weights.sum(axis=1))


def views_of(data: Input, run: Projection) -> list[View]:
    """The total first; a lone group is its own total."""
    everyone = run.population.sum(axis=(1, 2, 3))
    flows = (run.births, run.deaths, run.arrivals, run.departures, run.migrants, run.adjustment)
    deaths = deaths_by_age(run)

    def view(name: str, groups: slice, tables: LifeTable | None = None) -> View:
        population = run.population[:, groups].sum(axis=1)
        ratios = _pooled(run.assumed.ratios[:, groups], run.at_risk[:, groups])
        return View(
            run.name,
            name,
            population,
            100 * population.sum(axis=(1, 2)) / everyone,
            _pooled(run.assumed.rates[:, groups], run.women[:, groups]),
            deaths[:, groups].sum(axis=1),
            tables,
            years_lived_from(ratios).sum(axis=-1) / RADIX,
            *(flow[:, groups].sum(axis=1) for flow in flows),
        )

    tables = run.assumed.life_tables
    views = [view(group.nombre, slice(n, n + 1), tables[n]) for n, group in enumerate(data.grupos)]
    return views if len(views) == 1 else [view(TOTAL_NAME, slice(None)), *views]
