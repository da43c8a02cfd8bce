"""Child and adult mortality under `metodo = "actual"`, and the warnings that lead to it."""

import numpy as np
import pytest
from pytest import approx

from routines.models import model_tables, timaeus
from routines.models.equivalents import adult_equivalent, adult_standard, child_equivalent
from routines.mortality.child_mortality import ROUTINE
from tests.support import column, command, compute, example, outcome, refusal, worked

ADULTS = ["EDENH.OMD", "PADRES.OPD", "VIUDAS.VFD", "VIUDOS.VMD"]


def estimates(document, *keys):
    result = compute(document)
    return [column(result, "estimaciones", key) for key in keys]


def assert_worked(case, key, found):
    expected = np.array(case["expected"][key], dtype=float)
    known = ~np.isnan(expected)
    assert found[known] == approx(expected[known], abs=case["tolerance"][key])


def orphans(routine, given, alive, **options):
    alive = 1e6 * np.array(given[alive])
    table = {"edad": given["respondent_ages"], "no_huerfanos": alive, "huerfanos": 1e6 - alive}
    return {"rutina": routine, "anio": given["date"], "datos": table, **options}


def test_mortpak_qfive_sample():
    case = worked("palloni_heligman")
    given = case["inputs"]
    table = {
        "edad": given["ages"],
        "mujeres": [1] * 7,
        "nacidos_vivos": given["mean_born"],
        "sobrevivientes": given["mean_surviving"],
    }
    document = {"rutina": "mortalidad-infantil", "modelo": "latinoamericano", "datos": table}
    document |= {"anio": given["date"], "edad_media_madres": given["mean_age"]}
    found = estimates(document, "q1", "anio", "q5")
    for key, values in zip(("q1", "date", "q5_trial"), found, strict=True):
        assert_worked(case, key, values)


def test_iussp_mothers_of_iraq():
    case = worked("orphanhood_mothers")
    given = case["inputs"]
    document = orphans(
        "orfandad-materna", given, "mother_alive", edad_media_madres=given["mean_age"]
    )
    p, n, dates = estimates(document | {"estimador": "timaeus"}, "sobrevivencia", "n", "anio")
    assert estimates(document, "anio")[0] == approx(dates, nan_ok=True)
    standard = np.array(given["standard_ages"]), np.array(given["standard_l"])
    assert_worked(case, "q45_15", adult_equivalent(standard, p, 25, 25 + n))
    assert_worked(case, "date", dates)
    assert np.isnan(dates[-2:]).all()


def test_home_fathers_of_bolivia():
    case = worked("orphanhood_fathers")
    given = case["inputs"]
    options = {"edad_media_padres": given["mean_age"], "modelo": "latinoamericano"}
    document = orphans("orfandad-paterna", given, "father_alive", **options)
    found = estimates(document, "sobrevivencia", "anio", "q45_15", "q35_15")
    for key, values in zip(
        ("survival", "date", "q45_15_trial", "q35_15_trial"), found, strict=True
    ):
        assert_worked(case, key, values[1:-1])
        assert np.isnan(values[[0, -1]]).all()
    assert found[0][1] == approx(case["expected"]["survival_n10_trial"], abs=1e-5)


@pytest.mark.parametrize("family", model_tables.FAMILIES)
def test_a_model_table_converts_to_its_own_indices(family):
    for position in np.random.default_rng(1).uniform(4, 31, 5):
        table = model_tables.table_at(family, "ambos", position)
        ages = [1, 5, 10, 15, 20]
        q = 1 - np.interp(ages, table.ages, table.survivors) / table.survivors[0]
        assert child_equivalent(family, "ambos", q, ages, 5) == approx(q[1], rel=1e-3)
    standard = adult_standard(family, "hombres")
    l15, l20, l45, l60 = np.interp([15, 20, 45, 60], *standard)
    assert adult_equivalent(standard, np.array([l45 / l20]), 20, [45]) == approx(1 - l60 / l15)


