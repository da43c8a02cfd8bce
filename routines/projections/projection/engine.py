"""The five-year steps: survival, births, moves between groups, then external migration."""

from typing import NamedTuple

import numpy as np

from routines.core.messages import Message, Remedy, Setting
from routines.core.problems import InputError
from routines.core.text import age_labels, shown
from routines.models.coefficients import Floats
from routines.models.group_model import PRESENT_AGES, SEXES
from routines.models.group_schedules import labour_rates, refitted
from routines.projections.projection.assumptions import Assumptions, assumptions_of, period_error
from routines.projections.projection.control import factors_to, national_counts
from routines.projections.projection.groups import MIGRATION_KEYS
from routines.projections.projection.inputs import Case, Input

_ROUNDING = 1e-12
"""Shares that add to exactly 1 on paper may add to a hair more in floating point."""
_AS_RESIDENTS = Remedy(
    "repartir-como-residentes",
    "Para repartirla como la población, use {setting}.",
    "Para repartirla como la población, use {setting}.",
    "Para repartirla como la población, elija {setting}.",
)(setting=Setting("patron_migracion", "residentes"))


class Projection(NamedTuple):
    """Axes: date or period, group, then sex (men first) and age where they apply."""

    name: str
    assumed: Assumptions
    population: Floats
    at_risk: Floats
    """Births and the people at the start, by the age group that they will reach."""
    women: Floats
    """The period's mean at fertile ages."""
    births: Floats
    deaths: Floats
    arrivals: Floats
    departures: Floats
    migrants: Floats
    migrants_by_age: Floats
    """Net and external, by the age at the period's end."""
    adjustment: Floats
    """The people that `control` added at the period's end."""
    factors: Floats
    """Of `control`, by date, sex and age, and the same for every group. Without it, 1."""


def _label(people: Floats, age: int) -> str:
    return age_labels(PRESENT_AGES[: people.shape[-1]], open_ended=True)[age]


def _labour_factors(people: Floats) -> Floats:
    """By group and age: Rogers and Castro's rates, scaled to average 1 over the group's people."""
    rates, by_age = labour_rates(PRESENT_AGES[: people.shape[-1]]), people.sum(axis=1)
    weighted = by_age @ rates
    return np.outer(by_age.sum(axis=1) / np.where(weighted > 0, weighted, 1), rates)


