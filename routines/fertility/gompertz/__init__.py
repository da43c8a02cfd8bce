"""Fertility by the relational Gompertz model (menu 5.3)."""

from routines.chains.reproduction_starts import fertility_chains
from routines.core.language import N_
from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT
from routines.core.problems import Document
from routines.core.questions import About
from routines.core.routine import Chain, Routine
from routines.fertility.gompertz.computation import Result, compute
from routines.fertility.gompertz.inputs import Input
from routines.fertility.gompertz.report import report
from routines.fertility.headlines import mean_age, reported_total, total_fertility
from routines.models.gompertz import AGES

_SOURCES = (
    ("mujeres", "hijos_tenidos", "nacimientos"),
    ("mujeres", "hijos_tenidos", "tasas"),
    ("mujeres", "paridez", "nacimientos"),
    ("tasas", "paridez"),
    ("mujeres", "nacimientos"),
    ("tasas",),
)

_HEADLINES = [
    total_fertility("estimaciones"),
    reported_total("tgf_declarada"),
    mean_age("estimaciones"),
]


def _layout() -> Layout:
    return layout_of_datos(Input, template=_SOURCES[0])._replace(sources=_SOURCES, proposed={})


def _fitted_rates(data: Input, result: Result) -> dict[str, Document]:
    columns = {"edad": list(AGES), "tasas": result.fit.rates.tolist()}
    return {"": {"metodo": PRESENT, "unidad": "por-mujer", "datos": columns}}


ABOUT = About(
    N_(
        "Tasas de fecundidad suavizadas, con la forma de los nacimientos recientes y el nivel de "
        "los hijos tenidos. Es el sucesor de P/F."
    ),
    N_(
        "Por grupos de 15 a 49 años: mujeres, hijos tenidos y nacimientos; o bien tasas y "
        "parideces medias. Sin hijos tenidos ni parideces se corrige solo la forma."
    ),
    N_(
        "La omisión de nacimientos es pareja; las mujeres de los puntos P declaran bien sus "
        "hijos; la fecundidad no viene bajando. Si baja, el método la sobrestima."
    ),
    N_(
        "- Los puntos F vienen de las tasas, y los P de las parideces; deben caer en una misma "
        "recta.\n"
        "- Alfa: bajo 0, la fecundidad es más tardía que el estándar. Beta: sobre 1, más "
        "concentrada.\n"
        "- Compare la TGF ajustada con la declarada y con la de solo los puntos F.\n"
        "En los resultados, G deja elegir los puntos con las flechas."
    ),
    N_("Zaba (1981); Moultrie y otros (2013), Tools for Demographic Estimation."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["el_badry", "estimaciones", "puntos"],
    headlines=_HEADLINES,
    table=_layout,
    chains=[
        Chain("tasas", "ajuste-fecundidad", "llevar las tasas a edades simples", _fitted_rates),
        *fertility_chains(lambda data, result: (AGES[0], result.fit.rates.tolist())),
    ],
    about=ABOUT,
)
