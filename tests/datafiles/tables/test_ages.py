"""Ages as offices write them: in French, in two columns, overlapping, or as codes."""

import pytest

import pandem
from datafiles.tables.words import age_groups, ages
from datafiles.tables.words.ages import OPEN
from routines.core.layouts import Layout
from tests.support.census import (
    AGES,
    HEADER,
    LABELS,
    MEN,
    ROWS,
    WOMEN,
    data,
    read,
    rows_of,
    sexes,
    warns,
)


@pytest.mark.parametrize(
    ("label", "meaning"),
    [
        ("15 à 19 ans", (15, 19)),
        ("De 20 à 24 ans révolus", (20, 24)),
        ("1 an", (1, None)),
        ("Moins d\u2019un an", (0, 0)),
        ("moins de 15 ans", (0, 14)),
        ("14 ans ou moins", (0, 14)),
        ("100 ou plus", (100, OPEN)),
        ("85 ans et plus", (85, OPEN)),
        ("Plus de 79 ans", (80, OPEN)),
        ("3 mois", "infant"),
        ("Ensemble", "total"),
        ("Tous âges", "total"),
        ("Âge inconnu", "unknown"),
        ("Non déclaré", "unknown"),
        ("5-9   >>", (5, 9)),
        ('10 a 14 "  "', (10, 14)),
        ("80 » y más", (80, OPEN)),
        ("3 ”", (3, None)),
        ("20-24 íd.", (20, 24)),
        ("4-Jan", (1, 4)),
        ("Less than 1 year", (0, 0)),
        ("1.5E+01", (15, None)),
        ("0,000000e+00", (0, None)),
        ("1.55E+01", None),
        ("1E+400", None),
    ],
)
def test_an_age_label(label, meaning):
    assert ages.parse(label) == meaning


def test_ages_with_an_exponent(tmp_path):
    rows = rows_of([f"{age:E}" for age in AGES], MEN, WOMEN)
    assert sexes(read(tmp_path, [HEADER, *rows])) == (MEN, WOMEN)


ENDS = [age + 4 for age in AGES[:-1]]
TWO_COLUMNS = {
    "a span": (["AgeGrpStart", "AgeGrpSpan"], [*[5] * 16, -1]),
    "an end": (["Edad inicial", "Edad final"], [*ENDS, 999]),
    "an end that is the next start": (["age_from", "age_to"], [*AGES[1:], -1]),
    "an end in words": (["Desde", "Hasta"], [*ENDS, "y más"]),
    "an end under the same heading": (["Edad", None], [*ENDS, 999]),
}


@pytest.mark.parametrize("form", TWO_COLUMNS)
def test_ages_in_two_columns(tmp_path, form):
    names, second = TWO_COLUMNS[form]
    rows = [["Año", *names, *HEADER[1:]], *rows_of(AGES, second, MEN, WOMEN, before=[2020])]
    result = read(tmp_path, rows)
    assert sexes(result) == (MEN, WOMEN) and result.warnings == []


def test_a_span_tells_a_subtotal_from_the_group_with_the_same_start(tmp_path):
    rows = rows_of(AGES, [*[5] * 16, -1], MEN, WOMEN)
    rows += [[0, 15, sum(MEN[:3]), sum(WOMEN[:3])], [0, -1, sum(MEN), sum(WOMEN)]]
    result = read(tmp_path, [["AgeStart", "AgeSpan", *HEADER[1:]], *rows])
    assert sexes(result) == (MEN, WOMEN) and result.warnings == []


def test_bounds_beside_the_labels_add_nothing(tmp_path):
    middles = [age + 2.5 for age in AGES]
    rows = rows_of(AGES, [*AGES[1:], -1], middles, LABELS, MEN, WOMEN)
    result = read(tmp_path, [["AgeStart", "AgeEnd", "AgeMid", "Age", *HEADER[1:]], *rows])
    assert sexes(result) == (MEN, WOMEN)


@pytest.mark.parametrize("name", ["Pop{}", "grupo_{}", "Edad {}"])
def test_numbered_headings_are_no_ages(tmp_path, name):
    rows = [["País", *(name.format(n) for n in range(1, 18))], ["Valle", *MEN]]
    with pytest.raises(pandem.InputError, match=f"«{name.format(1)}» numeran"):
        read(tmp_path, rows)


def test_headings_numbered_from_0_are_ages(tmp_path):
    rows = [["País", *(f"Pop{age}" for age in range(85))], ["Valle", *range(900, 815, -1)]]
    assert sum(data(read(tmp_path, rows))["ambos"]) == sum(range(816, 901))


def with_total(rows):
    return [HEADER, ["Total", *(sum(row[n] for row in rows) for n in (1, 2))], *rows]


