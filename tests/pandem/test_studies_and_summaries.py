"""Studies, summaries and the flags of many areas, through the command and the API."""

import json
import math
from pathlib import Path

import pytest

import pandem
from datafiles.jobs import areas
from datafiles.jobs.studies import Study
from tests.support import command

STUDY = """formato = 1
rutina = "estudio"
titulo = ["Dos pasos"]

[[paso]]
nombre = "tablas de vida"
rutina = "tabla-mortalidad"
archivo = "muertes.csv"
por = ["codigo"]

[[paso]]
nombre = "ajuste"
rutina = "ajuste-fecundidad"
archivo = "tasas.csv"
por = ["region"]
"""
AGES = [0, 1, *range(5, 81, 5)]
RATES = [0.1, 0.3, 0.33, 0.25, 0.2, 0.08, 0.02]
DEATHS = {"011": 1, "012": 2, "021": 3, "022": 4}
LIFE_TABLES = ["procesar", "muertes.csv", "--rutina", "tabla-mortalidad"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    deaths = [
        f"{c},{age},9000,{n * (9 + age * age // 20)}" for c, n in DEATHS.items() for age in AGES
    ]
    Path("muertes.csv").write_text("\n".join(["codigo,edad,poblacion,defunciones", *deaths]))
    rates = [
        f"{region},{15 + 5 * group},{rate * share}"
        for region, share in [("Costa", 0.5), ("Selva", 1)]
        for group, rate in enumerate(RATES)
    ]
    Path("tasas.csv").write_text("\n".join(["region,edad,tasas", *rates]))
    Path("E.EST").write_text(STUDY)
    Path("d").mkdir()


def exported(capsys, *words):
    status, out, err = command(capsys, *words, "--formato", "json")
    assert status == 0, err
    return json.loads(out)


def summaries(results, key):
    assert {table["nombre"] for result in results for table in result["tablas"]} == {"resumen"}
    return [result["tablas"][0]["filas"][0][key] for result in results]


def test_any_routine_has_a_summary_and_a_chart_of_its_areas(capsys):
    words = ["procesar", "tasas.csv", "--rutina", "ajuste-fecundidad", "--por", "region"]
    results = exported(capsys, *words, "--resumen", "--grafico", "g.svg")
    assert summaries(results, "tgf") == pytest.approx([2.5 * sum(RATES), 5 * sum(RATES)])
    assert "Selva (1)" in Path("g.svg").read_text("utf-8")


def test_a_group_of_two_areas_is_an_area_with_their_mean_rates(capsys):
    """Areas of 1 and 2 shares of deaths add up to the first's, corrected by 1.5."""
    Path("p.csv").write_text("codigo,factor_correccion\n011,1.5\n012,1\n021,1\n022,1\n")
    words = [*LIFE_TABLES, "--por", "codigo", "--resumen"]
    grouped = summaries(exported(capsys, *words, "--agrupar", "codigo=2"), "e0")
    corrected = summaries(exported(capsys, *words, "--parametros", "p.csv"), "e0")
    assert (len(grouped), grouped[0]) == (2, pytest.approx(corrected[0]))
    for choice in [{"group": {"codigo": 2}}, {"parameters": "p.csv"}]:
        first, *_ = pandem.process_areas("muertes.csv", routine="tabla-mortalidad", **choice)
        assert first.table("tabla_mortalidad")[0]["ex"] == pytest.approx(grouped[0])


def test_warnings_of_a_kind_take_one_line_and_exports_keep_each_areas(capsys):
    words = ["--por", "codigo", "--formato", "json", "--opcion", "factor_correccion=0.2"]
    _, out, err = command(capsys, *LIFE_TABLES, *words)
    results = json.loads(out)
    codes = {code for result in results for code in result["codigos_avisos"]}
    assert len({w for result in results for w in result["avisos"]}) > len(codes) > 0
    assert len(err.splitlines()) == len(codes)


def test_a_study_gives_every_steps_results_to_the_command_and_the_api(capsys):
    labels = [{"paso": "tablas de vida", "codigo": code} for code in DEATHS]
    labels += [{"paso": "ajuste", "region": region} for region in ("Costa", "Selva")]
    assert [r["identificacion"] for r in exported(capsys, "procesar", "E.EST")] == labels
    assert [result.labels for result in pandem.process_study("E.EST")] == labels
    short = exported(capsys, "procesar", "E.EST", "--resumen")
    assert summaries(short[-1:], "tgf") == pytest.approx([5 * sum(RATES)])


def test_a_folder_gets_a_file_for_each_step(capsys):
    assert command(capsys, "procesar", "E.EST", "--salida", "d", "--formato", "json")[0] == 0
    sizes = {p.name: len(json.loads(p.read_bytes())) for p in Path("d").iterdir()}
    assert sizes == {"tablas_de_vida.json": 4, "ajuste.json": 2}


@pytest.mark.parametrize("target", ["d", "d/tablas_de_vida.json"])
def test_an_interrupted_study_leaves_the_earlier_files(capsys, monkeypatch, target):
    def interrupted(*arguments, whole=Study.outcomes):
        yield from list(whole(*arguments))[:-1]
        raise KeyboardInterrupt

    monkeypatch.setattr(Study, "outcomes", interrupted)
    Path("d/tablas_de_vida.json").write_text("antes")
    assert command(capsys, "procesar", "E.EST", "--salida", target, "--formato", "json")[0] == 130
    assert [path.read_text() for path in Path("d").iterdir()] == ["antes"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--salida", "tasas.csv"], "se perdería"),
        (["--salida", "E.EST"], "se perdería"),
        (["--por", "region"], "--por no sirve para un estudio"),
        (["tasas.csv"], "se procesa solo"),
    ],
)
def test_what_a_study_cannot_take_is_refused(capsys, words, message):
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    status, out, err = command(capsys, "procesar", "E.EST", *words)
    assert (status, out, message in err) == (2, "", True)
    assert before == {path: path.read_bytes() for path in Path().glob("*.*")}


