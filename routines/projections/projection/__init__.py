"""Cohort-component projection of social groups, under several scenarios (menu 3.2)."""

from routines.core.layouts import Field
from routines.core.routine import Routine
from routines.projections.projection.engine import compute
from routines.projections.projection.inputs import Input
from routines.projections.projection.links import embed_files
from routines.projections.projection.reporting import report
from routines.projections.rows import row_per_group

__all__ = ["ROUTINE", "Input"]

ROUTINE = Routine(
    Input,
    compute,
    report,
    table=lambda: row_per_group(Field("migracion_neta", "count")),
    link=embed_files,
)
