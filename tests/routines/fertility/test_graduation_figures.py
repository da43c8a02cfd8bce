"""The graduation of fertility: units, the choice of k, charts, tables and the projection's start."""

import re

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.fertility.graduation import ROUTINE
from tests.support import column, compute, outcome, refusal

GROUPS = range(15, 50, 5)
MIDDLES = [17.5, 22.5, 27.5, 32.5, 37.5, 42.5, 47.5]
COSTA_RICA = [101.0, 306.9, 331.6, 254.8, 201.5, 82.9, 15.1]
CHILE = [41.1, 63.5, 75.9, 80.9, 54.9, 13.3, 0.5]
JAGGED = [79, 240, 87, 241, 123, 35, 10]
"""Its fit has a negative rate up to k = 47, and none from there."""
LOW_TAIL = [12.33, 19.05, 22.77, 24.27, 16.47, 3.99, 0.15]


def schedule(rates, ages=GROUPS, **options):
    data = {"edad": list(ages), "tasas": np.asarray(rates, dtype=float).tolist()}
    return {"rutina": "ajuste-fecundidad", "datos": data, **options}


def fitted(rates, k):
    """Macció's cubic of F(x) / (x·(k - x))."""
    x = np.arange(5, 36, 5)
    cubic = np.polyfit(x, 5 * np.cumsum(rates) / (x * (k - x)), 3)
    return np.diff(np.polyval(cubic, x) * x * (k - x), prepend=0) / 5


def best_first(rates, ks):
    return sorted(ks, key=lambda k: ((fitted(rates, k) - rates) ** 2).sum())


def whole_numbers(text):
    return [int(found) for found in re.findall(r"\d+", text)]


def projected(document):
    run = outcome(document)
    (start,) = ROUTINE.chains[0].starts(run.data, run.result).values()
    return start["grupos"][0]["tasas_fecundidad"][1:]


def test_the_three_best_k_are_listed_in_order_and_the_best_is_starred():
    best = best_first(COSTA_RICA, range(45, 66))[:3]
    result = compute(schedule(COSTA_RICA))
    for number, k in enumerate(sorted(best), start=1):
        assert result.table("mejores")[0][f"k_{number}"] == k
        assert column(result, "mejores", f"ajuste_{number}") == approx(fitted(COSTA_RICA, k))
    assert re.findall(r"(\d+)\*", result.listing()) == [str(best[0])] * 2


@pytest.mark.parametrize(
    ("low", "high", "quoted"), [(45, 46, [46]), (55, 60, [55]), (45, 65, []), (47, 47, [])]
)
def test_a_minimum_at_the_edge_of_two_or_more_k_is_quoted(low, high, quoted):
    remarks = outcome(schedule(COSTA_RICA, k_minimo=low, k_maximo=high)).report.remarks
    assert [whole_numbers(remark)[0] for remark in remarks if "borde" in remark] == quoted


@pytest.mark.parametrize("scale", [1, 1000])
@pytest.mark.parametrize(
    ("lowest", "expected"), [(47, []), (45, [[45, 46]]), (39, [[*range(39, 47)]]), (38, [[38, 46]])]
)
def test_the_other_k_that_give_a_negative_rate_are_named(lowest, expected, scale):
    assert [k for k in range(38, 66) if fitted(JAGGED, k).min() < 0] == list(range(38, 48))
    remarks = outcome(schedule(np.divide(JAGGED, scale), k=47, k_minimo=lowest)).report.remarks
    assert [whole_numbers(remark) for remark in remarks if "negativa" in remark] == expected


@pytest.mark.parametrize(
    "rates", [CHILE, JAGGED, np.divide(JAGGED, 1000), [40, 92, 87, 86, 79, 18, 8]]
)
def test_a_negative_fit_names_the_best_k_that_has_none(rates):
    usable = [k for k in range(36, 201) if fitted(rates, k).min() >= 0]
    worst = min(range(36, 201), key=lambda k: fitted(rates, k).min())
    (warning,) = compute(schedule(rates, k=worst)).warnings
    assert re.findall(r"use k = (\d+)", warning) == [str(k) for k in best_first(rates, usable)[:1]]


def test_a_sound_fit_advises_nothing():
    assert outcome(schedule(COSTA_RICA)).report.advice == {}


@pytest.mark.parametrize(
    ("rates", "options", "expected"),
    [
        (COSTA_RICA, {"k": 51}, fitted(COSTA_RICA, 51) / 1000),
        (np.divide(COSTA_RICA, 1000), {"k": 51}, fitted(COSTA_RICA, 51) / 1000),
        (LOW_TAIL, {"k": 50}, np.divide(LOW_TAIL, 1000)),
    ],
)
def test_a_projection_gets_the_fit_per_woman_or_the_data_if_it_fails(rates, options, expected):
    assert projected(schedule(rates, **options)) == approx(expected)


