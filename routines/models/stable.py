"""Lotka's stable population."""

import numpy as np

from routines.models.coefficients import Floats
from routines.models.life_tables import RADIX, LifeTable
from routines.models.roots import bisect

FERTILE = slice(2, 10)
"""Groups 10-14 to 45-49 among five-year groups from 0-4."""
_FERTILE_MIDDLES = np.arange(12.5, 50, 5)


def net_maternity(rates: Floats, female_years_lived: Floats, boys_per_girl: float) -> Floats:
    """Daughters of a newborn girl in each age group; their sum is the net reproduction rate."""
    return rates * female_years_lived[..., FERTILE] / RADIX / (1 + boys_per_girl)


def intrinsic_rate(daughters: Floats, middles: Floats = _FERTILE_MIDDLES) -> Floats:
    """The root of Lotka's equation for each row; NaN where it is not within ±50% a year."""

    def shortfall(rate: Floats) -> Floats:
        return np.asarray(1 - (daughters * np.exp(-rate[..., None] * middles)).sum(-1))

    rate = bisect(shortfall, np.zeros(daughters.shape[:-1]), -0.5, 0.5)
    return np.where(np.abs(shortfall(rate)) < 1e-6, rate, np.nan)


def stable_structure(table: LifeTable, rate: Floats) -> Floats:
    """Shares by the table's ages. The open group is centred on its own life expectancy."""
    ages = np.array(table.ages, dtype=float)
    middles = np.empty_like(table.years_lived)
    middles[..., :-1] = (ages[:-1] + ages[1:]) / 2
    middles[..., -1] = ages[-1] + table.years_lived[..., -1] / table.survivors[..., -1]
    people = table.years_lived * np.exp(-rate[..., None] * middles)
    return np.asarray(people / people.sum(axis=-1, keepdims=True))


def people_per_birth(ages: Floats, lived: Floats, rate: float) -> Floats:
    """The stable population that has one birth a year, from L with a radix of 1.

    The open group keeps its members as a Leslie matrix does. It is NaN if it would outlast a
    population that shrinks so fast.
    """
    closed = np.exp(-rate * (ages[:-1] + ages[1:]) / 2) * lived[:-1]
    staying = lived[-1] / lived[-2:].sum() if lived[-1] else 0.0
    room = np.exp(rate * (ages[-1] - ages[-2])) - staying
    return np.append(closed, closed[-1] * staying / room if room > 0 else np.nan)


def momentum(women: Floats, lived: Floats, weights: Floats) -> float:
    """Preston and Guillot's. `weights` are each group's share of the births yet to come."""
    per_survivor = np.divide(women, lived, out=np.zeros(len(lived)), where=lived > 0)
    return float(weights @ per_survivor * lived.sum() / women.sum())
