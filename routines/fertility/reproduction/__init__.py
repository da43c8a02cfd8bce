"""Fertility rates, reproduction, the stable population and parity progression (menu 6.3)."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.layouts import Layout, layout_of_datos
from routines.core.problems import Document
from routines.core.questions import About
from routines.core.routine import Routine
from routines.fertility.headlines import mean_age, total_fertility
from routines.fertility.reproduction.computation import compute
from routines.fertility.reproduction.inputs import UNKNOWN_AGE, Input
from routines.fertility.reproduction.report import report
from routines.models.children_tables import CLASSES

_HEADLINES = [
    total_fertility("resumen"),
    mean_age("resumen"),
    Headline(
        "tnr",
        N_("TNR"),
        N_("la tasa neta de reproducción: con 1, cada generación reemplaza a la anterior."),
        "resumen",
        "tnr",
        3,
    ),
    Headline("r", N_("r"), N_("la tasa intrínseca de crecimiento."), "resumen", "r", 5),
    Headline(
        "progresion_0",
        N_("Madres"),
        N_("la proporción de las mujeres de 45 años que tuvo algún hijo."),
        "progresion",
        "razon",
        3,
        {"edad": 45, "hijos": 0},
    ),
]


def _layout(options: Document) -> Layout:
    """A table's sex is the children's, so it sets nothing, and draws a warning unless expected."""
    layout = layout_of_datos(Input)
    of_daughters = options.get("solo_hijas") is True
    return layout._replace(
        settings=[key for key in layout.settings if key != "sexo" or of_daughters],
        always_read=("mujeres", *CLASSES),
        unknown_age=UNKNOWN_AGE,
        of_mothers=("nacimientos", "tasas"),
    )


_ABOUT = About(
    N_(
        "Las tasas de fecundidad y sus resúmenes; si cada generación de mujeres se reemplaza; la "
        "población estable a la que llevan esas tasas; y cuántas mujeres pasan de cada número de "
        "hijos al siguiente."
    ),
    N_(
        "Por edad: mujeres y nacimientos, o tasas. La reproducción neta pide además la mortalidad "
        "de las mujeres. Para la progresión bastan las mujeres por número de hijos. Si las edades "
        "empiezan en 0, el último grupo es abierto."
    ),
    N_(
        "Los nacimientos están completos; si no, corríjalos antes con P/F o Gompertz. Las tasas "
        "del período rigen para siempre, sin migración: no son un pronóstico."
    ),
    N_(
        "- Tasa global: los hijos de una mujer que viviera con esas tasas. Tasa bruta: sus hijas.\n"
        "- Tasa neta: las hijas, descontada la mortalidad. Con 1 hay reemplazo.\n"
        "- r: el crecimiento anual de la población estable; 0.01 es el 1 %.\n"
        "- Inercia: por cuánto se multiplicaría aún la población si desde hoy hubiera reemplazo.\n"
        "- Razón de progresión: de las que llegaron a tantos hijos, las que tuvieron otro."
    ),
    N_("Preston, Heuveline y Guillot (2001), Demography, capítulos 5 y 7."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["estable", "progresion", "resumen", "tasas"],
    about=_ABOUT,
    headlines=_HEADLINES,
    table_for=_layout,
)
