"""Workers, households and school ages."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.core.area_tables import Population, named, population_of
from routines.core.validation import validate
from routines.projections.derived import ROUTINE

FLAT = [[100] * 17, [200] * 17]
RATES = {"edad": [15, 65], "hombres": [0.8, 0.5], "mujeres": [0.5, 0]}
CHANGING = RATES | {"anios": [2010, 2030], "mujeres": [[0.4, 0], [0.8, 0]]}


def report(table, **keys):
    table = population_of(table) if isinstance(table, dict) else table
    data = validate(ROUTINE.input, {"poblacion": table} | keys)
    return ROUTINE.report(data, ROUTINE.compute(data))


def values(found, table, key):
    columns = next(each for each in found.tables if each.key == table).columns
    return list(next(column.values for column in columns if column.key == key))


def test_rates_are_linear_between_their_years_and_level_outside():
    found = report({year: {"a": FLAT} for year in (2000, 2015, 2040)}, actividad=CHANGING)
    assert values(found, "actividad", "hombres") == approx([1000] * 3)
    assert values(found, "actividad", "mujeres") == approx([800, 1000, 1600])
    assert not found.warnings


def test_households_by_area_and_their_sum():
    areas = {"a": FLAT, "b": 2 * np.array(FLAT), "c": np.zeros((2, 17))}
    found = report({2010: areas, 2015: areas}, jefatura=RATES)
    assert values(found, "hogares", "area") == list("aabbcc")
    assert values(found, "hogares", "hogares") == approx([2000, 2000, 4000, 4000, 0, 0])
    sizes = [2.55] * 4 + [np.nan] * 2
    assert values(found, "hogares", "tamano_medio") == approx(sizes, nan_ok=True)
    assert values(found, "suma_hogares", "hogares") == approx([6000, 6000])


def test_spragues_split_recovers_a_parabola():
    singles = 5000 - 0.5 * np.arange(85) ** 2
    groups = singles.reshape(17, 5).sum(axis=1)
    found = report({2010: {"a": [groups, groups]}}, escolar={"primaria": [6, 11]})
    assert values(found, "escolar", "hombres") == approx([singles[6:12].sum()], abs=0.01)


def test_a_tables_single_years_are_used():
    singles = np.zeros((1, 2, 80))
    singles[..., 5::5] = [[100], [200]]
    census = replace(population_of({2010: {"a": FLAT}}).content.first, single_years=singles)
    found = report(named(Population({2010: census})), escolar={"primaria": [6, 11]})
    assert values(found, "escolar", "poblacion") == [300]


@pytest.mark.parametrize("seed", range(5))
def test_levels_are_never_negative_and_add_up_to_their_groups(seed):
    people = np.random.default_rng(seed).integers(0, 10, (2, 17)) ** 4
    levels = {str(age): [age, age] for age in range(30)}
    pupils = values(report({2010: {"a": people}}, escolar=levels), "escolar", "poblacion")
    assert min(pupils) >= -1e-9
    assert np.reshape(pupils, (6, 5)).sum(axis=1) == approx(people.sum(axis=0)[:6], abs=1e-6)


def test_an_area_that_lacks_a_year_is_warned_of():
    found = report({2010: {"a": FLAT, "b": FLAT}, 2015: {"a": FLAT}}, jefatura=RATES)
    assert ["«b»" in warning for warning in found.warnings] == [True]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "actividad, jefatura o escolar"),
        ({"jefatura": RATES | {"hombres": [80, 50]}}, "jefatura.hombres: 80 no es una prop"),
        ({"jefatura": RATES | {"hombres": [0.8]}}, "1 valores; escriba 2"),
        ({"jefatura": RATES | {"edad": [14, 65]}}, "múltiplos de 5"),
        ({"jefatura": RATES | {"edad": [65, 15]}}, "15 viene después de 65"),
        ({"jefatura": RATES | {"edad": [15, 85]}}, "se abre en 80"),
        ({"actividad": CHANGING | {"anios": None}}, "tiene 2 listas"),
        ({"actividad": CHANGING}, "no dice el suyo"),
        ({"escolar": {"superior": [18, 30]}}, "escolar.superior"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(pandem.InputError, match=words):
        report({None: {"a": FLAT}}, **keys)
