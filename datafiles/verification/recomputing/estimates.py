"""The worked examples of the indirect estimates, and of smoothing."""

import numpy as np

from datafiles.running import Outcome
from datafiles.verification.recomputing.found import (
    SEXES,
    Answers,
    Found,
    Recipe,
    Run,
    column,
    figures,
)
from routines.core.problems import Document
from routines.models.el_badry import HIGHEST_PARITY
from routines.models.equivalents import adult_equivalent
from routines.models.intercensal_balance import Censuses, extinct_generations, growth_balance

_METHODS = ("ggb", "seg", "combined")


def _children(given: Document, run: Run) -> Answers:
    ages = given["ages"]
    data = {"edad": ages, "mujeres": [1] * len(ages)}
    data |= {"nacidos_vivos": given["mean_born"], "sobrevivientes": given["mean_surviving"]}
    options = {"anio": given["date"], "edad_media_madres": given["mean_age"]}
    outcome = run("mortalidad-infantil", data, modelo="latinoamericano", **options)
    return {
        "q1": Found("Mortalidad infantil", column(outcome, "estimaciones", "q1"), ages),
        "date": Found("Fecha", column(outcome, "estimaciones", "anio"), ages),
    }


def _orphans(given: Document, key: str) -> Document:
    alive = 1e6 * np.array(given[key])
    counts = {"no_huerfanos": alive.tolist(), "huerfanos": (1e6 - alive).tolist()}
    return {"edad": given["respondent_ages"], **counts}


def _mothers(given: Document, run: Run) -> Answers:
    """The example has its own standard, which no data file can give."""
    options = {"anio": given["date"], "edad_media_madres": given["mean_age"]}
    outcome = run(
        "orfandad-materna", _orphans(given, "mother_alive"), estimador="timaeus", **options
    )
    p, n, dates = (column(outcome, "estimaciones", key) for key in ("sobrevivencia", "n", "anio"))
    standard = np.array(given["standard_ages"]), np.array(given["standard_l"])
    ages = given["respondent_ages"]
    return {
        "q45_15": Found("45q15", adult_equivalent(standard, p, 25, 25 + n), ages),
        "date": Found("Fecha", dates, ages),
    }


def _fathers(given: Document, run: Run) -> Answers:
    options = {"anio": given["date"], "edad_media_padres": given["mean_age"]}
    data = _orphans(given, "father_alive")
    outcome = run("orfandad-paterna", data, modelo="latinoamericano", **options)
    p, dates = (column(outcome, "estimaciones", key)[1:-1] for key in ("sobrevivencia", "anio"))
    return {
        "survival": Found("Sobrevivencia, según n", p, given["n"]),
        "date": Found("Fecha, según n", dates, given["n"]),
    }


def _two_censuses(given: Document, run: Run, method: str) -> Outcome:
    data = {"edad": given["ages"], "defunciones": given["deaths_per_year"]}
    data |= {"poblacion_1": given["census1"], "poblacion_2": given["census2"]}
    if "net_migrants_per_year" in given:
        data["migracion"] = given["net_migrants_per_year"]
    return run(
        "dos-censos",
        data,
        sexo=SEXES[given["sex"]],
        anio_1=2000,
        anio_2=2000 + given["years"],
        ajuste_edades=given[f"{method}_ages"],
        esperanza_abierta=given.get(f"{method}_e_open"),
    )


def _balance(line: Document, extinct: Outcome) -> Answers:
    completeness = column(extinct, "resumen", "cobertura")[1] / 100
    return {
        "slope": Found("Pendiente", line["pendiente"]),
        "intercept": Found("Intercepto", line["intercepto"]),
        "seg_completeness": Found("Cobertura, generaciones extintas", completeness),
    }


def _mozambique(given: Document, run: Run) -> Answers:
    runs = balance, extinct, combined = [_two_censuses(given, run, name) for name in _METHODS]
    line, ages = figures(balance, "ajuste"), range(5, 76, 5)
    found = _balance(line, extinct) | {
        "k1_over_k2": Found("k1/k2", line["k1_k2"]),
        "combined_completeness": Found(
            "Cobertura, combinado", column(combined, "resumen", "cobertura")[2] / 100
        ),
        "seg_c_5_to_75": Found(
            "c(x), generaciones extintas", column(extinct, "puntos", "c_extintas") / 100, ages
        ),
        "combined_c_5_to_75": Found(
            "c(x), combinado", column(combined, "puntos", "c_combinado") / 100, ages
        ),
    }
    for row, name in enumerate(("equilibrio", "generaciones extintas", "combinado")):
        adult = column(runs[row], "resumen", "q45_15")[row]
        found[f"q45_15_{_METHODS[row]}"] = Found(f"45q15, {name}", adult)
    return found


def _south_africa(given: Document, run: Run) -> Answers:
    line = figures(_two_censuses(given, run, "ggb"), "ajuste")
    # Its combined method takes k1/k2 from other ages than its mean; a data file has one range.
    keys = ("census1", "census2", "deaths_per_year", "net_migrants_per_year")
    first, second, deaths, migrants = (np.array(given[key]) for key in keys)
    censuses = Censuses(first, second, deaths, migrants, given["years"])
    coverage = growth_balance(censuses, given["ggb_ages"]).relative_coverage
    combined = extinct_generations(
        censuses.with_equal_coverage(coverage), given["combined_ages"], given["combined_e_open"]
    )
    return _balance(line, _two_censuses(given, run, "seg")) | {
        "completeness_vs_better_census": Found(
            "Cobertura respecto del mejor censo", line["cobertura_mejor_censo"] / 100
        ),
        "combined_completeness": Found("Cobertura, combinado", combined.completeness),
    }


