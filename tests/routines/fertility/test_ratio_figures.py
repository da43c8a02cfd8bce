"""P/F, first births and El-Badry: their figures, charts, starts and the bounds of their warnings."""

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.fertility.fertility_ratios import CHAINS, falling_fertility
from tests.support import column, compute, example, outcome, refusal

AGES = list(range(15, 50, 5))
RATES = np.array([0.103, 0.266, 0.257, 0.207, 0.175, 0.088, 0.031])
CHILDLESS = np.array([0.6, 0.3, 0.15, 0.1, 0.08, 0.06, 0.05])
INTERPOLATION = {
    "censo": (
        [2.531, 3.321, 3.265, 3.442, 3.518, 3.862, 3.828],
        [-0.188, -0.754, -0.627, -0.563, -0.763, -2.481, 0.016],
        [0.0024, 0.0161, 0.0145, 0.0029, 0.0006, -0.0001, -0.0002],
    ),
    "registro": (
        [2.147, 2.838, 2.760, 2.949, 3.029, 3.419, 3.535],
        [-0.244, -0.758, -0.594, -0.566, -0.823, -2.966, -0.007],
        [0.0034, 0.0162, 0.0133, 0.0025, 0.0006, -0.0001, -0.0002],
    ),
}
"""Manual X, table 7."""


def equivalents(rates, source):
    a, b, c = map(np.array, INTERPOLATION[source])
    before = [5 * sum(rates[:row]) for row in range(7)]
    return before + a * rates + b * rates[[1, 2, 3, 4, 5, 6, 5]] + c * 5 * sum(rates)


def with_ratios(ratios, rates=RATES, source="registro", **options):
    children = 1000 * np.abs(ratios * equivalents(rates, source))
    data = {"mujeres": [1000] * 7, "hijos_tenidos": children, "nacimientos": 1000 * rates}
    return {"rutina": "pf", "nacimientos_segun": source, **options, "datos": {"edad": AGES, **data}}


def with_unknown(childless, unknown, **options):
    document = with_ratios(1.1, **options)
    document["datos"] |= {"sin_hijos": 1000 * childless, "paridez_ignorada": 1000 * unknown}
    return document


def warnings(document, words):
    return [text for text in compute(document).warnings if words in text]


@pytest.mark.parametrize("source", INTERPOLATION)
def test_the_ratios_the_shift_and_their_charts(source):
    ratios = np.array([1.3, 1.21, 1.17, 1.12, 1.1, 1.07, 1.01])
    document, rates = with_ratios(ratios, source=source), RATES.copy()
    table_8 = [(0.031, 2.287, 0.114), (0.068, 0.999, -0.233), (0.094, 1.219, -0.977),
               (0.120, 1.139, -1.531), (0.162, 1.739, -3.592), (0.270, 3.454, -21.497)]  # fmt: skip
    for row, (x, y, z) in enumerate(table_8 if source == "censo" else []):
        weight = x + (y * RATES[row] + z * RATES[row + 1]) / (5 * RATES.sum())
        rates[row : row + 2] += weight * RATES[row + 1] * np.array([1, -1])
    lines = [line for chart in outcome(document).report.charts() for line in chart.series]
    for line, expected in zip(lines, (ratios, [1.19] * 7, rates, 1.19 * rates), strict=True):
        assert line.x == approx(np.arange(17.5, 50, 5)) and line.y == approx(expected)


@pytest.mark.parametrize("method", ["1985", "actual"])
def test_the_corrected_rates_start_a_graduation_and_a_projection(method):
    run = outcome(with_ratios(1.1, metodo=method))
    graduation, projection, _ = (chain.starts(run.data, run.result)[""] for chain in CHAINS)
    assert graduation.get("metodo", "1985") == method
    assert graduation["datos"]["tasas"] == approx(1.1 * RATES)
    assert projection["grupos"][0]["tasas_fecundidad"] == approx([0, *1.1 * RATES])


@pytest.mark.parametrize(("factor", "warns"), [(0.49, 1), (0.51, 0), (1.99, 0), (2.01, 1)])
def test_a_factor_beyond_a_half_or_two_is_warned_of(factor, warns):
    assert len(warnings(with_ratios(factor), f"{factor:.4f}")) == warns


@pytest.mark.parametrize(
    ("source", "row", "rate", "group"),
    [("registro", 6, 0, None), ("registro", 3, 1, None), ("registro", 3, 1.01, "30-34"),
     ("registro", 0, 0, "15-19"), ("censo", 6, 0.6, "40-44")],
)  # fmt: skip
def test_impossible_rates_are_warned_of_by_group(source, row, rate, group):
    rates = RATES.copy()
    rates[row] = rate
    found = warnings(with_ratios(1.1, rates, source), "revise los nacimientos")
    assert any(group in text for text in found) if group else found == []


def test_the_factor_needs_distinct_groups_with_children():
    assert "razón positiva" in refusal(example("PF.FAD", datos__hijos_tenidos__1=0))
    for groups in ([20, 20], [22]):
        assert "no sirve" in refusal(example("PF.FAD", factor_grupos=groups))


@pytest.mark.parametrize(
    ("groups", "name"),
    [([25], "P3/F3\n"), ([20, 30], "(P2/F2+P4/F4)/2"), ([20, 25, 30], "de 2 a 4)"),
     ([20, 25, 35], "de 2, 3 y 5)")],
)  # fmt: skip
def test_the_factor_is_named_for_the_groups_that_it_averages(groups, name):
    report = outcome(with_ratios(1.1, factor_grupos=groups)).report
    assert all(f"{age}-{age + 4}" in " ".join(report.conventions) for age in groups)
    (figure,) = report.tables[-1].figures
    assert name in f"{figure.label}\n"


