"""Direct and indirect standardisation, and Kitagawa's decomposition. Rates are per person."""

from math import isnan, nan
from typing import NamedTuple

from routines.core.problems import InputError, problem
from routines.core.remedies import join_table
from routines.models.coefficients import Floats
from routines.models.intervals import poisson_limits
from routines.models.standard_populations import Standard, shared_limits, weighted_rate
from routines.mortality.standardisation import populations
from routines.mortality.standardisation.inputs import Input
from routines.mortality.standardisation.populations import Population, Span


class Estimate(NamedTuple):
    value: float = nan
    low: float = nan
    high: float = nan


class Kitagawa(NamedTuple):
    ages: list[int]
    of_rates: Floats
    of_structure: Floats


class Result(NamedTuple):
    """NaN stands for a figure whose inputs are missing."""

    span: Span
    population: Population
    reference: Population | None
    limits: list[int]
    """The groups of the direct method."""
    observed: float
    crude: float
    direct: Estimate
    direct_of_reference: float
    expected: float
    ratio: Estimate
    """Observed over expected."""
    kitagawa: Kitagawa | None


def quotient(part: float, whole: float) -> float:
    return part / whole if whole else nan


def _direct(
    population: Population, standard: Standard, limits: list[int], *, of_counts: bool = False
) -> Estimate:
    weights = standard.weights(limits)
    _ages, exposure, rates = population.on(limits)
    if rates is None:
        return Estimate()
    if exposure is None or not of_counts:
        return Estimate(float(weights @ rates))
    return Estimate(*map(float, weighted_rate(weights, rates * exposure, exposure)))


def _kitagawa(one: Population, other: Population) -> Kitagawa | None:
    if one.exposure is None or one.rates is None or other.exposure is None or other.rates is None:
        return None
    shares, others = one.exposure / one.exposure.sum(), other.exposure / other.exposure.sum()
    return Kitagawa(
        one.ages,
        (one.rates - other.rates) * (shares + others) / 2,
        (shares - others) * (one.rates + other.rates) / 2,
    )


def _expected(population: Population, reference: Population) -> float:
    return population._replace(rates=reference.rates).events


def _ratio(observed: float, expected: float, *, of_counts: bool) -> Estimate:
    limits = poisson_limits(observed) if of_counts else ()
    return Estimate(*(quotient(count, expected) for count in (observed, *limits)))


def _too_little(data: Input) -> InputError:
    key = "poblacion" if data.datos.mx else "defunciones"
    text = "falta la columna, y sin ella no hay nada que calcular; agréguela."
    return InputError(problem(("datos", key), "faltan-columnas", text, join_table(key)))


def compute(data: Input) -> Result:
    span = populations.span_of(data)
    population, reference = populations.studied(data, span), populations.reference_of(data, span)
    by_age = data.datos.defunciones is not None
    total = None if by_age else data.defunciones_total
    observed = population.events if total is None else total
    crude = nan if population.exposure is None else observed / float(population.exposure.sum())

    direct, of_reference, limits = Estimate(), nan, population.ages
    if standard := populations.standard_of(data, span, population, reference):
        limits = shared_limits(population.ages, standard.ages)
        direct = _direct(population, standard, limits, of_counts=by_age)
        if reference:
            of_reference = _direct(reference, standard, shared_limits(limits, reference.ages)).value

    expected, kitagawa = nan, None
    if reference:
        pair = populations.on_shared_ages(population, reference)
        expected, kitagawa = _expected(*pair), _kitagawa(*pair)
    if all(map(isnan, (crude, direct.value, expected))):
        raise _too_little(data)
    ratio = _ratio(observed, expected, of_counts=by_age or total is not None)
    return Result(
        span, population, reference, limits, observed, crude,
        direct, of_reference, expected, ratio, kitagawa,
    )  # fmt: skip
