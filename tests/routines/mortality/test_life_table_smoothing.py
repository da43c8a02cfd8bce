"""A life table smoothed by TOPALS, against a fit and a table worked from the formulas."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from routines.models import topals, topals_standards
from tests.routines.mortality.plain_life_table import (
    abridged,
    document,
    infant_years,
    listed,
    plain_table,
    quoted,
    rates,
    run,
)
from tests.support import outcome, refusal

AGES = abridged()
YEARS = np.arange(100)
HATS = np.array([np.interp(YEARS, [0, 1, 10, 20, 40, 70, 99], hat) for hat in np.eye(7)]).T
STANDARD = np.array(rates(range(100)))


def town(ages=AGES, closed=20_000):
    """Whole people, that many in the closed groups, and deaths that stray from the standard."""
    shares = np.array([140 - age + 9 * (age % 4) for age in ages], dtype=float)
    people = np.round(closed * shares / shares[:-1].sum())
    people[0] += closed - people[:-1].sum()
    return people, np.ceil(people * rates(ages) * (1.3 + 0.3 * np.sin(ages)))


def smoothed(people, deaths, ages=AGES, standard=STANDARD, **options):
    if not isinstance(standard, dict):
        standard = {"edad": YEARS.tolist(), "mx": standard.tolist()}
    counts = {"poblacion": people, "defunciones": deaths}
    return run(ages, counts, suavizar="topals", estandar=standard, **options)


def means(ages):
    return np.array([np.isin(YEARS, range(x, end)) / (end - x) for x, end in pairwise(ages)])


def fitted(weights, people, deaths, standard):
    """Schmertmann's penalised scoring: the rates, and the covariance of the coefficients."""
    differences, alpha = np.diff(np.eye(7), axis=0), np.zeros(7)
    penalty = 2 * differences.T @ differences
    for _ in range(200):
        m = standard * np.exp(HATS @ alpha)
        by_group, x = weights @ m, weights @ np.diag(m) @ HATS
        covariance = np.linalg.inv(x.T @ np.diag(people / by_group) @ x + penalty)
        alpha += covariance @ (x.T @ (deaths / by_group - people) - penalty @ alpha) / 2
    return m, covariance


def by_single_years(m, ages, rule):
    """l and e at those ages. Age 99 is open, and no q passes 0.999."""
    alive, lived = [1.0], []
    for age in range(ages[0], 99):
        a = 0.5 if age else infant_years(m[0], rule)
        q = min(m[age] / (1 + (1 - a) * m[age]), 0.999)
        lived.append(alive[-1] * q / m[age])
        alive.append(alive[-1] * (1 - q))
    left = np.cumsum([alive[-1] / m[99], *lived[::-1]])[::-1]
    rows = np.subtract(ages, ages[0])
    return np.array(alive)[rows], (left / alive)[rows]


def plain_topals(people, deaths, ages=AGES, shown=None, standard=STANDARD, rule=""):
    """l, e and the standard error of e."""
    m, covariance = fitted(means(ages), people[:-1], deaths[:-1], standard)
    shown = shown or ages
    up, down = (
        np.array([by_single_years(m * np.exp(step * hat), shown, rule)[1] for hat in HATS.T])
        for step in (1e-4, -1e-4)
    )
    gradient = (up - down) / 2e-4
    return *by_single_years(m, shown, rule), np.sqrt(np.diag(gradient.T @ covariance @ gradient))


@pytest.mark.parametrize(
    ("first", "single", "rule"),
    [
        (0, False, "andreev-kingkade"),
        (0, True, "coale-demeny"),
        (1, False, "andreev-kingkade"),
        (20, True, "andreev-kingkade"),
    ],
)
def test_the_whole_table_and_its_errors(first, single, rule):
    ages = abridged(90, first)
    shown = list(range(first, 91)) if single else ages
    result = smoothed(*town(ages), ages, a0=rule, edades_simples=single)
    alive, e, errors = plain_topals(*town(ages), ages, shown, rule=rule)
    assert listed(result, "edad").tolist() == shown
    assert listed(result, "lx") == approx(1e5 * alive, rel=1e-8)
    assert listed(result, "qx") == approx([*(1 - alive[1:] / alive[:-1]), 1])
    assert listed(result, "ex") == approx(e, rel=1e-8)
    assert listed(result, "ex_ee") == approx(errors, rel=1e-4)


def test_rates_over_two_leave_some_survivors():
    ages = list(range(60, 100))
    people = np.full(40, 300.0)
    deaths = people * STANDARD[60:] * 8
    assert deaths[-2] > 2 * people[-2]
    alive = plain_topals(people, deaths, ages)[0]
    result = smoothed(people, deaths, ages)
    assert np.log(listed(result, "lx")) == approx(np.log(1e5 * alive), abs=1e-4)


