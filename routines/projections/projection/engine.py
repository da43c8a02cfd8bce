"""The five-year steps: survival, births, moves between groups, then external migration."""

from typing import NamedTuple

import numpy as np

from routines.core.text import age_labels, shown
from routines.models.coefficients import Floats
from routines.models.group_model import FIVE_YEAR_AGES, SEXES
from routines.models.stable import FERTILE
from routines.projections.projection.assumptions import Assumptions, assumptions_of, period_error
from routines.projections.projection.inputs import MIGRATION_KEYS, Case, Input

AGE_LABELS = age_labels(FIVE_YEAR_AGES, open_ended=True)
_ROUNDING = 1e-12
"""Shares that add to exactly 1 on paper may add to a hair more in floating point."""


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


def _leaving(data: Input, case: Case, assumed: Assumptions, period: int) -> Floats:
    """The share of each group and age that moves to any other."""
    leaving = np.zeros((len(case.groups), 17))
    np.add.at(leaving, assumed.origins, assumed.moving[period])
    for group, age in np.argwhere(leaving > 1 + _ROUNDING):
        message = (
            f"las tasas de salida suman {shown(float(leaving[group, age]))} en la edad "
            f"{AGE_LABELS[age]}; bájelas hasta que sumen 1 o menos."
        )
        raise period_error(data, case, ("grupos", int(group)), period, message)
    return np.minimum(leaving, 1)


def _migrants(
    data: Input, case: Case, assumed: Assumptions, period: int, present: Floats
) -> Floats:
    totals, unplaced = present.sum(axis=(1, 2)), assumed.unplaced_migrants[period]
    for group in np.flatnonzero((unplaced < -totals) | ((totals == 0) & (unplaced != 0))):
        message = (
            f"la migración neta es {shown(float(unplaced[group]))} y el grupo tiene "
            f"{totals[group]:.1f} personas; redúzcala, o déla por edad."
        )
        raise period_error(data, case, case.place(int(group), "migracion_neta"), period, message)
    spread = present * (unplaced / np.where(totals > 0, totals, 1))[:, None, None]
    migrants = spread + assumed.migrants[period]
    for group, sex, age in np.argwhere(present + migrants < 0):
        message = (
            f"emigran {shown(round(float(-migrants[group, sex, age]), 1))} {SEXES[sex]} de "
            f"{AGE_LABELS[age]} años y solo hay {present[group, sex, age]:.1f}; reduzca la salida."
        )
        raise period_error(data, case, case.place(int(group), MIGRATION_KEYS[sex]), period, message)
    return np.asarray(migrants)


def project(data: Input, case: Case) -> Projection:
    assumed = assumptions_of(data, case)
    origins, destinations = np.array(assumed.origins, int), np.array(assumed.destinations, int)
    by_sex = np.array([data.masculinidad_nacer, 1]) / (1 + data.masculinidad_nacer)
    populations, steps = [assumed.start], []
    for period, ratios in enumerate(assumed.ratios):
        start = populations[-1]
        at_risk = np.roll(start, 1, axis=-1)
        at_risk[..., -1] += start[..., -1]
        women = (start + at_risk * ratios)[:, 1, FERTILE] / 2
        births = 5 * (women * assumed.rates[period]).sum(axis=1)
        at_risk[..., 0] = np.outer(births, by_sex)
        alive = at_risk * ratios

        leaving = _leaving(data, case, assumed, period)[:, None]
        arriving = np.zeros_like(alive)
        np.add.at(arriving, destinations, alive[origins] * assumed.moving[period][:, None])
        present = alive * (1 - leaving) + arriving
        migrants = _migrants(data, case, assumed, period, present)

        populations.append(present + migrants)
        flows = (at_risk - alive, arriving, alive * leaving, migrants)
        steps.append((at_risk, women, births, *(flow.sum(axis=(1, 2)) for flow in flows)))
    return Projection(
        case.name, assumed, np.array(populations), *map(np.array, zip(*steps, strict=True))
    )


def compute(data: Input) -> list[Projection]:
    return [project(data, case) for case in data.cases()]
