"""The labour force, the households and the school ages that follow from a population."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Routine
from routines.projections.derived.computation import compute
from routines.projections.derived.inputs import Input
from routines.projections.derived.report import LAST_YEAR, report

_HEADLINES = (
    ("activos", N_("Activos"), N_("La fuerza de trabajo del último año."), "actividad"),
    ("hogares", N_("Hogares"), N_("Los hogares del último año."), "hogares"),
    (
        "primer_nivel",
        N_("Escolares"),
        N_("Las personas en edad de cursar el primer nivel, en el último año."),
        "escolar",
    ),
)

ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["actividad", "escolar", "hogares"],
    about=About(
        estimates=N_(
            "La fuerza de trabajo, los hogares y la población en edad escolar de cada área y año "
            "de una proyección."
        ),
        data=N_(
            "Una población por año, edad y sexo: una tabla, o el archivo de una proyección. Y al "
            "menos una de tres cosas: tasas de actividad, tasas de jefatura de hogar, o las "
            "edades de cada nivel escolar."
        ),
        assumptions=N_(
            "Las tasas las pone usted, y valen para todas las áreas. Entre los años dados cambian "
            "en línea recta, y fuera de ellos no cambian. Cada hogar tiene un solo jefe."
        ),
        reading=N_(
            "Con tasas fijas, todo el cambio se debe al tamaño y a las edades de la población. La "
            "edad escolar cuenta a quienes tienen la edad del nivel, y no es la matrícula."
        ),
        reference=N_(
            "Naciones Unidas, Manual V (1971), sobre la población económicamente activa, y Manual "
            "VII (1973), sobre los hogares; Sprague (1880)."
        ),
    ),
    headlines=[
        Headline(key, heading, meaning, table, key + LAST_YEAR, 0)
        for key, heading, meaning, table in _HEADLINES
    ],
)
