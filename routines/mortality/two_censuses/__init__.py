"""Completeness of death registration from two censuses (menu 5.2)."""

import numpy as np

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT
from routines.core.problems import Document, refusal
from routines.core.questions import About
from routines.core.routine import Chain, Routine
from routines.mortality.two_censuses.computation import METHODS, Result, compute, grouped
from routines.mortality.two_censuses.inputs import Input
from routines.mortality.two_censuses.report import report

ABOUT = About(
    N_(
        "La cobertura del registro de defunciones de los adultos, por tres métodos, y con ella las "
        "tasas corregidas y la probabilidad de morir entre los 15 y los 60 años."
    ),
    N_(
        "Dos censos y las defunciones de un año medio entre ellos, por edad, hasta 70 y más por lo "
        "menos. Si se conoce, la migración neta de un año medio."
    ),
    N_(
        "La omisión es pareja entre los adultos; las edades están bien declaradas; no hay más "
        "migración que la indicada. La población no necesita ser estable."
    ),
    N_(
        "- Balance generalizado: la pendiente de la recta corrige las tasas, y el "
        "intercepto compara "
        "la cobertura de los censos.\n"
        "- Generaciones extintas: c(x) debe ser pareja; si sube o baja, los censos difieren.\n"
        "- Combinado: iguala primero los censos con el balance.\n"
        "En los resultados, G deja elegir las edades con las flechas y C arma la "
        "tabla de mortalidad."
    ),
    N_("Hill (1987); Bennett y Horiuchi (1981); Hill, You y Choi (2009)."),
)
_HEADLINES = [
    Headline(
        "cobertura",
        N_("Cobertura (%)"),
        N_("Las defunciones registradas, por el método combinado."),
        "resumen",
        "cobertura",
        1,
    ),
    Headline(
        "q45_15",
        N_("45q15"),
        N_("La probabilidad corregida de morir entre los 15 y los 60 años."),
        "resumen",
        "q45_15",
        4,
    ),
    Headline(
        "q45_15_registrada",
        N_("45q15 registrada"),
        N_("La misma probabilidad, sin corregir."),
        "resumen",
        "q45_15_registrada",
        4,
    ),
]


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
        raise refusal(
            "sin-cobertura", "Ningún método dio una cobertura; elija otras edades en el gráfico."
        )
    return starts


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["ajuste", "censos", "puntos", "resumen", "tasas", "tramos"],
    about=ABOUT,
    headlines=_HEADLINES,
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
