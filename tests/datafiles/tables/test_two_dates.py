"""Two censuses, as offices lay them out."""

import json

import pytest
from pytest import approx

import pandem
from tests.support import column, command, compute, example

DOCUMENT = example("CENSOS.DCD", anio_1=2015, anio_2=2020, sexo="ambos")
AGES, FIRST, SECOND, DEATHS = DOCUMENT["datos"].values()
LABELS = [*(f"{age}-{age + 4}" for age in AGES[:-1]), "80+"]
OTHER = [2 * people for people in FIRST]
DATES = ["--opcion", "anio_1=2015", "--opcion", "anio_2=2020"]


def write(path, columns):
    rows = zip(*({"Edad": LABELS} | columns).values(), strict=True)
    lines = [["Edad", *(key for key in columns if key != "Edad")], *rows]
    path.write_text("\n".join(",".join(map(str, line)) for line in lines), "utf-8")


def check(capsys, folder, *arguments, runs=1):
    status, _, errors = command(
        capsys, "procesar", "t.csv", "--rutina", "dos-censos", "--salida", "r.json", *arguments
    )
    assert status == 0, errors
    text = json.dumps(json.loads((folder / "r.json").read_text("utf-8")))
    found = [float(piece.split(",")[0]) for piece in text.split('"cobertura": ')[1:]]
    assert found == approx([*column(compute(DOCUMENT), "resumen", "cobertura")] * runs)
    return errors


@pytest.mark.parametrize(
    ("first", "second", "arguments"),
    [
        ("Población 2015", "Población 2020", []),
        ("Censo 2015", "Censo 2020", []),
        ("2015", "2020", []),
        ("pob2015", "pob2020", []),
        ("poblacion_1", "poblacion_2", DATES),
        ("Primer censo", "Segundo censo", DATES),
    ],
)
def test_side_by_side_in_either_order(capsys, folder, first, second, arguments):
    write(folder / "t.csv", {second: SECOND, first: FIRST, "Defunciones": DEATHS})
    check(capsys, folder, *arguments)


@pytest.mark.parametrize("dated", [True, False])
def test_from_other_files(capsys, folder, dated):
    write(folder / "a.csv", {"Población" + " 2015" * dated: FIRST})
    write(folder / "b.csv", {"Población" + " 2020" * dated: SECOND})
    second = ["--con", "poblacion_2=b.csv", *([] if dated else DATES)]
    write(folder / "t.csv", {"Población" + " 2015" * dated: FIRST, "Defunciones": DEATHS})
    check(capsys, folder, *second)
    (folder / "r.json").unlink()
    write(folder / "t.csv", {"Defunciones": DEATHS})
    check(capsys, folder, "--con", "poblacion_1=a.csv", *second)


def test_years_down_a_column_and_by_area(capsys, folder):
    rows = {"Edad": LABELS * 4, "Región": ["Norte"] * 34 + ["Sur"] * 34}
    years = ([2015] * 17 + [2020] * 17) * 2
    write(folder / "t.csv", rows | {"Año": years, "Población": (FIRST + SECOND) * 2})
    regions = ["Norte"] * 17 + ["Sur"] * 17
    write(folder / "d.csv", {"Edad": LABELS * 2, "Región": regions, "Defunciones": DEATHS * 2})
    check(capsys, folder, "--con", "defunciones=d.csv", "--por", "region", runs=2)


def test_deaths_of_several_years_are_averaged(capsys, folder):
    deaths = {f"Defunciones {year}": DEATHS for year in (2016, 2017, 2018)}
    write(folder / "t.csv", {"Población 2015": FIRST, "Población 2020": SECOND, **deaths})
    check(capsys, folder, "--sumar", "año")


def test_of_three_censuses_the_last_two_are_taken_unless_told(capsys, folder):
    censuses = {"Población 2000": OTHER, "Población 2015": FIRST, "Población 2020": SECOND}
    write(folder / "t.csv", censuses | {"Defunciones": DEATHS})
    assert "--columna poblacion_1" in check(capsys, folder)
    (folder / "r.json").unlink()
    censuses = {"Población 2015": FIRST, "Población 2017": OTHER, "Población 2020": SECOND}
    write(folder / "t.csv", censuses | {"Defunciones": DEATHS})
    check(capsys, folder, "--columna", "poblacion_1=Población 2015")


def test_net_migration_by_single_years_adds_up_whatever_its_sign(folder):
    columns = {"Población 2015": FIRST, "Población 2020": SECOND, "Defunciones": DEATHS}
    single = {
        k: [*(n / 5 for n in column[:-1] for _ in range(5)), column[-1]]
        for k, column in columns.items()
    }
    net = [-30, 10, -5, 20, -40] * 16 + [-7]
    write(folder / "t.csv", {"Edad": [*range(80), "80+"], **single, "Saldo migratorio": net})
    result = pandem.process("t.csv", routine="dos-censos")
    assert column(result, "censos", "migracion").tolist() == [-45] * 16 + [-7]


@pytest.mark.parametrize(
    ("periods", "years"),
    [(["2010-2015", "2015-2020"], 10), (["2010-14", "2015-19"], 10), (["2018", "2019"], 2)],
)
def test_deaths_of_several_periods_count_their_years(tmp_path, periods, years):
    lines = [f"edad;población;defunciones {periods[0]};defunciones {periods[1]}"]
    lines += [f"{age};1000;{1 + age};{2 + age}" for age in (0, 1, *range(5, 85, 5))]
    (tmp_path / "t.csv").write_text("\n".join(lines), "utf-8")
    result = pandem.process(tmp_path / "t.csv", routine="tabla-mortalidad", sum_over="año")
    assert result.table("tabla_mortalidad")[-1]["mx"] == pytest.approx(163 / 1000 / years)


def test_censuses_headed_by_their_years_alone(tmp_path):
    ages = range(0, 85, 5)
    rows = [f"{age};{9000 - 90 * age};{9900 - 90 * age}" for age in ages]
    (tmp_path / "p.csv").write_text(
        "\n".join(["Población censada", "edad;2010;2020", *rows]), "utf-8"
    )
    (tmp_path / "d.csv").write_text(
        "\n".join(["edad;defunciones", *(f"{a};{9 + a}" for a in ages)])
    )
    result = pandem.process(
        tmp_path / "p.csv", routine="dos-censos", with_tables={"defunciones": "d.csv"}
    ).to_dict()
    assert (result["datos"]["poblacion_1"][0], result["datos"]["poblacion_2"][0]) == (9000, 9900)
    assert (result["opciones"]["anio_1"], result["opciones"]["anio_2"]) == (2010, 2020)
