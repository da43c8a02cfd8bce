"""Structure and quality of a population by age and sex (menu 1.1)."""

from itertools import takewhile

from routines.chains.projection_starts import population_chain
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.layouts import layout_of_datos
from routines.core.problems import refusal
from routines.core.questions import About
from routines.core.routine import Routine
from routines.models.age_indices import Unsupported
from routines.models.coefficients import Floats
from routines.models.group_model import FIVE_YEAR_AGES, SEXES
from routines.structure.age_sex.computation import Result, compute
from routines.structure.age_sex.inputs import SEX_HEADINGS, Input
from routines.structure.age_sex.report import report

__all__ = ["ROUTINE", "SEX_HEADINGS", "Input", "compute", "report"]
_TOTAL = N_("Población"), N_("el número de personas.")
_MEDIAN = N_("Edad mediana"), N_("la edad que divide a la población en dos mitades.")
_SEX_RATIO = N_("Masculinidad"), N_("los hombres por cada 100 mujeres.")
_ACCURACY = N_("Índice ONU"), N_("la exactitud de las edades: buena bajo 20, deficiente sobre 40.")
_HEADLINES = [
    *(Headline("poblacion", *_TOTAL, "estructura", f"total_{sex}", 0) for sex in SEX_HEADINGS),
    *(Headline("edad_mediana", *_MEDIAN, "estructura", f"edad_mediana_{s}") for s in SEX_HEADINGS),
    Headline("masculinidad", *_SEX_RATIO, "estructura", "total_masculinidad"),
    Headline("onu", *_ACCURACY, "indicadores", "onu"),
]


def _people(data: Input, result: Result) -> tuple[list[int], Floats, Floats]:
    people, ages = result.populations, data.datos.edad
    if not set(SEXES) <= set(people) or ages[0] != 0 or ages[-1] < 80:
        raise refusal(
            "proyeccion-pide-edades",
            "La proyección pide hombres y mujeres desde la edad 0, con el grupo abierto en 80 o "
            "más.",
        )
    bounds = [*FIVE_YEAR_AGES, *takewhile(ages.__contains__, range(85, 101, 5))]
    try:
        return bounds, people["hombres"].grouped(bounds), people["mujeres"].grouped(bounds)
    except Unsupported as lack:
        raise refusal(
            "proyeccion-pide-quinquenios",
            "La proyección va por grupos quinquenales: {reason}.",
            reason=lack.reason,
        ) from None


ABOUT = About(
    N_("La estructura de una población por sexo y edad, y la calidad con que se declaró la edad."),
    N_(
        "Hombres, mujeres o ambos sexos, por edades simples, grupos quinquenales u otros grupos. "
        "Los indicadores que los grupos no permiten se omiten, y el listado dice por qué."
    ),
    N_("Los índices suponen que, sin errores, la población cambia poco de una edad a la vecina."),
    N_(
        "- %: la parte del total en cada grupo. Ind. Masc.: hombres por 100 mujeres.\n"
        "- Myers: D. Rel es el porcentaje en cada dígito final, y Desv 10, su distancia de 10. "
        "El resumen va de 0 (sin preferencia) a 180.\n"
        "- Whipple: 100 sin preferencia por 0 y 5; desde 125 los datos son deficientes.\n"
        "- Índice de las Naciones Unidas: bueno bajo 20, deficiente sobre 40.\n"
        "- Dependencia: menores de 15 y mayores de 64 por persona de 15 a 64.\n"
        "- Envejecimiento: personas mayores por 100 menores de 15. Apoyo potencial: personas de 15 "
        "a 64 por cada una de 65 y más.\n"
        "- RNM: niños por 100 mujeres en edad de ser sus madres."
    ),
    N_("Chackiel y Macció (1978), Evaluación y corrección de datos demográficos, capítulo VI."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["digitos", "estructura", "grandes_grupos", "indicadores"],
    table=lambda: layout_of_datos(Input, template=("hombres", "mujeres")),
    headlines=_HEADLINES,
    chains=[population_chain(_people)],
    about=ABOUT,
)
