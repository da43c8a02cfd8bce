"""TABLAS: life tables between an initial and a limit table, along a path of e0 (menu 3.3)."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Chain, Output, Routine
from routines.projections.mortality_projection.computation import compute
from routines.projections.mortality_projection.inputs import (
    CLOSED_GROUPS,
    MISSING_TABLES,
    MOST_PERIODS,
    Input,
)
from routines.projections.mortality_projection.links import embed_life_tables
from routines.projections.mortality_projection.ratios import projection_starts, ratios_file
from routines.projections.mortality_projection.report import report
from routines.projections.mortality_projection.table import layout

__all__ = ["CLOSED_GROUPS", "MISSING_TABLES", "MOST_PERIODS", "ROUTINE", "Input"]

ABOUT = About(
    N_("La tabla de mortalidad de cada quinquenio futuro, y sus relaciones de sobrevivencia."),
    N_(
        "Para cada sexo y tramo de años: una tabla inicial, una tabla límite y la esperanza de "
        "vida de cada quinquenio."
    ),
    N_(
        "Todas las probabilidades de morir recorren la misma fracción del camino entre las dos "
        "tablas. La esperanza de vida puede bajar, pero no pasar de la límite. Con el límite de "
        "la ONU, las tasas cambian como las de una familia de tablas modelo, y las tablas llegan "
        "a 100 y más."
    ),
    N_(
        "- Peso de la tabla límite: 0 en la inicial, 1 en la límite.\n"
        "- Las tablas tienen las columnas de la opción 1.2.\n"
        "Al grabar en disco se escribe además el archivo .REL, con las P(x) que lee la opción "
        "3.2."
    ),
    N_("El manual del programa TABLAS (CELADE, 1986)."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["relaciones", "resumen", "tabla_mortalidad"],
    table=layout,
    link=embed_life_tables,
    chains=[Chain("relaciones", "proyeccion", "proyectar una población", projection_starts)],
    outputs=[
        Output(
            "relaciones",
            "relaciones de sobrevivencia",
            "REL",
            ratios_file,
            with_listing="Las relaciones de sobrevivencia están en",
        )
    ],
    headlines=[
        Headline(
            "e0", N_("e0 final"), N_("la e0 con que termina el último tramo."), "resumen", "e0"
        ),
        Headline(
            "q0", N_("1q0 final"), N_("la 1q0 con que termina el último tramo."), "resumen", "q0", 5
        ),
    ],
    about=ABOUT,
)
