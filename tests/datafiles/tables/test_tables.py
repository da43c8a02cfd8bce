"""One census table, in the many forms in which people have it."""

import csv
import datetime
import io
import json
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import pandem
from datafiles.tables import formats
from datafiles.tables.choices import Choices
from datafiles.tables.extract.reader import Reader
from datafiles.tables.extract.templates import write_template
from datafiles.tables.series.survey import Survey
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import ages, numbers
from pandem.catalogue import CATALOGUE
from tests.support import column, command, example
from tests.support.shapes import Page, write
from tests.support.workbooks import openpyxl

DATA = example("GRUPOS.AND")["datos"]
MEN, WOMEN = DATA["hombres"], DATA["mujeres"]
LABELS = [*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+"]
ROWS = [list(row) for row in zip(LABELS, MEN, WOMEN, strict=True)]
HEADER = ["Edad", "Hombres", "Mujeres"]


def text(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue()


def read(tmp_path, content, routine="sexo-edad", encoding="utf-8", **options):
    path = tmp_path / "tabla.csv"
    path.write_bytes(content.encode(encoding))
    return pandem.process(path, routine=routine, options=options)


def is_the_census(result):
    return [column(result, "estructura", sex).tolist() for sex in ("hombres", "mujeres")] == [
        MEN,
        WOMEN,
    ]


def relabelled(pattern, last):
    return [
        [pattern.format(age, age + 4) if age < 80 else last, *row[1:]]
        for age, row in zip(DATA["edad"], ROWS, strict=True)
    ]


FORMS = {
    "Portuguese": text(
        [["Faixa etária", "HOMENS", "Mulheres"], *relabelled("{} a {} anos", "80 anos ou mais")],
        ";",
    ),
    "English, tabs": text(
        [["Age group", "Male", "Female"], *relabelled("{} to {}", "80 and over")], "\t"
    ),
    "Redatam": text(
        [
            ["Censo 2017"],
            [],
            ["", "Edad en grupos quinquenales", "Sexo"],
            ["", "", "Hombre", "Mujer", "Total"],
            *(["", *row, row[1] + row[2]] for row in relabelled("De {} a {} años", "80 y más")),
            ["", "Total", sum(MEN), sum(WOMEN), sum(MEN) + sum(WOMEN)],
            [],
            ["Fuente: INE, 2017"],
        ],
        ";",
    ),
    "decimal commas": text(
        [HEADER, *([a, f"{m:,.1f}".translate({44: ".", 46: ","}), f"{w},0"] for a, m, w in ROWS)],
        ";",
    ),
    "spaces in thousands": text(
        [
            HEADER,
            *([a, f"{m:_}".replace("_", "\xa0"), f"{w:_}".replace("_", " ")] for a, m, w in ROWS),
        ]
    ),
    "dates": text([HEADER, ROWS[0], ["05-sep", *ROWS[1][1:]], ["oct-14", *ROWS[2][1:]], *ROWS[3:]]),
    "aligned text": "\n".join(
        f"{a:<12}{m:>10}{w:>10}" for a, m, w in [HEADER, *relabelled("{} a {}", "80 y más")]
    ),
    "a row for each sex": text(
        [
            ["Sexo", "Edad", "Población"],
            *([sex, row[0], row[n]] for n, sex in ((1, "H"), (2, "M")) for row in ROWS),
        ]
    ),
    "columns in another order": text([row[::-1] for row in [HEADER, *ROWS]]),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_census(tmp_path, form, encoding):
    result = read(tmp_path, FORMS[form], encoding=encoding)
    assert is_the_census(result) and result.warnings == []


def test_a_workbook_with_dates_for_ages_and_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Índice de cuadros"])
    sheet = book.create_sheet("Cuadro 1")
    dated = [[datetime.date(2024, 9, 5), *ROWS[1][1:]], [datetime.date(2014, 10, 1), *ROWS[2][1:]]]
    for row in [["Cuadro 1"], [], HEADER, ROWS[0], *dated, *ROWS[3:]]:
        sheet.append([None, *row])
    book.save(tmp_path / "t.xlsx")
    assert is_the_census(pandem.process(tmp_path / "t.xlsx", routine="sexo-edad"))


@pytest.mark.parametrize(
    ("label", "first", "last"),
    [
        ("Menores de 1", 0, 0),
        ("< 1 año", 0, 0),
        ("01-abr", 1, 4),
        ("De 15 a 19 años", 15, 19),
        ("15 – 19", 15, 19),
        ("85 años y más", 85, ages.OPEN),
    ],
)
def test_age_labels(label, first, last):
    assert ages.parse(label) == (first, last)


def test_a_wrong_total_and_unknown_ages_are_told_and_not_counted(tmp_path):
    result = read(tmp_path, text([HEADER, *ROWS, ["Ignorada", 7, 3], ["Total", 5, sum(WOMEN) + 3]]))
    assert is_the_census(result)
    assert "es 5 y sus filas suman 1519727" in result.warnings[0]
    assert "edad ignorada quedó fuera" in result.warnings[1] and len(result.warnings) == 2


def test_rows_outside_the_routines_ages_are_left_out_and_told(tmp_path):
    data = example("PF.FAD")["datos"]
    rows = [[f"{age}-{age + 4}", *values] for age, *values in zip(*data.values(), strict=True)]
    header = ["Edad", "Mujeres", "Hijos nacidos vivos", "Hijos nacidos en el último año"]
    result = read(tmp_path, text([header, ["12-14", 9, 0, 0], *rows, ["50 y más", 9, 9, 0]]), "pf")
    assert result.table("estimaciones")[0]["factor"] == approx(1.0907, abs=1e-4)
    assert "«12-14» y «50 y más»" in result.warnings[0]


def test_single_years_are_grouped_and_a_column_of_sexes_sets_the_sex(tmp_path, capsys):
    rows = [[sex, age, 1000, 1 + age] for sex in ("Varones", "Mujeres") for age in range(83)]
    (tmp_path / "t.csv").write_text(text([["sexo", "edad", "poblacion", "defunciones"], *rows]))
    arguments = ["--rutina", "tabla-mortalidad", "--por", "sexo", "--opcion", "tiempo_vivido=tasas"]
    men, women = json.loads(
        command(capsys, "procesar", tmp_path / "t.csv", *arguments, "--formato", "json")[1]
    )
    assert (men["opciones"]["sexo"], women["opciones"]["sexo"]) == ("hombres", "mujeres")
    rates = {row["edad"]: row["mx"] for row in men["tablas"][0]["filas"]}
    assert [rates[4], rates[5], rates[80]] == approx([0.005, 0.008, 0.082]) and len(rates) == 21


def test_an_ambiguous_number_says_how_to_settle_it(tmp_path, capsys):
    path = tmp_path / "t.txt"
    path.write_text("edad\tambos\n0\t1.234\n5\t2000\n")
    status, _, error = command(capsys, "procesar", path, "--rutina", "sexo-edad")
    assert (
        status == 2 and "fila 2" in error and "«1.234» es ambiguo" in error and "--decimal" in error
    )
    assert (
        " 1234 "
        in command(capsys, "procesar", path, "--rutina", "sexo-edad", "--decimal", "coma")[1]
    )


@given(st.integers(0, 10**9), st.integers(0, 99), st.sampled_from([".,", ",.", " ,", " ."]))
def test_any_grouped_number_with_two_decimals_is_read(whole, cents, marks):
    written = f"{whole:_}".replace("_", marks[0]) + f"{marks[1]}{cents:02}"
    assert numbers.parse(written) == approx(whole + cents / 100)


def test_a_bad_cell_is_named_in_the_files_terms(tmp_path):
    with pytest.raises(
        pandem.InputError, match=r"fila 4 \(edad 5-9\), columna «Mujeres»: -1 es neg"
    ):
        read(tmp_path, text([["Título"], HEADER, ROWS[0], ["5-9", 1, -1], *ROWS[2:]]))


def test_a_separator_inside_one_name_does_not_decide():
    assert formats.from_text("nombre,tgf\nA; B,3\nC,2\n").separator == ","


def test_areas_keep_their_codes_and_a_bad_one_does_not_stop_the_rest(tmp_path, capsys):
    rows = [[code, *row] for code in ("007", "=cmd\x1b[2J", "012") for row in ROWS]
    rows[-1][-1] = "x"
    grand_total = ["Total", "", 3 * sum(MEN), 3 * sum(WOMEN) - WOMEN[-1]]
    (tmp_path / "t.csv").write_bytes(text([["Código", *HEADER], *rows, grand_total]).encode())
    status, out, error = command(
        capsys, "procesar", tmp_path / "t.csv", "--rutina", "sexo-edad", "--por", "codigo"
    )
    found = [row for row in csv.DictReader(io.StringIO(out)) if row["tabla"] == "estructura"]
    assert status == 2 and "«012»: fila 52" in error and "calculadas: 2; con error: 1" in error
    assert list(dict.fromkeys(row["Código"] for row in found)) == ["007", "'=cmd [2J"]
    assert [float(row["hombres"]) for row in found] == MEN * 2 and "aviso" not in error


def has_a_template(entry):
    """All but the routines whose data file only names its tables."""
    return "datos" in entry.routine.input.model_fields or entry.routine.table is not None


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "entry", [*filter(has_a_template, CATALOGUE.entries)], ids=lambda e: e.name
)
def test_every_routines_template_is_one_that_its_reader_knows(tmp_path, entry, extension):
    layout, path = entry.routine.layout, tmp_path / f"t.{extension}"
    write_template(layout, path)
    with_figures = [
        [cell or 1 for cell in [*row, *[""] * (len(layout.template) - len(row))]]
        for row in formats.read(path)[0].rows()
    ]
    blank = len(with_figures) == 1
    row = [2001 if layout.by_date else 1] * len(layout.template)
    write(path, Page("datos", with_figures + [row] * blank))
    table = Reader(Survey(Book.open(path), layout, Choices())).extract()
    in_sections = [key for section in table.options.values() if isinstance(section, dict) for key in section]  # fmt: skip
    assert [*table.columns, *in_sections] == list(layout.template)


def test_tables_of_groups_of_q_and_of_cards(tmp_path):
    groups = example("MORFE2.GSD")["grupos"]
    table = text([list(groups[0]), *(group.values() for group in groups)])
    result = read(tmp_path, table, "grupos-sociales", metodo=1985)
    assert column(result, "resumen", "tgf") == approx([6.2058, 4.0279], abs=1e-4)
    result = read(tmp_path, table, "proyeccion", metodo=1985, anio_inicial=1985, anio_final=1990)
    assert column(result, "totales", "poblacion")[0] == approx(2500)

    segment = example("RD5070.DAT")["tramos"][0]
    rows = zip(
        [0, 1, *range(5, 80, 5)], segment["inicial"]["qx"], segment["limite"]["qx"], strict=True
    )
    keys = {"sexo": "hombres", "anio_inicial": 1950, "esperanzas": [45, 50]}
    result = read(
        tmp_path, text([["edad", "qx", "qx_final"], *rows]), "proyeccion-mortalidad", **keys
    )
    assert column(result, "resumen", "e0") == approx([45, 50], abs=1e-3)

    cards = [["tarjeta", "edad", "grupo_1"], [2800, 15, 0], [2800, 50, 0]]
    result = read(
        tmp_path, text(cards), "repsim", mujeres=50, **{"tarjeta_2800.porcentajes": [100]}
    )
    assert result.table("resumen")[0]["valor"] == 0


def test_tables_past_the_limits_are_refused(tmp_path):
    with pytest.raises(pandem.InputError, match="límite de 2000000 filas"):
        read(tmp_path, "1\n" * 2_000_001)
    with pytest.raises(pandem.InputError, match="límite de 500 columnas"):
        read(tmp_path, "1;" * 600 + "1\n")
    with zipfile.ZipFile(
        tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as bomb:
        bomb.writestr("xl/worksheets/sheet1.xml", b" " * 101_000_000)
    with pytest.raises(pandem.InputError, match="descomprimido, pasa del límite"):
        pandem.process(tmp_path / "bomb.xlsx", routine="sexo-edad")


def test_columns_and_sheets_can_be_named(tmp_path, capsys):
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    sheet = book.create_sheet("Año 2")
    for row in [["Edad", "Hombres", "Hombres", "V2"], *([a, 1, m, w] for a, m, w in ROWS)]:
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    words = ["procesar", tmp_path / "t.xlsx", "--rutina", "sexo-edad", "--hoja", "ano 2"]
    assert "podrían ser hombres" in command(capsys, *words)[2]
    assert (
        "3035350" in command(capsys, *words, "--columna", "hombres=3", "--columna", "mujeres=v2")[1]
    )


def test_counts_that_all_group_thousands_are_read_so_with_a_warning(tmp_path):
    rows = [[a, f"{m:_}".replace("_", "."), f"{w:_}".replace("_", ".")] for a, m, w in ROWS]
    result = read(tmp_path, text([HEADER, *rows], ";"))
    assert is_the_census(result) and "--decimal punto" in result.warnings[0]


def test_unknown_ages_are_prorated_in_a_life_table(tmp_path):
    rows = [[label, 1000, 10] for label in LABELS] + [["No declarada", 0, 17]]
    result = read(tmp_path, text([["Edad", "Población", "Óbitos"], *rows]), "tabla-mortalidad")
    assert column(result, "tabla_mortalidad", "mx")[-1] == approx(0.011)
    assert "se prorrateó" in result.warnings[0]
