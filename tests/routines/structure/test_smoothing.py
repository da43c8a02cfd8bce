"""Smoothing and splitting, against outside results and identities."""

import numpy as np
import pytest
from pytest import approx

from routines.models.age_smoothing import smooth
from routines.models.splitting import beers, monotone, split, sprague
from routines.structure.smoothing import ROUTINE
from routines.structure.smoothing.inputs import SMOOTHERS, SPLITTERS
from tests.support import column, compute, example, outcome, refusal, worked

EXAMPLE = "SUAVIZAR.SUD"


def of_men(ages, counts, **options):
    data = {"edad": list(ages), "hombres": list(counts)}
    return {"rutina": "suavizado", "datos": data, **options}


def rough_populations(count=200):
    chance = np.random.default_rng(55)
    for _ in range(count):
        size = chance.integers(6, 22)
        yield chance.lognormal(5, 1.5, size).round() * (chance.random(size) > 0.15)


@pytest.mark.parametrize(
    ("key", "theirs"),
    [
        *((key, key) for key in ("carrier_farrag", "karup_king_newton", "arriaga")),
        ("onu", "united_nations"),
        ("fuerte", "strong"),
    ],
)
def test_each_smoother_gives_the_worked_example(key, theirs):
    case = worked("smoothing_pas")
    reported, expected = case["inputs"]["population"], case["expected"][theirs]
    result = compute(of_men(case["inputs"]["age"], reported))
    filled = [r if e is None else e for e, r in zip(expected, reported, strict=True)]
    assert column(result, "grupos", key) == approx(filled, abs=case["tolerance"]["absolute"])
    marks = [e is None for e in expected[:-1]] + [True]
    assert list(column(result, "grupos", f"{key}_sin_suavizar")) == marks


@pytest.mark.parametrize(
    ("method", "theirs"),
    [("monotono", "monotone"), ("sprague", "sprague"), ("beers", "beers_ordinary")],
)
def test_each_splitting_gives_the_worked_example(method, theirs):
    case = worked("splitting_pas")
    result = compute(of_men(*case["inputs"].values(), suavizar="ninguno", desagregar=method))
    assert column(result, "edades_simples", "sin_suavizar") == approx(
        case["expected"][theirs], abs=case["tolerance"]["absolute"]
    )


@pytest.mark.parametrize("method", SPLITTERS)
def test_splitting_keeps_every_group_with_no_negative(method):
    for groups in rough_populations():
        singles, replaced = split(groups, method)
        assert singles.min() >= 0
        assert singles.reshape(-1, 5).sum(axis=1) == approx(groups, abs=1e-8)
        raw = {"monotono": monotone, "sprague": sprague, "beers": beers}[method](groups)
        assert list(replaced) == list(raw.reshape(-1, 5).min(axis=1) < 0)
        assert split([groups, 2 * groups], method).singles[1] == approx(2 * singles)


def test_zero_ends_give_back_a_parabola_that_is_0_at_both_ends():
    years = np.arange(16.0)
    singles = np.diff(22.5 * years**2 - years**3)
    assert monotone(singles.reshape(3, 5).sum(axis=1), zero_ends=True) == approx(singles)


@pytest.mark.parametrize("method", SMOOTHERS)
def test_smoothing_keeps_its_totals_with_no_negative(method):
    for groups in rough_populations():
        counts, kept, failed = smooth(groups, method)
        assert counts.min() >= 0 and list(counts[kept]) == list(groups[kept])
        decades = range(0, len(groups), 2)
        if method == "fuerte":
            assert failed.any() or counts.sum() == approx(groups.sum())
        elif method != "onu":
            assert np.add.reduceat(counts, decades) == approx(np.add.reduceat(groups, decades))


