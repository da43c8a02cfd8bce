"""Groups tied to the nation: `control` and `[convergencia]`."""

import numpy as np
import pytest

from routines.core.area_tables import population_of
from routines.core.messages import code_of
from routines.core.problems import InputError
from routines.core.validation import validate
from routines.projections.projection import ROUTINE, Input
from tests.routines.projections.group_parts import BASES, LEVELS, NUPTIALITY, RATES, SEXES, for_both

YEARS = (2020, 2025, 2030)
EVEN = for_both("{}_por_edad", [1000] * 17)
RATIOS = for_both("relaciones_{}", [0.9] * 16 + [0.5])
NATION = {
    "anio": 2040,
    "tgf": {"anios": [2020, 2030], "valores": [2, 1.6]},
    "esperanza_vida_hombres": {"anios": [2020, 2030], "valores": [70, 74]},
    "esperanza_vida_mujeres": 80,
}


def project(*groups, **keys):
    named = [{"nombre": f"G{n}", **group} for n, group in enumerate(groups)]
    document = {"metodo": "actual", "anio_inicial": 2020, "anio_final": 2030, "grupos": named}
    data = validate(Input, document | keys)
    runs = ROUTINE.compute(data)
    return runs, ROUTINE.report(data, runs)


def column(report, table, key, **scope):
    found = next(t for t in report.tables if t.key == table and scope.items() <= t.scope.items())
    return np.array(next(c.values for c in found.columns if c.key == key))


def control_of(counts, years=YEARS):
    return population_of({year: {"": cells} for year, cells in zip(years, counts, strict=False)})


def refusal_of(*groups, **keys):
    with pytest.raises(InputError) as caught:
        project(*groups, **keys)
    return caught.value.problems[0]


def codes(messages):
    return list(map(code_of, messages))


@pytest.mark.parametrize("seed", range(12))
def test_groups_add_up_to_the_control_in_every_cell(seed):
    random = np.random.default_rng(seed)
    method, cells = ("estandar", "actual")[seed % 2], int(random.choice([14, 17, 19, 21]))
    groups = [
        {f"{sex}_por_edad": random.uniform(500, 9000, 17).tolist() for sex in SEXES}
        | {"tasas_fecundidad": RATES, "esperanza_vida": random.uniform(50, 70)}
        | {"migracion_neta": random.uniform(-2000, 2000)}
        for _ in range(random.integers(2, 6))
    ]
    nation = random.uniform(1000, 40000, (3, 2, cells))
    runs, report = project(
        *groups,
        metodo=method,
        control=control_of(nation),
        movimientos=[{"origen": "G0", "destino": "G1", "tasa": 0.1}],
        escenarios=[{"nombre": "Otro", "grupos": [{"nombre": "G0", "esperanza_vida": 45}]}],
    )
    assert len(runs) == 2
    for run in runs:
        assert run.population.min() >= 0
        last, summed = min(cells, run.population.shape[-1]) - 1, run.population.sum(axis=1)
        assert summed[..., :last] == pytest.approx(nation[..., :last], rel=1e-12)
        assert summed[..., last:].sum(axis=-1) == pytest.approx(nation[..., last:].sum(axis=-1))
        assert (run.factors[..., last:] == run.factors[..., last : last + 1]).all()
        scope = {"escenario": run.name, "grupo": "G1"}
        signs = {"nacimientos": 1, "defunciones": -1, "entradas": 1, "salidas": -1}
        signs |= {"migracion_neta": 1, "ajuste": 1}
        change = sum(s * column(report, "componentes", key, **scope) for key, s in signs.items())
        assert np.diff(column(report, "totales", "poblacion", **scope)) == pytest.approx(change)


def test_each_step_starts_from_the_scaled_groups():
    nation = np.full((3, 2, 17), 2000.0) * np.array([1.5, 1, 1])[:, None, None]
    group = EVEN | RATIOS | {"tgf": 2}
    _, report = project(group, group, control=control_of(nation))
    # 3,000 people leave 2,700 five years on, and 2,000 leave 1,800.
    assert column(report, "control", "mujeres")[5::17] == pytest.approx([1.5, 20 / 27, 20 / 18])


def test_yearly_results_pass_through_the_controlled_dates():
    nation = np.full((3, 2, 17), 2100.0)
    _, report = project(EVEN | LEVELS, EVEN | LEVELS, control=control_of(nation), anual=True)
    assert column(report, "totales_anuales", "poblacion")[::5] == pytest.approx([34 * 2100] * 3)


def test_without_a_control_nothing_is_added_to_the_exports():
    _, report = project(EVEN | LEVELS)
    assert not {"control", "ajuste"} & {x.key for t in report.tables for x in (t, *t.columns)}


