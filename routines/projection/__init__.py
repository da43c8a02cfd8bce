"""Cohort-component projection of social groups, under several scenarios (menu 3.2)."""

from routines.projection.engine import compute
from routines.projection.inputs import Input
from routines.projection.reporting import report

__all__ = ["Input", "compute", "report"]
