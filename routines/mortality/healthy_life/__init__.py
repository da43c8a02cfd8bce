"""Healthy life expectancy by Sullivan's method (menu 6.6)."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Routine
from routines.mortality.healthy_life.computation import compute
from routines.mortality.healthy_life.inputs import Input
from routines.mortality.healthy_life.report import report

__all__ = ["ROUTINE", "Input", "compute", "report"]

_HEADLINES = (
    ("ex_saludable", N_("e(x) saludable"), N_("los años por vivir con buena salud."), 2),
    ("ex", N_("e(x)"), N_("la esperanza de vida a la primera edad de los datos."), 2),
    ("porcentaje_saludable", N_("% saludable"), N_("la parte de e(x) con buena salud."), 1),
    ("edad", N_("Edad x"), N_("la primera edad de los datos."), 0),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["sullivan"],
    headlines=[
        Headline(key, heading, meaning, "sullivan", f"inicial_{key}", decimals)
        for key, heading, meaning, decimals in _HEADLINES
    ],
    about=About(
        N_("Cuántos de los años por vivir se pasan con buena salud, o sin discapacidad."),
        N_(
            "La prevalencia de la mala salud por edad, desde cualquier edad. Además, población y "
            "defunciones; o las tasas m(x,n); o l(x) y L(x,n) de una tabla de mortalidad. Con el "
            "número de encuestados se calcula el intervalo."
        ),
        N_(
            "La mortalidad y la prevalencia de hoy rigen toda la vida de una cohorte ficticia. La "
            "encuesta representa a todos, también a quienes viven en instituciones."
        ),
        N_(
            "- e(x) saludable: los años de e(x) que se viven con buena salud.\n"
            "- El intervalo cubre solo el azar de una muestra aleatoria simple.\n"
            "- Compare solo resultados con la misma definición de mala salud."
        ),
        N_("Sullivan (1971); Jagger, Cox y Le Roy (2007), guía de cálculo de EHEMU."),
    ),
)
