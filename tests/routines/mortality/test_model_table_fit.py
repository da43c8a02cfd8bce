"""The e0 that each age implies in a model family, and the warnings of the model tables."""

import numpy as np
import pytest
from pytest import approx

from routines.models import log_quadratic, model_tables
from tests.support import column, compute, outcome, refusal

AGES = [0, 1, *range(5, 91, 5)]


def model(**keys):
    return {"rutina": "tabla-modelo", "sexo": "hombres", **keys}


def west_q(levels):
    """Each group's q from the published West table of its own e0."""
    rows = [round((e0 - 20) / 2.5) for e0 in levels]
    return [float(model_tables.row_table("oeste", "hombres", r).q[i]) for i, r in enumerate(rows)]


def given(q, first=0):
    return model(datos={"edad": AGES[first : len(q) + 1], "qx": [*q[first:], 1]})


def said(document, words):
    report = outcome(document).report
    return [line for line in (*report.warnings, *report.remarks) if words in line]


def of_west(result):
    return next(row for row in result.table("ajuste") if row["modelo"] == "oeste")


def test_each_group_to_80_84_implies_the_e0_of_its_own_table():
    levels = np.array([50, 60, 52.5, *[55, 57.5, 65] * 5, 30])
    q = west_q(levels)
    q[6], levels[6], levels = 0, np.nan, levels[:-1]
    result = compute(given(q))
    assert column(result, "e0_implicita", "e0_oeste") == approx(levels, nan_ok=True)
    keys = {"desvio_menores": levels[:3], "desvio_mayores": levels[3:], "desvio": levels}
    expected = {key: np.nanmean(abs(own - np.nanmedian(own))) for key, own in keys.items()}
    assert {key: of_west(result)[key] for key in keys} == approx(expected)
    (line,) = said(given(q), "No entran")
    assert line.endswith(": 25-29.")


@pytest.mark.parametrize(("first", "spread"), [(1, 2.5), (2, None), (3, None)])
def test_a_spread_needs_two_groups(first, spread):
    result = compute(given(west_q([60, 60, 65, *[60] * 9]), first))
    assert of_west(result)["desvio_menores"] == approx(spread)


def test_three_groups_with_deaths_are_the_fewest():
    q = west_q([60] * 4)
    assert of_west(compute(given([0, *q[1:]])))["e0_mediana"] == approx(60)
    assert "al menos 3" in refusal(given([0, 0, *q[2:]]))


def test_rates_imply_the_same_e0_whatever_the_open_rate():
    m = model_tables.rates_at("oeste", "hombres", 16)[2:12].tolist()
    result = compute(model(datos={"edad": AGES[2:12], "mx": [*m[:-1], 0]}))
    assert column(result, "e0_implicita", "e0_oeste") == approx([60] * 9, abs=0.01)


@pytest.mark.parametrize(
    ("level", "factor", "mark"),
    [(20, 1.01, "<20"), (20, 0.99, None), (100, 0.99, ">100"), (100, 1.01, None)],
)
def test_a_q_beyond_the_family_is_marked_and_warned_of(level, factor, mark):
    q = west_q([22.5 if level == 20 else 97.5] * 17)
    q[9] = west_q([level] * 10)[9] * factor
    report = outcome(given(q)).report
    west = next(own for own in report.tables[1].columns if own.key == "e0_oeste")
    assert list(west.labels) == [*[None] * 9, mark, *[None] * 7]
    assert ["En 40-44 " in line for line in said(given(q), "queda fuera")] == [True] * bool(mark)


def test_a_mean_deviation_over_four_years_is_warned_of():
    seen = set()
    for count in range(3, 9):
        document = given(west_q([75 if i % 2 and i < 2 * count else 60 for i in range(17)]))
        spread = column(compute(document), "ajuste", "desvio").min()
        lines = said(document, "Ninguna familia")
        assert [f" {spread:.1f} " in line for line in lines] == [True] * bool(spread > 4)
        seen.add(int(spread))
    assert {3, 4} <= seen


def test_the_best_family_is_named_with_its_near_ties_and_three_are_drawn():
    document = given(west_q([40, 60] * 8))
    result = compute(document)
    names = [model_tables.FAMILIES[row["modelo"]] for row in result.table("ajuste")]
    spreads = column(result, "ajuste", "desvio")
    assert names[0] in said(document, "mejor ajusta")[0]
    (ties,) = said(document, "casi igual")
    assert [name in ties for name in names] == [False, *(spreads[1:] < 1.1 * spreads[0])]
    lines = outcome(document).report.charts()[0].series
    assert [(line.label, list(line.x)) for line in lines] == [(n, AGES[:16]) for n in names[:3]]


@pytest.mark.parametrize("k", [-4.1, -3.9, 3.9, 4.1])
def test_a_shape_beyond_four_is_warned_of(k):
    adult = model_tables.index_of(log_quadratic.table("hombres", 0.05, k), "q45_15")
    lines = said(model(modelo="log-cuadratico", q5=0.05, q45_15=adult), "casi nunca")
    assert [f"k = {k}" in line for line in lines] == [True] * (abs(k) > 4)


@pytest.mark.parametrize(("e0", "count"), [(90.004, 0), (90.01, 1)])
def test_a_listed_e0_over_90_is_warned_of(e0, count):
    assert len(said(model(e0=e0), "extrapolación")) == count


@pytest.mark.parametrize(("edge", "beyond"), [(0.001, 0.00099), (0.6, 0.601)])
def test_the_log_quadratic_model_takes_the_ends_of_its_range(edge, beyond):
    result = compute(model(modelo="log-cuadratico", q5=edge))
    assert column(result, "indices", "q5") == approx([edge])
    assert f"dice {beyond}" in refusal(model(modelo="log-cuadratico", q5=beyond))


def test_each_family_that_lacks_the_value_is_warned_of():
    document = model(modelo="todos", q1=0.35)
    listed = len(compute(document).table("indices"))
    assert 0 < listed < 9
    assert len(said(document, "Falta una familia")) == 9 - listed


def test_a_warning_of_single_years_is_given_once_for_all_families(monkeypatch):
    monkeypatch.setattr("routines.models.single_years.expand", lambda table, _: (table, ["Aviso"]))
    assert said(model(modelo="todos", e0=60, edades_simples=True), "Aviso") == ["Aviso"]


@pytest.mark.parametrize(("sex", "passed"), [("mujeres", "mujeres"), ("ambos", None)])
def test_a_projection_starts_with_the_tables_sex_if_it_has_one(sex, passed):
    done = outcome(model(sexo=sex, e0=60))
    (start,) = done.entry.routine.chains[0].starts(done.data, done.result).values()
    assert start["tramos"][0].get("sexo") == passed


@pytest.mark.parametrize("ages", [range(131), range(20, 70, 5)])
def test_a_table_may_start_late_or_reach_the_oldest_age(ages):
    m = [0.001 + x / 5000 for x in ages]
    result = compute(model(datos={"edad": list(ages), "mx": m}))
    assert result.table("e0_implicita")[0]["edad"] == ages[0]
