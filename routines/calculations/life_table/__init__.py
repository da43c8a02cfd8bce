"""Abridged life tables from rates, counts or probabilities of dying (menu 1.2)."""

from routines.calculations.life_table.computation import Built, compute
from routines.calculations.life_table.inputs import LOWEST_OPEN_AGE, REGRESSIONS, Input
from routines.calculations.life_table.report import report
from routines.core.layouts import Layout, layout_of_datos
from routines.core.problems import Document
from routines.core.routine import Chain, Routine
from routines.models.group_model import SEXES
from routines.models.life_tables import abridged_figures

__all__ = ["LOWEST_OPEN_AGE", "REGRESSIONS", "ROUTINE", "Input", "compute", "report"]


def _table() -> Layout:
    layout = layout_of_datos(
        Input, template=("poblacion", "defunciones"), ages=[0, 1, *range(5, 81, 5)]
    )
    return layout._replace(
        abridged=range(5), sources=(("poblacion", "defunciones"), ("mx",), ("qx",))
    )


def _initial_tables(data: Input, result: list[Built]) -> dict[str, Document]:
    sex = {"sexo": data.sexo} if data.sexo in SEXES else {}
    return {
        f"Modelo {built.family.title()}": {
            "tramos": [{**sex, "inicial": abridged_figures(built.table)}]
        }
        for built in result
    }


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=_table,
    chains=[Chain("proyeccion-mortalidad", "proyectar esta tabla", _initial_tables)],
)
