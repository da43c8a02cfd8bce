"""REPSIM-B: Monte Carlo simulation of women's reproductive histories (menu 3.4)."""

from routines.repsim.inputs import Input
from routines.repsim.reporting import report
from routines.repsim.runs import compute

REPORTS_PROGRESS = True

__all__ = ["REPORTS_PROGRESS", "Input", "compute", "report"]
