"""The viewer and menu 4's tables, as the lines that they draw."""

import random
import re

import pytest

from datafiles import running, shipped
from datafiles.exports import listing
from datafiles.stored import documents
from datafiles.verification import Verdict, verify_all
from pandem.catalogue import CATALOGUE
from routines.core.report import Column, Report, Table
from screens.widgets.base import BACK, Signal
from screens.widgets.pager import Note
from screens.widgets.pages import plain
from screens.widgets.printed_example import PrintedExample
from screens.widgets.viewer import Viewer

EXAMPLES = [
    path
    for path in sorted(shipped.example("PF.FAD").parent.glob("*.??[DT]"))
    if path.suffix != ".AFD" or "CR" in path.name
]


def wide(title, base):
    """The cell of row r and column c holds base + 100 r + c."""
    ages = Column("edad", "Edad", range(60), labels=[f"fila{row}" for row in range(60)])
    columns = [
        Column(f"c{c}", f"col{c}", [base + 100 * r + c for r in range(60)], meaning=f"dato {c}.")
        for c in range(30)
    ]
    return Table("t", title, [ages, *columns], above=["Una nota."])


@pytest.fixture
def viewer():
    tables = [wide("POBLACIÓN", 100000), wide("MIGRACIÓN", 200000)]
    return Viewer(Report("PRUEBA", ["Título"], tables, warnings=["Dato [b]dudoso."]), "")


def after(screen, *keys, size=(80, 22)):
    for key in keys:
        screen.lines(*size)
        screen.press(key)
    return "\n".join(map(plain, screen.lines(*size)))


def test_every_figure_is_whole_and_between_its_own_heading_and_label(viewer):
    chance, checked = random.Random(1), 0
    for _ in range(400):
        key = chance.choice(["down", "up", " ", "pageup", "right", "right", "left"])
        width = chance.choice([60, 80, 160])
        lines = after(viewer, key, size=(width, 22)).splitlines()[:-1]
        headings = None
        for words in map(str.split, lines):
            if words[:1] == ["Edad"]:
                headings = [int(word[3:]) for word in words[1:]]
            elif words and words[0].startswith("fila"):
                row = int(words[0][4:])
                assert [int(word[1:]) for word in words[1:]] == [100 * row + c for c in headings]
                assert len("  ".join(words)) <= width
                checked += 1
    assert checked > 2000


@pytest.mark.parametrize(("start", "key"), [("home", " "), ("end", "pageup")])
def test_paging_skips_no_row(viewer, start, key):
    seen = after(viewer, start) + "".join(after(viewer, key) for _ in range(12))
    assert len(set(re.findall(r"fila\d+ +(\d+)", seen))) == 120


def test_the_last_column_can_be_reached(viewer):
    assert "col29" not in after(viewer)
    text = after(viewer, *["right"] * 40)
    assert "col29" in text and "a la derecha" not in text


def test_search_ignores_case_and_accents_marks_and_goes_round(viewer):
    assert "1 de 2" in after(viewer, *"/ACIon", "enter")
    assert "MIGRACIÓN" in after(viewer, "n")
    marks = [text for line in viewer.lines(80, 22) for style, text in line if "reverse" in style]
    assert set(marks) == {"ACIÓN"}
    assert "POBLACIÓN" in after(viewer, "N")


def test_search_brings_a_far_cell_into_view_and_says_when_there_is_none(viewer):
    assert re.search(r"fila41 .*204127", after(viewer, *"/204127", "enter"))
    viewer.offer("g", "G gráfico", "chart")
    after(viewer, *"/gq0", "enter")
    assert viewer.answer is Signal.PENDING and "«gq0»" in viewer.message()


def test_the_index_filters_holds_the_warnings_and_takes_a_click(viewer):
    assert "Dato [b]dudoso." in after(viewer, "i")
    assert "POBLACIÓN" not in after(viewer, *"migracion")
    assert "[press=click:0]" in str(viewer.lines(80, 22))
    assert after(viewer, "click:0").startswith("MIGRACIÓN")
    assert "AVISOS" in after(viewer, *"idudoso", "enter").splitlines()[0]
    assert "Ningún cuadro" in after(viewer, *"izz", "enter")
    assert "ÍNDICE" not in after(viewer, "escape") and viewer.answer is Signal.PENDING


@pytest.mark.parametrize("key", ["escape", "enter", "q", "Q", "0"])
def test_only_some_keys_close_it(viewer, key):
    after(viewer, "x", "5", "tab", " ", "n")
    assert viewer.answer is Signal.PENDING
    viewer.press(key)
    assert viewer.answer is BACK


@pytest.mark.parametrize("key", ["x", " "])
def test_a_note_goes_on_with_any_key(key):
    note = Note("Texto")
    note.press(key)
    assert note.answer is BACK


def test_help_starts_with_the_columns_on_screen(viewer):
    after(viewer, "right")
    text = viewer.explanation()
    assert text.startswith("COLUMNAS EN PANTALLA\n- col1: dato 1.")
    assert "- col1: dato 1." in text and "col0" not in text and "col29" not in text


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_every_listed_column_is_explained_and_every_figure_is_shown(path):
    loaded = documents.load(path, CATALOGUE)
    few = {"mujeres": 40} if path.suffix == ".RSD" else {}
    report = running.run(loaded.entry, loaded.document | few, path.parent).report
    report.tables = [table for table in report.tables if table.use in ("all", "listing")]
    listed = [(t, c) for t in report.tables for c in t.columns if c.heading is not None]
    assert listed and not [(t.key, c.key) for t, c in listed if not c.meaning]
    figures = re.compile(r"\d+\.?\d*").findall
    assert set(figures(listing.text(report))) == set(figures("\n".join(Viewer(report, "").texts)))


def test_printed_examples_are_tables_with_each_difference_marked_and_explained():
    checks = {check.file: check for check in verify_all(CATALOGUE)}
    for check in checks.values():
        words = " ".join(" ".join(PrintedExample(check, "").texts).split())
        for cell in check.cells:
            assert " ".join(cell.printed.split()) in words
            assert " ".join(cell.reason.split()) in words
            assert (cell.verdict is not Verdict.ERRATUM) or f"{cell.printed}!" in words
    text = "\n".join(PrintedExample(checks["PF.FAD"], "").texts)
    assert re.search(r"^40-44( +[\d.]+\S?){6} +0\.0893!$", text, re.MULTILINE)
    assert re.search(r"40-44 +TASA FEC. CORREGIDA +0.0893 +0.0833", text)
