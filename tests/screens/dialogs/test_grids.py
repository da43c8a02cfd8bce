"""The matrix of single ages, the grids of changes, and what grids say."""

import pytest

from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from screens.dialogs.projections import assumptions, repsim_variant, scenario
from screens.forms.answers import Answers
from screens.forms.steps import Choice
from screens.session import Session
from screens.widgets.grid import GridScreen
from tests.support import example


def at_first_grid(folder, name):
    documents.save(folder / name, CATALOGUE.named(example(name)["rutina"]), example(name))
    session = Session(CATALOGUE, folder, folder / name)
    for key in ["2", *["enter"] * 12]:
        if not isinstance(session.screen, GridScreen):
            session.press(key)
            session.advance(None)
    return session.screen


def drawn(screen):
    return [" ".join("".join(text for _, text in line).split()) for line in screen.lines(80, 20)]


def test_single_ages_are_the_manuals_matrix(folder):
    screen = at_first_grid(folder, "SIMPLES.AND")
    assert "0-14 15-29 30-44 45-59 60-74 75-89 90 y más" in drawn(screen)
    assert "14 3615 2084 1080 522 244 20" in drawn(screen)
    screen.press("right")
    assert drawn(screen)[-1] == "Hombres, edad 15: 3393"
    screen.press("click:0,31")
    assert drawn(screen)[-1] == "Hombres, edad 31: 1556"


@pytest.mark.parametrize(("name", "has_total"), [("PF.FAD", True), ("CR1950.AFD", False)])
def test_only_counts_are_totalled(folder, name, has_total):
    assert any(line.startswith("Total") for line in drawn(at_first_grid(folder, name))) == has_total


def test_method_1985_offers_nothing_that_it_refuses():
    top = Answers({"metodo": "1985", "grupos": [{"nombre": "A"}], "escenarios": [{"nombre": "B"}]})
    steps = assumptions.group_steps(top, top.at("grupos", 0), has_shared=False)
    offered = {o.value for step in steps if isinstance(step, Choice) for o in step.listed()}
    assert "mortalidad_infantil" in offered and not offered & {"tgf", "esperanza_vida"}
    labels = {row.label for row in scenario.changes(top, top.at("escenarios", 0)).rows}
    assert "A: control natal" in labels and not labels & {"A: TGF", "A: nivel M"}


def test_a_scenario_holds_only_what_differs():
    top = Answers({"grupos": [{"nombre": "A", "tgf": 3}], "escenarios": [{"nombre": "B"}]})
    row = scenario.changes(top, top.at("escenarios", 0)).rows[0]
    assert (row.label, row.base, row.text()) == ("A: TGF", "3", "")
    row.write("2,5")
    assert top.get("escenarios", 0, "grupos") == [{"nombre": "A", "tgf": 2.5}]
    row.write("")
    assert top.get("escenarios", 0, "grupos") == []


def test_one_figure_fills_a_variants_card_and_a_wrong_count_is_refused():
    base = {"paridez": [0, 3, 5], "probabilidad": [0.1, 0.2, 0.3]}
    top = Answers({"tarjeta_2300": base, "variantes": [{"nombre": "V"}]})
    rows = repsim_variant.variant_steps(top, top.at("variantes", 0))[1].rows
    row = next(row for row in rows if row.label.startswith("2300"))
    row.write("0,5")
    assert top.get("variantes", 0, "tarjeta_2300", "probabilidad") == [0.5] * 3
    assert base["probabilidad"] == [0.1, 0.2, 0.3] and row.complaint() is None
    row.write("0.1 0.2")
    assert "las 3" in row.complaint() and row.text() == "0.1 0.2"
