"""Files of each format, built here cell by cell, give back their cells or a true refusal."""

import csv
import datetime
import io
import struct
import tracemalloc
import unicodedata
import zipfile
from contextlib import suppress

import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from datafiles import disk
from datafiles.tables import formats
from datafiles.tables.formats import workbooks
from datafiles.tables.formats import xlsx as xlsx_format
from datafiles.tables.shapes import grid
from routines.core.problems import InputError
from tests.support import compound_files
from tests.support.workbooks import openpyxl

TABLE = [["Edad", "Niños"], ["0-4", 12.0], [], ["", 0.5]]
PX = """CHARSET="ANSI";
LANGUAGE="es";
TITLE[en]="People";
TITLE="Población; por sexo "
"y edad";
UNITS="personas";
STUB="sexo";
STUB[en]="sex";
HEADING="edad";
VALUES[en]("sex")="Men","Women";
VALUES("sexo")="Hombres",
"Mujeres";
VALUES("edad")=" 0-4 ","5 y "
"más, en total";
DATA=
1 2.5
".." "-";
"""
SYLK = (
    'ID;PWXL;N;E\nC;Y1;X1;K"Edad"\nC;X2;K"Ni\x1bNDnos"\nF;Y2;X1\nC;K"0-4"\nC;X2;K12\nC;Y4;K.5\nE\n'
)
HTML = """<html><head><title>x</title><style>td {}</style></head><body><h1>Censo</h1>
<table><tr><th rowspan=2>Edad<th colspan="2">Poblaci&oacute;n<br>total
<tr><td>H<td><b>M</b></td></tr>
<tr><td rowspan=9>0-4</td><td>1.200</td><td>&nbsp;7</td></tr></table>
<table><tr><td>Fuente</td></tr></table></body></html>"""
XML = """<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="Uno"><Table>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">007</Data></Cell><Cell><Data ss:Type="DateTime">2024-09-05T00:00:00.000</Data></Cell></Row>
<Row ss:Index="3"><Cell ss:Index="2"><Data ss:Type="Number">1.5</Data></Cell><Cell ss:Formula="=1"/></Row>
</Table></Worksheet>
<Worksheet ss:Name="Dos"><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
</Workbook>"""


@pytest.fixture
def read(tmp_path):
    def sheets(content):
        path = tmp_path / "tabla.xls"  # whatever it holds
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return formats.read(path)

    return sheets


def rows(sheets):
    (sheet,) = sheets
    found = list(sheet.rows())
    assert list(sheet.rows()) == found
    return found


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part)
    return content.getvalue()


def unzipped(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def xlsx(*tables, change=lambda book: None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for number, table in enumerate(tables):
        sheet = book.create_sheet(f"H{number}")
        for row in table:
            sheet.append([None if cell == "" else cell for cell in row])
    change(book)
    book.save(content)
    return content.getvalue()


def xlsx_of(data):
    """A first sheet written by hand, which states a size of one cell, and then TABLE."""
    sheet = f'<worksheet><dimension ref="A1"/><sheetData>{data}</sheetData></worksheet>'
    return zipped(unzipped(xlsx([], TABLE)) | {"xl/worksheets/sheet1.xml": sheet})


def record(kind, data=b""):
    return struct.pack("<HH", kind, len(data)) + data


def biff_cell(row, column, value):
    place = struct.pack("<3H", row, column, 0)
    if isinstance(value, str):
        return record(0x204, place + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
    return record(0x203, place + struct.pack("<d", value))


def biff(table):
    cells = ((r, c, value) for r, row in enumerate(table) for c, value in enumerate(row))
    return b"".join(biff_cell(*cell) for cell in cells if cell[2] != "")


def xls(*sheets, hidden=(), shared=b""):
    def part(kind, records):
        return record(0x809, struct.pack("<HH12x", 0x600, kind)) + records + record(0x0A)

    parts = [part(0x10, sheet) for sheet in sheets]
    at, links = len(part(5, shared)) + 14 * len(sheets), b""
    for number, own in enumerate(parts):
        links += record(0x85, struct.pack("<I4B", at, number in hidden, 0, 2, 0) + b"H%d" % number)
        at += len(own)
    return compound_files.wrap(part(5, shared + links) + b"".join(parts))


def ods_cell(value, more=""):
    if value == "":
        return f"<table:table-cell {more}/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return f"<table:table-cell office:value-type={kind} {more}><text:p>{value}</text:p></table:table-cell>"


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def ods_rows(table):
    edge = ods_cell("", 'table:number-columns-repeated="16000"')
    return "".join(ods_row("".join(map(ods_cell, row)) + edge) for row in table) + ods_row(
        edge, 10**6
    )


def ods(*sheets, hidden=(), manifest="<manifest:manifest/>"):
    style = '<style:style style:name="True"><style:table-properties table:display="false"/></style:style>'
    tables = "".join(
        f'<table:table table:name="H{n}" table:style-name="{n in hidden}">{own}</table:table>'
        for n, own in enumerate(sheets)
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest,
            "content.xml": f"<office:document-content>{style}{tables}</office:document-content>",
        }
    )


WRITERS = {
    "xlsx": xlsx,
    "xls": lambda table: xls(biff(table)),
    "ods": lambda table: ods(ods_rows(table)),
}
WORDS = st.text("abñÉ0-", min_size=1, max_size=5)
CELLS = st.one_of(st.just(""), WORDS, st.integers(-(10**6), 10**6).map(lambda n: n / 4))


@pytest.mark.parametrize("kind", WRITERS)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=6))
def test_workbooks_give_each_cell_in_its_place(read, kind, table):
    def filled(table):
        return {
            (r, c): (type(v), v)
            for r, row in enumerate(table)
            for c, v in enumerate(row)
            if v != ""
        }

    assert filled(rows(read(WRITERS[kind](table)))) == filled(table)


