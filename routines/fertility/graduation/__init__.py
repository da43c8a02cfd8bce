"""Graduation of fertility rates into single years: Macció's, or a monotone spline (menu 1.3)."""

import numpy as np

from routines.chains.reproduction_starts import fertility_chains
from routines.core.language import N_
from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT
from routines.core.problems import Document
from routines.core.questions import About
from routines.core.report import Report
from routines.core.routine import Routine
from routines.core.text import plain_choice
from routines.fertility.graduation import computation, spline
from routines.fertility.graduation.inputs import GROUPS_1985, OLDEST, YOUNGEST, Input
from routines.fertility.graduation.report import report as cubic_report
from routines.fertility.headlines import mean_age, total_fertility
from routines.models.coefficients import Floats

__all__ = ["ROUTINE", "Input", "compute", "report"]

Result = computation.Result | spline.Result
_HEADLINES = [
    total_fertility("resumen"),
    total_fertility("mejores"),
    mean_age("resumen"),
    mean_age("mejores", "edad_media_observadas"),
]


def compute(data: Input) -> Result:
    return spline.compute(data) if data.is_present else computation.compute(data)


def report(data: Input, result: Result) -> Report:
    if isinstance(result, spline.Result):
        return spline.report(data, result)
    return cubic_report(data, result)


def _table(options: Document) -> Layout:
    layout = layout_of_datos(Input, template=("tasas",), ages=GROUPS_1985)
    if plain_choice(options.get("metodo", "")) == PRESENT:
        sources = (("tasas",), ("nacimientos", "mujeres"))
        return layout._replace(
            sources=sources, closed_ages=range(YOUNGEST, OLDEST + 1), last_is_open=False
        )
    ages, rates = layout.fields[:2]
    return layout._replace(fields=[ages, rates._replace(required=True)], closed_ages=GROUPS_1985)


def _five_year_rates(data: Input, result: Result) -> tuple[int, Floats]:
    if isinstance(result, spline.Result):
        return result.first_age, result.groups / data.scale
    rates = np.array(data.rates) if result.singles is None else result.chosen.rates
    return GROUPS_1985[0], rates / data.scale


ABOUT = About(
    N_("Una serie suave de tasas de fecundidad, por grupos y por edades simples."),
    N_(
        "Las siete tasas quinquenales de 15 a 49 años. El método actual admite también 10-14 y "
        "50-54, edades simples, y nacimientos y mujeres en vez de tasas."
    ),
    N_(
        "La fecundidad acumulada, dividida por x(K-x), sigue una cúbica; x son los años desde "
        "los 15. El método actual no supone una forma: conserva la tasa de cada grupo, con sus "
        "errores."
    ),
    N_(
        "- Ajustadas: las tasas con cada K; el asterisco marca el de menor suma de cuadrados.\n"
        "- Distribución: por mil del total. x media: la edad media de la fecundidad.\n"
        "- Tasas (por edad simple): por Beers; donde serían negativas o subirían al final, se "
        "corrigen sin cambiar la suma del grupo. «Beers sin corregir» muestra el valor original."
    ),
    N_(
        "Macció, ajuste e interpolación de tasas de fecundidad de América Central y Panamá "
        "(CELADE)."
    ),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=[
        "ajustes",
        "coeficientes",
        "cuadrados",
        "diferencias",
        "distribuciones",
        "edades_simples",
        "grupos",
        "mejores",
        "resumen",
        "y_ajustada",
        "y_observada",
    ],
    table_for=_table,
    headlines=_HEADLINES,
    chains=fertility_chains(_five_year_rates),
    about=ABOUT,
)
