from functools import partial

from routines.core.problems import Document
from routines.fertility.gompertz import ABOUT
from routines.fertility.gompertz.inputs import USUAL_F, USUAL_P, Input
from routines.models.gompertz import POINT_AGES
from screens.dialogs import common
from screens.dialogs.fertility import pf
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import ChartKey, Dialog, LiveChart
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER, NUMBERS

_POINTS_HELP = (
    "Deje en el ajuste los puntos que caen sobre una misma recta: de 15 a 40, y tres por lo menos "
    "entre los F y los P. Los P dan el nivel."
)
_CHART_HELP = (
    f"{_POINTS_HELP} Izquierda y derecha mueven el último punto P; arriba y abajo, el último F. "
    "H quita o pone el punto P de 15-19, y F el punto F. Enter los pasa al listado y ofrece "
    "grabarlos en el archivo de datos."
)


def steps(a: Answers) -> list[Step]:
    has_rates = a.recall(f"{SHAPE}_tasas", a.has("datos", "tasas"))
    stored = next((key for key in ("hijos_tenidos", "paridez") if a.has("datos", key)), None)
    lifetime = a.recall(f"{SHAPE}_hijos", stored or ("nada" if a.ages() else "hijos_tenidos"))
    el_badry, more_columns = pf.unknown_parity(a, lifetime == "hijos_tenidos")
    needs_women = not has_rates or lifetime == "hijos_tenidos"
    offered = [
        (
            needs_women or a.has("datos", "mujeres"),
            GridColumn("mujeres", "Mujeres", optional=not needs_women),
        ),
        (lifetime == "hijos_tenidos", GridColumn("hijos_tenidos", "Hijos\ntenidos")),
        (lifetime == "paridez", GridColumn("paridez", "Paridez\nmedia", NUMBER)),
        (not has_rates, GridColumn("nacimientos", common.births_heading(a, "Hijos nacidos"))),
        (has_rates, GridColumn("tasas", "Tasa anual\npor mujer", NUMBER)),
    ]
    return [
        common.births_source(),
        Choice(
            "meses_nacimientos",
            "Meses que abarcan los nacimientos",
            {12: "12 meses", 24: "24 meses"},
            "Con 24, los nacimientos se dividen por dos y, si son de un censo, la edad se desplaza "
            "un año. Las tasas se dan siempre por año.",
            default=12,
            extra=True,
            label="Meses",
        ),
        BriefChoice(
            f"{SHAPE}_tasas",
            "Fecundidad reciente",
            {False: "ingresar mujeres y nacimientos", True: "ingresar tasas"},
            "Las tasas van por mujer y por año: 0.245, y no 245.",
            label="Fec. reciente",
            brief=("nacidos", "tasas"),
        ),
        BriefChoice(
            f"{SHAPE}_hijos",
            "Fecundidad de toda la vida",
            {
                "hijos_tenidos": "ingresar hijos tenidos",
                "paridez": "ingresar parideces medias",
                "nada": "seguir sin ella",
            },
            "Da el nivel. Sin ella se corrige solo la forma de las tasas.",
            label="Hijos tenidos",
            brief=("totales", "parideces", "sin datos"),
        ),
        *el_badry,
        common.data_grid(
            [*(column for wanted, column in offered if wanted), *more_columns],
            common.FERTILE,
            "Todas las mujeres, con hijos o sin ellos, y sus hijos nacidos vivos.",
        ),
        *(
            Ask(
                f"puntos_{name.lower()}",
                f"Edad inicial de cada punto {name} (por ejemplo: 15 20 25)",
                _POINTS_HELP,
                NUMBERS,
                default=list(usual),
                extra=True,
                label=f"Puntos {name}",
            )
            for name, usual in (("F", USUAL_F), ("P", USUAL_P))
        ),
        pf.year_step(),
        *common.titles(),
    ]


def _chosen(data: Input) -> Document:
    return {"puntos_f": data.puntos_f, "puntos_p": data.puntos_p}


def _longer(key: str, data: Input) -> Document:
    ages = sorted(_chosen(data)[key])
    return {key: [*ages, ages[-1] + 5]} if ages[-1] < POINT_AGES[-1] else {}


def _shorter(key: str, data: Input) -> Document:
    ages = sorted(_chosen(data)[key])[:-1]
    return {key: ages} if ages else {}


def _toggle_youngest(key: str, data: Input) -> Document:
    ages = sorted(set(_chosen(data)[key]) ^ {POINT_AGES[0]})
    return {key: ages} if ages else {}


_KEYS = [
    ChartKey("right", "Izq./Der.: puntos P", partial(_longer, "puntos_p")),
    ChartKey("left", "", partial(_shorter, "puntos_p")),
    ChartKey("up", "Arriba/Abajo: puntos F", partial(_longer, "puntos_f")),
    ChartKey("down", "", partial(_shorter, "puntos_f")),
    ChartKey("h", "H/F: 15-19", partial(_toggle_youngest, "puntos_p")),
    ChartKey("f", "", partial(_toggle_youngest, "puntos_f")),
    ChartKey("H", "", partial(_toggle_youngest, "puntos_p")),
    ChartKey("F", "", partial(_toggle_youngest, "puntos_f")),
]

DIALOG = Dialog(ABOUT.text(), steps, live_chart=LiveChart(_KEYS, _chosen, "usarlos", _CHART_HELP))
