"""What a new user meets: defaults on the sheet, warnings in the screen's words."""

import shutil
from itertools import pairwise
from pathlib import Path

import pytest
from pytest import approx

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.support import ROOT, example, worked
from tests.support.terminal import ENTER, running

AGES, BRAZIL = worked("life_table_wpp")["inputs"]["ages"], worked("life_table_wpp")["expected"]
HIGH = [*worked("life_table_wpp")["inputs"]["m"][:-3], 0.45, 0.65, 0.85]


def life_table(folder: Path, **keys) -> Path:
    document = {"rutina": "tabla-mortalidad", "sexo": "mujeres", **keys}
    documents.save(folder / "T.TMD", CATALOGUE.named("tabla-mortalidad"), document)
    return folder / "T.TMD"


@pytest.mark.parametrize(
    ("name", "method"),
    [("PF.FAD", "el original"), ("VIUDAS.VFD", "el original"), ("MADRESBO.OMD", "el actual")],
)
def test_the_sheet_shows_the_method_that_runs_unasked(folder, name, method):
    document = example(name)
    document.pop("metodo", None)
    (folder / name).unlink()
    documents.save(folder / name, CATALOGUE.named(document["rutina"]), document)
    with running(folder, folder / name) as terminal:
        terminal.keys("3", "9", "m").shows("Método", method)


def test_a_warning_on_screen_names_the_key_that_mends_it(folder):
    path = life_table(folder, datos={"edad": AGES, "mx": HIGH})
    assert not pandem.process(path).warnings  # none doubts so high a q at 95
    q = [1 - after / before for before, after in pairwise(BRAZIL["l"][:18])]
    path = life_table(folder, datos={"edad": AGES[:18], "qx": [*(x / 2 for x in q), 1]})
    (warning,) = pandem.process(path).warnings
    assert 'Use metodo = "actual"' in warning
    with running(folder, path) as terminal:
        text = " ".join(terminal.keys("3", "9").text.split())
        assert "Elija «el actual» en «Método» (tecla A)" in text and "metodo" not in text
        assert "Aviso" not in terminal.keys("a", "3").text


def test_a_published_table_open_at_80_says_how_to_get_its_own_expectancy(folder):
    whole = pandem.process(life_table(folder, datos={"edad": AGES, "lx": BRAZIL["l"]}))
    assert "sale del modelo" not in " ".join(whole.listing().split())
    rows = AGES.index(80) + 1
    cut = {"edad": AGES[:rows], "lx": BRAZIL["l"][:rows]}
    said = " ".join(pandem.process(life_table(folder, datos=cut)).listing().split())
    assert f"cambia e(0) en {cut['lx'][-1] / 100_000:.2f}" in said and "T(80)" in said
    lived = whole.table("tabla_mortalidad")[rows - 1]["Tx"]
    closed = pandem.process(life_table(folder, datos=cut, tiempo_vivido_abierto=lived))
    assert closed.table("tabla_mortalidad")[0]["ex"] == approx(BRAZIL["e0"], abs=0.01)


def test_the_age_structure_keeps_a_method_that_it_does_not_use(folder):
    path = folder / "A.AND"
    shutil.copy(ROOT / "tests/datafiles/format_1/sexo-edad-actual.AND", path)
    with running(folder, path) as terminal:
        terminal.keys("2")
        for _ in range(60):
            if "Título, línea 1" in terminal.text:
                break
            terminal.keys(ENTER)
        terminal.type("Otro", "").keys(ENTER, ENTER)
    saved = documents.read(path)[0]
    assert saved["metodo"] == "actual" and "Otro" in saved["titulo"][0]
