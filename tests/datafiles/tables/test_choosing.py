"""Choosing what to read of a table, by flags and by the API."""

import json
import re
import shlex

import pytest

import pandem
from tests.support import command
from tests.support.census import (
    HEADER,
    LABELS,
    MEN,
    ROWS,
    WOMEN,
    data,
    plus,
    read,
    rows_of,
    sexes,
    shifted,
    table,
)
from tests.support.shapes import Page, write

TOWNS = ["Pinar", "Río Claro", "L'Alcora"]
COUNTS = {
    (town, year): (shifted(MEN, 1000 * n + year), shifted(WOMEN, 700 * n + year))
    for n, town in enumerate(TOWNS)
    for year in (2010, 2020)
}
FILE = "censo de año.csv"


def long_table(names, counts):
    return [
        [*names, *HEADER],
        *(row for key, pair in counts.items() for row in rows_of(LABELS, *pair, before=key)),
    ]


def added(*pairs):
    return tuple(plus(*counts) for counts in zip(*pairs, strict=True))


@pytest.fixture(autouse=True)
def census(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table(tmp_path, long_table(["Municipio", "Año"], COUNTS), FILE)


def run(capsys, *flags, path=FILE, routine="sexo-edad"):
    status, out, error = command(
        capsys, "procesar", path, "--rutina", routine, *flags, "--formato", "json"
    )
    assert status == 0, error
    return json.loads(out)


def pair(exported):
    return exported["datos"]["hombres"], exported["datos"]["mujeres"]


def commands_in(text):
    return [shlex.split(line) for line in re.findall(r"pandem (procesar .*)", text)]


def test_ver_tells_the_dimensions_ages_and_columns(capsys):
    status, out, _ = command(capsys, "ver", FILE)
    assert status == 0
    for word in ["Municipio", *TOWNS, "2010", "2020", "0-4", "80 y más", "Hombres", "sexo-edad"]:
        assert word in out
    assert command(capsys, "ver", FILE, "--valores", "municipio")[1].splitlines() == TOWNS


DEATHS = [["Edad", "Población", "Defunciones"], *rows_of(LABELS, MEN, range(100, 950, 50))]
PANELS = [["Río Claro"], HEADER, *ROWS, [], ["Pinar"], HEADER, *rows_of(LABELS, WOMEN, MEN)]
OPEN = {
    "text columns": long_table(["Municipio", "Año"], COUNTS),
    "awkward names": long_table(
        ["Unidad (nivel 2)"], {("L'Alcora & Co",): (MEN, WOMEN), ("a=b",): (WOMEN, MEN)}
    ),
    "panels": PANELS,
    "years as columns": [["Edad", 2010, 2020], *ROWS],
}


MOTHERS = LABELS[3:10]
CHILDREN = [
    ["Edad", "Mujeres", "Hijos nacidos vivos", "Hijos fallecidos"],
    *rows_of(MOTHERS, [9000] * 7, range(1800, 50000, 7000), range(80, 4000, 600)),
]
LIVING = [100_000 - 250 * n * n - 500 * n for n in range(18)]
QX = [round(1 - after / before, 6) for before, after in zip(LIVING, [*LIVING[1:], 0], strict=True)]
# For each table, a routine that is offered and one that is not.
SEEN = {name: (rows, "sexo-edad", "ajuste-fecundidad") for name, rows in OPEN.items()} | {
    "deaths": (DEATHS, "tabla-mortalidad", "pf"),
    "children": (CHILDREN, "sexo-edad", "suavizado"),
    "life table": (
        [["Edad", "qx"], *rows_of(["0", "1-4", *LABELS[1:]], QX)],
        "tabla-mortalidad",
        "sexo-edad",
    ),
    "counts by sex": ([HEADER, *ROWS], "suavizado", "proyeccion-mortalidad"),
}


@pytest.mark.parametrize("case", SEEN)
def test_every_command_that_ver_prints_runs(tmp_path, capsys, case):
    rows, offered, unfit = SEEN[case]
    table(tmp_path, rows, FILE)
    out = command(capsys, "ver", FILE)[1]
    assert any(offered in words for words in commands_in(out))
    assert f"--rutina {unfit}" not in out
    for words in commands_in(out):
        status, _, error = command(capsys, *words)
        assert status == 0, f"{shlex.join(words)}\n{error}"


@pytest.mark.parametrize(
    ("case", "routine"),
    [("children", "mortalidad-infantil"), ("life table", "proyeccion-mortalidad")],
)
def test_ver_says_which_options_a_routine_still_needs(tmp_path, capsys, case, routine):
    table(tmp_path, SEEN[case][0], FILE)
    out = command(capsys, "ver", FILE)[1]
    (flags,) = re.findall(rf"^  (--rutina {routine} .*VALOR)$", out, re.MULTILINE)
    known = {"anio": 2010, "anio_inicial": 2010, "sexo": "mujeres", "esperanzas": "[70,72]"}
    filled = re.sub(r"(\w+)=VALOR", lambda found: f"{found[1]}={known[found[1]]}", flags)
    status, _, error = command(capsys, "procesar", FILE, *shlex.split(filled))
    assert status == 0, error


def test_each_of_many_sheets_is_described_as_if_it_were_alone(tmp_path):
    def sheet(name, counts):
        return [["Municipio", "Edad", "Total"], *rows_of(LABELS, counts, before=[name])]

    sheets = {f"Villa {n}": sheet(f"Pinar {n}", MEN) for n in range(8)}
    sheets["Villa 5"] = sheet("Sauce", [-1, *MEN[1:]])
    sheets["Defunciones"] = sheets["Villa 0"]
    path = write(tmp_path / "t.xlsx", *(Page(name, rows) for name, rows in sheets.items()))
    found = pandem.describe(path)
    assert found == [pandem.describe(path, sheet=name)[0] for name in sheets]
    assert found[7]["rutinas"]["sexo-edad"].endswith('--hoja "Villa 7"')
    assert found[8]["rutinas_con_poblacion"] and not found[5]["rutinas"]


@pytest.mark.parametrize("case", OPEN)
def test_the_command_in_a_refusal_runs(tmp_path, capsys, case):
    table(tmp_path, OPEN[case], FILE)
    status, out, error = command(capsys, "procesar", FILE, "--rutina", "sexo-edad")
    assert status == 2 and not out
    (words,) = commands_in(error)
    assert command(capsys, *words)[0] == 0


@pytest.mark.parametrize(
    "choices",
    [
        ("Municipio=Río Claro", "Año=2020"),
        ("MUNICIPIO=rio claro", "ano=2020"),
        ("anio=2020", "municipio=Río Claro"),
    ],
)
def test_donde_takes_any_spelling(capsys, choices):
    flags = [word for choice in choices for word in ("--donde", choice)]
    assert pair(run(capsys, *flags)) == COUNTS["Río Claro", 2020]


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (["--donde", "Municipio=Sauce", "--por", "Año"], "Pinar"),
        (["--donde", "Barrio=Sauce"], "Municipio"),
        (["--sumar", "Barrio"], "Municipio"),
        (["--por", "Municipio"], "2020"),
        (["--por", "todo", "--escala", "hombres=0"], "positivo"),
        (["--por", "todo", "--con", "mujeres=falta.csv"], "falta.csv"),
    ],
)
def test_a_bad_choice_is_refused_with_what_there_is(capsys, flags, told):
    status, _, error = command(capsys, "procesar", FILE, "--rutina", "sexo-edad", *flags)
    assert status == 2 and told in error


