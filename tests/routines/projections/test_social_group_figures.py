"""MORFE2's schedules and tables, worked out again from the 1985 listing and the models' formulas."""

import numpy as np
import pytest
from pytest import approx

from routines.models import stable
from routines.models.coefficients import coefficients
from routines.projections.social_groups import inputs
from tests.support import column, compute, outcome

GROUP = {
    "nombre": "A",
    "hombres": 900,
    "mujeres": 1100,
    "edad_inicio_union": 14,
    "proporcion_ultima_casadas": 0.85,
    "anios_mitad_casadas": 8,
    "mortalidad_infantil": 0.09,
}
NO_TOTALS = {"hombres": None, "mujeres": None}


def document(method, *groups):
    listed = [GROUP | {"nombre": f"G{n}"} | group for n, group in enumerate(groups)]
    listed = [{key: value for key, value in g.items() if value is not None} for g in listed]
    return {"rutina": "grupos-sociales", "metodo": method, "grupos": listed}


def listed_table(sex, survival):
    """q, L(0) and L(1-4) by lines 10025-10080 of the listing."""
    known, female, male = coefficients("morfe2_index").T
    index = np.interp(survival, known, female if sex == "mujeres" else male)
    q = []
    for _, a1, b1, a2, b2 in coefficients("morfe2_regressions", sex):
        straight, curved = a1 + b1 * index, 10 ** (a2 + b2 * index) / 10000
        if straight > curved:
            q.append((straight + curved) / 2)
        elif straight < 0 or index > (63 if sex == "mujeres" else 59):
            q.append(curved)
        else:
            q.append(straight)
    k0, k1 = {
        ("mujeres", True): (0.35, 1.361),
        ("hombres", True): (0.33, 1.352),
        ("mujeres", False): (0.05 + 3 * q[0], 1.524 - 1.625 * q[0]),
        ("hombres", False): (0.0425 + 2.875 * q[0], 1.653 - 3.013 * q[0]),
    }[sex, bool(q[0] >= 0.1)]
    l1, l5 = 1e5 * (1 - q[0]), 1e5 * (1 - q[0]) * (1 - q[1])
    return q, [k0 * 1e5 + (1 - k0) * l1, k1 * l1 + (4 - k1) * l5]


def test_the_1985_tables_follow_the_listing_on_every_branch():
    survivals = [0.62, 0.75, 0.86, 0.887, 0.905, 0.93, 0.955, 0.961, 0.966, 0.98]
    groups = [{"mortalidad_infantil": None, "sobrevivencia_1": p} for p in survivals]
    result = compute(document("1985", *groups))
    q, lived = (column(result, "sobrevivencia", key).reshape(-1, 18) for key in ("qx", "nLx"))
    expected = [listed_table(sex, p) for p in survivals for sex in ("mujeres", "hombres")]
    assert q[:, :17] == approx(np.array([own for own, _ in expected]), rel=1e-9)
    assert lived[:, :2] == approx(np.array([own for _, own in expected]), rel=1e-9)


def test_in_1985_those_who_control_have_no_births_and_all_marriages_are_in_by_51():
    result = compute(document("1985", {"anios_mitad_casadas": 20, "control_natal": 0.3}))
    married, users, others, natural, rates = (
        column(result, "nupcialidad", key)
        for key in ("casadas", "usuarias", "no_usuarias", "natural", "tasa")
    )
    assert married[-1] == approx(850)
    assert (users, others) == (approx(0.3 * married), approx(0.7 * married))
    assert rates == approx(natural * others / 1000)
    for key, single in (("casadas", married), ("usuarias", users), ("no_usuarias", others)):
        assert column(result, "fecundidad", key) == approx(single[2::5] / 1000)


@pytest.mark.parametrize(("entry", "half"), [(12.3, 1.5), (14, 8), (19.6, 25)])
def test_the_married_are_the_integral_of_coale_and_mcneils_density(entry, half):
    result = compute(
        document("estandar", {"edad_inicio_union": entry, "anios_mitad_casadas": half})
    )
    step = 0.001
    years = np.arange(step / 2, 400, step)
    density = np.exp(-0.174 * (years - 6.06) - np.exp(-0.2881 * (years - 6.06)))
    ages = np.arange(12.001, 52, 0.002)
    share = np.interp((ages - entry) * 10 / half, years + step / 2, density.cumsum(), left=0)
    expected = 850 * share.reshape(40, -1).mean(axis=1) / density.sum()
    assert column(result, "nupcialidad", "casadas") == approx(expected, abs=0.002)


