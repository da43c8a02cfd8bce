"""Cohort-component projection of social groups, under several scenarios (menu 3.2)."""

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
)
