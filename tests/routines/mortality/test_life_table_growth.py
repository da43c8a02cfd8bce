"""The open group of counts: its closure by growth, and adding it up from a younger age."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.mortality.life_table import ROUTINE
from tests.routines.mortality.plain_life_table import (
    PRESENT,
    abridged,
    chiang,
    document,
    listed,
    plain_table,
    quoted,
    rates,
    run,
)
from tests.support import outcome, refusal

GROWTH = {"cierre": "crecimiento"}


def stable(ages, growth=0.04, changed=None):
    """The counts of a population whose closed groups grow at that rate."""
    m = np.array(rates(ages, changed))
    lived = listed(run(ages, {"mx": m}, **PRESENT), "nLx")
    five_year_steps = (np.array(ages) - ages[-1]) // 5
    people = 2 * lived * np.exp(-growth * 5 * five_year_steps)
    return {"poblacion": people, "defunciones": people * m}


def horiuchi_coale(m, r):
    return max(math.exp(-0.095 * r * m**-1.4), 0.5) / m


@pytest.mark.parametrize("ages", [abridged(80), range(84), [0, 1, *range(5, 86, 10)]])
@pytest.mark.parametrize(
    ("growth", "r", "m"),
    [(0.03, 0.03, 0.12), (-0.01, 0, 0.12), (0.08, 0.06, 0.12), (0.05, 0.05, 0.025)],
)
def test_a_stable_population_gives_its_growth_and_the_formula(ages, growth, r, m):
    result = run(ages, stable(ages, growth, {ages[-1]: m}), **PRESENT)
    assert listed(result, "ex")[-1] == approx(horiuchi_coale(m, r))
    assert listed(result, "mx")[-1] == approx(m)
    assert f"r = {r:.4f}" in " ".join(result.listing().split())


def test_growth_is_zero_without_the_younger_group():
    ages = [70, 75, 80]
    result = run(ages, stable(ages), **GROWTH)
    assert listed(result, "ex")[-1] == approx(1 / rates(ages)[-1])
    assert "r = 0, pues faltan" in " ".join(result.listing().split())


@pytest.mark.parametrize(
    ("age", "options", "is_corrected"),
    [
        (60, PRESENT, False),
        (65, PRESENT, True),
        (85, PRESENT, True),
        (90, PRESENT, False),
        (90, GROWTH, True),
        (80, {"cierre": "tasa", **PRESENT}, False),
        (80, {}, False),
    ],
)
def test_when_it_is_the_closure(age, options, is_corrected):
    ages = abridged(age)
    m = rates(ages)[-1]
    left = listed(run(ages, stable(ages), **options), "ex")[-1]
    assert left == approx(horiuchi_coale(m, 0.04 if is_corrected else 0))


@pytest.mark.parametrize("single", [False, True])
def test_the_limits_count_half_of_what_the_closure_changed(single):
    ages = abridged(80)
    counts, m = stable(ages), rates(ages)
    result = run(ages, counts, edades_simples=single, **GROWTH)
    rows = np.isin(listed(result, "edad"), ages)
    errors, left = chiang(ages, m, counts["defunciones"]), listed(result, "ex")[rows]
    assert listed(result, "ex_ee")[rows] == approx(errors)
    if not single:  # interpolating moves L a little
        margin = 1.96 * np.hypot(errors, (plain_table(ages, m)[2] - left) / 2)
        assert listed(result, "ex_superior") - left == approx(margin, rel=1e-4)
        assert left - listed(result, "ex_inferior") == approx(margin, rel=1e-4)


def test_an_area_has_the_limits_of_its_table():
    ages = abridged(80)
    report = outcome(document(ages, stable(ages), **PRESENT)).report
    table = {column.key: column.values[0] for column in report.tables[0].columns}
    row = {column.key: column.values[0] for column in ROUTINE.across_areas.row(report)}
    assert (row["e0_inferior"], row["e0_superior"]) == (table["ex_inferior"], table["ex_superior"])


@pytest.mark.parametrize(("age", "is_warned"), [(60, True), (70, True), (75, False)])
def test_an_open_age_under_75_is_warned(age, is_warned):
    ages = abridged(age)
    assert bool(quoted(run(ages, stable(ages), **PRESENT).warnings, "empieza en")) == is_warned


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({}, PRESENT),
        ({"cierre": "tasa"}, PRESENT | GROWTH),
        ({"cierre": "tasa", **PRESENT}, PRESENT | GROWTH),
    ],
)
def test_l_over_m_is_warned_when_growth_moves_e0_by_half_a_year(options, advice):
    ages, old = abridged(80), {65: 0.02, 70: 0.025, 75: 0.04, 80: 0.1}
    counts = stable(ages, 0.06, old)
    report = outcome(document(ages, counts, **options)).report
    assert report.advice == advice
    now = listed(run(ages, counts, **options | advice), "ex")[0]
    assert quoted(report.warnings, "no crece")[2] == round(now, 2)
    assert not run(ages, stable(ages, 0.005, old), **options).warnings


def test_it_needs_counts_and_the_present_method():
    ages = abridged(80)
    assert "pide poblacion" in refusal(document(ages, {"mx": rates(ages)}, **GROWTH))
    assert "«crecimiento»" in refusal(document(ages, stable(ages), metodo="1985", **GROWTH))


@pytest.mark.parametrize("method", ["1985", "actual"])
@pytest.mark.parametrize(
    ("changed", "age"), [({100: 0.1}, 85), ({80: 0.04}, 80), ({65: 0.001}, None)]
)
def test_the_highest_sound_open_age_is_proposed_with_its_e0(method, changed, age):
    ages = abridged(100)
    counts = stable(ages, 0, changed)
    report = outcome(document(ages, counts, metodo=method)).report
    assert report.advice.get("edad_abierta") == age
    if age:
        row = ages.index(age)
        by_hand = {key: [*values[:row], sum(values[row:])] for key, values in counts.items()}
        e0 = listed(run(ages[: row + 1], by_hand, metodo=method), "ex")[0]
        assert quoted(report.warnings, f"edad_abierta = {age}")[-2] == round(e0, 2)
        summed = run(ages, counts, metodo=method, edad_abierta=age)
        assert listed(summed, "ex")[0] == approx(e0)
        assert f"se sumaron desde los {age}" in summed.listing()


@pytest.mark.parametrize("key", ["poblacion", "defunciones"])
def test_the_refusal_of_an_empty_old_group_proposes_an_age_that_runs(key):
    ages = abridged(100)
    counts = stable(ages)
    counts[key][-2:] = 0
    assert "edad_abierta = 90" in refusal(document(ages, counts))
    assert listed(run(ages, counts, edad_abierta=90), "edad")[-1] == 90


@pytest.mark.parametrize(("empty", "is_warned"), [(2, False), (3, True)])
def test_lowering_the_open_age_is_a_remark_down_to_90(empty, is_warned):
    ages = abridged(100)
    counts = stable(ages)
    counts["poblacion"][-empty:] = counts["defunciones"][-empty:] = 0
    result = outcome(document(ages, counts, **PRESENT)).report
    assert bool(result.warnings) == is_warned
    assert quoted(result.warnings if is_warned else result.remarks, "se bajó")


def test_the_stored_keys():
    path = Path(__file__).parents[2] / "datafiles" / "format_1" / "tabla-crecimiento.TMD"
    last = pandem.process(path).table("tabla_mortalidad")[-1]
    assert (last["edad"], last["ex"]) == (80, approx(horiuchi_coale(0.1, 0.02), abs=0.01))
