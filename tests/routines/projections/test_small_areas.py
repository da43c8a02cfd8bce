"""Small areas: figures worked by hand, exact sums, refusals and warnings."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import pandem
from datafiles import shipped
from routines.core.area_tables import Rows, named, population_of
from routines.core.problems import InputError
from routines.projections.small_areas import ROUTINE, Input
from routines.projections.small_areas.balancing import Nesting, fitted, rounded

GROUPS = 14


def even(count, groups=GROUPS):
    return np.full((2, groups), float(count))


def run(first, second, control, links=(), **options):
    """Censuses of 2000 and 2010. With `superior`, an area's parent is its first letter."""
    parents = {area: area[0] for area in [*first, *second]} if "superior" in options else None
    data = Input(
        censo_1=population_of({2000: first}, parents=parents),
        censo_2=population_of({2010: second}, parents=parents),
        control=population_of(control),
        cambios=named(Rows(["anterior", "actual"], links)),
        **{"anio_1": 2000.5, "anio_2": 2010.5} | options,
    )
    result = ROUTINE.compute(data)
    return result.projected, ROUTINE.report(data, result)


def totals(*arguments, **options):
    return run(*arguments, redondear=False, **options)[0].people.sum(axis=(2, 3))


def warned(*arguments, **options):
    return {warning.code: warning for warning in run(*arguments, **options)[1].warnings}


def test_the_odds_of_a_share_move_less_at_each_interval():
    # The odds of A go from 1 to 1.2; H is 0, 3.75, 7.5 and 7.5 + 5.625 years.
    control = {year: {"": 1000} for year in (2010, 2015, 2020, 2030)}
    odds = 1.2 ** (1 + np.array([0, 0.375, 0.75, 1.3125]))
    found = totals({"A": 500, "B": 500}, {"A": 600, "B": 500}, control)
    assert found[0] == approx(1000 * odds / (1 + odds))


def test_a_fast_change_is_capped_and_named():
    case = {"A": 500, "B": 500}, {"A": 900, "B": 100}, {2020: {"": 1000}}
    odds = 9 * np.exp(0.03 * 7.5)
    assert totals(*case)[0] == approx(1000 * odds / (1 + odds))
    assert "A, B" in warned(*case)["cambio-acotado"]


def test_each_area_keeps_its_part_of_the_growth_unless_one_turns_negative():
    first, second = {"A": 500, "B": 500}, {"A": 620, "B": 480}
    near, far = {2020: {"": 1300}}, {2020: {"": 1300}, 2030: {"": 4000}}
    assert totals(first, second, near, totales="crecimiento")[:, 0] == approx([860, 440])
    assert totals(first, second, far, totales="crecimiento") == approx(totals(first, second, far))
    assert list(warned(first, second, far, totales="crecimiento")) == ["crecimiento-inaplicable"]


def test_a_linked_split_and_a_new_area_follow_their_parent():
    control = {2020: {"": 2000}}
    split = {"A": 600, "C": 400}, {"A": 500, "B": 400, "C": 600}, control, [("A", "B")]
    assert totals(*split)[:, 0] == approx(np.array([500, 400, 600]) * 4 / 3)
    assert not warned(*split)
    # T1 is 400, 400 and, with the vanished Z, 300 × 1000/1500: shares of 0.4, 0.4 and 0.2.
    new = {"A": 400, "C": 400, "Z": 200}, {"A": 600, "C": 600, "N": 300}, control
    assert totals(*new)[:, 0] == approx([800, 800, 400])
    assert list(warned(*new)) == ["areas-nuevas", "areas-desaparecidas"]


