"""Cohort-component projection of social groups, under several scenarios (menu 3.2)."""

from routines.chains.table_starts import TO_DERIVED, TO_SMALL_AREAS
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Routine
from routines.projections.projection import table
from routines.projections.projection.engine import compute
from routines.projections.projection.inputs import Input
from routines.projections.projection.links import SHARED, embed_files
from routines.projections.projection.report import report

__all__ = ["ROUTINE", "Input"]

ABOUT = About(
    N_(
        "La población futura de cada grupo, por sexo y edad, cada cinco años, en varios escenarios."
    ),
    N_(
        "La población inicial de cada grupo, y la marcha de su fecundidad, su mortalidad y su "
        "migración; los pasos de un grupo a otro. Con el método actual bastan la población, la "
        "TGF y la esperanza de vida de cada sexo. Una tabla de áreas por edad y sexo se importa "
        "como grupos. En la hoja de respuestas, «Control» hace que los grupos sumen la población "
        "del país, y «Convergencia» acerca su TGF y su e0 a las del país."
    ),
    N_(
        "Cada quinquenio usa los valores de su punto medio. Los hijos nacen en el grupo de la "
        "madre. Quien cambia de grupo lo hace al final del quinquenio, y adopta las tasas del "
        "nuevo."
    ),
    N_(
        "- RESUMEN: el inicio y el final de la proyección, por grupo y por escenario.\n"
        "- POBLACIÓN: totales en cada fecha, parte del total y relación de dependencia.\n"
        "- COMPONENTES: totales del quinquenio; con ellos, la población inicial da la final.\n"
        "- TASAS: anuales por mil; TGF, hijos por mujer; e0, esperanza de vida al nacer.\n"
        "- FACTORES DE CONTROL: el país entre la suma de los grupos; lejos de 1, no concuerdan.\n"
        "- ESCENARIOS: los totales de cada uno, lado a lado."
    ),
    N_("El método de los componentes; la nota de MORFE2 (CELADE, 1985) plantea los grupos."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=[
        "componentes",
        "control",
        "defunciones",
        "fecundidad",
        "poblacion",
        "poblacion_anual",
        "tabla_vida",
        "tasas",
        "totales",
        "totales_anuales",
    ],
    table=table.rows,
    gathering=table.AREAS,
    link_keys=[SHARED],
    link=embed_files,
    headlines=[
        Headline(
            "poblacion_final",
            N_("Población final"),
            N_("la población del último año, en el primer escenario."),
            "totales",
            "poblacion",
            0,
        ),
        Headline("tgf", N_("TGF final"), N_("la TGF del último quinquenio."), "tasas", "tgf"),
        Headline(
            "e0_hombres",
            N_("e0 hombres"),
            N_("su e0 en el último quinquenio."),
            "tasas",
            "e0_hombres",
        ),
        Headline(
            "e0_mujeres",
            N_("e0 mujeres"),
            N_("su e0 en el último quinquenio."),
            "tasas",
            "e0_mujeres",
        ),
    ],
    about=ABOUT,
    chains=[TO_DERIVED, TO_SMALL_AREAS],
)
