"""REPSIM-B: Monte Carlo simulation of women's reproductive histories (menu 3.4)."""

from routines.projections.repsim.inputs import Input
from routines.projections.repsim.reporting import report
from routines.projections.repsim.runs import compute

REPORTS_PROGRESS = True

__all__ = ["REPORTS_PROGRESS", "Input", "compute", "report"]
