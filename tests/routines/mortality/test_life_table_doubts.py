"""Each doubt about a life table, on both sides of its threshold, and the figures it quotes."""

import numpy as np
import pytest
from pytest import approx

from tests.routines.mortality.plain_life_table import (
    PRESENT,
    abridged,
    document,
    listed,
    plain_table,
    quoted,
    rates,
    run,
)
from tests.support import outcome

AGES = abridged()
M = dict(zip(AGES, rates(AGES), strict=True))
SIDES = pytest.mark.parametrize(("side", "is_warned"), [(1.004, True), (0.996, False)])


def said(words, ages, columns, **options):
    return quoted(run(ages, columns, **options).warnings, words)


def as_column(key, ages, m):
    return {"mx": m} if key == "mx" else {"qx": [*-np.expm1(-np.diff(ages) * m[:-1]), 1]}


def counts(changed):
    """The usual rates in a large population, but for {age: (people, deaths)}."""
    people, deaths = zip(*(changed.get(age, (1e6, 1e6 * M[age])) for age in AGES), strict=True)
    return {"poblacion": people, "defunciones": deaths}


def test_q_of_zero_or_near_one_and_an_open_q_under_one():
    ages = abridged(105)
    q = {10: 0, 80: 0.949, 85: 0.96, 90: 0.95, 95: 0.99, 100: 0, 105: 0.4}
    warnings = run(ages, {"qx": [q.get(age, 0.02) for age in ages]}, edad_limite=110).warnings
    assert quoted(warnings, "No hay defunciones") == [10, 100, 0]
    assert quoted(warnings, "muy alta") == [85, 90, 0.95]
    assert quoted(warnings, "es abierto") == [1, 0.4]


@pytest.mark.parametrize("key", ["mx", "qx"])
@pytest.mark.parametrize(
    ("changed", "ages"),
    [
        ({65: 0.949 * M[60]}, [60, 65]),
        ({65: 0.951 * M[60]}, None),
        ({60: 0.9 * M[55]}, None),
        ({75: M[70], 80: 0.9 * M[70]}, [70, 80]),
        ({70: 0.9 * M[65], 80: 0.9 * M[75]}, [65, 70, 80]),
        ({70: 0}, None),
    ],
)
def test_rates_that_fall_by_5_percent_after_60(key, changed, ages):
    assert said("baja", AGES, as_column(key, AGES, rates(AGES, changed))) == ages


@pytest.mark.parametrize("age", [80, 100])
@SIDES
def test_single_years_are_judged_by_their_five_year_means(age, side, is_warned):
    ages = range(106)
    m = np.array(rates(ages)) * [1.1 if x % 2 else 0.9 for x in ages]
    group = slice(age, min(age + 5, 101))
    m[group] *= 0.95 / side * m[age - 5 : age].mean() / m[group].mean()
    assert said("baja", ages, {"mx": m}) == ([age - 5, age] if is_warned else None)


@pytest.mark.parametrize("ages", [range(61), range(62)])
def test_one_or_two_old_ages_show_no_fall(ages):
    assert said("baja", ages, {"mx": rates(ages, {61: 0.5 * M[60]})}) is None


@SIDES
def test_a_fall_in_counts_must_exceed_chance(side, is_warned):
    """Chance is 2.5 standard deviations, or 1.25, in the square root of each count."""
    lowest_at_70 = (20 - 1.25) ** 2 / 8000
    people = side * (12 + 1.25) ** 2 / (0.95 * lowest_at_70)
    columns = counts({70: (8000, 400), 75: (people, 144)})
    found = said("baja", AGES, columns)
    assert (found and found[:2]) == ([70, 75] if is_warned else None)


@pytest.mark.parametrize("key", ["mx", "qx"])
@pytest.mark.parametrize(("before", "after"), [(1, 1.2), (1.2, 1)])
@pytest.mark.parametrize(
    ("level", "rate"),
    [
        (0.004, lambda side: 3 * 0.0048 * side),
        (0.004, lambda side: 0.004 / 3 / side),
        (0.0002, lambda side: 0.00024 + 0.005 / 5 * side),
        (0.0012, lambda side: 0.0012 - 0.005 / 5 * side),
    ],
    ids=["triple", "third", "raises q", "lowers q"],
)
@SIDES
def test_a_rate_far_from_both_neighbours_that_moves_q_by_5_per_1000(
    key, before, after, level, rate, side, is_warned
):
    changed = {age: level * (before if age < 30 else after) for age in AGES[2:11]}
    columns = as_column(key, AGES, rates(AGES, changed | {30: rate(side)}))
    assert said("triple", AGES, columns, **PRESENT) == ([30] if is_warned else None)


@pytest.mark.parametrize(
    ("age", "factor", "ages"), [(1, 4, None), (5, 4, [5]), (10, 0.2, None), (15, 0.2, [15])]
)
def test_childhood_may_have_its_peak_and_its_trough(age, factor, ages):
    m = rates(AGES, dict.fromkeys(AGES[:12], 0.01) | {age: 0.01 * factor})
    assert said("triple", AGES, {"mx": m}) == ages


