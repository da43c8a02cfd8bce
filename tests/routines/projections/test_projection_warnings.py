"""Each warning and remark of a projection, on both sides of its rule."""

import numpy as np
import pytest

from tests.routines.projections.group_parts import LEVELS, MX, NUPTIALITY, SEXES, TOTALS, for_both
from tests.support import compute, outcome

RATIOS = {f"relaciones_{sex}": [0.96, *[0.99] * 15, 0.5] for sex in SEXES}


def report(*groups, **keys):
    named = [{"nombre": f"G{n}", **group} for n, group in enumerate(groups)]
    document = {"rutina": "proyeccion", "metodo": "actual", "grupos": named}
    return outcome(document | {"anio_inicial": 2020, "anio_final": 2030} | keys).report


def said(words, lines):
    return " ".join(line for line in lines if words in line)


def path(first, last):
    return {"anios": [2022.5, 2027.5], "valores": [first, last]}


@pytest.mark.parametrize("method", ["estandar", "actual"])
@pytest.mark.parametrize(("level", "warns"), [(1.5, False), (1.51, True)])
def test_marital_fertility_past_one_and_a_half_times_the_natural(method, level, warns):
    group = TOTALS | NUPTIALITY | {"nivel_fecundidad": path(1, level), "esperanza_vida": 60}
    assert bool(said("veces la natural", report(group, metodo=method).warnings)) == warns


@pytest.mark.parametrize(
    ("keys", "warns"),
    [
        ({"tasas_fecundidad": [0.3] * 7 + [0.29]}, False),
        ({"tasas_fecundidad": [0.3] * 7 + [0.31]}, True),
        ({"tasas_fecundidad": [[0.1] * 8, [0.31] * 8]}, True),
        ({"tasas_fecundidad": [0.31] * 8, "tgf": 3}, False),
    ],
)
def test_rates_that_give_over_twelve_children(keys, warns):
    found = report(TOTALS | {"esperanza_vida": 60} | keys)
    assert bool(said("más de 12 hijos", found.warnings)) == warns


@pytest.mark.parametrize(
    ("keys", "warns"),
    [({"tasas_fecundidad": [0.29] * 8}, False), ({"tasas_fecundidad": [0.31] * 8}, True), (NUPTIALITY, False)],
)  # fmt: skip
def test_social_groups_warn_of_over_twelve_children_too(keys, warns):
    group = {"nombre": "A", "esperanza_vida": 60, **TOTALS, **keys}
    found = compute({"rutina": "grupos-sociales", "metodo": "actual", "grupos": [group]})
    assert bool(said("más de 12 hijos", found.warnings)) == warns
    assert "Sin tabla base" in found.listing()


@pytest.mark.parametrize(
    ("first", "count", "keys", "warns"),
    [(60, 18, {}, False), (61, 18, {}, True), (61, 17, {}, False), (61, 18, {"edad_abierta": 80}, False)],
)  # fmt: skip
def test_an_age_0_that_looks_like_ages_0_to_4(first, count, keys, warns):
    people = for_both("{}_por_edad", [first, 100, *[90] * (count - 2)])
    assert bool(said("parecen 0-4", report(people | LEVELS | keys).warnings)) == warns


@pytest.mark.parametrize(
    ("count", "ratio", "warns"),
    [
        *((count, ratio, ratio > 1) for count in (17, 21) for ratio in (1, 1.01)),
        *((18, ratio, ratio > 1.3) for ratio in (1.29, 1.31)),
        (22, 2, False),
    ],
)
def test_base_rates_higher_at_10_to_14_than_at_1_to_4(count, ratio, warns):
    """17 and 21 rates are what an undivided 0-4 gives to 80+ and 100+; 22 cannot be that."""
    rates = [*MX[:3], ratio * MX[1], *MX[4:count]]
    found = report(TOTALS | {"tgf": 2} | for_both("mx_{}", rates))
    assert bool(said("sin dividir", found.warnings)) == warns


@pytest.mark.parametrize(
    ("keys", "remarks"),
    [
        (TOTALS | LEVELS, {"Sin tabla base", "ambos sexos"}),
        (TOTALS | for_both("mx_{}", MX), set()),
        (for_both("{}_por_edad", [9] * 17) | RATIOS, set()),
        (for_both("{}_por_edad", [9] * 17) | for_both("mx_{}", MX), {"hasta 100 y más"}),
    ],
)
def test_what_was_assumed_for_want_of_data_is_remarked(keys, remarks):
    found = report({"tgf": 2} | keys).remarks
    assert len(found) == len(remarks) and all(said(words, found) for words in remarks)


@pytest.mark.parametrize(("groups", "named", "rest"), [(6, 6, ""), (7, 5, "otros 2")])
def test_a_remark_counts_the_groups_that_it_does_not_name(groups, named, rest):
    remark = said("Sin tabla base", report(*[TOTALS | LEVELS] * groups).remarks)
    assert [f"G{n}" in remark for n in range(7)] == [n < named for n in range(7)]
    assert f"{rest}:" in remark and ("otros" in remark) == bool(rest)


def test_the_older_tables_are_judged_at_each_groups_highest_e0():
    low, rising = (TOTALS | NUPTIALITY | {"esperanza_vida": e0} for e0 in (60, path(60, 82)))
    found = report(low, rising, metodo="estandar")
    rates = [table for table in found.tables if table.key == "tasas"][-1]
    warning = said("nivel 21", found.warnings)
    assert f"{np.max(rates.columns[-1].values):.1f} en «G1»" in warning
    assert "control_natal" not in warning and found.advice == {"metodo": "actual"}
    remark = said("extrapoladas", found.remarks)
    assert "G1" in remark and "G0" not in remark
    assert not report(low, metodo="estandar").advice


@pytest.mark.parametrize(("q0", "warns"), [(0.1, False), (0.02, True)])
def test_leaving_the_1985_method_changes_what_birth_control_means(q0, warns):
    found = report(TOTALS | NUPTIALITY | {"mortalidad_infantil": q0}, metodo="1985")
    assert bool(said("control_natal", found.warnings)) == warns


@pytest.mark.parametrize(
    ("method", "keys", "notes"),
    [
        ("actual", {"esperanza_vida": 60}, set()),
        ("actual", RATIOS, {"cierran en 80"}),
        ("actual", {"esperanza_vida": 60, "migracion_neta": 5}, {"La mitad", "Rogers"}),
        ("actual", {"esperanza_vida": 60, "migracion_mujeres": [1] * 17}, {"La mitad"}),
        ("estandar", {"esperanza_vida": 60, "migracion_neta": 5}, set()),
        ("1985", RATIOS, {"estacionaria"}),
    ],
)
def test_the_conventions_are_those_that_the_run_used(method, keys, notes):
    closed = TOTALS | NUPTIALITY | {"mortalidad_infantil": 0.1}
    found = report(TOTALS | NUPTIALITY | keys, closed, metodo=method).conventions
    every = ("cierran en 80", "La mitad", "Rogers", "estacionaria")
    assert {words for words in every if said(words, found)} == notes
