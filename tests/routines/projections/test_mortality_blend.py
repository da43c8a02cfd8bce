"""TABLAS: the blend of two tables, how far it may be extrapolated, and what it warns of."""

import numpy as np
import pytest
from pytest import approx

from tests.support import column, compute, example, outcome, refusal

START = example("RD5070.DAT")["tramos"][0]["inicial"]["qx"]
FACTORS = {"f0": 0.3, "k1": 1.4, "e80": 5.5}
# Coale and Demeny's West, level 25: women's l(x) at 0, 1, 5, ..., 80.
WEST_25 = np.array([
    100000, 99554.492, 99522.123, 99498.476, 99477.841, 99440.218, 99383.510, 99306.160, 99197.595,
    99021.333, 98696.206, 98035.020, 96902.738, 94946.546, 91658.124, 85476.680, 74667.347,
    57543.537,
])  # fmt: skip


def e0_of(q, f0=0.3, k1=1.4, e80=5.5):
    alive = np.cumprod([1, *(1 - np.array(q))])
    lived = np.array([1, 4, *[5] * 15]) @ alive[1:] - np.array([f0, k1, *[2.5] * 15]) @ np.diff(
        alive
    )
    return float(lived + e80 * alive[-1])


END = [0.8 * q for q in START]
LOW, HIGH = e0_of(START), e0_of(END)


def segment(path, **changes):
    tables = {"inicial": {"qx": START, **FACTORS}, "limite": {"qx": END, **FACTORS}}
    return {"sexo": "hombres", "anio_inicial": 1950, "esperanzas": path, **tables, **changes}


def document(*segments):
    return {"rutina": "proyeccion-mortalidad", "tramos": list(segments)}


def at_weight(weight, infant=None, row=0, ends=None):
    """The document that asks for the e0 of that blend. `ends` are both tables' q in one row."""
    start, end = np.array([START, END])
    if ends:
        start[row], end[row] = ends
    q = start + weight * (end - start)
    q[0] = infant or q[0]
    tables = {"inicial": {"qx": list(start), **FACTORS}, "limite": {"qx": list(end), **FACTORS}}
    fixed = {"mortalidad_infantil": [infant]} if infant else {}
    return document(segment([e0_of(q)], **tables, **fixed))


def warnings(*segments):
    return compute(document(*segments)).warnings


@pytest.mark.parametrize(
    ("inside", "outside", "infant", "row", "ends"),
    [
        (-0.95, -1.05, None, 3, (0.02, 0.02)),
        (1.95, 2.05, 0.4, 3, (0.02, 0.02)),
        (1.2, 1.3, 0.4, 1, (0.1, 0.02)),
        (0.95, 1.05, 0.4, 5, (0.03, 0)),
        (-0.45, -0.55, None, 0, (0.01, 0.03)),
        (0.05, -0.05, None, 3, (0, 0.01)),
        (-0.2, -0.3, None, 16, (0.9, 0.5)),
        (1.2, 1.3, 0.4, 16, (0.5, 0.9)),
        (1.9, 2.1, 0.4, 0, (0.1, 0.02)),  # A fixed 1q0 is not blended, so it sets no bound.
    ],
)
def test_a_blend_extrapolates_while_q_is_a_probability_and_by_one_span_at_most(
    inside, outside, infant, row, ends
):
    result = compute(at_weight(inside, infant, row, ends))
    assert column(result, "resumen", "peso") == approx([inside], abs=1e-6)
    assert "no se alcanza" in refusal(at_weight(outside, infant, row, ends))


@pytest.mark.parametrize(("weight", "warns"), [(-0.0105, 1), (-0.005, 0), (1.005, 0), (1.02, 1)])
def test_a_fixed_1q0_that_pushes_the_rest_outside_both_tables_is_warned_of(weight, warns):
    result = compute(at_weight(weight, 0.15))
    assert [f"peso {weight:.3f}" in warning for warning in result.warnings] == [True] * warns
    assert column(result, "resumen", "q0") == approx([0.15])


@pytest.mark.parametrize(
    ("sex", "f0", "k1"),
    [
        ("hombres", 0.0425 + 2.875 * 0.05, 1.653 - 3.013 * 0.05),
        ("mujeres", 0.2, 1.524 - 1.627 * 0.05),
    ],
)
def test_missing_factors_are_those_of_model_west_at_the_tables_1q0(sex, f0, k1):
    q = [0.05, *START[1:]]
    e80 = 3.725 + 6.25 * np.prod(1 - np.array(q))
    tables = {"inicial": {"qx": q}, "limite": {"qx": [0.8 * value for value in q]}}
    result = compute(document(segment([e0_of(q, f0, k1, e80)], sexo=sex, **tables)))
    rows = result.table("tabla_mortalidad")
    assert (rows[0]["f0"], rows[0]["k1"], rows[-1]["ex"]) == approx((f0, k1, e80), abs=1e-3)


def test_the_manuals_limit_brings_its_own_factors():
    result = compute(document(segment([65], limite={"tipo": "pandem"})))
    rows = result.table("tabla_mortalidad")
    weight = (START[0] - rows[0]["qx"]) / (START[0] - 0.0009)
    start, limit = np.array([0.3, 1.4, 5.5]), np.array([0.10, 1.865, 7.795])
    found = (rows[0]["f0"], rows[0]["k1"], rows[-1]["ex"])
    assert found == approx(start + weight * (limit - start))
    assert rows[1]["qx"] == approx(START[1] + weight * (0.00054 - START[1]), abs=1e-6)


