"""The worked examples of years lived healthy or single, and of their inequality."""

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run, column, figures
from routines.core.problems import Document


def _sullivan(given: Document, run: Run) -> Answers:
    outcome, old = run("vida-saludable", given), given["edad"].index(65)
    healthy = column(outcome, "sullivan", "ex_saludable")
    percents = column(outcome, "sullivan", "porcentaje_saludable")
    return {
        "e0": Found("e(0)", column(outcome, "sullivan", "ex")[0]),
        "healthy_0": Found("e(0) saludable", healthy[0]),
        "se_0": Found("Su error estándar", column(outcome, "sullivan", "ex_saludable_ee")[0]),
        "healthy_65": Found("e(65) saludable", healthy[old]),
        "percent_65": Found("Porcentaje saludable a los 65", percents[old]),
    }


def _smam(given: Document, run: Run) -> Answers:
    return {"smam": Found("SMAM", figures(run("nupcialidad", given), "resumen")["smam"])}


def _inequality(given: Document, run: Run) -> Answers:
    found = figures(run("tabla-mortalidad", given, metodo="actual", sexo="mujeres"), "desigualdad")
    names = {"e_daga": "e-daga", "entropia": "Entropía", "gini": "Gini", "desviacion": "Desviación"}
    return {key: Found(name, found[key]) for key, name in names.items()}


RECIPES: dict[str, Recipe] = {
    "sullivan": _sullivan,
    "smam": _smam,
    "lifespan_inequality": _inequality,
}
