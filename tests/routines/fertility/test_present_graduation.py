import numpy as np
import pytest
from pytest import approx

import pandem
from routines.fertility.graduation import ROUTINE
from tests.support import EXAMPLES, column, compute, example, outcome, refusal

WIDE = [4, 66, 93, 87, 61, 36, 13, 2, 0.1]


def schedule(ages, options=(), **columns):
    return {"rutina": "ajuste-fecundidad", **dict(options), "datos": {"edad": [*ages], **columns}}


def singles(result):
    return np.array(column(result, "edades_simples", "tasa"))


def test_any_schedule_keeps_its_means_and_is_never_negative():
    random = np.random.default_rng(14)
    for _ in range(100):
        ages = range(random.choice([10, 15]), random.choice([50, 55]), 5)
        rates = random.random(len(ages)) ** 4 * 300 * (random.random(len(ages)) > 0.2)
        found = singles(compute(schedule(ages, {"metodo": "actual"}, tasas=rates.tolist())))
        assert found.min() >= 0
        assert found.reshape(-1, 5).mean(axis=1) == approx(rates, abs=1e-9)


def test_the_summary_of_a_symmetric_schedule():
    result = compute(schedule(range(10, 55, 5), tasas=[0, 0, 0, 0, 400, 0, 0, 0, 0]))
    # Alone, a group accumulates as 3t² - 2t³: its years take 13, 31, 37, 31 and 13 of 125.
    figures = result.table("resumen")[0]
    assert (figures["tgf"], figures["edad_media"]) == approx((2, 32.5))
    assert figures["desviacion"] == approx((2 * (4 * 13 + 31) / 125) ** 0.5)


def test_single_years_and_counts_give_the_same_as_their_rates():
    expected = singles(compute(schedule(range(10, 55, 5), tasas=WIDE)))
    yearly = schedule(range(10, 55), tasas=np.repeat(WIDE, 5).tolist())
    counted = schedule(range(10, 55, 5), nacimientos=[2 * r for r in WIDE], mujeres=[2000] * 9)
    assert singles(compute(yearly)) == approx(expected)
    assert singles(compute(counted)) == approx(expected)


def test_ages_missing_from_an_end_group_add_no_births():
    result = compute(schedule(range(12, 52), tasas=[50] * 40))
    assert singles(result).sum() == approx(2000)
    assert "con tasa 0" in result.listing()


def test_the_original_method_refuses_the_outer_groups():
    assert "10-14" in refusal(schedule(range(10, 55, 5), {"metodo": "1985"}, tasas=WIDE))


def test_a_table_keeps_its_outer_groups_only_under_the_present_method(tmp_path):
    rows = [f"{age}-{age + 4},{rate}" for age, rate in zip(range(10, 55, 5), WIDE, strict=True)]
    (path := tmp_path / "t.csv").write_text("\n".join(["edad,tasas", *rows]))
    old = pandem.process(path, routine="ajuste-fecundidad")
    assert column(old, "mejores", "observadas") == approx(WIDE[1:-1])
    assert "Quedaron fuera" in old.warnings[0]
    new = pandem.process(path, routine="ajuste-fecundidad", options={"metodo": "actual"})
    assert column(new, "grupos", "tasa") == approx(WIDE) and not new.warnings


@pytest.mark.parametrize(
    ("heading", "first", "women"),
    [("Fecundidad", "Menos de 15", ""), ("Nacimientos,Mujeres", "10-14", ",1000")],
)
def test_tables_as_offices_write_them(tmp_path, heading, first, women):
    labels = [first, *(f"{age}-{age + 4}" for age in range(15, 50, 5)), "50 y más"]
    rows = [f"{label},{rate}{women}" for label, rate in zip(labels, WIDE, strict=True)]
    (path := tmp_path / "t.csv").write_text("\n".join([f"Edad,{heading}", *rows]), "utf-8")
    result = pandem.process(path, routine="ajuste-fecundidad", options={"metodo": "actual"})
    assert column(result, "grupos", "tasa") == approx(WIDE)


def test_a_failed_cubic_advises_the_present_method():
    report = outcome(example("CL2018.AFD", metodo="1985")).report
    assert report.advice == {"metodo": "actual"}
    assert "actual" in report.warnings[0] and "revise" not in report.warnings[0]


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name.endswith("AFD")])
def test_no_example_warns(name):
    assert compute(example(name)).warnings == []


def test_rates_in_the_wrong_unit_are_noticed():
    result = compute(schedule(range(10, 55, 5), tasas=[rate / 10 for rate in WIDE]))
    assert "no es creíble" in result.warnings[0]


def test_the_projection_gets_rates_per_woman():
    run = outcome(schedule(range(10, 50, 5), tasas=WIDE[:-1]))
    (start,) = ROUTINE.chains[0].starts(run.data, run.result).values()
    assert start["grupos"][0]["tasas_fecundidad"] == approx(np.divide(WIDE[:-1], 1000))
