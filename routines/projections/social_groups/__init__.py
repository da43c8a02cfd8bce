"""MORFE2: fertility, mortality and starting population of social groups (menu 3.1)."""

from routines.core.routine import Chain, Routine
from routines.projections.rows import row_per_group
from routines.projections.social_groups.computation import compute
from routines.projections.social_groups.inputs import Input, starting_groups
from routines.projections.social_groups.report import report

__all__ = ["ROUTINE", "Input"]

ROUTINE = Routine(
    Input,
    compute,
    report,
    table=row_per_group,
    chains=[
        Chain(
            "grupos",
            "proyeccion",
            "proyectar estos grupos",
            lambda data, _: {"": starting_groups(data)},
        )
    ],
)
