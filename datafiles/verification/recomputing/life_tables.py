"""The worked examples of life tables and their models."""

import numpy as np

from datafiles.verification.recomputing.found import SEXES, Answers, Found, Recipe, Run, column
from routines.core.problems import Document
from routines.models import kannisto, log_quadratic, topals
from routines.models.expectancy import arriaga, standard_errors
from routines.models.life_tables import LifeTable, survivors_from
from routines.models.model_tables import by_index
from routines.models.single_years import early_survivors, expand

_FAMILIES = {"latin_american": "latinoamericano", "west": "oeste", "general": "general"}
_INDICES = {"5q0": "q5", "1q0": "q1", "e0": "e0"}


def _from_rates(given: Document, run: Run) -> LifeTable:
    rates = {"edad": given.get("ages", list(range(len(given["m"])))), "mx": given["m"]}
    rule = given["a0_rule"].replace("_", "-")
    table: LifeTable = (
        run("tabla-mortalidad", rates, sexo=SEXES[given["sex"]], a0=rule).result[0].table
    )
    return table


def _expectancies(given: Document, run: Run) -> Answers:
    table = _from_rates(given, run)
    return {"e": Found("Esperanza de vida", table.years_left / table.survivors, table.ages)}


def _wpp(given: Document, run: Run) -> Answers:
    table = _from_rates(given, run)
    born, at_one = table.survivors[:2]
    return {
        "a0": Found("Factor a0", (table.years_lived[0] - at_one) / (born - at_one)),
        "e0": Found("Esperanza de vida al nacer", table.e0),
        "l": Found("Sobrevivientes", table.survivors, table.ages),
    }


def _kannisto(given: Document, run: Run) -> Answers:
    ages, new = [*given["ages"], 100], given["new_ages"]
    # The closure replaces the open group's rate, so any will do.
    rates = {"edad": ages, "mx": [*given["m"], 9]}
    table = (
        run("tabla-mortalidad", rates, sexo=SEXES[given["sex"]], cierre="kannisto").result[0].table
    )
    return {
        "new_m": Found(
            "Tasas extrapoladas", kannisto.extend(ages, given["m"])[1][-len(new) :], new
        ),
        "e0": Found("Esperanza de vida al nacer", table.e0),
    }


def _chiang(given: Document, _: Run) -> Answers:
    """The example has its own a(x), which no data file can give: only the errors are ours."""
    m = np.array(given["deaths"]) / given["exposure"]
    n, a = np.diff(given["ages"]), np.array(given["a_closed_groups"])
    q = np.append(n * m[:-1] / (1 + (n - a) * m[:-1]), 1)
    alive = survivors_from(q[:-1])
    errors = standard_errors(LifeTable(given["ages"], q, alive, alive * q / m), given["deaths"])
    return {"se": Found("Error estándar de la esperanza de vida", errors, given["ages"])}


def _of_survivors(ages: list[int], survivors: list[float], lived: list[float]) -> LifeTable:
    alive = np.array(survivors)
    return LifeTable(ages, np.append(1 - alive[1:] / alive[:-1], 1), alive, np.array(lived))


def _arriaga(given: Document, _: Run) -> Answers:
    parts = arriaga(*(_of_survivors(given["ages"], given[f"l{n}"], given[f"L{n}"]) for n in "12"))
    return {
        "contribution": Found("Aporte de cada edad", parts, given["ages"]),
        "total": Found("Diferencia de e0", parts.sum()),
    }


def _single_years(given: Document, _: Run) -> Answers:
    table = _of_survivors(given["ages"], given["l"], given["l"])
    single = expand(table, "mujeres")[0]
    return {
        "l_0_to_5": Found("Sobrevivientes hasta los 5 años", early_survivors(table), range(6)),
        "l_un": Found("Sobrevivientes", single.survivors, single.ages),
    }


def _topals(given: Document, _: Run) -> Answers:
    counts = (np.array(given[key]) for key in ("exposure", "deaths", "standard_log_m"))
    fit = topals.fit(topals.group_means(given["group_bounds"]), *counts)
    return {
        "alpha": Found("Alfa en cada nudo", fit.alpha, range(1, len(fit.alpha) + 1)),
        "log_m": Found("Logaritmo de la tasa", fit.log_rates, range(100)),
        "se_log_m": Found("Error estándar del logaritmo", fit.log_rate_errors, range(100)),
    }


def _best_model(given: Document, run: Run) -> Answers:
    data = {"edad": [*given["ages"], given["ages"][-1] + 5], "qx": [*given["q"], 1]}
    outcome = run("tabla-modelo", data, sexo=SEXES[given["sex"]])
    best = column(outcome, "ajuste", "e0_mediana")[0]
    return {"median_e0_of_best": Found("e0 mediana del mejor modelo", best)}


def _match(given: Document, _: Run) -> Answers:
    rates, closed = [], len(given["ages"]) - 1
    for case in given["cases"]:
        family, index = _FAMILIES[case["family"]], _INDICES[case["index"]]
        table = by_index(family, SEXES[case["sex"]], index, case["value"])
        rates.append((table.survivors * table.q / table.years_lived)[:closed])
    return {"m": Found("Tasas de los grupos cerrados", rates, given["ages"][:closed])}


def _log_quadratic(given: Document, _: Run) -> Answers:
    fits = []
    for case in given["cases"]:
        sex, q5, adult = SEXES[case["sex"]], case["q5"], case["q45_15"]
        fits.append((sex, q5, log_quadratic.shape_for(sex, q5, adult) if adult else 0))
    cases = [f"Caso {number}" for number in range(1, len(fits) + 1)]
    return {
        "k": Found("Parámetro k", [fit[2] for fit in fits], cases),
        "e0": Found("Esperanza de vida", [log_quadratic.table(*fit).e0 for fit in fits], cases),
        "m": Found("Tasas", [log_quadratic.rates(*fit) for fit in fits], given["ages"]),
    }


RECIPES: dict[str, Recipe] = {
    "life_table_mortpak": _expectancies,
    "life_table_wpp": _wpp,
    "life_table_single": _expectancies,
    "abridged_to_single": _single_years,
    "kannisto": _kannisto,
    "chiang": _chiang,
    "arriaga": _arriaga,
    "topals": _topals,
    "model_compare": _best_model,
    "model_match": _match,
    "log_quadratic": _log_quadratic,
}
