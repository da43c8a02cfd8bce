"""REPSIM-B: Monte Carlo simulation of women's reproductive histories (menu 3.4)."""

from routines.core.routine import Output, Routine
from routines.projections.repsim.histories import histories_file
from routines.projections.repsim.inputs import Input
from routines.projections.repsim.report import report
from routines.projections.repsim.runs import compute
from routines.projections.repsim.table import layout

__all__ = ["ROUTINE", "Input"]

ROUTINE = Routine(
    Input,
    compute,
    report,
    compute_with_progress=compute,
    table=layout,
    outputs=[Output("historias", "todas las historias (CSV)", "CSV", histories_file, "-historias")],
)
