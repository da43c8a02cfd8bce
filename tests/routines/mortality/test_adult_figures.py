"""Orphanhood and widowhood, recomputed from the published equations, and their warnings."""

import re

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.models import coale_demeny, model_tables
from routines.models.adult_survival import standard_function
from tests.support import column, compute, example, outcome, refusal

KEYS = {
    "orfandad-materna": ("no_huerfanos", "huerfanos"),
    "orfandad-paterna": ("no_huerfanos", "huerfanos"),
    "viudez-femenina": ("no_viudas", "viudas"),
    "viudez-masculina": ("no_viudos", "viudos"),
}


def survey(routine, first, alive, cases=1000, **options):
    ages, alive = [first + 5 * row for row in range(len(alive))], np.array(alive)
    counts = dict(zip(KEYS[routine], (cases * alive, cases * (1 - alive)), strict=True))
    return {"rutina": routine, "anio": 2000, **options, "datos": {"edad": ages, **counts}}


def mothers(first, alive, age=27, **options):
    return survey("orfandad-materna", first, alive, edad_media_madres=age, **options)


def fathers(first, alive, age=32, **options):
    return survey("orfandad-paterna", first, alive, edad_media_padres=age, **options)


def spouses(respondents, first, alive, women=21, men=25, **options):
    options |= {"smam_mujeres": women, "smam_hombres": men}
    return survey(f"viudez-{respondents}", first, alive, **options)


def estimates(document, key):
    return column(compute(document), "estimaciones", key)


def named(document, words, kind="warnings"):
    """The first ages of the groups that the notes with those words name."""
    texts = " ".join(text for text in getattr(outcome(document).report, kind) if words in text)
    return [int(age) for age in re.findall(r"(\d+)-\d+", texts)]


@pytest.mark.parametrize("method", ["1985", "actual"])
@pytest.mark.parametrize(
    ("respondents", "first", "coefficients", "exposure", "start"),
    [
        ("femenina", 15, (0.1082, -0.00209, 0.00072, 0.9136), 22.5 - 21, 25),
        ("masculina", 20, (-0.0208, 0.00052, -0.00137, 1.0451), 27.5 - 25, 21),
    ],
)
def test_widowhood_starts_at_n_25(method, respondents, first, coefficients, exposure, start):
    """Hill and Trussell's first rows; Brass and Bamgboye's Z is 0.090 at these ages."""
    document = spouses(respondents, first, [0.99, 0.97], metodo=method)
    ratio = np.dot(coefficients, (1, 21, 25, 0.97))
    ago = exposure / 2 * (1 - 0.3333 * np.log(0.97) - 0.090 - 0.0037 * (27 - start))
    assert estimates(document, "sobrevivencia") == approx([np.nan, ratio], nan_ok=True)
    assert 2000 - estimates(document, "anio") == approx([np.nan, ago], nan_ok=True)
    assert named(document, "estimar la fecha") == named(document, "exposición", "remarks") == []
    assert f"desde {first + 5}" in refusal(spouses(respondents, first, [0.99]))


@pytest.mark.parametrize(
    ("age", "weight", "base"),
    [
        (25.5, 0.043 - 2.5 * (0.166 - 0.043), 32.5),
        (28.5, (0.043 + 0.166) / 2, 32.5),
        (36, 0.970, 32.5),
    ],
)
def test_brasss_weights_are_linear_below_their_table_and_hold_up_to_36(age, weight, base):
    document = fathers(15, [0.9, 0.8], age)
    assert estimates(document, "sobrevivencia")[1] == approx(0.9 * weight + 0.8 * (1 - weight))
    assert f"l(35+N)/l({base})" in compute(document).listing()
    assert "l(40+N)/l(37.5)" in compute(fathers(15, [0.9, 0.8], 36.1)).listing()


def test_z_goes_on_rising_past_manual_xs_table():
    assert standard_function([20, 74.5, 80]) == approx([0.090, 0.664, 0.678 + 5 * 0.028])


@pytest.mark.parametrize("correction", [-1.01, -0.99, 0.99, 1.01])
def test_a_date_must_fall_within_the_exposure(correction):
    age, exposure, z = (26.5, 17.5, 0.130) if correction < 0 else (47.5, 47.5, 0.678 + 20 * 0.028)
    alive = np.exp((correction - z - 0.0037 * (27 - age)) / 0.3333)
    first, is_dated = int(exposure - 2.5), abs(correction) < 1
    document = mothers(first, [alive], age)
    ago = exposure / 2 * (1 - correction) if is_dated else np.nan
    assert 2000 - estimates(document, "anio") == approx([ago], nan_ok=True)
    assert named(document, "estimar la fecha") == ([] if is_dated else [first])


@pytest.mark.parametrize("method", ["1985", "actual"])
@pytest.mark.parametrize(("women", "alive"), [(24, 0.99), (22.5, 0.99), (22.5, 0), (22, 0.99)])
def test_with_no_exposure_the_date_is_the_surveys(method, women, alive):
    document = spouses("femenina", 20, [alive], women, metodo=method)
    assert (estimates(document, "anio")[0] == 2000) == (women >= 22.5)
    assert named(document, "exposición", "remarks") == ([20] if women >= 22.5 else [])


