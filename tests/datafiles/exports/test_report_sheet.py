import io
import zipfile

import pytest

from datafiles.exports import xlsx_form
from datafiles.exports.report_sheet import MOST_RESULTS, write_report_sheet
from datafiles.exports.workbooks import StreamedTable, workbook
from routines.core.report import Chart, Column, Report, Series, Summary, Table
from tests.support import ONE_OF_EACH, compute, example
from tests.support.workbooks import openpyxl


def written(outcomes):
    xlsx_form.write(outcomes, stream := io.BytesIO())
    return stream


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_the_report_is_last_opens_first_and_has_charts_and_no_formula(name):
    changes = {"mujeres": 50} if "RSD" in name else {}
    outcome = compute(example(name, titulo=["=1+1"], **changes))._outcome
    stream = written([outcome])
    book = openpyxl.load_workbook(stream)
    assert book.sheetnames[-1] == book.active.title == "informe"
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["informe"]
    assert [book.active["A1"].value, book.active["A2"].value] == [outcome.report.heading, "=1+1"]
    assert not [cell for row in book.active for cell in row if cell.data_type in "fe"]
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(stream).namelist()


def test_a_table_keeps_its_numbers_under_the_listings_headings():
    columns = [
        Column("edad", "Edad", [0, 5], labels=["0-4", "5 y más"]),
        Column("hidden", None, [1, 2]),
        Column("p", "Población", [12345.678, float("nan")], 1),
    ]
    table = Table("t", "TÍTULO", columns, [Summary("", "Total", {"p": 12345.678})])
    ranking = Series("Otra!A1", (), [1, 2], low=[0, None], high=[2, 3], names=["=A1", "b"])
    report = Report("H", [], [table], charts=lambda: [Chart("=x!A1", "", "", [ranking], "ranked")])
    with workbook(stream := io.BytesIO()) as book:
        write_report_sheet(book, [report], 1)
    sheet = openpyxl.load_workbook(stream).active
    assert list(sheet.iter_rows(4, 7, 1, 2, values_only=True)) == [
        ("Edad", "Población"), ("0-4", 12345.678), ("5 y más", "---"), ("Total", 12345.678),
    ]  # fmt: skip
    assert sheet["B5"].number_format == "#,##0.0"
    references = zipfile.ZipFile(stream).read("xl/charts/chart1.xml").decode().split("<c:f>")[1:]
    assert len(references) == 4 and all(text.startswith("informe!") for text in references)


def test_past_the_limit_the_report_says_what_it_leaves_out():
    outcome = compute(example("PF.FAD"))._outcome
    sheet = openpyxl.load_workbook(written([outcome] * (MOST_RESULTS + 2))).active
    assert f"primeros {MOST_RESULTS} de {MOST_RESULTS + 2} resultados" in sheet["A1"].value
    assert [cell.value for cell in sheet["A"]].count(outcome.report.heading) == MOST_RESULTS


def test_cells_come_back_as_they_were_given():
    row = ("=A1", "{=A1}", "<r>&</r>", "http://x", "007", 0.1 + 0.2, 3, True)
    with workbook(stream := io.BytesIO()) as book:
        StreamedTable(book, "a", ["k"]).append(row)
        StreamedTable(book, "A", ["k"])
    book = openpyxl.load_workbook(stream)
    assert list(book["a"].values)[1] == row and book.sheetnames == ["a", "A1"]
