"""The preview of a table says what is read, from where, and in the grid's words."""

from tests.datafiles.tables.test_census_sheets import DEATHS, FIRST, OF_DEATHS, SECOND, write
from tests.screens.dialogs.keystrokes import start_new, typed
from tests.support.terminal import DELETE, DOWN, F3

CENSUSES = {"Censo 2015": {"Población": FIRST}, "Censo 2020": {"Población": SECOND}}


def test_of_two_columns_that_would_do_only_the_one_read_is_marked(terminal, folder):
    rows = ["Edad;mx;qx", "0;0.0208;0.0204", "1;0.001;0.0039", "5;0.0005;0.0024", "10;0.02;1"]
    (folder / "t.csv").write_text("\n".join(rows))
    terminal.keys("514").type("t").shows("[q(x,n)]", "«mx», que no se usa", "Se leyó «q(x,n)»")
    assert "[m" not in terminal.text
    terminal.keys(DOWN, DELETE).shows("[m(x,n)]", "Se leyó «m(x,n)»")
    assert "no se usa" not in terminal.text


def test_columns_of_other_sheets_are_named(terminal, folder):
    write(folder / "t.xlsx", CENSUSES | OF_DEATHS)
    terminal.keys("524").type("t").shows(
        "[Primer censo]",
        "Segundo censo hoja «Censo 2020», columna «Población»",
        "Defunciones hoja «Muertes», columna «Defunciones»",
        "Se leyó «Segundo censo»",
    )
    assert "poblacion_" not in terminal.text


def test_they_are_named_while_another_is_missing(terminal, folder):
    write(folder / "t.xlsx", CENSUSES)
    terminal.keys("524").type("t").shows("Segundo censo hoja «Censo 2020»", "Defunciones (ninguna)")


def test_a_sheet_for_each_sex(terminal, folder):
    write(folder / "t.xlsx", {"Hombres": {"Población": FIRST}, "Mujeres": {"Población": SECOND}})
    terminal.keys("114").type("t").shows("Hombres columna «Población»", "Mujeres hoja «Mujeres»")
    terminal.shows("Ambos sexos (ninguna)")


def test_a_column_that_follows_from_others_is_not_called_missing(terminal, folder):
    rows = [f"{age};100;90;10" for age in range(15, 50, 5)]
    text = "\n".join(["Edad;Mujeres;Hijos nacidos vivos;Hijos fallecidos", *rows])
    (folder / "t.csv").write_text(text)
    terminal.keys("234").type("t").shows("act. vivos se calcula con otras columnas")


def test_a_grid_s_import_and_its_questions_use_its_headings(terminal, folder):
    write(folder / "t.xlsx", {"A": {"Población 2015": FIRST, "Defunciones": DEATHS}})
    start_new(terminal, "DCD").keys("2" + typed(2015, 2020) + "11" + typed(80)).keys(F3).type("t")
    terminal.shows("[Primer censo]").keys(DOWN, "e").shows("Escala de «Primer censo»")