@pytest.mark.parametrize(
    ("size", "no_people", "no_deaths", "counts_the_gap"),
    [
        (150_000, [], [], False),
        (150_001, [], [], True),
        (200_000, [], [1, 18], True),
        (200_000, [], [19], False),
        (200_000, [7], [7], False),
    ],
)
def test_past_150000_person_years_the_error_counts_the_gap_from_the_unsmoothed_table(
    size, no_people, no_deaths, counts_the_gap
):
    people, deaths = town(closed=size)
    people[no_people], deaths[no_deaths] = 0, 0
    _, e, errors = plain_topals(people, deaths)
    if counts_the_gap:
        errors = np.hypot(errors, e - plain_table(AGES, deaths / people)[2])
    assert listed(smoothed(people, deaths), "ex_ee") == approx(errors, rel=1e-4)
    given = document(AGES, {"poblacion": people, "defunciones": deaths}, suavizar="topals")
    note = quoted(outcome(given).report.conventions, "años-persona")
    assert note == ([150_000] if counts_the_gap else None)


@pytest.mark.parametrize(("size", "said"), [(500_000, None), (500_001, [500_000])])
def test_past_500000_person_years_the_interval_is_too_narrow(size, said):
    assert quoted(smoothed(*town(closed=size)).warnings, "estrecho") == said


@pytest.mark.parametrize(("count", "said"), [(9, [10]), (10, None)])
def test_a_fit_on_under_ten_deaths_is_warned_of(count, said):
    deaths = [*[0] * (19 - count), *[1] * count, 5]
    assert quoted(smoothed([60] * 20, deaths).warnings, "descansa") == said


def test_a_fit_that_runs_out_of_steps_says_so(monkeypatch):
    monkeypatch.setattr(topals, "MOST_STEPS", 2)
    assert quoted(smoothed(*town()).warnings, "no convergió") == [2]


def test_deaths_without_people_go_to_the_nearest_group_that_has_some():
    people, deaths = town()
    people[[3, 9, 10]], deaths[[3, 9, 10]] = 0, [0, 1, 7]
    result = smoothed(people, deaths)
    deaths[[8, 9, 10, 11]] += [1, -1, -7, 7]
    assert listed(result, "ex") == approx(plain_topals(people, deaths)[1])
    assert quoted(result.warnings, "no hay población") == [40, 45]


def test_deaths_in_the_open_group_alone_bring_it_into_the_fit():
    """Its ages are weighted as in the model table with an e0 of 75."""
    people, deaths = np.full(20, 9.0), np.array([*[0] * 19, 4])
    model = topals_standards.of_model("oeste", "mujeres", 75)
    weights = np.vstack([means(AGES), topals_standards.stationary_shares(model, 90)])
    m, _ = fitted(weights, people, deaths, STANDARD)
    result = smoothed(people, deaths)
    assert listed(result, "ex") == approx(by_single_years(m, AGES, "")[1])
    assert quoted(result.warnings, "último grupo, que") == []


def test_the_fewest_groups_that_can_be_smoothed():
    standard = {"edad": [0, 99, 100], "mx": [0.01, 0.4, 0.5]}
    assert listed(smoothed([90, 40], [9, 8], [98, 99], standard), "mx")[0] == approx(0.1)
    counts = {"poblacion": [90, 40], "defunciones": [9, 8]}
    assert "menores de 99" in refusal(document([99, 100], counts, suavizar="topals"))


def expectancies_against(**standard):
    return listed(smoothed(*town(), standard=standard), "ex")


@pytest.mark.parametrize(("fewest", "is_pooled"), [(20, True), (21, False)])
def test_a_standard_of_counts_is_its_rates_where_each_group_has_over_20_deaths(fewest, is_pooled):
    deaths = np.maximum(np.round(40_000 * np.array(rates(AGES))), 30)
    deaths[3] = fewest
    of_rates = expectancies_against(edad=AGES, mx=(deaths / 40_000).tolist())
    of_counts = expectancies_against(
        edad=AGES, poblacion=[40_000] * 20, defunciones=deaths.tolist()
    )
    assert (of_counts != approx(of_rates)) == is_pooled


@pytest.mark.parametrize(("closed_deaths", "level"), [(15, 50), (0, 75)])
def test_a_standard_with_too_few_deaths_is_the_nearest_model_table(closed_deaths, level):
    model = means(AGES) @ np.exp(topals_standards.of_model("oeste", "mujeres", 50))
    people, deaths = 15 / model.sum(), closed_deaths * model / model.sum()
    found = expectancies_against(
        edad=AGES, poblacion=[float(people)] * 20, defunciones=[*deaths.tolist(), 3]
    )
    assert found == approx(expectancies_against(e0=level))
