"""What every routine's input shares: value types, rules about rows, options and layouts."""

import copy
import csv

import pytest

from routines.core.cells import text_cell
from routines.core.inputs import (
    AgeColumns,
    Count,
    FiveYearGroups,
    Name,
    RoutineInput,
    Whole,
    WholeYear,
    five_year_ages,
    repeated_names,
)
from routines.core.layouts import cell_of, check_ages, layout_of_datos
from routines.core.methods import WithMethod
from routines.core.options import with_options
from routines.core.problems import InputError, Problem, lookup, place, store
from routines.core.routine import one_by_one
from routines.core.text import age_labels, encodable, shown
from routines.core.validation import validate

AGES = [15, 20, 25, 30, 35, 40, 45]


class Groups(FiveYearGroups):
    AT_MOST = (("madres", "mujeres"),)

    madres: list[Count] | None = None
    mujeres: list[Count] | None = None


class SomeGroups(Groups):
    PARTIAL = True


class Survey(RoutineInput):
    nombre: Name = "Censo"
    anio: WholeYear = 2000
    veces: Whole = 1
    datos: Groups | None = None


def problems(model, **document):
    try:
        validate(model, document)
    except InputError as error:
        return [problem.path for problem in error.problems]
    return []


def test_values_are_taken_as_people_write_them():
    data = validate(Survey, {"veces": 3.0, "nombre": 1985, "titulo": "Chile"})
    assert (data.formato, data.veces, data.nombre, data.titulo) == (1, 3, "1985", ["Chile"])
    assert validate(WithMethod, {"metodo": 1985}).metodo == "1985"
    assert validate(WithMethod, {"metodo": "Actual"}).is_present


@pytest.mark.parametrize(
    ("key", "good", "bad"),
    [("veces", 2, 2.5), ("anio", 1500, 1499), ("anio", 2500, 2501), ("nombre", "a", ["a"])],
)
def test_a_value_is_refused_just_outside_its_type(key, good, bad):
    assert problems(Survey, **{key: good}) == []
    assert problems(Survey, **{key: bad}) == [(key,)]


@pytest.mark.parametrize(
    ("ages", "of_all", "of_some"),
    [
        (AGES, [], []),
        (AGES[:-1], [("edad",)], []),
        (AGES[1:], [("edad", 0)], []),
        (AGES[-1:], [("edad", 0)], []),
        ([10, *AGES], [("edad", 0)], [("edad", 0)]),
        ([*AGES, 50], [("edad", 7)], [("edad", 7)]),
    ],
)
def test_five_year_groups_are_all_there_or_a_run_of_them(ages, of_all, of_some):
    assert problems(Groups, edad=ages) == of_all
    assert problems(SomeGroups, edad=ages) == of_some


def test_alternatives_ask_for_one_key_unless_they_are_optional():
    groups = Groups(edad=AGES)
    assert [problem.path for problem in groups.one_of("madres", "mujeres")] == [("madres",)]
    assert not list(groups.one_of("madres", "mujeres", required=False))


def test_a_part_above_its_whole_is_found_in_any_row_of_half_filled_columns():
    columns = {"madres": [5, None, 9, 4, 8], "mujeres": [5, 3, 8, "x", 7]}
    assert [problem.path for problem in Groups.excesses(columns)] == [("madres", 2), ("madres", 4)]


@pytest.mark.parametrize(
    ("ages", "infants"),
    [([0, 1, 2, 3], [0, 1, 2, 3, 4]), ([0, 1, 5], [0, 1]), ([0, 5, 1], [0]), ([0], [0])],
)
def test_five_year_ages_split_the_under_fives_as_the_data_start(ages, infants):
    assert five_year_ages(ages) == [*infants, *range(5, 131, 5)]


def test_names_that_differ_only_in_case_or_accents_are_repeated():
    found = repeated_names("grupos", ["Perú", "Chile", "PERU"])
    assert [problem.path for problem in found] == [("grupos", 2, "nombre")]


