"""Life tables from rates, counts, probabilities of dying or survivors (menu 1.2)."""

import math

from routines.chains.projection_starts import life_table_chain
from routines.chains.reproduction_starts import survival_chain
from routines.core.derivations import Derivation, Tabulated
from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT
from routines.core.problems import Document
from routines.core.questions import About
from routines.core.routine import Chain, Routine
from routines.core.text import plain_choice
from routines.models.group_model import SEXES
from routines.models.life_tables import RADIX, LifeTable, abridged_figures
from routines.mortality.columns import AT_BIRTH, DYING
from routines.mortality.life_table.areas import ACROSS_AREAS
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.comparison import decomposition
from routines.mortality.life_table.computation import compute
from routines.mortality.life_table.inputs import LOWEST_OPEN_AGE, REGRESSIONS, Input
from routines.mortality.life_table.report import report

__all__ = ["LOWEST_OPEN_AGE", "REGRESSIONS", "ROUTINE", "Input", "compute", "report"]


_OF_RATES = ("cierre", "edad_limite", "factor_correccion", "suavizar")
"""Options that need rates, or that close the table another way."""
HEADLINES = [
    Headline("e0", N_("e(0)"), AT_BIRTH, "tabla_mortalidad", "ex", 2, {"edad": 0}),
    Headline("q1", N_("1q0"), DYING["q1"], "tabla_mortalidad", "qx", 4, {"edad": 0, "n": 1}),
    Headline(
        "e60",
        N_("e(60)"),
        N_("La esperanza de vida a los 60 años."),
        "tabla_mortalidad",
        "ex",
        2,
        {"edad": 60},
    ),
]


def _table(options: Document) -> Layout:
    layout = layout_of_datos(
        Input, template=("poblacion", "defunciones"), ages=[0, 1, *range(5, 81, 5)]
    )
    method = plain_choice(options.get("metodo", ""))
    return layout._replace(
        abridged=() if method == PRESENT else range(5),
        groups_rates=method == "1985",
        sources=(("poblacion", "defunciones"), ("mx",), ("qx",), ("lx",)),
        rounded_yields=method == PRESENT and options.keys().isdisjoint(_OF_RATES),
        derivation=Derivation(apply=_close_with_rate),
    )


def _close_with_rate(table: Tabulated) -> None:
    """Rates too rounded for the young still give the open group, which q and l(x) cannot."""
    columns = table.columns
    if "mx" not in columns or columns.keys().isdisjoint(("qx", "lx")):
        return
    rate, other = columns.pop("mx")[-1], columns.get("lx") or columns["qx"][:-1]
    if all(isinstance(cell, float) for cell in (rate, *other)) and rate > 0 and other[0]:
        alive = other[-1] / other[0] if "lx" in columns else math.prod(1 - q for q in other)
        if alive > 0:
            table.options["tiempo_vivido_abierto"] = RADIX * alive / rate


def _initial_tables(data: Input, result: list[Built]) -> dict[str, Document]:
    sex = {"sexo": data.sexo} if data.sexo in SEXES else {}
    return {
        f"Modelo {built.family.title()}": {
            "tramos": [{**sex, "inicial": abridged_figures(built.table)}]
        }
        for built in result
    }


def _tables(data: Input, result: list[Built]) -> tuple[str, dict[str, LifeTable]]:
    return data.sexo, {f"Modelo {built.family.title()}": built.table for built in result}


def _years_lived(data: Input, result: list[Built]) -> dict[str, Document]:
    return {
        name: {
            "sexo": data.sexo,
            "datos": {
                "edad": list(table.ages),
                "lx": table.survivors.round(3).tolist(),
                "nlx": table.years_lived.round(3).tolist(),
            },
        }
        for name, table in _tables(data, result)[1].items()
    }


ABOUT = About(
    N_("Una tabla abreviada de mortalidad, con raíz de 100000."),
    N_(
        "Tasas centrales; o población y defunciones de un año; o probabilidades de morir, de una "
        "o de dos fechas. El método actual admite también l(x), edades simples y grupos "
        "decenales."
    ),
    N_(
        "La mortalidad del período rige toda la vida de una cohorte ficticia. Desde los 5 años, "
        "las tasas se convierten en probabilidades por la fórmula de Reed y Merrell; con el "
        "método actual, por la de Greville. Sus intervalos cubren el azar y la duda del cierre, "
        "no la omisión."
    ),
    N_(
        "- n: el ancho del grupo. m(x,n): su tasa. q(x,n): la probabilidad de morir en él.\n"
        "- l(x): los que llegan a la edad x. d(x,n): los que mueren en el grupo.\n"
        "- L(x,n) y T(x): los años vividos en el grupo, y de x en adelante.\n"
        "- e(x): los años que quedan por vivir, en promedio.\n"
        "- P(x,x+n): la proporción del grupo que vive cinco años más; P(b), la de los nacidos.\n"
        "- e-daga: los años que le quedaban por vivir, en promedio, a quien muere. Como la "
        "entropía, el Gini y la desviación, es menor si todos mueren a edades parecidas."
    ),
    N_("Ortega, Tablas de mortalidad (CELADE); Coale, Demeny y Vaughan (1983)."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["desigualdad", "tabla_mortalidad"],
    table_for=_table,
    compare=decomposition,
    headlines=HEADLINES,
    across_areas=ACROSS_AREAS,
    chains=[
        Chain("tabla-inicial", "proyeccion-mortalidad", "proyectar esta tabla", _initial_tables),
        life_table_chain(_tables),
        Chain("anios-vividos", "vida-saludable", "calcular la vida saludable", _years_lived),
        survival_chain(_tables),
    ],
    about=ABOUT,
)
