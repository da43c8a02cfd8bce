"""Model life tables by any index, and the family that best fits a table (menu 5.1)."""

from routines.chains.projection_starts import life_table_chain
from routines.chains.reproduction_starts import survival_chain
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.layouts import Layout, layout_of_datos
from routines.core.problems import Document
from routines.core.questions import About
from routines.core.routine import Chain, Routine
from routines.models.group_model import SEXES
from routines.models.life_tables import ABRIDGED_AGES, LifeTable, abridged_figures
from routines.mortality.model_table.computation import Result, compute
from routines.mortality.model_table.inputs import LOG_QUADRATIC, MODELS, Input
from routines.mortality.model_table.report import report

__all__ = ["LOG_QUADRATIC", "MODELS", "ROUTINE", "Input", "compute", "report"]

_HEADLINES = [
    Headline("e0", N_("e(0)"), N_("La esperanza de vida al nacer."), "indices", "e0", 2),
    Headline(
        "q5", N_("5q0"), N_("La probabilidad de morir antes de cumplir 5 años."), "indices", "q5", 5
    ),
    Headline(
        "q45_15",
        N_("45q15"),
        N_("La probabilidad de morir entre los 15 y los 60 años."),
        "indices",
        "q45_15",
        5,
    ),
    Headline(
        "modelo",
        N_("Modelo"),
        N_("La familia de tablas modelo de estas cifras."),
        "indices",
        "modelo",
        0,
    ),
]


def _table() -> Layout:
    layout = layout_of_datos(Input, template=("qx",), ages=ABRIDGED_AGES)
    return layout._replace(sources=(("qx",), ("mx",)))


def _initial_tables(data: Input, result: Result) -> dict[str, Document]:
    sex = {"sexo": data.sexo} if data.sexo in SEXES else {}
    return {
        f"Modelo {MODELS[model.name]}": {
            "tramos": [{**sex, "inicial": abridged_figures(model.abridged)}]
        }
        for model in result.models
    }


def _tables(data: Input, result: Result) -> tuple[str, dict[str, LifeTable]]:
    return data.sexo, {f"Modelo {MODELS[m.name]}": m.listed for m in result.models}


ABOUT = About(
    N_(
        "La tabla de mortalidad completa que corresponde a un solo índice; o la familia de "
        "tablas modelo que más se parece a una tabla suya."
    ),
    N_("e(0), 1q0, 5q0, 45q15 o 35q15; o bien q(x,n) o m(x,n) por edad."),
    N_(
        "La mortalidad por edad sigue el patrón de la familia. Ninguna refleja el sida, la "
        "guerra ni la violencia entre los jóvenes; y sobre e(0) = 75 las tablas son una "
        "extrapolación."
    ),
    N_(
        "- La tabla tiene las columnas de toda tabla de mortalidad, hasta 100 y más.\n"
        "- e(0) implícita: la de la tabla modelo que tiene la q de ese grupo.\n"
        "- Desvío: cuánto varían esas e(0) entre las edades. Gana la familia con el menor.\n"
        "- k: en el modelo log-cuadrático, el exceso de mortalidad adulta; lo usual es 0."
    ),
    N_("Naciones Unidas (1982 y 2011); Coale y Demeny (1966); Wilmoth y otros (2012)."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["ajuste", "e0_implicita", "indices", "tabla_mortalidad"],
    headlines=_HEADLINES,
    table=_table,
    chains=[
        Chain("tabla-inicial", "proyeccion-mortalidad", "proyectar esta tabla", _initial_tables),
        life_table_chain(_tables),
        survival_chain(_tables),
    ],
    compares_with="tabla-mortalidad",
    about=ABOUT,
)
