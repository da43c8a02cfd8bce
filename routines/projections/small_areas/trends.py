"""Where each area is heading: its cohorts' ratios, its shares of each cell, and its total.

Populations are arrays by area, sex and five-year group. Results have the date as second axis.
"""

from typing import NamedTuple

import numpy as np

from routines.models.ageing import aged, child_groups, mothers
from routines.models.quotients import quotient
from routines.projections.small_areas.balancing import Flags, Floats, Nesting

FASTEST_CHANGE = 0.03
"""A year, in the logit of an area's share. More is likely to be a change of boundary."""
WOMEN = 1


class Censuses(NamedTuple):
    """Both censuses, on the areas of the second."""

    first: Floats
    """Each set's, shared among its members."""
    second: Floats
    parents_first: Floats
    """By parent, with its vanished areas."""
    nest: Nesting
    sets: Nesting
    is_new: Flags
    interval: int

    def totals(self) -> tuple[Floats, Floats]:
        """A new area is taken to have grown as its parent did."""
        first, second = self.first.sum(axis=(1, 2)), self.second.sum(axis=(1, 2))
        back = quotient(self.parents_first.sum(axis=(1, 2)), self.nest.sums(second), 0.0)
        return np.where(self.is_new, second * back[self.nest.parent], first), second


class Ratios(NamedTuple):
    of_parent: Floats
    """For each area."""
    relative: Floats


def _mothers(people: Floats, interval: int) -> Floats:
    """The same for the children of both sexes."""
    return mothers(people[:, WOMEN], interval)[:, None, :]


def _bases(first: Floats, second: Floats, interval: int) -> Floats:
    bases = aged(first, interval)
    bases[..., : child_groups(interval)] = _mothers(second, interval)
    return bases


def cohort_ratios(censuses: Censuses, shrinkage: float) -> Ratios:
    nest, sets, interval = censuses.nest, censuses.sets, censuses.interval
    counted = nest.sums(censuses.second)
    parents_bases = _bases(censuses.parents_first, counted, interval)
    of_parent = quotient(counted, parents_bases, 0.0)[nest.parent]
    first, second = (sets.sums(c)[sets.parent] for c in (censuses.first, censuses.second))
    expected = of_parent * _bases(first, second, interval)
    relative = quotient(second + shrinkage, expected + shrinkage, 1.0)
    relative[censuses.is_new] = 1
    return Ratios(of_parent, relative)


def _steps(horizons: Floats, interval: int) -> int:
    return int(np.ceil(horizons.max() / interval))


def cell_shares(censuses: Censuses, ratios: Ratios, fading: float, horizons: Floats) -> Floats:
    """Each area's part of its parent's people of each sex and age, so many years ahead."""
    nest, interval, people = censuses.nest, censuses.interval, censuses.second
    children = slice(child_groups(interval))
    at_birth = (ratios.of_parent * ratios.relative)[..., children]
    of_total = nest.total_shares(people.sum(axis=(1, 2)))
    shares = np.zeros((len(people), len(horizons), *people.shape[1:]))
    for step in range(_steps(horizons, interval) + 1):
        if step:
            people = aged(people, interval) * ratios.of_parent * ratios.relative ** (fading**step)
            people[..., children] = _mothers(people, interval) * at_birth
            # Only shares matter, and many steps could overflow the counts.
            totals = people.sum(axis=(1, 2))
            people = quotient(people, nest.sums(totals)[nest.parent, None, None], 0.0)
            of_total = nest.shares(totals, of_total)
        weights = np.maximum(0, 1 - np.abs(horizons / interval - step))
        near = weights > 0
        now = nest.shares(people, of_total[:, None, None])
        shares[:, near] += now[:, None] * weights[near, None, None]
    return shares


def _logit(shares: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(shares) - np.log1p(-shares)


def logistic_shares(censuses: Censuses, fading: float, horizons: Floats) -> tuple[Floats, Flags]:
    """Each area's part of its parent's total, and the areas whose change was capped."""
    nest, interval = censuses.nest, censuses.interval
    first, second = map(nest.total_shares, censuses.totals())
    moves = (second > 0) & (second < 1)
    change = np.zeros(len(second))
    change[moves] = (_logit(second[moves]) - _logit(first[moves])) / interval
    steps = np.arange(_steps(horizons, interval) + 1)
    reach = np.interp(horizons, steps * interval, interval * (np.cumsum(fading**steps) - 1))
    odds = second[:, None] * np.exp(np.outer(change.clip(-FASTEST_CHANGE, FASTEST_CHANGE), reach))
    return nest.shares(odds / (odds + (1 - second[:, None]))), np.abs(change) > FASTEST_CHANGE


def growth_totals(censuses: Censuses, control: Floats) -> tuple[Floats, Flags]:
    """Totals that keep each area's part of the growth, and the parents where that fails."""
    nest = censuses.nest
    first, second = censuses.totals()
    growth, counted = nest.sums(second - first), nest.sums(second)
    # Shared counts leave a rounding error where the growth is really nil.
    fails = np.abs(growth) <= 1e-12 * counted
    pace = quotient(control - counted[:, None], growth[:, None], 0.0)
    totals = second[:, None] + (second - first)[:, None] * pace[nest.parent]
    fails[nest.parent[(totals < 0).any(axis=1)]] = True
    totals[second == 0] = 0
    return nest.shares(totals) * control[nest.parent], fails