@pytest.mark.parametrize(
    ("highest", "unit", "scale"),
    [(1, None, 1), (1.5, None, 1000), (1, "por-mujer", 1), (1, "por-mil", 1000)],
)
def test_rates_are_per_thousand_if_one_passes_1_or_the_unit_says_so(highest, unit, scale):
    rates = [0.1, 0.2, highest, 0.2, 0.1, 0.05, 0.01]
    document = schedule(rates, metodo="actual", unidad=unit)
    assert compute(document).table("resumen")[0]["tgf"] == approx(5 * sum(rates) / scale)
    for method in ("1985", "actual"):
        (chart,) = outcome(document | {"metodo": method}).report.charts()
        assert ("por mil" in chart.y_label) == (scale == 1000)


def test_a_rate_above_1_per_woman_is_refused():
    assert "1.5 es mayor" in refusal(schedule([0.1, 1.5, *[0.1] * 5], unidad="por-mujer"))


def test_births_and_women_take_the_present_method():
    data = {"edad": list(GROUPS), "nacimientos": CHILE, "mujeres": [500] * 7}
    result = compute({"rutina": "ajuste-fecundidad", "datos": data})
    assert column(result, "grupos", "tasa") == approx(np.multiply(CHILE, 2))
    assert "45-49" in result.listing() and "no admite nacimientos" in result.listing()


@pytest.mark.parametrize("ages", [range(20, 50, 5), range(10, 60, 5), range(15, 56), [15]])
def test_ages_must_cover_15_to_49_and_end_by_54(ages):
    assert "edad" in refusal(schedule([50] * len(ages), ages))


@pytest.mark.parametrize(("total", "warns"), [(0.39, 1), (0.41, 0), (9.9, 0), (10.1, 1)])
def test_total_fertility_outside_0_4_to_10_is_warned_of(total, warns):
    document = schedule(np.multiply(CHILE, 200 * total / sum(CHILE)), metodo="actual")
    warnings = compute(document).warnings
    assert [f"{total} hijos" in warning for warning in warnings] == [True] * warns


@pytest.mark.parametrize("method", ["1985", "actual"])
def test_the_chart_puts_each_rate_at_the_middle_of_its_ages(method):
    document = schedule(COSTA_RICA, metodo=method, k=51)
    result, (chart,) = compute(document), outcome(document).report.charts()
    *points, line = chart.series
    groups = [COSTA_RICA, fitted(COSTA_RICA, 51)] if method == "1985" else [COSTA_RICA]
    for series, rates in zip(points, groups, strict=True):
        assert (series.x, series.y) == (approx(MIDDLES), approx(rates))
    assert line.x == approx(np.arange(15.5, 50))
    assert line.y == approx(column(result, "edades_simples", "tasa"))
    assert column(result, "edades_simples", "tasa_grupo")[::5] == approx(groups[-1])


@pytest.mark.parametrize(("first", "last"), [(15, 49), (12, 49), (14, 51), (10, 53)])
def test_single_years_are_charted_and_fill_whole_groups_with_zeros(first, last):
    given = dict(enumerate(np.random.default_rng(3).uniform(5, 90, last + 1 - first), first))
    ages = range(first // 5 * 5, 50 if last < 50 else 55)
    points = outcome(schedule([*given.values()], given)).report.charts()[0].series[0]
    assert points.x == approx(np.add(ages, 0.5))
    assert points.y == approx([given.get(age, 0) for age in ages])


@pytest.mark.parametrize(("heading", "women"), [("tasas", ""), ("nacimientos,mujeres", ",1000")])
@pytest.mark.parametrize("width", [1, 5])
def test_a_table_keeps_ages_10_to_54_and_drops_other_ages_without_births(
    tmp_path, heading, women, width
):
    rates = {age: 40 + age if 15 <= age < 50 else 0 for age in range(0, 65, width)}
    labels = {age: f"{age}-{age + 4}" if width == 5 else age for age in rates}
    rows = [f"{labels[age]},{rate}{women}" for age, rate in rates.items()]
    (path := tmp_path / "t.csv").write_text("\n".join([f"edad,{heading}", *rows]))
    result = pandem.process(path, routine="ajuste-fecundidad", options={"metodo": "actual"})
    assert column(result, "grupos", "edad").tolist() == list(range(10, 55, 5))
    assert column(result, "grupos", "tasa").sum() * 5 == approx(width * sum(rates.values()))
    assert "con tasa 0" not in result.listing()


def test_ages_past_54_are_left_out_with_a_warning(tmp_path):
    rows = [f"{age}-{age + 4},30" for age in range(15, 60, 5)]
    (path := tmp_path / "t.csv").write_text("\n".join(["edad,tasas", *rows]))
    result = pandem.process(path, routine="ajuste-fecundidad", options={"metodo": "actual"})
    assert result.to_dict()["datos"]["edad"][-1] == 50 and "«55-59»" in result.warnings[0]


def test_the_original_method_refuses_a_table_without_rates(tmp_path):
    rows = [f"{age}-{age + 4},30,900" for age in GROUPS]
    (path := tmp_path / "t.csv").write_text("\n".join(["edad,nacimientos,mujeres", *rows]))
    with pytest.raises(pandem.InputError, match="tasas"):
        pandem.process(path, routine="ajuste-fecundidad")
