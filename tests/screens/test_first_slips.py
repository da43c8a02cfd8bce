"""What a new user meets in the screens that every routine shares."""

import pytest

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from screens.widgets.values import COUNT, WHOLE_COUNT
from tests.support import example
from tests.support.terminal import DOWN, ENTER, F1, F2, PAGE_DOWN, UP, running


def stored(path):
    return documents.read(path)[0]


def test_a_table_of_one_sex_does_not_give_its_title_to_a_projection_of_both(folder):
    with running(folder, folder / "CHILE.TMD") as terminal:
        terminal.keys("3", "9", "c", "2", "1", ENTER).shows("Título Ambos sex")
        terminal.resize(200, 24).shows("Tabla de mortalidad base: CHILE")


def test_choosing_the_method_does_not_ask_for_its_options(folder):
    with running(folder, folder / "LIMITE.TMD") as terminal:
        terminal.keys("3", "9", "m").click("Método").keys("2").shows("Familia de tablas")
        terminal.keys(ENTER, "1").shows("I índice")
    assert stored(folder / "LIMITE.TMD")["metodo"] == "actual"


def test_f2_skips_what_a_change_on_the_sheet_brings_in(folder):
    with running(folder, folder / "LIMITE.TMD") as terminal:
        terminal.keys("3", "9", "m").click("Método").keys(DOWN, F2, "1").shows("I índice")


def test_f2_still_asks_what_a_change_leaves_unanswered(folder):
    with running(folder, folder / "CHILE.TMD") as terminal:
        terminal.keys("3", "9", "m").click("Corrección").keys(UP, F2)
        terminal.shows("Entregue el factor")


def test_a_long_menu_heading_goes_on_in_the_next_line(folder):
    with running(folder, folder / "CHILE.TMD") as terminal:
        lines = terminal.keys("2", ENTER, ENTER).text.split("\n")
    assert "los menores de cinco años" in " ".join(" ".join(s[31:] for s in lines).split())


def test_an_answer_takes_the_room_that_its_name_leaves(folder):
    with running(folder, folder / "LIMITE.TMD") as terminal:
        terminal.keys("2").shows("Método el original│")


def test_only_data_files_are_said_to_keep_a_previous_version(folder):
    with running(folder) as terminal:
        assert "versión anterior" not in terminal.keys("12", "4", F1).shows("extensión").text
    with running(folder) as terminal:
        terminal.keys("12", "3", F1).shows("versión anterior")


def test_smam_says_whose_it_is(folder):
    with running(folder, folder / "VIUDAS.VFD") as terminal:
        terminal.keys("3", "9", "m").click("SMAM(M)")
        terminal.shows("Entregue SMAM(M)", "SMAM(M) es la de los", "hombres (sexo masculino)")


@pytest.mark.parametrize("text", ["25,30", "25, 30", "25,30,35", "25,30 35"])
def test_commas_separate_a_list_of_ages(folder, text):
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("3", "9", "m").click("Grupos del factor").type(text).keys("1")
    assert stored(folder / "PF.FAD")["factor_grupos"] == [25, 30, 35][: 2 + ("35" in text)]


def test_a_whole_number_is_not_offered_decimals():
    said = WHOLE_COUNT.complaint(WHOLE_COUNT.read("2.000"))
    assert "escriba 2000" in said and "decimales" not in said
    assert "2.0000 si son decimales" in COUNT.complaint(COUNT.read("2.000"))


def test_single_years_without_deaths_name_the_screens_option(folder):
    document = example("CHILE.TMD", edades_simples=True)
    document["datos"]["defunciones"][3] = 0
    documents.save(folder / "CERO.TMD", CATALOGUE.named("tabla-mortalidad"), document)
    (said,) = (w for w in pandem.process(folder / "CERO.TMD").warnings if "con q = 0" in w)
    assert 'use suavizar = "topals"' in said


def test_enter_goes_down_a_variants_grid_and_ends_it_on_the_last_row(folder):
    with running(folder, folder / "COHORTE.RSD") as terminal:
        terminal.keys("2", ENTER, ENTER, ENTER, "1", "2").type("Otra").shows("Base Propio")
        first = terminal.text
        assert "corregir" not in terminal.keys(ENTER).text and terminal.text != first
        terminal.keys(PAGE_DOWN * 5, ENTER).shows("1 corregir")
