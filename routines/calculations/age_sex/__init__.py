"""Structure and quality of a population by age and sex (menu 1.1)."""

from routines.calculations.age_sex.computation import Result, compute
from routines.calculations.age_sex.inputs import SEX_HEADINGS, Input
from routines.calculations.age_sex.report import report
from routines.core.layouts import layout_of_datos
from routines.core.problems import Document, InputError
from routines.core.routine import Chain, Routine
from routines.models.age_indices import Unsupported
from routines.models.group_model import FIVE_YEAR_AGES, SEXES

__all__ = ["ROUTINE", "SEX_HEADINGS", "Input", "compute", "report"]


def _starting_population(data: Input, result: Result) -> dict[str, Document]:
    people, ages = result.populations, data.datos.edad
    if not set(SEXES) <= set(people) or ages[0] != 0 or ages[-1] < 80:
        raise InputError(
            "La proyección pide hombres y mujeres desde la edad 0, con el grupo abierto en 80 o "
            "más."
        )
    try:
        by_age = {f"{sex}_por_edad": people[sex].grouped(FIVE_YEAR_AGES).tolist() for sex in SEXES}
    except Unsupported as reason:
        raise InputError(f"La proyección va por grupos quinquenales: {reason}.") from None
    return {"": {"grupos": [{"nombre": "Población", **by_age}]}}


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=lambda: layout_of_datos(Input, template=("hombres", "mujeres")),
    chains=[Chain("proyeccion", "proyectar esta población", _starting_population)],
)
