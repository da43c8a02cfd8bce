"""The HTML report, read back as a browser would parse it."""

import base64
import hashlib
import io
import re
import sys
from dataclasses import replace
from html.parser import HTMLParser

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pandem
from datafiles import shipped
from datafiles.comparing.comparison import compare
from datafiles.exports import saving
from datafiles.exports.html_report import charts, document
from datafiles.exports.html_report.page import Page, number, sentence
from pandem.catalogue import CATALOGUE
from pandem.cli import main
from routines.core.messages import Message
from routines.core.problems import refusal
from routines.core.report import Column, Table
from tests.support import ONE_OF_EACH, example, outcome

HOSTILE = "<script>x</script>&amp;\"'><a href=x>$a^$ {0} 1.5"
TAGS = {"html", "head", "meta", "title", "style", "body", "h1", "h2", "h3", "h4", "p", "b", "br"}
TAGS |= {"div", "ul", "li", "table", "thead", "tr", "th", "td", "img"}
picture = charts.picture


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.text, self.tags, self.tables, self.images = html, "", [], [], []
        self.in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        assert tag in TAGS
        assert not {"href", "style"} & dict(attrs).keys()
        if tag == "img":
            self.images.append(dict(attrs))
        elif tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th"):
            self.tables[-1][-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell = False

    def handle_data(self, data):
        self.text += data.replace("\xa0", " ")
        if self.in_cell:
            self.tables[-1][-1][-1] += data

    def row(self, first):
        return next(row for table in self.tables for row in table if row[0] == first)


@pytest.fixture(autouse=True)
def quick_charts(monkeypatch):
    monkeypatch.setattr(charts, "picture", lambda chart: '<img alt="">')


def report(outcomes, **origin):
    saving.write(outcomes, "html", stream := io.BytesIO(), saving.Origin(**origin))
    return Parsed(stream.getvalue().decode())


def areas(names, warnings=lambda n: [], **labels):
    """The nth has a chief figure of n."""
    one = outcome(example("PF.FAD"))
    for n, name in enumerate(names):
        yield replace(
            one,
            report=replace(one.report, warnings=warnings(n)),
            labels={**labels, "zona": name},
            is_area=True,
            summary=[Column("tgf", "TGF", [float(n)], 1)],
        )


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [(1983.75, 2, "1983,75"), (-1234567.891, 1, "-1 234 567,9"), (-0.25, 2, "-0,25"),
     (100000, 0, "100 000"), (float("nan"), 2, "---"), ("01.5", 2, "01.5")],
)  # fmt: skip
def test_numbers_are_written_in_spanish(value, decimals, text):
    assert number(value, decimals) == text.replace(" ", "\xa0")


@settings(derandomize=True)
@given(st.floats(-1e12, 1e12), st.integers(1, 6))
def test_a_number_reads_back(value, decimals):
    text = number(value, decimals)
    assert float(text.replace("\xa0", "").replace(",", ".")) == round(value, decimals)


def test_prose_takes_the_comma_but_names_and_settings_keep_their_point():
    kept = "«Zona 2.5», Área 7.1, datos3.2.csv, 1.2.3, la opción 3.2 y edad_media = 26.5"
    assert Page(["Área 7.1"]).prose(f"Da 0.25 en {kept}. e(0) = 70.1.") == (
        f"Da 0,25 en {kept}. e(0) = 70,1."
    )


def test_a_symbol_is_not_capitalised():
    assert [sentence("q(x) baja."), sentence("la tasa.")] == ["q(x) baja.", "La tasa."]


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_every_routine_has_a_report_with_its_sections_in_order(name):
    result = outcome(example(name, **({"mujeres": 50} if name.endswith("RSD") else {})))
    page = report([result])
    assert re.findall("<h2>(.*)</h2>", page.html) == [
        *("Resultados principales", "Avisos", "Cuadros", "Métodos", "Datos y programa")
    ]
    listed = [table for table in result.report.tables if table.use != "export" and table.columns]
    assert f"Cuadro {len(listed)}" in page.text
    assert not re.search(r"\b(nan|None)\b", page.text)


def test_the_command_names_its_input_with_checksum_and_version(tmp_path):
    source, target = shipped.example("CHILE.TMD"), tmp_path / "informe.HTM"
    assert main(["procesar", str(source), "--salida", str(target)]) == 0
    page = Parsed(target.read_text("utf-8"))
    content = source.read_bytes()
    assert page.row("CHILE.TMD")[1:] == [str(len(content)), hashlib.sha256(content).hexdigest()]
    assert f"PANDEM {pandem.__version__} " in page.text
    assert str(source.parent) not in page.text
    assert page.row("0")[4] == "100\xa0000"