@pytest.mark.parametrize(
    ("ratios", "reported", "corrected", "warns"),
    [
        ([9, 0.9, 1.1, 9, 1.3, 1.003, 1], 2.99, 3.0, False),
        ([9, 1, 1, 1, 1.2, 1.2, 1.2], 2.99, 3.15, True),
        ([9, 1, 1, 1, 1.2, 1.2, 1.2], 2.99, 3.13, False),
        ([9, 0.9, 1.1, 0.1, 1.3, 0.997, 1], 2.99, 3.0, False),
        ([1, 1, 1, 1, 1.2, 1.2, 1.2], 3, 3.5, False),
        ([1, 1, 1, 1, 1.2, 1.2, 1.2], 2, 2, False),
        ([1, 1.051, 1, 1, 1, 1, 1], 2, 2.11, True),
        ([1, 1, *[1.051] * 5], 2, 2.11, True),
        ([9, 1.049, 1, 1, 1, 1, 1], 2, 2.11, False),
        ([1, 1.051, 1, 1, 1, 1, 1], 2, 2.09, False),
    ],
)
def test_low_fertility_is_suspect_if_the_ratios_rise_a_tenth_or_are_uneven_by_5_percent(
    ratios, reported, corrected, warns
):
    assert bool(falling_fertility(np.array(ratios), reported, corrected)) == warns


@pytest.mark.parametrize("share", [0.99, 1.04])
def test_first_births_say_when_the_factor_makes_more_mothers_than_women(share):
    rates = np.array([0.05, 0.05, 0.02, 0.01, 0.01, 0.01, 0.05])  # They cumulate to 1.
    rates *= 0.8
    document = example("PRIMEROS.FBD", factor_grupos=[20], datos__mujeres=[1000] * 7)
    mothers = np.minimum(1000, 1000 * share / 0.8 * equivalents(rates, "censo"))
    births = {"primeros_nacimientos": 1000 * rates, "nacimientos": 1000 * RATES + 20}
    document["datos"] |= {"madres": mothers, **births}
    found = [text for text in outcome(document).report.remarks if "sería madre" in text]
    assert ["104%" in text for text in found] == [True] * (share > 1)


@pytest.mark.parametrize(("most", "applies"), [(0.0199, False), (0.02, True)])
def test_el_badry_applies_from_2_percent_unknown(most, applies):
    unknown = np.array([most, 0.012, 0.009, 0.008, 0.007, 0.007, 0.006])
    tables = outcome(with_unknown(CHILDLESS, unknown)).report.tables
    assert any(table.key == "el_badry" for table in tables) == applies


def test_el_badry_fits_the_chosen_groups_and_warns_where_the_intercept_is_too_high():
    childless, unknown = CHILDLESS.copy(), 0.03 + 0.4 * CHILDLESS
    childless[5:], unknown[5:] = (0.0105, 0.005), 0.02
    document = with_unknown(childless, unknown, grupos_el_badry=[15, 25, 30])
    result, expected = compute(document), 1000 * (childless + unknown - 0.03)
    assert column(result, "el_badry", "sin_hijos") == approx([*expected[:6], np.nan], nan_ok=True)
    assert column(result, "el_badry", "paridez") == approx(document["datos"]["hijos_tenidos"] / 970)
    (warning,) = result.warnings
    assert "0.0300" in warning and "en 40-44 y 45-49;" in warning
    assert "15-19, 25-29 y 30-34" in outcome(document).report.conventions[-1]


def test_an_intercept_of_zero_makes_all_the_unknown_childless():
    childless, unknown = np.append(CHILDLESS[:6], 0), np.array([0.1, 0, 0, 0, 0, 0, 0])
    result = compute(with_unknown(childless, unknown, grupos_el_badry=[20, 25, 30]))
    assert column(result, "el_badry", "sin_hijos") == approx(1000 * (childless + unknown))
    assert result.warnings == []


@pytest.mark.parametrize(
    ("childless", "unknown"),
    [(None, 0.03 + CHILDLESS / 3), (np.full(7, 0.1), 0.03 + CHILDLESS / 3),
     (0.2 + CHILDLESS / 10, 0.7 - CHILDLESS / 4)],
)  # fmt: skip
def test_without_a_usable_line_the_unknown_are_left_out_with_a_warning(childless, unknown):
    document = with_ratios(1.1)
    document["datos"]["paridez_ignorada"] = 1000 * unknown
    if childless is not None:
        document["datos"]["sin_hijos"] = 1000 * childless
    plain = document["datos"]["hijos_tenidos"] / (1000 * (1 - unknown))
    assert column(compute(document), "estimaciones", "paridez") == approx(plain)
    assert warnings(document, "No se aplicó")


def test_a_group_may_have_no_known_mother_but_needs_a_known_parity():
    childless, unknown = CHILDLESS.copy(), 0.03 + CHILDLESS / 3
    childless[0], unknown[0] = 0.75, 0.25
    assert compute(with_unknown(childless, unknown)).table("el_badry")
    childless[0], unknown[0] = 0, 1
    assert "no es menos que mujeres" in refusal(with_unknown(childless, unknown))


def test_a_parity_above_the_highest_for_the_age_counts_as_unknown(tmp_path):
    highest = [5, 8, 12, 15, 18, 22, 25]
    rows = [["edad", *range(28), "nacimientos"]]
    rows += [[f"{age}-{age + 4}", *[10] * 28, 30] for age in AGES]
    (path := tmp_path / "t.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    result = pandem.process(path, routine="pf", options={"metodo": "actual"})
    assert column(result, "estimaciones", "paridez") == approx(np.array(highest) / 2)
