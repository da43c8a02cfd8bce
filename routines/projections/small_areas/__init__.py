"""Municipalities or districts that add up to their province's projection (menu 7.1)."""

from routines.chains.table_starts import TO_DERIVED
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Routine
from routines.projections.small_areas.computation import compute
from routines.projections.small_areas.inputs import Input
from routines.projections.small_areas.report import report

__all__ = ["ROUTINE", "Input"]

ABOUT = About(
    N_(
        "La población futura de cada municipio o distrito, por sexo y edad, de modo que sumen "
        "exactamente la proyección de su área superior."
    ),
    N_(
        "Dos censos de las áreas, separados por 5 a 15 años, y la proyección de cada área "
        "superior, en una tabla o en un archivo .PGD. Bastan los totales. Si hubo divisiones, "
        "fusiones o códigos nuevos, hace falta una tabla de cambios."
    ),
    N_(
        "Cada área sigue apartándose de su área superior como entre los censos, pero cada vez "
        "menos. Los dos censos tienen la misma cobertura. Una mina, una represa o un cambio de "
        "límites no declarado pasan por tendencia."
    ),
    N_(
        "Las cifras son aproximadas. A un intervalo censal y con el control exacto, el error medio "
        "de los totales fue del 25% en distritos del Perú (30% con pesos fijos), del 9% en "
        "municipios del Brasil y del 6% en condados de los Estados Unidos. Los lugares pequeños y "
        "los grupos de edad yerran más. Revise una por una las áreas que nombran los avisos."
    ),
    N_(
        "Hamilton y Perry (1962), con ajuste proporcional iterativo. La contracción y la "
        "atenuación de las diferencias son propias de este programa."
    ),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["poblacion", "razones", "totales"],
    about=ABOUT,
    headlines=[
        Headline(key, heading, meaning, "resumen", key, 0)
        for key, heading, meaning in (
            ("proyectada", N_("Población"), N_("la suma de las áreas en el último año.")),
            ("areas", N_("Áreas"), N_("el número de áreas menores.")),
            ("decrecen", N_("Decrecen"), N_("las áreas que terminan con menos que en el censo.")),
        )
    ],
    chains=[TO_DERIVED],
)
