"""The worked example of a census's children, estimated from its women."""

from datafiles.verification.recomputing.found import SEXES, Answers, Found, Recipe, Run, column
from routines.core.problems import Document


def _basepop(given: Document, run: Run) -> Answers:
    outcome = run("poblacion-base", given["datos"], **given["opciones"])
    return {
        key: Found(sex.capitalize(), column(outcome, "poblacion", sex)[:2], ["0-4", "5-9"])
        for key, sex in SEXES.items()
    }


RECIPES: dict[str, Recipe] = {"basepop": _basepop}
