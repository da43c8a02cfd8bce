"""A figure that was given for one open group does not pass for another's."""

import pytest

from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.screens.dialogs.keystrokes import choose
from tests.support import example
from tests.support.terminal import ESC, running


def with_answers(folder, name, **answers):
    document = example(name) | answers
    documents.save(folder / name, CATALOGUE.named(document["rutina"]), document)
    return folder / name


def test_the_years_lived_are_asked_again(folder):
    path = with_answers(folder, "CHILE.TMD", cierre="directo", tiempo_vivido_abierto=9876)
    with running(folder, path) as terminal:
        choose(terminal.keys("3", "9", "m"), "Grupo abierto").type(80).shows("Entregue L(80+)")
        assert "9876" not in terminal.text
        choose(terminal.keys(ESC), "Grupo abierto").type(100).keys("m").shows("L(100+) 9876")


def test_the_life_expectancy_goes_back_to_the_models(folder):
    path = with_answers(folder, "CENSOS.DCD", esperanza_abierta=7.5)
    with running(folder, path) as terminal:
        choose(terminal.keys("3", "9", "m"), "Grupo abierto").type(70).keys("1")
        assert "esperanza_abierta" not in documents.read(path)[0]
        choose(terminal.keys("m"), "Grupo abierto").type(80).keys("1")
    assert documents.read(path)[0]["esperanza_abierta"] == 7.5


@pytest.mark.parametrize("name", ["CENSOS.DCD", "MUERTES.BRD", "GRUPOS.AND", "SUAVIZAR.SUD"])
def test_adding_up_from_the_sheet_keeps_the_stored_rows(folder, name):
    path = with_answers(folder, name)
    with running(folder, path) as terminal:
        folded = ["Más opciones"] * (path.suffix in (".DCD", ".BRD"))
        choose(terminal.keys("3", "9", "m"), *folded, "Sumar desde").type(70).keys("1")
    stored = documents.read(path)[0]
    assert (stored["edad_abierta"], stored["datos"]) == (70, example(name)["datos"])
