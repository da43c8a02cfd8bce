"""The relational Gompertz fit against its formulas, and what is drawn, warned of and handed on."""

from math import exp, log
from statistics import fmean, linear_regression

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.fertility.gompertz import ROUTINE
from routines.models import gompertz
from tests.support import column, compute, example, outcome, refusal

AGES = list(range(15, 50, 5))
MALAWI = example("MALAWI.GRD")["datos"]
STANDARD = [
    -1.7521, -1.4929, -1.2506, -1.0448, -0.8593, -0.6913, -0.5333, -0.3852, -0.2442, -0.1078,
    0.0256, 0.1585, 0.2915, 0.4252, 0.5610, 0.7000, 0.8427, 0.9901, 1.1441, 1.3063,
    1.4787, 1.6643, 1.8660, 2.0889, 2.3399, 2.6260, 2.9550, 3.3287, 3.7598, 4.2550,
    4.8097, 5.4131, 6.1286, 7.0702, 8.6484, 15,
]  # fmt: skip
"""Booth's gompits as Zaba modified them, for ages 15 to 50."""


def gompit(share):
    return -log(-log(share))


def share(age, alpha=0, beta=1):
    return exp(-exp(-alpha - beta * np.interp(age, range(15, 51), STANDARD)))


def mean_share(age, *shape):
    return fmean(
        (share(age + k / 2, *shape) + share(age + k / 2 + 0.5, *shape)) / 2 for k in range(10)
    )


def points(observed, standard):
    """g, z - e and c, of Moultrie and others, Tools for Demographic Estimation."""
    g, y, c = [], [], []
    for i in range(6):
        u, v = gompit(standard[i]), gompit(standard[i + 1])
        g.append((u * exp(v) - v * exp(u)) / (exp(v) - exp(u)))
        y.append(
            gompit(observed[i] / observed[i + 1]) - gompit(standard[i] / standard[i + 1]) + g[i]
        )
        c.append((u - v) ** 2 * exp(u + v) / (exp(u) - exp(v)) ** 2)
    return np.array(g), np.array(y), fmean(c[:3])


def document(options=None, **columns):
    return {"rutina": "gompertz", **(options or {}), "datos": {"edad": AGES, **columns}}


def model_rates(total, alpha=0, beta=1):
    """By age at the census, half a year after the birth."""
    return (
        total * np.diff([share(age + 4.5, alpha, beta) for age in AGES], prepend=0) / 5
    ).tolist()


def model_parities(total, *shape):
    return [total * mean_share(age, *shape) for age in AGES]


def of_births(rates):
    return document(mujeres=[1] * 7, nacimientos=rates)


def figures(given):
    return compute(given).table("estimaciones")[0]


def warned(given, words):
    return [line for line in compute(given).warnings if words in line]


def test_a_narrow_late_schedule_gives_the_fit_and_charts_of_the_formulas():
    rates = [0.021, 0.143, 0.236, 0.187, 0.083, 0.019, 0.002]
    parities = [0.04, 0.52, 1.71, 3.02, 3.74, 4.03, 4.09]
    f, p = [1, 2, 4], [0, 1, 3]
    options = {"puntos_f": [20, 25, 35], "puntos_p": [15, 20, 30]}
    given = document(options, tasas=rates, paridez=parities)
    f_g, f_y, f_c = points(5 * np.cumsum(rates), [share(age + 4.5) for age in AGES])
    p_g, p_y, p_c = points(parities, [mean_share(age) for age in AGES])
    beta, intercept = linear_regression([*f_g[f], *p_g[p]], [*f_y[f], *p_y[p]])
    alpha = intercept - (f_c + p_c) / 2 * (beta - 1) ** 2 / 2
    level = fmean(parities[i] / exp(-exp(-alpha - beta * gompit(mean_share(AGES[i])))) for i in p)
    fitted = level * np.diff([share(age, alpha, beta) for age in range(15, 55, 5)], prepend=0) / 5

    result, run = compute(given), outcome(given)
    assert [figures(given)[key] for key in ("alfa", "beta")] == approx([alpha, beta])
    assert column(result, "estimaciones", "tasa_corregida") == approx(fitted)
    for key, rows in (("usado_f", f), ("usado_p", p)):
        assert [i for i, row in enumerate(result.table("puntos")) if row[key] == "sí"] == rows
    assert "F: 20 25 35; P: 15 20 30" in " ".join(run.report.conventions)

    ends, other_f, other_p = f_g[[0, 5]], [0, 3, 5], [2, 4, 5]
    expected = [
        (f_g[f], f_y[f]),
        (p_g[p], p_y[p]),
        ([*f_g[other_f], *p_g[other_p]], [*f_y[other_f], *p_y[other_p]]),
        (ends, intercept + beta * ends),
        (range(17, 50, 5), rates),
        (np.arange(12.5, 50, 5), fitted),
    ]
    drawn = [curve for chart in run.report.charts() for curve in chart.series]
    for curve, (x, y) in zip(drawn, expected, strict=True):
        assert [*curve.x, *curve.y] == approx([*x, *y])

    graduation, projection, _ = (chain.starts(run.data, run.result)[""] for chain in ROUTINE.chains)
    assert graduation["datos"]["tasas"] == approx(fitted)
    handed = projection["grupos"][0]["tasas_fecundidad"]
    assert sum(handed) == approx(fitted.sum()) and handed[-6:] == approx(fitted[-6:])


