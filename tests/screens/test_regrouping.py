"""When a grid's age groups change, no figure stays under a group that is not its own."""

import pytest

from datafiles.stored import documents
from screens.forms.grids import ColumnGrid
from screens.widgets.grid import GridColumn
from screens.widgets.matrix import MatrixScreen
from screens.widgets.values import COUNT, NUMBER
from tests.support.terminal import ENTER, running

AGES, FIGURES = [0, 1, 5, 10, 15], [1, 20, 300, 4000, 50000]


def regrouped(document, ages, key="x", kind=COUNT, **settings):
    settings = {"open_ended": True, "alone": True} | settings
    grid = ColumnGrid("datos", "", [GridColumn(key, "", kind)], "", ages=ages, **settings)
    grid.settle(document)
    return document["datos"][key]


@pytest.mark.parametrize(
    ("ages", "kind", "expected"),
    [
        ([0, 1, 5, 10], COUNT, [1, 20, 300, 54000]),
        ([0, 5, 15], COUNT, [21, 4300, 50000]),
        ([0, 1, 5, 10], NUMBER, [1, 20, 300, None]),
        ([0, 5, 10, 15], NUMBER, [None, 300, 4000, 50000]),
        ([0, 1, 5, 10, 15, 20], COUNT, [1, 20, 300, 4000, None, None]),
        ([0, 1, 2, 5, 10, 15], COUNT, [1, None, None, 300, 4000, 50000]),
        ([0, 7, 15], COUNT, [None, None, 50000]),
    ],
)
def test_counts_are_added_the_rest_is_asked_and_all_comes_back(ages, kind, expected):
    document = {"datos": {"edad": AGES, "x": FIGURES}}
    assert regrouped(document, ages, kind=kind) == expected
    assert regrouped(document, AGES, kind=kind) == FIGURES


def test_survivors_stay_at_their_exact_age():
    document = {"datos": {"edad": AGES, "lx": FIGURES}}
    assert regrouped(document, [0, 5, 10], "lx", NUMBER) == [1, 300, 4000]


def test_single_year_rates_do_not_pass_for_those_of_a_group():
    document = {"datos": {"edad": list(range(15, 25)), "x": list(range(10))}}
    assert regrouped(document, [15, 20], open_ended=False) == [None, None]


def test_a_list_with_no_ages_of_its_own_is_regrouped_too():
    document = {"datos": {"x": FIGURES}}
    assert regrouped(document, [0, 5, 10], alone=False) == [1, 20, 54300]
    assert regrouped(document, [0, 5, 10, 15, 20], alone=False) == FIGURES


@pytest.mark.parametrize("kind", [COUNT, NUMBER])
def test_an_open_group_typed_in_a_longer_grid_is_kept(kind):
    document = {"datos": {"edad": AGES, "x": [1, 20, 300, None, None]}}
    assert regrouped(document, [0, 1, 5], kind=kind) == [1, 20, 300]


def test_lowering_the_open_group_keeps_everyone(folder):
    with running(folder, folder / "MUERTES.BRD") as terminal:
        terminal.keys("3", "9", "m", "4", "1").type(70).keys("1").shows("5160221 70854")
        data = documents.read(folder / "MUERTES.BRD")[0]["datos"]
        assert (data["edad"][-1], data["poblacion"][-1]) == (70, 44214 + 23756 + 25159)
        terminal.keys("m", "4", "1").type(80).keys("1").shows("Total 5160221 70854")
    assert documents.read(folder / "MUERTES.BRD")[0]["datos"]["poblacion"][-1] == 25159


def test_importing_one_column_in_wider_groups_adds_up_the_other(folder):
    before = documents.read(folder / "CHILE.TMD")[0]["datos"]["poblacion"]
    rows = [f"{age}-{age + 4}\t{100 + age}" for age in range(0, 80, 5)]
    with running(folder, folder / "CHILE.TMD") as terminal:
        terminal.keys("2")
        for _ in range(20):
            if "Datos básicos" not in terminal.text:
                terminal.keys(ENTER)
        terminal.paste("\n".join(["edad\tdefunciones", *rows, "80 y más\t900"]))
        terminal.shows(f"0-4 [ {sum(before[:2])}]", f"Total {sum(before)}")


def test_single_years_of_fertility_have_no_open_column():
    grid = ColumnGrid("datos", "", [GridColumn("x", "")], "", ages=range(10, 55), alone=True)
    screen = MatrixScreen(grid, grid.load({}), lambda cells: None, lambda cells: {})
    assert "40-54" in str(screen.lines(80, 24))