def test_hidden_sheets_are_left_out(read):
    hiding = xlsx([], TABLE, change=lambda book: setattr(book["H0"], "sheet_state", "hidden"))
    for content in hiding, xls(b"", biff(TABLE), hidden=[0]), ods("", ods_rows(TABLE), hidden=[0]):
        sheets = read(content)
        assert (sheets[0].name, sheets[0].separator, rows(sheets)) == ("H1", "", TABLE)


def test_a_small_xls_is_kept_in_small_sectors(read):
    def entry(name, kind, first, length):
        return struct.pack("<64s2xB49xIQ", name.encode("utf-16-le"), kind, first, length)

    stream, end = xls(biff(TABLE))[4096:4608], 0xFFFFFFFE
    header = struct.pack(
        "<4s26xH16xI8xI4xI4x109I", b"\xd0\xcf\x11\xe0", 9, 1, 2, end, 0, *[end + 1] * 108
    )
    sectors = [
        struct.pack("<4I", end, end, end, end),
        entry("Root Entry", 5, 3, 512) + entry("Workbook", 2, 7, 512),
        struct.pack("<8I", end, *range(7)),  # chained backwards
        b"".join(stream[at : at + 64] for at in range(448, -1, -64)),
    ]
    assert rows(read(header + b"".join(own.ljust(512, b"\0") for own in sectors))) == TABLE


def test_strict_xlsx(read):
    def strict(part):
        part = part.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
        )
        return part.replace(
            b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"
        )

    assert rows(read(zipped({n: strict(p) for n, p in unzipped(xlsx(TABLE)).items()}))) == TABLE


def test_dates_flags_and_errors_are_text(read):
    table = [[datetime.datetime(2024, 9, 5), True, "#N/A"], ["#DIV/0!"]]
    assert rows(read(xlsx(table))) == [["2024-09-05", "True", "#N/A"], ["#DIV/0!"]]
    error = record(0x205, struct.pack("<3H2B", 0, 0, 0, 0x2A, 1))
    formula = record(0x06, struct.pack("<3H", 0, 1, 0) + b"\2\0\7\0\0\0\xff\xff" + bytes(8))
    assert rows(read(xls(error + formula))) == [["#N/A", "#DIV/0!"]]
    cell = '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>'
    assert rows(read(ods(ods_row(ods_cell(1) + cell)))) == [[1.0, "#N/A"]]


def test_only_formats_of_zeros_alone_make_codes(read):
    def change(book):
        for cell, shown in zip(
            book.active[1], ["00000", '00" años"', "00.0", "00000", "0"], strict=True
        ):
            cell.number_format = shown

    assert rows(read(xlsx([[101, 5, 5, 1.5, 7]], change=change))) == [["00101", 5, 5, 1.5, 7]]


def test_formulas_with_no_stored_value_are_named(read):
    cells = '<c r="A1"><f>1</f><v>1</v></c><c r="B1"><f>1</f><v/></c><c r="C1" t="str"><f>""</f><v></v></c><c r="D1"><f t="shared"/></c>'
    assert [sheet.uncomputed() for sheet in read(xlsx_of(f"<row>{cells}</row>"))] == [{1, 3}, set()]
    assert read(ods(ods_row(ods_cell(1) + ods_cell("", 'table:formula="of:=1"'))))[
        0
    ].uncomputed() == {1}


