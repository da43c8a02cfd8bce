"""Ranges, groups and options by area. With one rate at every age, e(0) is its inverse."""

import pytest

from tests.screens.test_import import write
from tests.support.terminal import DOWN, ENTER, ESC, F2

AGES = [0, 1, *range(5, 81, 5)]
DEATHS = {"0101": 1000, "0102": 2000, "0201": 3000, "0202": 5000}
YEARS = {2018: 1, 2019: 2, 2020: 3, 2021: 6}


@pytest.fixture
def asked(terminal, folder):
    rows = [
        [code, year, age, 300_000, deaths * times]
        for code, deaths in DEATHS.items()
        for year, times in YEARS.items()
        for age in AGES
    ]
    write(folder, "t.csv", [["codigo", "año", "edad", "poblacion", "defunciones"], *rows])
    return terminal.keys("126").type("t").keys(ENTER).shows("4 valores de «codigo»")


def e0_of(terminal, area):
    (line,) = (line for line in terminal.text.splitlines() if line[1:].split()[:1] == [area])
    return next(float(word) for word in line.split() if "." in word)


def test_a_range_of_years_is_added_up(asked):
    asked.keys(ENTER, DOWN, ENTER).type("2019", "2020").shows("2 valores de «año»")
    asked.shows("> La suma de todos").keys(ENTER, F2, "1")
    assert e0_of(asked, "0201") == 2 * 300_000 / (3000 * (2 + 3))


def test_codes_are_grouped_by_their_start(asked):
    asked.keys(DOWN * 2, ENTER).shows("los 2 primeros caracteres de «codigo»: 2 grupos").keys("1")
    asked.shows("2 valores de «codigo»").keys(ENTER).type("2020").keys(F2, "1")
    assert [e0_of(asked, group) for group in ("01", "02")] == [66.67, 25]


def test_a_table_of_groups_that_lacks_an_area_can_be_replaced(asked, folder):
    zones = [["codigo", "zona"], ["0101", "Sur"], ["0202", "Sur"], ["0102", "Este"]]
    write(folder, "mal.csv", zones)
    write(folder, "bien.csv", [*zones, ["0201", "Este"]])
    asked.keys(DOWN * 2, ENTER, "2").type("mal").shows("mal.csv", "«0201»")
    asked.keys(ENTER, "2").type("bien").shows("2 valores de «zona»")
    asked.keys(ENTER).type("2020").keys(F2, "1")
    assert [e0_of(asked, zone) for zone in ("Sur", "Este")] == [33.33, 40]


def test_each_area_takes_its_options_from_a_table(asked, folder):
    factors = [[code, 1.25 if code == "0102" else 1] for code in DEATHS]
    write(folder, "mal.csv", [["codigo", "factor_corecion"], *factors])
    write(folder, "bien.csv", [["codigo", "factor_correccion"], *factors])
    asked.keys(ENTER).type("2020").keys(F2, "t").type("mal").keys("1")
    asked.shows("Opciones de todas", "«factor_correccion»").keys("tt").type("bien").keys("1")
    assert [e0_of(asked, code) for code in ("0102", "0202")] == [40, 20]


def test_other_areas_are_chosen_from_the_options(asked):
    asked.keys(ENTER).type("2020").keys(F2, "1", ESC, "s", ENTER).type("2021").keys("1")
    assert e0_of(asked, "0101") == 50
