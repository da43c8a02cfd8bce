"""Screens that every routine shares read alike, and in the sheet's words."""

import pytest

import pandem
from tests.support.terminal import ENTER, ESC, F1, TAB, UP, running


@pytest.fixture
def examples(tmp_path):
    pandem.copy_examples(tmp_path)
    return tmp_path


def line_with(terminal, text):
    return next(line for line in terminal.text.split("\n") if text in line)


def test_a_long_name_without_an_answer_stays_out_of_the_answers_column(examples):
    with running(examples, examples / "CHILE.TMD") as terminal:
        terminal.keys("3", "9", "m").click("Más opciones")
        name = "Defunciones sin edad"
        end = line_with(terminal, name).index(name) + len(name)
        assert line_with(terminal, "el actual").index("el actual") == end + 2


def test_a_comparison_names_options_and_choices_as_the_sheet_does(examples):
    with running(examples, examples / "PF.FAD") as terminal:
        terminal.keys("3", "9", "m").click("Factor").keys("1", "1")
        terminal.keys("d", "1").shows("Grupos del factor 20, 25 20")
        terminal.keys(ESC, "m").click("Método").keys("2", "1", "1")
        terminal.keys("d", "1").shows("Método sin elegir el actual")
        terminal.keys("e", "2", ENTER)
    exported = (examples / "PF-comparacion-resultados.csv").read_text(encoding="utf-8-sig")
    assert "metodo,,actual" in exported


def test_a_comparison_spells_the_keys_of_a_group(examples):
    with running(examples, examples / "MEXICO.PGD") as terminal:
        terminal.keys("3", "9", "d").type("URBANO.PGD").shows("Año inicial 2020 2000")
        terminal.shows("Grupos, Urbana", "Elija")


def test_a_live_chart_turns_to_the_other_charts(examples):
    with running(examples, examples / "CENSOS.DCD") as terminal:
        terminal.keys("3", "9", "g").shows("Tab: otro gráfico (1 de 2)")
        terminal.keys(TAB).shows("(2 de 2)")
        assert "Balance, edades" not in terminal.text


def test_a_recent_file_of_this_folder_is_listed_once_and_tab_completes_it(examples):
    with running(examples) as terminal:
        terminal.keys("213").type("PF").keys("9", ESC, "3")
        assert terminal.text.count("PF.FAD") == 1
        assert line_with(terminal, "PF.FAD").split() == ["PF.FAD", "reciente"]
        terminal.keys("p", TAB).shows("> PF.FAD")


def test_help_explains_the_chain_key_and_a_comparisons_chart(examples):
    with running(examples, examples / "PF.FAD") as terminal:
        terminal.resize(80, 60).keys("3", "9", F1).shows("C lleva el resultado a otra rutina")
        terminal.keys(ESC, "d").type("PF.FAD").keys("g", F1).shows("P dibuja con caracteres")


def test_an_export_asks_for_its_name_with_a_capital_as_a_listing_does(examples):
    with running(examples, examples / "PF.FAD") as terminal:
        terminal.keys("3", "9", "e", "1").shows("Libro de Excel (xlsx): nombre de archivo")


@pytest.mark.parametrize(
    ("name", "destination", "text"),
    [
        ("HN1951.AFD", "9", "Amplíe «Menor K» o «Mayor K»."),
        ("CENSOS.DCD", "9", "indique «e(x) del grupo abierto»."),
        ("MORFE2.GSD", "1", "Elija «actual» en «Método» (tecla"),
    ],
)
def test_a_results_notes_name_options_as_the_sheet_does(examples, name, destination, text):
    with running(examples, examples / name) as terminal:
        terminal.resize(100, 500).keys("3", destination).shows(text)
        assert "metodo =" not in terminal.text


def test_an_example_of_one_cell_says_so_in_the_singular(tmp_path):
    with running(tmp_path) as terminal:
        terminal.keys("4").keys(UP, ENTER)
        assert line_with(terminal, "Elección de modelo").endswith(" 1 celda")