def test_merges_stop_at_the_cells_in_use(read):
    for content in (
        xlsx(TABLE, change=lambda book: book.active.merge_cells("A3:Z3")),
        xls(biff(TABLE) + record(0xE5, struct.pack("<5H", 1, 2, 2, 0, 25))),
        ods(
            ods_rows(TABLE).replace(
                "<table:table-cell />", ods_cell("", 'table:number-columns-spanned="26"')
            )
        ),
    ):
        assert [merge[1::2] for merge in read(content)[0].merged()] == [(0, 1)]


ONE = '<c r="A1"><v>1</v></c>'
OVERSIZED = {
    "xlsx corner": (lambda: xlsx_of(f'<row>{ONE}<c r="XFD1048576"><v>1</v></c></row>'), "500 columnas"),
    "xlsx area": (lambda: xlsx_of(f'<row>{ONE}<c r="SF1048576"><v>1</v></c></row>'), "20000000 celdas"),
    "xlsx stray": (lambda: xlsx_of(f'<row>{ONE}<c r="S1048576"><v>1</v></c></row>'), "fila 1048576 y la columna S;"),
    "ods stray": (lambda: ods(ods_row(ods_cell(1)) + ods_row("", 1048574) + ods_row(ods_cell("") * 18 + ods_cell(1)), ods_rows(TABLE)), "fila 1048576 y la columna S;"),
    "xlsx prefix": (lambda: xlsx_of(f"<row>{ONE}<x:c t='n' r='sg1'><x:v>1</x:v></x:c></row>"), "500 columnas"),
    "xlsx no places": (lambda: xlsx_of(f'<row>{ONE}</row><row r="2000001"><c><v>1</v></c></row>'), "2000000 filas"),
    "xls": (lambda: xls(biff_cell(0, 0, 1) + biff_cell(65535, 65535, 1), biff(TABLE)), "dañado"),
    "ods rows": (lambda: ods(ods_row(ods_cell(1), 10**9), ods_rows(TABLE)), "2000000 filas"),
    "ods columns": (lambda: ods(ods_row(ods_cell(1, 'table:number-columns-repeated="501"')), ods_rows(TABLE)), "500 columnas"),
    "ods spaces": (lambda: ods(ods_row(ods_cell('<text:s text:c="600000000"/>')), ods_rows(TABLE)), "demasiado texto"),
}  # fmt: skip


@pytest.mark.parametrize("case", OVERSIZED)
def test_an_oversized_sheet_spoils_no_other(read, case):
    build, message = OVERSIZED[case]
    large, other = read(build())
    with pytest.raises(InputError, match=message):
        next(large.rows())
    assert rows([other]) == TABLE


def test_stated_sizes_and_empty_cells_do_not_count(read):
    assert rows(read(xlsx_of(f'<row>{ONE}<c r="XFD1048576" s="0"/></row>'))[:1]) == [[1.0]]
    stated = record(0x200, struct.pack("<2I3H", 0, 2**32 - 1, 0, 65535, 0))
    assert rows(read(xls(stated + biff(TABLE)))) == TABLE
    assert rows(read("1;2" + ";" * 600 + "\n")) == [["1", "2"]]


def renamed_stream(name):
    old, new = (own.encode("utf-16-le").ljust(64, b"\0") for own in ("Workbook", name))
    return xls(b"").replace(old, new)


