"""The recipe for net migration between two censuses."""

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run, column
from routines.core.area_tables import population_of
from routines.core.problems import Document


def _net_migration(given: Document, run: Run) -> Answers:
    first, second = 1960, 1970
    by_year: dict[int | None, Document] = {
        year: {area: [women] for area, women in given[str(year)].items()}
        for year in (first, second)
    }
    table = population_of(by_year, ["mujeres"])
    outcome = run("migracion-intercensal", None, censo_2=table, anio_1=first, anio_2=second)
    forward = column(outcome, "migracion", "prospectiva")[[age // 5 for age in given["ages"]]]
    return {"prospectiva": Found("Migración neta prospectiva", forward, given["ages"])}


RECIPES: dict[str, Recipe] = {"net_migration": _net_migration}