MISLABELLED = {
    "0-4": [["0", 900, 800], ["0-4", MEN[0] - 900, WOMEN[0] - 800], *ROWS[1:]],
    "75 y más": [*ROWS[:15], ["75 y más", MEN[15], WOMEN[15]], ROWS[16]],
    "15-20": [*ROWS[:3], ["15-20", MEN[3], WOMEN[3]], *ROWS[4:]],
    "19-24": [*ROWS[:4], ["19-24", MEN[4], WOMEN[4]], *ROWS[5:]],
}


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("label", MISLABELLED)
def test_every_row_is_used_if_the_total_counts_no_one_twice(tmp_path, label, across):
    rows = with_total(MISLABELLED[label])
    result = read(tmp_path, list(zip(*rows, strict=True)) if across else rows)
    assert [sum(counts) for counts in sexes(result)] == [sum(MEN), sum(WOMEN)]
    assert warns(result, f"«{label}»", "se superpone") and not warns(result, "suman")


def test_a_row_that_the_total_does_not_count_again_is_left_out_and_named(tmp_path):
    result = read(tmp_path, [*with_total(ROWS), ["0", 900, 800]])
    assert sexes(result) == (MEN, WOMEN) and warns(result, "«0»")


RATES = [0.005, *(0.0004 * 1.4**n for n in range(16))]


def test_a_rate_for_age_0_is_not_taken_for_ages_0_to_4(tmp_path):
    options = {"metodo": "actual", "sexo": "mujeres"}
    rows = [["edad", "mx"], [0, 0.02], *rows_of(LABELS, RATES)]
    result = read(tmp_path, rows, "tabla-mortalidad", options=options)
    assert data(result)["mx"][0] == 0.005 and warns(result, "«0»")
    with pytest.raises(pandem.InputError, match="la edad 1 falta"):
        read(tmp_path, rows[:2] + rows[3:], "tabla-mortalidad", options=options)


@pytest.mark.parametrize(
    ("oldest", "is_code"),
    [
        ([30, 25, 900, 40], True),
        ([30, 25, 900], True),
        ([30, 25, 90], False),
        ([1, 0, 9, 1], False),
    ],
)
def test_an_age_far_out_of_line_may_be_a_code(tmp_path, oldest, is_code):
    counts = [*range(1000, 30, -10), *oldest]
    result = read(tmp_path, [["Edad", "Población"], *enumerate(counts)])
    assert warns(result, "edad 99", "código") == is_code


@pytest.mark.parametrize(
    ("label", "meaning"),
    [("4.25 a 29", (25, 29)), ("1.Menor de 15", (0, 14)), ("1.Menos de 500", None), ("4.25", None)],
)
def test_a_group_after_its_place_in_the_list(label, meaning):
    assert ages.parse(label) == meaning


def grouped(closed, *columns):
    """The ages, the labels that make each one in the first column, and the notes."""
    readings = [age_groups.read(tuple(map(str, labels))) for labels in columns]
    found = age_groups.grouped(readings, Layout([], closed))
    made_of = [[columns[0][row] for p in group for row in p.rows] for group in found.pieces[0]]
    return dict(zip(found.ages, made_of, strict=True)), " ".join(found.notes)


MOTHERS = ["12-", *range(13, 55), "55+"]


def test_12_and_under_opens_the_mothers_ages_and_55_and_over_is_left_out():
    groups, notes = grouped(range(10, 55), MOTHERS, [*range(100), "100+"])
    assert groups == {12: ["12-"]} | {age: [age] for age in range(13, 55)} and "fuera" in notes
    assert "«55+»" in grouped(range(10, 55), MOTHERS)[1]


def test_mothers_in_single_years_meet_women_in_groups():
    groups, _ = grouped(range(10, 55), MOTHERS, LABELS)
    assert list(groups) == list(range(10, 55, 5)) and groups[10] == ["12-", 13, 14]


def test_the_births_of_45_and_over_go_with_the_women_of_45_to_49():
    births = ["Menor de 15", *LABELS[3:9], "45 y más"]
    groups, notes = grouped(range(10, 55), LABELS, births)
    assert groups == {age: [f"{age}-{age + 4}"] for age in range(10, 50, 5)}
    assert "«45 y más» se tomó como «45-49»" in notes


@pytest.mark.parametrize("closed", [range(10, 55), range(15, 60, 5)])
def test_wider_groups_are_refused(closed):
    with pytest.raises(age_groups.AgeFault) as fault:
        grouped(closed, ["15-24", "25-44", "45-64", "65+"])
    assert "grupos quinquenales" in fault.value.message


def test_an_open_group_among_the_last_of_a_routines_ages_is_left_out():
    groups, notes = grouped(range(15, 60, 5), [*LABELS[3:11], "55 y más"])
    assert list(groups) == list(range(15, 55, 5)) and "«55 y más»" in notes


def test_a_span_of_99_or_minus_99_is_open(tmp_path):
    rows = rows_of([4, *AGES[1:]], [-99, *[5] * 15, 99], MEN, WOMEN)
    result = read(tmp_path, [["Age", "AgeInt", *HEADER[1:]], *rows])
    assert sexes(result) == (MEN, WOMEN) and result.warnings == []


def test_a_series_that_omits_its_last_mothers_does_not_cut_the_others_short():
    groups, notes = grouped(range(10, 55), LABELS[3:8], LABELS[3:10])
    assert groups[35] == ["35-39"] and groups[45] == [] and not notes


def test_an_age_in_bold_marks_is_read():
    assert ages.parse("**80 y más**") == ages.parse("80+")
