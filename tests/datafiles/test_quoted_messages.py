"""A message that is quoted after a place or a run's letter keeps its code."""

from dataclasses import replace

import pytest

from datafiles.comparing.comparison import compare
from datafiles.running import run
from datafiles.stored.decks import read_deck
from datafiles.stored.links import Folder
from pandem.catalogue import CATALOGUE
from routines.core.messages import Message
from routines.core.problems import InputError, problem

AGES = [0, 1, *range(5, 81, 5)]


def compared(folder, warnings):
    entry, outcomes = CATALOGUE.named("tabla-mortalidad"), []
    for rate in (0.01, 0.02):
        document = {"sexo": "hombres", "datos": {"edad": AGES, "mx": [rate] * len(AGES)}}
        outcome = run(entry, document, folder)
        outcomes.append(replace(outcome, report=replace(outcome.report, warnings=warnings)))
    return compare(list(zip("ab", outcomes, strict=True))).report


def test_a_comparison_keeps_the_codes_of_its_runs_warnings(tmp_path):
    (warning,) = compared(tmp_path, [Message("pocos-casos", "Hay pocos casos.")]).warnings
    assert (warning, warning.code) == ("A y B: Hay pocos casos.", "pocos-casos")


def test_a_comparison_explains_the_columns_that_it_makes(tmp_path):
    tables = compared(tmp_path, []).tables
    meanings = {column.key: column.meaning for table in tables for column in table.columns}
    assert "esa letra" in meanings["ex_b"] and "menos" in meanings["ex_dif_b"]


def test_a_fault_in_a_linked_file_keeps_its_code_and_both_places(tmp_path):
    with pytest.raises(InputError) as error, Folder(tmp_path).open(("archivo",), "T.TMD"):
        raise InputError(problem(("datos", "mx", 1), "negativo", "es negativo."))
    assert str(error.value) == "archivo: «T.TMD»: datos.mx, fila 2: es negativo."
    assert error.value.problems[0].message.code == "negativo"


def test_a_fault_in_a_card_keeps_its_code():
    with pytest.raises(InputError, match="línea 4, tarjeta 4, columna 1: 7 no es") as error:
        read_deck("a\nb\nc\n71 PAIS\n")
    assert error.value.problems[0].message.code == "tarjeta"
