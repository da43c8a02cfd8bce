"""MORFE2: fertility, mortality and starting population of social groups (menu 3.1)."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Chain, Routine
from routines.projections.rows import row_per_group
from routines.projections.social_groups.computation import compute
from routines.projections.social_groups.inputs import Input, starting_groups
from routines.projections.social_groups.report import report

__all__ = ["ROUTINE", "Input"]

ABOUT = About(
    N_(
        "La fecundidad, la mortalidad y la población por edad de cada grupo social, con pocos "
        "datos."
    ),
    N_(
        "De cada grupo: su población, tres parámetros de nupcialidad, el grado de control natal "
        "y un indicador de mortalidad. Con el método actual (opción 3 de «Tipo», o tecla M en el "
        "resultado) bastan la población, la TGF y la esperanza de vida de cada sexo."
    ),
    N_(
        "Todos los hijos nacen en uniones que no se disuelven; la mortalidad sigue una tabla "
        "modelo; sin datos por edad, la población es estable (estacionaria, en el método 1985)."
    ),
    N_(
        "- G: primeras uniones, y GA, alguna vez unidas, por mil. NA: la fecundidad natural.\n"
        "- FECUNDIDAD MEDIA y ACUMULADA: la tasa del grupo, y los hijos por mujer hasta su fin.\n"
        "- Q(X): probabilidad de morir. L(X): años vividos. P(X): relación de sobrevivencia.\n"
        "- EEDAD: el porcentaje de la población en cada edad.\n"
        "- TGF, TNR y r: fecundidad total, reproducción neta y crecimiento intrínseco."
    ),
    N_("La nota de MORFE2 (CELADE, 1985); Coale y Trussell (1974); Coale y Demeny (1966)."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["fecundidad", "nupcialidad", "resumen", "sobrevivencia"],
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
    about=ABOUT,
)
