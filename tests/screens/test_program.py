"""Menus, the grid, saving, drafts and the viewer."""

import errno
import os

import pytest

import pandem
from datafiles import disk
from datafiles.exports import printer
from datafiles.stored import documents
from tests.support import example
from tests.support.terminal import (
    BACKSPACE,
    CTRL_Z,
    DELETE,
    DOWN,
    END,
    ENTER,
    ESC,
    F1,
    F2,
    PAGE_DOWN,
    RIGHT,
    TAB,
    UP,
    running,
)


def new_pf_grid(terminal):
    return terminal.keys("211").type("N").keys("13")


def test_a_menu_ignores_other_keys_and_takes_arrows(terminal):
    terminal.keys("zx", ESC).shows("MENÚ PRINCIPAL").keys(DOWN, ENTER).shows("Orfandad materna")
    terminal.keys(DOWN * 3, F1).shows("ORFANDAD MATERNA", "QUÉ ESTIMA").keys(ESC)
    terminal.keys("0").shows("MENÚ PRINCIPAL")


def test_the_grid_marks_a_cell_as_it_is_typed_adds_up_and_undoes(terminal):
    new_pf_grid(terminal).type("10,5", 20).keys("-3").shows("![ -3]", "-3 no sirve aquí")
    terminal.keys(BACKSPACE * 2, "1.234").shows("ambiguo; escriba 1234").keys(CTRL_Z).shows(
        "Total 30.5"
    )
    assert "!" not in terminal.text
    terminal.keys(CTRL_Z).shows("Total 10.5").keys(F2).shows("edad 20-24: está vacía")


def test_more_survivors_than_births_shows_before_the_grid_is_full(terminal):
    terminal.keys("231").type("N").keys("3").type(1, 7).keys("22", f"10{TAB}11").shows(
        "11 supera a"
    )


def test_going_back_keeps_what_was_typed_even_past_a_change_of_ages(terminal):
    terminal.keys("111").type("N").keys("1222").type(0, 15, 1, 2, 3, 4).keys(ESC, ESC).type(10)
    terminal.shows("10 y más 7", "Total 10").keys(ESC).type(15).shows("15 y más 4", "Total 10")


def test_saving_asks_before_it_overwrites(terminal, folder):
    before = (folder / "PF.FAD").read_text()
    name = "pf.FAD" if (folder / "pf.FAD").exists() else "PF.FAD"  # where case does not matter
    terminal.keys("211").type("pf").shows(f"Ya existe {name}").keys("2", ESC)
    terminal.keys("2").type("pf").keys("2", F2).shows(f"Ya existe {name}, con otros datos")
    terminal.keys("2").type("OTRO").shows("Se grabó OTRO.FAD")
    assert (folder / "PF.FAD").read_text() == before
    assert documents.read(folder / "OTRO.FAD")[0]["nacimientos_segun"] == "registro"


def test_a_bad_file_is_explained_and_opens_at_its_bad_cell(terminal, folder):
    text = (folder / "PF.FAD").read_text().replace("2253", "-2253")
    (folder / "PF.FAD").write_text(text)
    terminal.keys("213").type("PF").shows("fila 3 (edad 25)").keys("m").shows("![ -2253]")
    terminal.type(2253).keys(F2, "1", "9").shows("1.0907")


def test_ctrl_c_leaves_a_draft_with_the_half_typed_cell(folder):
    with running(folder) as terminal:
        new_pf_grid(terminal).type(3487).keys("29")
    assert "borrador" in terminal.parting
    with running(folder) as terminal:
        terminal.shows("borrador de N.FAD").keys("1", ENTER, ENTER).shows("[ 3487]", "20-24 29")
    with running(folder) as terminal:
        terminal.keys("2").shows("¿Descartar").keys("2").shows("Quedó sin grabar")
        terminal.keys("2", "1").shows("MENÚ PRINCIPAL")
    assert not list(folder.glob(".pandem*"))


@pytest.mark.parametrize(
    ("number", "words"), [(errno.ENOSPC, "lleno"), (errno.EROFS, "solo lectura")]
)
def test_a_folder_that_cannot_be_written_loses_nothing(folder, monkeypatch, number, words):
    replace = os.replace

    def refuse_here(source, target):
        if str(folder) in str(target):
            raise OSError(number, "no")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refuse_here)
    with running(folder, folder / "EDENH.OMD") as terminal:
        terminal.keys("2", ENTER, "777", F2, "1").shows(words).keys("3", "9").shows("368 777")
    with running(folder) as terminal:
        terminal.shows("borrador de EDENH.OMD").keys("1", ENTER).shows("777")


def test_with_no_disk_at_all_the_data_are_printed_on_the_way_out(folder, monkeypatch):
    def full(path, text):
        raise disk.disk_error("grabar", path, OSError(errno.ENOSPC, "full"))

    monkeypatch.setattr(disk, "write_text", full)
    with running(folder) as terminal:
        new_pf_grid(terminal).type(3487)
    assert "3487" in terminal.parting


