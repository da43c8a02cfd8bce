"""The worked examples of a census's children: estimated from its women, and of school age."""

from datafiles.verification.recomputing.found import SEXES, Answers, Found, Recipe, Run, column
from routines.core.area_tables import population_of
from routines.core.problems import Document


def _basepop(given: Document, run: Run) -> Answers:
    outcome = run("poblacion-base", given["datos"], **given["opciones"])
    return {
        key: Found(sex.capitalize(), column(outcome, "poblacion", sex)[:2], ["0-4", "5-9"])
        for key, sex in SEXES.items()
    }


def _school_ages(given: Document, run: Run) -> Answers:
    table = population_of({2000: {"Total": [given["population"]] * 2}})
    outcome = run("derivadas", None, poblacion=table, escolar=given["levels"])
    boys = column(outcome, "escolar", "hombres")
    return {"hombres": Found("Hombres en edad escolar", boys, list(given["levels"]))}


RECIPES: dict[str, Recipe] = {"basepop": _basepop, "school_ages": _school_ages}