def test_a_ratio_of_0_or_of_1_or_more_gives_no_point():
    rates = [0, 0.245, 0.23, 0.195, 0.147, 0.072, 0]
    given = document({"puntos_p": [20, 25, 30]}, tasas=rates, paridez=[0.3, 1.5, 2.8, 4.2, 4, 6, 6])
    listed = {
        listed_column.key: listed_column.values
        for listed_column in outcome(given).report.tables[1].columns
    }
    for key, ages in (("z_menos_e_f", [15, 40]), ("z_menos_e_p", [30, 40])):
        assert np.compress(np.isnan(listed[key]), listed["edad"]).tolist() == ages
    of_f, of_p = warned(given, "Quedaron fuera")
    assert "F de 15:" in of_f and "P de 30:" in of_p
    assert len(outcome(given).report.charts()[0].series[2].x) == 2  # P at 15 and 35.


@pytest.mark.parametrize("total", [0.8, 6])
def test_three_points_are_enough_at_any_level(total):
    given = document({"puntos_f": [20, 25, 30]}, tasas=model_rates(total))
    assert figures(given)["tgf"] == approx(total, rel=1e-5)


@pytest.mark.parametrize(("chosen", "used"), [([20, 40], AGES[:5]), ([20, 35, 40], [20, 35, 40])])
def test_the_f_total_takes_the_usual_points_only_if_fewer_than_three_were_chosen(chosen, used):
    given = example("MALAWI.GRD", puntos_f=chosen)
    alone = document({"puntos_f": used}, tasas=MALAWI["tasas"])
    assert figures(given)["tgf_solo_f"] == approx(figures(alone)["tgf"])
    assert ("pocos puntos" in compute(given).listing()) == (chosen != used)
    assert "solo la forma" in compute(alone).listing()
    assert "solo la forma" not in compute(given).listing()


def test_the_parities_alone_give_a_fit_but_no_f_total():
    found = figures(document(tasas=[0, 0, 0.9, 0, 0, 0, 0], paridez=model_parities(5)))
    assert found["tgf_solo_f"] is None and found["tgf"] == approx(5, rel=1e-5)


def test_points_that_fall_or_a_level_of_100_children_give_no_curve():
    falling = document({"puntos_f": [15, 20, 25]}, tasas=[0.1, 0.01, 0.1, 0.9, 0.1, 0.1, 0.1])
    assert "no dan una curva" in refusal(falling)
    assert "no dan una curva" in refusal(of_births(model_rates(100.5)))
    assert figures(of_births(model_rates(99.5)))["tgf"] == approx(99.5, rel=1e-5)


@pytest.mark.parametrize(
    ("alpha", "beta", "warns"),
    [
        *((alpha, 1, abs(alpha) > 0.3) for alpha in (-0.32, -0.28, 0.28, 0.32)),
        *((0, beta, beta in (0.77, 1.28)) for beta in (0.77, 0.83, 1.22, 1.28)),
    ],
)
def test_an_unusual_alpha_or_beta_is_warned_of_only_if_the_total_moves(alpha, beta, warns):
    rates = model_rates(6, alpha, beta)
    raised = document(tasas=rates, paridez=model_parities(7, alpha, beta))
    assert bool(warned(raised, "lo usual")) == warns
    kept = outcome(document(tasas=rates)).report
    assert kept.warnings == []
    assert any("lo usual" in remark for remark in kept.remarks) == warns


@pytest.mark.parametrize(("factor", "warns"), [(0.49, 1), (0.51, 0), (1.99, 0), (2.01, 1)])
def test_a_total_under_half_or_over_twice_the_reported_one_is_warned_of(factor, warns):
    given = document(tasas=model_rates(4), paridez=model_parities(4 * factor))
    assert len(warned(given, f"({4 * factor:.2f}) dista mucho")) == warns


@pytest.mark.parametrize(("peak", "warns"), [(1, False), (1.01, True)])
def test_more_than_one_birth_a_year_is_warned_of(peak, warns):
    given = of_births([0.4, peak, 0.9, 0.8, 0.6, 0.3, 0.1])
    assert bool(warned(given, "más de un nacimiento")) == warns


def test_an_even_omission_is_not_taken_for_falling_fertility():
    given = document(tasas=model_rates(2), paridez=model_parities(2.6))
    assert compute(given).warnings == []


def test_parities_that_give_no_point_draw_no_warning_of_overstating():
    parities = [0.05, 0.35, 0.9, 1.6, 2.6, 3.2, 3.1]
    given = document({"puntos_p": [40]}, tasas=[*model_rates(2)[:6], 0], paridez=parities)
    assert warned(given, "P de 40") and not warned(given, "sobrestima")


def test_unknown_parities_that_could_not_be_corrected_are_reported():
    counts = {"mujeres": [100] * 7, "paridez_ignorada": [10] * 7}
    born = [90 * parity for parity in model_parities(6)]
    given = document(tasas=model_rates(6), hijos_tenidos=born, **counts)
    assert figures(given)["tgf"] == approx(6, rel=1e-5) and warned(given, "El-Badry")
    assert any("deja fuera" in line for line in outcome(given).report.conventions)


@pytest.mark.parametrize(("last", "beyond"), [(22, 21.9), (36, 36.1)])
def test_a_pattern_reaches_both_ends_of_its_mean_ages(last, beyond):
    assert 5 * gompertz.pattern(last) @ np.arange(12.5, 50, 5) == approx(last)
    with pytest.raises(pandem.InputError):
        gompertz.pattern(beyond)
