"""What the present-day method adds to the child mortality listing."""

import numpy as np

from routines.core.report import Chart, Report
from routines.models.model_tables import EDITION, FAMILIES
from routines.mortality.child_estimates import USUAL_MEAN_AGE, Input, Result
from routines.mortality.dated_levels import CHANCE_ALONE, rows_warning
from routines.mortality.surveys import UN_FAMILIES


def complete(made: Report, data: Input, result: Result, groups: list[str]) -> None:
    made.conventions += data.method_note()
    if set(data.families) - set(UN_FAMILIES):
        made.conventions.append("Familias de Coale-Demeny: multiplicadores de Trussell (Manual X).")
    if set(data.families) & set(UN_FAMILIES):
        mean_age = data.edad_media_madres or USUAL_MEAN_AGE
        origin = "dada" if data.edad_media_madres else "supuesta, pues falta edad_media_madres"
        made.conventions.append(
            "Familias de las Naciones Unidas: multiplicadores de Palloni y Heligman (1985), con "
            f"una edad media de las madres de {mean_age:g} años ({origin})."
        )
    made.conventions += [
        f"Q1eq y Q5eq son los de la tabla de la familia que tiene esa Q(x). Edición: {EDITION}.",
        CHANCE_ALONE if data.datos.nacidos_vivos else "Sin nacidos_vivos no hay intervalos.",
    ]
    made.remarks.append(
        "El método supone fecundidad constante, y que el riesgo de un hijo no depende de la edad "
        "de su madre ni de que ella viva. Con datos simulados de países de hoy, exagera q(5) "
        "en torno al 10%."
    )
    made.warnings += rows_warning(
        groups, result.proportions_dead == 0, "no hay hijos fallecidos: no hay equivalente."
    )
    for found in result.by_family:
        made.warnings += rows_warning(
            groups,
            (found.q > 0) & np.isnan(found.q5.value),
            f"q(x) queda fuera de las tablas del modelo {FAMILIES[found.family]} (e0 de 20 a "
            "100 años): no hay equivalente.",
        )
    infant_charts = made.charts
    made.charts = lambda: [_under_five_chart(result, groups), *infant_charts()]


def _under_five_chart(result: Result, groups: list[str]) -> Chart:
    alone = len(result.by_family) == 1
    lines = [e.q5.series(FAMILIES[e.family], e.dates, groups, alone) for e in result.by_family]
    return Chart("Mortalidad en la niñez", "Año", "q(5) por mil", lines)
