"""Each cause's share of the deaths, what life would be without it, and its part in a gap in e0."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message
from routines.core.options import plain_key
from routines.core.problems import InputError, problem
from routines.core.text import series, shown
from routines.models.coefficients import Floats
from routines.models.events import prorating_warning, rates_of
from routines.models.expectancy import arriaga, regrouped
from routines.models.life_tables import RADIX, LifeTable
from routines.models.standard_populations import added_up
from routines.models.un_life_tables import from_rates
from routines.mortality.causes.inputs import REST, Input, Side, position_of
from routines.mortality.event_counts import on_ages
from routines.mortality.life_table.built import Built

MANY_ILL_DEFINED = 10
"""Percent of deaths."""
STABLE_GAP = 0.05
"""The least difference between two rates, as a share of the base's, that may divide."""


class Mortality(NamedTuple):
    """Of one population. Arrays are causes by the data's ages."""

    names: list[str]
    counts: Floats | None
    """After prorating and sharing out. None if the causes were rates."""
    events: Floats
    exposure: Floats
    """With `events`, it gives the rates. Without a population, it is the stationary one."""
    built: Built
    table: LifeTable
    """On those of the data's ages that it has."""
    ill_defined: float
    """Percent of the deaths; of the table's, if there are no counts."""
    warnings: list[str]

    def rates_on(self, ages: Sequence[int], wider: Sequence[int]) -> Floats:
        return rates_of(added_up(self.events, ages, wider), added_up(self.exposure, ages, wider))


class Gap(NamedTuple):
    ages: list[int]
    parts: Floats
    """Causes by ages."""
    reference: Mortality


class Result(NamedTuple):
    mortality: Mortality
    rates: Floats
    """Causes by the table's ages, like the next two."""
    dying: Floats
    """The chance at birth of dying of each cause at each age."""
    ex_without: Floats
    years_lost: Floats
    gap: Gap | None


def shares_of(figures: Floats) -> Floats:
    """Each cause's part at each age; 0 where there are no deaths."""
    return rates_of(figures, figures.sum(axis=0))


def _shares_everywhere(figures: Floats) -> Floats:
    """As `shares_of`, with the proportions of all ages where there are no deaths."""
    return shares_of(np.where(figures.any(axis=0), figures, figures.sum(axis=1, keepdims=True)))


def cause_names(data: Input) -> list[str]:
    """The data's, and the rest if either population or the deaths of unknown age leave one."""
    by_cause = data.causas_sin_edad
    has_rest = by_cause is not None and (
        data.defunciones_ignoradas > sum(by_cause.values()) * (1 + 1e-9)
    )
    sides = list(filter(None, (data.side, data.reference)))
    named = [*(data.causas_referencia or ()), *(by_cause or ()), data.mal_definidas or ""]
    has_rest |= position_of(REST, named) is not None or any(s.remainder().any() for s in sides)
    return [*data.causas, *[REST] * (has_rest and position_of(REST, data.causas) is None)]


def _with_rest(side: Side, names: Sequence[str]) -> Floats:
    given = {plain_key(name): values for name, values in side.causes.items()}
    left = side.remainder()
    figures = np.array([given.get(plain_key(name), np.zeros_like(left)) for name in names], float)
    if left.any():
        figures[position_of(REST, names)] += left
    return figures


def _unknown_ages(data: Input, names: Sequence[str], figures: Floats) -> Floats:
    """Of each cause. A bare total is shared as the deaths of known age are."""
    if data.causas_sin_edad is None:
        return np.asarray(data.defunciones_ignoradas * figures.sum(axis=1) / figures.sum())
    given = {plain_key(name): count for name, count in data.causas_sin_edad.items()}
    unknown = np.array([given.get(plain_key(name), 0.0) for name in names])
    if (rest := position_of(REST, names)) is not None:
        unknown[rest] += max(data.defunciones_ignoradas - unknown.sum(), 0)
    return unknown


def _prorated(figures: Floats, unknown: Floats) -> Floats:
    """Each cause by itself. One that has no death of known age follows all the others."""
    return figures + unknown[:, None] * _shares_everywhere(figures.T).T


def counted(data: Input, side: Side, names: Sequence[str]) -> Floats:
    """Causes by ages, with the rest and with the deaths of unknown age."""
    figures = _with_rest(side, names)
    if side.suffix or not (data.defunciones_ignoradas or data.causas_sin_edad):
        return figures
    return _prorated(figures, _unknown_ages(data, names, figures))


def _shared_out(data: Input, names: Sequence[str], figures: Floats, ill: int) -> Floats:
    """Without the row of the ill-defined."""
    spared = {plain_key(name) for name in data.sin_reparto or ()}
    takes = np.array([n != ill and plain_key(name) not in spared for n, name in enumerate(names)])
    takers = figures * takes[:, None]
    if not takers.any():
        template = N_("ninguna causa con defunciones puede recibir las de {name}; deje alguna.")
        key = "sin_reparto" if spared else "mal_definidas"
        raise InputError(problem((key,), "nadie-recibe", template, name=shown(names[ill])))
    return np.delete(figures + figures[ill] * _shares_everywhere(takers), ill, axis=0)


