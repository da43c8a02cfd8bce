"""Macció's graduation of five-year fertility rates, and single years by Beers (menu 1.3)."""

from routines.calculations.graduation.computation import compute
from routines.calculations.graduation.inputs import Input
from routines.calculations.graduation.report import report
from routines.core.routine import Routine

__all__ = ["ROUTINE", "Input", "compute", "report"]

ROUTINE = Routine(Input, compute, report)
