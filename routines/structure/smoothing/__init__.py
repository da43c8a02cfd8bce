"""Smoothing a population's ages, and splitting them into single years (menu 5.5)."""

from dataclasses import replace

from routines.chains.projection_starts import population_chain
from routines.core.layouts import layout_of_datos
from routines.core.problems import Document, InputError
from routines.core.routine import Routine
from routines.models.coefficients import Floats
from routines.structure.smoothing.computation import REPORTED, Result, compute
from routines.structure.smoothing.inputs import Input
from routines.structure.smoothing.report import NAMES, report


def _people(method: str, result: Result) -> tuple[list[int], Floats, Floats]:
    if len(result.sexes) < 2:
        raise InputError("La proyección pide hombres y mujeres; agregue la columna que falta.")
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
    table=lambda: layout_of_datos(Input, template=("hombres", "mujeres")),
    chains=[replace(_BY_ONE_METHOD, starts=_starts)],
)
