"""Fertility by the relational Gompertz model (menu 5.3)."""

from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT
from routines.core.problems import Document
from routines.core.routine import Chain, Routine
from routines.models.gompertz import AGES
from routines.present_day.gompertz.computation import Result, compute
from routines.present_day.gompertz.inputs import Input
from routines.present_day.gompertz.report import report
from routines.projections.starts import fertility_chain

_SOURCES = (
    ("mujeres", "hijos_tenidos", "nacimientos"),
    ("mujeres", "hijos_tenidos", "tasas"),
    ("mujeres", "paridez", "nacimientos"),
    ("tasas", "paridez"),
    ("mujeres", "nacimientos"),
    ("tasas",),
)


def _layout() -> Layout:
    return layout_of_datos(Input, template=_SOURCES[0])._replace(sources=_SOURCES, proposed={})


def _fitted_rates(data: Input, result: Result) -> dict[str, Document]:
    columns = {"edad": list(AGES), "tasas": result.fit.rates.tolist()}
    return {"": {"metodo": PRESENT, "unidad": "por-mujer", "datos": columns}}


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=_layout,
    chains=[
        Chain("ajuste-fecundidad", "llevar las tasas a edades simples", _fitted_rates),
        fertility_chain(lambda data, result: (AGES[0], result.fit.rates.tolist())),
    ],
)