REFUSED = {
    "pdf": (lambda: b"%PDF-1.7\n1 2 3", "es un PDF"),
    "zip": (lambda: zipped({"a.csv": "1"}), "descomprímalo"),
    "gzip": (lambda: b"\x1f\x8b\x08\x00", "descomprímalo"),
    "docx": (lambda: zipped({"word/document.xml": ""}), "es un documento"),
    "doc": (lambda: renamed_stream("WordDocument"), "es un documento"),
    "xlsb": (lambda: zipped({"xl/workbook.bin": ""}), "xlsb"),
    "locked xlsx": (lambda: renamed_stream("EncryptedPackage"), "contraseña"),
    "locked xls": (lambda: xls(b"", shared=record(0x2F, bytes(6))), "contraseña"),
    "locked ods": (lambda: ods("", manifest="<manifest:encryption-data/>"), "contraseña"),
    "cut xlsx": (lambda: xlsx(TABLE)[:-200], "dañado"),
    "cut xls": (lambda: xls(biff(TABLE))[:4200], "dañado"),
    "xlsx strings": (lambda: zipped(unzipped(xlsx(TABLE)) | {"xl/sharedStrings.xml": '<sst uniqueCount="99999999999"></sst>'}), "dañado"),
    "xls strings": (lambda: xls(b"", shared=record(0xFC, struct.pack("<2I", 1, 2**31 - 1))), "dañado"),
    "cut xml": (lambda: XML[:-20], "dañado"),
    "entities": (lambda: XML.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "dañado"),
    "cut sylk": (lambda: SYLK[:-2], "incompleto"),
    "far sylk": (lambda: SYLK.replace("Y4", "Y999999999"), "2000000 filas"),
    "no table": (lambda: "<!DOCTYPE html><p>404", "sin tablas"),
    "binary": (lambda: b"ab\0cd\nef\n" * 9, "no es un archivo de texto"),
    "tall": (lambda: "1\n" * 2_000_001, "2000000 filas"),
    "wide late": (lambda: "1;2\n" * 300 + "1;" * 500 + "1\n", "500 columnas"),
    "wide aligned": (lambda: "1 " * 501, "500 columnas"),
    "open quote": (lambda: 'a;b\n1;2\n"3;4\n5;6\n', "línea 3: hay comillas sin cerrar"),
    "cut px": (lambda: PX[: PX.index('"-"')] + "38", "incompleto"),
    "cut html cell": (lambda: HTML[: HTML.index("200")], "incompleta"),
    "cut html row": (lambda: HTML[: HTML.index("<tr><td rowspan")], "incompleta"),
    "cut bare table": (lambda: "<table><tr><td>1</td></tr><t", "incompleta"),
    "cut csv": (lambda: '"a";"b"\n"0-4";"12"\n"5-9";"1', "línea 3: el archivo está incompleto"),
    "short px": (lambda: PX.replace("1 2.5", "1"), "trae 3 datos y sus variables piden 4"),
    "long px": (lambda: PX.replace("1 2.5", "1 2 3"), "trae 5 datos"),
}  # fmt: skip


@pytest.mark.parametrize("case", REFUSED)
def test_refusals_give_the_cause(read, case):
    build, message = REFUSED[case]
    with pytest.raises(InputError, match=message):
        rows(read(build()))


def test_pcaxis_is_a_long_table(read):
    sheets = read(PX.encode("cp1252"))
    assert not sheets[0].has_lines
    assert rows(sheets) == [
        ["Población; por sexo y edad"],
        ["personas"],
        ["sexo", "edad", "Valor"],
        ["Hombres", "0-4", 1.0],
        ["Hombres", "5 y más, en total", 2.5],
        ["Mujeres", "0-4", ".."],
        ["Mujeres", "5 y más, en total", "-"],
    ]


def test_pcaxis_keys_and_code_page(read):
    head = PX[: PX.index("DATA")].replace("personas", "Łódź")
    text = (
        head
        + 'CODEPAGE="iso-8859-2";\nCODES("sexo")="1","2";\nKEYS("sexo")=CODES;\nDATA=\n"2",7 8;\n'
    )
    for encoding in "iso-8859-2", "utf-8":
        found = rows(read(text.encode(encoding)))
        assert found[1] == ["Łódź"]
        assert found[3:] == [["Mujeres", "0-4", 7], ["Mujeres", "5 y más, en total", 8]]


def test_sylk(read):
    assert rows(read(SYLK)) == TABLE
    assert rows(read('ID;P\nC;Y1;X1;K"a;;B"\nC;X2;K"c; d"\nE')) == [["a;B", "c; d"]]
    assert rows(read("ID;PAIS\nA;PERU\n")) == [["ID", "PAIS"], ["A", "PERU"]]


def test_html(read):
    sheets = read(HTML)
    assert rows(sheets) == [
        ["Censo"],
        ["Edad", "Población total"],
        ["", "H", "M"],
        ["0-4", "1.200", "7"],
        ["Fuente"],
    ]
    assert sheets[0].merged()[:2] == [(1, 0, 2, 0), (1, 1, 1, 2)]


def test_spreadsheetml(read):
    sheets = read(XML)
    assert rows(sheets) == [["007", "", "2024-09-05"], [], ["", 1.5]]
    assert (sheets[0].name, sheets[0].merged(), sheets[0].uncomputed()) == (
        "Uno",
        [(0, 0, 0, 1)],
        {2},
    )


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xml_of(cells, styles=""):
    head = XML[: XML.index("<Worksheet")]
    return f"{head}<Styles>{styles}</Styles><Worksheet><Table><Row>{cells}</Row></Table></Worksheet></Workbook>"


