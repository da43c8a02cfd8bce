"""The worked example of deaths by cause."""

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run, column
from routines.core.problems import Document


def _neoplasms(given: Document, run: Run) -> Answers:
    outcome = run("causas", given["datos"], causas=given["causas"], sexo="mujeres")
    row = given["datos"]["edad"].index
    without = column(outcome, "por_edad", "ex_sin_causa")
    return {
        "probability": Found("Probabilidad de morir", column(outcome, "causas", "probabilidad")[0]),
        "e0_without": Found("e(0) sin la causa", without[0]),
        "e40_without": Found("e(40) sin la causa", without[row(40)]),
        "dx_60": Found("d(60) de la causa", column(outcome, "por_edad", "dx")[row(60)]),
    }


RECIPES: dict[str, Recipe] = {"causes": _neoplasms}
