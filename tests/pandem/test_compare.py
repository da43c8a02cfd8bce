"""Comparisons, checked against the separate results and against identities."""

import json
import random
from dataclasses import replace

import pytest

import pandem
from datafiles.comparing.comparison import compare
from datafiles.exports import listing
from datafiles.running import Outcome
from pandem.catalogue import CATALOGUE
from pandem.cli import main
from routines.core.report import Chart, Column, Dated, Report, Table
from routines.core.routine import Addition
from routines.mortality import life_table
from tests.support import ROOT

EXAMPLES = ROOT / "datafiles" / "examples"
ONE_OF_EACH = {path.suffix: path.name for path in sorted(EXAMPLES.iterdir()) if path.is_file()}


def example(name, **options):
    return pandem.process(EXAMPLES / name, options=options)


def made_up(*tables, routine="pf", **parts):
    outcome = example("PF.FAD")._outcome
    report = Report("", [], list(tables), **parts)
    return pandem.Result(Outcome(CATALOGUE.named(routine), outcome.data, None, report))


def by_age(ages, values, *between, **scope):
    return Table(
        "t", "", [Column("edad", "Edad", ages), *between, Column("v", "V", values)], scope=scope
    )


def test_another_family_is_matched_and_named():
    south, west = example("NINEZ.MOD"), example("NINEZ.MOD", modelo="oeste")
    both = pandem.compare(south, west)
    pairs = zip(south.table("estimaciones"), west.table("estimaciones"), strict=True)
    assert [r["q1_dif_b"] for r in both.table("estimaciones")] == [
        b["q1"] - a["q1"] for a, b in pairs
    ]
    assert both.table("opciones_distintas") == [
        {"opcion": "modelo", "valor_a": "sur", "valor_b": "oeste"}
    ]
    assert "Modelo: sur en A; oeste en B." in both.listing()
    assert max(map(len, both.listing().replace("\f", "").splitlines())) <= 80


def test_among_several_families_only_the_same_one_is_matched():
    both = pandem.compare(example("NINEZ.MOD", modelo="todos"), example("NINEZ.MOD"))
    assert {(row["modelo"], row["qx_dif_b"]) for row in both.table("estimaciones")} == {("sur", 0)}
    assert "Tablas solo en A: ESTIMACIONES (modelo " in both.listing()


@pytest.mark.parametrize("seed", range(5))
def test_rows_are_matched_by_key_in_any_order(seed):
    chance = random.Random(seed)
    first, second = (chance.sample(range(12), 8) for _ in range(2))
    both = pandem.compare(
        made_up(by_age(first, first)), made_up(by_age(second, [3 * age for age in second]))
    )
    assert {row["edad"]: row["v_dif_b"] for row in both.table("t")} == {
        age: 2 * age if age in first and age in second else None for age in {*first, *second}
    }


def test_an_open_group_is_not_the_closed_one_of_the_same_age():
    short = by_age([75, 80], [1, 2], Column("n", "n", [5, None]))
    long = by_age([75, 80, 85], [4, 5, 6], Column("n", "n", [5, 5, None]))
    rows = pandem.compare(made_up(short), made_up(long)).table("t")
    assert [row["v_dif_b"] for row in rows] == [3, None, None, None]
    text = pandem.compare(example("GRUPOS.AND"), example("SIMPLES.AND")).listing()
    assert "Filas solo en A: 80 y más." in text and "Filas solo en B: 80 a 84," in text


@pytest.mark.parametrize("name", ONE_OF_EACH.values())
def test_a_result_does_not_differ_from_itself(name, tmp_path):
    result = example(name, **({"mujeres": 50} if name.endswith("RSD") else {}))
    both = pandem.compare(result, result)
    rows = [row for t in both.to_dict()["tablas"] for row in (*t["filas"], t["indicadores"])]
    assert {v for row in rows for key, v in row.items() if key.endswith("_dif_b")} - {None} == {0}
    assert "solo en" not in both.listing() and "clave común" not in both.listing()
    both.save(tmp_path / "c.csv")


