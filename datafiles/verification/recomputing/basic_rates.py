"""Recipes for crude rates and for growth between censuses."""

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run, column, figures
from routines.core.problems import Document


def _poisson_limits(given: Document, run: Run) -> Answers:
    found = figures(run("tasas", None, **given), "resumen")
    names = {
        "mortalidad": "Tasa bruta de mortalidad",
        "mortalidad_infantil": "Mortalidad infantil",
    }
    rows = ["Tasa", "Límite inferior", "Límite superior"]
    return {
        key: Found(name, [found[key + end] for end in ("", "_inferior", "_superior")], rows)
        for key, name in names.items()
    }


def _doubling_times(given: Document, run: Run) -> Answers:
    times = column(run("crecimiento", given), "periodos", "duplicacion")
    return {"duplicacion": Found("Años para duplicarse", times, given["anio"][:-1])}


RECIPES: dict[str, Recipe] = {"poisson_limits": _poisson_limits, "doubling_times": _doubling_times}
