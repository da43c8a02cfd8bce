"""Censuses and deaths that come on sheets of their own."""

import pytest

import pandem
from tests.support import command, example
from tests.support.workbooks import openpyxl

AGES, FIRST, SECOND, DEATHS = example("CENSOS.DCD")["datos"].values()
OF_DEATHS = {"Muertes": {"Defunciones": DEATHS}}


def write(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, columns in sheets.items():
        sheet = book.create_sheet(name)
        for row in [["Edad", *columns], *zip(AGES, *columns.values(), strict=True)]:
            sheet.append(row)
    book.save(path)


def check(**arguments):
    result = pandem.process("t.xlsx", routine="dos-censos", **arguments).to_dict()
    assert (result["datos"]["poblacion_1"], result["datos"]["poblacion_2"]) == (FIRST, SECOND)
    assert (result["opciones"]["anio_1"], result["opciones"]["anio_2"]) == (2015, 2020)
    return " ".join(result["avisos"])


@pytest.mark.parametrize(
    "sheets",
    [
        {"Censo 2020": {"Población": SECOND}, "Censo 2015": {"Población": FIRST}},
        {"2015": {"Población": FIRST}, "2020": {"Población": SECOND}},
        {"A": {"Población 2020": SECOND}, "B": {"Población 2015": FIRST}},
    ],
)
def test_a_census_to_a_sheet(folder, sheets):
    write(folder / "t.xlsx", sheets | OF_DEATHS)
    check()
    write(folder / "t.xlsx", sheets)
    with pytest.raises(pandem.InputError, match="falta la columna defunciones:"):
        check()
    write(folder / "d.xlsx", OF_DEATHS)
    check(with_tables={"defunciones": "d.xlsx"})


def test_of_three_sheets_the_last_two_are_taken_and_it_is_said(folder):
    people = {"2015": FIRST, "2020": SECOND, "2000": DEATHS}
    write(
        folder / "t.xlsx",
        {year: {"Población": counts} for year, counts in people.items()} | OF_DEATHS,
    )
    assert "«2000»" in check()


def test_sheets_without_dates_are_not_guessed(folder):
    write(folder / "t.xlsx", {"A": {"Población": FIRST}, "B": {"Población": SECOND}} | OF_DEATHS)
    with pytest.raises(pandem.InputError, match="poblacion_2"):
        check()


def test_deaths_from_outside_the_interval_are_pointed_out(folder):
    deaths = {f"Defunciones {year}": DEATHS for year in (2014, 2015, 2020, 2021)}
    write(folder / "t.xlsx", {"A": {"Población 2015": FIRST, "Población 2020": SECOND} | deaths})
    assert "de «2014» y «2021» quedan fuera del período" in check(sum_over="año")


def test_a_table_of_deaths_is_shown_the_routines_of_mortality(capsys, folder):
    assert command(capsys, "ejemplos", "curso")[0] == 0
    listed = command(capsys, "ver", "curso/taller/defunciones.xlsx")[1]
    assert "--rutina tabla-mortalidad --con poblacion=TABLA" in listed
    assert "--rutina dos-censos --con poblacion_1=TABLA --con poblacion_2=TABLA" in listed
    assert "retroproyeccion" not in listed
    listed = command(capsys, "ver", "curso/taller/poblacion.xlsx")[1]
    assert "retroproyeccion" in listed and "--con" not in listed
