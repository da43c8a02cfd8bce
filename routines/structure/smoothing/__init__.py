"""Smoothing a population's ages, and splitting them into single years (menu 5.5)."""

from dataclasses import replace

from routines.chains.projection_starts import population_chain
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.layouts import layout_of_datos
from routines.core.problems import Document, refusal
from routines.core.questions import About
from routines.core.routine import Routine
from routines.models.coefficients import Floats
from routines.structure.smoothing.computation import REPORTED, Result, compute
from routines.structure.smoothing.inputs import Input
from routines.structure.smoothing.report import NAMES, report

_ABOUT = About(
    N_(
        "Una población sin las irregularidades de la mala declaración de la edad, "
        "por cinco métodos, "
        "y su reparto en edades simples."
    ),
    N_(
        "Hombres, mujeres o ambos sexos desde la edad 0, por edades simples o grupos quinquenales, "
        "con el grupo abierto en 30 o más."
    ),
    N_(
        "Las irregularidades son errores. Suavizar borra también las reales (migración, cambios de "
        "la natalidad), y no corrige la omisión."
    ),
    N_(
        "- Índice ONU: bueno bajo 20, deficiente sobre 40. Menor es más liso, no más verdadero: "
        "prefiera el método más leve que baste.\n"
        "- *: el grupo queda como se declaró, pues la fórmula no lo alcanza o falla en él. "
        "Desde los 80 años no se suaviza ninguno.\n"
        "- Cambio del total: el de las Naciones Unidas no conserva el total.\n"
        "- Edades simples: cada cinco suman su grupo quinquenal."
    ),
    N_("Arriaga, Johnson y Jamison (1994), Population Analysis with Microcomputers."),
)
_HEADLINES = [
    Headline(
        "onu",
        N_("Índice ONU"),
        N_("El índice de exactitud tras el último suavizado del listado."),
        "exactitud",
        "onu",
        2,
    ),
    Headline(
        "onu_declarada",
        N_("ONU declarada"),
        N_("El índice de exactitud de la población declarada."),
        "exactitud",
        "onu",
        2,
        {"metodo": REPORTED},
    ),
    Headline(
        "diferencia",
        N_("Cambio del total"),
        N_("Lo que ese suavizado cambia la población total."),
        "exactitud",
        "diferencia",
        0,
    ),
]


def _people(method: str, result: Result) -> tuple[list[int], Floats, Floats]:
    if len(result.sexes) < 2:
        raise refusal(
            "falta-un-sexo", "La proyección pide hombres y mujeres; agregue la columna que falta."
        )
    by_sex = result.versions[method]
    return result.ages, by_sex["hombres"].groups, by_sex["mujeres"].groups


_BY_ONE_METHOD = population_chain(_people, "proyectar la población suavizada")


def _starts(data: Input, result: Result) -> dict[str, Document]:
    methods = data.smoothers or [REPORTED]
    return {
        NAMES[method] if len(methods) > 1 else "": _BY_ONE_METHOD.starts(method, result)[""]
        for method in methods
    }


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["edades_simples", "exactitud", "grupos"],
    about=_ABOUT,
    headlines=_HEADLINES,
    table=lambda: layout_of_datos(Input)._replace(sources=()),
    chains=[replace(_BY_ONE_METHOD, starts=_starts)],
)
