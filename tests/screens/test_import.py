"""Importing tables with dimensions, several sheets, a scale or a second table."""

import csv

from datafiles.stored import documents
from tests.support import example
from tests.support.terminal import DOWN, ENTER, ESC, F2, LEFT
from tests.support.workbooks import openpyxl

PF = example("PF.FAD")["datos"]
ROWS = list(zip(*PF.values(), strict=True))
WOMEN = sum(PF["mujeres"])


def write(folder, name, rows):
    (folder / name).write_text("\n".join(";".join(map(str, row)) for row in rows), "utf-8")


def times(factor, *labels):
    return [[*labels, age, *(factor * count for count in rest)] for age, *rest in ROWS]


def towns(folder):
    places = [(1, "101", "Arica"), (2, "102", "Ñuñoa")]
    rows = [r for n, *place in places for k in (1, 10) for r in times(n * k, *place, 2000 + k)]
    write(folder, "t.csv", [["Código", "Comuna", "Año", *PF], *rows])


def saved_women(terminal, folder):
    terminal.keys(ENTER, F2)
    return sum(documents.read(folder / "t.FAD")[0]["datos"]["mujeres"])


def test_a_value_is_searched_by_name_and_esc_goes_back_one_question(terminal, folder):
    towns(folder)
    terminal.keys("214").type("t").shows("Se leyó mujeres", f"total {WOMEN}").keys(ENTER)
    terminal.shows("2 valores de «Comuna»").type("ari").shows("«Año»", "Comuna: Arica")
    assert "La suma" not in terminal.text
    terminal.keys(ESC, ESC).type("nun").type("2010").shows(f"total {20 * WOMEN}").keys(ENTER)
    assert saved_women(terminal, folder) == 20 * WOMEN


def test_values_are_added(terminal, folder):
    towns(folder)
    terminal.keys("214").type("t").keys(ENTER).shows("> La suma").keys(ENTER).type("2001", "")
    assert saved_women(terminal, folder) == 3 * WOMEN


def test_all_values_of_two_dimensions_go_on_to_many_areas(terminal, folder):
    towns(folder)
    terminal.keys("214").type("t").keys(ENTER, DOWN, ENTER, ENTER, "1", "3").type("", "", "")
    terminal.shows("Áreas calculadas: 4").keys("e6", ENTER)
    with (folder / "t-resultados.csv").open(encoding="utf-8-sig") as file:
        assert ("102", "Ñuñoa", "2010") in {tuple(r[:3]) for r in csv.reader(file, delimiter=";")}


def test_enter_takes_the_total(terminal, folder):
    rows = [*times(1, "Urbana"), *times(2, "Rural"), *times(3, "Total")]
    write(folder, "t.csv", [["Zona", *PF], *rows])
    terminal.keys("214").type("t").keys(ENTER).shows("> Total").keys(ENTER, ENTER)
    assert saved_women(terminal, folder) == 3 * WOMEN


def test_sex_is_not_asked_where_the_routine_has_a_column_for_each(terminal, folder):
    rows = [[sex, age, 100 - age] for sex in ("Hombre", "Mujer") for age in range(0, 85, 5)]
    write(folder, "t.csv", [["Sexo", "Edad", "Población"], *rows])
    terminal.keys("114").type("t").shows("Se leyó hombres").keys(ENTER).shows("nombre de archivo")


def test_the_sheet_is_asked(terminal, folder):
    book = openpyxl.Workbook()
    book.create_sheet("Sur")
    for factor, sheet in enumerate(book, 1):
        for row in [list(PF), *times(factor)]:
            sheet.append(row)
    book.save(folder / "t.xlsx")
    terminal.keys("214").type("t").shows("¿Cuál se lee?").type("sur").shows("hoja Sur").keys(ENTER)
    assert saved_women(terminal, folder) == 2 * WOMEN


def test_a_second_table_and_a_scale(terminal, folder):
    write(folder, "t.csv", [row[:3] for row in [list(PF), *ROWS]])
    write(folder, "b.csv", [row[::3] for row in [list(PF), *ROWS]])
    terminal.keys("214").type("t").keys(ENTER).shows("falta la columna", "pulse T")
    assert "--con" not in terminal.text
    terminal.keys("t").type("b").shows("de la tabla b.csv").keys(DOWN, "e").type("-1")
    terminal.shows("número positivo").type("10").shows(f"total {10 * WOMEN}").keys(ENTER)
    assert saved_women(terminal, folder) == 10 * WOMEN


def test_a_column_of_numeric_codes_is_named_as_the_area(terminal, folder):
    rows = [[*row, code] for code in (5101, 5102) for row in ROWS]
    write(folder, "t.csv", [[*PF, "cut"], *sorted(rows)])
    terminal.keys("216").type("t").shows("Área (ninguna)").keys(LEFT)
    terminal.shows("Área columna «cut»").keys(ENTER, "1", "3").type("", "", "")
    terminal.shows("Áreas calculadas: 2")


def test_ages_across(terminal, folder):
    ages, *columns = ([key, *values] for key, values in PF.items())
    write(folder, "t.csv", [["Dato", *(f"{a}-{a + 4}" for a in ages[1:])], *columns])
    terminal.keys("214").type("t").shows("a lo ancho", f"total {WOMEN}").keys(ENTER)
    assert saved_women(terminal, folder) == WOMEN


def test_blanks_of_a_half_filled_template_stay_blank(terminal):
    rows = [list(PF), *([age, women, *(rest if age < 30 else "  ")] for age, women, *rest in ROWS)]
    terminal.keys("211").type("N").keys("13")
    terminal.paste("\n".join("\t".join(map(str, row)) for row in rows))
    terminal.shows("30-34 1766 35-39 1515 40-44")


def test_many_life_tables_reach_the_extra_options_and_end_in_a_ranking(terminal, folder):
    ages = [0, 1, *range(5, 81, 5)]
    towns = (("Arica", 900), ("Putre", 400))
    rows = [[name, age, size, int(1.05**age) - 1] for name, size in towns for age in ages]
    write(folder, "t.csv", [["comuna", "edad", "poblacion", "defunciones"], *rows])
    terminal.keys("126").type("t").keys(ENTER, F2)
    terminal.shows("Opciones de todas las áreas", "actual").keys(ENTER)
    terminal.shows("Áreas calculadas: 2").keys("g").shows("Esperanza de vida al nacer", "Putre")
