"""A grid whose groups change more than once, with typing in between."""

import pytest

from datafiles.stored import documents
from screens.forms.grids import ColumnGrid
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, NUMBER
from tests.screens.dialogs.keystrokes import choose
from tests.support.terminal import ESC, running

AGES, FIGURES = [0, 5, 10, 15], [1, 20, 300, 4000]


@pytest.fixture
def document():
    return {"datos": {"edad": AGES, "x": FIGURES}}


def visit(document, ages, typed=(), kind=COUNT):
    column = GridColumn("x", "", kind)
    grid = ColumnGrid("datos", "", [column], "", ages=ages, open_ended=True, alone=True)
    grid.settle(document)
    for age, value in typed:
        cells = grid.load(document)
        cells["x"][ages.index(age)] = value
        grid.save(document, cells)
    return grid.load(document)["x"]


@pytest.mark.parametrize(("kind", "oldest"), [(COUNT, 4300), (NUMBER, None)])
def test_a_higher_open_group_left_blank_loses_nobody(document, kind, oldest):
    visit(document, [*AGES, 20], kind=kind)
    assert visit(document, [0, 5, 10], kind=kind) == [1, 20, oldest]


@pytest.mark.parametrize("kind", [COUNT, NUMBER])
@pytest.mark.parametrize(
    ("ages", "typed"),
    [([0, 1, 5, 10, 15], [(0, 7)]), ([*AGES, 20, 25], [(15, 7), (15, 8), (20, 9)])],
)
def test_a_group_half_split_gets_its_own_figure_back(document, ages, typed, kind):
    visit(document, ages, typed, kind)
    assert visit(document, AGES, kind=kind) == FIGURES


def test_an_open_group_in_between_is_added_from_the_rows_set_aside(document):
    visit(document, [0, 5])
    assert visit(document, [0, 5, 10]) == [1, 20, 4300]


def test_the_parts_of_a_retyped_group_do_not_come_back(document):
    visit(document, [0, 5, 10], [(10, 9999)])
    assert visit(document, AGES) == [1, 20, None, None]


def test_raising_then_lowering_on_the_sheet_keeps_the_total(folder):
    with running(folder, folder / "GRUPOS.AND") as terminal:
        choose(terminal.keys("3", "9", "m"), "Grupo abierto").type(90).keys(ESC)
        choose(terminal, "Grupo abierto").type(70).keys("1").shows("Total 3035350")
    men = documents.read(folder / "GRUPOS.AND")[0]["datos"]["hombres"]
    assert men[-1] == 16610 + 9640 + 9340
