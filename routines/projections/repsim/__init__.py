"""REPSIM-B: Monte Carlo simulation of women's reproductive histories (menu 3.4)."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.routine import Output, Routine
from routines.projections.repsim.histories import histories_file
from routines.projections.repsim.inputs import Input
from routines.projections.repsim.report import report
from routines.projections.repsim.runs import compute
from routines.projections.repsim.table import layout

__all__ = ["ROUTINE", "Input"]


def _headline(key: str, heading: str, meaning: str) -> Headline:
    return Headline(key, heading, meaning, "resumen", "valor", row={"indicador": key})


ROUTINE = Routine(
    Input,
    compute,
    report,
    compute_with_progress=compute,
    table=layout,
    headlines=[
        _headline("paridez_final", N_("Paridez final"), N_("los hijos a los 50 años, en la base.")),
        _headline("tgf", N_("TGF"), N_("la tasa global de fecundidad de la base.")),
    ],
    outputs=[Output("historias", "todas las historias (CSV)", "CSV", histories_file, "-historias")],
)
