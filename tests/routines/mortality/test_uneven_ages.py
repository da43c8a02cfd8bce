"""Age and sex analysis of groups of any widths."""

import random
from itertools import pairwise

import pytest
from pytest import approx

import pandem
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from routines.structure import age_sex
from screens.forms.form import Form
from screens.session import Session
from tests.support import column, compute, outcome, refusal
from tests.support.terminal import ENTER, F2, running

_CHANCE = random.Random(7)
MEN, WOMEN = ([_CHANCE.randint(500, 900) - 4 * age for age in range(100)] for _ in range(2))
BOTH = [men + women for men, women in zip(MEN, WOMEN, strict=True)]
INFANTS = [0, 1, 2, 3, 4, *range(5, 81, 5)]
MIXED = [0, 1, 5, 10, 15, *range(20, 81, 10)]
TENS = list(range(0, 81, 10))
YOUNG = [*range(25), *range(25, 86, 5)]
ONE_GROUP = [*range(66), *range(70, 91)]
ADULTS = [12, 15, 18, *range(20, 61, 10)]
SHAPES = [INFANTS, MIXED, TENS, YOUNG, ONE_GROUP, ADULTS, [0, 5, 10, 13], [0, 7, 13, 18]]


def summed(people, ages):
    return [sum(people[first:end]) for first, end in pairwise([*ages, None])]


def census(ages):
    data = {"edad": list(ages), "hombres": summed(MEN, ages), "mujeres": summed(WOMEN, ages)}
    return {"formato": 1, "rutina": "sexo-edad", "datos": data}


def figures(document):
    return {k: v for table in outcome(document).report.tables for k, v in table.scalars().items()}


def by_definition():
    """Each indicator from the single years, with the ages at which it needs a group to start."""
    blended = [
        (d + 1) * sum(MEN[10 + d : 70 : 10]) + (9 - d) * sum(MEN[20 + d : 80 : 10])
        for d in range(10)
    ]
    men, women = (summed(people, range(0, 76, 5))[:-1] for people in (MEN, WOMEN))
    ratios = [100 * m / w for m, w in zip(men, women, strict=True)]
    sex_score = sum(abs(b - a) for a, b in pairwise(ratios[:14])) / 13
    return {
        "myers_hombres": (sum(abs(100 * b / sum(blended) - 10) for b in blended), range(10, 81)),
        "whipple_hombres": (500 * sum(MEN[25:61:5]) / sum(MEN[23:63]), range(23, 64)),
        "dependencia": (sum(BOTH) / sum(BOTH[15:65]) - 1, [0, 15, 65]),
        "mujeres_15_49": (100 * sum(WOMEN[15:50]) / sum(WOMEN), [0, 15, 50]),
        "rnm_0_4": (100 * sum(BOTH[:5]) / sum(WOMEN[15:45]), [0, 5, 15, 45]),
        "rnm_5_9": (100 * sum(BOTH[5:10]) / sum(WOMEN[20:50]), [5, 10, 20, 50]),
        "rnm_10_14": (100 * sum(BOTH[10:15]) / sum(WOMEN[25:55]), [10, 15, 25, 55]),
        "onu_sexo": (sex_score, range(0, 76, 5)),
    }


def test_merging_groups_leaves_an_indicator_as_it_was_or_leaves_it_out():
    chance, defined = random.Random(1), by_definition()
    merged = [
        [age for age in range(90) if chance.random() > share] + [90]
        for share in (0.01, 0.03, 0.1, 0.4, 0.8) * 30
    ]
    for ages in [*SHAPES, *merged]:
        found, tables = figures(census(ages)), outcome(census(ages)).report.tables
        for key, (value, needed) in defined.items():
            expected = approx(value) if set(needed) <= set(ages) else None
            assert found.get(key) == expected, (key, ages)
        by_age = [table for table in tables if table.key in ("estructura", "grandes_grupos")]
        assert len(by_age) == 1 + ({0, 15, 65} <= set(ages))
        for table in by_age:
            values = {own.key: list(own.values) for own in table.columns}
            assert values["hombres"] == summed(MEN, values["edad"])


