import csv
import io

import numpy as np
import pytest

from datafiles.comparing.comparison import compare
from routines.models.model_tables import FAMILIES
from tests.support import column, command, compute, example, outcome, refusal, worked


def model(**keys):
    return {"rutina": "tabla-modelo", "sexo": "hombres", **keys}


def test_a_published_un_table_is_recognised():
    case = worked("model_compare")
    ages, q = case["inputs"]["ages"], case["inputs"]["q"]
    ranking = compute(model(datos={"edad": [*ages, ages[-1] + 5], "qx": [*q, 1]})).table("ajuste")
    expected, tolerance = case["expected"], case["tolerance"]
    assert ranking[0]["modelo"] == "latinoamericano"
    assert ranking[0]["e0_mediana"] == pytest.approx(35, abs=tolerance["median_e0_of_best"])
    spreads = {row["modelo"]: row["desvio"] for row in ranking}
    assert [spreads[family] for family in FAMILIES] == pytest.approx(
        expected["index_all_ages"], abs=tolerance["index_all_ages"]
    )


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("key", "single"), [("qx", False), ("mx", False), ("qx", True)])
def test_each_family_recognises_its_own_table(family, key, single):
    made = compute(model(modelo=family, e0=62.5, edades_simples=single))
    data = {name: [row[name] for row in made.table("tabla_mortalidad")] for name in ("edad", key)}
    best = compute(model(datos=data)).table("ajuste")[0]
    assert (best["modelo"], best["e0_mediana"]) == (family, pytest.approx(62.5, abs=0.05))


@pytest.mark.parametrize("name", ["chileno", "log-cuadratico"])
def test_the_listed_table_has_the_entry_value_and_a_life_tables_columns(name):
    result = compute(model(modelo=name, q5=0.03))
    rows = result.table("tabla_mortalidad")
    assert (rows[2]["lx"], rows[-1]["edad"]) == (pytest.approx(97_000), 100)
    assert rows[0]["ex"] == pytest.approx(result.table("indices")[0]["e0"])
    listed = (outcome(d).report.tables[-1] for d in (model(e0=60), example("LIMITE.TMD")))
    own, usual = ([column.key for column in table.columns] for table in listed)
    assert own == usual


def test_todos_is_nine_families():
    result = compute(model(modelo="todos", q45_15=0.2))
    assert column(result, "indices", "q45_15") == pytest.approx([0.2] * 9)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "falta el dato"),
        ({"e0": 70, "q5": 0.1}, "a la vez"),
        ({"e0": 12}, "e0: e(0) = 12 queda fuera"),
        ({"modelo": "log-cuadratico", "e0": 70}, "solo usa q5"),
        ({"modelo": "log-cuadratico", "q5": 0.02, "q45_15": 0.99}, "q45_15: 45q15 = 0.99"),
        ({"datos": {"edad": [0, 1, 5], "qx": [0.1, 0.1, 1]}}, "al menos 3"),
    ],
)
def test_refusals(keys, words):
    assert words in refusal(model(**keys))


def test_doubtful_results_are_warned_of():
    def warnings(document):
        return " ".join(outcome(document).report.warnings)

    assert "casi nunca" in warnings(model(modelo="log-cuadratico", q5=0.02, q45_15=0.5))
    assert "extrapolación" in warnings(model(e0=95))
    document = example("FAMILIA.MTD")
    assert not warnings(document)
    document["datos"]["mx"][5:10] = [0.02] * 5
    assert "Ninguna familia" in warnings(document)


def test_a_table_of_areas_gives_each_its_family(tmp_path, capsys):
    lines = ["area,edad,qx"]
    for area, family in (("Costa", "sur"), ("Sierra", "chileno")):
        rows = compute(model(modelo=family, e0=60)).table("tabla_mortalidad")
        lines += [f"{area},{row['edad']},{row['qx']}" for row in rows]
    (path := tmp_path / "areas.csv").write_text("\n".join(lines))
    flags = ["--rutina", "tabla-modelo", "--por", "area", "--opcion", "sexo=hombres"]
    status, out, _ = command(capsys, "procesar", path, *flags)
    rows = [row for row in csv.DictReader(io.StringIO(out)) if row["tabla"] == "ajuste"]
    assert status == 0
    assert {row["area"]: row["mejor_modelo"] for row in rows} == {
        "Costa": "sur",
        "Sierra": "chileno",
    }


def test_it_is_compared_with_a_life_table():
    own, fitted = outcome(example("LIMITE.TMD")), outcome(model(e0=80))
    for runs in ([("a", own), ("b", fitted)], [("b", fitted), ("a", own)]):
        tables = compare(runs).report.tables
        whole = next(t for t in tables if t.key == "tabla_mortalidad" and t.use == "export")
        at_birth = {c.key: c.values[0] for c in whole.columns}
        assert any(np.isclose(at_birth[key], 80) for key in ("ex_a", "ex_b"))
        assert at_birth["ex_a"] != at_birth["ex_b"]


def test_it_starts_a_mortality_projection():
    done = outcome(model(q1=0.04))
    (start,) = done.entry.routine.chains[0].starts(done.data, done.result).values()
    (segment,) = start["tramos"]
    assert (segment["sexo"], segment["inicial"]["qx"][0]) == ("hombres", pytest.approx(0.04))
