from functools import partial

from routines.core.inputs import OLDEST_AGE, five_year_ages
from routines.core.problems import Document
from routines.indirect.death_distribution import (
    DEATH_SERIES,
    LOWEST_OPEN_AGE,
    USUAL_LAST_FITTED_AGE,
    Input,
)
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.dialog import ChartKey, Dialog, LiveChart
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import WHOLE

_HELP = common.about(
    "La cobertura del registro de defunciones respecto del censo, el factor f que corrige las "
    "tasas de mortalidad, y la tasa de crecimiento r.",
    "La población y las defunciones de un año cercano, por grupos quinquenales.",
    "La población es estable y sin migración; la omisión es pareja desde los 5 años; las edades "
    "están bien declaradas.",
    "- N(x+) y D(x+): población y defunciones de x años y más. N(x): los que cumplen x en un año.\n"
    "- b(x+) y d(x+): las tasas de entrada y de mortalidad del tramo; r(x+), su diferencia.\n"
    "- La recta b = r + f d da el factor f; 1/f es la cobertura.\n"
    "En los resultados, G muestra los puntos y deja elegir con las flechas cuáles se ajustan.",
    "Brass (1977), Cuatro lecciones de William Brass, CELADE, serie D, n.º 91.",
)
_FIT_HELP = (
    "La recta se ajusta a los puntos entre dos edades. Las avanzadas suelen estar mal declaradas. "
    "Después podrá cambiarlas sobre el gráfico."
)
_CHART_HELP = (
    "Cada punto es una edad: las más jóvenes quedan abajo a la izquierda. Deje en el ajuste las "
    "que caen sobre una recta; las edades avanzadas suelen apartarse. Enter pasa esas edades al "
    "listado y ofrece grabarlas en el archivo de datos."
)


def steps(a: Answers) -> list[Step]:
    valid = range(LOWEST_OPEN_AGE, OLDEST_AGE + 1, 5)
    ask_open_age, last = common.open_age(a, "Edad inicial del intervalo abierto final", valid)
    stored = max((n for n, key in enumerate(DEATH_SERIES, 1) if a.has("datos", key)), default=1)
    count = a.whole(f"{SHAPE}_series", stored, range(1, len(DEATH_SERIES) + 1))
    ages = a.recall(f"{SHAPE}_edades", five_year_ages(a.ages()))
    deaths = [
        GridColumn(key, "Defunciones" + (f"\naño {n}" if count > 1 else ""))
        for n, key in enumerate(DEATH_SERIES[:count], 1)
    ]
    extras = (
        "anios_defunciones",
        "poblacion_ignorada",
        "defunciones_ignoradas",
        "ajuste",
        "ajuste_edades",
    )
    unusual_data = a.recall(f"{SHAPE}_especiales", last != 80 or count > 1)
    detailed = a.recall("_opciones", unusual_data or any(map(a.has, extras))) or unusual_data
    ask_open_age.when = detailed
    if not detailed:
        last, deaths = 80, [GridColumn("defunciones", "Defunciones")]
    years_help = "Las defunciones de varios años se promedian, lo que suaviza el azar."
    return [
        Choice(
            "_opciones",
            "Opciones",
            {
                False: "usar las de siempre: 80 y más, un año de defunciones",
                True: "elegir grupo abierto, años, edad ignorada y ajuste",
            },
            "Con la opción 1, la recta se ajusta por mínimos cuadrados de los 5 a los 65 años.",
            refusals={False: "Sus datos no son los de siempre: elija 2."} if unusual_data else {},
        ),
        ask_open_age,
        Ask(
            f"{SHAPE}_series",
            "Número de columnas de defunciones (una por año)",
            years_help,
            WHOLE,
            valid=range(1, len(DEATH_SERIES) + 1),
            when=detailed,
        ),
        Ask(
            "anios_defunciones",
            "Años que abarca cada columna",
            years_help,
            default=1,
            when=detailed,
        ),
        common.data_grid(
            [GridColumn("poblacion", "Población"), *deaths],
            [age for age in ages if age <= last],
            "La población del censo y las defunciones registradas, del mismo sexo.",
            open_ended=True,
        ),
        *common.unknown_ages(when=detailed),
        Choice(
            "ajuste",
            "Ajuste de la recta",
            {"minimos-cuadrados": "mínimos cuadrados", "promedios": "promedios de dos grupos"},
            "Los promedios de la mitad joven y de la mitad vieja resisten mejor un punto extremo.",
            default="minimos-cuadrados",
            when=detailed,
        ),
        *(
            Ask(
                ("ajuste_edades", position),
                f"{which} edad del ajuste",
                _FIT_HELP,
                WHOLE,
                default=usual,
                valid=range(5 + 5 * position, last + 5 * position, 5),
                when=detailed,
            )
            for position, (which, usual) in enumerate(
                (("Primera", 5), ("Última", min(USUAL_LAST_FITTED_AGE, last - 5)))
            )
        ),
        *common.titles(),
    ]


def _fitted_ages(data: Input) -> Document:
    return {"ajuste_edades": list(data.fitted_ages)}


def _shifted(first_by: int, last_by: int, data: Input) -> Document:
    first, last = data.fitted_ages[0] + first_by, data.fitted_ages[1] + last_by
    return {"ajuste_edades": [first, last]} if 5 <= first < last <= data.datos.edad[-1] else {}


_FIT = LiveChart(
    [
        ChartKey("right", "Izq./Der.: última edad", partial(_shifted, 0, 5)),
        ChartKey("left", "", partial(_shifted, 0, -5)),
        ChartKey("up", "Arriba/Abajo: primera edad", partial(_shifted, 5, 0)),
        ChartKey("down", "", partial(_shifted, -5, 0)),
    ],
    _fitted_ages,
    "usar estas edades",
    _CHART_HELP,
)


DIALOG = Dialog(_HELP, steps, screen_only_keys=["3"], live_chart=_FIT)
