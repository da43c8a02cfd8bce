"""How a life table's open group is closed, and the options of the 1985 arithmetic."""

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
from tests.support import outcome, refusal

AGES = abridged(80)
M = rates(AGES)
Q, ALIVE, E, _ = plain_table(AGES, M)
METHODS = pytest.mark.parametrize("method", ["1985", "actual"])


@METHODS
@pytest.mark.parametrize(
    ("closure", "age", "a", "b"),
    [  # PANDEM manual, 1986
        ("ortega", 70, 6.632, 0.0000833),
        ("ortega", 75, 5.05, 0.0000722),
        ("ortega", 80, 4.424, 0.0000674),
        ("ortega", 85, 3.584, 0.0000688),
        ("coale-demeny", 80, 3.725, 0.0000625),
    ],
)
def test_the_closing_regressions(method, closure, age, a, b):
    ages = abridged(age)
    result = run(ages, {"mx": rates(ages)}, metodo=method, cierre=closure)
    alive = listed(result, "lx")[-1]
    assert listed(result, "nLx")[-1] == approx(a * alive + b * alive**2)


@pytest.mark.parametrize(("age", "a", "b"), [(70, 6.632, 0.0000833), (85, 3.584, 0.0000688)])
def test_a_table_of_q_takes_the_regression_of_its_open_age(age, a, b):
    ages = abridged(age)
    result = run(ages, {"qx": plain_table(ages, rates(ages))[0]})
    assert listed(result, "ex")[-1] == approx(a + b * listed(result, "lx")[-1])


@METHODS
@pytest.mark.parametrize(
    ("options", "lived"),
    [
        ({"edad_limite": 97}, lambda alive: 8.5 * alive),
        ({"tiempo_vivido_abierto": 234_567}, lambda alive: 234_567),
        ({"tiempo_vivido_abierto": 234_567, "edad_limite": 97}, lambda alive: 234_567),
        (
            {"cierre": "ortega", "tiempo_vivido_abierto": 234_567, "edad_limite": 97},
            lambda alive: 4.424 * alive + 0.0000674 * alive**2,
        ),
    ],
)
def test_the_closure_named_comes_before_those_implied(method, options, lived):
    result = run(AGES, {"mx": M}, metodo=method, **options)
    assert listed(result, "nLx")[-1] == approx(lived(listed(result, "lx")[-1]))
    if method == "actual":
        assert listed(result, "nLx")[:-1] == approx(-1e5 * np.diff(ALIVE * E))


def test_an_open_age_without_a_regression_is_named_as_the_reason_for_the_present_method():
    notes = outcome(document(AGES[:-3], {"qx": [*Q[:-4], 1]})).report.conventions
    assert quoted(notes, "no admite") == [65]


def test_a_direct_closure_needs_only_some_survivor():
    scarce = run(AGES, {"qx": [0.99999, *[0] * 16, 1]}, tiempo_vivido_abierto=7)
    assert listed(scarce, "ex")[-1] == approx(7)
    extinct = document(AGES, {"qx": [*Q[:-2], 1, 1]}, tiempo_vivido_abierto=7)
    assert "nadie llega a los 80" in refusal(extinct)


def test_a_limiting_age_must_pass_the_open_age():
    assert "dice 80" in refusal(document(AGES, {"mx": M}, edad_limite=80))
    assert "falta" in refusal(document(AGES, {"mx": M}, cierre="edad-limite"))


def test_a_closure_for_one_age_is_refused_when_the_open_age_had_to_be_lowered():
    counts = {"poblacion": [900] * 18, "defunciones": [3] * 17 + [0]}
    assert "desde los 80 años" in refusal(document(AGES, counts, cierre="ortega", **PRESENT))


@pytest.mark.parametrize(("open_age", "printed"), [(85, 100), (100, 100), (110, 110)])
def test_kannisto_prints_to_100_or_to_the_age_of_the_data(open_age, printed):
    ages = abridged(open_age)
    result = run(ages, {"mx": rates(ages)}, cierre="kannisto")
    assert listed(result, "edad").tolist() == abridged(printed)


