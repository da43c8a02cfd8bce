"""Cohort-component projection of social groups, under several scenarios (menu 3.2)."""

from routines.projections.projection.engine import compute
from routines.projections.projection.inputs import Input
from routines.projections.projection.reporting import report

__all__ = ["Input", "compute", "report"]
