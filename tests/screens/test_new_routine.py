"""A routine costs one module and one catalogue line: here is one that is no more."""

import csv
import sys
from types import SimpleNamespace
from typing import Annotated

import pytest

from datafiles.entries import Entry
from datafiles.stored import documents
from pandem import cli, process_command  # noqa: F401  (loaded before its catalogue is replaced)
from pandem.catalogue import CATALOGUE
from routines.core.inputs import Count, FiveYearGroups, RoutineInput
from routines.core.questions import About, Asked
from routines.core.report import Column, Report, Table
from routines.core.routine import Chain, Output, Routine
from tests.support.terminal import ENTER, ESC, F1, F2, running

AGES, BOATS = list(range(15, 50, 5)), [10, 40, 60, 40, 30, 15, 5]
SHARES = [boats / 200 for boats in BOATS]


class Data(FiveYearGroups):
    botes: Annotated[list[Count], Asked("Botes", counts=True, known_as=["chalupas"])]


class Input(RoutineInput):
    datos: Data


def compute(data):
    return [boats / sum(data.datos.botes) for boats in data.datos.botes]


def report(data, shares):
    columns = [Column("edad", "EDAD", AGES), Column("parte", "PARTE", shares, 3)]
    return Report("REPARTO DE BOTES", data.titulo, [Table("reparto", columns=columns)])


def as_rates(data, shares):
    return {"": {"unidad": "por-mujer", "datos": {"edad": AGES, "tasas": shares}}}


ABOUT = About("Reparte los botes.", "Botes.", "Ninguno.", "Partes.", "Ninguna.")
ENTRY = Entry("19", "botes", "Reparto de botes", "BOD", "BOL", "structure.boats")
CHAIN = Chain("tasas", "ajuste-fecundidad", "ajustar las partes", as_rates)
LARGEST = Output("mayor", "la mayor parte", "MAY", lambda _, shares, __: [b"%g" % max(shares)])


def register(monkeypatch, chains):
    routine = Routine(Input, compute, report, about=ABOUT, chains=chains, outputs=[LARGEST])
    monkeypatch.setitem(
        sys.modules, f"routines.{ENTRY.module_name}", SimpleNamespace(ROUTINE=routine)
    )


@pytest.fixture(autouse=True)
def boats(monkeypatch):
    register(monkeypatch, [CHAIN])
    longer = CATALOGUE._replace(entries=(*CATALOGUE.entries, ENTRY))
    for name, module in list(sys.modules.items()):
        if name.startswith("pandem.") and vars(module).get("CATALOGUE") is CATALOGUE:
            monkeypatch.setattr(module, "CATALOGUE", longer)


def to_results(terminal):
    terminal.keys("191").type("b", *BOATS).keys("2").type("Puerto", "").keys("9")
    return terminal.shows("REPARTO DE BOTES", "Puerto", "0.300")


def shares_in(path):
    with path.open(encoding="utf-8-sig") as file:
        return [float(row["parte"]) for row in csv.DictReader(file) if row["parte"]]


def test_it_has_its_menu_entry_and_help(terminal):
    terminal.keys("1").shows("Reparto de botes").keys("9", F1).shows("Reparte los botes.")


def test_its_dialog_saves_a_file_and_its_result_is_exported(terminal, folder):
    to_results(terminal).keys("e2", ENTER, "e").shows("la mayor parte").keys("7", ENTER)
    assert documents.read(folder / "b.BOD")[0]["datos"] == {"edad": AGES, "botes": BOATS}
    assert shares_in(folder / "b-resultados.csv") == SHARES
    assert (folder / "b.MAY").read_bytes() == b"0.3"


def test_a_table_is_imported_by_the_heading_that_it_declares(terminal, folder):
    rows = [f"{age},7,{boats}" for age, boats in zip(AGES, BOATS, strict=True)]
    (folder / "t.csv").write_text("\n".join(["edad,redes,chalupas", *rows]))
    terminal.keys("194").type("t").shows("Se leyó botes").keys(ENTER)
    if "AL LEER LA TABLA" in terminal.text:
        terminal.keys(ENTER)
    terminal.keys(ENTER, F2)
    assert documents.read(folder / "t.BOD")[0]["datos"]["botes"] == BOATS


def test_it_runs_by_area(folder):
    towns = {"Arica": BOATS, "Talca": BOATS[::-1]}
    rows = [f"{t},{a},{n}" for t, own in towns.items() for a, n in zip(AGES, own, strict=True)]
    (folder / "t.csv").write_text("\n".join(["puerto,edad,chalupas", *rows]))
    assert (
        cli.main(["procesar", "t.csv", "--rutina", "botes", "--por", "puerto", "--salida", "r.csv"])
        == 0
    )
    assert shares_in(folder / "r.csv") == SHARES + SHARES[::-1]


def test_its_chain_fills_another_routine_and_comes_back(terminal, folder):
    to_results(terminal).shows("C ajustar las partes").keys("c", ENTER, F2)
    assert documents.read(folder / "b.AFD")[0]["datos"]["tasas"] == SHARES
    terminal.keys("9", ESC).shows("REPARTO DE BOTES", "b.BOD")


def test_several_chains_make_a_menu(monkeypatch, folder):
    register(monkeypatch, [CHAIN, Chain("pf", "pf", "llevar a P/F", lambda *_: {"": {}})])
    with running(folder) as terminal:
        to_results(terminal).keys("c").shows("ajustar las partes", "llevar a P/F").keys("2")
        terminal.shows("Estimaciones indirectas > P/F", "nombre de archivo")


def test_its_result_is_exported_for_a_spanish_excel(terminal, folder):
    to_results(terminal).keys("e").shows("CSV con punto y coma").keys("9", ENTER)
    text = (folder / "b-resultados.csv").read_text("utf-8-sig")
    assert text.startswith("tabla;") and ";0,3;" in text
