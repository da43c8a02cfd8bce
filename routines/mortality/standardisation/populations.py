"""The data, the reference and the standard, on the ages that are asked for."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.core.language import _
from routines.core.problems import InputError, Problem, problem
from routines.core.text import age_labels
from routines.models.coefficients import Floats
from routines.models.events import rates_of
from routines.models.standard_populations import (
    Standard,
    added_up,
    mean_of,
    published,
    shared_limits,
)
from routines.models.unknown_age import prorate
from routines.mortality.standardisation.inputs import Input

_AND_OVER = 110
"""A last age from here on takes in the open group."""


class Population(NamedTuple):
    ages: list[int]
    exposure: Floats | None
    rates: Floats | None

    def on(self, limits: list[int]) -> "Population":
        """In wider groups, whose rates are unknown without the people to weigh them by."""
        if limits == self.ages:
            return self
        if self.exposure is None:
            return Population(limits, None, None)
        exposure = added_up(self.exposure, self.ages, limits)
        if self.rates is None:
            return Population(limits, exposure, None)
        events = added_up(self.exposure * self.rates, self.ages, limits)
        return Population(limits, exposure, rates_of(events, exposure))

    def within(self, rows: slice) -> "Population":
        if rows == slice(0, None):
            return self
        return Population(self.ages[rows], *(v if v is None else v[rows] for v in self[1:]))

    @property
    def events(self) -> float:
        if self.exposure is None or self.rates is None:
            return np.nan
        return float(self.exposure @ self.rates)

    @property
    def crude_rate(self) -> float:
        return np.nan if self.exposure is None else self.events / float(self.exposure.sum())


class Span(NamedTuple):
    first: int
    end: int | None
    """The first age left out, or None with the open group."""

    def rows_of(self, ages: Sequence[int], whose: str) -> slice:
        """Refuses a limit that cuts a group."""
        for limit, age in ((self.first, self.first), (self.end, (self.end or 0) - 1)):
            if limit is not None and limit not in ages:
                raise InputError(_cut(ages, age, whose))
        return slice(ages.index(self.first), None if self.end is None else ages.index(self.end))


def _cut(ages: Sequence[int], age: int, whose: str) -> Problem:
    if age < ages[0]:
        return problem(
            ("edades",),
            "edad-fuera-de-tabla",
            "{whose} no tiene la edad {age}; use edades desde {first}.",
            whose=whose,
            age=age,
            first=ages[0],
        )
    row = int(np.searchsorted(ages, age, side="right")) - 1
    return problem(
        ("edades",),
        "edades-cortan-grupo",
        "la edad {age} corta el grupo {group} que tiene {whose}; indique la primera edad de un "
        "grupo y la última de otro, o 130 para llegar al grupo abierto.",
        age=age,
        group=age_labels(ages, open_ended=True)[row],
        whose=whose,
    )


def span_of(data: Input) -> Span:
    if not data.edades:
        return Span(data.datos.edad[0], None)
    first, last = data.edades
    return Span(first, None if last >= max(_AND_OVER, data.datos.edad[-1]) else last + 1)


def _population(
    data: Input,
    ages: list[int],
    people: Floats | list[float] | None,
    events: Floats | list[float] | None,
    rates: list[float] | None,
) -> Population:
    exposure = None if people is None else data.exposure(people)
    if exposure is not None and events is not None:
        return Population(ages, exposure, rates_of(events, exposure))
    return Population(ages, exposure, None if rates is None else np.array(rates))


def observed(data: Input) -> Population:
    """At every age, with unknown ages shared out."""
    columns = data.datos
    people = columns.poblacion and prorate(columns.poblacion, data.poblacion_ignorada)
    events = columns.defunciones and prorate(columns.defunciones, data.defunciones_ignoradas)
    return _population(data, columns.edad, people, events, columns.mx)


def _inhabited(people: Floats | None, *path: str) -> None:
    if people is not None and not people.any():
        text = "es 0 en todas las edades que se usan; escriba la población de cada grupo."
        raise InputError(problem(path, "poblacion-vacia", text))


def studied(data: Input, span: Span) -> Population:
    kept = observed(data).within(span.rows_of(data.datos.edad, _("la tabla de datos")))
    _inhabited(kept.exposure, "datos", "poblacion")
    return kept


def reference_of(data: Input, span: Span) -> Population | None:
    columns = data.datos
    if given := data.referencia:
        whole = _population(data, given.edad, given.poblacion, None, given.mx)
    elif columns.poblacion_referencia or columns.mx_referencia:
        people, events = columns.poblacion_referencia, columns.defunciones_referencia
        whole = _population(data, columns.edad, people, events, columns.mx_referencia)
    else:
        return None
    kept = whole.within(span.rows_of(whole.ages, _("la referencia")))
    _inhabited(kept.exposure, *(["referencia"] if given else ["datos", "poblacion_referencia"]))
    return kept


def on_shared_ages(one: Population, other: Population) -> tuple[Population, Population]:
    limits = shared_limits(one.ages, other.ages)
    return one.on(limits), other.on(limits)


def standard_of(
    data: Input, span: Span, population: Population, reference: Population | None
) -> Standard | None:
    """None if it is the mean of two populations, and one is missing."""
    if column := data.datos.poblacion_estandar:
        people = np.array(column)[span.rows_of(data.datos.edad, _("la tabla de datos"))]
        _inhabited(people, "datos", "poblacion_estandar")
        return Standard(population.ages, people)
    if data.estandar != "promedio":
        whole = published(data.estandar)
        rows = span.rows_of(whole.ages, _("el estándar"))
        return Standard(whole.ages[rows], whole.people[rows])
    if reference is None:
        return None
    one, other = on_shared_ages(population, reference)
    if one.exposure is None or other.exposure is None:
        return None
    return mean_of(one.ages, one.exposure, other.exposure)