def test_names_and_titles_stay_text(monkeypatch):
    monkeypatch.setattr(charts, "picture", picture)
    warned = areas(
        [HOSTILE, "b\x1b[2J"], lambda n: [Message("x", "Mal en {n}.", n=HOSTILE)], paso=HOSTILE
    )
    refused = [(HOSTILE, refusal("x", "falta {n}.", n=HOSTILE))]
    page = report(warned, titles=[HOSTILE], refused=refused)
    assert page.row(f"{HOSTILE} *")[1] == "0,0"
    assert f"{HOSTILE}: falta {HOSTILE}." in page.text
    assert "\x1b" not in page.html
    kind, _, content = page.images[0]["src"].partition(",")
    assert kind == "data:image/png;base64" and base64.b64decode(content).startswith(b"\x89PNG")


def test_without_matplotlib_it_says_once_how_to_get_the_charts(monkeypatch):
    monkeypatch.setattr(charts, "picture", picture)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    page = report([*areas("ab", paso="uno"), *areas("ab", paso="dos")])
    assert not page.images and page.text.count("extra «graficos»") == 1


def test_a_study_goes_by_step():
    page = report([*areas("ab", paso="uno"), *areas("c", paso="dos")], titles=["Mi estudio"])
    assert "<h1>Mi estudio</h1>" in page.html
    assert re.findall("<h3>Paso «(.*)»", page.html) == ["uno", "dos"] * 4
    assert page.tables[0] == [["Área", "TGF"], ["a", "0,0"], ["b", "1,0"]]
    assert '"lead">c<' in page.html


def test_thousands_of_areas_are_bounded_and_what_is_left_out_is_said():
    names = [f"z{n}" for n in range(3001)]
    refused = [(f"r{n}", refusal("x", "falta.")) for n in range(500)]
    page = report(areas(names, lambda n: [Message("x", "Da {n}.", n=n)] * (n % 2)), refused=refused)
    assert len(page.html) < 30_000
    assert [page.row(label)[1] for label in ("Mínimo", "Mediana", "Máximo")] == [
        *("0,0", "1500,0", "3000,0")
    ]
    shown = [row[0].rstrip(" *") for row in page.tables[1][1:]]
    assert shown == names[:-26:-1] + names[24::-1]
    assert [row[-1] for row in page.tables[1][25:27]] == ["25", "2977"]
    for said in "otras 2951 áreas", "cada uno de los 3001", "100 de 500", "Faltan 500 resultados":
        assert said in page.text
    assert page.text.count("Da ") == 1 and "1500 áreas (z1, z3," in page.text


def test_a_refused_area_gives_its_first_problem_and_counts_the_rest():
    problems = [refusal("x", "falta {n}.", n=n).problems[0] for n in range(7)]
    page = report(areas("a"), refused=[("b", pandem.InputError(problems))])
    assert "b: falta 0. Tiene 6 problemas más." in page.text


def test_tables_past_the_limit_are_counted(monkeypatch):
    monkeypatch.setattr(document, "MOST_CELLS", 25)
    result = outcome(example("PF.FAD"))
    result.report.tables = [Table("t", "T", [Column("x", "x", range(10))]) for _ in range(5)]
    page = report([result])
    assert page.text.count("Cuadro ") == 2 and "se omiten 3 cuadros" in page.text


def test_a_wide_table_comes_in_parts_that_lose_no_column():
    page = Page([])
    columns = [Column("x", str(n), [1_000_000 + n]) for n in range(25)]
    page.table(Table("t", "T", [Column("edad", "Edad", [5]), *columns]))
    parts = Parsed("".join(page.html)).tables
    assert [part[1][0] for part in parts] == ["5"] * 3
    assert [cell for part in parts for cell in part[0][1:]] == list(map(str, range(25)))


def test_a_routine_cites_its_reference_also_in_a_comparison():
    one = outcome(example("CENSOS.DCD"))
    reference = CATALOGUE.named("dos-censos").routine.about.reference
    compared = report([compare([("x", one), ("y", one)])])
    assert reference in report([one]).text and compared.text.count(reference) == 1
    assert compared.row("A: x")[1:] == compared.row("B: y")[1:] != []


@pytest.mark.parametrize("entry", CATALOGUE.entries, ids=lambda entry: entry.name)
def test_every_routine_has_a_reference_to_cite(entry):
    assert entry.routine.about.reference


def test_a_routine_with_a_dialog_of_its_own_is_cited():
    assert "Manual X, págs. 31-37" in report([outcome(example("PF.FAD"))]).text