# Text, raised text and more text; then what the cell means.
RAISED = [
    ("24488", "1", "", "24488"),
    ("0-4", "a/", " años", "0-4 años"),
    ("12", "(2)", "", "12"),
    ("13", "[nota 1]", "", "13"),
    ("80", "+", "", "80+"),
    ("Hombres ", "(miles)", "", "Hombres (miles)"),
]


def raised_xlsx(inline=False):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": inline}) as book:
        sheet, up = book.add_worksheet(), book.add_format({"font_script": 1})
        for column, (text, mark, more, _) in enumerate(RAISED):
            sheet.write_rich_string(0, column, text, up, mark, *filter(None, [more]))
    return content.getvalue()


def raised_xls():
    book, up = xlwt.Workbook(), xlwt.easyfont("escapement superscript")
    sheet = book.add_sheet("H")
    for column, (text, mark, more, _) in enumerate(RAISED):
        sheet.write_rich_text(0, column, [text, (mark, up), (more, xlwt.Font())])
    return saved(book)


def raised_ods():
    span = '{}<text:span text:style-name="T1">{}</text:span>{}'
    parts = unzipped(ods(ods_row("".join(ods_cell(span.format(*cell)) for cell in RAISED))))
    style = b'<style:style style:name="T1" style:family="text"><style:text-properties style:text-position="33% 58%"/></style:style>'
    parts["content.xml"] = parts["content.xml"].replace(b">", b">" + style, 1)
    return zipped(parts)


def raised_cells(pattern):
    return "".join(pattern.format(*cell) for cell in RAISED)


WITH_MARKS = {
    "xlsx": raised_xlsx,
    "xlsx inline": lambda: raised_xlsx(inline=True),
    "xls": raised_xls,
    "ods": raised_ods,
    "xml": lambda: xml_of(raised_cells("<Cell><Data><Font>{}</Font><Sup><B>{}</B></Sup>{}</Data></Cell>")),
    "html": lambda: f"<table><tr>{raised_cells('<td>{}<sup><a>{}</a></sup>{}')}</table>",
    "html class": lambda: f"<style>.n {{vertical-align: super}}</style><table><tr>{raised_cells('<td>{}<i class=n>{}</i>{}')}</table>",
}  # fmt: skip


@pytest.mark.parametrize("kind", WITH_MARKS)
def test_footnote_marks_are_left_out(read, kind):
    assert rows(read(WITH_MARKS[kind]())) == [[cell[3] for cell in RAISED]]


def test_superscript_characters_are_footnote_marks():
    cells = ["24488¹", "0-4 ⁽²⁾", "80 y más³/", "km²", "1º"]
    assert list(map(formats.clean, cells)) == ["24488", "0-4", "80 y más", "km²", "1º"]


@pytest.mark.parametrize(
    "cells",
    [
        '<td><span style="color:red; DISPLAY: none"><span>7</span>7</span>12',
        "<td>1<b hidden>7</b>2",
        '<td>12<span style="visibility:hidden">7',
        '<td><span class="a key">7</span><span class="print small">12</span>',
        '<td><span class="sr-only">7</span><span style="font-size:0.8em">12</span>',
        '<td style="display:none">7<td>12',
    ],
)
def test_what_a_page_hides_is_left_out(read, cells):
    style = "/* a */ p, td .key {display:none} @media print { .print {display:none} } .small {color:red}"
    page = f"<style>{style}</style><table><tr><td>0-4{cells}<td>5</table>"
    assert rows(read(page)) == [["0-4", "12", "5"]]


def test_a_table_in_a_closed_tab_or_with_no_end_tag_is_read(read):
    row = "<table><tr><td>0-4<td>12</tr>"
    for page in f"<div hidden>{row}</table></div>", row, f"<html>{row}</html>":
        assert rows(read(page)) == [["0-4", "12"]]


# A number, its format, and the text that stands for it.
CODES = [
    (300.1, "0.0", "300.1"),
    (300.1, "0.00", "300.10"),
    (1.23, "0.000", "1.230"),
    (3.5, "00.0", "03.5"),
    (101, "00000", "00101"),
    (0.1004, "0.00", "0.1004"),
    (2020, "0.00", "2020"),
]


def codes_xlsx():
    def change(book):
        for cell, code in zip(book.active[1], CODES, strict=True):
            cell.number_format = code[1]

    return xlsx([[code[0] for code in CODES]], change=change)


