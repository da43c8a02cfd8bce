"""`control` and `[convergencia]` from stored files, the command line and the answer sheet."""

import csv
import json
import shutil
import tomllib
from pathlib import Path

import pytest

import pandem
from pandem.cli import main
from tests.screens.dialogs.keystrokes import choose
from tests.support.terminal import F2

FORMAT_1 = Path(__file__).parents[3] / "datafiles" / "format_1"
STORED, NATION = FORMAT_1 / "proyeccion-control.PGD", FORMAT_1 / "proyeccion-control.csv"


def saved(path):
    return tomllib.loads(path.read_text("utf-8"))


def test_the_stored_regions_add_up_to_the_nation_and_converge():
    result = pandem.process(STORED)
    with NATION.open(encoding="utf-8") as file:
        nation = [float(row["mujeres"]) for row in csv.DictReader(file)]
    totals = [row["mujeres"] for row in result.table("poblacion") if row["grupo"] == "Total"]
    assert totals == pytest.approx(nation)
    north = next(row for row in result.table("tasas") if row["grupo"] == "Norte")
    assert north["tgf"] == pytest.approx(1.77 * (1 + (2.5 / 1.815 - 1) * 37.5 / 40))


def test_the_command_names_the_control(folder):
    text = STORED.read_text("utf-8").replace(f'control = "{NATION.name}"\n', "")
    (folder / "R.PGD").write_text(text, "utf-8")
    shutil.copy(NATION, folder / "pais.csv")
    assert main(["procesar", "R.PGD", "--con", "control=pais.csv", "--salida", "r.json"]) == 0
    tables = json.loads((folder / "r.json").read_text("utf-8"))["tablas"]
    assert tables == pandem.process(STORED).to_dict()["tablas"]


def test_the_dialog_keeps_a_stored_file_whole(terminal, folder):
    text = STORED.read_text("utf-8") + '\n[donde]\n"año" = ["2010", "2015", "2020"]\n'
    (folder / "R.PGD").write_text(text, "utf-8")
    shutil.copy(NATION, folder)
    before = saved(folder / "R.PGD")
    terminal.keys("32", "2").type("R", 2010, 2015).keys(F2, "1").shows("solo en pantalla")
    after = saved(folder / "R.PGD")
    assert after["anio_final"] == 2015
    assert all(after[key] == before[key] for key in ("control", "convergencia", "grupos"))
    assert list(after["donde"].values()) == [["2010", "2015", "2020"]]


def test_both_are_set_on_the_answer_sheet(terminal, folder):
    text = STORED.read_text("utf-8")
    start, groups = text[: text.index("control =")], text[text.index("[[grupos]]") :]
    (folder / "R.PGD").write_text(start + groups[: groups.rindex("[[grupos]]")], "utf-8")
    shutil.copy(NATION, folder / "pais.csv")
    terminal.keys("32", "3").type("R").keys("9", "m")
    choose(terminal, "Control").type("pais").keys("1").shows("RESUMEN").keys("m")
    choose(terminal, "Convergencia").keys("2").type("", 1.8, "", "").keys(F2, "1")
    after = saved(folder / "R.PGD")
    assert (after["control"], after["convergencia"]) == ("pais.csv", {"anio": 2050, "tgf": 1.8})