@pytest.mark.parametrize("years", [None, 3])
@SIDES
def test_a_jump_in_counts_is_measured_in_person_years_beyond_chance(years, side, is_warned):
    person_years = ((20 - 1.25) ** 2 - (5 + 1.25) ** 2) / (0.001 * side)
    changed = {
        age: (person_years / (years or 1), 400 if age == 20 else 25) for age in (15, 20, 25, 30)
    }
    found = said("triple", AGES, counts(changed), **({"anios_defunciones": years} if years else {}))
    assert found == ([20] if is_warned else None)


def test_a_handful_of_people_without_deaths_raise_no_doubt():
    columns = counts({30: (2, 0), 70: (2, 0)})
    assert said("triple", AGES, columns) is None and said("baja", AGES, columns) is None


@pytest.mark.parametrize(
    ("age", "deaths", "limit"),
    [
        (80, None, 0.5),
        (80, None, 98 - 80),
        (90, None, (115 - 90) / 2.5),
        (105, None, 5),
        (80, 100, 18 * (1 + 2.5 / 10)),
        (80, 4, 115 - 80),
        (110, 1, 10),
    ],
)
@SIDES
def test_an_open_group_that_lives_too_long_or_too_little(age, deaths, limit, side, is_warned):
    ages, left = abridged(age), limit * side if limit > 1 else limit / side
    columns = {"mx": rates(ages, {age: 1 / left})}
    if deaths:
        people = np.array([*[1e5] * (len(ages) - 1), deaths * left])
        columns = {"poblacion": people, "defunciones": people * columns["mx"]}
    found = said("que no es creíble", ages, columns, **PRESENT)
    assert (found and found[:2]) == (approx([age, left], abs=0.0051) if is_warned else None)


@pytest.mark.parametrize(
    ("first", "left", "is_warned"),
    [
        (0, 14.95, True),
        (0, 15.05, False),
        (0, 91.95, False),
        (0, 92.05, True),
        (40, 53.95, False),  # those who reach 40 may live to 92 + 40/20
        (40, 54.05, True),
        (55, 50, True),
        (60, 50, False),
    ],
)
def test_a_life_expectancy_that_no_population_has(first, left, is_warned):
    ages = abridged(70, first)
    columns = {"mx": [0.1] * len(ages)}
    closed = listed(run(ages, columns, **PRESENT), "nLx")[:-1].sum()
    found = said("ninguna", ages, columns, tiempo_vivido_abierto=1e5 * left - closed, **PRESENT)
    assert found == ([first, left] if is_warned else None)


@pytest.mark.parametrize("gap", [-0.51, -0.49, 0.49, 0.51])
def test_an_old_regression_that_moves_e0_by_half_a_year(gap):
    ages = abridged(80)
    old = listed(run(ages, {"mx": rates(ages)}, cierre="ortega"), "ex")[0]
    _, alive, e, _ = plain_table(ages, rates(ages))
    left = e[-1] + (old + gap - e[0]) / alive[-1]
    report = outcome(document(ages, {"mx": rates(ages, {80: 1 / left})}, cierre="ortega")).report
    expected = [0, round(old, 2), round(old + gap, 2), gap]
    assert quoted(report.warnings, "otra época") == (expected if abs(gap) > 0.5 else None)
    assert report.advice == ({"metodo": "actual", "cierre": "tasa"} if abs(gap) > 0.5 else {})


@pytest.mark.parametrize(
    ("rate", "open_rate", "rule", "is_warned"),
    [
        (0.27, 0.6, "trapecios", False),
        (0.28, 0.6, "trapecios", True),
        (0.26, 5, "trapecios", True),
        (0.75, 0.01, "tasas", False),
        (0.78, 0.01, "tasas", True),
    ],
)
def test_old_formulas_that_move_the_last_closed_e_by_a_tenth(rate, open_rate, rule, is_warned):
    ages = abridged(100)
    m = rates(ages, {95: rate, 100: open_rate})
    surviving = np.exp(-5 * rate - 0.008 * 125 * rate**2)  # Reed and Merrell
    lived = 2.5 * (1 + surviving) if rule == "trapecios" else (1 - surviving) / rate
    old, new = lived + surviving / open_rate, plain_table(ages, m)[2][-2]
    assert (abs(old / new - 1) > 0.1) == is_warned
    result = outcome(document(ages, {"mx": m}, tiempo_vivido=rule)).report
    assert quoted(result.warnings, "fallan") is None
    found = quoted(result.remarks, "fallan")
    expected = approx([1985, 95, old, new, new - old, 0], abs=0.0051)
    assert found == (expected if is_warned else None)


def test_a_table_of_q_is_advised_the_model_closure():
    ages = abridged(80)
    q = plain_table(ages, np.array(rates(ages)) / 3)[0]
    report = outcome(document(ages, {"qx": q}, cierre="coale-demeny")).report
    assert report.advice == {"metodo": "actual", "cierre": "modelo"}


def test_no_e_is_quoted_for_an_age_that_nobody_reaches():
    ages = abridged(105)
    result = outcome(document(ages, {"mx": rates(ages, {95: 8})})).report
    assert quoted([*result.warnings, *result.remarks], "fallan") is None
