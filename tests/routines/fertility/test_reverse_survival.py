import numpy as np
import pytest
from pytest import approx

from routines.fertility.reverse_survival import ROUTINE
from routines.models import model_tables
from routines.models.single_years import expand
from tests.support import column, compute, example, outcome, refusal, worked

CAMBODIA = worked("reverse_survival_cambodia")


def cambodia():
    given = CAMBODIA["inputs"]
    girls, *women = given["women_10_to_60"]
    q5, q45_15 = given["q5_recent_first"], given["q45_15_women_recent_first"]
    return {
        "rutina": "retroproyeccion",
        "anio": given["census_date"],
        "q5": q5[0],
        "q5_anteriores": q5[1:],
        "q45_15": q45_15[0],
        "q45_15_anteriores": q45_15[1:],
        # The source has no girls under 10, adult men or open group; the method uses none.
        "datos": {
            "edad": [*range(15), *range(15, 70, 5)],
            "ambos": [*given["children_0_to_14"], *women, 0],
            "mujeres": [*[0] * 10, *[girls / 5] * 5, *women, 0],
        },
        "patron": {
            "edad": list(range(10, 50, 5)),
            "reciente": given["fertility_pattern_recent_10_to_45"],
            "anterior": given["fertility_pattern_early_10_to_45"],
        },
        "estandar_ninos": {"edad": list(range(16)), "lx": given["standard_lx_both_sexes_0_to_15"]},
        "estandar_mujeres": {
            "edad": list(range(10, 70, 5)),
            "lx": given["standard_lx_women_10_to_65"],
        },
    }


def test_cambodia():
    result, expected, tolerance = compute(cambodia()), CAMBODIA["expected"], CAMBODIA["tolerance"]
    births = approx(expected["births"], rel=tolerance["births_relative"])
    assert column(result, "anual", "nacimientos") == births
    assert column(result, "anual", "tgf") == approx(expected["tfr"], abs=tolerance["tfr"])
    means = np.reshape(expected["tfr"], (3, 5)).mean(axis=1)
    assert column(result, "quinquenios", "tgf") == approx(means, abs=tolerance["tfr"])
    (dated,) = outcome(cambodia()).report.dated()
    assert (dated.dates[-1], dated.values[-1]) == approx((2007.67, expected["tfr"][0]), abs=5e-4)


def test_a_stationary_population_gives_back_its_births():
    random = np.random.default_rng(54)
    for _ in range(10):
        family, e0 = str(random.choice(list(model_tables.FAMILIES))), random.uniform(55, 85)
        table = expand(model_tables.by_index(family, "ambos", "e0", e0), "ambos")[0]
        people = 1e5 * table.years_lived[:66] / table.survivors[0]
        census = {"edad": [*range(66)], "ambos": [*people], "mujeres": [*people / 2]}
        result = compute(
            {"rutina": "retroproyeccion", "anio": 2020, "e0": e0, "modelo": family, "datos": census}
        )
        assert column(result, "anual", "nacimientos") == approx([1e5] * 15, rel=0.01)
        assert result.warnings == []


def test_groups_give_only_means_and_say_so():
    document = example("RETRO.RPD")
    expected, census = column(compute(document), "quinquenios", "tgf"), document["datos"]
    for sex in ("hombres", "mujeres"):
        census[sex][:15] = np.reshape(census[sex][:15], (3, 5)).sum(axis=1).tolist()
    census["edad"][:15] = [0, 5, 10]
    result = compute(document)
    assert column(result, "quinquenios", "tgf") == approx(expected, rel=1e-3)
    assert "FECUNDIDAD DE CADA AÑO" not in result.listing()
    assert "solo hay promedios quinquenales" in outcome(document).report.remarks[0]
    assert result.warnings == []


def test_missing_infants_raise_a_warning():
    document = cambodia()
    assert compute(document).warnings == []
    document["datos"]["ambos"][0] *= 0.8
    assert "omisión" in compute(document).warnings[0]


def test_the_projection_gets_the_last_five_years():
    run = outcome(cambodia())
    (start,) = ROUTINE.chains[0].starts(run.data, run.result).values()
    total = 5 * sum(start["grupos"][0]["tasas_fecundidad"])
    assert total == approx(np.mean(CAMBODIA["expected"]["tfr"][:5]), abs=5e-4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"e0": 70}, "deje solo una"),
        ({"q5": 0.95}, "fuera del modelo"),
        ({"q45_15": 0.9}, "no cabe"),
        ({"datos": {"edad": [0, 5, 10], "ambos": [2] * 3, "mujeres": [1] * 3}}, "65 o más"),
        ({"datos": {"edad": [*range(0, 70, 5)], "mujeres": [1] * 14}}, "hombres o ambos"),
        ({"estandar_ninos": {"edad": [*range(16)], "lx": [1] * 16}}, "no baja"),
    ],
)
def test_bad_input(changes, words):
    assert words in refusal(cambodia() | changes)
