"""Warnings on figures that cannot be right, and their silence on sound ones."""

import numpy as np
import pytest

import pandem
from routines.models import model_tables
from tests.support import EXAMPLES, example

SUNKEN, EACH_SEX = "demasiado bajas", "cada sexo"
SINGLE_YEARS, ABRIDGED = list(range(91)), [0, 1, *range(5, 91, 5)]


def warned(routine, words, **document):
    return [line for line in pandem.compute(routine, document).warnings if words in line]


def town(size, ages, family="oeste", sex="mujeres", e0=70):
    """People and expected deaths, in a population that grows by 1.5% a year."""
    table = model_tables.by_index(family, sex, "e0", e0)
    alive = np.exp(np.interp(np.arange(101), table.ages, np.log(table.survivors)))
    people = (alive[:-1] + alive[1:]) / 2 * np.exp(-0.015 * np.arange(100))
    deaths = people * -np.diff(np.log(alive))
    return [np.add.reduceat(own, ages) * size / people.sum() for own in (people, deaths)]


def of_counts(ages, people, deaths, **options):
    columns = {"edad": ages, "poblacion": people.tolist(), "defunciones": deaths.tolist()}
    return warned("tabla-mortalidad", SUNKEN, datos=columns, **{"metodo": "actual", **options})


def sunk(ages, deaths, first, end, left=0.04):
    return np.where((np.array(ages) >= first) & (np.array(ages) < end), left * deaths, deaths)


@pytest.mark.parametrize("ages", [SINGLE_YEARS, ABRIDGED])
@pytest.mark.parametrize(("first", "end"), [(1, 30), (5, 25), (10, 40), (20, 30), (50, 70)])
def test_a_run_of_ages_that_lost_its_deaths_is_named(ages, first, end):
    people, deaths = town(3_000_000, ages)
    (line,) = of_counts(ages, people, sunk(ages, deaths, first, end).round())
    assert f"de {first} a {end - 1} años" in line


def test_the_original_method_and_rates_without_counts_warn_too():
    people, deaths = town(3_000_000, ABRIDGED)
    deaths = sunk(ABRIDGED, deaths, 20, 40)
    assert of_counts(ABRIDGED, people, deaths, metodo="1985")
    rates = {"edad": ABRIDGED, "mx": (deaths / people).tolist()}
    assert warned("tabla-mortalidad", SUNKEN, datos=rates, metodo="actual")


def test_no_deaths_at_all_are_doubted_only_where_many_were_due():
    for size, is_doubted in ((2_000, False), (200_000, True)):
        people, deaths = town(size, ABRIDGED)
        assert bool(of_counts(ABRIDGED, people, sunk(ABRIDGED, deaths, 20, 40, 0))) == is_doubted


@pytest.mark.parametrize("ages", [SINGLE_YEARS, ABRIDGED, [0, *range(5, 91, 5)]])
def test_chance_alone_sinks_no_ages(ages):
    chance = np.random.default_rng(len(ages))
    for _ in range(60):
        family, sex = (
            chance.choice(list(model_tables.FAMILIES)),
            chance.choice(["hombres", "mujeres"]),
        )
        people, due = town(10 ** chance.uniform(3.3, 7), ages, family, sex, chance.uniform(40, 85))
        assert not of_counts(ages, people, chance.poisson(due))


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name[-3:] in ("TMD", "AND", "SUD")])
def test_the_examples_get_neither_warning(name):
    document = example(name)
    lines = pandem.compute(document["rutina"], document).warnings
    assert not [line for line in lines if SUNKEN in line or EACH_SEX in line]


def census(whole, decimals, *, of_each=True):
    columns = example("GRUPOS.AND")["datos"]
    men, women = np.array(columns["hombres"]), np.array(columns["mujeres"])
    counts = {"hombres": men, "mujeres": women, "ambos": men + women}
    return {"edad": columns["edad"]} | {
        sex: (whole * own / (own if of_each else men + women).sum()).round(decimals).tolist()
        for sex, own in counts.items()
    }


@pytest.mark.parametrize("routine", ["sexo-edad", "suavizado"])
@pytest.mark.parametrize(("whole", "decimals"), [(1, 3), (100, 1), (100, 2), (1000, 0), (1000, 1)])
def test_shares_of_each_sex_cannot_be_compared(routine, whole, decimals):
    columns = census(whole, decimals)
    assert f"suman {whole}:" in warned(routine, EACH_SEX, datos=columns)[0]
    del columns["ambos"]
    assert f"suman {whole}:" in warned(routine, EACH_SEX, datos=columns)[0]
    assert not warned(routine, EACH_SEX, datos=census(whole, decimals, of_each=False))


@pytest.mark.parametrize(("men", "women"), [([30, 60, 9], [29, 60, 12]), ([0, 1, 0], [0, 0, 1])])
def test_a_village_of_about_a_hundred_of_each_sex_or_of_one_is_people(men, women):
    columns = {"edad": [0, 15, 65], "hombres": men, "mujeres": women}
    assert not warned("sexo-edad", EACH_SEX, datos=columns)
