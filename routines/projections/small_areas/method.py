"""The projection of every area to every date of the control, on plain arrays."""

from typing import NamedTuple

import numpy as np

from routines.projections.small_areas import trends
from routines.projections.small_areas.balancing import Flags, Floats, fitted, rounded


class Options(NamedTuple):
    totals: str
    shrinkage: float
    fading: float
    rounds: bool


class Projected(NamedTuple):
    people: Floats
    """By area, date, sex and age. Totals alone have one sex and one age."""
    ratios: Floats | None
    """By area, sex and age."""
    capped: Flags
    """By area."""
    fell_back: Flags
    """By parent: whether the share of growth gave way to the logistic."""
    unfitted: Flags
    """By parent and date."""


def _totals(
    censuses: trends.Censuses, control: Floats, horizons: Floats, options: Options
) -> tuple[Floats, Flags, Flags]:
    parent = censuses.nest.parent
    shares, capped = trends.logistic_shares(censuses, options.fading, horizons)
    totals = shares * control[parent]
    if options.totals == "logistica":
        return totals, capped, np.zeros(len(control), dtype=bool)
    by_growth, fails = trends.growth_totals(censuses, control)
    return np.where(fails[parent, None], totals, by_growth), capped & fails[parent], fails


def project(
    censuses: trends.Censuses, control: Floats, horizons: Floats, options: Options
) -> Projected:
    """The control is by parent, date, sex and age; `horizons` are its years since census 2."""
    nest, areas = censuses.nest, len(censuses.second)
    control = np.rint(control) if options.rounds else control
    dated = nest.by_date(len(horizons))
    margin = control.reshape(dated.parents, -1)
    capped, fell_back = np.zeros(areas, dtype=bool), np.zeros(nest.parents, dtype=bool)
    unfitted = np.zeros(dated.parents, dtype=bool)
    cells = ratios = None
    if control.shape[-1] > 1:
        parts = trends.cohort_ratios(censuses, options.shrinkage)
        ratios = parts.of_parent * parts.relative
        shares = trends.cell_shares(censuses, parts, options.fading, horizons)
        cells = shares.reshape(len(dated.parent), -1) * margin[dated.parent]
    if cells is None or options.totals != "cohortes":
        totals, capped, fell_back = _totals(censuses, control.sum(axis=(2, 3)), horizons, options)
        if cells is None:
            cells = totals.reshape(-1, 1)
        else:
            cells, unfitted = fitted(cells, totals.ravel(), margin, dated)
    if options.rounds:
        cells = rounded(cells, margin, dated)
    people = cells.reshape(areas, *control.shape[1:])
    return Projected(people, ratios, capped, fell_back, unfitted.reshape(nest.parents, -1))