@pytest.mark.parametrize("flags", [["--por", "todo"], ["--por", "Municipio", "--por", "Año"]])
def test_por_runs_every_combination(capsys, flags):
    assert [pair(area) for area in run(capsys, *flags)] == list(COUNTS.values())


def test_todo_is_what_the_other_flags_leave_open(capsys):
    kept = run(capsys, "--donde", "Año=2010", "--por", "todo")
    assert [pair(area) for area in kept] == [COUNTS[town, 2010] for town in TOWNS]
    summed = run(capsys, "--sumar", "Municipio", "--por", "todo")
    assert [pair(area) for area in summed] == [
        added(*(COUNTS[town, year] for town in TOWNS)) for year in (2010, 2020)
    ]


A, B, C, D = list(COUNTS.values())[:4]
WHOLE = added(A, B, C, D)
PARTS = {"Pinar": A, "Sauce": B, "Ceiba": C, "Olmo": D}
WITH_TOTALS = {
    "no total": PARTS,
    "a total first": {"Total": WHOLE} | PARTS,
    "a total last": PARTS | {"Total del país": WHOLE},
    "a total under a name": {"Valle Claro": WHOLE} | PARTS,
    "unlabelled subtotals": {
        "Norte": added(A, B),
        "Pinar": A,
        "Sauce": B,
        "Sur": added(C, D),
        "Ceiba": C,
        "Olmo": D,
    },
    "subtotals after their parts": {
        "Pinar": A,
        "Sauce": B,
        "Norte": added(A, B),
        "Ceiba": C,
        "Olmo": D,
        "Sur": added(C, D),
    },
    "subtotals and a total": {
        "Valle Claro": WHOLE,
        "Norte": added(A, B),
        "Pinar": A,
        "Sauce": B,
        "Sur": added(C, D),
        "Ceiba": C,
        "Olmo": D,
    },
    "a region with one part": {
        "Total": WHOLE,
        "Norte": added(A, B, C),
        "Pinar": A,
        "Sauce": B,
        "Ceiba": C,
        "Sur": D,
        "Olmo": D,
    },
}


