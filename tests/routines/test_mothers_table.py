"""Maternal orphanhood's `estimador`, and which warnings the indirect routines keep."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pandem
from routines.models import model_tables
from routines.models.coefficients import rows_for
from routines.models.proportions import wilson_interval
from tests.support import column, compute, example, outcome, refusal

AGES = list(range(5, 50, 5))
FORMAT_1 = Path(__file__).parents[1] / "datafiles" / "format_1"


def survivors(table, age):
    return np.exp(np.interp(age, table.ages, np.log(table.survivors)))


def share(table, age, mean_age):
    u = np.arange(0.5, 33)
    born = mean_age - 13.2 + u
    alive = survivors(table, born + age + 2.5) / survivors(table, born)
    return np.average(alive, weights=u * (33 - u) ** 2)


def census(table, mean_age=27.0, cases=1e4, **options):
    alive = cases * np.array([share(table, age, mean_age) for age in AGES])
    counts = {"edad": AGES, "no_huerfanos": alive, "huerfanos": cases - alive}
    given = {"anio": 2020, "edad_media_madres": mean_age, "datos": counts}
    return {"rutina": "orfandad-materna", **given, **options}


def west(q45_15):
    return model_tables.by_index("oeste", "mujeres", "q45_15", q45_15)


@pytest.mark.parametrize("family", model_tables.FAMILIES)
def test_a_model_population_gives_back_its_table(family):
    for position, mean_age in np.random.default_rng(21).uniform((1, 21), (31, 34), (5, 2)):
        table = model_tables.table_at(family, "mujeres", position)
        result = compute(census(table, mean_age, modelo=family))
        for key in ("q45_15", "q35_15"):
            truth = model_tables.index_of(table, key)
            assert column(result, "estimaciones", key) == approx(truth, rel=2e-4)
        ratios = survivors(table, np.add(AGES, 30)) / survivors(table, 25)
        assert column(result, "estimaciones", "sobrevivencia") == approx(ratios, abs=5e-5)


def test_each_family_has_its_survival_and_the_limits_solve_wilsons():
    result = compute(census(west(0.2), modelo="todos"))
    rows = [row for row in result.table("estimaciones") if row["edad"] == 25]
    assert len({row["sobrevivencia"] for row in rows}) == 9
    (row,) = (row for row in rows if row["modelo"] == "oeste")
    limits = wilson_interval(share(west(0.2), 25, 27), 1e4)
    solved = [share(west(row[key]), 25, 27) for key in ("q45_15_sup", "q45_15_inf")]
    assert solved == approx(limits, abs=1e-5)


def test_outside_the_tables_there_is_a_date_a_warning_and_no_value():
    document = example("MADRESBO.OMD", datos__huerfanos__0=0, datos__huerfanos__1=1)
    for row in compute(document).table("estimaciones")[:2]:
        assert [row[key] for key in ("sobrevivencia", "q45_15", "q45_15_sup")] == [None] * 3
        assert 2010 < row["anio"] < 2020
    (warning,) = outcome(document).report.warnings
    assert "En 5-9 y 10-14 ninguna tabla" in warning


def test_low_mortality_is_warned_of_only_with_todays_mean_age_or_the_regression():
    document = census(west(0.06), 31)
    report = outcome(document).report
    assert not report.warnings
    assert any("25 años antes" in text for text in report.remarks)
    assert "la subestima" in outcome(document | {"estimador": "Timaeus"}).report.warnings[-1]
    del document["edad_media_madres"]
    document["datos"]["nacimientos"] = [0, 0, 2, 4, 6, 6, 4, 1, 0]
    (warning,) = outcome(document).report.warnings
    assert "edad_media_madres" in warning


def test_an_incredible_mean_age_is_warned_of():
    assert "(45.00)" in outcome(census(west(0.2), 45)).report.warnings[0]


def test_the_key_is_refused_under_1985_or_misspelt():
    assert "estimador" in refusal(example("EDENH.OMD", metodo="1985", estimador="tabla"))
    assert "timaeus" in refusal(example("EDENH.OMD", estimador="brass"))


def test_stored_estimators():
    regression, matched = (
        pandem.process(FORMAT_1 / f"orfandad-materna-{name}.OMD").table("estimaciones")[2]
        for name in ("timaeus", "tabla")
    )
    (terms,) = rows_for("timaeus_mothers", np.array([30.0]))
    assert regression["sobrevivencia"] == approx(terms @ [1, 28.28, 0.9005])
    assert share(west(matched["q45_15"]), 25, 28.28) == approx(0.9005, abs=1e-5)


def test_teenagers_alone_outside_the_levels_are_a_remark():
    born = example("NINEZ.MOD")["datos"]["nacidos_vivos"]
    report = outcome(example("NINEZ.MOD", datos__sobrevivientes__0=born[0] - 1)).report
    assert not report.warnings
    assert any("15-19 la mortalidad es menor" in text for text in report.remarks)
    report = outcome(example("NINEZ.MOD", datos__sobrevivientes__1=born[1] - 1)).report
    assert "20-24 la mortalidad es menor" in report.warnings[0]


def test_widows_are_told_the_direction_of_their_own_error():
    few = [count / 30 for count in example("VIUDAS.VFD")["datos"]["viudas"]]
    report = outcome(example("VIUDAS.VFD", datos__viudas=few, metodo="actual")).report
    assert any("suele exagerarla" in text for text in report.warnings)
