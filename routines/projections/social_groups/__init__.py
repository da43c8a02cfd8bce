"""MORFE2: fertility, mortality and starting population of social groups (menu 3.1)."""

from routines.core.headlines import Headline
from routines.core.language import N_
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
            lambda data, result: {"": starting_groups(data)},
        )
    ],
    headlines=[
        Headline("tgf", N_("TGF"), N_("la TGF del último grupo de la lista."), "resumen", "tgf"),
        Headline("tnr", N_("TNR"), N_("la TNR del último grupo de la lista."), "resumen", "tnr"),
        Headline(
            "e0_mujeres",
            N_("e0 mujeres"),
            N_("su e0 en el último grupo de la lista."),
            "resumen",
            "e0_mujeres",
        ),
    ],
)
