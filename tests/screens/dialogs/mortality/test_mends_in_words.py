"""Advice names the option that the screen shows, and a choice can be taken back."""

import pytest

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.support import example, outcome
from tests.support.terminal import END, ENTER, running

AGES = [0, 1, *range(5, 81, 5)]


def saved(folder, name, document):
    documents.save(folder / name, CATALOGUE.named(document["rutina"]), document)
    return folder / name


@pytest.mark.parametrize("last", [0, 3])
def test_a_small_area_is_told_the_option_on_the_sheet(folder, last):
    counts = {"edad": AGES, "poblacion": [100] * 18, "defunciones": [*[1] * 17, last]}
    document = {"rutina": "tabla-mortalidad", "metodo": "actual", "datos": counts}
    path = saved(folder, "T.TMD", document)
    assert any('use suavizar = "topals"' in warning for warning in pandem.process(path).warnings)
    with running(folder, path) as terminal:
        text = " ".join(terminal.keys("3", "9").text.split())
    assert "elija TOPALS en «Suavizado»" in text and "suavizar" not in text


def test_a_published_closure_is_asked_for_by_its_question(folder):
    data = {"edad": AGES, "lx": [100_000 - 9 * age**2 for age in AGES]}
    document = {"rutina": "tabla-mortalidad", "datos": data}
    path = saved(folder, "T.TMD", document)
    assert "tiempo_vivido_abierto" in outcome(document).report.remarks[0]
    with running(folder, path) as terminal:
        text = " ".join(terminal.keys("3", "9", END).text.split())
    assert "en «Cierre», ingrese L(x+)" in text and "tiempo_vivido" not in text


def test_a_population_of_0_names_questions_and_no_key(folder):
    counts = {"edad": AGES, "poblacion": [*[900] * 17, 0], "defunciones": [9] * 18}
    path = saved(folder, "T.TMD", {"rutina": "tabla-mortalidad", "datos": counts})
    with running(folder, path) as terminal:
        text = " ".join(terminal.keys("3").text.split())
    assert "75 en «Sumar desde»" in text and "edad_abierta" not in text and "metodo" not in text


def test_a_model_table_goes_back_to_the_best_family(folder):
    path = saved(folder, "F.MTD", {**example("FAMILIA.MTD"), "modelo": "sur"})
    with running(folder, path) as terminal:
        terminal.keys("3", "9", "m", "7").shows("el que mejor ajusta").keys("c", ENTER, "1")
        terminal.keys("m").shows("Modelo el que mejor ajusta")
    assert "modelo" not in documents.read(path)[0]
