"""The standard populations, and the directly standardised rate with Fay and Feuer's limits."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routines.core.inputs import AnyCase
from routines.core.language import N_
from routines.models.coefficients import Floats, coefficients
from routines.models.intervals import gamma_quantile

STANDARDS = {
    "oms": N_("OMS, mundial de 2000-2025"),
    "segi": N_("Segi, mundial de 1960"),
    "europa": N_("Europa, 2013"),
    "eeuu": N_("Estados Unidos, 2000"),
    "promedio": N_("el promedio de los datos y la referencia"),
}
"""The published ones come in the order of the table's columns."""
StandardName = Annotated[Literal["oms", "segi", "europa", "eeuu", "promedio"], AnyCase]


class Standard(NamedTuple):
    """People by age. The last group is open."""

    ages: Sequence[int]
    people: Floats

    def weights(self, limits: Sequence[int]) -> Floats:
        """Its shares in the groups that start at the limits."""
        people = added_up(self.people, self.ages, limits)
        return people / people.sum()


class Direct(NamedTuple):
    """Per person and year. Floats, or arrays if the events had a leading axis."""

    rate: Floats
    low: Floats
    high: Floats


@cache
def published(name: str) -> Standard:
    table = coefficients("standard_populations")
    people = table[:, 1 + list(STANDARDS).index(name)]
    given = np.isfinite(people)
    return Standard(tuple(table[given, 0].astype(int).tolist()), people[given])


def mean_of(ages: Sequence[int], people: Floats, others: Floats) -> Standard:
    """The mean of two populations' age shares."""
    return Standard(ages, (people / people.sum() + others / others.sum()) / 2)


def shared_limits(ages: Sequence[int], others: Sequence[int]) -> list[int]:
    return sorted(set(ages) & set(others))


def added_up(values: ArrayLike, ages: Sequence[int], limits: Sequence[int]) -> Floats:
    """Sums from each limit to the next, along the last axis. Ages before the first are left out."""
    rows = _rows(tuple(ages), tuple(limits))
    return np.add.reduceat(np.asarray(values, dtype=float), rows, axis=-1)


@lru_cache(maxsize=32)  # every area of a table asks for the same
def _rows(ages: tuple[int, ...], limits: tuple[int, ...]) -> NDArray[np.intp]:
    return np.searchsorted(ages, limits)


def weighted_rate(weights: Floats, events: Floats, exposure: Floats) -> Direct:
    """The weights sum to 1. A group where nobody lives has rate 0."""
    per_person = np.divide(weights, exposure, out=np.zeros(len(weights)), where=exposure > 0)
    rate, variance, largest = events @ per_person, events @ per_person**2, per_person.max()
    # With no events, the shape and the scale of the lower limit are 0.
    scale = variance / (rate + (rate == 0))
    low = gamma_quantile(0.025, rate / (scale + (scale == 0)))
    upper_scale = (variance + largest**2) / (rate + largest)
    high = gamma_quantile(0.975, (rate + largest) / upper_scale)
    return Direct(rate, low * scale, high * upper_scale)


def direct_rate(
    ages: Sequence[int], events: ArrayLike, exposure: ArrayLike, standard: Standard
) -> Direct:
    """Over the age limits that both have; the first age must be one of the standard's.

    The events may have a row for each cause.
    """
    limits = shared_limits(ages, standard.ages)
    return weighted_rate(
        standard.weights(limits), added_up(events, ages, limits), added_up(exposure, ages, limits)
    )
