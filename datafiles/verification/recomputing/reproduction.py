"""The worked examples of the stable population and of momentum."""

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run, figures
from routines.core.problems import Document

_FIGURES = {
    "nrr": ("tnr", "Tasa neta de reproducción"),
    "r": ("r", "Tasa intrínseca"),
    "birth_rate": ("natalidad_intrinseca", "Natalidad intrínseca"),
    "momentum": ("inercia", "Inercia"),
}


def _recipe(*keys: str) -> Recipe:
    def recompute(given: Document, run: Run) -> Answers:
        data = {"edad": given["age"], "mujeres": given["women"]}
        data |= {"tasas": given["daughters_rates"], "nlx": given["nLx"]}
        found = figures(run("reproduccion", data, solo_hijas=True, raiz=given["radix"]), "resumen")
        return {key: Found(_FIGURES[key][1], found[_FIGURES[key][0]]) for key in keys}

    return recompute


RECIPES: dict[str, Recipe] = {
    "stable_population": _recipe("nrr", "r", "birth_rate"),
    "momentum": _recipe("nrr", "momentum"),
}