def test_cohorts_by_hand():
    first, second = {"A": even(100), "B": even(100)}, {"A": even(150), "B": even(50)}
    projected, _ = run(first, second, {2020: {"": even(1000)}}, totales="cohortes", redondear=False)
    # At 20-24, R is 1, and r is (150 + 50)/(100 + 50) and (50 + 50)/(100 + 50).
    assert projected.ratios[:, 0, 4] == approx([4 / 3, 2 / 3])
    a, b = 150 * (4 / 3) ** 0.75, 50 * (2 / 3) ** 0.75
    assert projected.people[0, 0, 0, 4] == approx(1000 * a / (a + b))
    # Children have six groups of mothers, and the open group comes from three.
    assert projected.ratios[:, 1, 0] == approx([1 / 6, 1 / 6])
    assert projected.ratios[0, 0, -1] == approx((150 + 50) / (100 + 50) / 3)


def test_the_difference_in_fertility_does_not_fade():
    fertile = even(100)
    fertile[:, :2] = 300
    first, second = {"A": even(100), "B": even(100)}, {"A": fertile, "B": even(100)}
    options = {"totales": "cohortes", "contraccion": 0, "tendencia": 0}
    projected, _ = run(first, second, {2020: {"": even(1000)}}, **options)
    # A has 800 mothers, with its 300 girls, and B has 600 with a third of the children each.
    assert projected.people[:, 0, 0, 0].tolist() == [800, 200]


def test_fitting_keeps_the_odds_ratio_and_meets_both_margins():
    one = Nesting(np.zeros(2, dtype=int), 1)
    seed, margin = np.array([[4.0, 1], [1, 1]]), np.array([300.0, 300])
    cells, unmet = fitted(seed, margin, margin[None], one)
    assert cells == approx(np.array([[200, 100], [100, 200]]), abs=0.01)
    assert not unmet.any()


def test_rounding_carries_an_areas_loss_to_its_next_cell():
    cells = np.array([[0.6, 0.6, 1], [0.4, 0.4, 0]])
    whole = rounded(cells, np.ones((1, 3)), Nesting(np.zeros(2, dtype=int), 1))
    assert whole.tolist() == [[1, 0, 1], [0, 1, 0]]


def test_results_close_at_the_lowest_open_age():
    census = {"A": even(10, 17)}
    projected, _ = run(census, census, {2020: {"": even(7, 15)}})
    assert projected.people[0, 0].tolist() == even(7, 15).tolist()


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    seed=st.integers(0, 10**6),
    size=st.sampled_from([0.3, 5, 1e5]),
    interval=st.integers(5, 15),
    method=st.sampled_from(["logistica", "crecimiento", "cohortes", "without ages"]),
    shrinkage=st.sampled_from([0, 50]),
    fading=st.sampled_from([0, 0.75, 1]),
)
def test_areas_add_up_to_the_control_and_none_is_negative(
    seed, size, interval, method, shrinkage, fading
):
    chance = np.random.default_rng(seed)
    shape = () if method == "without ages" else (2, GROUPS)

    def census(areas):
        counts = {a: chance.poisson(size * chance.gamma(1), shape) for a in areas.split()}
        return counts | {a: counts[a] + 1 for a in ("a1", "b1", "c1")}

    first, second = census("a1 b1 a2 b2 c1 a3 a9 b5"), census("a1 b1 a2 b2 c1 a3 a4 b3 b5")
    second["b5"] = np.zeros(shape)
    years = (2010, 2013, 2025, 2060)
    control = {y: {p: chance.gamma(1, 3 * size, shape) for p in "cab"} for y in years}
    options = {"contraccion": shrinkage, "tendencia": fading, "anio_1": 2000.5, "superior": 1}
    options |= {"totales": method if shape else "logistica", "anio_2": 2000.5 + interval}
    data = Input(
        censo_2=population_of(
            {2000: first, 2000 + interval: second}, parents={a: a[0] for a in first | second}
        ),
        control=population_of(control),
        cambios=named(Rows(["anterior", "actual"], [("a2", "b3")])),
        **options,
    )
    result = ROUTINE.compute(data)
    people = result.projected.people
    assert (people >= 0).all() and (people == people.round()).all()
    assert not people[-1].any()
    for parent in "abc":
        added = people[[area[0] == parent for area in result.areas]].sum(axis=0)
        wanted = np.array([control[year][parent] for year in result.years]).round()
        assert added.ravel().tolist() == wanted.ravel().tolist()