def codes_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("H")
    for column, (value, shown, _) in enumerate(CODES):
        sheet.write(0, column, value, xlwt.easyxf(num_format_str=shown))
    return saved(book)


def codes_ods():
    shown = ["300,1", "300,10", "1,230", "03,5", "00101", "0,10", "2020,00"]
    cells = (
        ods_cell(code[0]).replace(f">{code[0]}<", f">{text}<")
        for code, text in zip(CODES, shown, strict=True)
    )
    return ods(ods_row("".join(cells)))


def each_code(pattern):
    return "".join(pattern.format(*code, n=n, x=n + 1) for n, code in enumerate(CODES))


WITH_CODES = {
    "xlsx": codes_xlsx,
    "xls": codes_xls,
    "ods": codes_ods,
    "xml": lambda: xml_of(each_code('<Cell StyleID="s{n}"><Data Type="Number">{0}</Data></Cell>'), each_code('<Style ID="s{n}"><NumberFormat Format="{1}"/></Style>')),
    "sylk": lambda: "ID;P\n" + each_code("P;P{1}\n") + each_code("F;P{n};Y1;X{x}\nC;K{0}\n") + "E\n",
}  # fmt: skip


@pytest.mark.parametrize("kind", WITH_CODES)
def test_a_code_keeps_its_zeros_and_a_figure_its_value(read, kind):
    (sheet,) = read(WITH_CODES[kind]())
    cells = grid.Grid(sheet, enumerate(sheet.rows(), 1))
    assert list(cells.cells(0).values()) == [code[2] for code in CODES]
    assert cells.values[cells.codes[0]].tolist() == [code[0] for code in CODES]
    assert not cells.flags.any()  # a typed number says nothing of the decimal mark in texts


def test_a_chart_on_an_xls_sheet_changes_nothing(read):
    chart = record(0x809, struct.pack("<HH12x", 0x600, 0x20)) + biff_cell(0, 0, 9) + record(0x0A)
    assert rows(read(xls(biff(TABLE) + chart))) == TABLE


def test_an_xls_with_no_container(read):
    assert rows(read(xls(biff(TABLE))[4096:8192])) == TABLE


def test_an_xls_that_overstates_its_strings(read):
    strings = record(0xFC, struct.pack("<2IHB", 9, 9, 4, 0) + b"Edad")
    cell = record(0xFD, struct.pack("<3HI", 0, 0, 0, 0))
    assert rows(read(xls(cell, shared=strings))) == [["Edad"]]


def test_sylk_escapes_are_bytes_of_the_code_page(read):
    text = 'ID;P\nC;Y1;X1;K"m\x1b.1s a\x1b/1o\x1b :\x1b.;;; N\x1bNk"\nE'
    assert rows(read(text)) == [["más año\në; Nº"]]


@pytest.mark.parametrize("first", ["COPYRIGHT=YES;", 'NOTE[en]("sex")="a; b";', "SHOWDECIMALS=0;"])
def test_pcaxis_may_start_with_any_keyword(read, first):
    assert rows(read(f"{first}\n{PX}")) == rows(read(PX))


def test_pcaxis_tells_which_contents_it_converted(read):
    mixed = PX.replace('UNITS="personas";', 'UNITS="miles";UNITS("Mujeres")="personas";')
    (note,) = read(mixed)[0].conversions()
    assert "«Hombres» se multiplicó por 1000" in note
    assert not read(PX)[0].conversions()


def test_pcaxis_states_its_unit_in_several_places(read):
    def with_keywords(keywords):
        return rows(read(PX.replace('UNITS="personas";', keywords)))

    assert with_keywords('DESCRIPTION="Población en miles";')[1] == ["Población en miles"]
    assert with_keywords('UNITS("Hombres")="miles";UNITS("Mujeres")="miles";')[1] == ["miles"]
    mixed = with_keywords('UNITS="miles";UNITS("Mujeres")="personas";')
    assert [row[::2] for row in mixed[2:4]] == [["Hombres", 1000], ["Hombres", 2500]]
    assert with_keywords('UNITS("Mujeres")="miles";')[2] == ["Hombres", "0-4", 1]
    assert with_keywords('UNITS("Hombres")="por mil";')[2] == ["Hombres", "0-4", 0.001]


FIGURES = st.from_regex(r"[0-9]{1,18}(\.[0-9]{1,18})?", fullmatch=True)


