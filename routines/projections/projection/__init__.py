"""Cohort-component projection of social groups, under several scenarios (menu 3.2)."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.routine import Routine
from routines.projections.projection import table
from routines.projections.projection.engine import compute
from routines.projections.projection.inputs import Input
from routines.projections.projection.links import embed_files
from routines.projections.projection.report import report

__all__ = ["ROUTINE", "Input"]

ROUTINE = Routine(
    Input,
    compute,
    report,
    table=table.rows,
    gathering=table.AREAS,
    link=embed_files,
    headlines=[
        Headline(
            "poblacion_final",
            N_("Población final"),
            N_("la población del último año, en el primer escenario."),
            "totales",
            "poblacion",
            0,
        ),
        Headline("tgf", N_("TGF final"), N_("la TGF del último quinquenio."), "tasas", "tgf"),
        Headline(
            "e0_hombres",
            N_("e0 hombres"),
            N_("su e0 en el último quinquenio."),
            "tasas",
            "e0_hombres",
        ),
        Headline(
            "e0_mujeres",
            N_("e0 mujeres"),
            N_("su e0 en el último quinquenio."),
            "tasas",
            "e0_mujeres",
        ),
    ],
)
