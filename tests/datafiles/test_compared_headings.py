"""Comparisons and the verification call tables and columns as a listing does, not by their keys."""

from datafiles.comparing.comparison import compare
from datafiles.comparing.runs import Run
from datafiles.comparing.side_by_side import side_by_side
from datafiles.running import run
from datafiles.verification.comparing import verify_printed
from pandem.catalogue import CATALOGUE
from routines.core.report import Column, Table

ENTRIES = {entry.name: entry for entry in CATALOGUE.entries}
AGES = [0, 1, *range(5, 81, 5)]


def compared(folder, name, *documents):
    outcomes = [run(ENTRIES[name], document, folder) for document in documents]
    return compare(list(zip("ab", outcomes, strict=True))).report.tables


def test_a_repeated_heading_takes_the_one_that_it_stands_under(folder):
    ages = list(range(0, 81, 5))
    documents = (
        {"datos": {"edad": ages, "hombres": [top - age for age in ages], "mujeres": [90] * 17}}
        for top in (100, 120)
    )
    tables = compared(folder, "sexo-edad", *documents)
    columns = {c.key: c for t in tables if t.key == "estructura" for c in t.columns}
    assert columns["hombres_porcentaje_a"].heading == "Hombres\n%\nA"
    assert columns["ambos_porcentaje_b"].heading == "Ambos sexos\n%\nB"


def test_the_share_of_a_column_that_differs_between_runs_does_not_take_the_first_s_name():
    def table(k):
        return Table(
            "mejores",
            columns=[
                Column("edad", "Edad", [15, 20]),
                Column("observadas", "Observadas", [1, 3]),
                Column("observadas_distribucion", "Distri-\nbución", [25, 75]),
                Column("ajuste_1", f"Ajustadas\nK = {k}", [k, 100 - k]),
                Column("ajuste_1_distribucion", "Distri-\nbución", [k, 100 - k]),
            ],
        )

    runs = [Run(letter, letter, None) for letter in "AB"]
    whole = side_by_side(runs, [table(50), table(51)], "", {})[1]
    headings = {column.key: column.heading for column in whole.columns}
    assert headings["observadas_distribucion_a"] == "Observadas\nDistri-\nbución\nA"
    assert headings["ajuste_1_distribucion_a"] == "ajuste\n1\ndistribución\nA"


def test_a_table_with_no_title_is_named_in_spanish(folder):
    documents = (
        {"sexo": "hombres", "datos": {"edad": AGES, "mx": [rate] * len(AGES)}}
        for rate in (0.01, 0.02)
    )
    tables = compared(folder, "tabla-mortalidad", *documents)
    assert next(t for t in tables if t.key == "tabla_mortalidad").title == "TABLA DE MORTALIDAD"


def test_the_verification_tells_repeated_headings_apart():
    cells = [cell for check in verify_printed(CATALOGUE) for cell in check.cells]
    assert {c.heading for c in cells if c.column == "hombres_porcentaje"} == {"Hombres\n%"}
    shares = {c.heading for c in cells if c.column == "observadas_distribucion"}
    assert shares == {"Tasas\nobservadas\nDistri-\nbución"}


def test_columns_that_cannot_be_recomputed_are_headed_like_the_others():
    cells = verify_printed(CATALOGUE)[0].cells
    headings = {(cell.block, cell.column): cell.heading for cell in cells}
    assert headings["Estructura", "mujeres_porcentaje"] == "Mujeres\n%"
    assert headings["Dígitos", "ambos"] == "Ambos sexos\nD. Rel"
    assert headings["Indicadores", "rnm_0_4"].startswith("Relación Niños/Mujeres")
