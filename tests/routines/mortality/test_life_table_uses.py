"""Life tables among others: read from a table, summed up by area, compared and chained."""

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.core.report import Column, Table
from routines.core.routine import Compared
from routines.mortality.life_table import ROUTINE
from tests.routines.mortality.plain_life_table import (
    PRESENT,
    abridged,
    chiang,
    document,
    plain_table,
    quoted,
    rates,
)
from tests.support import outcome

AGES = abridged(80)
M = np.array(rates(AGES))
Q, ALIVE, E, _ = plain_table(AGES, M)
AREAS = ROUTINE.across_areas
NAN = float("nan")


def csv_file(folder, *rows):
    path = folder / "t.csv"
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    return path


def test_the_template_has_the_usual_ages():
    assert list(ROUTINE.layout_for({}).template["edad"]) == AGES


def test_rates_by_single_years_are_read_as_they_are(tmp_path):
    ages = list(range(91))
    path = csv_file(tmp_path, ("edad", "mx"), *zip(ages, rates(ages), strict=True))
    assert pandem.process(path, routine="tabla-mortalidad").to_dict()["datos"]["edad"] == ages


def test_an_areas_row():
    counts = {"poblacion": [4000] * 18, "defunciones": 4000 * M}
    row = AREAS.row(outcome(document(AGES, counts, **PRESENT)).report)
    margin = 1.959964 * chiang(AGES, M, 4000 * M)[0]
    assert {column.key: column.values[0] for column in row} == approx(
        {
            "e0": E[0],
            "e0_inferior": E[0] - margin,
            "e0_superior": E[0] + margin,
            "q1": Q[0],
            "q5": 1 - ALIVE[2],
            "q45_15": 1 - ALIVE[13] / ALIVE[4],
            "e60": E[13],
        }
    )


@pytest.mark.parametrize(
    ("e0", "low", "drawn", "has_interval"),
    [
        ([70, NAN], [68, NAN], "e0", True),
        ([70, 75], [NAN, NAN], "e0", False),
        ([NAN, NAN], [NAN, NAN], "e60", False),
    ],
)
def test_areas_are_ranked_by_e0_if_any_has_it(e0, low, drawn, has_interval):
    values = {"e0": e0, "e0_inferior": low, "e0_superior": [73, NAN], "e60": [19, 22]}
    summary = Table("resumen", "", [Column(key, key, own) for key, own in values.items()])
    (points,) = AREAS.charts(["A", "B"], summary)[0].series
    assert points.y == values[drawn]
    assert (points.low, points.high) == ((low, [73, NAN]) if has_interval else (None, None))


@pytest.mark.parametrize("years", [None, 3, 0.5])
def test_the_common_standard_is_in_person_years(tmp_path, years):
    deaths = [0 if age == 10 else 5 + age for age in AGES]
    rows = [
        (area, age, people, dead)
        for area, people in (("A", 3000), ("B", 4500))
        for age, dead in zip(AGES, deaths, strict=True)
    ]
    path = csv_file(tmp_path, ("area", "edad", "poblacion", "defunciones"), *rows)
    options = {"suavizar": "topals"} | ({"anios_defunciones": years} if years else {})
    first, _ = pandem.process_areas(path, routine="tabla-mortalidad", options=options)
    standard = first.to_dict()["opciones"]["estandar"]
    assert standard["poblacion"] == [7500 * (years or 1)] * 18
    assert standard["defunciones"] == [2 * dead for dead in deaths]


@pytest.mark.parametrize("key", ["estandar", "estandar.e0"])
def test_a_standard_given_is_not_replaced_by_the_sum(key):
    assert not AREAS.wants_sum({"suavizar": "topals", key: 70})


def test_deaths_alone_make_no_standard():
    assert AREAS.from_sum({"edad": AGES, "defunciones": [5.0] * 18}, 2, {}) == {}


def compared(*documents):
    runs = [outcome(given) for given in documents]
    return ROUTINE.compare([Compared("tabla", own.data, own.result) for own in runs])


def test_two_common_ages_are_enough_to_decompose():
    old = [75, 80, 85]
    given = document(AGES, {"mx": M}, **PRESENT), document(old, {"mx": rates(old)})
    (table,) = compared(*given).tables
    ages, parts = table.columns
    assert (ages.values, parts.key) == ([75, 80], "aporte_2")
    assert quoted([table.title], "e(") == [75]
    assert parts.values.sum() == approx(outcome(given[1]).result[0].table.e0 - E[-2])


@pytest.mark.parametrize(("last_q", "is_decomposed"), [(0.999999, True), (1, False)])
def test_a_decomposition_needs_survivors_in_every_open_group(last_q, is_decomposed):
    found = compared(document(AGES, {"qx": Q}), document(AGES, {"qx": [*Q[:-2], last_q, 1]}))
    assert (bool(found.tables), bool(found.warnings)) == (is_decomposed, not is_decomposed)


def test_one_common_age_is_not():
    old = [80, 85, 90]
    found = compared(document(AGES, {"mx": M}), document(old, {"mx": rates(old)}))
    assert found.warnings and not found.tables


@pytest.mark.parametrize(("sex", "passed"), [("mujeres", "mujeres"), ("ambos", None)])
def test_a_mortality_projection_starts_with_the_sex_of_the_table(sex, passed):
    done = outcome(document(AGES, {"qx": Q}, sexo=sex))
    chain = next(own for own in ROUTINE.chains if own.target == "proyeccion-mortalidad")
    (start,) = chain.starts(done.data, done.result).values()
    assert start["tramos"][0].get("sexo") == passed
    assert start["tramos"][0]["inicial"]["qx"] == approx(Q[:-1])
