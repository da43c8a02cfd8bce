"""REPSIM-B: Monte Carlo simulation of women's reproductive histories (menu 3.4)."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.questions import About
from routines.core.routine import Output, Routine
from routines.projections.repsim.histories import histories_file
from routines.projections.repsim.inputs import Input
from routines.projections.repsim.report import report
from routines.projections.repsim.runs import compute
from routines.projections.repsim.table import layout

__all__ = ["ROUTINE", "Input"]


def _headline(key: str, heading: str, meaning: str) -> Headline:
    return Headline(key, heading, meaning, "resumen", "valor", row={"indicador": key})


ABOUT = About(
    N_(
        "La fecundidad de una cohorte, sorteando mes a mes la vida de cada mujer de los 15 a los "
        "50 años."
    ),
    N_(
        "Las tarjetas: probabilidades de morir, unirse, separarse, concebir, perder un embarazo "
        "y usar anticonceptivos. Se parte de la cohorte básica de América Latina y se cambia lo "
        "que interese."
    ),
    N_(
        "Las mujeres son independientes; solo se concibe en unión; las tarjetas no cambian con "
        "el tiempo."
    ),
    N_(
        "- EE: el error estándar del sorteo; baja a la mitad con cuatro veces más mujeres.\n"
        "- Dif.: la variante menos la base. Si no llega a dos EE, puede ser azar.\n"
        "- Paridez: hijos nacidos vivos. «Pasan a la siguiente» es la probabilidad de tener "
        "otro.\n"
        "- Intervalo cerrado: entre dos nacimientos. Abierto: del último a los 50 años.\n"
        "- GAP: los hijos deseados menos los vivos.\n"
        "En los resultados, H cuenta la historia de una mujer."
    ),
    N_("El informe sobre REPSIM-B (CELADE, 1973), capítulo III y anexo II."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=[
        "anticoncepcion",
        "comparacion",
        "comparacion_tasas",
        "embarazos",
        "estado_civil",
        "fecundidad",
        "historia",
        "intervalos_abiertos",
        "intervalos_cerrados",
        "paridez",
        "resumen",
        "sobrevivencia",
    ],
    compute_with_progress=compute,
    table=layout,
    headlines=[
        _headline("paridez_final", N_("Paridez final"), N_("los hijos a los 50 años, en la base.")),
        _headline("tgf", N_("TGF"), N_("la tasa global de fecundidad de la base.")),
    ],
    outputs=[Output("historias", "todas las historias (CSV)", "CSV", histories_file, "-historias")],
    about=ABOUT,
)
