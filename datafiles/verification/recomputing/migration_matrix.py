"""The recipe for the matrix of migration."""

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run, column
from routines.core.area_tables import Rows, named
from routines.core.problems import Document


def _first_area(given: Document, run: Run) -> Answers:
    """Its counts need only its own row and column of the matrix."""
    first, *others = given["areas"]
    flows = [(first, first, given["diagonal"])]
    flows += [(area, first, n) for area, n in zip(others, given["arrivals"], strict=True)]
    flows += [(first, area, n) for area, n in zip(others, given["departures"], strict=True)]
    rows = Rows(
        ["origen", "destino", "personas"],
        [[origin, destination, str(n)] for origin, destination, n in flows],
        [[None, None, n] for _origin, _destination, n in flows],
    )
    outcome = run("matriz-migracion", None, matriz=named(rows))
    names = {"inmigrantes": "Inmigrantes", "emigrantes": "Emigrantes"}
    return {key: Found(name, column(outcome, "areas", key)[0]) for key, name in names.items()}


RECIPES: dict[str, Recipe] = {"migration_matrix": _first_area}