@pytest.mark.parametrize(
    "limit", [{"tipo": "bp-2"}, {"tipo": "bp-2", "e0": 75}, {"tipo": "coale-demeny", "e0": 79.9023}]
)
def test_the_womens_substitute_is_west_level_25(limit):
    result = compute(document(segment([79.9023], sexo="mujeres", limite=limit)))
    assert any("sustituta" in text for text in result.warnings) == (limit["tipo"] == "bp-2")
    expected = 1 - WEST_25[1:] / WEST_25[:-1]
    assert column(result, "tabla_mortalidad", "qx")[:-1] == approx(expected, abs=2e-6)


@pytest.mark.parametrize("gap", [-0.052, -0.048, 0.048, 0.052])
def test_a_stated_e0_within_five_hundredths_counts_as_the_tables(gap):
    initial = {"qx": START, "e0": LOW + gap, **FACTORS}
    limit = {"qx": END, "e0": HIGH + gap, **FACTORS}
    found = warnings(segment([LOW + 1], inicial=initial, limite=limit))
    assert len(found) == 2 * (abs(gap) > 0.05)
    assert all(f"{e0:.2f}" in text for e0, text in zip((LOW, HIGH), found, strict=False))
    below = any("extrapolaron" in w for w in warnings(segment([LOW + gap], inicial=initial)))
    assert below == (gap < -0.05)
    to_the_end = document(segment([HIGH + gap], limite=limit))
    if gap > 0.05:
        assert "mayor" in refusal(to_the_end)
    else:
        assert column(compute(to_the_end), "resumen", "e0") == approx([HIGH + gap])


@pytest.mark.parametrize(("fall", "warns"), [(2, 0), (2.1, 1)])
def test_a_fall_of_over_two_years_is_warned_of(fall, warns):
    assert len(warnings(segment([46, 46 - fall]))) == warns


@pytest.mark.parametrize(
    ("year", "e0", "words"),
    [
        (1965, 46, None),
        (1960, 46, "superponen"),
        (1970, 46, "hueco de 1965 a 1970"),
        (1965, 45.9, "baja en 1965-1970"),
    ],
)
def test_segments_of_one_sex_must_join(year, e0, words):
    later = segment([e0, 47], anio_inicial=year, sexo="mujeres")
    found = warnings(later, segment([44]), segment([44, 45, 46], sexo="mujeres"))
    assert [words in text and "1950-1965" in text for text in found] == [True] * bool(words)


def test_the_charts_show_e0_at_mid_period_and_four_evenly_spaced_tables():
    paths = {"hombres": np.linspace(44, 47, 10), "mujeres": np.linspace(45, 46, 4)}
    run = outcome(document(*(segment(list(path), sexo=sex) for sex, path in paths.items())))
    men, women, e0 = run.report.charts()
    for line, path in zip(e0.series, paths.values(), strict=True):
        assert line.x == approx(1952.5 + 5 * np.arange(len(path)))
        assert line.y == approx(path)
    assert [e0_of(line.y) for line in men.series] == approx([44, 45, 46, 47])
    assert [e0_of(line.y) for line in women.series] == approx(paths["mujeres"])


def test_the_open_groups_q_of_one_may_be_typed():
    typed = segment([45], inicial={"qx": [*START, 1], **FACTORS})
    assert compute(document(typed)).table("resumen") == (
        compute(document(segment([45]))).table("resumen")
    )
    assert "qx" in refusal(document(segment([45], inicial={"qx": [*START, 0.6]})))


@pytest.mark.parametrize(("row", "key", "years"), [(0, "f0", 0.5), (1, "k1", 2)])
def test_under_onu_a_group_without_deaths_shows_half_its_width(row, key, years):
    q = [0 if n == row else value for n, value in enumerate(START)]
    result = compute(document(segment([55], inicial={"qx": q}, limite={"tipo": "onu"})))
    assert result.table("tabla_mortalidad")[0][key] == years


def test_under_onu_a_fixed_1q0_reaches_a_very_low_e0_but_not_any():
    fixed = {"limite": {"tipo": "onu"}, "mortalidad_infantil": [0.35]}
    path = np.arange(20.5, 24, 0.5).tolist()
    low = segment(path, **fixed | {"mortalidad_infantil": [0.35] * len(path)})
    assert column(compute(document(low)), "resumen", "e0") == approx(path)
    assert "no se alcanza" in refusal(document(segment([80], **fixed)))


def test_an_e0_may_pass_the_limits_by_the_stated_precision_of_a_thousandth():
    assert not warnings(segment([HIGH + 0.00095]))
    assert "mayor" in refusal(document(segment([HIGH + 0.00105])))


@pytest.mark.parametrize("others", [0, 1])
def test_the_weight_is_listed_if_any_segment_is_a_blend(others):
    half = segment([e0_of([0.9 * q for q in START])])
    shifted = segment([50], sexo="mujeres", limite={"tipo": "onu"})
    overview = outcome(document(half, *[shifted] * others)).report.tables[0]
    (weights,) = (c for c in overview.columns if c.key == "peso")
    assert weights.heading
    assert weights.values[0] == approx(0.5)
