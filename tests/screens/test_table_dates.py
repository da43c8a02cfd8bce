"""Years, dates and sexes that a table brings, beside those that the user gives."""

import json

import pytest

from datafiles.stored import documents
from tests.datafiles.tables.test_census_sheets import write as write_sheets
from tests.screens.dialogs.keystrokes import choose, start_new, typed
from tests.support import example
from tests.support.terminal import DOWN, ENTER, F2, F3

AGES, FIRST, SECOND, DEATHS = example("CENSOS.DCD")["datos"].values()
CENSUSES = {"Población 2015": FIRST, "Población 2020": SECOND}
YEARLY = {f"Defunciones {year}": DEATHS for year in (2016, 2017, 2018)}


def write(path, columns):
    lines = [["Edad", *columns], *zip(AGES, *columns.values(), strict=True)]
    path.write_text("\n".join(";".join(map(str, line)) for line in lines), "utf-8")


def at_the_grid(terminal, first, second):
    return start_new(terminal, "DCD").keys("2" + typed(first, second) + "11" + typed(80))


@pytest.mark.parametrize(
    ("keys", "people", "saved"),
    [("52", CENSUSES, "t.DCD"), ("12", {"Población": FIRST}, "t.TMD")],
)
def test_the_deaths_of_several_years_can_be_added(terminal, folder, keys, people, saved):
    write(folder / "t.csv", people | YEARLY)
    terminal.keys(keys + "4").type("t", "").shows("La suma de todos").keys(ENTER)
    terminal.shows("3 años").keys(ENTER, ENTER, F2)
    document = documents.read(folder / saved)[0]
    assert document["anios_defunciones"] == 3
    assert document["datos"]["defunciones"] == [3 * deaths for deaths in DEATHS]


def test_populations_of_several_years_are_not_offered_as_a_sum(terminal, folder):
    write(folder / "t.csv", CENSUSES | {"Defunciones": DEATHS})
    terminal.keys("124").type("t", "").shows("2 valores de «año»")
    assert "La suma" not in terminal.text


def test_a_heading_s_year_does_not_round_the_typed_date(terminal, folder):
    write(folder / "t.csv", CENSUSES | {"Defunciones": DEATHS})
    at_the_grid(terminal, 2015.2, 2020.8).keys(F3).type("t", "").keys(F2)
    document = documents.read(folder / "Año.DCD")[0]
    assert (document["anio_1"], document["anio_2"]) == (2015.2, 2020.8)


def test_an_answer_that_the_table_changes_is_told(terminal, folder):
    write(folder / "t.csv", CENSUSES | {"Defunciones": DEATHS})
    at_the_grid(terminal, 2010.5, 2020.5).keys(F3).type("t", "")
    terminal.shows("«Primer censo» de 2010.5 a 2015")


def test_the_years_of_an_earlier_sum_are_not_kept_in_silence(terminal, folder):
    write(folder / "t.csv", CENSUSES | YEARLY)
    at_the_grid(terminal, 2015, 2020).keys(F3).type("t", "", "", "")
    terminal.keys(F3).type("t", "", "2017").shows("«Años de defunciones» sigue en 3")


def by_sex(terminal, folder):
    """To the first question about all the areas."""
    counts = CENSUSES | {"Defunciones": DEATHS}
    columns = {}
    for name, people in counts.items():
        columns[f"{name} Total"] = [2 * count for count in people]
        columns |= {f"{name} Hombres": people, f"{name} Mujeres": people}
    write(folder / "t.csv", columns)
    return terminal.keys("524").type("t", "").keys(DOWN * 2, ENTER)


def options_of_areas(terminal, folder):
    terminal.keys("1").shows("Áreas calculadas: 3").keys("e3").type("r.json")
    return [area["opciones"] for area in json.loads((folder / "r.json").read_text("utf-8"))]


def test_each_area_keeps_its_own_sex(terminal, folder):
    found = options_of_areas(by_sex(terminal, folder).keys(F2), folder)
    assert [area["sexo"] for area in found] == ["ambos", "hombres", "mujeres"]


def test_the_date_of_all_the_areas_can_be_made_exact(terminal, folder):
    by_sex(terminal, folder).keys(F2)
    choose(terminal, "Segundo censo: 2020")
    found = options_of_areas(terminal.type("2020,8"), folder)
    assert [(area["anio_1"], area["anio_2"]) for area in found] == [(2015, 2020.8)] * 3


def test_the_grid_takes_a_workbook_with_a_census_to_a_sheet(terminal, folder):
    sheets = {"2020": {"Población": SECOND}, "2015": {"Población": FIRST}}
    write_sheets(folder / "t.xlsx", sheets | {"Muertes": {"Defunciones": DEATHS}})
    at_the_grid(terminal, 2015.5, 2020.5).keys(F3).type("t", "").keys(F2)
    assert documents.read(folder / "Año.DCD")[0]["datos"] == example("CENSOS.DCD")["datos"]
