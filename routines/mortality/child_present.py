"""What the present-day method adds to the child mortality listing."""

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Chart, Report
from routines.models.model_tables import EDITION, FAMILIES
from routines.mortality.child_estimates import USUAL_MEAN_AGE, Input, Result
from routines.mortality.dated_levels import CHANCE_ALONE, rows_warning
from routines.mortality.surveys import UN_FAMILIES

_NO_INTERVALS = Message("sin-intervalos", "Sin {key:nacidos_vivos} no hay intervalos.")
_ASSUMPTIONS = Message(
    "supuestos",
    "El método supone fecundidad constante, y que el riesgo de un hijo no depende de la edad de su "
    "madre ni de que ella viva. Con datos simulados de países de hoy, exagera q(5) en torno al "
    "10%.",
)


def complete(made: Report, data: Input, result: Result, groups: list[str]) -> None:
    """Adds the method's notes and its chart of q(5) to the report."""
    made.conventions += data.method_note()
    if set(data.families) - set(UN_FAMILIES):
        made.conventions.append("Familias de Coale-Demeny: multiplicadores de Trussell (Manual X).")
    if set(data.families) & set(UN_FAMILIES):
        template = N_(
            "Familias de las Naciones Unidas: multiplicadores de Palloni y Heligman (1985), con "
            "una edad media de las madres de {age:g} años ({origin})."
        )
        supposed = Message("edad-supuesta", "supuesta, pues falta {key:edad_media_madres}")
        age, origin = (
            data.edad_media_madres or USUAL_MEAN_AGE,
            _("dada") if data.edad_media_madres else supposed,
        )
        made.conventions.append(Message("palloni-heligman", template, age=age, origin=origin))
    made.conventions += [
        f"Q1eq y Q5eq son los de la tabla de la familia que tiene esa Q(x). Edición: {EDITION}.",
        CHANCE_ALONE if data.datos.nacidos_vivos else _NO_INTERVALS,
    ]
    made.remarks.append(_ASSUMPTIONS)
    template = N_("En {groups} no hay hijos fallecidos: no hay equivalente.")
    made.warnings += rows_warning(groups, result.proportions_dead == 0, "sin-fallecidos", template)
    for found in result.by_family:
        made.warnings += rows_warning(
            groups,
            (found.q > 0) & np.isnan(found.q5.value),
            "fuera-del-modelo",
            "En {groups} q(x) queda fuera de las tablas del modelo {model} (e0 de 20 a 100 años): "
            "no hay equivalente.",
            model=FAMILIES[found.family],
        )
    infant_charts = made.charts
    made.charts = lambda: [_under_five_chart(result, groups), *infant_charts()]


def _under_five_chart(result: Result, groups: list[str]) -> Chart:
    alone = len(result.by_family) == 1
    lines = [e.q5.series(FAMILIES[e.family], e.dates, groups, alone) for e in result.by_family]
    return Chart("Mortalidad en la niñez", "Año", "q(5) por mil", lines)
