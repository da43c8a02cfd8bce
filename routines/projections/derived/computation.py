"""Workers, heads of household and people of school age, in each area and year of a population."""

from typing import NamedTuple

import numpy as np

from routines.core.area_tables import SEXES, Census
from routines.core.problems import InputError, problem
from routines.models.coefficients import Floats
from routines.models.splitting import split
from routines.projections.derived.inputs import LAST_SCHOOL_AGE, Input, Rates


class Result(NamedTuple):
    """A row for each area and year, by area. What was not asked for is None."""

    areas: list[str]
    years: list[int | None]
    people: Floats
    workers: Floats | None
    """By row and sex, as are the heads."""
    heads: Floats | None
    pupils: Floats | None
    """By row, level and sex."""
    is_split: bool
    """Whether single years had to be estimated."""


def _rates_at(rates: Rates, year: int | None, ages: list[int]) -> Floats:
    """By sex and five-year group."""
    group = np.searchsorted(rates.edad, ages, side="right")
    by_sex = []
    for sex in SEXES:
        lists = getattr(rates, sex)
        values = lists[0]
        if lists[1:] and rates.anios and year is not None:
            values = [np.interp(year, rates.anios, path) for path in zip(*lists, strict=True)]
        by_sex.append(np.array([0, *values])[group])
    return np.array(by_sex)


def _applied(key: str, rates: Rates, year: int | None, census: Census) -> Floats:
    if rates.edad[-1] > census.open_age:
        text = "hay un grupo desde {age}, y la población se abre en {open}; no pase de esa edad."
        said = {"age": rates.edad[-1], "open": census.open_age}
        raise InputError(problem((key, "edad"), "edad-tras-grupo-abierto", text, **said))
    if year is None and (rates.hombres[1:] or rates.mujeres[1:]):
        text = (
            "las tasas cambian con los años, y la tabla de {key:poblacion} no dice el suyo; "
            "agréguele una columna «año», o deje una sola lista de tasas."
        )
        raise InputError(problem((key, "anios"), "anio-ausente", text))
    return np.asarray((census.counts * _rates_at(rates, year, census.ages)).sum(axis=-1))


def _has_single_years(census: Census) -> bool:
    return census.single_years is not None and census.single_years.shape[-1] > LAST_SCHOOL_AGE


def _pupils(levels: dict[str, list[int]], census: Census) -> Floats:
    singles = census.single_years
    if singles is None or not _has_single_years(census):
        singles = split(census.counts[..., :-1], "sprague").singles
    return np.stack([singles[..., a : b + 1].sum(axis=-1) for a, b in levels.values()], axis=1)


def compute(data: Input) -> Result:
    population = data.population("poblacion")
    by_year = population.by_year
    rows = [(area, year) for year, census in by_year.items() for area in census.areas]
    place = {area: n for n, area in enumerate(population.areas)}
    order = np.argsort([place[area] for area, _year in rows], kind="stable")

    def joined(parts: list[Floats]) -> Floats:
        return np.concatenate(parts)[order]

    def with_rates(key: str) -> Floats | None:
        if (rates := getattr(data, key)) is None:
            return None
        return joined([_applied(key, rates, year, census) for year, census in by_year.items()])

    levels = data.escolar
    return Result(
        [rows[n][0] for n in order],
        [rows[n][1] for n in order],
        joined([census.totals for census in by_year.values()]),
        with_rates("actividad"),
        with_rates("jefatura"),
        joined([_pupils(levels, census) for census in by_year.values()]) if levels else None,
        not all(map(_has_single_years, by_year.values())),
    )