@pytest.mark.parametrize(("age", "is_refused"), [(10, False), (65, False), (70, True), (75, True)])
def test_the_model_closure_needs_deaths_in_the_last_two_closed_groups(age, is_refused):
    given = document(AGES, {"mx": rates(AGES, {age: 0})}, cierre="modelo")
    if is_refused:
        assert "anteriores a 80" in refusal(given)
    else:
        two_groups = run(AGES[-3:], {"mx": M[-3:]}, cierre="modelo")
        expected = listed(two_groups, "ex")[-1]
        assert listed(run(AGES, given["datos"], cierre="modelo"), "ex")[-1] == approx(expected)


@pytest.mark.parametrize(
    ("closure", "words", "age", "is_warned"),
    [
        ("kannisto", "Kannisto", 85, True),
        ("kannisto", "Kannisto", 90, False),
        ("modelo", "del modelo", 70, True),
        ("modelo", "del modelo", 75, False),
        ("tasa", "se abren", 70, False),
    ],
)
def test_an_early_open_age_is_warned_of_where_it_is_extended(closure, words, age, is_warned):
    ages = abridged(age)
    found = quoted(run(ages, {"mx": rates(ages)}, cierre=closure, **PRESENT).warnings, words)
    assert (found and found[0]) == (age if is_warned else None)


@pytest.mark.parametrize("first", [0, 20])
def test_a_borrowed_closure_says_how_much_rests_on_it(first):
    ages = abridged(80, first)
    alive = ALIVE[-len(ages) :]
    share, left = alive[-1] / alive[0], listed(run(ages, {"lx": alive}), "ex")[-1]
    remarks = outcome(document(ages, {"lx": alive})).report.remarks
    expected = [80, round(100 * share), 80, round(left, 2), first, round(share, 2), 80]
    assert quoted(remarks, "sale del modelo") == expected


@pytest.mark.parametrize(
    ("columns", "options", "is_remarked"),
    [
        ({"lx": np.linspace(1000, 101, 18)}, {}, True),
        ({"lx": np.linspace(1000, 99, 18)}, {}, False),
        ({"lx": ALIVE}, {"edad_limite": 97}, False),
        ({"mx": M}, {"cierre": "modelo"}, False),
    ],
)
def test_that_remark_is_for_q_or_l_when_a_tenth_reach_the_open_group(columns, options, is_remarked):
    remarks = outcome(document(AGES, columns, **options)).report.remarks
    assert ("cierre-del-modelo" in [remark.code for remark in remarks]) == is_remarked


def test_given_separation_factors_turn_the_rates_into_q_in_1985():
    result = run(AGES, {"mx": M}, f0=0.21, k1=1.37)
    expected = [M[0] / (1 + 0.79 * M[0]), 4 * M[1] / (1 + 2.63 * M[1])]
    assert listed(result, "qx")[:2] == approx(expected)
    assert listed(result, "mx")[:2] == approx(M[:2])


def test_time_lived_from_rates_is_five_years_where_nobody_dies():
    m = rates(AGES, {10: 0})
    result = run(AGES, {"mx": m}, tiempo_vivido="tasas")
    assert listed(result, "nLx")[3] == approx(5 * listed(result, "lx")[3])
    assert listed(result, "mx")[2:] == approx(m[2:])


@METHODS
def test_the_notes_quote_the_figures_that_were_used(method):
    def notes(columns, **options):
        return outcome(document(AGES, columns, metodo=method, **options)).report.conventions

    counts = {"poblacion": [9000] * 18, "defunciones": 9000 * np.array(M)}
    used = notes(counts, anios_defunciones=2, factor_correccion=1.15, edad_limite=97)
    assert quoted(used, "defunciones son") == [2]
    assert quoted(used, "multiplicaron")[0] == 1.15
    assert quoted(used, "Cierre") == [80, 2, 80, 97]
    assert quoted(notes(counts, anios_defunciones=1), "defunciones son") is None
    assert quoted(notes({"qx": Q, "qx_final": Q}, peso=0.3), "p = ")[-1] == 0.3
