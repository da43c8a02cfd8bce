"""Fertility of the last 15 years, by reverse survival of a census's children (menu 5.4)."""

from routines.chains.reproduction_starts import fertility_chains
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.layouts import layout_of_datos
from routines.core.questions import About
from routines.core.routine import Routine
from routines.fertility.reverse_survival.computation import Result, compute
from routines.fertility.reverse_survival.inputs import Input
from routines.fertility.reverse_survival.report import report
from routines.models.coefficients import Floats

_ABOUT = About(
    N_("La tasa global de fecundidad de los 15 años anteriores a un censo, a partir de sus niños."),
    N_(
        "La población por sexo y edad, hasta 65 y más por lo menos; la fecha del "
        "censo; y la esperanza "
        "de vida o la mortalidad de la niñez. Con los niños en grupos solo hay "
        "promedios quinquenales."
    ),
    N_(
        "Los niños y las mujeres se omiten por igual y migran juntos; las edades están bien "
        "declaradas. La fecundidad puede haber cambiado."
    ),
    N_(
        "- Cada edad de los niños da la fecundidad del año en que nacieron.\n"
        "- Una baja en los últimos dos o tres años suele ser omisión de los más pequeños.\n"
        "- Los picos a los 10 y 12 años suelen ser edades mal declaradas: use los promedios.\n"
        "En los resultados, C lleva la fecundidad de los últimos cinco años a otra rutina."
    ),
    N_("Timæus y Moultrie (2013), en Tools for Demographic Estimation (IUSSP)."),
)
_HEADLINES = [
    Headline(
        "tgf",
        N_("TGF"),
        N_("La tasa global de fecundidad de 0 a 4 años antes del censo."),
        "quinquenios",
        "tgf",
        3,
        {"edad": 0},
    ),
    Headline(
        "tgf_5_9",
        N_("TGF 5-9"),
        N_("La de 5 a 9 años antes del censo."),
        "quinquenios",
        "tgf",
        3,
        {"edad": 5},
    ),
    Headline(
        "tgf_10_14",
        N_("TGF 10-14"),
        N_("La de 10 a 14 años antes del censo."),
        "quinquenios",
        "tgf",
        3,
        {"edad": 10},
    ),
]


def _recent_rates(data: Input, result: Result) -> tuple[int, Floats]:
    """Those of the five years before the census."""
    return 10, result.total_fertility[:5] @ result.patterns[:5] / 5


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["anual", "quinquenios"],
    about=_ABOUT,
    headlines=_HEADLINES,
    table=lambda: layout_of_datos(Input)._replace(sources=()),
    chains=fertility_chains(_recent_rates),
)
