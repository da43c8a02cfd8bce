"""What a chained population, fertility or life table puts into a projection's group."""

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.chains import projection_starts
from routines.models.life_tables import LifeTable
from tests.routines.projections.group_parts import BASES, LEVELS, for_both

RATIOS = for_both("relaciones_{}", [0.9] * 20 + [0.3])


def projection(*groups, **keys):
    named = [{"nombre": name, **group} for name, group in zip("AB", groups, strict=False)]
    dates = {"anio_inicial": 2020, "anio_final": 2025}
    return {"rutina": "proyeccion", "metodo": "actual", **dates, "grupos": named, **keys}


@pytest.mark.parametrize(
    ("last", "groups", "stated"), [(60, 13, 60), (80, 17, None), (89, 18, 85), (107, 21, None)]
)
def test_single_ages_start_a_projection_in_five_year_groups_up_to_100(last, groups, stated):
    ages = range(last + 1)
    found = projection_starts.five_year_people(ages, [1] * len(ages), ages)
    edges = [*range(0, 5 * groups, 5), last + 1]
    assert found.pop("edad_abierta", None) == stated
    assert found == {
        "hombres_por_edad": list(np.diff(edges)),
        "mujeres_por_edad": [sum(range(*edges[n : n + 2])) for n in range(groups)],
    }


@pytest.mark.parametrize("ages", [range(5, 81, 5), range(60), range(0, 81, 10)])
def test_a_population_needs_every_five_year_group_from_0_to_60(ages):
    with pytest.raises(pandem.InputError):
        projection_starts.five_year_people(ages, ages, ages)


def test_a_chained_population_replaces_the_old_one_and_closes_at_80_for_the_older_methods():
    def chained(method, last):
        ages = range(0, last + 1, 5)
        chain = projection_starts.population_chain(lambda *_: (ages, ages, ages))
        document = projection(
            for_both("{}_por_edad", [10] * 18) | {"edad_abierta": 85} | LEVELS, metodo=method
        )
        return chain.into_group(document, 0, chain.starts(None, None)[""])["grupos"][0]

    rest = {"nombre": "A"} | LEVELS
    assert chained("actual", 100) == rest | for_both("{}_por_edad", list(range(0, 101, 5)))
    assert chained("estandar", 90) == rest | for_both("{}_por_edad", [*range(0, 80, 5), 255])
    assert chained("estandar", 80) == rest | for_both("{}_por_edad", list(range(0, 81, 5)))
    with pytest.raises(pandem.InputError, match="antes de los 80"):
        chained("estandar", 75)


@pytest.mark.parametrize(
    ("first", "rates", "wanted"),
    [
        (10, [1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 2, 3, 4, 5, 6, 7, 17]),
        (15, [0, 3, 4, 5], [0, 0, 3, 4, 5, 0, 0, 0]),
        (20, [3, 4, 5, 6, 7, 8], [0, 0, 3, 4, 5, 6, 7, 8]),
        (40, [7, 8], [0, 0, 0, 0, 0, 0, 7, 8]),
    ],
)
@pytest.mark.parametrize(
    ("method", "tgf"), [("actual", 2), ("estandar", {"anios": [2020], "valores": [2]})]
)
def test_chained_rates_keep_their_ages_and_set_the_level(first, rates, wanted, method, tgf):
    chain = projection_starts.fertility_chain(lambda *_: (first, np.divide(rates, 100)))
    document = projection({"tgf": tgf}, metodo=method)
    (group,) = chain.into_group(document, 0, chain.starts(None, None)[""])["grupos"]
    assert group == {"nombre": "A", "tasas_fecundidad": approx(np.divide(wanted, 100))}


@pytest.mark.parametrize("bad", [np.nan, np.inf, -0.01])
def test_rates_with_a_gap_start_no_projection(bad):
    with pytest.raises(pandem.InputError, match="Faltan tasas"):
        projection_starts.fertility_chain(lambda *_: (15, [0.1, bad])).starts(None, None)


def falling_table(ages, extinct=120):
    """One person of the radix dies each year, so that a group's rate is 1 / its mean l(x)."""
    alive = np.maximum(extinct - np.array(ages, dtype=float), 0)
    return LifeTable(list(ages), np.ones(len(ages)), alive, -np.diff(alive**2 / 2, append=0))


def table_chain(table, sex="mujeres"):
    return projection_starts.life_table_chain(lambda *_: (sex, {"": table}))


@pytest.mark.parametrize(
    ("last", "extinct", "open_age"), [(60, 120, 60), (110, 120, 100), (100, 90, 85), (100, 91, 90)]
)
def test_a_chained_table_is_abridged_and_opens_where_someone_is_alive(last, extinct, open_age):
    (start,) = table_chain(falling_table(range(last + 1), extinct)).starts(None, None).values()
    edges = np.array([0, 1, *range(5, open_age + 1, 5), extinct])
    assert start["grupos"][0]["mx_mujeres"] == approx(1 / (extinct - (edges[:-1] + edges[1:]) / 2))


@pytest.mark.parametrize("ages", [range(60), range(0, 81, 5)])
def test_a_chained_table_needs_age_1_and_age_60(ages):
    with pytest.raises(pandem.InputError, match="hasta 60"):
        table_chain(falling_table(ages)).starts(None, None)


def test_a_chained_table_replaces_its_sexs_mortality_and_keeps_the_life_expectancy():
    chain = table_chain(falling_table(range(81)), "ambos")
    both, men, women = chain.starts(None, None).values()
    files = {"archivo_mortalidad": {"hombres": "H.TMD", "mujeres": "M.TMD"}}

    def keys(group, start, **more):
        (found,) = chain.into_group(projection(group, **more), 0, start)["grupos"]
        return {key: value for key, value in found.items() if key != "nombre"}

    old = RATIOS | {"mortalidad_infantil": 0.1, "sobrevivencia_1": 0.9, "archivo_mortalidad": "X"}
    assert set(keys(old, both)) == set(BASES)
    assert set(keys(old | LEVELS, both)) == {*LEVELS, *BASES, "mortalidad_infantil"}
    assert set(keys(files, both)) == set(BASES)
    assert keys(files, men)["archivo_mortalidad"] == {"mujeres": "M.TMD"}
    assert set(keys({}, women)) == {"mx_mujeres"}
    with pytest.raises(pandem.InputError, match="método actual"):
        keys({}, both, metodo="estandar")