class _Steps:
    def __init__(self, data: Input, case: Case, assumed: Assumptions) -> None:
        self.data, self.case, self.assumed = data, case, assumed
        self.origins = np.array(assumed.origins, int)
        self.destinations = np.array(assumed.destinations, int)
        self.young_move = np.array([m.patron_migracion == "laboral" for _, m in case.moves], bool)
        self.young_migrate = np.array([data.spreads_by_labour(group) for group in case.groups])

    def moves(self, period: int, alive: Floats) -> tuple[Floats, Floats]:
        """The share of each group and age that moves to any other, and those who arrive."""
        moving = self.assumed.moving[period].copy()
        if self.young_move.any():
            moving[self.young_move] *= _labour_factors(alive)[self.origins[self.young_move]]
        leaving = np.zeros_like(alive[:, 0])
        np.add.at(leaving, self.origins, moving)
        for group, age in np.argwhere(leaving > 1 + _ROUNDING):
            message = Message(
                "salidas-excesivas",
                "las tasas de salida suman {total} en la edad {age}; bájelas hasta que sumen 1 o "
                "menos.",
                total=shown(float(leaving[group, age])),
                age=_label(alive, age),
            )
            raise period_error(self.data, self.case, ("grupos", int(group)), period, message)
        arriving = np.zeros_like(alive)
        np.add.at(arriving, self.destinations, alive[self.origins] * moving[:, None])
        return np.minimum(leaving, 1)[:, None], arriving

    def refuse(self, group: int, key: str, period: int, message: str) -> InputError:
        return period_error(self.data, self.case, self.case.place(group, key), period, message)

    def migrants(self, period: int, present: Floats) -> Floats:
        totals, unplaced = present.sum(axis=(1, 2)), self.assumed.unplaced_migrants[period]
        for group in np.flatnonzero((unplaced < -totals) | ((totals == 0) & (unplaced != 0))):
            message = Message(
                "migracion-excesiva",
                "la migración neta es {net} y el grupo tiene {people:.1f} personas; redúzcala, o "
                "déla por edad.",
                net=shown(float(unplaced[group])),
                people=totals[group],
            )
            raise self.refuse(int(group), "migracion_neta", period, message)
        migrants = present * (unplaced / np.where(totals > 0, totals, 1))[:, None, None]
        migrants[self.young_migrate] *= _labour_factors(present[self.young_migrate])[:, None]
        for number, by_sex in enumerate(self.assumed.migrants):
            for sex, rows in enumerate(by_sex):
                if rows:
                    migrants[number, sex] += refitted(rows[period], present[number, sex])
        return np.asarray(migrants)

    def check(self, period: int, present: Floats, migrants: Floats) -> None:
        for group, sex, age in np.argwhere(present + migrants < 0).tolist():
            by_age = bool(self.assumed.migrants[group][sex])
            other_way = not by_age and self.young_migrate[group]
            message = Message(
                "emigracion-excesiva",
                "emigran {count} {sex} de {age} años y solo hay {present:.1f}; reduzca la salida.",
                _AS_RESIDENTS if other_way else None,
                count=shown(round(float(-migrants[group, sex, age]), 1)),
                sex=SEXES[sex],
                age=_label(present, age),
                present=present[group, sex, age],
            )
            key = MIGRATION_KEYS[sex] if by_age else "migracion_neta"
            raise self.refuse(group, key, period, message)

    def step(self, period: int, start: Floats) -> tuple[Floats, ...]:
        """The population at the period's end, then the rest of a Projection's arrays."""
        ratios, rates = self.assumed.ratios[period], self.assumed.rates[period]
        boys = self.data.masculinidad_nacer
        at_risk = np.roll(start, 1, axis=-1)
        at_risk[..., -1] += start[..., -1]

        def advance(newcomers: Floats | float) -> tuple[Floats, ...]:
            women = (start + at_risk * ratios + newcomers)[:, 1, 2 : 2 + rates.shape[1]] / 2
            # Who came from another group and emigrated was never among this one's mothers.
            women = np.maximum(women, start[:, 1, 2 : 2 + rates.shape[1]] / 2)
            births = 5 * (women * rates).sum(axis=1)
            at_risk[..., 0] = np.outer(births, np.array([boys, 1]) / (1 + boys))
            alive = at_risk * ratios
            leaving, arriving = self.moves(period, alive)
            return women, births, alive, leaving, arriving, alive * (1 - leaving) + arriving

        women, births, alive, leaving, arriving, present = advance(0)
        migrants = self.migrants(period, present)
        if self.data.is_present and migrants.any():
            women, births, alive, leaving, arriving, present = advance(migrants)
        self.check(period, present, migrants)
        flows = (at_risk - alive, arriving, alive * leaving, migrants)
        totals = (flow.sum(axis=(1, 2)) for flow in flows)
        return present + migrants, at_risk, women, births, *totals, migrants


def deaths_by_age(run: Projection) -> Floats:
    """By age at death: a cohort's deaths before its next five-year birthday, and those after.

    Where only survival ratios are known, the hazard is taken as even over the period.
    """
    cohorts = run.at_risk * (1 - run.assumed.ratios)
    reaching = np.sqrt(run.assumed.ratios[..., 1:])
    for group, tables in enumerate(run.assumed.life_tables):
        if tables is not None:
            reaching[:, group] = 5 * tables.survivors[..., 2:] / tables.five_year_lived[..., :-1]
    before = np.clip(run.population[:-1, ..., :-1] * (1 - reaching), 0, cohorts[..., 1:])
    cohorts[..., 1:] -= before
    cohorts[..., :-1] += before
    return cohorts


def project(data: Input, case: Case) -> Projection:
    assumed = assumptions_of(data, case)
    steps = _Steps(data, case, assumed)
    years, nation = data.years, None
    if data.control:
        nation = national_counts(data.population("control"), years, data.ages[-1])

    def scaling(date: int, people: Floats) -> Floats:
        if nation is None:
            return np.ones(people.shape[1:])
        return factors_to(nation[date], people, years[date])

    factors = [scaling(0, assumed.start)]
    populations, periods = [assumed.start * factors[0]], []
    for period in range(len(assumed.ratios)):
        end, *flows = steps.step(period, populations[-1])
        factors.append(scaling(period + 1, end))
        populations.append(end * factors[-1])
        periods.append([*flows, (populations[-1] - end).sum(axis=(1, 2))])
    by_period = map(np.array, zip(*periods, strict=True))
    return Projection._make(
        [case.name, assumed, np.array(populations), *by_period, np.array(factors)]
    )


def compute(data: Input) -> list[Projection]:
    return [project(data, case) for case in data.cases()]
