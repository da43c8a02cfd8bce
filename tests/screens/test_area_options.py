"""Options changed for all the areas give what the same options give outside the screens."""

import json

import pandem
from tests.screens.dialogs.keystrokes import choose
from tests.screens.test_import import write
from tests.support import example
from tests.support.terminal import ENTER, F2

TOWNS = {"Arica": 1, "Putre": 2, "Camiña": 3}
SINGLE_YEARS = {
    "edad": list(range(86)),
    "poblacion": [9000 - 90 * age for age in range(86)],
    "defunciones": [90, *(round(3 * 1.05**age) for age in range(1, 85)), 300],
}
ORPHANS = {
    "edad": list(range(5, 50, 5)),
    "no_huerfanos": [990, 970, 950, 910, 860, 790, 700, 590, 460],
    "huerfanos": [10, 30, 50, 90, 140, 210, 300, 410, 540],
}


def write_towns(folder, columns, years=(2020,)):
    rows = [
        [town, year, age, *((size + later) * count for count in counts)]
        for town, size in TOWNS.items()
        for later, year in enumerate(years)
        for age, *counts in zip(*columns.values(), strict=True)
    ]
    write(folder, "t.csv", [["comuna", "año", *columns], *rows])


def by_method(terminal, key):
    choose(terminal, "Método").keys(key)
    if "Opciones de todas" not in terminal.text:
        terminal.keys(F2)
    return terminal.keys("1")


def check_results(terminal, folder, routine, method, **choices):
    terminal.shows("Áreas calculadas: 3.", "Con error: 0").keys("e3").type("r.json")
    found = json.loads((folder / "r.json").read_text("utf-8"))
    options = {k: v for k, v in found[0]["opciones"].items() if k == "edad_media_madres"}
    options["metodo"] = method
    expected = pandem.process_areas(
        folder / "t.csv", routine=routine, by="comuna", options=options, **choices
    )
    assert [result["tablas"] for result in found] == [
        result.to_dict()["tablas"] for result in expected
    ]


def test_life_tables_by_the_original_method(terminal, folder):
    write_towns(folder, SINGLE_YEARS)
    by_method(terminal.keys("126").type("t").keys(ENTER, F2), "1")
    check_results(terminal, folder, "tabla-mortalidad", "1985")


def test_the_year_that_was_chosen_is_kept(terminal, folder):
    write_towns(folder, SINGLE_YEARS, (2019, 2020))
    terminal.keys("126").type("t").keys(ENTER, ENTER).type("2020").keys(F2)
    check_results(by_method(terminal, "1"), folder, "tabla-mortalidad", "1985", where={"año": 2020})


def test_orphans_under_15_are_left_out_for_the_original_method(terminal, folder):
    write_towns(folder, ORPHANS)
    terminal.keys("246").type("t").keys(ENTER).type(27).keys(F2)
    check_results(by_method(terminal, "1"), folder, "orfandad-materna", "1985")


def test_a_method_that_cannot_read_the_table_leaves_the_options_open(terminal, folder):
    columns = {key: example("PF.FAD")["datos"][key] for key in ("edad", "mujeres", "nacimientos")}
    write_towns(folder, columns)
    by_method(terminal.keys("136").type("t").keys(ENTER, F2), "1")
    terminal.shows("Opciones de todas las áreas", "Cambie las opciones", "tasas")
    check_results(by_method(terminal, "2"), folder, "ajuste-fecundidad", "actual")