@pytest.mark.parametrize(
    ("age", "factor", "warns"),
    [(75, 1.09, False), (75, 1.11, True), (0, 0.91, False), (0, 0.89, True), (80, 2, False)],
)
def test_a_factor_far_from_one_is_warned_of_under_80(age, factor, warns):
    nation = project(EVEN | LEVELS)[0][0].population[:, 0].copy()
    nation[-1, 1, age // 5] *= factor
    _, report = project(EVEN | LEVELS, control=control_of(nation))
    assert codes(report.warnings) == ["factor-de-control"] * warns
    assert all(f"{factor:.3f} en 2030, en mujeres de {age}-" in text for text in report.warnings)


def test_a_control_that_cannot_be_met_is_refused():
    nation = np.full((3, 2, 17), 1000.0)
    assert "de 2030;" in refusal_of(EVEN | LEVELS, control=control_of(nation[:2])).message
    assert "nadie en 2020" in refusal_of(EVEN | LEVELS, control=control_of(0 * nation)).message
    childless = refusal_of(EVEN | LEVELS | {"tgf": 0}, control=control_of(nation))
    assert "en 2025 la tabla tiene 1000 hombres de 0-4" in childless.message


def test_a_cell_that_is_empty_on_both_sides_stays_empty():
    nation = np.full((2, 2, 17), 1000.0)
    nation[1, :, 0] = 0
    runs, _ = project(EVEN | LEVELS | {"tgf": 0}, control=control_of(nation), anio_final=2025)
    assert runs[0].factors[1, :, 0].tolist() == [1, 1]


@pytest.mark.parametrize(
    ("year", "tfr", "male"),
    [
        (2040, [1.9 * 1.4375, 1.7 * 1.3125], [71 - 3.5, 73 - 2.5]),
        (2025, [1.9 * 1.25, 1.7], [71 - 2, 73]),
    ],
)
def test_fertility_converges_by_ratio_and_e0_by_difference(year, tfr, male):
    group = EVEN | {"tgf": 3, "esperanza_vida_hombres": 66, "esperanza_vida_mujeres": 80}
    _, report = project(group, convergencia=NATION | {"anio": year})
    assert column(report, "tasas", "tgf") == pytest.approx(tfr)
    assert column(report, "tasas", "e0_hombres") == pytest.approx(male, abs=0.005)
    assert not report.warnings


@pytest.mark.parametrize("keys", [{}, BASES | {"edad_media_fecundidad": 29}])
def test_a_group_with_no_level_takes_the_nations(keys):
    _, report = project(EVEN | keys, convergencia=NATION)
    assert column(report, "tasas", "tgf") == pytest.approx([1.9, 1.7])
    assert column(report, "tasas", "e0_hombres") == pytest.approx([71, 73], abs=0.005)
    assert codes(report.remarks).count("como-el-pais") == 3


@pytest.mark.parametrize(
    "keys",
    [
        RATIOS | {"tasas_fecundidad": RATES},
        NUPTIALITY | {"mortalidad_infantil": 0.05},
        {"tgf": {"anios": [2020, 2030], "valores": [4, 3]}, "esperanza_vida": 60},
    ],
)
def test_a_group_keeps_its_own_path_or_rates(keys):
    runs, report = project(EVEN | keys, convergencia=NATION)
    assert (runs[0].population == project(EVEN | keys)[0][0].population).all()
    assert codes(report.remarks).count("no-converge") == 3
    assert codes(report.warnings) == ["e0-conjunta-no-converge"] * ("esperanza_vida" in keys)


def test_a_scenario_moves_the_nations_path_through_an_indicator():
    nation = NATION | {"tgf": {"constante": 3, "coeficientes": {"escuela": -0.1}}}
    scenarios = [{"nombre": "Más", "indicadores": {"escuela": 15}}]
    _, report = project(EVEN, convergencia=nation, indicadores={"escuela": 5}, escenarios=scenarios)
    found = [column(report, "tasas", "tgf", escenario=name)[0] for name in ("Base", "Más")]
    assert found == pytest.approx([2.5, 1.5])


@pytest.mark.parametrize(
    ("nation", "method", "code"),
    [
        (NATION | {"anio": 2020}, "actual", "convergencia-temprana"),
        (NATION, "estandar", "pide-metodo-actual"),
        ({"anio": 2060}, "actual", "falta-dato"),
        (NATION | {"tgf": 0}, "actual", "tgf-nacional-nula"),
        (NATION | {"esperanza_vida_mujeres": 800}, "actual", "fuera-del-metodo"),
        (NATION | {"tgf": {"constante": 2, "coeficientes": {"x": 1}}}, "actual", "indicador-desconocido"),
    ],
)  # fmt: skip
def test_a_convergence_that_cannot_run_is_refused(nation, method, code):
    fault = refusal_of(EVEN | LEVELS, convergencia=nation, metodo=method)
    assert (fault.path[0], code_of(fault.message)) == ("convergencia", code)


@pytest.mark.parametrize(
    ("keys", "warns"),
    [
        ({"migracion_neta": -200}, True),
        ({"migracion_neta": 200}, True),
        ({"migracion_neta": -100}, False),
        ({"migracion_neta": -2000, "patron_migracion": "residentes"}, False),
        (for_both("migracion_{}", [-50] * 16 + [0]), False),
    ],
)
def test_the_labour_pattern_is_warned_of_on_a_sizeable_net_total(keys, warns):
    _, report = project(EVEN | LEVELS | keys)
    assert codes(report.warnings) == ["patron-laboral-en-saldo"] * warns


def test_the_listing_opens_with_a_page_of_summary_and_the_charts_with_the_totals():
    small = for_both("{}_por_edad", [10] * 17) | LEVELS
    runs, report = project(small, *[EVEN | LEVELS] * 12)
    by_date, by_group, following = report.tables[:3]
    assert (by_date.use, by_group.use, following.page_heading) == ("listing", "listing", ())
    assert column(report, by_date.key, "porcentaje_65_mas")[0] == pytest.approx(100 * 4 / 17)
    assert column(report, by_group.key, "grupo").tolist() == [f"G{n}" for n in range(1, 13)]
    growth = column(report, by_group.key, "crecimiento")[0]
    assert 34000 * np.exp(growth / 100) == pytest.approx(runs[0].population[-1, 1].sum())
    assert report.charts()[0].series[0].y[0] == pytest.approx(12 * 34000 + 340)