def wilson(share, cases):
    """The roots of (share - p)² = z² p (1 - p) / cases."""
    k = 1.959964**2 / cases
    return np.sort(np.roots([1 + k, -2 * share - k, share**2]))


def dying(p, sex, base, end, until=60):
    """Brass's logit system on the West table with e0 = 60."""
    table = model_tables.by_index("oeste", sex, "e0", 60)
    odds = dict(zip(table.ages, table.survivors[0] / table.survivors - 1, strict=True))
    k = (1 - p) / (p * odds[end] - odds[base])
    return 1 - (1 + k * odds[15]) / (1 + k * odds[until])


def timaeus_years(exposure, alive, start):
    return exposure / 2 * (1 - np.log(alive) / 3 + np.log(1 - exposure / (80 - start)) / 3)


def test_timaeuss_mothers_from_the_counts_to_45q15_and_its_limits():
    (row,) = compute(mothers(20, [0.85], 26.3, cases=90, estimador="timaeus")).table("estimaciones")
    low, high = wilson(0.85, 90)
    for key, alive in (("q45_15", 0.85), ("q45_15_inf", high), ("q45_15_sup", low)):
        p = -0.1808 + 0.00586 * 26.3 + 1.0267 * alive
        assert row[key] == approx(dying(p, "mujeres", 25, 50))
    assert row["q35_15"] == approx(dying(row["sobrevivencia"], "mujeres", 25, 50, until=50))
    assert 2000 - row["anio"] == approx(timaeus_years(22.5, 0.85, 26.3))


def test_timaeuss_fathers_combine_the_errors_of_two_groups():
    """At n = 10 the second coefficient is negative; the limits are Zou and Donner's."""
    document = fathers(5, [0.94, 0.9], 33.4, cases=np.array([900, 400]))
    row = compute(document).table("estimaciones")[1]
    p = -0.8251 + 0.00261 * 33.4 + 2.7269 * 0.94 - 0.9953 * 0.9
    down, up = np.hypot(
        2.7269 * (wilson(0.94, 900) - 0.94), 0.9953 * (wilson(0.9, 400) - 0.9)[::-1]
    )
    for key, ratio in (("q45_15", p), ("q45_15_inf", p + up), ("q45_15_sup", p - down)):
        assert row[key] == approx(dying(ratio, "hombres", 35, 45))
    assert 2000 - row["anio"] == approx(timaeus_years(10.75, np.sqrt(0.94 * 0.9), 33.4 - 0.75))


def test_the_lower_limit_is_zero_where_chance_allows_that_nobody_dies():
    document = mothers(20, [0.97], 30, cases=30, estimador="timaeus")
    assert estimates(document, "q45_15")[0] > estimates(document, "q45_15_inf")[0] == 0


@pytest.mark.parametrize("family", ["oeste", "todos"])
def test_the_chart_of_45q15_has_limits_for_a_single_family(family):
    document = example("EDENH.OMD", metodo="actual", modelo=family)
    line = outcome(document).report.charts()[0].series[0]
    assert line.y == approx(1000 * estimates(document, "q45_15")[:7])
    assert (line.low is not None) == (family == "oeste")


@pytest.mark.parametrize("method", ["1985", "actual"])
def test_a_survival_that_is_impossible_or_beyond_the_tables_is_warned_of(method):
    document = mothers(15, [1, 0.9, 0, 0.05], 28, estimador=None if method == "1985" else "timaeus")
    assert named(document, "mayor que 1") == [15] and named(document, "no es positiva") == [25]
    if method == "1985":
        assert named(document, "del nivel 1 ") == [25, 30]
    else:
        assert named(document, "ninguna tabla") == [30]
        assert named(document, "estimar la fecha", "remarks") == [25]


@pytest.mark.parametrize(
    ("make", "low", "high"),
    [
        (lambda age: mothers(15, [0.9], age), 22, 30),
        (lambda age: fathers(15, [0.9, 0.8], age), 28, 44),
        (lambda age: spouses("femenina", 40, [0.9], women=age), 15, 32),
        (lambda age: spouses("masculina", 40, [0.9], men=age), 15, 32),
    ],
)
def test_a_mean_age_outside_the_coefficients_is_warned_of(make, low, high):
    for age in (low - 0.1, low, high, high + 0.1):
        found = [text for text in compute(make(age)).warnings if "extrapolaciones" in text]
        assert len(found) == (age not in (low, high))
        assert all(f"{age:.2f}" in text and f"{low} a {high}" in text for text in found)


@pytest.mark.parametrize("make", [mothers, fathers, lambda *a, **k: spouses("femenina", *a, **k)])
def test_survival_that_rises_with_age_is_warned_of_only_beyond_chance(make):
    assert named(make(30, [0.7, 0.8], cases=1000), "grupo anterior") == [35]
    assert named(make(30, [0.7, 0.8], cases=100), "grupo anterior") == []