def _doubts_on_rates(side: Side, ages: Sequence[int], figures: Floats) -> list[str]:
    """Where the shares and the rates that they split come from different figures."""
    rates, summed, warnings = np.array(side.rates), figures.sum(axis=0), list[str]()
    if bare := np.array(ages)[(summed == 0) & (rates > 0)].tolist():
        template = N_(
            "En la edad {ages} hay mortalidad, pero ninguna causa: se usaron las proporciones de "
            "todas las edades."
        )
        warnings.append(Message("edad-sin-causas", template, ages=series(bare)))
    if side.whole() is None:
        ratios = summed[rates > 0] / rates[rates > 0]
        if side.has_counts and len(figures) > 1:
            return warnings
        if side.has_counts or np.ptp(ratios) > 0.1 * ratios.mean() or len(figures) == 1:
            template = N_(
                "No hay un total, y se supuso que las causas dadas son todas. Si son solo algunas, "
                "el resultado no sirve: agregue el total de defunciones, o dé las causas como "
                "tasas por persona."
            )
            warnings.append(Message("causas-sin-total", template))
    return warnings


def _mortality(data: Input, side: Side, names: list[str]) -> Mortality:
    ages, figures = data.datos.edad, counted(data, side, names)
    unknown = max(data.defunciones_ignoradas, sum((data.causas_sin_edad or {}).values()))
    warnings = [] if side.suffix else prorating_warning("defunciones", float(unknown))
    keys = {key: key + side.suffix for key in ("poblacion", "defunciones", "mx")}
    deaths = figures.sum(axis=0)
    if side.people is not None:
        built = data.life_table(ages, people=side.people, deaths=deaths, keys=keys)
        exposure, events = data.exposure(side.people), figures
    else:
        built = data.life_table(ages, rates=side.rates, keys=keys)
        exposure = from_rates(ages, side.rates or (), data.sexo).years_lived
        events = _shares_everywhere(figures) * exposure * np.array(side.rates)
        warnings += _doubts_on_rates(side, ages, figures)
    ill_defined = np.nan
    if data.mal_definidas and (ill := position_of(data.mal_definidas, names)) is not None:
        weights = figures if side.has_counts else events
        ill_defined = 100 * weights[ill].sum() / weights.sum()
        figures, events = (_shared_out(data, names, each, ill) for each in (figures, events))
        names = [*names[:ill], *names[ill + 1 :]]
        if ill_defined > MANY_ILL_DEFINED:
            template = N_(
                "Las causas mal definidas son el {percent:.1f} % de las defunciones: con más del "
                "{most} %, las cifras de las demás dependen mucho del reparto."
            )
            warnings.append(
                Message(
                    "muchas-mal-definidas", template, percent=ill_defined, most=MANY_ILL_DEFINED
                )
            )
    counts, table = figures if side.has_counts else None, on_ages(built.table, ages)
    warnings += built.warnings
    return Mortality(names, counts, events, exposure, built, table, ill_defined, warnings)


def _expectancies(table: LifeTable) -> Floats:
    return table.years_left / table.survivors


def _without_each(whole: LifeTable, ages: Sequence[int], shares: Floats, sex: str) -> Floats:
    """e(x) at `ages` without each cause, from one stack of tables.

    Their open group keeps the whole table's ratio of e to 1/m, whatever closed it.
    """
    table = regrouped(whole, [age for age in whole.ages if age <= ages[-1]])
    rates = table.survivors * table.q / table.years_lived
    left = 1 - shares[:, np.searchsorted(ages, table.ages, side="right") - 1]
    is_alone = left[:, -1] < 1e-12
    left[is_alone, -1] = 1
    stack = from_rates(table.ages, rates * np.vstack([np.ones_like(rates), left.clip(0)]), sex)
    with_all, *without = _expectancies(stack)
    # The stack's first table has every cause, so that one with no deaths gains exactly nothing.
    found = _expectancies(table) + (np.array(without) - with_all)
    found[is_alone] = np.nan
    return np.asarray(found[:, np.searchsorted(table.ages, ages)])


def _years_lost(table: LifeTable, shares: Floats, limit: int) -> Floats:
    """Σs·d·(U−x−a), where d·a is L less the years of those who live through the group."""
    if limit not in table.ages:
        return np.full(len(shares), np.nan)
    end = table.ages.index(limit)
    to_limit = (limit - np.array(table.ages[: end + 1])) * table.survivors[: end + 1]
    return np.asarray(shares[:, :end] @ (-np.diff(to_limit) - table.years_lived[:end]) / RADIX)


def _gap(ages: Sequence[int], ours: Mortality, reference: Mortality) -> Gap:
    shared = [age for age in ours.table.ages if age in reference.table.ages]
    base, other = (regrouped(each.table, shared) for each in (reference, ours))
    by_age, base_rates = arriaga(base, other), reference.rates_on(ages, shared)
    change = ours.rates_on(ages, shared) - base_rates
    net, ex = change.sum(axis=0), _expectancies(base)
    is_stable = (np.abs(net) >= STABLE_GAP * base_rates.sum(axis=0)) & (net != 0)
    linear = -change * base.years_lived / RADIX * (ex + np.append(ex[1:], ex[-1])) / 2
    linear += (by_age - linear.sum(axis=0)) / len(change)
    parts = np.where(is_stable, by_age * change / np.where(is_stable, net, 1), linear)
    return Gap(shared, parts, reference)


def compute(data: Input) -> Result:
    ages, names = data.datos.edad, cause_names(data)
    mortality = _mortality(data, data.side, names)
    table = mortality.table
    rates = mortality.rates_on(ages, table.ages)
    shares = _shares_everywhere(rates)
    reference = data.reference
    return Result(
        mortality,
        rates,
        shares * table.survivors * table.q / RADIX,
        _without_each(mortality.built.table, table.ages, shares, data.sexo),
        _years_lost(table, shares, data.edad_avpp),
        _gap(ages, mortality, _mortality(data, reference, names)) if reference else None,
    )
