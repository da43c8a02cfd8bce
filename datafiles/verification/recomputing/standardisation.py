"""The worked examples of standardised rates."""

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run, figures
from routines.core.problems import Document

_NAMES = {
    "tasa_estandarizada": "Tasa estandarizada",
    "tasa_estandarizada_inferior": "Límite inferior",
    "tasa_estandarizada_superior": "Límite superior",
}


def _direct(given: Document, run: Run) -> Answers:
    found = figures(run("estandarizacion", given["datos"], **given["options"]), "directa")
    return {key: Found(name, found[key]) for key, name in _NAMES.items()}


RECIPES: dict[str, Recipe] = {"standardised_rate": _direct}