def test_a_parents_areas_do_not_depend_on_other_parents():
    chance = np.random.default_rng(1)
    first, second = (
        {area: chance.integers(50, 150, (2, GROUPS)) for area in ("a1", "b1", "a2", "b2")}
        for _ in range(2)
    )
    control = {2020: {"a": even(250), "b": even(9000)}}
    both, _ = run(first, second, control, superior=1, redondear=False)
    alone = [{area: census[area] for area in ("a1", "a2")} for census in (first, second)]
    apart, _ = run(*alone, control, superior=1, redondear=False)
    assert both.people[::2] == approx(apart.people, rel=1e-12)


AGED, PLAIN = {"a1": even(9), "a2": even(9)}, {"a1": 9, "a2": 9}


@pytest.mark.parametrize(
    ("first", "second", "control", "options", "words"),
    [
        (PLAIN, PLAIN, {2020: {"b": 9}}, {"superior": 1}, "en 2020 falta la población de a;"),
        (PLAIN, PLAIN, {2005: {"": 9}}, {}, "ningún año desde 2010"),
        (PLAIN, PLAIN, {2020: {"": 9}}, {"totales": "cohortes"}, "no traen edades"),
        (AGED, AGED, {2020: {"": 9}}, {}, "control: la tabla no trae hombres y mujeres"),
        (AGED, AGED, {2020: {"": even(9, 13)}}, {}, "empieza en 60"),
        (PLAIN, {"b1": 9}, {2020: {"b": 9}}, {"superior": 1}, "censo_1: no hay nadie en b"),
        (PLAIN, {"a1": 0, "a2": 0}, {2020: {"": 9}}, {}, "censo_2: no hay nadie"),
    ],
)
def test_refusals(first, second, control, options, words):
    with pytest.raises(InputError, match=words):
        run(first, second, control, **options)


def test_censuses_too_far_apart_are_refused():
    with pytest.raises(ValueError, match="5 a 15 años"):
        run(PLAIN, PLAIN, {2030: {"": 9}}, anio_2=2024.5)


@pytest.mark.parametrize(("control", "is_far"), [(8, True), (9, False), (36, False), (37, True)])
def test_a_control_far_from_the_census_is_warned(control, is_far):
    assert ("control-lejano" in warned(PLAIN, PLAIN, {2020: {"": control}})) == is_far


def test_margins_that_cannot_both_be_met_are_warned():
    census = {"A": even(10) * [[1], [0]], "B": even(10) * [[0], [1]]}
    found = warned(census, census, {2010: {"": even(10) * [[1.5], [0.5]]}})
    assert "(2010)" in found["ajuste-sin-converger"]


def test_the_listing_is_short_and_frank_and_the_exports_whole():
    census = {f"{n:04}": even(n + 1) for n in range(500)}
    _, report = run(census, census, {2020: {"": even(130_000)}})
    rows = {t.key: len(t.columns[0].values) for t in report.tables if t.columns}
    assert rows == {"por_area": 60, "totales": 500, "poblacion": 7000, "razones": 7000}
    assert "25%" in report.tables[0].below[0]
    assert not report.warnings


def test_the_shipped_example_gives_the_figures_that_were_calculated_apart():
    result = pandem.process(shipped.example("SANTA.AMD"))
    found = {row["area"]: row["poblacion"] for row in result.table("totales")}
    assert [found["021801"], found["021809"], found["021804"]] == approx(
        [244659, 120588, 4372], abs=2
    )
    assert sum(found.values()) == 435807
    assert not result.warnings


def test_the_chart_shows_no_first_census_for_the_parts_of_a_split():
    second = {"A": 500, "B": 400, "C": 600}
    _, report = run({"A": 600, "C": 400}, second, {2020: {"": 2000}}, [("A", "B")])
    first_points = [line.y[0] for line in report.charts()[0].series]
    assert first_points == approx([np.nan, np.nan, 400], nan_ok=True)