@given(st.lists(st.one_of(FIGURES, CELLS, st.sampled_from(["9300.1", "9300.10", "007", "5.0"]))))
def test_cells_are_the_same_after_too_many_to_remember(monkeypatch, row):
    def described(most):
        monkeypatch.setattr(grid, "_MOST_REMEMBERED", most)
        cells = grid.Grid(None, [(1, ["9300.1", "9300.10", *row])])
        facts = [cells.values, cells.kinds, cells.roles, cells.flags]
        return cells.cells(0), [repr(fact[cells.codes[0]].tolist()) for fact in facts]

    assert described(0) == described(10**6)


@given(st.lists(st.one_of(st.just([]), st.just([""]), st.lists(CELLS, max_size=3)), max_size=40))
def test_long_gaps_are_cut_and_every_cell_keeps_its_line(monkeypatch, table):
    monkeypatch.setattr(grid, "_ROWS_AT_ONCE", 2)
    table = [*table, *[[]] * 100, ["x"]]
    cells = grid.Grid(None, enumerate(table))
    kept = {line: cells.cells(row) for row, line in enumerate(cells.lines.tolist())}
    for line, row in enumerate(table):
        assert kept.get(line, {}) == {c: formats.clean(v) for c, v in enumerate(row) if v != ""}
    assert len(kept) < 50


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["", ' s="1"', ' s="2"', ' s="12"', ' t="n" s="1"', ' s="2" t="n"', ' s="1" t="s"', ' s="1" t="e"']),
            st.sampled_from(["", "\n ", "<f>1/2</f>", '<f t="shared"/>']),
            st.sampled_from(["<v>7</v>", "<v> 1.5 </v>", "<v>1E-1</v>", "<v/>", ""])
            | st.builds("<v>{:{}}</v>".format, st.integers(0, 10**9).map(lambda n: n / 100), st.sampled_from(["", ".17g", ".2f"])),
        ),
        max_size=4,
    )
)  # fmt: skip
def test_searching_a_sheet_finds_what_parsing_it_does(cells):
    zeros = {"1": (1, 2), "2": (3, 0)}
    row = "".join(f'<c r="B{n}"{a}>{f}{v}</c>' for n, (a, f, v) in enumerate(cells, 1))
    codes = '<c r="A1" s="2"><v>4</v></c><c r="A2" s="1"><v>300.10000000000002</v></c><c r="A3" s="1"><v>0.69999999999999996</v></c>'
    xml = f"<row>{codes}{row}</row>".encode()
    parsed = xlsx_format._Surveyor(zeros).survey(xml)
    found = xlsx_format._searched(xml, zeros) or parsed
    assert (found.shown, found.uncomputed) == (parsed.shown, parsed.uncomputed)


NOTES = "Fuente: censos de 2001, 2010 y 2022; datos revisados, véase la nota 3.\n" * 5


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("Período:2010\nEdad;Total\n0-4;12\n" + NOTES.replace(";", ""), ";"),
        ("Censo; 2010\nEdad,Total\n0-4,12\n5-9,13\n" + NOTES, ","),
        ("Canadá, tasas,\trev. 2017\nEdad   Tasa\n0-4    0,12\n5-9    0,13\n" + NOTES, " "),
        ("Lima, tasas\nTasa\n0,12\n0,13\n", " "),
        ('"Edad","Total"\n"0-4","1,200"\n"5-9","1,300"\n', ","),
        ("Pais,Edad,  Tasa\nGRC,  15,    12,0.1\nGRC,  16,    13,0.2\n", ","),
        ("nombre,tgf\nA; B,3\nC,2\n", ","),
        ("0-4\t1,5\n5-9\t2,5", "\t"),
        ("0-4 1,5 2,5\n5-9 2,5 3,5", " "),
    ],
)
def test_the_figures_decide_the_separator(text, separator):
    assert formats.from_text(text).separator == separator


def test_excel_can_declare_the_separator(read):
    assert rows(read("sep=,\r\na;b,1;2\r\n")) == [[], ["a;b", "1;2"]]


def test_aligned_text_keeps_titles_whole_and_cells_in_their_columns():
    text = """Censo de 2010
Valle Claro, tasas de mortalidad por edad,   revisadas

            Hombres   Mujeres
0 a 4          1200      1100
5 a 9                    1000
10 a 14   123456789 123456780
15 a 19         900       800
80 y más         30        40
Fuente: el censo de población"""
    assert rows([formats.from_text(text)]) == [
        ["Censo de 2010"],
        ["Valle Claro, tasas de mortalidad por edad,   revisadas"],
        [],
        ["", "Hombres", "Mujeres"],
        ["0 a 4", "1200", "1100"],
        ["5 a 9", "", "1000"],
        ["10 a 14", "123456789", "123456780"],
        ["15 a 19", "900", "800"],
        ["80 y más", "30", "40"],
        ["Fuente: el censo de población"],
    ]


