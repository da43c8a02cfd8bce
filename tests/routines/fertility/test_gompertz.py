import numpy as np
import pytest
from pytest import approx

import pandem
from routines.models import gompertz
from tests.support import column, compute, example, outcome, refusal, worked

MALAWI, KENYA = worked("gompertz_malawi"), worked("el_badry_kenya")
EXAMPLE = "MALAWI.GRD"
AGES = list(range(15, 50, 5))
CHILE = {
    "edad": AGES,
    "mujeres": [611781, 690833, 783760, 760568, 692548, 661077, 632832],
    "hijos_tenidos": [48949, 265750, 633494, 986890, 1226734, 1361039, 1395146],
    "nacimientos": [20566, 41606, 56751, 61364, 42408, 11113, 556],
}
"""Simulated from the UN's World Population Prospects: no birth is missing."""


def figures(report, key="estimaciones"):
    return next(table for table in report.tables if table.key == key).scalars()


@pytest.mark.parametrize("case", MALAWI["inputs"])
def test_malawi(case):
    given, expected, within = MALAWI["inputs"][case], MALAWI["expected"][case], MALAWI["tolerance"]
    document = {
        "rutina": "gompertz",
        "puntos_f": given["F_points"],
        "puntos_p": given["P_points"],
        "datos": {"edad": given["age"], "tasas": given["rates"], "paridez": given["parities"]},
    }
    found, result = figures(outcome(document).report), compute(document)
    for ours, theirs in (("alfa", "alpha"), ("beta", "beta"), ("tgf", "tfr")):
        assert found[ours] == approx(expected[theirs], abs=within[theirs])
    rates = column(result, "estimaciones", "tasa_corregida")
    assert rates == approx(expected["rates_10_to_45"], abs=within["rates_10_to_45"])
    for name in "FP" if "F_g" in expected else "":
        for ours, theirs in (("g", "g"), ("z_menos_e", "z_minus_e")):
            points = column(result, "puntos", f"{ours}_{name.lower()}")
            assert points == approx(expected[f"{name}_{theirs}"], abs=within["points"])


def test_a_pattern_has_its_mean_age_and_one_child():
    for age in np.random.default_rng(1).uniform(22, 36, 20):
        rates = gompertz.pattern(age)
        assert rates.min() >= 0
        assert (5 * rates.sum(), 5 * rates @ np.arange(12.5, 50, 5)) == approx((1, age))
    with pytest.raises(pandem.InputError, match="de 22 a 36"):
        gompertz.pattern(40)


@pytest.mark.parametrize(("months", "source", "shift"), [(24, "censo", 1), (24, "registro", 0)])
def test_the_standard_itself_is_recovered_from_births_of_two_years(months, source, shift):
    gompits = dict(gompertz.coefficients("gompertz_standard")) | {50: 15}
    cumulated = [6 * np.exp(-np.exp(-gompits[age + 5 - shift])) for age in AGES]
    births = (2 * 1000 * np.diff(cumulated, prepend=0) / 5).tolist()
    columns = {"edad": AGES, "mujeres": [1000] * 7, "nacimientos": births}
    options = {"meses_nacimientos": months, "nacimientos_segun": source}
    found = figures(outcome({"rutina": "gompertz", **options, "datos": columns}).report)
    assert (found["alfa"], found["beta"], found["tgf"]) == approx((0, 1, 6), abs=1e-5)


def test_an_even_omission_of_births_changes_only_the_uncorrected_totals():
    rates = [0.8 * rate for rate in example(EXAMPLE)["datos"]["tasas"]]
    whole, short = (
        figures(outcome(example(EXAMPLE, **change)).report)
        for change in ({}, {"datos__tasas": rates})
    )
    assert short["tgf"] == approx(whole["tgf"])
    assert short["tgf_solo_f"] == approx(0.8 * whole["tgf_solo_f"])


def test_a_point_without_a_value_is_dropped_and_three_are_needed():
    falling = example(EXAMPLE, datos__paridez=[0.3, 1.5, 2.8, 4.2, 4.1, 6, 6.4])
    assert "puntos P de 30" in outcome(falling).report.warnings[0]
    assert "hay 2" in str(refusal(example(EXAMPLE, puntos_f=[20], puntos_p=[20])))


