"""Completeness of death registration from two censuses (menu 5.2)."""

import numpy as np

from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT
from routines.core.problems import Document, InputError
from routines.core.routine import Chain, Routine
from routines.mortality.two_censuses.computation import METHODS, Result, compute, grouped
from routines.mortality.two_censuses.inputs import Input
from routines.mortality.two_censuses.report import report


def _layout() -> Layout:
    layout = layout_of_datos(Input)
    settings = [*layout.settings, "anio_1", "anio_2"]
    return layout._replace(
        abridged=(0, 1), settings=settings, signed=["migracion"], at_two_dates="poblacion"
    )


def _corrected_tables(data: Input, result: Result) -> dict[str, Document]:
    """The deaths go as recorded, so that the table's standard errors rest on the true count."""
    columns = data.datos
    ages = [0, 1, *result.ages[1:]] if 1 in columns.edad else result.ages
    first, second, deaths = (
        grouped(data, counts, ages)
        for counts in (columns.poblacion_1, columns.poblacion_2, columns.defunciones)
    )
    starts = {}
    for key, estimate in result.fit.estimates.items():
        if np.isnan(estimate.completeness):
            continue
        adjustment = estimate.censuses.first[0] / result.censuses.first[0]
        population = np.sqrt(adjustment * first * second)
        starts[f"{METHODS[key]}: cobertura {100 * estimate.completeness:.1f}%"] = {
            "metodo": PRESENT,
            "sexo": data.sexo,
            "modelo": data.modelo,
            "factor_correccion": 1 / estimate.completeness,
            **(
                {"anios_defunciones": data.anios_defunciones} if data.anios_defunciones != 1 else {}
            ),
            "datos": {
                "edad": ages,
                "poblacion": population.tolist(),
                "defunciones": deaths.tolist(),
            },
        }
    if not starts:
        raise InputError("Ningún método dio una cobertura; elija otras edades en el gráfico.")
    return starts


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=_layout,
    chains=[
        Chain(
            "tabla-corregida",
            "tabla-mortalidad",
            "tabla de mortalidad corregida",
            _corrected_tables,
        )
    ],
)
