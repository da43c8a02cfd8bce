"""Completeness with two censuses, against outside results and constructed populations."""

import numpy as np
import pytest
from pytest import approx

from routines.models.intercensal_balance import Censuses, extinct_generations, growth_balance
from routines.mortality.two_censuses import ROUTINE
from tests.support import column, compute, example, outcome, refusal, worked

BALANCE, EXTINCT, COMBINED = range(3)
EXAMPLE = "CENSOS.DCD"


def of_worked(given, method, **options):
    data = {
        "edad": given["ages"],
        "poblacion_1": given["census1"],
        "poblacion_2": given["census2"],
        "defunciones": given["deaths_per_year"],
        "migracion": given.get("net_migrants_per_year"),
    }
    return compute(
        {
            "rutina": "dos-censos",
            "sexo": {"female": "mujeres", "male": "hombres"}[given["sex"]],
            "anio_1": 2000,
            "anio_2": 2000 + given["years"],
            "ajuste_edades": given.get(f"{method}_ages"),
            "esperanza_abierta": given.get(f"{method}_e_open"),
            "datos": data,
            **options,
        }
    )


def completeness(result):
    return column(result, "resumen", "cobertura") / 100


def figures(given):
    """Under the names that the worked examples use."""
    runs = [of_worked(given, method) for method in ("ggb", "seg", "combined")]
    line = runs[BALANCE].table("ajuste")[0]
    found = {
        "slope": line["pendiente"],
        "intercept": line["intercepto"],
        "k1_over_k2": line["k1_k2"],
        "completeness_vs_better_census": line["cobertura_mejor_censo"] / 100,
        "seg_c_5_to_75": column(runs[EXTINCT], "puntos", "c_extintas") / 100,
        "combined_c_5_to_75": column(runs[COMBINED], "puntos", "c_combinado") / 100,
    }
    for row, method in enumerate(("ggb", "seg", "combined")):
        found[f"{method}_completeness"] = completeness(runs[row])[row]
        found[f"q45_15_{method}"] = column(runs[row], "resumen", "q45_15")[row]
    return found


def check(case, found, keys):
    for key in keys:
        assert found[key] == approx(case["expected"][key], abs=case["tolerance"][key], rel=0), key


def test_the_mozambique_workbook():
    case = worked("death_distribution")
    check(case, figures(case["inputs"]), case["expected"])


def test_ihmes_south_africa_with_migration():
    case = worked("death_distribution_migration")
    given, found = case["inputs"], figures(case["inputs"])
    # Its combined method takes k1/k2 from other ages than its mean; a data file has one range.
    keys = ("census1", "census2", "deaths_per_year", "net_migrants_per_year")
    censuses = Censuses(*(np.array(given[key]) for key in keys), given["years"])
    coverage = growth_balance(censuses, given["ggb_ages"]).relative_coverage
    found["combined_completeness"] = extinct_generations(
        censuses.with_equal_coverage(coverage), given["combined_ages"], given["combined_e_open"]
    ).completeness
    check(case, found, case["expected"])


def test_a_known_truth_with_the_open_expectancy_found_by_iteration():
    case = worked("death_distribution_known_truth")
    result = of_worked(case["inputs"], "usual", modelo="latinoamericano")
    found = {
        "k1_over_k2": result.table("ajuste")[0]["k1_k2"],
        "ggb_completeness": completeness(result)[BALANCE],
        "combined_completeness": completeness(result)[COMBINED],
    }
    check(case, found, case["expected"])
    assert any("discrepan" in warning for warning in result.warnings)


def test_south_africa_depends_on_the_ages_and_says_so():
    result = of_worked(worked("death_distribution_migration")["inputs"], "usual")
    assert column(result, "tramos", "edad_inicial").tolist() == [5, 15, 30, 40]
    assert any("depende de las edades" in warning for warning in result.warnings)


@pytest.mark.parametrize("seed", range(5))
def test_lost_deaths_and_a_worse_census_move_the_results_by_their_own_size(seed):
    registered, counted = np.random.default_rng(seed).uniform([0.3, 0.9], [1, 1.1])
    document = example(EXAMPLE)
    before, data = compute(document), document["datos"]
    data["defunciones"] = [registered * deaths for deaths in data["defunciones"]]
    assert completeness(compute(document)) == approx(registered * completeness(before), rel=1e-5)
    data["poblacion_1"] = [counted * people for people in data["poblacion_1"]]
    after = compute(document)
    ratio = after.table("ajuste")[0]["k1_k2"] / before.table("ajuste")[0]["k1_k2"]
    assert ratio == approx(counted)
    kept = [BALANCE, COMBINED]
    assert column(after, "resumen", "q45_15")[kept] == approx(
        column(before, "resumen", "q45_15")[kept], rel=1e-5
    )


def test_single_years_and_several_years_of_deaths_give_the_same():
    document = example(EXAMPLE)
    expected = completeness(compute(document))
    data = {
        key: [*np.repeat(np.array(values[:-1]) / 5, 5), values[-1]]
        for key, values in document["datos"].items()
    }
    data |= {"edad": list(range(81)), "defunciones": [5 * d for d in data["defunciones"]]}
    assert any("anios_defunciones" in w for w in compute(document | {"datos": data}).warnings)
    result = compute(document | {"datos": data, "anios_defunciones": 5})
    assert completeness(result) == approx(expected)


def test_each_method_starts_a_life_table_with_its_corrected_rates():
    run = outcome(example(EXAMPLE))
    result = compute(example(EXAMPLE))

    starts = ROUTINE.chains[0].starts(run.data, run.result).values()
    for start, key in zip(starts, ("balance", "extintas", "combinado"), strict=True):
        table = compute(start | {"rutina": "tabla-mortalidad"})
        assert start["metodo"] == "actual"
        assert column(table, "tabla_mortalidad", "mx")[-14:] == approx(
            column(result, "tasas", f"mx_{key}")[-14:]
        )
    assert [(d.unit, d.dates) for d in run.report.dated()] == [("45q15", [2018])] * 3


def test_points_that_make_no_line_give_no_figure():
    result = compute(example(EXAMPLE, datos__defunciones=[1000] + [0] * 16))
    assert [row["cobertura"] for row in result.table("resumen")] == [None] * 3
    assert "No hay cobertura" in result.warnings[0] and "nan" not in result.listing().split()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"anio_2": 2010}, "posterior al primero"),
        ({"ajuste_edades": [30, 45]}, "de 30 a 45 no sirve"),
        ({"ajuste_edades": [30, 80]}, "entre 5 y 75"),
        ({"metodo": "1985"}, "no admite dos censos"),
        ({"datos__poblacion_2__4": 0}, "necesita población"),
    ],
)
def test_refusals(change, words):
    assert words in refusal(example(EXAMPLE, **change))