def test_a_45q15_under_a_tenth_in_any_family_is_warned_of():
    seen = set()
    for alive in np.arange(0.925, 0.965, 0.004):
        document = mothers(20, [alive], estimador="timaeus", modelo="todos")
        is_low = estimates(document, "q45_15") < 0.10
        assert named(document, "menor que 0.10") == ([20] if is_low.any() else [])
        seen.add((is_low.any(), is_low.all()))
    assert len(seen) == 3


@pytest.mark.parametrize("alive", [[0.9, 0.985], [0.9, 0.975]])
def test_the_edition_warning_quotes_level_24_and_the_present_estimate(alive):
    document, model = mothers(20, alive, 25), coale_demeny.levels("oeste", "mujeres")
    lowest = 1 - model.at(60)[23] / model.at(15)[23]
    present = estimates(document | {"metodo": "actual"}, "q45_15")[1]
    (text,) = (text for text in compute(document).warnings if "1966" in text)
    assert re.findall(r"\d+\.\d", text) == [f"{1000 * lowest:.1f}", f"{1000 * present:.1f}"]
    assert "25-29" in text and "errar mucho" not in text


def test_the_edition_warning_doubts_a_low_figure_from_a_regression():
    assert named(fathers(15, [0.98, 0.97]), "errar mucho") == [20]


def test_the_warning_about_a_mean_age_displaces_no_other():
    for document in (fathers(15, [0.3, 0.3], 27), spouses("femenina", 40, [0.3], women=14)):
        assert named(document, "del nivel 1 ")
        assert any("extrapolaciones" in text for text in compute(document).warnings)


def test_timaeuss_fathers_end_at_n_40():
    assert "l(35+N)/l(35)" in compute(fathers(35, [0.5, 0.4], metodo="actual")).listing()
    assert np.isfinite(estimates(fathers(35, [0.5, 0.4], metodo="actual"), "q45_15")[1])
    assert "empieza en 40" in refusal(fathers(40, [0.5, 0.4], metodo="actual"))


@pytest.mark.parametrize("first", [5, 10, 15])
def test_births_give_the_mean_age_from_any_first_group(first):
    births = [0, 2, 30, 70, 50, 30, 20, 7, 1][first // 5 - 1 :]
    middles = np.arange(first, 50, 5) + 2.5
    document = mothers(first, np.linspace(0.98, 0.5, len(births)), None)
    document["datos"]["nacimientos"] = births
    expected = middles @ births / sum(births) - 0.5
    assert estimates(document, "edad_media_madres")[0] == approx(expected)
    document["datos"]["nacimientos"] = [1] * len(births) if first == 5 else [0] * len(births)
    assert "nacimientos" in refusal(document)


def test_fathers_take_the_mothers_age_from_births_and_add_the_gap_at_marriage():
    single = {"solteras": [83, 41, 22, 15, 12, 11, 9, 6], "solteros": [97, 66, 35, 19, 9, 7, 4, 2]}
    table = {"edad": list(range(15, 55, 5)), **single}
    table |= {f"no_{key}": [100 - count for count in own] for key, own in single.items()}
    women, men = (15 + 5 * 1.93 - 50 * 0.075) / 0.925, (15 + 5 * 2.37 - 50 * 0.03) / 0.97
    births = {"datos__nacimientos": [0, 1, 1, 0, 0, 0, 0], "edad_media_padres": None}
    document = example("PADRES.OPD", solteria=table, **births)
    assert estimates(document, "edad_media_padres")[0] == approx(24.5 + men - women)
    table |= {"solteras": [100, 100, 90, 60, 40, 30, 20, 100]}
    table["no_solteras"] = [100 - count for count in table["solteras"]]
    women = (15 + 5 * 4.4 - 50 * 0.6) / 0.4  # One of the last two groups may be all single.
    assert estimates(document, "edad_media_padres")[0] == approx(24.5 + men - women)


@pytest.mark.parametrize(("family", "first"), [("oeste", 15), ("chileno", 5)])
def test_a_table_is_read_up_to_45_49_and_from_5_for_a_un_family(family, first, tmp_path):
    rows = [f"{age}-{age + 4},{1000 - 9 * age},{9 * age}" for age in range(5, 50, 5)]
    (path := tmp_path / "madres.csv").write_text("\n".join(["edad,no_huerfanos,huerfanos", *rows]))
    options = {"anio": 2000, "edad_media_madres": 27, "modelo": family}
    result = pandem.process(path, routine="orfandad-materna", options=options)
    assert column(result, "estimaciones", "edad").tolist() == list(range(first, 50, 5))


def test_the_edition_warning_needs_a_gap_of_a_fifth():
    seen = set()
    for alive in np.arange(0.9, 0.995, 0.003):
        document = spouses("femenina", 35, [alive])
        if 21 < estimates(document, "nivel")[0] < 24:
            old = outcome(document).report.dated()[-1].values[0]
            gap = abs(old / estimates(document | {"metodo": "actual"}, "q45_15")[0] - 1)
            assert bool(named(document, "1966")) == (gap > 0.2)
            seen.add(min(int(10 * gap), 2))
    assert {1, 2} <= seen