def test_a_dotted_option_changes_one_key_of_a_copy():
    document = {"base": {"sexo": "hombres", "e0": 60}, "grupos": [1]}
    before = copy.deepcopy(document)
    changed = with_options(document, {"base.e0": 70, "grupos": [2], "Otra": {"Año": 1, 5: 2}})
    assert changed == {
        "base": {"sexo": "hombres", "e0": 70},
        "grupos": [2],
        "otra": {"anio": 1, "5": 2},
    }
    assert document == before
    with pytest.raises(InputError, match="grupos: es una lista"):
        with_options(document, {"grupos.tgf": 2})


def test_storing_makes_the_rows_that_lead_to_a_value_and_no_more():
    document = {}
    store(document, ("grupos", 1, "tgf"), 2.1)
    store(document, ("grupos", 2, "tgf"), 3.4)
    assert document == {"grupos": [None, {"tgf": 2.1}, {"tgf": 3.4}]}
    assert lookup(document, ("grupos", 3)) is None


def test_a_problem_is_placed_by_rows_counted_from_1():
    document = {"grupos": [{}, {"tgf": [2, 3]}]}
    assert place(("grupos", 1, "tgf", 0), document) == "grupos n.º 2, tgf, fila 1"


@pytest.mark.parametrize(("count", "last"), [(8, "7"), (11, "Hay 3 problemas más.")])
def test_problems_past_the_eighth_are_counted(count, last):
    assert str(InputError(Problem((), str(n)) for n in range(count))).split("\n")[-1] == last


@pytest.mark.parametrize(
    ("path", "cell"),
    [
        (("datos", "madres", 2), ("madres", 2)),
        ((2, "madres"), ("madres", 2)),
        (("a", "b", "c"), None),
    ],
)
def test_a_path_points_to_a_cell_if_it_ends_in_a_column_and_a_row(path, cell):
    assert cell_of(path) == cell


def test_a_grid_is_refused_only_ages_that_it_would_mislabel():
    for ages in (AGES, AGES[:3], [], [15, "x"], None):
        check_ages(Survey, {"datos": {"edad": ages}})
    check_ages(RoutineInput, {})
    with pytest.raises(InputError, match="se esperaba 20"):
        check_ages(Survey, {"datos": {"edad": [15, 25]}})


def test_a_layout_has_the_groups_of_its_input_and_proposes_the_present_method():
    class Either(WithMethod):
        datos: Groups

    assert list(layout_of_datos(Survey).closed_ages) == AGES
    assert layout_of_datos(Survey).proposed == {}
    assert layout_of_datos(Either).proposed == {"metodo": "actual"}


def test_a_template_of_any_ages_runs_from_0_to_80():
    class Census(RoutineInput):
        datos: AgeColumns

    assert layout_of_datos(Census).template == {"edad": list(range(0, 81, 5))}


@pytest.mark.parametrize(("open_ended", "last"), [(True, "10 y más"), (False, "10-14")])
def test_a_label_names_the_first_and_last_age_of_its_group(open_ended, last):
    assert age_labels([0, 1, 2, 5, 10], open_ended=open_ended) == ["0", "1", "2-4", "5-9", last]


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize("text", ["Lima, Perú", "Lima; Perú", '"Lima" Perú'])
def test_text_stays_in_one_cell(text, separator):
    line = f"{text_cell(text)}{separator}7"
    assert next(csv.reader([line], delimiter=separator)) == [text, "7"]


def test_text_is_cut_and_made_plain_for_the_screen():
    assert (shown("x" * 60), shown("x" * 61)) == (f"«{'x' * 60}»", f"«{'x' * 57}...»")
    assert (encodable("«Año» →", "ascii"), encodable("ñ→", "latin-1")) == ('"Ano" ?', "ñ?")


def test_progress_is_the_share_of_blocks_done():
    shares = []
    assert one_by_one(abs, [-1, 2, -3, 4], shares.append) == [1, 2, 3, 4]
    assert shares == [0, 0.25, 0.5, 0.75]