def test_adult_mortality_of_every_routine_shares_one_chart():
    results = [example(name) for name in ("EDENH.OMD", "PADRES.OPD", "VIUDAS.VFD", "VIUDOS.VMD")]
    both = pandem.compare(*results)
    own = [(r["anio"], r["e25"]) for result in results for r in result.table("estimaciones")]
    rows = [row for row in both.table("en_el_tiempo") if row["unidad"] == "e(25)"]
    dated = [(row["anio"], row["valor"]) for row in rows]
    assert dated == sorted(point for point in own if None not in point)
    chart, as_45q15 = both._outcome.report.charts()
    assert len(as_45q15.series) == len(results)
    assert ["mujeres" in line.label for line in chart.series] == [True, False, False, True]


def test_units_never_share_an_axis_and_warnings_are_kept():
    def estimates(routine, *units):
        dated = [Dated("Tema", unit, "", [1980.0], [1.0]) for unit in units]
        return made_up(routine=routine, dated=lambda: dated, warnings=[routine])

    both = pandem.compare(estimates("pf", "x", "y"), estimates("repsim", "y"))
    assert [(c.y_label, len(c.series)) for c in both._outcome.report.charts()] == [
        ("x", 1),
        ("y", 2),
    ]
    assert both.warnings == ["A: pf", "B: repsim"]
    with pytest.raises(pandem.InputError, match="nada que comparar"):
        pandem.compare(estimates("pf", "x"), estimates("repsim", "y"))


def test_a_routine_adds_its_own_tables_and_charts(monkeypatch):
    def addition(runs):
        title = " contra ".join(f"{run.name} {run.data.sexo}" for run in runs)
        return Addition([Table("propia", title)], [Chart("Propio", "", "", [])])

    monkeypatch.setattr(life_table, "ROUTINE", replace(life_table.ROUTINE, compare=addition))
    outcome = example("LIMITE.TMD")._outcome
    report = compare([("uno", outcome), ("dos", outcome)]).report
    assert "uno hombres contra dos hombres" in listing.text(report)
    assert report.charts()[-1].title == "Propio"


def test_the_command_compares_the_areas_of_a_table(tmp_path, capsys):
    lines = [
        f"{area},{age},{rate}"
        for area, rate in (("Norte", 100), ("Sur", 130))
        for age in range(15, 50, 5)
    ]
    table = tmp_path / "tasas.csv"
    table.write_text("\n".join(["area,edad,tasas", *lines]))
    flags = ["--rutina", "ajuste-fecundidad", "--por", "area", "--formato", "json"]
    assert main(["comparar", str(table), *flags]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [own["nombre"] for own in found["opciones"]["comparados"]] == ["Norte", "Sur"]
    assert [row["observadas_dif_b"] for row in found["tablas"][0]["filas"]] == pytest.approx(
        [30] * 7
    )


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["PF.FAD"], "al menos dos"),
        (["PF.FAD", "NINEZ.MOD"], "nada que comparar"),
        (["PF.FAD", "PF.FAD", "NADA.FAD"], "NADA.FAD"),
    ],
)
def test_a_refusal_writes_nothing(names, message, tmp_path, capsys):
    paths = [str(EXAMPLES / name) for name in names]
    assert main(["comparar", *paths, "--salida", str(tmp_path / "c.csv")]) == 2
    assert message in capsys.readouterr().err and not (tmp_path / "c.csv").exists()


def test_pyramids_of_one_sex_and_of_both_are_not_overlaid():
    def pyramids(*names):
        charts = pandem.compare(*map(example, names))._outcome.report.charts()
        return [(c.shape, len(c.series)) for c in charts if "Pirámide" in c.title]

    assert pyramids("GRUPOS.AND", "GRUPOS.AND") == [("plain", 4)]
    assert {shape for shape, _ in pyramids("GRUPOS.AND", "SIMPLES.AND")} == {"pyramid"}


def test_a_section_that_one_run_has_takes_one_line():
    rows = pandem.compare(example("RD5025.DAT"), example("RD5070.DAT")).table("opciones_distintas")
    assert [row["valor_b"] for row in rows if row["opcion"].startswith("tramos.2")] == [""]
