"""MORFE2's dialog, typed key by key."""

from copy import deepcopy

from pytest import approx

import pandem
from pandem.catalogue import CATALOGUE
from screens.forms.form import Form
from tests.screens.dialogs.keystrokes import choose, start_new, tables
from tests.support.terminal import ENTER, ESC, F2

METHOD_1985 = ("Más opciones", "Método", "1985")


def test_morfe2_in_the_original_order_appends_to_the_operators_listing(terminal, folder):
    (folder / "Ana.LST").write_text("antes\n")
    start_new(terminal, "GSD").shows("DEME SU NOMBRE").type("Ana").keys("2").type(2).keys("1")
    terminal.type(1000, 1, 10).shows("entre 11 y 40").type(
        11, ".9", 10, 0, 1500, 1, 17, ".9", 10, 0
    )
    terminal.keys("2").type(".39278", ".01119").shows("1 NO GRABO 2 GRABO").keys("2")
    terminal.shows("TODOS LOS GRUPOS").keys(ENTER, "2").type("", "")
    choose(terminal.keys("m"), *METHOD_1985).keys("1").shows("MÉTODO 1985")
    assert tables(pandem.process("Año.GSD")) == tables(pandem.process("MORFE2.GSD"))
    terminal.keys(ESC, "3").type("Año").keys("2")
    listing = (folder / "Ana.LST").read_text("utf-8")
    assert listing.startswith("antes\n\f") and "197288.5" in listing


def test_morfe2_urban_and_rural_by_age_with_the_standard_method(terminal):
    start_new(terminal, "GSD").type("").keys("1", "3")
    for _ in range(2):
        terminal.type(*[100] * 34).keys("2").type(15, 0.9, 8, 1)
    terminal.keys("3").type(75, 70).keys("1", F2).keys("m")
    choose(terminal, "Más opciones", "Fecundidad", "tasa global").type(2, 4).keys("1")
    rows = pandem.process("Año.GSD").table("resumen")
    assert [(row["grupo"], row["poblacion"], row["tgf"]) for row in rows] == [
        ("Urbano", 3400, approx(2)),
        ("Rural", 3400, approx(4)),
    ]


def test_a_present_day_file_keeps_every_key(folder):
    rates = [0.01, 0.001, *(0.0003 * 1.5**n for n in range(17))]
    people = {"hombres_por_edad": [9] * 19, "mujeres_por_edad": [9] * 19, "edad_abierta": 90}
    alone = {"nombre": "A", "hombres": 5, "mujeres": 5, "tgf": 2, "edad_media_fecundidad": 30}
    alone |= {"esperanza_vida_hombres": 70, "esperanza_vida_mujeres": 75}
    based = {"nombre": "B", **people, "tasas_fecundidad": [0.05] * 7, "esperanza_vida": 77}
    groups = [alone, based | {"mx_hombres": rates, "mx_mujeres": rates[:18]}]
    document = {"grupos": deepcopy(groups)}
    form = Form(None, CATALOGUE.named("grupos-sociales"), folder / "A.GSD", document, None)
    assert form.finished()["grupos"] == groups and not form.problems()


def test_a_new_file_can_start_with_the_present_day_method(terminal):
    start_new(terminal, "GSD").type("").keys("3").type(1).keys("2", "3").type(100, 100, 1.7, "")
    terminal.keys("4").type(75, 81).keys("1", F2).shows("MÉTODO ACTUAL")
    assert pandem.process("Año.GSD").table("resumen")[0]["tgf"] == approx(1.7)