def test_a_result_of_a_study_is_not_saved_over_another_steps_table():
    with pytest.raises(pandem.InputError, match="se perdería"):
        next(pandem.process_study("E.EST")).save("tasas.csv")


def test_a_bad_area_is_told_and_the_rest_reach_the_report(capsys):
    Path("tasas.csv").write_text(Path("tasas.csv").read_text().replace("Costa,15,", "Costa,15,-"))
    status, _, err = command(capsys, "procesar", "E.EST", "--salida", "i.html")
    assert (status, "E.EST: paso «ajuste», region «Costa»" in err) == (2, True)
    report = Path("i.html").read_text("utf-8")
    assert all(word in report for word in ["Dos pasos", "Costa", "Selva", "muertes.csv"])
    refused = []
    results = list(pandem.process_study("E.EST", on_error=lambda area, _: refused.append(area)))
    assert (len(results), refused) == (5, ["paso «ajuste», region «Costa»"])
    with pytest.raises(pandem.InputError, match="Costa"):
        list(pandem.process_study("E.EST"))


def test_a_result_is_saved_as_a_report_that_names_its_input():
    pandem.process("tasas.csv", routine="ajuste-fecundidad", where={"region": "Selva"}).save(
        "x.html"
    )
    report = Path("x.html").read_text("utf-8")
    assert "<html" in report
    assert "tasas.csv" in report


def test_life_tables_has_an_open_group_of_one_over_its_rate_and_names_a_bad_row():
    rates = [[0.01] * 17 + [last] for last in (0.2, 0.25)]
    assert pandem.life_tables(AGES, mx=rates, sex="mujeres")["ex"][:, -1] == pytest.approx([5, 4])
    rates[1][3] = math.nan
    with pytest.raises(pandem.InputError, match="Fila 2"):
        pandem.life_tables(AGES, mx=rates)


def test_an_option_that_is_bad_for_every_area_is_told_once(capsys):
    status, _, err = command(capsys, *LIFE_TABLES, "--por", "codigo", "--opcion", "metodo=otro")
    assert (status, err.count("«otro»"), "4 áreas (codigo «011»;" in err) == (2, 1, True)


def test_areas_summed_up_together_give_what_each_gives_alone(capsys, monkeypatch):
    rates = [0.03, 0.002, *(0.0006 + 0.00004 * math.exp(0.097 * age) for age in AGES[2:-1]), 0.17]
    rows = [
        f"{area},{age},{rate * (1 + area / 400) * (-1 if area == 70 else 1)}"
        for area in range(100)
        for age, rate in zip(AGES, rates, strict=True)
    ]
    Path("muertes.csv").write_text("\n".join(["codigo,edad,mx", *rows]))
    words = [*LIFE_TABLES, "--por", "codigo", "--resumen", "--opcion", "metodo=actual"]
    singly, whole = [], areas.run_each
    monkeypatch.setattr(areas, "run_each", lambda e, d, f: singly.extend(d) or whole(e, d, f))
    status, out, err = command(capsys, *words, "--formato", "json")
    assert (status, len(singly) < 50) == (2, True)
    monkeypatch.setattr(areas, "_sum_up_each", whole)
    _, expected, told = command(capsys, *words, "--formato", "json")
    rounded = {"parse_float": lambda text: f"{float(text):.8g}"}
    assert (json.loads(out, **rounded), err) == (json.loads(expected, **rounded), told)
