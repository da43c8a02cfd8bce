"""The browser shows what the same run gives outside the screens."""

import json
from pathlib import Path

import pytest

from datafiles.running import Outcome
from pandem.catalogue import CATALOGUE
from routines.core.report import Column, Report, Table
from screens.context import Context
from screens.drafts import Drafts
from screens.flows.area_browser import browse_result
from screens.forms.form import Form
from tests.screens.dialogs.keystrokes import choose
from tests.screens.test_import import write
from tests.support.terminal import DOWN, END, ENTER, ESC, F2, RIGHT

AGES = [0, 1, *range(5, 81, 5)]
RATES = {"Arica": 0.02, "Rota": -0.01, "Putre": 0.025, "Chica": 0.01, "Menor": 0.04}
"""With one rate at every age, e(0) is its inverse."""
SMALL = ("Chica", "Menor")


@pytest.fixture
def browser(terminal, folder):
    rows = [
        [town, age, size, size * rate]
        for town, rate in RATES.items()
        for size in [100 if town in SMALL else 100_000]
        for age in AGES
    ]
    write(folder, "t.csv", [["comuna", "edad", "poblacion", "defunciones"], *rows])
    terminal.keys("126").type("t").keys(ENTER, F2)
    choose(terminal, "Método").keys("2", F2)
    return terminal.keys("1").shows("Áreas calculadas: 4.", "Con error: 1")


def test_each_row_has_its_own_figures_and_no_file_is_written(browser, folder):
    rows = {
        line.split()[0]: line.split()[1:]
        for line in browser.text.replace(">", "").splitlines()
        if line.split()
    }
    assert rows["Rota"][:2] == ["ERROR", "---"]
    for town in ("Arica", "Putre", *SMALL):
        assert f"{1 / RATES[town]:.2f}" in rows[town][:2]
    assert [path.name for path in folder.glob("t[-.]*")] == ["t.csv"]


def test_enter_opens_the_area_under_the_cursor_past_a_refused_one(browser):
    browser.keys(DOWN, ENTER).shows("NO SE PUDO CALCULAR", "«Rota»").keys(ESC)
    browser.keys(DOWN, ENTER).shows("comuna: Putre").keys(ESC)
    browser.keys("o", ENTER).shows("comuna: Chica")


def test_a_kind_of_warning_is_told_once_and_leads_to_its_areas(browser):
    browser.keys("a").shows("ERROR en comuna «Rota»")
    choose(browser, "aviso en «Chica» y «Menor»").shows("fila 1 de 2", "Chica", "Menor")
    assert "Arica" not in browser.text


def test_a_chart_is_of_the_column_and_the_rows_in_view(browser):
    browser.keys(RIGHT * 3, "/putre", ENTER, "g").shows("1q0", "Putre", "1 a 1 de 1")


def test_escape_returns_to_the_options_as_they_were(browser):
    browser.keys(ESC)
    choose(browser, "Sexo").keys("2").keys("1").shows("Áreas calculadas: 4")
    browser.keys(ESC).shows("Opciones de todas las áreas", "Sexo: hombres")


def test_exports_have_every_area_whatever_the_filter(browser, folder):
    browser.keys("fe3", ENTER).shows("Se grabó t-resultados.json")
    found = json.loads((folder / "t-resultados.json").read_text("utf-8"))
    assert [one["identificacion"]["comuna"] for one in found] == ["Arica", "Putre", *SMALL]
    browser.keys("e4").type("informe")
    report = (folder / "informe.html").read_text("utf-8")
    assert all(text in report for text in ("<html", "t.csv", *RATES))


def test_one_area_is_exported_under_its_name(browser, folder):
    browser.keys(END, ENTER, "e3", ENTER).shows("Se grabó t-Menor.json")
    (found,) = json.loads((folder / "t-Menor.json").read_text("utf-8"))
    assert found["identificacion"] == {"comuna": "Menor"}


def test_one_result_with_a_column_of_areas_opens_each_areas_rows(tmp_path):
    def table(key, areas, values):
        return Table(key, columns=[Column("area", "Área", areas), Column("n", "N", values)])

    by_age = table("edades", ["Sur", "Sur", "Este", "Este"], [111, 222, 333, 444])
    report = Report("R", [], [by_age, table("areas", ["Sur", "Este"], [555, 777])])
    entry = CATALOGUE.named("pf")
    form = Form(Context(CATALOGUE, tmp_path, Drafts(tmp_path)), entry, Path("t.csv"), {}, None)
    flow = browse_result(form, Outcome(entry, None, None, report))
    screen = next(flow)
    for key in ("o", "enter"):
        screen.press(key)
    listing = "".join(text for line in flow.send(screen.answer).lines(80, 40) for _, text in line)
    assert [n for n in (111, 222, 333, 444, 555, 777) if str(n) in listing] == [333, 444, 777]