def test_a_label_row_is_not_taken_for_the_header():
    found = rows([formats.from_text("Lima, censo final\nedad h m\nUrbana\n0-4 1 2\n5-9 3 4")])
    assert found[:3] == [["Lima, censo final"], ["edad", "h", "m"], ["Urbana"]]


def test_single_spaces_leave_age_labels_whole():
    found = rows([formats.from_text("Edad Total\n0 a 4 12\n5 - 9 13\n80 y más 3")])
    assert found == [["Edad", "Total"], ["0 a 4", "12"], ["5 - 9", "13"], ["80 y más", "3"]]


@given(
    st.lists(st.tuples(st.sampled_from(["año", 'a "b"', "c;d,e", "Perú\nsur"]), st.integers(0, 999)), min_size=1, max_size=30),
    st.sampled_from(";,\t|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252", "cp850"]),
    st.sampled_from(["", "\x1a", "\n\n\0"]),
    st.integers(40, 60),
)  # fmt: skip
def test_text_is_the_same_wherever_its_pieces_are_cut(
    read, monkeypatch, data, separator, end, encoding, tail, size
):
    monkeypatch.setattr(disk, "CHUNK", size)
    table = [["Región", "Población"], *([name, str(count)] for name, count in data)]
    written = io.StringIO()
    csv.writer(written, delimiter=separator, lineterminator="\n").writerows(table)
    text = written.getvalue().replace("\n", end) + tail
    text = unicodedata.normalize("NFD" if encoding.startswith("utf") else "NFC", text)
    assert rows(read(text.encode(encoding))) == table


def test_a_stray_byte_late_in_a_file_is_read_as_windows_text(read, monkeypatch):
    monkeypatch.setattr(disk, "CHUNK", 64)
    found = rows(read("año;1\n".encode() * 50 + b"m\xe1s;2\n"))
    assert found == [["año", "1"]] * 50 + [["más", "2"]]


def test_text_is_not_held(tmp_path, monkeypatch):
    monkeypatch.setattr(disk, "CHUNK", 4096)
    (tmp_path / "t.csv").write_bytes(("año" * 30 + ";1\n").encode() * 20_000)
    tracemalloc.start()
    try:
        assert sum(1 for _ in formats.read(tmp_path / "t.csv")[0].rows()) == 20_000
        assert tracemalloc.get_traced_memory()[1] < 500_000
    finally:
        tracemalloc.stop()


def test_a_panic_of_calamine_is_a_refusal():
    with pytest.raises(InputError, match="dañado"), workbooks.guarded():
        raise type("PanicException", (BaseException,), {})
    with pytest.raises(KeyboardInterrupt), workbooks.guarded():
        raise KeyboardInterrupt


def test_clean():
    cells = [' ="007" ', "'05", "'a'", "\u200b1", 12.0, 0.1 + 0.2]
    assert [formats.clean(cell) for cell in cells] == ["007", "05", "'a'", "1", "12", "0.3"]


def mangled(content, chance):
    content = bytearray(content)
    used = [at for at, byte in enumerate(content) if byte not in (0, 255)]
    for at in chance.sample(used, min(3, len(used))):
        content[at : at + 1] = chance.choice(
            [b"", b"9999999", b'"', b"\n", *[chance.randbytes(1)] * 9]
        )
    return bytes(content)


SOUND = {kind: write(TABLE) for kind, write in WRITERS.items()} | {
    kind: text.encode()
    for kind, text in {
        "px": PX,
        "sylk": SYLK,
        "html": HTML,
        "xml": XML,
        "text": "T\n   a  b\n0  1  2\n1  3  4",
    }.items()
}


@pytest.mark.parametrize("kind", SOUND)
@given(st.randoms(use_true_random=True))
def test_mangled_files_are_read_or_refused(read, kind, chance):
    if SOUND[kind].startswith(b"PK"):
        parts = unzipped(SOUND[kind])
        name = chance.choice(sorted(parts))
        content = zipped(parts | {name: mangled(parts[name], chance)})
    else:
        content = mangled(SOUND[kind], chance)
    with suppress(InputError):
        for sheet in read(content):
            assert all(type(cell) in (str, float) for row in sheet.rows() for cell in row)
            sheet.merged()
            sheet.uncomputed()
