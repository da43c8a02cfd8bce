"""An infant mortality beside an e0: every table must have both."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pandem
from tests.routines.projections.group_parts import BASES, NUPTIALITY, SEXES, TOTALS, for_both
from tests.routines.projections.test_projection_merging import people, projection
from tests.support import column, compute, outcome, refusal

GROUP = TOTALS | {"tgf": 2}
E0, Q0 = {"esperanza_vida": 72}, {"mortalidad_infantil": 0.012}
Q0_BY_SEX = for_both("mortalidad_infantil_{}", 0.02)
STORED = Path(__file__).parents[2] / "datafiles" / "format_1" / "proyeccion-infantil.PGD"


def at_birth(result, key, group="A"):
    """By sex and period."""
    rows = [row for row in result.table("tabla_vida") if (row["edad"], row["grupo"]) == (0, group)]
    return np.array([[row[key] for row in rows if row["sexo"] == sex] for sex in SEXES])


def both(by_sex):
    return (1.05 * by_sex[0] + by_sex[1]) / 2.05


@pytest.mark.parametrize("base", [{}, BASES])
@pytest.mark.parametrize("seed", range(8))
def test_each_sex_meets_its_pair(base, seed):
    random = np.random.default_rng(seed)
    e0, q0 = random.uniform(55, 80, 2), np.exp(random.uniform(np.log(0.002), np.log(0.08), 2))
    keys = {f"esperanza_vida_{sex}": float(e0[n]) for n, sex in enumerate(SEXES)}
    keys |= {f"mortalidad_infantil_{sex}": float(q0[n]) for n, sex in enumerate(SEXES)}
    result = compute(projection(GROUP | base | keys))
    assert at_birth(result, "ex")[:, 0] == approx(e0)
    assert at_birth(result, "qx")[:, 0] == approx(q0, rel=1e-5)


def test_a_stored_file_meets_its_path_for_both_sexes_and_its_values_by_sex():
    result = pandem.process(STORED)
    boys, girls = at_birth(result, "qx", "Norte")
    assert both([boys, girls]) == approx([0.02, 0.016], rel=1e-5)
    assert (boys > girls).all()
    assert both(at_birth(result, "ex", "Norte")) == approx([76, 76])
    assert at_birth(result, "qx", "Sur")[:, 1] == approx([0.015, 0.012], rel=1e-5)


def test_the_pair_that_the_e0_already_has_changes_nothing():
    alone = GROUP | BASES | E0
    q0 = float(both(at_birth(compute(projection(alone)), "qx"))[0])
    assert people(alone | {"mortalidad_infantil": q0}) == approx(people(alone), rel=1e-6)


@pytest.mark.parametrize(("e0", "q0", "words"), [(90, 0.3, "no pasa"), (22, 0.001, "no baja")])
def test_a_pair_that_no_table_has_is_named(e0, q0, words):
    keys = for_both("esperanza_vida_{}", e0) | {"mortalidad_infantil": q0}
    message = str(refusal(projection(GROUP | keys)))
    assert all(part in message for part in (f"de {q0} y", f"e0 de {e0}.00", words, "2020"))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (E0 | {"mortalidad_infantil": 12}, "fuera del rango"),
        (E0 | Q0 | Q0_BY_SEX, "a la vez"),
        (E0 | {"mortalidad_infantil_hombres": 0.02}, "debe acompañar"),
        (BASES | Q0_BY_SEX, "solo sirve junto"),
    ],
)
def test_wrong_keys_are_refused(keys, words):
    assert words in str(refusal(projection(GROUP | keys)))


def test_the_pair_needs_the_present_method_and_implies_it():
    document = projection(TOTALS | NUPTIALITY | E0 | Q0, metodo="estandar")
    assert 'metodo = "actual"' in str(refusal(document))
    del document["metodo"]
    assert both(at_birth(compute(document), "qx")) == approx([0.012], rel=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "merged"),
    [
        (E0 | Q0, {"esperanza_vida": 75}, Q0 | {"esperanza_vida": 75}),
        (E0 | Q0, {"mortalidad_infantil": 0.03}, E0 | {"mortalidad_infantil": 0.03}),
        (E0 | Q0, Q0_BY_SEX, E0 | Q0_BY_SEX),
        (E0, Q0_BY_SEX, E0 | Q0_BY_SEX),
        (E0 | Q0_BY_SEX, Q0, E0 | Q0),
        (BASES, E0 | Q0, BASES | E0 | Q0),
        (E0 | Q0_BY_SEX, {"sobrevivencia_1": 0.95}, {"sobrevivencia_1": 0.95}),
    ],
)
def test_half_of_a_pair_can_be_changed(old, new, merged):
    scenario = {"nombre": "X", "grupos": [{"nombre": "A", **new}]}
    assert people(GROUP | old, escenarios=[scenario]) == approx(people(GROUP | merged))
    assert people(new, comun=GROUP | old) == approx(people(GROUP | merged))


def test_a_scenario_that_replaces_the_e0_is_told_so():
    document = projection(
        GROUP | E0, escenarios=[{"nombre": "X", "grupos": [{"nombre": "A"} | Q0]}]
    )
    found = outcome(document)
    assert found.result[-1].population == approx(people(GROUP | Q0))
    assert any("reemplaza a la e0" in remark for remark in found.report.remarks)


def test_a_shared_half_joins_only_if_no_group_takes_it_alone():
    assert people(GROUP | E0, comun=Q0) == approx(people(GROUP | E0 | Q0))
    assert people(GROUP | Q0, comun=E0) == approx(people(GROUP | E0 | Q0))
    assert people(GROUP | E0, GROUP, comun=Q0) == approx(people(GROUP | E0, GROUP | Q0))


def test_annual_results_follow_the_pair():
    result = compute(projection(GROUP | E0 | Q0, anual=True))
    yearly = column(result, "totales_anuales", "poblacion")
    assert yearly[-1] == approx(people(GROUP | E0 | Q0)[-1].sum())


@pytest.mark.parametrize("method", ["estandar", "actual"])
@pytest.mark.parametrize(("men", "warns"), [(20, True), (30, False)])
def test_percentages_of_each_sex_are_warned_of(method, men, warns):
    ages = {"hombres_por_edad": [5] * 16 + [men], "mujeres_por_edad": [5] * 16 + [20]}
    found = outcome(projection(ages | NUPTIALITY | {"esperanza_vida": 60}, metodo=method))
    assert any("cada sexo suman 100" in line for line in found.report.warnings) == warns
