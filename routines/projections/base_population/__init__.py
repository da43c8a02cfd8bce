"""From a census to the population that a projection starts from."""

from routines.chains.projection_starts import AreasAtStart, areas_chain
from routines.chains.table_starts import TO_DERIVED
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Routine
from routines.projections.base_population.computation import Result, compute
from routines.projections.base_population.inputs import Input
from routines.projections.base_population.report import report


def _at_start(data: Input, result: Result) -> AreasAtStart:
    return AreasAtStart(int(data.final_date), result.census.areas, result.base)


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["poblacion", "resumen"],
    about=About(
        estimates=N_(
            "La población por edad y sexo de la que parte una proyección. Hay tres pasos, todos "
            "opcionales: corregir la omisión del censo, estimar de nuevo los menores de 10 años y "
            "llevar el resultado a la mitad del año."
        ),
        data=N_(
            "Un censo por edad y sexo, de una o de muchas áreas, y su fecha. Según los pasos, la "
            "omisión, la fecundidad y la mortalidad de dos fechas, y la tasa de crecimiento."
        ),
        assumptions=N_(
            "La omisión viene de otra fuente, como una encuesta de cobertura: aquí no se mide. Los "
            "niños viven en el área de sus madres, y todas las áreas tienen la misma fecundidad y "
            "mortalidad. Al cambiar de fecha, todas las edades crecen igual."
        ),
        reading=N_(
            "El resumen da el total después de cada paso. Si los menores de 10 años cambian más "
            "de un 20 %, dude de la fecundidad antes que del censo. Las edades mal declaradas no "
            "se corrigen; para eso está el suavizado."
        ),
        reference=N_(
            "Arriaga, Johnson y Jamison (1994), Population Analysis with Microcomputers, planilla "
            "BASEPOP del US Census Bureau."
        ),
    ),
    headlines=[
        Headline("base", N_("Base"), N_("La población base."), "resumen", "total_base", 0),
        Headline(
            "cambio",
            N_("Cambio (%)"),
            N_("Cuánto supera la población base a la censada."),
            "resumen",
            "cambio_total",
        ),
    ],
    chains=[areas_chain(_at_start), TO_DERIVED],
)
