"""Structure and quality of a population by age and sex (menu 1.1)."""

from itertools import takewhile

from routines.chains.projection_starts import population_chain
from routines.core.layouts import layout_of_datos
from routines.core.problems import InputError
from routines.core.routine import Routine
from routines.models.age_indices import Unsupported
from routines.models.coefficients import Floats
from routines.models.group_model import FIVE_YEAR_AGES, SEXES
from routines.structure.age_sex.computation import Result, compute
from routines.structure.age_sex.inputs import SEX_HEADINGS, Input
from routines.structure.age_sex.report import report

__all__ = ["ROUTINE", "SEX_HEADINGS", "Input", "compute", "report"]


def _people(data: Input, result: Result) -> tuple[list[int], Floats, Floats]:
    people, ages = result.populations, data.datos.edad
    if not set(SEXES) <= set(people) or ages[0] != 0 or ages[-1] < 80:
        raise InputError(
            "La proyección pide hombres y mujeres desde la edad 0, con el grupo abierto en 80 o "
            "más."
        )
    bounds = [*FIVE_YEAR_AGES, *takewhile(ages.__contains__, range(85, 101, 5))]
    try:
        return bounds, people["hombres"].grouped(bounds), people["mujeres"].grouped(bounds)
    except Unsupported as reason:
        raise InputError(f"La proyección va por grupos quinquenales: {reason}.") from None


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=lambda: layout_of_datos(Input, template=("hombres", "mujeres")),
    chains=[population_chain(_people)],
)