@pytest.mark.parametrize("method", ["estandar", "actual"])
def test_a_total_fertility_scales_the_schedule_even_to_nothing(method):
    by_age = NO_TOTALS | dict.fromkeys(("hombres_por_edad", "mujeres_por_edad"), [10] * 17)
    few = {"proporcion_ultima_casadas": 0.05, "tgf": 0.3}
    nobody = {"proporcion_ultima_casadas": 0, "tgf": 0}
    groups = [by_age | group for group in ({"tgf": 1}, {"tgf": 0}, few, nobody)]
    assert column(compute(document(method, *groups)), "resumen", "tgf") == approx([1, 0, 0.3, 0])


@pytest.mark.parametrize("rate", [-0.52, -0.48, 0.013, 0.48, 0.52])
def test_lotkas_rate_is_found_within_fifty_percent_a_year(rate):
    daughters = np.zeros(8)
    daughters[3] = np.exp(27.5 * rate)
    assert stable.intrinsic_rate(daughters) == approx(
        rate if abs(rate) < 0.5 else np.nan, nan_ok=True
    )


@pytest.mark.parametrize(
    ("method", "count", "open_age"),
    [("estandar", 18, None), ("actual", 18, None), ("actual", 22, None), ("actual", 16, 70)],
)
def test_infants_given_apart_stay_apart(method, count, open_age):
    women = np.linspace(0.05, 0.01, count)  # Shares that add up to under one person.
    ages = {"hombres_por_edad": [0] * count, "mujeres_por_edad": list(women)}
    result = compute(document(method, NO_TOTALS | ages | {"edad_abierta": open_age}))
    found, men = column(result, "sobrevivencia", "poblacion").reshape(2, -1)
    assert found[: count - 1] == approx(women[:-1])
    assert found.sum() == approx(women.sum())
    assert not men.any()


@pytest.mark.parametrize("method", ["1985", "estandar", "actual"])
def test_the_side_by_side_tables_summary_and_charts_repeat_each_groups_own(method):
    run = outcome(document(method, {}, {"mortalidad_infantil": 0.15, "control_natal": 0.4}))

    def values(table, key, **scope):
        (found,) = (t for t in run.report.tables if t.key == table and t.scope == scope)
        return next(np.asarray(c.values) for c in found.columns if c.key == key)

    fertility, survivors = run.report.charts()
    for n, name in enumerate(("G0", "G1")):
        for sex in ("hombres", "mujeres"):
            people, ratios, lived, shares = (
                values("sobrevivencia", key, grupo=name, sexo=sex)
                for key in ("poblacion", "Px", "nLx", "estructura")
            )
            assert people == approx(GROUP[sex] * shares / 100)
            assert people.sum() == approx(GROUP[sex])
            assert (ratios[0], ratios[-1]) == approx((lived[:2].sum() / 5e5, 0))
            assert values(f"poblacion_{sex}", f"grupo_{name}") == approx(people)
            assert values(f"relaciones_{sex}", f"grupo_{name}") == approx(ratios)
            assert values("resumen", f"e0_{sex}")[n] == approx(lived.sum() / 1e5)
        q = values("sobrevivencia", "qx", grupo=name, sexo="mujeres")
        assert survivors.series[n].y == approx(1e5 * np.cumprod([1, *(1 - q[:-1])]))
        single = values("nupcialidad", "tasa", grupo=name)
        assert fertility.series[n].x == approx(range(12, 52))
        assert fertility.series[n].y == approx(single)
        assert values("tasas", f"grupo_{name}")[:8] == approx(
            values("fecundidad", "tasa", grupo=name)
        )
        assert values("resumen", "tgf")[n] == approx(single.sum())
    totals = {t.key: t.summaries[0].cells for t in run.report.tables if t.summaries}
    for sex in ("hombres", "mujeres"):
        assert totals[f"poblacion_{sex}"] == approx(
            {"grupo_G0": GROUP[sex], "grupo_G1": GROUP[sex]}
        )


def test_given_rates_are_listed_cumulated_and_drawn_at_the_middle_of_each_group():
    rates = [0.002, 0.06, 0.12, 0.11, 0.08, 0.04, 0.008, 0.002, 0.001]
    group = dict.fromkeys(("edad_inicio_union", "proporcion_ultima_casadas", "anios_mitad_casadas"))
    given = document("actual", group | {"tasas_fecundidad": rates})
    result = compute(given)
    assert column(result, "fecundidad", "edad") == approx(range(10, 55, 5))
    assert column(result, "fecundidad", "acumulada") == approx(5 * np.cumsum(rates))
    (line,) = outcome(given).report.charts()[0].series
    assert (line.x, line.y) == (approx(np.arange(12.5, 55, 5)), approx(rates))


def test_a_projection_starts_from_the_keys_that_were_given():
    given = document("estandar", {"control_natal": 0.4})
    assert inputs.starting_groups(outcome(given).data)["grupos"] == given["grupos"]