def test_a_failed_formula_is_named_and_keeps_the_reported_counts():
    counts = [900, 800, 7, 3, 5, 5, 5]
    document = of_men(range(0, 31, 5), counts, suavizar="karup-king-newton", desagregar="sprague")
    smoothing, splitting = sorted(outcome(document).report.warnings)[1::-1]
    assert "10-14 y 15-19 quedan como se declararon" in smoothing
    assert "Sprague da edades negativas" in splitting
    assert list(column(compute(document), "grupos", "karup_king_newton")) == counts


def test_groups_from_80_stay_as_reported_and_still_serve_their_neighbours():
    counts = [9000] * 14 + [7000, 5000, 3000, 1500, 500, 300, 10]
    result = compute(of_men(range(0, 101, 5), counts))
    for key in ("carrier_farrag", "karup_king_newton", "arriaga", "onu", "fuerte"):
        assert list(column(result, "grupos", key))[16:] == counts[16:]
        assert list(column(result, "grupos", f"{key}_sin_suavizar"))[15:] == [0, 1, 1, 1, 1, 1]
    assert column(result, "grupos", "arriaga")[15] == approx((-18000 + 11 * 12000 + 2 * 4500) / 24)
    assert result.warnings == [] and "desde los 80 años quedan" in result.listing()


def test_a_negative_split_in_old_age_is_a_remark():
    counts = [9000] * 14 + [7000, 5000, 3000, 1500, 20, 1, 1]
    report = outcome(of_men(range(0, 101, 5), counts, desagregar="sprague")).report
    assert report.warnings == [] and "Sprague da edades negativas" in report.remarks[-1]


def test_the_index_is_that_of_the_age_and_sex_analysis_of_each_result():
    result = compute(example(EXAMPLE))
    for row in result.table("exactitud"):
        men, women, both = column(result, "grupos", row["metodo"].replace("-", "_")).reshape(3, -1)
        assert both == approx(men + women)
        analysis = example("GRUPOS.AND", datos__hombres=list(men), datos__mujeres=list(women))
        assert row["onu"] == approx(outcome(analysis).report.tables[-1].scalars()["onu"])
        reported = column(result, "grupos", "declarada")[-len(both) :]
        assert row["diferencia"] == approx(both.sum() - reported.sum(), abs=1e-6)


def test_finer_groups_give_what_their_sums_give():
    singles = example("SIMPLES.AND")["datos"]["hombres"]
    found = []
    for ages in (range(99), [0, 1, *range(5, 96, 5)], range(0, 96, 5)):
        counts = np.add.reduceat(singles, ages).tolist()
        found.append(compute(of_men(ages, counts)).table("grupos"))
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize(
    ("ages", "words"),
    [
        ([0, 5, 10, 20, 25, 30, 35], "el grupo 10-19 no tiene corte a los 15"),
        (range(5, 60, 5), "desde la edad 0"),
        (range(0, 26, 5), "empiece en 30 o más"),
    ],
)
def test_unusable_ages_are_refused_with_the_mend(ages, words):
    assert words in refusal(of_men(ages, [10] * len(ages)))


def test_the_chain_offers_each_smoother():
    data = ROUTINE.input.model_validate(example(EXAMPLE))
    starts = ROUTINE.chains[0].starts(data, ROUTINE.compute(data))
    assert list(starts) == list(SMOOTHERS.values())
    listed = column(compute(example(EXAMPLE)), "grupos", "fuerte").reshape(3, -1)
    group = starts["Fuerte"]["grupos"][0]
    assert [group["hombres_por_edad"], group["mujeres_por_edad"]] == listed[:2].tolist()


def test_the_analysis_takes_the_present_method_and_points_here():
    old, new = example("GRUPOS.AND"), example("GRUPOS.AND", metodo="actual")
    assert compute(new).table("estructura") == compute(old).table("estructura")
    assert "no cambia nada" in outcome(new).report.conventions[-1]
    men = worked("smoothing_pas")["inputs"]["population"]
    assert "5 5" in outcome(example("GRUPOS.AND", datos__hombres=men)).report.remarks[0]
