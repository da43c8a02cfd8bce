"""Many life tables: one method, a common standard, and the summary."""

import csv
import io
import math

import pytest

import pandem
from pandem.cli import main

AGES = [0, 1, *range(5, 81, 5)]
DEATHS = [30, 8, 5, 5, 9, 12, 14, 17, 22, 30, 42, 60, 88, 130, 190, 280, 400, 900]
ROUTINE = "tabla-mortalidad"


def area(*labels, people=5000, deaths=DEATHS, ages=AGES):
    return [[*labels, age, people, dead] for age, dead in zip(ages, deaths, strict=False)]


def table(folder, rows, headings=("area", "edad", "poblacion", "defunciones")):
    with (folder / "t.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([headings, *rows])
    return folder / "t.csv"


def run(path, **options):
    failed = {}
    found = pandem.process_areas(
        path, routine=ROUTINE, options=options, on_error=lambda a, e: failed.update({a: str(e)})
    )
    return list(found), failed


def command(path, *flags):
    return main(["procesar", str(path), "--rutina", ROUTINE, "--por", "area", *map(str, flags)])


def test_the_summary_row_agrees_with_the_table(tmp_path):
    path = table(tmp_path, area("A") + area("B", people=7000))
    for result in run(path, metodo="actual")[0]:
        rows = {row["edad"]: row for row in result.table("tabla_mortalidad")}
        (summary,) = result.table("resumen")
        assert summary["e0"] == rows[0]["ex"] and summary["e60"] == rows[60]["ex"]
        assert summary["e0_superior"] - summary["e0"] == pytest.approx(
            1.96 * rows[0]["ex_ee"], 1e-4
        )
        surviving = math.prod(1 - rows[age]["qx"] for age in range(15, 60, 5))
        assert summary["q45_15"] == pytest.approx(1 - surviving)
        assert summary["q5"] == pytest.approx(1 - (1 - rows[0]["qx"]) * (1 - rows[1]["qx"]))
    assert [t["nombre"] for t in run(path)[0][0].to_dict()["tablas"]] == ["tabla_mortalidad"]


@pytest.mark.parametrize("total", ["Total", "Región"])
def test_each_sex_has_the_sum_of_its_areas_without_totals(tmp_path, total):
    rows = []
    for sex, people in (("Hombres", 4000), ("Mujeres", 6000)):
        rows += area(total, sex, people=2 * people + 500, deaths=[2 * d for d in DEATHS])
        rows += area("A", sex, people=people) + area("B", sex, people=people + 500)
        rows += area("Mal", sex, deaths=["?", *DEATHS[1:]])
    path = table(tmp_path, rows, ["area", "sexo", "edad", "poblacion", "defunciones"])
    results, failed = run(path, suavizar="topals")
    assert (len(results), len(failed)) == (6, 2)
    for result in results:
        standard = result.to_dict()["opciones"]["estandar"]
        assert (
            standard["poblacion"][0] == {"Hombres": 8500, "Mujeres": 12500}[result.labels["sexo"]]
        )
        assert standard["defunciones"] == [2 * d for d in DEATHS]
        assert "la suma de 2 áreas" in " ".join(result.listing().split())


@pytest.mark.parametrize("order", [1, -1])
def test_a_zero_does_not_change_the_method_of_the_rest(tmp_path, order):
    areas = [area("Cero", deaths=[*DEATHS[:-1], 0]), area("B")][::order]
    (kept,), failed = run(path := table(tmp_path, [row for area in areas for row in area]))
    assert kept.table("tabla_mortalidad") == run(path, metodo="1985")[0][0].table(
        "tabla_mortalidad"
    )
    assert 'metodo = "actual"' in failed["area «Cero»"]
    assert not run(path, metodo="actual")[1]


def test_the_shape_of_the_first_area_sends_all_to_the_present_method(tmp_path):
    tens = [0, 1, 5, *range(15, 86, 10)]
    results, failed = run(table(tmp_path, area("A", ages=tens) + area("B")))
    assert not failed
    assert [result.to_dict()["opciones"]["metodo"] for result in results] == ["actual"] * 2


def test_the_summary_alone_at_the_end_and_as_a_chart(tmp_path, capsys):
    path = table(tmp_path, area("Alta") + area("Baja", people=3000))
    assert command(path, "--resumen", "--grafico", tmp_path / "g.svg") == 0
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert [(row["area"], row["tabla"]) for row in rows] == [
        ("Alta", "resumen"),
        ("Baja", "resumen"),
    ]
    assert "Baja (2)" in (tmp_path / "g.svg").read_text(encoding="utf-8")
    command(path, "--formato", "listado", "--opcion", "metodo=actual")
    *pages, last = capsys.readouterr().out.split("\f")
    assert len(pages) >= 2 and last.startswith("RESUMEN POR ÁREA")
    command(path, "--formato", "listado", "--opcion", "metodo=actual", "--resumen")
    assert capsys.readouterr().out == last


@pytest.mark.parametrize("names", [("Lx", "lx", "Tx", "ex"), ("L(x)", "l(x)", "T(x)", "e(x)")])
def test_survivors_are_told_from_the_other_functions(tmp_path, names):
    alive = [100_000 - 10 * age**2 - 900 * (age > 0) for age in AGES]
    rows = [
        [age, 4 * living, living, 40 * living, 40] for age, living in zip(AGES, alive, strict=True)
    ]
    result = pandem.process(table(tmp_path, rows, ["edad", *names]), routine=ROUTINE)
    assert result.to_dict()["datos"]["lx"] == alive


def test_single_years_stay_single_and_an_empty_age_is_taken(tmp_path):
    rows = [[age, 900, 1 + age // 4] for age in range(91)]
    rows[87][1:], rows[88][1:] = ["-", "-"], ["", ""]
    path = table(tmp_path, rows[:86] + rows[87:], ["edad", "poblacion", "defunciones"])
    data = pandem.process(path, routine=ROUTINE, options={"metodo": "actual"}).to_dict()["datos"]
    assert data["edad"] == list(range(91)) and data["poblacion"][86:89] == [0, 0, 0]
    assert len(pandem.process(path, routine=ROUTINE).to_dict()["datos"]["edad"]) < 25
