"""The present-day life table from each shape of data: ages, gaps, under-fives and intervals."""

import numpy as np
import pytest
from pytest import approx

from tests.routines.mortality.plain_life_table import (
    PRESENT,
    abridged,
    chiang,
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
M = np.array(rates(AGES))
Q, ALIVE, E, _ = plain_table(AGES, M)
PEOPLE = np.array([2100, *(9000 - 93 * age + 170 * (age % 3) for age in AGES[1:])], dtype=float)
DEATHS = PEOPLE * M
COUNTS = {"poblacion": PEOPLE, "defunciones": DEATHS}


@pytest.mark.parametrize(
    "ages",
    [
        range(20, 131, 5),
        range(5, 91, 5),
        range(131),
        range(0, 131, 10),
        range(30, 91, 10),
        [0, 1, 5, *range(15, 86, 10)],
        [*abridged(25), *range(35, 86, 10)],
    ],
)
def test_ages_that_1985_lacks_take_the_present_method_and_keep_their_rates(ages):
    result = run(ages, {"mx": rates(ages)})
    assert listed(result, "edad").tolist() == list(ages)
    assert listed(result, "mx") == approx(rates(ages))


@pytest.mark.parametrize("ages", [[*abridged(30), 40, 50, 60], [0, 1, 5, 10, 20]])
def test_a_row_left_out_does_not_pass_for_a_ten_year_group(ages):
    assert "se esperaba" in refusal(document(ages, {"mx": rates(ages)}))


def test_the_shortest_table_opens_at_15():
    ages = abridged(15)
    result = run(ages, {"mx": rates(ages)}, **PRESENT)
    lived, ratios = listed(result, "nLx"), listed(result, "Px")
    assert ratios[[0, 2]] == approx([lived[2] / lived[:2].sum(), lived[3] / lived[2]])
    assert f"{lived[4] / lived[3:].sum():.5f}" in result.listing()
    single = run(ages, {"mx": rates(ages)}, edades_simples=True)
    assert listed(single, "lx")[ages] == approx(listed(result, "lx"))


def test_two_tables_of_q_are_weighted():
    final = Q * np.linspace(0.5, 0.9, len(Q))
    result = run(AGES, {"qx": Q, "qx_final": final}, peso=0.3, **PRESENT)
    assert listed(result, "qx")[:-1] == approx((0.3 * Q + 0.7 * final)[:-1])


@pytest.mark.parametrize(
    ("columns", "kept"),
    [
        ({"lx": [*ALIVE[:-3], 0, 0, 0]}, 17),
        ({"qx": [*Q[:16], 1, *Q[17:]]}, 17),
        ({"lx": [*ALIVE[:3], *[0] * 17]}, 3),
    ],
)
def test_a_table_opens_at_the_last_age_that_anyone_reaches(columns, kept):
    result = run(AGES, columns)
    assert listed(result, "lx") == approx(1e5 * ALIVE[:kept])
    assert quoted(result.warnings, "Nadie llega") == [AGES[kept], AGES[kept - 1]]
    assert quoted(result.warnings, "baja") is None


@pytest.mark.parametrize(("row", "options"), [(1, PRESENT), (16, {"edad_limite": 99, **PRESENT})])
def test_unless_that_leaves_no_way_to_close_it(row, options):
    given = document(AGES, {"qx": [*Q[:row], 1, *Q[row + 1 :]]}, **options)
    assert f"nadie llega a los {AGES[row + 1]} años" in refusal(given)


@pytest.mark.parametrize(
    ("empty", "gone"), [([8], [8]), ([1], [1]), ([0], [1]), ([19], [19]), ([5, 6, 18], [5, 6, 18])]
)
def test_an_empty_group_joins_its_neighbour_with_its_deaths(empty, gone):
    ages = list(range(20, 120, 5))
    people = PEOPLE.copy()
    people[empty] = 0
    result = run(ages, {"poblacion": people, "defunciones": DEATHS})
    rows = [row for row in range(20) if row not in gone]
    assert listed(result, "edad").tolist() == [ages[row] for row in rows]
    joined = np.add.reduceat(DEATHS, rows) / np.add.reduceat(people, rows)
    assert listed(result, "mx") == approx(joined)
    report = outcome(document(ages, {"poblacion": people, "defunciones": DEATHS})).report
    notes = report.remarks if empty == [19] else report.warnings
    assert quoted(notes, "No hay población") == [ages[row] for row in empty]
    assert quoted(notes, "se bajó") == ([115, 110] if empty == [19] else None)


@pytest.mark.parametrize("key", ["qx", "mx"])
@pytest.mark.parametrize(
    ("m0", "a0", "m1", "a1"),
    # The UN's extended West tables for women, with e0 of 22.5 and 75
    [(0.42574, 0.35, 0.0707116, 1.2761), (0.0173352, 0.1012, 0.000831904, 1.5059)],
)
def test_ages_0_to_4_are_divided_as_in_the_model_table(key, m0, a0, m1, a1):
    q0, q1 = m0 / (1 + (1 - a0) * m0), 4 * m1 / (1 + (4 - a1) * m1)
    q5 = 1 - (1 - q0) * (1 - q1)
    values = [q5, *Q[2:]] if key == "qx" else [q5 / (q0 / m0 + (q5 - q0) / m1), *M[2:]]
    result = run([0, *AGES[2:]], {key: values}, **PRESENT)
    assert listed(result, "edad").tolist() == AGES
    assert listed(result, "qx")[:-1] == approx([q0, q1, *Q[2:-1]], rel=1e-4)


def test_ages_0_to_4_without_deaths_are_divided_too():
    counts = {"poblacion": PEOPLE[1:], "defunciones": [0, *DEATHS[2:]]}
    assert listed(run([0, *AGES[2:]], counts, **PRESENT), "qx") == approx([0, 0, *Q[2:]])


@pytest.mark.parametrize("young", [[0.04, 0.011], [0.04, 0.005, 0.003, 0.002, 0.001]])
def test_under_fives_given_as_q_are_exact(young):
    counts = {key: values[2:] for key, values in COUNTS.items()}
    given = {"edad": list(range(len(young))), "qx": young}
    result = run(AGES[2:], counts, menores=given, **PRESENT)
    assert listed(result, "qx") == approx([*young, *Q[2:]])
    at_five = chiang(AGES, M, DEATHS)[2]
    assert listed(result, "ex_ee")[0] == approx(at_five * np.prod(1 - np.array(young)))


def test_under_fives_who_all_die_are_refused():
    given = document(AGES, {"mx": M}, menores={"edad": [0, 1], "qx": [0.1, 1]}, **PRESENT)
    assert "nadie llega a los 5" in refusal(given)


@pytest.mark.parametrize(
    "options", [{}, {"cierre": "modelo"}, {"edad_limite": 99}, {"edades_simples": True}]
)
def test_standard_errors_are_those_of_the_table_as_observed(options):
    result = run(AGES, COUNTS, **PRESENT, **options)
    observed = np.isin(listed(result, "edad"), AGES)
    assert listed(result, "ex_ee")[observed] == approx(chiang(AGES, M, DEATHS))
    assert np.isnan(listed(result, "ex_ee")[~observed]).all()


def test_intervals_stop_at_zero_in_the_table_and_in_the_chart():
    counts = {key: values / DEATHS[-1] * 2 for key, values in COUNTS.items()}
    margin = 1.959964 * chiang(AGES, M, counts["defunciones"])
    low, high = np.maximum(E - margin, 0), E + margin
    assert low[-1] == 0 < low[0]
    result = run(AGES, counts, **PRESENT)
    assert listed(result, "ex_inferior") == approx(low)
    assert listed(result, "ex_superior") == approx(high)
    (line,) = outcome(document(AGES, counts, **PRESENT)).report.charts()[-1].series
    assert np.array([line.x, line.y, line.low, line.high]) == approx(np.array([AGES, E, low, high]))


@pytest.mark.parametrize(
    ("people", "years", "said"),
    [(4999, None, [4999, 5000]), (5000, None, None), (1666, 3, [4998, 5000]), (1667, 3, None)],
)
def test_under_5000_person_years_are_warned_of(people, years, said):
    counts = {"poblacion": [people - 19 * 80, *[80] * 19], "defunciones": [1] * 20}
    options = {"anios_defunciones": years} if years else {}
    assert quoted(run(AGES, counts, **PRESENT, **options).warnings, "años-persona") == said


def test_f0_is_given_only_by_a_table_that_has_age_0():
    (whole, *_), (adult, *_) = (
        run(AGES[row:], {"mx": M[row:]}, **PRESENT).table("tabla_mortalidad") for row in (0, 5)
    )
    assert whole["f0"] == approx(infant_years(M[0])) and "f0" not in adult
    notes = outcome(document(AGES[5:], {"mx": M[5:]})).report.conventions
    assert quoted(notes, "raíz") == [20]


def test_single_years_are_not_interpolated_again():
    ages = range(20, 91)
    assert listed(run(ages, {"mx": rates(ages)}, edades_simples=True), "mx") == approx(rates(ages))


@pytest.mark.parametrize("open_age", [84, 85])
def test_one_empty_single_year_is_filled_from_five_year_groups(open_age):
    ages = range(open_age + 1)
    people = np.array([0 if age == 37 else 900 for age in ages])
    counts = {"poblacion": people, "defunciones": people * rates(ages)}
    merged, filled = run(ages, counts), run(ages, counts, edades_simples=True)
    kept = abridged(open_age)
    assert listed(filled, "edad").tolist() == list(ages)
    assert listed(filled, "lx")[kept] == approx(
        listed(merged, "lx")[np.isin(listed(merged, "edad"), kept)]
    )
    assert "se unieron en grupos quinquenales" in " ".join(filled.warnings)


def test_ten_year_groups_cannot_be_interpolated():
    ages = range(0, 91, 10)
    assert "0, 1, 5, 10" in refusal(document(ages, {"mx": rates(ages)}, edades_simples=True))


def test_interpolation_passes_on_its_warnings():
    warnings = run(AGES, {"mx": rates(AGES, {20: 0})}, edades_simples=True).warnings
    assert quoted(warnings, "Sin defunciones")[0] == 20
    assert quoted(warnings, "se unieron") is None


@pytest.mark.parametrize(("method", "count"), [("1985", 4), ("actual", 9)])
def test_every_family_has_its_table_and_its_line(method, count):
    given = [0, *AGES[2:]], {"mx": [0.009, *M[2:]]}
    rows = run(*given, metodo=method, modelo="todos").table("tabla_mortalidad")
    alive = {row["modelo"]: row["lx"] for row in rows if row["edad"] == 1}
    assert len(set(alive.values())) == count
    assert alive["sur"] == listed(run(*given, metodo=method, modelo="sur"), "lx")[1]
    chart = outcome(document(*given, metodo=method, modelo="todos")).report.charts()[0]
    assert {line.label.lower(): line.y[1] for line in chart.series} == alive


@pytest.mark.parametrize(("deaths", "charts"), [([3, 0, 0], 1), ([3, 2, 0], 3)])
def test_survival_is_drawn_when_there_is_a_closed_group(deaths, charts):
    given = document([70, 75, 80], {"poblacion": [50] * 3, "defunciones": deaths})
    assert len(outcome(given).report.charts()) == charts
