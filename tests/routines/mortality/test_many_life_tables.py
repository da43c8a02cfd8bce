"""Many life tables at once are the routine's, one by one."""

import numpy as np
import pytest

from routines.core.problems import InputError
from routines.core.validation import validate
from routines.mortality.life_table import Input, compute, report
from routines.mortality.life_table.many import life_tables

ABRIDGED = [0, 1, *range(5, 81, 5)]
SHAPES = {
    "abridged": ABRIDGED,
    "to 100": [0, 1, *range(5, 101, 5)],
    "0-4 whole": list(range(0, 86, 5)),
    "0 to 4 apart": [0, 1, 2, 3, 4, *range(5, 76, 5)],
    "single years": list(range(86)),
    "tens": [0, 1, 5, *range(15, 86, 10)],
    "tens from birth": list(range(0, 81, 10)),
    "from 1": [1, *range(5, 81, 5)],
    "from 60": list(range(60, 96, 5)),
    "short": [0, 1, 5, 10, 15],
}


def drawn(ages, count, seed):
    """People and deaths of areas from a hamlet to a country, some with extreme old-age rates."""
    chance, ages = np.random.default_rng(seed), np.array(ages)
    shares = np.diff([*ages, ages[-1] + 5]) * np.exp(-((ages / 62) ** 3) - 0.01 * ages)
    size = 10 ** chance.uniform(2.5, 7, (count, 1))
    people = chance.poisson(size * shares / shares.sum()).astype(float)
    rates = np.where(ages == 0, 0.03, 0.0005 + 0.00005 * np.exp(0.09 * (ages + 2)))
    deaths = chance.poisson(people * rates * np.exp(chance.normal(0, 0.8, (count, 1)))).astype(
        float
    )
    people[chance.random(count) < 0.15, chance.integers(3)] = 0
    deaths[:, 1] += 1
    return people, deaths


def by_routine(ages, sex, **columns):
    datos = {"edad": ages} | {key: values.tolist() for key, values in columns.items()}
    data = validate(Input, {"metodo": "actual", "sexo": sex, "datos": datos})
    table = report(data, compute(data)).tables[0]
    return {column.key: np.array(column.values, dtype=float) for column in table.columns}


def assert_same(tables, row, expected):
    assert list(tables) == list(expected)
    kept = np.isin(tables["edad"][row], expected["edad"])
    for key, values in expected.items():
        np.testing.assert_allclose(tables[key][row, kept], values, 1e-11, 1e-11, err_msg=key)
        assert key == "edad" or np.isnan(tables[key][row, ~kept]).all()


@pytest.mark.parametrize(("seed", "shape"), list(enumerate(SHAPES)))
def test_tables_from_counts_and_from_rates_are_the_routines(seed, shape):
    ages, sex = SHAPES[shape], ("hombres", "mujeres", "ambos")[seed % 3]
    people, deaths = drawn(ages, 90, seed)
    rates = np.minimum(deaths / (people + 20), 1.5)
    rates[:, -1] += 0.05
    of_counts = life_tables(ages, population=people, deaths=deaths, sex=sex)
    of_rates = life_tables(np.array(ages), mx=rates, sex=sex)
    assert np.isnan(of_counts["ex"]).any()
    for row in range(90):
        counts = {"poblacion": people[row], "defunciones": deaths[row]}
        assert_same(of_counts, row, by_routine(ages, sex, **counts))
        assert_same(of_rates, row, by_routine(ages, sex, mx=rates[row]))


def test_a_constant_rate_leaves_its_inverse_to_live_in_every_block():
    rates = np.linspace(0.01, 0.05, 9000)[:, None]
    tables = life_tables(range(20, 60), mx=np.tile(rates, 40))
    np.testing.assert_allclose(tables["ex"], np.tile(1 / rates, 40))


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        (3, -0.1, "mx, edad 10"),
        (3, np.nan, "mx, edad 10"),
        (17, 0, "mx, edad 80"),
        (slice(None), 50, "nadie llega"),
    ],
)
def test_the_first_bad_row_is_named(column, value, words):
    rates = np.full((40, 18), 0.02)
    rates[26, column] = rates[33, column] = value
    with pytest.raises(InputError, match=rf"Fila 27 \(índice 26\).*{words}"):
        life_tables(ABRIDGED, mx=rates)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "indique mx"),
        ({"population": [[1] * 18]}, "indique mx"),
        ({"mx": np.ones((18, 3))}, r"forma \(18, 3\)"),
        ({"mx": [[0.1] * 18, [0.1] * 17]}, "Fila 2"),
        ({"mx": [[0.1] * 18, ["x"] * 18]}, "Fila 2"),
        ({"mx": [[0.1] * 18], "sex": "x"}, "sexo"),
        ({"population": np.ones((2, 18)), "deaths": np.ones((3, 18))}, "2 filas"),
        ({"population": np.ones((2, 18)), "deaths": [[0.1] * 18, [0] * 18]}, "Fila 2.*deaths"),
    ],
)
def test_bad_arguments_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        life_tables(ABRIDGED, **arguments)