@pytest.mark.parametrize("case", WITH_TOTALS)
def test_sumar_never_counts_a_total_with_its_parts(tmp_path, capsys, case):
    table(
        tmp_path,
        long_table(["Zona"], {(name,): counts for name, counts in WITH_TOTALS[case].items()}),
        FILE,
    )
    assert pair(run(capsys, "--sumar", "Zona")) == WHOLE


def test_an_open_dimension_is_settled_by_its_total(tmp_path):
    counts = {("Urbana",): A, ("Total",): added(A, B), ("Rural",): B}
    assert sexes(read(tmp_path, long_table(["Zona"], counts))) == added(A, B)


def test_rates_are_not_added(tmp_path):
    rows = [row for zone in TOWNS for row in rows_of(LABELS, [0.01] * 17, before=[zone])]
    with pytest.raises(pandem.InputError, match="sum"):
        read(tmp_path, [["Zona", "Edad", "mx"], *rows], "tabla-mortalidad", sum_over="Zona")


def test_con_matches_on_age_and_the_shared_dimensions(tmp_path, capsys):
    people = {"Pinar": MEN, "Sauce": WOMEN}
    deaths = {"Sauce": list(range(200, 217)), "Pinar": list(range(100, 117))}
    for name, heading, counts in (("p.csv", "Población", people), ("d.csv", "Defunciones", deaths)):
        rows = [
            row for zone, column in counts.items() for row in rows_of(LABELS, column, before=[zone])
        ]
        table(tmp_path, [["Zona", "Edad", heading], *rows], name)
    flags = ["--con", "defunciones=d.csv", "--por", "Zona"]
    found = [
        area["datos"] for area in run(capsys, *flags, path="p.csv", routine="tabla-mortalidad")
    ]
    assert [(area["poblacion"], area["defunciones"]) for area in found] == [
        (people[z], deaths[z]) for z in people
    ]
    result = pandem.process(
        "p.csv",
        routine="tabla-mortalidad",
        where={"Zona": "Sauce"},
        with_tables={"defunciones": tmp_path / "d.csv"},
    )
    assert data(result)["defunciones"] == deaths["Sauce"]


def test_escala_multiplies_only_its_column(tmp_path, capsys):
    table(tmp_path, [HEADER, *ROWS], FILE)
    assert pair(run(capsys, "--escala", "hombres=10")) == ([10 * men for men in MEN], WOMEN)


def test_process_takes_the_choices_as_keywords():
    one = pandem.process(FILE, routine="sexo-edad", where={"Municipio": "Pinar", "Año": 2020})
    assert sexes(one) == COUNTS["Pinar", 2020] and one.labels == {}
    where = {"Municipio": TOWNS[:2], "Año": 2010}
    two = pandem.process(FILE, routine="sexo-edad", where=where, sum_over="Municipio")
    assert sexes(two) == added(*(COUNTS[town, 2010] for town in TOWNS[:2]))
    with pytest.raises(TypeError, match="donde"):
        pandem.process(FILE, routine="sexo-edad", donde={})


def test_process_areas_labels_each_result():
    found = [(area.labels, sexes(area)) for area in pandem.process_areas(FILE, routine="sexo-edad")]
    assert found == [
        ({"Municipio": town, "Año": str(year)}, counts) for (town, year), counts in COUNTS.items()
    ]


def test_a_bad_area_raises_or_goes_to_on_error(tmp_path):
    counts = {("Pinar",): A, ("Sauce",): ([-1, *MEN[1:]], WOMEN), ("Olmo",): B}
    path, failed = table(tmp_path, long_table(["Zona"], counts)), []
    with pytest.raises(pandem.InputError, match="Sauce"):
        list(pandem.process_areas(path, routine="sexo-edad"))
    results = pandem.process_areas(
        path, routine="sexo-edad", on_error=lambda area, _: failed.append(area)
    )
    assert [sexes(area) for area in results] == [A, B]
    assert len(failed) == 1 and "Sauce" in failed[0]


def test_describe():
    (sheet,) = pandem.describe(FILE)
    assert sheet["dimensiones"]["Municipio"] == TOWNS
    assert sheet["dimensiones"]["Año"] == ["2010", "2020"]
    assert (sheet["edades"], sheet["columnas"]) == (LABELS, HEADER[1:])
    assert "sexo-edad" in sheet["rutinas"] and "pf" not in sheet["rutinas"]