@pytest.mark.parametrize("routine", ["pf", "gompertz"])
def test_low_and_falling_fertility_is_warned_of_and_dated(routine):
    report = outcome({"rutina": routine, "anio": 2020.5, "datos": CHILE}).report
    assert any("sobrestima" in warning for warning in report.warnings)
    reported = report.dated()[1]
    assert (*reported.dates, *reported.values) == approx((2020, 1.63), abs=0.005)


@pytest.mark.parametrize(
    ("ratios", "warns"), [([1.2] * 7, False), ([1.3, 1.3, 1.2, 1.1, 1.05, 1, 1], True)]
)
def test_postponement_is_warned_of_and_plain_omission_is_not(ratios, warns):
    constant = column(compute({"rutina": "pf", "datos": CHILE}), "estimaciones", "paridez_estimada")
    columns = CHILE | {"hijos_tenidos": (constant * ratios * CHILE["mujeres"]).tolist()}
    assert bool(outcome({"rutina": "pf", "datos": columns}).report.warnings) == warns


@pytest.mark.parametrize("routine", ["pf", "gompertz"])
def test_kenya_from_its_table_of_women_by_children(routine, tmp_path):
    given, expected, within = KENYA["inputs"], KENYA["expected"], KENYA["tolerance"]
    counts = np.array([*given["women_by_parity_0_to_30"], given["unknown"]]).T
    rates = MALAWI["inputs"]["same_points"]["rates"]  # El-Badry does not use the births.
    rows = [["edad", *range(31), "ignorado", "nacimientos"]]
    for age, women, rate in zip(AGES, counts, rates, strict=True):
        rows.append([f"{age}-{age + 4}", *women, round(rate * women.sum())])
    (path := tmp_path / "k.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    result = pandem.process(path, routine=routine, options={"metodo": "actual"})
    keys = {"sin_hijos": "childless", "paridez_ignorada": "unknown", "paridez": "mean_parity"}
    for ours, theirs in keys.items():
        assert column(result, "el_badry", ours) == approx(expected[theirs], abs=within[theirs])
    if routine == "pf":
        original = pandem.process(path, routine="pf")
        declared = counts[:, :31] @ np.arange(31) / counts[:, :31].sum(axis=1)
        assert column(original, "estimaciones", "paridez") == approx(declared)


def with_unknown(childless, unknown, **options):
    columns = example("PF.FAD")["datos"]
    women = np.array(columns["mujeres"])
    added = {"sin_hijos": women * childless, "paridez_ignorada": women * unknown}
    columns |= {key: counts.tolist() for key, counts in added.items()}
    return {"rutina": "pf", **options, "datos": columns}


CHILDLESS = np.array([0.6, 0.3, 0.15, 0.1, 0.08, 0.06, 0.05])


def test_el_badry_finds_an_exact_line():
    found = figures(outcome(with_unknown(CHILDLESS, 0.03 + 0.4 * CHILDLESS)).report, "el_badry")
    assert (found["intercepto"], found["pendiente"]) == approx((0.03, 0.4))


@pytest.mark.parametrize(("line", "warns"), [((0.005, 0.02), False), ((-0.01, 0.4), True)])
def test_few_unknown_or_a_negative_intercept_only_leave_them_out(line, warns):
    document = with_unknown(CHILDLESS, line[0] + line[1] * CHILDLESS)
    counts = {key: np.array(values) for key, values in document["datos"].items()}
    expected = counts["hijos_tenidos"] / (counts["mujeres"] - counts["paridez_ignorada"])
    assert column(compute(document), "estimaciones", "paridez") == approx(expected)
    assert bool(outcome(document).report.warnings) == warns


def test_unknown_parity_is_refused_by_the_original_method_or_beyond_the_women():
    assert "actual" in str(refusal(with_unknown(CHILDLESS, 0.1, metodo="1985")))
    assert "supera a mujeres" in str(refusal(with_unknown(CHILDLESS, 0.5)))
