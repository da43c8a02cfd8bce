"""Causes of death across a table or down it, with and without their chapters."""

import numpy as np
import pytest

import pandem
from tests.routines.mortality.test_causes import AGES, NAMES, PEOPLE, deaths_of
from tests.support.census import data, read, table

LABELS = ["0", "1-4", *(f"{age}-{age + 4}" for age in AGES[2:-1]), "85 y más"]
DEATHS = deaths_of(7).astype(int)
CAUSES = dict(zip(NAMES, DEATHS.tolist(), strict=True))
TOTAL, LIVING = DEATHS.sum(axis=0).tolist(), PEOPLE.astype(int).tolist()
A, B, C, D = DEATHS


def across(columns, *banners):
    columns = {"Edad": LABELS, "Población": LIVING, **columns}
    rows = zip(*(np.asarray(cells).tolist() for cells in columns.values()), strict=True)
    return [*banners, list(columns), *map(list, rows)]


def down(causes, header=("Causa",), fewest=0):
    rows = [
        [*(name if isinstance(name, tuple) else [name]), age, int(count), people]
        for name, deaths in causes.items()
        for age, count, people in zip(LABELS, deaths, LIVING, strict=True)
        if count >= fewest
    ]
    return [[*header, "Edad", "Defunciones", "Población"], *rows]


def causes_of(result):
    return {row["causa"]: row["defunciones"] for row in result.table("causas")}


def totals(causes):
    return {name: sum(deaths) for name, deaths in causes.items()}


@pytest.mark.parametrize(
    "rows",
    [
        across(CAUSES),
        across({"Todas las causas": TOTAL, **CAUSES}),
        across({"Defunciones": TOTAL, **CAUSES, "% Tumores": [1.5] * 19}),
        across({"Total": TOTAL, **CAUSES}, ["", "", "Causa de muerte", "", "", "", ""]),
        down(CAUSES),
        down({"Total": TOTAL, **CAUSES}, ["Grupo de causas"]),
        down({(f"X{n}", name): CAUSES[name] for n, name in enumerate(NAMES)}, ["Código", "Causa"]),
        [["Causa", *LABELS], ["Población", *LIVING], *([n, *d] for n, d in CAUSES.items())],
    ],
)
def test_every_shape_gives_the_same_causes_as_written(tmp_path, rows):
    result = read(tmp_path, rows, "causas")
    assert causes_of(result) == totals(CAUSES)
    assert data(result)["poblacion"] == LIVING
    assert not [warning for warning in result.warnings if "% Tumores" not in warning]


@pytest.mark.parametrize("shape", [across, down])
@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ({"Tumores": A + B, "Mama": A, "Colon": B, "Resto": C + D}, ["Mama", "Colon", "Resto"]),
        ({"Mama": A, "Colon": B, "Total tumores": A + B, "Otras": C + D}, ["Mama", "Colon", "Otras"]),
        (
            {"Naturales": A + B + C, "Tumores": A + B, "Mama": A, "Colon": B, "Gripe": C, "Caídas": D},
            ["Mama", "Colon", "Gripe", "Caídas"],
        ),
        (
            {"Tumores (C00-D48)": A + B, "Mama (C50)": A, "Todas las demás causas": C + D},
            ["Tumores (C00-D48)", "Todas las demás causas"],
        ),
        (
            {"Colon (C18)": B, "Otras": C + D, "Tumores (C00-D48)": A + B, "Mama (C50)": A},
            ["Colon (C18)", "Otras", "Mama (C50)"],
        ),
        (
            {"001-102 I-XXII.Todas las causas": TOTAL, "009-041 II.Tumores": A + B, "023 Mama": A, "090 Caídas": C + D},
            ["009-041 II.Tumores", "090 Caídas"],
        ),
        ({"Tumores": A + B, "De los cuales, mama": A, "Otras": C + D}, ["Tumores", "Otras"]),
    ],
)  # fmt: skip
def test_no_death_counts_twice(tmp_path, shape, given, kept):
    found = causes_of(read(tmp_path, shape(given), "causas"))
    assert list(found) == kept
    assert sum(found.values()) == sum(TOTAL)


def test_chapters_may_have_a_column_of_their_own(tmp_path):
    given = {("Tumores", "Total"): A + B, ("Tumores", "Mama"): A, ("Tumores", "Otras"): B}
    given |= {("Externas", "Caídas"): C, ("Externas", "Otras"): D}
    found = causes_of(read(tmp_path, down(given, ["Capítulo", "Causa"]), "causas"))
    assert found == totals({"Mama": A, "Tumores: Otras": B, "Caídas": C, "Externas: Otras": D})


def test_a_small_area_does_not_hide_a_chapter(tmp_path):
    rows = [["Área", *down({})[0][:3], "Población"]]
    for area, (a, b, c) in {"Grande": (A, B, C), "Chica": (A // 300, B // 300, C)}.items():
        rows += [[area, *row] for row in down({"Tumores": a + b, "M": a, "N": b, "Otras": c})[1:]]
    results = pandem.process_areas(table(tmp_path, rows), routine="causas", by="Área")
    assert [list(causes_of(result)) for result in results] == [["M", "N", "Otras"]] * 2


def test_rows_without_deaths_may_be_left_out(tmp_path):
    maternal = [0] * 5 + [3, 2, 1] + [0] * 11
    given = {"Maternas": maternal, "Perinatales": [90] + [0] * 18, "Otras": TOTAL}
    result = read(tmp_path, down(given, fewest=1), "causas")
    assert data(result)["edad"] == AGES
    assert causes_of(result) == totals(given)


def test_each_causes_unknown_ages_are_its_own(tmp_path):
    rows = [*across({"Total": TOTAL, "Tumores": A, "Externas": C}), ["Ignorada", 0, 50, 0, 30]]
    result = read(tmp_path, rows, "causas")
    expected = {"Tumores": sum(A), "Externas": sum(C) + 30, "resto": sum(B + D) + 20}
    assert causes_of(result) == pytest.approx(expected)
    assert len(result.warnings) == 1


def test_a_second_table_may_be_the_reference(tmp_path):
    theirs = {name: 2 * np.array(deaths) for name, deaths in CAUSES.items()}
    other = table(tmp_path, across(theirs), "otra.csv")
    joined = {"defunciones_referencia": other, "poblacion_referencia": other}
    result = read(tmp_path, across(CAUSES), "causas", with_tables=joined)
    assert result.to_dict()["opciones"]["causas_referencia"]["Tumores"] == (2 * A).tolist()
    assert sum(row["aporte"] for row in result.table("arriaga")) > 5


def test_a_bad_cell_is_named_by_its_place(tmp_path):
    with pytest.raises(pandem.InputError, match=r"fila 4 .*Tumores"):
        read(tmp_path, across({"Tumores": [1, 1, -4, *A[3:]], "Otras": B}), "causas")
