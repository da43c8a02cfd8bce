"""Every kind of field gets its questions from its declaration alone."""

import sys
import tomllib
from copy import deepcopy
from types import SimpleNamespace
from typing import Annotated, Literal

import pytest
from pydantic import Field

from datafiles.entries import Entry
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from routines.core import inputs
from routines.core.headlines import headline_columns
from routines.core.inputs import AgeColumns, Columns, Count, Name, Number, RoutineInput, Section
from routines.core.layouts import layout_of_datos
from routines.core.problems import InputError
from routines.core.questions import Asked, label_of
from routines.core.report import Report
from routines.core.routine import Routine
from routines.core.validation import validate
from screens.forms.form import Form
from tests.screens.dialogs.keystrokes import typed
from tests.support import example
from tests.support.terminal import ENTER, F1, running


class Deaths(AgeColumns):
    SOURCES = (("poblacion", "defunciones"), ("mx",))
    FIRST_AGE = None

    poblacion: Annotated[list[Count] | None, Asked(counts=True)] = None
    defunciones: Annotated[list[Count] | None, Asked(counts=True)] = None
    mx: Annotated[list[Number] | None, Asked("Tasa", per=1000, known_as=["tasa"])] = None


class Censuses(Columns):
    anio: list[inputs.Year]
    poblacion: list[Count]


class Children(Section):
    tasas: list[list[Number]]


class Input(RoutineInput):
    estandar: Annotated[Literal["oms", "propio"], Asked("Estándar")] = "oms"
    peso: Annotated[
        Annotated[Number, Field(ge=1, le=9)] | None,
        Asked("Peso", "Cuánto pesa.", when=lambda answers: answers["estandar"] == "propio"),
    ] = None
    redondear: Annotated[bool, Asked("Redondear", extra=True)] = True
    sin_reparto: Annotated[list[Name] | None, Asked(extra=True)] = None
    omision: Annotated[Number | dict[str, Number], Asked(extra=True)] = 0
    datos: Deaths
    causas: Annotated[dict[str, list[Count]] | None, Asked("Causas", rows_of="datos")] = None
    referencia: Annotated[Deaths | None, Asked("Referencia", extra=True)] = None
    censos: Annotated[Censuses | None, Asked("Censos")] = None
    ninos: Annotated[Children | None, Asked("Niños", extra=True)] = None


ENTRY = Entry("19", "prueba", "Prueba", "PRD", "PRL", "structure.trial")
ROUTINE = Routine(Input, lambda data: None, lambda data, _: Report("HECHO", data.titulo, []))
FULL = {
    "estandar": "propio",
    "peso": 2,
    "redondear": False,
    "sin_reparto": ["Causas externas"],
    "omision": {"norte": 2.5},
    "datos": {"edad": [60, 65], "poblacion": [9, 8], "defunciones": [3, 4], "mx": [0.3, 0.5]},
    "causas": {"Tumores": [1, 2], "Causas externas": [2, 2]},
    "referencia": {"edad": [0, 1, 5], "mx": [3, 2, 1]},
    "censos": {"anio": [2000, 2010], "poblacion": [5, 6]},
    "ninos": {"tasas": [[1, 2], [3, 4]]},
}


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(sys.modules, "routines.structure.trial", SimpleNamespace(ROUTINE=ROUTINE))
    longer = CATALOGUE._replace(entries=(*CATALOGUE.entries, ENTRY))
    for name, module in list(sys.modules.items()):
        if name.startswith("pandem.") and vars(module).get("CATALOGUE") is CATALOGUE:
            monkeypatch.setattr(module, "CATALOGUE", longer)


def form_of(folder, document):
    return Form(None, ENTRY, folder / "a.PRD", deepcopy(document), None)


def test_typing_every_kind_of_table_saves_what_was_typed(terminal, folder):
    terminal.keys("191").type("a").keys("2").shows("Peso").type(12).shows("mayor que 9")
    terminal.keys("\x7f\x7f").type(2).shows("Población y Defunciones").keys("21")
    terminal.keys("\x7f" + typed(60) + "\x7f\x7f" + typed(65, 3, 4)).shows("65 y más").keys("2")
    terminal.keys("2").type("Tumores; Causas externas", 1, 2, 2, 2).keys("2")
    terminal.keys("1").type("", "").keys("9").shows("HECHO")
    saved = tomllib.loads((folder / "a.PRD").read_text("utf-8-sig"))
    assert saved["datos"] == {"edad": [60, 65], "mx": [3, 4]}
    assert (saved["peso"], saved["causas"]) == (2, FULL["causas"])
    assert not {"censos", "referencia", "omision"} & set(saved)


def test_a_stored_file_comes_out_of_the_dialog_whole(folder):
    assert form_of(folder, FULL).finished() == FULL


def test_what_no_longer_applies_stays_out_of_the_file(folder):
    form = form_of(folder, FULL)
    form.steps()
    gone = ("causas", "referencia", "censos", "ninos")
    form.document |= {"estandar": "oms", "_datos_fuente": 1} | {f"_{k}_hay": False for k in gone}
    left = form.finished()
    assert not {"peso", *gone} & set(left)
    assert list(left["datos"]) == ["edad", "mx"]


def test_the_sheet_has_the_extra_keys_and_the_help_has_the_range(folder):
    documents.save(folder / "a.PRD", ENTRY, FULL)
    with running(folder, folder / "a.PRD") as terminal:
        terminal.keys("2", ENTER, F1).shows("Cuánto pesa. Admite de 1 a 9.")
    steps = form_of(folder, FULL).steps()
    assert [step.label for step in steps if step.extra] == [
        "Redondear",
        "Sin reparto",
        "Omision",
        "Referencia",
        "Niños",
    ]


def test_the_template_and_the_headings_come_from_the_columns():
    layout = ROUTINE.layout
    assert layout.template == {"edad": list(range(0, 81, 5)), "poblacion": [], "defunciones": []}
    assert [(f.kind, f.per, [*f.usual]) for f in layout.fields[2:]] == [
        ("count", 1, []),
        ("number", 1000, ["tasa"]),
    ]
    assert [label_of(Input, key) for key in ("estandar", "mx", "nada")] == ["Estándar", "Tasa", ""]


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ({"edad": [0, 5], "poblacion": [1, 1]}, "faltan-columnas"),
        ({"edad": [0, 5, 15], "mx": [1, 1, 1]}, "edad-inesperada"),
    ],
)
def test_the_declared_columns_and_groups_are_also_rules(table, code):
    with pytest.raises(InputError) as refused:
        validate(Deaths, table)
    assert [found.message.code for found in refused.value.problems] == [code]


def test_a_table_is_refused_by_a_routine_that_has_none():
    with pytest.raises(InputError, match="no lee una tabla"):
        layout_of_datos(RoutineInput)


def test_a_freely_named_column_needs_a_value_for_each_age():
    with pytest.raises(InputError, match="Tumores: tiene 1 valores y datos tiene 2"):
        validate(Input, FULL | {"causas": {"Tumores": [1]}})


@pytest.mark.parametrize(
    "name", ["MODELO.MTD", "FAMILIA.MTD", "CENSOS.DCD", "RETRO.RPD", "SUAVIZAR.SUD", "MALAWI.GRD"]
)
def test_the_headlines_of_todays_methods_have_values(name):
    document = example(name)
    routine = CATALOGUE.named(document["rutina"]).routine
    data = validate(routine.input, document)
    columns = headline_columns(routine.headlines, routine.report(data, routine.compute(data)))
    assert len(columns) > 1
    assert all(c.key == "modelo" or abs(c.values[0]) >= 0 for c in columns)
