"""Fertility of the last 15 years, by reverse survival of a census's children (menu 5.4)."""

from routines.chains.projection_starts import fertility_chain
from routines.core.layouts import layout_of_datos
from routines.core.routine import Routine
from routines.fertility.reverse_survival.computation import Result, compute
from routines.fertility.reverse_survival.inputs import Input
from routines.fertility.reverse_survival.report import report
from routines.models.coefficients import Floats


def _recent_rates(data: Input, result: Result) -> tuple[int, Floats]:
    """Those of the five years before the census."""
    return 10, result.total_fertility[:5] @ result.patterns[:5] / 5


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=lambda: layout_of_datos(Input, template=("hombres", "mujeres")),
    chains=[fertility_chain(_recent_rates)],
)
