"""The screens refuse an input, or the name of another format, before they offer to replace it."""

import os

import pytest

from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.support import example
from tests.support.terminal import ENTER, F2, running


def test_an_export_does_not_replace_the_table_that_was_imported(terminal, folder):
    rows = [f"{age},{9000 - 90 * age},{9100 - 80 * age}" for age in range(0, 85, 5)]
    (folder / "censo.csv").write_text(table := "\n".join(["edad,hombres,mujeres", *rows]))
    terminal.keys("114").type("censo").keys(ENTER).type("").keys(F2, "9", "e", "2")
    terminal.type("censo").shows("censo.csv es un archivo de datos de este cálculo")
    terminal.keys("\x15").type("otro").shows("Se grabó otro.csv")
    assert (folder / "censo.csv").read_text() == table


def test_nor_a_file_that_the_data_file_names(folder):
    document = example("LIMITE.TMD")
    documents.save(folder / "limite.csv", CATALOGUE.named("tabla-mortalidad"), document)
    projection = example("RD5025.DAT")
    projection["tramos"] = projection["tramos"][:1]
    segment = projection["tramos"][0]
    segment |= {"sexo": document["sexo"], "limite": {"archivo": "limite.csv"}}
    documents.save(folder / "RD.PMD", CATALOGUE.named("proyeccion-mortalidad"), projection)
    with running(folder, folder / "RD.PMD") as terminal:
        terminal.keys("3", "9", "e", "2").type("limite").shows("se perdería")


@pytest.mark.skipif(os.name == "nt", reason="links need privileges")
def test_a_listing_does_not_reach_its_data_file_through_a_link(folder):
    before = (folder / "PF.FAD").read_bytes()
    for name in ("PF.FAL", "PF.LST"):
        (folder / name).symlink_to("PF.FAD")
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("3", "1").shows("se perdería").keys("e", "4", ENTER).shows("se perdería")
    assert (folder / "PF.FAD").read_bytes() == before


@pytest.mark.parametrize("keys", ["2", "9e4"])
def test_the_name_of_another_format_is_refused(folder, keys):
    with running(folder, folder / "PF.FAD") as terminal:
        terminal.keys("3", keys).type("informe.pdf").shows("se graba un archivo .FAL, no .pdf")
    assert not list(folder.glob("informe*"))


def test_the_results_of_many_areas_do_not_replace_their_table(terminal, folder):
    rows = [f"{area},{age},{100 + age}" for area in ("Norte", "Sur") for age in range(15, 50, 5)]
    (folder / "t.csv").write_text(table := "\n".join(["area,edad,tasas", *rows]))
    terminal.keys("136").type("t")
    for _ in range(8):
        if "Áreas calculadas" not in terminal.text:
            terminal.keys(ENTER)
    terminal.keys("e2").type("T.csv").shows("t.csv es un archivo de datos de este cálculo")
    assert (folder / "t.csv").read_text() == table
