"""Printed figures that no listing shows, from the same models and cards that the routines use."""

from collections.abc import Callable

import numpy as np

from datafiles.running import Outcome
from routines.core.report import Column, Figure, Summary, Table
from routines.models.coefficients import Floats, coefficients
from routines.models.nuptiality import standard_density
from routines.projections.repsim.chances import Chances, Risk


def _first_marriages(outcome: Outcome) -> Table:
    """The example's first group is the standard itself: entry at 11, and k = 1."""
    by_age = np.append(standard_density(np.zeros(1)), outcome.result[0].schedule.first_marriages)
    return Table("", columns=[Column("a", "", range(41)), Column("g", "", 1000 * by_age)])


def _natural_fertility(outcome: Outcome) -> Table:
    natural = outcome.result[0].schedule.natural[:38]
    columns = [Column("a", "", range(1, 39)), Column("n", "", natural)]
    return Table("", columns=columns, summaries=[Summary("total", "", {"n": natural.sum()})])


def _control_schedule(_: Outcome) -> Table:
    v = coefficients("coale_trussell_1974")[:, 2]
    return Table("", columns=[Column("a", "", range(1, 39)), Column("v", "", v)])


def _stated_expectancies(outcome: Outcome, sexo: str) -> Table:
    segments = [solved for solved in outcome.result if solved.segment.sexo == sexo]
    years = [solved.segment.anio_inicial for solved in segments]
    e0 = [solved.initial.e0 for solved in segments]
    return Table("", columns=[Column("anio", "", years), Column("e0", "", e0)])


def _reached_expectancies(outcome: Outcome, sexo: str) -> Table:
    segments = [solved for solved in outcome.result if solved.segment.sexo == sexo]
    e0 = {year: float(s.table(n).e0) for s in segments for n, year in enumerate(s.segment.years)}
    return Table("", columns=[Column("anio", "", list(e0)), Column("e0", "", list(e0.values()))])


def _moments(values: Floats, weights: Floats) -> list[Figure]:
    mean = np.average(values, weights=weights)
    variance = np.average((values - mean) ** 2, weights=weights)
    named = {"media": mean, "varianza": variance, "desviacion": np.sqrt(variance)}
    return [Figure(key, None, value) for key, value in named.items()]


def _attrition(outcome: Outcome, tarjeta: int) -> Table:
    chances = Chances(outcome.data.by_number())
    risk: Risk = chances.marriage if tarjeta == 600 else chances.sterility
    early = outcome.data.tarjeta_800.antes_de_15 if tarjeta == 800 else 0
    left = 1000 * np.append(1, (1 - early) * np.exp(-risk.cumulative[::12]))
    ages, leaving = np.arange(14, 50), -np.diff(left)
    columns = [
        Column("edad", "", ages),
        Column("quedan", "", left[:-1]),
        Column("salen", "", leaving),
    ]
    figures = [
        *_moments(np.add(ages, 0.5), leaving),
        Figure("porcentaje", None, leaving.sum() / 10),
    ]
    return Table("", columns=columns, figures=figures)


def _duration(outcome: Outcome, tarjeta: int) -> Table:
    card = outcome.data.by_number()[tarjeta]
    shares = 100 * np.diff(card.acumulada, prepend=0)
    return Table(
        "",
        columns=[Column("mes", "", card.mes), Column("porcentaje", "", shares)],
        summaries=[Summary("total", "", {"porcentaje": shares.sum()})],
        figures=_moments(np.add(card.mes, 0.5), shares),
    )


def _fecundability(outcome: Outcome) -> Table:
    card = outcome.data.tarjeta_2800
    means = np.array(card.porcentajes) @ card.values / 100
    return Table("", columns=[Column("edad", "", card.edad), Column("media", "", means)])


def _desired_size(outcome: Outcome) -> Table:
    card = outcome.data.tarjeta_3400
    columns = [
        Column("hijos", "", card.hijos),
        Column("acumulada", "", np.cumsum(card.porcentaje) / 100),
    ]
    return Table("", columns=columns, figures=[Figure("total", None, sum(card.porcentaje))])


DERIVED: dict[str, Callable[..., Table]] = {
    "primeros_matrimonios": _first_marriages,
    "fecundidad_natural": _natural_fertility,
    "control_natal": _control_schedule,
    "e0_declaradas": _stated_expectancies,
    "e0_proyectadas": _reached_expectancies,
    "tabla_de_salidas": _attrition,
    "duracion": _duration,
    "fecundabilidad": _fecundability,
    "familia_deseada": _desired_size,
}