def _gompertz(cases: Document, run: Run) -> Answers:
    given = cases["same_points"]
    data = {"edad": given["age"], "tasas": given["rates"], "paridez": given["parities"]}
    outcome = run("gompertz", data, puntos_f=given["F_points"], puntos_p=given["P_points"])
    fit, rates = figures(outcome, "estimaciones"), column(outcome, "estimaciones", "tasa_corregida")
    return {
        "alpha": Found("Alfa", fit["alfa"]),
        "beta": Found("Beta", fit["beta"]),
        "tfr": Found("Tasa global de fecundidad", fit["tgf"]),
        "rates_10_to_45": Found("Tasas corregidas", rates, range(10, 50, 5)),
    }


def _el_badry(given: Document, run: Run) -> Answers:
    ages, counts = given["age"], np.array(given["women_by_parity_0_to_30"]).T
    parities, women = np.arange(counts.shape[1]), counts.sum(axis=1) + given["unknown"]
    credible = counts * np.array([parities <= HIGHEST_PARITY[age] for age in ages])
    columns = {
        "mujeres": women,
        "hijos_tenidos": credible @ parities,
        "nacimientos": women // 10,  # The example has none, and the correction uses none.
        "sin_hijos": counts[:, 0],
        "paridez_ignorada": women - credible.sum(axis=1),
    }
    data = {"edad": ages} | {key: values.tolist() for key, values in columns.items()}
    outcome = run("pf", data, metodo="actual")
    return {
        "childless": Found("Mujeres sin hijos", column(outcome, "el_badry", "sin_hijos"), ages),
        "unknown": Found("Paridez ignorada", column(outcome, "el_badry", "paridez_ignorada"), ages),
    }


def _reverse_survival(given: Document, run: Run) -> Answers:
    girls, *women = given["women_10_to_60"]
    q5, q45_15 = given["q5_recent_first"], given["q45_15_women_recent_first"]
    # The source has no girls under 10, adult men or open group; the method uses none.
    data = {
        "edad": [*range(15), *range(15, 70, 5)],
        "ambos": [*given["children_0_to_14"], *women, 0],
        "mujeres": [*[0] * 10, *[girls / 5] * 5, *women, 0],
    }
    outcome = run(
        "retroproyeccion",
        data,
        anio=given["census_date"],
        q5=q5[0],
        q5_anteriores=q5[1:],
        q45_15=q45_15[0],
        q45_15_anteriores=q45_15[1:],
        patron={
            "edad": list(range(10, 50, 5)),
            "reciente": given["fertility_pattern_recent_10_to_45"],
            "anterior": given["fertility_pattern_early_10_to_45"],
        },
        estandar_ninos={"edad": list(range(16)), "lx": given["standard_lx_both_sexes_0_to_15"]},
        estandar_mujeres={
            "edad": list(range(10, 70, 5)),
            "lx": given["standard_lx_women_10_to_65"],
        },
    )
    years = [f"{given['census_date'] - age - 0.5:.2f}" for age in range(15)]
    return {
        "births": Found("Nacimientos", column(outcome, "anual", "nacimientos"), years),
        "tfr": Found("Tasa global de fecundidad", column(outcome, "anual", "tgf"), years),
    }


def _smoothing(given: Document, run: Run) -> Answers:
    outcome = run("suavizado", {"edad": given["age"], "hombres": given["population"]})
    return {
        theirs: Found(name, column(outcome, "grupos", ours), given["age"])
        for theirs, ours, name in (
            ("carrier_farrag", "carrier_farrag", "Carrier-Farrag"),
            ("karup_king_newton", "karup_king_newton", "Karup-King-Newton"),
            ("arriaga", "arriaga", "Arriaga"),
            ("united_nations", "onu", "Naciones Unidas"),
            ("strong", "fuerte", "Suavizado fuerte"),
        )
    }


def _splitting(given: Document, run: Run) -> Answers:
    data, found = {"edad": given["age"], "hombres": given["population"]}, {}
    for theirs, ours, name in (
        ("monotone", "monotono", "Curva monótona"),
        ("sprague", "sprague", "Sprague"),
        ("beers_ordinary", "beers", "Beers"),
    ):
        outcome = run("suavizado", data, suavizar="ninguno", desagregar=ours)
        singles = column(outcome, "edades_simples", "sin_suavizar")
        found[theirs] = Found(name, singles, range(len(singles)))
    return found


RECIPES: dict[str, Recipe] = {
    "palloni_heligman": _children,
    "orphanhood_mothers": _mothers,
    "orphanhood_fathers": _fathers,
    "death_distribution": _mozambique,
    "death_distribution_migration": _south_africa,
    "gompertz_malawi": _gompertz,
    "el_badry_kenya": _el_badry,
    "reverse_survival_cambodia": _reverse_survival,
    "smoothing_pas": _smoothing,
    "splitting_pas": _splitting,
}
