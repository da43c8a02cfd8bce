"""A census corrected for omission, with its children estimated anew, and moved to a date."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.core.area_tables import Census
from routines.core.problems import InputError, problem
from routines.core.text import fold
from routines.models.coefficients import Floats
from routines.projections.area_listing import first_names
from routines.projections.base_population.children import periods, under_ten
from routines.projections.base_population.inputs import OMISSION_KEYS, Input


class Result(NamedTuple):
    """The people after each step, by area, sex and five-year group."""

    census: Census
    corrected: Floats
    with_children: Floats
    base: Floats


def _census(data: Input) -> Census:
    if data.datos is None:
        return data.population("censo").at(data.anio)
    starts = [row for row, age in enumerate(data.datos.edad) if age % 5 == 0]
    people = np.array([[data.datos.hombres, data.datos.mujeres]], dtype=float)
    return Census([""], np.add.reduceat(people, starts, axis=-1))


def _by_area(data: Input, key: str, areas: Sequence[str]) -> Floats:
    """As shares, ready to multiply counts. A name may differ in case and accents."""
    if not isinstance(given := getattr(data, key), dict):
        return np.full((len(areas), 1, 1), (given or 0) / 100)
    if list(areas) == [""]:
        text = "da una cifra por área, y el censo no distingue áreas; escriba un solo número."
        raise InputError(problem((key,), "censo-sin-areas", text))
    # A value that is another area's, letter for letter, is not lent to a name that resembles it.
    known = set(areas)
    loose = {fold(name): value for name, value in given.items() if name not in known}
    values = [given.get(area, loose.get(fold(area))) for area in areas]
    if missing := [area for area, value in zip(areas, values, strict=True) if value is None]:
        text = "no trae la cifra de {areas}; agregue una para cada área del censo."
        raise InputError(problem((key,), "falta-area", text, areas=first_names(missing)))
    return np.array(values, dtype=float)[:, None, None] / 100


def _omitted(data: Input, census: Census) -> Floats:
    if data.omision_hombres is None:
        return _by_area(data, "omision", census.areas)
    text = "tiene {count} valores; escriba {wanted}, uno por grupo desde 0-4 hasta {age} y más."
    wanted = len(census.ages)
    if faults := [
        problem((key,), "largo-de-lista", text, count=count, wanted=wanted, age=census.open_age)
        for key in OMISSION_KEYS
        if (count := len(getattr(data, key))) != wanted
    ]:
        raise InputError(faults)
    return np.array([data.omision_hombres, data.omision_mujeres]) / 100


def compute(data: Input) -> Result:
    census = _census(data)
    if not census.counts.any():
        text = "no hay nadie en el censo; revise sus cifras."
        raise InputError(problem((data.given("censo", "datos")[0],), "poblacion-vacia", text))
    corrected = census.counts / (1 - _omitted(data, census))
    with_children = corrected.copy()
    if data.ninos:
        given = periods(data.ninos, data.anio)
        if min(given.men_lived.min(), given.women_lived.min()) <= 0:
            text = "al extrapolar la mortalidad no sobrevive nadie; revise las fechas y sus cifras."
            raise InputError(problem(("ninos", "anios_mortalidad"), "tasas-lejanas", text))
        with_children[..., :2] = under_ten(corrected[:, 1], given, data.masculinidad_nacer)
    growth = _by_area(data, "crecimiento", census.areas) * (data.final_date - data.anio)
    return Result(census, corrected, with_children, with_children * np.exp(growth))