@pytest.mark.parametrize(
    ("ages", "rows"),
    [
        (INFANTS, range(0, 81, 5)),
        (MIXED, [0, 5, 10, 15, *range(20, 81, 10)]),
        (ADULTS, [12, 15, *range(20, 61, 10)]),
        ([0, 7, 13, 18], [0, 7, 13, 18]),
    ],
)
def test_the_structure_has_the_five_year_bounds_of_the_data(ages, rows):
    assert column(compute(census(ages)), "estructura", "edad").tolist() == list(rows)


def test_remarks_say_why():
    assert {
        "No se calcula el índice de Myers: hacen falta edades simples de 10 a 79 años.",
        "No se calcula la edad media: el grupo 20-29 abarca más de 5 años.",
        "No se calcula la relación niños-mujeres RNM 0-4/15-44: pide un corte a los 45 años y el "
        "grupo 40-49 no lo tiene.",
    } <= set(outcome(census(MIXED)).report.remarks)


def test_mean_and_median_take_each_group_at_its_width_if_it_is_narrow():
    def flat(ages):
        """One person at each age under 100: both are 50."""
        data = {"edad": ages, "ambos": summed([1] * 100, ages)}
        found = figures({"rutina": "sexo-edad", "datos": data})
        return found.get("edad_media_ambos"), found.get("edad_mediana_ambos")

    assert flat([0, 1, 2, 5, *range(8, 81, 4)]) == approx((50, 50))
    assert flat([0, 15, 49, 52, 80]) == (None, approx(50))
    assert flat([0, 15, 65]) == (None, None)


def test_the_pyramid_of_a_flat_population_is_flat():
    data = {"edad": MIXED, "ambos": summed([1] * 85, MIXED)}
    chart = outcome({"rutina": "sexo-edad", "datos": data}).report.charts()[0]
    assert chart.series[0].x == list(range(0, 81, 5)) and "repartidos" in chart.title
    assert chart.series[0].y == approx([100 / 17] * 17)
    assert "repartidos" not in outcome(census(YOUNG)).report.charts()[0].title


def test_only_a_first_age_above_0_gets_a_warning():
    assert "empieza en la edad 12" in compute(census(ADULTS)).warnings[0]
    assert compute(census(TENS)).warnings == []


def test_ages_must_increase():
    assert "10 viene después de 20" in refusal(census([0, 20, 10, 30]))


def test_a_projection_starts_only_from_groups_that_add_up_to_its_own():
    def starts(done):
        return age_sex.ROUTINE.chains[0].starts(done.data, done.result)

    for ages in (INFANTS, YOUNG, ONE_GROUP, [*range(0, 81, 5), 90]):
        group = starts(outcome(census(ages)))[""]["grupos"][0]
        open_age = ages[-1] if 85 in ages else 80
        assert group.get("edad_abierta", 80) == open_age
        assert group["mujeres_por_edad"] == summed(WOMEN, range(0, open_age + 1, 5))
    with pytest.raises(pandem.InputError, match=r"quinquenales.*20-29"):
        starts(outcome(census(MIXED)))


@pytest.mark.parametrize("ages", SHAPES)
def test_the_dialog_keeps_every_row(tmp_path, ages):
    context, entry = Session(CATALOGUE, tmp_path).context, CATALOGUE.named("sexo-edad")
    form = Form(context, entry, tmp_path / "N.AND", census(ages), None)
    assert all(step.is_answered(form) for step in form.steps() if step.when)
    assert form.finished() == census(ages)


def test_uneven_groups_are_typed_shown_and_saved(folder):
    with running(folder) as terminal:
        terminal.keys("111").type("N").keys("1224")
        terminal.type("0 15 15").shows("15 viene después de 15")
        terminal.type("0 15,5").shows("15.5 no sirve")
        terminal.type("0 15 65").shows("0-14", "15-64", "65 y más")
        terminal.type(30, 60).keys("10" + F2, ENTER)
    saved, _ = documents.read(folder / "N.AND")
    assert saved["datos"] == {"edad": [0, 15, 65], "ambos": [30, 60, 10]}