def test_the_printer_appends_to_the_lst_and_offers_the_systems(terminal, folder, monkeypatch):
    printed = []
    monkeypatch.setattr(printer, "available", lambda: True)
    monkeypatch.setattr(printer, "print_text", printed.append)
    terminal.keys("213").type("PF").keys("1", "1", "q", "3").type("PF").keys("1", "2")
    listing = pandem.process("PF.FAD").listing()
    assert (folder / "PF.LST").read_text("utf-8") == f"{listing}\f{listing}" and printed == [
        listing
    ]


def test_the_viewer_scrolls_both_ways_and_survives_a_resize(folder):
    with running(folder, folder / "CLASES.PGD") as terminal:
        terminal.keys("3", "9")
        while "HOMBRES POR EDAD" not in terminal.text:
            terminal.keys(PAGE_DOWN)
        terminal.keys(DOWN * 5).shows("hay más a la derecha").keys(RIGHT * 9).shows(
            "a la izquierda"
        )
        terminal.resize(40, 10).shows("La terminal mide 40x10").resize(132, 40)
        terminal.keys(END).shows("CONVENCIONES").resize(60, 16).keys(UP).shows("F1 ayuda")


def test_a_console_without_accents_or_box_drawing(folder):
    with running(folder, folder / "PF.FAD", encoding="ascii") as terminal:
        terminal.keys("3", "9").shows("ESTIMACION DE LA").keys("g").shows("+-----", "Razon P/F")
        assert terminal.text.isascii() and "?" not in terminal.text


def test_a_title_cannot_drive_the_terminal(folder):
    document = example("PF.FAD", titulo=["a\x1b[2Jb [red]c"])
    documents.save(folder / "X.FAD", pandem.api.CATALOGUE.named("pf"), document)
    with running(folder, folder / "X.FAD") as terminal:
        terminal.keys("3", "9").shows("ESTIMACIÓN", "a [2Jb [red]c")


def test_a_long_simulation_shows_progress_and_can_be_cancelled(folder):
    from pandem.catalogue import CATALOGUE
    from screens.session import Session

    path = folder / "L.RSD"
    documents.save(path, CATALOGUE.named("repsim"), example("COHORTE.RSD", mujeres=10**7))
    session = Session(CATALOGUE, folder, path)
    for key in "39":
        session.press(key)
    assert "CALCULANDO" in str(session.lines(80, 24)) and "%" in str(session.lines(80, 24))
    session.press("escape")
    session.advance(None)
    assert "Se canceló el cálculo" in str(session.lines(80, 24))


def test_a_printed_example_side_by_side_and_its_copy(tmp_path):
    with running(tmp_path) as terminal:
        terminal.keys("4", "4").shows("! ERRATA", "15-19 0.2326")
        terminal.keys("a", "3", "9").shows("1.0907")
    assert (tmp_path / "PF.FAD").exists()


def test_going_back_to_rename_keeps_the_answers_and_a_name_finds_its_draft(terminal):
    new_pf_grid(terminal).type(3487).keys(ESC, ESC, ESC).type("a?b").shows("no puede llevar «?»")
    terminal.type("OTRO").keys(ENTER, ENTER).shows("OTRO.FAD", "3487").keys(*[ESC] * 4)
    terminal.keys("1").type("otro").shows("Hay un borrador").keys("1", ENTER, ENTER).shows("3487")


def test_a_segment_is_removed_and_a_new_one_goes_on_from_the_last(folder):
    with running(folder, folder / "RD5025.DAT") as terminal:
        terminal.keys("2", *[END, DELETE, "2"] * 5).shows("hombres 1950-1970")
        terminal.keys("2", F2).type(1).keys(F2).type(58).keys("2", "6", F2)
    first, second = documents.read(folder / "RD5025.PMD")[0]["tramos"]
    assert (second["anio_inicial"], second["inicial"]["qx"]) == (1970, first["limite"]["qx"])


def test_an_examples_copy_does_not_replace_a_changed_file(terminal, folder):
    (folder / "PF.FAD").write_text("mine")
    terminal.keys("4", "4", "a", ENTER).shows("PF-2.FAD")
    assert (folder / "PF.FAD").read_text() == "mine"


@pytest.mark.skipif(os.name == "nt", reason="the stand-in printer is a shell script")
def test_the_system_printer_gets_the_listing_or_its_failure_is_told(tmp_path, monkeypatch):
    stand_in = tmp_path / "lp"
    stand_in.write_text(f'#!/bin/sh\ngrep año "$1" > "{tmp_path}/paper"\n', "utf-8")
    stand_in.chmod(0o755)
    monkeypatch.setattr(printer, "_program", lambda: stand_in)
    printer.print_text("un año\n")
    assert (tmp_path / "paper").read_text("utf-8") == "un año\n"
    with pytest.raises(pandem.InputError, match="La impresora no respondió"):
        printer.print_text("nada")