@pytest.mark.parametrize(
    ("name", "kept", "lost", "key"),
    [
        ("NINEZ.MOD", "sobrevivientes", None, "q5"),
        ("EDENH.OMD", "no_huerfanos", "huerfanos", "q45_15"),
        ("PADRES.OPD", "no_huerfanos", "huerfanos", "q45_15"),
        ("VIUDAS.VFD", "no_viudas", "viudas", "q45_15"),
        ("VIUDOS.VMD", "no_viudos", "viudos", "q45_15"),
    ],
)
def test_intervals_cover_the_population_value_95_times_in_100(name, kept, lost, key):
    document, chance = example(name, metodo="actual"), np.random.default_rng(13)
    table, (truth,) = document["datos"], estimates(document, key)
    cases = np.add(table[kept], table[lost]) if lost else np.array(table["nacidos_vivos"])
    covered = []
    for alive in chance.binomial(cases, table[kept] / cases, (300, len(cases))):
        drawn = table | {kept: alive} | ({lost: cases - alive} if lost else {})
        low, high = estimates(document | {"datos": drawn}, f"{key}_inf", f"{key}_sup")
        covered.append(((low <= truth) & (truth <= high))[~np.isnan(truth)])
    assert 0.93 <= np.mean(covered) <= 0.97


@pytest.mark.parametrize("name", ["NINEZ.MOD", *ADULTS])
def test_families_and_dated_units_by_method(name):
    measure = (
        ("Mortalidad adulta", "45q15") if name in ADULTS else ("Mortalidad en la niñez", "5q0")
    )
    for method, families in (("1985", 4), ("actual", 9)):
        report = outcome(example(name, modelo="todos", metodo=method)).report
        dated = [d.values for d in report.dated() if (d.subject, d.unit) == measure]
        assert len(dated) == families
        assert 0.05 < np.nanmin(dated) < np.nanmax(dated) < 0.6
        assert not report.advice
    assert "Se usó el método actual" in compute(example(name, modelo="chileno")).listing()
    assert 'metodo = "actual"' in refusal(example(name, modelo="chileno", metodo="1985"))


def test_the_old_method_refuses_children_as_respondents():
    assert "menores de 15" in refusal(example("MADRESBO.OMD", metodo="1985"))


def test_low_child_mortality_is_sent_to_the_present_method():
    report = outcome(example("NINEZCL.MOD", metodo="1985", modelo="oeste")).report
    (q1,) = estimates(example("NINEZCL.MOD", modelo="oeste"), "q1")
    assert report.advice == {"metodo": "actual"}
    assert f"el método actual da {1000 * q1[1:].min():.1f}" in report.warnings[-1]


def test_low_adult_mortality_is_sent_to_the_present_method():
    few = [round(count / 8) for count in example("EDENH.OMD")["datos"]["huerfanos"]]
    report = outcome(example("EDENH.OMD", datos__huerfanos=few)).report
    assert report.advice == {"metodo": "actual"}
    assert "45q15" in report.warnings[-1]
    present = outcome(example("EDENH.OMD", datos__huerfanos=few, estimador="timaeus")).report
    assert "la subestima" in present.warnings[-1]


def test_orphanhood_that_falls_with_age_is_flagged():
    report = outcome(example("EDENH.OMD", datos__huerfanos__3=200)).report
    assert any("30-34 la proporción con progenitor vivo" in text for text in report.warnings)


def test_there_is_no_date_where_no_mother_survives():
    found = timaeus.mothers([15, 20], np.array([0.9, 0.0]), np.array([50.0, 50.0]), 27)
    assert np.isnan(found.dated).tolist() == [False, True]


def test_a_un_family_still_starts_morfe2():
    run = outcome(example("NINEZ.MOD", modelo="general"))
    starts = ROUTINE.chains[0].starts(run.data, run.result)
    assert {start["modelo"] for start in starts.values()} == {"oeste"}
    assert all("MORFE2 usará Oeste" in label for label in starts)


@pytest.mark.parametrize(("options", "first"), [((), 15), (("--opcion", "metodo=actual"), 5)])
def test_a_table_with_children_keeps_them_only_for_the_present_method(
    options, first, tmp_path, capsys
):
    rows = zip(*example("MADRESBO.OMD")["datos"].values(), strict=True)
    lines = ["edad,no_huerfanos,huerfanos", *(",".join(map(str, row)) for row in rows)]
    (path := tmp_path / "madres.csv").write_text("\n".join(lines))
    given = ("--opcion", "anio=2020", "--opcion", "edad_media_madres=27", *options)
    status, listing, _ = command(capsys, "procesar", path, "--rutina", "orfandad-materna", *given)
    assert status == 0
    assert ("10-14  " in listing) == (first == 5)
