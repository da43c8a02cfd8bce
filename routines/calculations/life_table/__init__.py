"""Life tables from rates, counts, probabilities of dying or survivors (menu 1.2)."""

from routines.calculations.life_table.areas import ACROSS_AREAS
from routines.calculations.life_table.built import Built
from routines.calculations.life_table.comparison import decomposition
from routines.calculations.life_table.computation import compute
from routines.calculations.life_table.inputs import LOWEST_OPEN_AGE, REGRESSIONS, Input
from routines.calculations.life_table.report import report
from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT
from routines.core.problems import Document
from routines.core.routine import Chain, Routine
from routines.core.text import plain_choice
from routines.models.group_model import SEXES
from routines.models.life_tables import LifeTable, abridged_figures
from routines.projections.starts import life_table_chain

__all__ = ["LOWEST_OPEN_AGE", "REGRESSIONS", "ROUTINE", "Input", "compute", "report"]


def _table(options: Document) -> Layout:
    layout = layout_of_datos(
        Input, template=("poblacion", "defunciones"), ages=[0, 1, *range(5, 81, 5)]
    )
    method = plain_choice(options.get("metodo", ""))
    return layout._replace(
        abridged=() if method == PRESENT else range(5),
        groups_rates=method == "1985",
        sources=(("poblacion", "defunciones"), ("mx",), ("qx",), ("lx",)),
    )


def _initial_tables(data: Input, result: list[Built]) -> dict[str, Document]:
    sex = {"sexo": data.sexo} if data.sexo in SEXES else {}
    return {
        f"Modelo {built.family.title()}": {
            "tramos": [{**sex, "inicial": abridged_figures(built.table)}]
        }
        for built in result
    }


def _tables(data: Input, result: list[Built]) -> tuple[str, dict[str, LifeTable]]:
    return data.sexo, {f"Modelo {built.family.title()}": built.table for built in result}


ROUTINE = Routine(
    Input,
    compute,
    report,
    table_for=_table,
    compare=decomposition,
    across_areas=ACROSS_AREAS,
    chains=[
        Chain("proyeccion-mortalidad", "proyectar esta tabla", _initial_tables),
        life_table_chain(_tables),
    ],
)
